"""A corpus as a command's argument."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.progress import reading_bar
from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import READERS, read_corpus_file
from gramdev.errors import Problem


def add_corpus(parser: ArgumentParser, name: str, count: str | None, summary: str) -> None:
    help_text = f"{summary}; - is standard input"
    parser.add_argument(name, type=Path, nargs=count, metavar=name.upper(), help=help_text)
    parser.add_argument("--format", choices=READERS, help="the corpus format (default: detected)")


def read_argument(path: Path, options: Namespace) -> Corpus:
    corpus = read_corpus_file(path, options.format, reading_bar)
    if not len(corpus):
        print(Problem(corpus.name, "there is no sentence in it", "", "warning"), file=sys.stderr)
    return corpus

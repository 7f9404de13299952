"""A corpus as a command's argument."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from gramdev.cli.progress import reading_bar
from gramdev.corpus.layout import FORMATS, ReadOptions
from gramdev.corpus.model import Corpus, Skipped
from gramdev.corpus.rawfiles import corpus_files
from gramdev.corpus.reading import describe, open_streams, read_corpus_file
from gramdev.corpus.stream import CorpusStream
from gramdev.errors import Problem
from gramdev.runtime.coverage import unknown_tags
from gramdev.runtime.tables import CascadeTables


def add_corpus(parser: ArgumentParser, name: str, count: str | None, summary: str) -> None:
    help_text = f"{summary}: a file, which may be gzipped, a folder, or - for standard input"
    parser.add_argument(name, type=Path, nargs=count, metavar=name.upper(), help=help_text)
    group = parser.add_argument_group("reading the corpus (all is detected by default)")
    group.add_argument("--format", choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    group.add_argument("--columns", help="such as word,_,tag,chunk or word=2,tag=POS")
    group.add_argument("--encoding", help="such as cp1250 or latin-1")
    group.add_argument(
        "--skip-bad", action="store_true", help="skip and count sentences that cannot be read"
    )


def read_options(options: Namespace) -> ReadOptions:
    return ReadOptions(options.format, options.columns, options.encoding, options.skip_bad)


def read_argument(path: Path, options: Namespace) -> Corpus:
    corpus = read_corpus_file(path, progress=reading_bar, **read_options(options)._asdict())
    _report(corpus.name, corpus.description, corpus.skipped)
    if not len(corpus):
        warn_of_no_sentence(corpus.name)
    return corpus


def stream_argument(path: Path, options: Namespace) -> Iterator[CorpusStream]:
    """A stream for each file. What was read is reported at the end, when all of it is known."""
    files, others = corpus_files(path)
    name, descriptions, skipped = str(path), [], Skipped()
    for stream in open_streams(files, read_options(options), skipped):
        yield stream
        descriptions.append(stream.description)
        name = stream.name if files == [path] else name
    _report(name, describe(descriptions, others), skipped)


def warn_of_unknown_tags(tables: CascadeTables, corpus: Corpus) -> None:
    if warning := unknown_tags(tables, corpus):
        print(warning, file=sys.stderr)


def warn_of_no_sentence(name: str) -> None:
    print(Problem(name, "there is no sentence in it", "", "warning"), file=sys.stderr)


def _report(name: str, description: str, skipped: Skipped) -> None:
    sys.stdout.flush()
    print(f"{name}: read as {description}", file=sys.stderr)
    for problem in skipped.problems:
        line = f":{problem.line}" if problem.line else ""
        print(f"{problem.file}{line}: skipped: {problem.message}", file=sys.stderr)
    if skipped:
        print(Problem(name, str(skipped), "", "warning"), file=sys.stderr)

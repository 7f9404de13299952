"""gramdev train"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.corpora import add_corpus, read_argument
from gramdev.tagging.choice import own_tagger_path
from gramdev.tagging.training import train
from gramdev.textfiles import read_source


def configure(parser: ArgumentParser) -> None:
    add_corpus(parser, "corpus", "+", "tagged text to learn from")
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument(
        "--for",
        dest="grammar",
        type=Path,
        metavar="GRAMMAR",
        help="write NAME.tagger beside NAME.cascade, which then uses it",
    )
    target.add_argument("-o", "--output", type=Path, metavar="FILE.tagger", help="write this file")


def run(options: Namespace) -> int:
    if options.grammar:
        read_source(options.grammar)  # a misspelt name would leave the tagger where none looks
    path = options.output or own_tagger_path(options.grammar)
    print(train([read_argument(corpus, options) for corpus in options.corpus], path))
    return 0

"""gramdev import"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.arguments import amount
from gramdev.errors import GrammarError, Source
from gramdev.importing.nltk import import_nltk
from gramdev.textfiles import decode, read_source


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("tool", choices=["nltk"], help="nltk: a RegexpParser grammar")
    parser.add_argument(
        "file", metavar="FILE", help="the grammar, bare or in Python; - is standard input"
    )
    parser.add_argument(
        "--loop",
        type=amount,
        metavar="N",
        help="how often the stages run (default: the file's loop=N, or 1)",
    )


def run(options: Namespace) -> int:
    if options.file == "-":
        source = Source("<stdin>", decode(sys.stdin.buffer.read(), "<stdin>", GrammarError))
    else:
        source = read_source(Path(options.file), GrammarError)
    translation = import_nltk(source, options.loop)
    for warning in translation.warnings:
        print(warning, file=sys.stderr)
    sys.stdout.write(translation.text)
    return 0

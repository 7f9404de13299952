"""The arguments that several commands take."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path


def add_grammar(parser: ArgumentParser) -> None:
    parser.add_argument("grammar", type=Path, metavar="GRAMMAR", help="a .cascade file")


def add_switches(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--with",
        dest="with_levels",
        action="append",
        default=[],
        metavar="NAME",
        help="switch on an optional level; may be repeated",
    )


def amount(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"{text} is not a count")
    return int(text)

"""The IDE's start-up options: the same after `gramdev ide` and after `panel serve … --args`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.errors import GramdevError, Problem


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        type=Path,
        nargs="?",
        default=Path(),
        metavar="FOLDER",
        help="your grammars (default: .)",
    )
    parser.add_argument(
        "--allow",
        type=lambda name: Path(name).expanduser(),
        action="append",
        default=[],
        metavar="FOLDER",
        help="another folder that the IDE may read and write; can be repeated",
    )
    parser.add_argument(
        "--share",
        action="append",
        default=[],
        metavar="HOST",
        help="also serve other machines, which reach this one under that name; can be repeated",
    )


def check_folders(options: Namespace) -> None:
    for folder in (options.folder, *options.allow):
        if not folder.is_dir():
            raise GramdevError(Problem(str(folder), "no such folder", "create it first"))


def read_options(arguments: list[str]) -> Namespace:
    """Raises where argparse would exit, since that would end the server in mid-request."""

    def refuse(message: str) -> None:
        hint = "give [FOLDER] [--allow FOLDER] [--share HOST]"
        raise GramdevError(Problem("--args", message, hint))

    parser = ArgumentParser(add_help=False)
    parser.error = refuse  # type: ignore[method-assign, assignment]
    add_options(parser)
    options = parser.parse_args(arguments)
    check_folders(options)
    return options

"""The commands. Each has a module with `configure` and `run`, imported only when it is named."""

import argparse
import sys
from importlib import import_module
from keyword import iskeyword
from types import ModuleType

from gramdev import __version__
from gramdev.cli.running import run_command

_COMMANDS = {
    "ide": "open the IDE on this machine",
    "check": "list a grammar's errors and warnings",
    "parse": "parse tagged text",
    "draw": "draw an automaton",
    "eval": "score a grammar against gold annotation",
    "test": "run a grammar's regression corpora against its baseline",
    "explain": "say why a word was punted, or why a phrase is not there",
    "profile": "count each pattern's wins, and rank the errors by cause",
    "search": "find an expression's matches in a corpus",
    "suggest": "find the edits that raise a grammar's score",
    "draft": "draft a first grammar from a corpus with chunks",
    "import": "translate another tool's grammar",
    "export": "write a tested, standalone parser",
    "train": "train a tagger from a tagged corpus",
    "tag": "tokenize and tag plain text",
}
_EXIT_STATUS = "Exit status: 0 fine, 1 a check or test failed, 2 bad input or usage."


def main(arguments: list[str] | None = None) -> int:
    given = sys.argv[1:] if arguments is None else arguments

    def command() -> int:
        options = _parser(given[:1]).parse_args(given)
        return int(_module(options.command).run(options))

    return run_command(command)


def _module(command: str) -> ModuleType:
    return import_module(f"gramdev.cli.{command}{'_' * iskeyword(command)}")


def _parser(named: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gramdev",
        description="Write, debug and run finite-state cascade grammars.",
        epilog=_EXIT_STATUS,
    )
    parser.add_argument("--version", action="version", version=f"gramdev {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in _COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        sub = commands.add_parser(name, help=summary, description=description, epilog=_EXIT_STATUS)
        if name in named:
            _module(name).configure(sub)
    return parser

"""The commands and their arguments. A command's module is imported only when it runs."""

import argparse
import io
import os
import sys
from importlib import import_module
from pathlib import Path

from gramdev import __version__
from gramdev.corpus.reading import READERS
from gramdev.errors import GramdevError
from gramdev.runtime.outputs import OUTPUTS

_EXIT_STATUS = "Exit status: 0 fine, 1 a check or test failed, 2 bad input or usage."


def main(arguments: list[str] | None = None) -> int:
    for stream, errors in ((sys.stdout, "strict"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors)
    options = _parser().parse_args(arguments)
    try:
        status: int = import_module(f"gramdev.cli.{options.command}").run(options)
        sys.stdout.flush()
    except GramdevError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Python flushes again on exit, which would print a second error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 0
        print(f"{error.filename or 'gramdev'}: {error.strerror or error}", file=sys.stderr)
        return 2
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gramdev",
        description="Write, debug and run finite-state cascade grammars.",
        epilog=_EXIT_STATUS,
    )
    parser.add_argument("--version", action="version", version=f"gramdev {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, grammar: bool = True) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        sub = commands.add_parser(name, help=summary, description=description, epilog=_EXIT_STATUS)
        if grammar:
            sub.add_argument("grammar", type=Path, metavar="GRAMMAR", help="a .cascade file")
        return sub

    def corpus(sub: argparse.ArgumentParser, name: str, count: str | None, summary: str) -> None:
        help_text = f"{summary}; - is standard input"
        sub.add_argument(name, type=Path, nargs=count, metavar=name.upper(), help=help_text)
        sub.add_argument("--format", choices=READERS, help="the corpus format (default: detected)")

    def switches(sub: argparse.ArgumentParser) -> None:
        help_text = "switch on an optional level; may be repeated"
        sub.add_argument(
            "--with",
            dest="with_levels",
            action="append",
            default=[],
            metavar="NAME",
            help=help_text,
        )

    ide = command("ide", "open the IDE on this machine", grammar=False)
    ide.add_argument(
        "folder",
        type=Path,
        nargs="?",
        default=Path(),
        metavar="FOLDER",
        help="your grammars (default: .)",
    )
    ide.add_argument("--port", type=int, default=5006, help="default: 5006; 0 takes a free one")
    ide.add_argument("--show", action="store_true", help="open it in the web browser")

    check = command("check", "list a grammar's errors and warnings")
    corpus(check, "corpus", "?", "check tags against it (default: the grammar's test corpora)")
    check.add_argument("--json", action="store_true", help="print the problems as JSON")

    parse = command("parse", "parse tagged text")
    corpus(parse, "corpus", "+", "tagged text")
    parse.add_argument("--to", choices=OUTPUTS, default="brackets", help="default: brackets")
    switches(parse)

    draw = command("draw", "draw an automaton")
    draw.add_argument("--level", required=True, metavar="NAME", help="a level, or a relation")
    draw.add_argument("--pattern", metavar="CAT|LINE", help="draw one of its patterns alone")
    draw.add_argument("--transducer", action="store_true", help="show that pattern's actions")
    draw.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="FILE.svg or FILE.dot (default: print DOT)",
    )

    evaluate = command("eval", "score a grammar against gold annotation")
    corpus(evaluate, "gold", None, "an annotated corpus")
    evaluate.add_argument("--json", action="store_true", help="print the scores as JSON")
    switches(evaluate)

    test = command("test", "run a grammar's regression corpora against its baseline")
    test.add_argument("--accept", action="store_true", help="make these results the baseline")
    switches(test)

    explain = command("explain", "say why a word was punted, or why a phrase is not there")
    explain.add_argument(
        "sentence", metavar="SENTENCE", help='such as "the/DT dog/NN"; - is standard input'
    )
    question = explain.add_mutually_exclusive_group(required=True)
    question.add_argument(
        "--at", type=int, metavar="I", help="why word I, from 0, is punted on --level"
    )
    question.add_argument(
        "--want", metavar="CAT:I:J", help="why words I to J, exclusive, are no CAT"
    )
    question.add_argument(
        "--relation", metavar="LABEL:DEP:HEAD", help="why there is no such dependency"
    )
    explain.add_argument("--level", metavar="NAME", help="the level for --at")
    explain.add_argument("--json", action="store_true", help="print the answer as JSON")
    switches(explain)

    profile = command("profile", "count each pattern's wins, and rank the errors by cause")
    corpus(profile, "corpus", None, "tagged text, best with gold annotation")
    profile.add_argument(
        "--top", type=_amount, default=15, metavar="N", help="groups to list (default: 15)"
    )
    profile.add_argument(
        "--sample", type=_amount, metavar="N", help="explain only N errors, at random"
    )
    profile.add_argument("--json", action="store_true", help="print the profile as JSON")
    switches(profile)

    search = command("search", "find an expression's matches in a corpus")
    search.add_argument("expression", metavar="EXPRESSION", help="the right side of a pattern")
    corpus(search, "corpus", None, "tagged text")
    search.add_argument(
        "--level", metavar="NAME", help="search what it reads (default: the finished parse)"
    )
    search.add_argument("--limit", type=_amount, metavar="N", help="print the first N only")
    search.add_argument("--json", action="store_true", help="print each match as a line of JSON")
    switches(search)
    return parser


def _amount(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text} is not a count")
    return int(text)

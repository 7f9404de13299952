"""gramdev export"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.arguments import add_grammar, add_switches
from gramdev.cli.progress import reading_bar
from gramdev.errors import GramdevError, Problem
from gramdev.evaluation.regression import Regression
from gramdev.export.standalone import UntestedError, export_parser
from gramdev.runtime.warmup import engine_now
from gramdev.saving import write_output


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.py")
    parser.add_argument(
        "--force", action="store_true", help="export despite the tests; the file records that"
    )
    add_switches(parser)


def run(options: Namespace) -> int:
    if options.output.suffix != ".py":
        hint = "end it in .py; for an automaton as AT&T text, use gramdev draw -o FILE.att"
        raise GramdevError(Problem(str(options.output), "this is no Python file's name", hint))
    regression = Regression(reading_bar, engine_now)
    try:
        text, info = export_parser(options.grammar, options.with_levels, options.force, regression)
    except UntestedError as error:
        print(
            error,
            "`gramdev test` has the details; --force exports anyway.",
            sep="\n",
            file=sys.stderr,
        )
        return 1
    write_output(options.output, text)
    for fault in info["forced_despite"]:
        print(
            Problem(str(options.output), f"forced, though {fault}", "", "warning"), file=sys.stderr
        )
    for name, score in info["scores"].items():
        print(
            f"{name}: F1 {score['f1']:.2f}" if "f1" in score else f"{name}: no gold",
            file=sys.stderr,
        )
    print(f"Exported {options.output}.", file=sys.stderr)
    return 0

"""gramdev draft"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramdev.cli.arguments import amount
from gramdev.cli.corpora import add_corpus
from gramdev.cli.learning import WORKERS, learn, note, read_bench
from gramdev.learning.drafting import EDITS, drafter, unbuildable
from gramdev.learning.output import check_target
from gramdev.saving import write_text


def configure(parser: ArgumentParser) -> None:
    add_corpus(parser, "gold", None, "a corpus with chunks")
    parser.add_argument(
        "--edits",
        type=amount,
        default=EDITS,
        metavar="N",
        help=f"improve the first patterns with up to N edits ({EDITS})",
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="where to write (default: print it)"
    )


def run(options: Namespace) -> int:
    bench = read_bench(options)
    learner = drafter(bench, WORKERS)
    if options.output:
        check_target(learner.standing.version, options.output, options.gold)
    if left_out := unbuildable(bench):
        note(f"note: {left_out}")
    learn(learner, options.edits)
    text = learner.standing.grammar.source.text
    if options.output:
        write_text(options.output, text)
        note(f"wrote {options.output}")
    else:
        print(text, end="")
    return 0

"""gramdev suggest"""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from tqdm import tqdm

from gramdev.cli.arguments import add_grammar, add_switches, amount
from gramdev.cli.corpora import add_corpus
from gramdev.cli.learning import WORKERS, learn, note, read_bench
from gramdev.compiler.pipeline import analyze
from gramdev.errors import GramdevError, GrammarError, Problem
from gramdev.learning.output import check_target, texts_to_write
from gramdev.learning.search import Learner, parted
from gramdev.learning.trials import Standing, Suggestion
from gramdev.learning.versions import version_of
from gramdev.saving import write_texts
from gramdev.textfiles import read_source
from gramdev.wording import counted, listed


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    add_corpus(parser, "gold", None, "an annotated corpus")
    parser.add_argument("--top", type=amount, default=10, metavar="N", help="list N edits (10)")
    parser.add_argument("--apply", type=amount, metavar="N", help="take the best edit N times")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="where --apply writes; may be GRAMMAR"
    )
    parser.add_argument("--json", action="store_true", help="print the edits as JSON")
    add_switches(parser)


def run(options: Namespace) -> int:
    if (options.apply is None) != (options.output is None):
        hint = "for example: --apply 10 -o better.cascade"
        raise GramdevError(Problem("gramdev suggest", "--apply and -o go together", hint))
    original = version_of(analyze(read_source(options.grammar, GrammarError)), options.with_levels)
    original.grammar.switching_on(options.with_levels)  # refuses a name that it lacks
    if options.output:
        check_target(original, options.output, options.gold)
    learner = Learner(Standing(read_bench(options), original), WORKERS)
    before = learner.standing.score
    assert before
    if options.output:
        lists = {"applied": learn(learner, options.apply)}
        texts = texts_to_write(original, learner.standing.version, options.output)
        write_texts(texts)
        after = learner.standing.score
        assert after
        taken = counted(learner.edits_taken, "edit")
        written = f"wrote {listed(map(str, texts), 'and')}" if texts else "nothing was written"
        report = f"F1 {before.f1:.2f} -> {after.f1:.2f} with {taken}; {written}"
    else:
        better, idle = parted(_search(learner))
        lists = {"suggestions": better[: options.top], "removable": idle}
        report = _listing(before.f1, better[: options.top], idle)
    found = {name: [one.to_dict() for one in edits] for name, edits in lists.items()}
    print(json.dumps({"before": before.to_dict(), **found}, indent=2) if options.json else report)
    return 0


def _search(learner: Learner) -> Sequence[Suggestion]:
    found: Sequence[Suggestion] = ()
    with tqdm(desc="trying", unit=" ideas", leave=False, disable=not sys.stderr.isatty()) as bar:
        try:
            for done, bar.total, found in learner.suggestions():  # noqa: B007
                bar.update(done - bar.n)
        except KeyboardInterrupt:
            if not found:
                raise
            note("stopped; these are the edits found so far")
    return found


def _listing(f1: float, better: list[Suggestion], idle: list[Suggestion]) -> str:
    blocks = [f"F1 {f1:.2f}. " + ("The best next edits:" if better else "No edit tried raises it.")]
    for number, one in enumerate(better, 1):
        checked = f" (held out: {one.held_out})" if one.held_out else ""
        lines = [f"{number}. {one.edit.title}", f"   {one.effect}{checked}"]
        for change in one.changes:
            for line, rows in change.hunks():
                lines += [f"   {change.name}:{line}", *(f"   {row}" for row in rows)]
        blocks.append("\n".join(lines))
    if idle:
        lines = list(map(_removal, idle))
        heading = "Any one of these can go without changing the score on this corpus:"
        blocks.append("\n".join([heading, *lines]))
    return "\n\n".join(blocks)


def _removal(one: Suggestion) -> str:
    place = one.edit.splices[-1].place
    return (
        f"   {place.source.name}:{place.line}: {one.edit.title}"
        + f" ({one.side_effect})" * bool(one.relinked)
    )

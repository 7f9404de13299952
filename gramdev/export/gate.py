"""Runs a grammar's regression corpora before it is exported."""

from pathlib import Path
from typing import Any

from gramdev.compiler.model import Grammar
from gramdev.errors import GramdevError
from gramdev.evaluation.comparison import Comparison
from gramdev.evaluation.regression import Regression
from gramdev.wording import counted

Fault = tuple[str, str]  # what is wrong, and what to do; neither holds a path of this machine


def run_tests(
    grammar: Grammar, path: Path, regression: Regression
) -> tuple[dict[str, Any], list[Fault]]:
    """The scores by corpus, and the reasons against an export."""
    scores: dict[str, Any] = {}
    faults: list[Fault] = []
    has_checked = False
    for test in grammar.tests:
        try:
            result = regression.check(grammar, path, test)
        except GramdevError as error:
            faults.append((f"{test.name} could not be run", str(error)))
            continue
        scores[test.name] = _summary(result)
        has_checked |= _compares_something(result)
        if failures := _failures(result):
            faults.append(
                (f"{test.name} has {failures}", "mend them, or accept them as the baseline")
            )
    if not grammar.tests:
        faults.append(
            ("the grammar has no test corpus", 'add a line such as: test "examples.brackets"')
        )
    elif not (faults or has_checked):
        fault = "the test corpora have neither annotated sentences nor a baseline"
        faults.append((fault, "pin some expectations, or accept the parses as the baseline"))
    return scores, faults


def _compares_something(result: Comparison) -> bool:
    corpus = result.now.yardstick.corpus
    has_baseline = result.reference is not None and bool(result.reference.known.any())
    return has_baseline or bool(len(corpus) and corpus.annotation)


def _failures(result: Comparison) -> str:
    parts = [f"{counted(len(result.broken), 'sentence')} broken"] * bool(result.broken)
    parts += [f"{counted(len(result.unmet), 'expectation')} not met"] * bool(result.unmet)
    return " and ".join(parts)


def _summary(result: Comparison) -> dict[str, Any]:
    summary: dict[str, Any] = {"sentences": len(result.now.yardstick.corpus)}
    if result.now.scores:
        overall = result.now.scores.overall
        for name in ("precision", "recall", "f1"):
            summary[name] = round(float(getattr(overall, name)), 2)
    return summary

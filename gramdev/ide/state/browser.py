"""Which corpus, group and sentence of the regression results the user is looking at."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import param

from gramdev.ide.state.checks import Checks, Result
from gramdev.ide.state.sentence import SentenceState

_PAGE = 100


def _groups(result: Result) -> dict[str, list[int]]:
    comparison = result.comparison
    if not comparison.now.scores:
        return {"changed": comparison.changed}
    groups = {"broken": comparison.broken, "fixed": comparison.fixed, "changed": comparison.changed}
    if unmet := result.unmet:
        groups["not met"] = unmet
    return groups | {"all wrong": np.flatnonzero(comparison.now.wrong_sentences).tolist()}


def foremost(results: Iterable[Result], on_show: Path | None) -> Result | None:
    """A corpus in which something moved; then the one on show; then the largest."""

    def urgency(result: Result) -> tuple[bool, bool, int]:
        comparison = result.comparison
        moved = comparison.broken or comparison.fixed or comparison.changed or result.unmet
        return bool(moved), result.path == on_show, comparison.now.yardstick.corpus.word_count

    return max(results, key=urgency, default=None)


class ResultBrowser(param.Parameterized):
    result: Any = param.Parameter()
    group: Any = param.String("")
    limit: Any = param.Integer(_PAGE)
    sentence: Any = param.Parameter()

    def __init__(self, checks: Checks, sentence: SentenceState) -> None:
        super().__init__()
        self.groups: dict[str, list[int]] = {}
        checks.param.watch(
            lambda *_: self.choose(foremost(checks.results, sentence.path)), "results"
        )

    def choose(self, result: Result | None) -> None:
        self.groups = _groups(result) if result else {}
        self.result = result
        filled = [name for name, sentences in self.groups.items() if sentences]
        self.show_group((*filled, *self.groups, "")[0])

    def show_group(self, name: str) -> None:
        self.param.update(
            group=name, limit=_PAGE, sentence=next(iter(self.groups.get(name, ())), None)
        )

    def show_more(self) -> None:
        self.limit += _PAGE

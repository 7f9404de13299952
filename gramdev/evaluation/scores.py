"""Precision, recall and F1, from 0 to 100."""

from dataclasses import dataclass
from typing import Any, NamedTuple


def _percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0


class Score(NamedTuple):
    """`right` is fractional where it is an expected value."""

    right: float = 0
    found: int = 0
    gold: int = 0

    @property
    def precision(self) -> float:
        return _percent(self.right, self.found)

    @property
    def recall(self) -> float:
        return _percent(self.right, self.gold)

    @property
    def f1(self) -> float:
        return _percent(2 * self.right, self.found + self.gold)

    def to_dict(self) -> dict[str, Any]:
        return {"precision": self.precision, "recall": self.recall, "f1": self.f1, **self._asdict()}


class UnlabelledScore(NamedTuple):
    """Of the dependencies with one label, in the parse and in gold, those with the right head."""

    right_found: int = 0
    right_gold: int = 0

    def rates(self, labelled: Score) -> tuple[float, float]:
        return _percent(self.right_found, labelled.found), _percent(self.right_gold, labelled.gold)


@dataclass(frozen=True)
class DependencyScores:
    """Bounds are for a random choice among the kept readings, and for the best choice."""

    unlabelled: Score
    unlabelled_by_label: dict[str, UnlabelledScore]
    bounds: tuple[Score, Score]
    unlabelled_bounds: tuple[Score, Score]


@dataclass(frozen=True)
class Scores:
    categories: dict[str, Score]
    dependencies: DependencyScores | None = None

    @property
    def overall(self) -> Score:
        return Score(*map(sum, zip(*self.categories.values(), strict=True)))

    def commonest_first(self) -> list[tuple[str, Score]]:
        return sorted(self.categories.items(), key=lambda item: (-item[1].gold, item[0]))

    def unlabelled_rates(self, label: str) -> tuple[float, float]:
        known = self.dependencies.unlabelled_by_label if self.dependencies else {}
        return known.get(label, UnlabelledScore()).rates(self.categories[label])

    def summaries(self) -> list[tuple[str, Score]]:
        """Further overall scores; the bounds only where a choice of readings matters."""
        if not (more := self.dependencies):
            return []
        rows = [("unlabelled", more.unlabelled)]
        if (
            more.bounds[0] != more.bounds[1]
            or more.unlabelled_bounds[0] != more.unlabelled_bounds[1]
        ):
            rows += zip(("lower bound", "upper bound"), more.bounds, strict=True)
            rows += zip(
                ("unlabelled lower", "unlabelled upper"), more.unlabelled_bounds, strict=True
            )
        return rows

    def to_dict(self) -> dict[str, Any]:
        result = self.overall.to_dict()
        categories = {name: score.to_dict() for name, score in self.commonest_first()}
        if more := self.dependencies:
            result["unlabelled"] = more.unlabelled.to_dict()
            for side, name in enumerate(("lower_bound", "upper_bound")):
                unlabelled = more.unlabelled_bounds[side].to_dict()
                result[name] = {**more.bounds[side].to_dict(), "unlabelled": unlabelled}
            for label, entry in categories.items():
                precision, recall = self.unlabelled_rates(label)
                entry["unlabelled"] = {"precision": precision, "recall": recall}
        return {**result, "categories": categories}

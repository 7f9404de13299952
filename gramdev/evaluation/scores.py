"""Precision, recall and F1, from 0 to 100."""

from dataclasses import dataclass
from typing import Any, NamedTuple


class Score(NamedTuple):
    right: int = 0
    found: int = 0
    gold: int = 0

    @property
    def precision(self) -> float:
        return 100 * self.right / self.found if self.found else 0.0

    @property
    def recall(self) -> float:
        return 100 * self.right / self.gold if self.gold else 0.0

    @property
    def f1(self) -> float:
        return 200 * self.right / (self.found + self.gold) if self.right else 0.0

    def to_dict(self) -> dict[str, float]:
        return {"precision": self.precision, "recall": self.recall, "f1": self.f1, **self._asdict()}


@dataclass(frozen=True)
class Scores:
    categories: dict[str, Score]

    @property
    def overall(self) -> Score:
        return Score(*map(sum, zip(*self.categories.values(), strict=True)))

    def commonest_first(self) -> list[tuple[str, Score]]:
        return sorted(self.categories.items(), key=lambda item: (-item[1].gold, item[0]))

    def to_dict(self) -> dict[str, Any]:
        categories = {name: score.to_dict() for name, score in self.commonest_first()}
        return {**self.overall.to_dict(), "categories": categories}

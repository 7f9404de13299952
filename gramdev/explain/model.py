"""What an explanation says, and where it points."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from gramdev.compiler.model import Level, Pattern
from gramdev.errors import Place
from gramdev.runtime.features import Feature

Cause = Literal[
    "built",
    "revised",
    "switched-off",
    "tie",
    "longer-match",
    "overlap",
    "context",
    "test-failed",
    "missing-phrase",
    "earlier-level",
    "no-match",
]


class VectorClash(NamedTuple):
    feature: Feature
    actual: int
    tested: int

    def to_dict(self) -> dict[str, str]:
        actual, tested = map(self.feature.format, (self.actual, self.tested))
        return {"feature": self.feature.name, "actual": actual, "tested": tested}


@dataclass(frozen=True)
class Finding:
    """One pattern's part in an answer. Word positions count within the sentence.

    `places` are the pieces of the grammar to look at, and `read` the classes that the pattern had
    read, for lighting its path. `gist` is the message without this sentence's words, so that
    like findings can be counted together. `distance` ranks rival explanations, nearest first.
    """

    cause: Cause
    message: str
    level: Level | None = None
    pattern: Pattern | None = None
    gist: str = ""
    words: tuple[int, int] = (0, 0)
    places: tuple[Place, ...] = ()
    read: tuple[int, ...] = ()
    vectors: tuple[VectorClash, ...] = ()
    found: str | None = None
    expected: tuple[str, ...] = ()
    reached: int | None = None
    side: str | None = None
    because: Finding | None = None
    beaten: tuple[Finding, ...] = ()
    distance: float = field(default=0, compare=False)

    def chain(self) -> list[Finding]:
        """This finding, and those beneath it down to the root cause."""
        return [self, *(self.because.chain() if self.because else ())]

    def to_dict(self) -> dict[str, Any]:
        result: dict[str, Any] = {
            "cause": self.cause,
            "level": self.level.name if self.level else None,
            "line": self.pattern.place.line if self.pattern else None,
            "message": self.message,
            "pattern": self.pattern.category if self.pattern else None,
            "file": self.pattern.place.source.name if self.pattern else None,
            "start": self.words[0],
            "end": self.words[1],
        }
        if self.reached is not None:
            result |= {
                "reached": self.reached,
                "found": self.found,
                "expected": list(self.expected),
            }
        extras = {
            "side": self.side,
            "vectors": [clash.to_dict() for clash in self.vectors],
            "because": self.because.to_dict() if self.because else None,
            "beaten": [finding.to_dict() for finding in self.beaten],
        }
        return result | {key: value for key, value in extras.items() if value}


# Distances. A match that lost is nearest, and repairs lie below STUCK at their own prices.
STUCK, NO_SCENE, HOPELESS = 100, 150, 200


class Miss(NamedTuple):
    """A finding that is put into words only if no rival is nearer."""

    distance: float
    tell: Callable[[], Finding]

    def finding(self) -> Finding:
        return replace(self.tell(), distance=self.distance)


@dataclass(frozen=True)
class PuntReport:
    """What each pattern of a level made of one position, furthest first."""

    message: str
    punted: bool
    attempts: tuple[Finding, ...]
    taken_by: Finding | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            "message": self.message,
            "punted": self.punted,
            "attempts": [attempt.to_dict() for attempt in self.attempts],
            "taken_by": self.taken_by.to_dict() if self.taken_by else None,
        }

"""Regular expressions over any hashable labels, with outputs."""

from __future__ import annotations


from dataclasses import dataclass
from typing import Any


class TooLargeError(Exception):
    """An automaton outgrew a limit, which the message names."""


@dataclass(frozen=True)
class Symbol:
    label: Any


@dataclass(frozen=True)
class Emit:
    """Reads nothing and writes `output`."""

    output: Any


@dataclass(frozen=True)
class Sequence:
    parts: tuple[Expression, ...]


@dataclass(frozen=True)
class Choice:
    options: tuple[Expression, ...]


@dataclass(frozen=True)
class Repeat:
    body: Expression
    least: int
    most: int | None


Expression = Symbol | Emit | Sequence | Choice | Repeat


def matches_empty(expression: Expression) -> bool:
    match expression:
        case Symbol():
            return False
        case Emit():
            return True
        case Sequence(parts):
            return all(map(matches_empty, parts))
        case Choice(options):
            return any(map(matches_empty, options))
        case Repeat(body, least, _):
            return least == 0 or matches_empty(body)

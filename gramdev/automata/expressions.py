"""Regular expressions over any hashable labels, with outputs."""

from __future__ import annotations

from collections.abc import Callable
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
    """A `lazy` one prefers leaving to one more round."""

    body: Expression
    least: int
    most: int | None
    lazy: bool = False


@dataclass(frozen=True)
class Automaton:
    """A finished automaton as a part of an expression: (label, target) pairs by state.

    It starts in state 0, and prefers reading on to stopping.
    """

    arcs: tuple[tuple[tuple[Any, int], ...], ...]
    finals: tuple[bool, ...]


Expression = Symbol | Emit | Sequence | Choice | Repeat | Automaton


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
        case Automaton(_, finals):
            return finals[0]


def substitute(expression: Expression, replace: Callable[[Any], Expression]) -> Expression:
    """Puts `replace(label)` in the place of each symbol."""
    match expression:
        case Symbol(label):
            return replace(label)
        case Sequence(parts) | Choice(parts):
            return type(expression)(tuple(substitute(part, replace) for part in parts))
        case Repeat(body, least, most, lazy):
            return Repeat(substitute(body, replace), least, most, lazy)
        case _:
            return expression

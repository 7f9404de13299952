"""What patterns mean, free of positions, so that a level's rules can key a cache.

A rule's expression has `Take`, `Edge` and `Constraint` as labels and `Action` as outputs.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any, Literal, NamedTuple

from gramdev.automata import expressions as ex
from gramdev.runtime.conditions import ElementTest

NO_PHRASE = "_"


class Gifts(NamedTuple):
    """The role that an element gets, and the set of features that it is ANDed into."""

    role: str | None = None
    assigned: int = 0


@dataclass(frozen=True)
class Take:
    """Reads one element. `piece` indexes the pattern's pieces."""

    test: ElementTest
    piece: int
    gifts: Gifts


class Edge(Enum):
    START = 0
    END = 1


@dataclass(frozen=True)
class Constraint:
    operator: Literal["&", "-", "restrict"]
    operands: tuple[ex.Expression, ...]
    piece: int
    gifts: Gifts


@dataclass(frozen=True)
class Read:
    """A label once the level's alphabet is known."""

    classes: int
    piece: int
    gifts: Gifts


@dataclass(frozen=True)
class Action:
    """`kind` is one of the kernels' BEGIN, PHRASE, … and `text` is how a drawing shows it."""

    kind: int
    text: str
    category: str | None = None
    gifts: Gifts = Gifts()  # noqa: RUF009 (it is immutable)
    lanes: tuple[int, ...] = ()


@dataclass(frozen=True)
class Clause:
    """`when left _ right`, or `unless` if it is not `positive`."""

    left: ex.Expression | None
    right: ex.Expression | None
    positive: bool


@dataclass(frozen=True)
class Rule:
    category: str
    expression: ex.Expression
    clauses: tuple[Clause, ...] = ()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.category, self.expression, self.clauses))

    @cached_property
    def leaves(self) -> list[Any]:
        return list(leaves(self.expression))

    @cached_property
    def takes(self) -> dict[ElementTest, list[Take]]:
        """By their tests, which are slow to hash."""
        found: dict[ElementTest, list[Take]] = {}
        for leaf in self.leaves:
            if isinstance(leaf, Take):
                found.setdefault(leaf.test, []).append(leaf)
        return found

    @cached_property
    def actions(self) -> list[Action]:
        return [leaf for leaf in self.leaves if isinstance(leaf, Action)]

    @cached_property
    def gives_dependents(self) -> bool:
        gifts = (leaf.gifts for leaf in self.leaves if not isinstance(leaf, Edge))
        return any(each.role not in (None, "head") for each in gifts)


@dataclass(frozen=True)
class LevelOptions:
    first: bool = False
    shortest: bool = False
    backward: bool = False
    repeat: int | None = None
    inside: str | None = None
    optional: bool = False
    is_relation: bool = False

    def __str__(self) -> str:
        flags = [name for name, on in vars(self).items() if on is True and name != "is_relation"]
        valued = [f"{name} {v}" for name in ("repeat", "inside") if (v := getattr(self, name))]
        return ", ".join(flags + valued)


def leaves(expression: ex.Expression | None) -> Iterator[Any]:
    """Every label and output from left to right, also those inside constraints."""
    match expression:
        case ex.Sequence(parts) | ex.Choice(parts):
            for part in parts:
                yield from leaves(part)
        case ex.Repeat(body):
            yield from leaves(body)
        case ex.Symbol(leaf) | ex.Emit(leaf):
            yield leaf
            for operand in leaf.operands if isinstance(leaf, Constraint) else ():
                yield from leaves(operand)

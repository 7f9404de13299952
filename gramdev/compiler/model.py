"""A compiled grammar: the runtime's tables, and their ties to the source for the debugger."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from gramdev.automata.dfa import Dfa
from gramdev.automata.expressions import Expression
from gramdev.automata.transducer import Transducer
from gramdev.compiler.alphabet import Alphabet
from gramdev.errors import Place, Source
from gramdev.language.syntax import Name
from gramdev.runtime.conditions import ElementTest
from gramdev.runtime.tables import CascadeTables, LevelTables, TagColumn


class Actions(NamedTuple):
    """The role that an element gets, and the set of features that it is ANDed into."""

    role: str | None = None
    assigned: int = 0


class Take(NamedTuple):
    """The label of an arc: read one element. `piece` indexes the pattern's pieces."""

    test: ElementTest
    piece: int
    actions: Actions


@dataclass(frozen=True)
class Open:
    category: str
    actions: Actions


@dataclass(frozen=True)
class Close:
    category: str
    actions: Actions


@dataclass(frozen=True)
class Piece:
    """A one-element part of a pattern. If a macro brought it in, `use` is where that stands."""

    test: ElementTest
    place: Place
    use: Place


@dataclass(frozen=True)
class Rule:
    """What a pattern means, free of positions, so that it can key a cache."""

    category: str
    expression: Expression


@dataclass(frozen=True, eq=False)
class Pattern:
    place: Place
    rule: Rule
    pieces: tuple[Piece, ...]

    @property
    def category(self) -> str:
        return self.rule.category


@dataclass(frozen=True, eq=False)
class LevelAutomata:
    alphabet: Alphabet
    recognizer: Dfa
    transducers: tuple[Transducer, ...]
    tables: LevelTables


@dataclass(frozen=True, eq=False)
class Level:
    name: str
    place: Place
    patterns: tuple[Pattern, ...]
    automata: LevelAutomata


class TestFile(NamedTuple):
    """A regression corpus: its path as the grammar spells it, resolved, and that line."""

    name: str
    path: Path
    place: Place


@dataclass(frozen=True, eq=False)
class Grammar:
    """`lexicon_places[f][n]` is where part `n` of the lexicon of feature `f` stands."""

    source: Source
    levels: tuple[Level, ...]
    tables: CascadeTables
    tests: tuple[TestFile, ...]
    element_macros: dict[str, ElementTest]
    lexicon_places: tuple[tuple[Place, ...], ...]

    @property
    def patterns(self) -> list[Pattern]:
        """In the order in which the runtime numbers them."""
        return [pattern for level in self.levels for pattern in level.patterns]

    @property
    def state_count(self) -> int:
        return sum(len(level.automata.recognizer.arcs) for level in self.levels)


@dataclass(frozen=True)
class Outline:
    """What is known of a grammar even while it has errors."""

    levels: tuple[Name, ...]
    categories: frozenset[str]
    macros: tuple[str, ...]
    features: dict[str, tuple[str, ...]]
    mentions: tuple[Name, ...]
    tests: tuple[TestFile, ...]
    tag_column: TagColumn | None

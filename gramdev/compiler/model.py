"""A compiled grammar: the runtime's tables, and their ties to the source for the debugger."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from gramdev.automata.dfa import Dfa
from gramdev.automata.transducer import Transducer
from gramdev.compiler.alphabet import Alphabet
from gramdev.compiler.rules import LevelOptions, Rule
from gramdev.compiler.scope import Scope
from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language.syntax import Context, Name, Statement, Text
from gramdev.runtime.conditions import ElementTest
from gramdev.runtime.tables import CascadeTables, LevelTables, TagColumn
from gramdev.wording import did_you_mean, listed


@dataclass(frozen=True)
class Piece:
    """A one-element part of a pattern, or a whole constraint, which has no `test`.

    If a macro brought it in, `use` is where that macro stands in the pattern.
    `options` are its alternatives as written, through macros.
    """

    test: ElementTest | None
    place: Place
    use: Place
    options: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Pattern:
    place: Place
    name_place: Place
    rule: Rule
    contexts: tuple[Context, ...]
    _pieces: Callable[[], Iterable[Piece]]

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        return tuple(self._pieces())

    @property
    def category(self) -> str:
        return self.rule.category


@dataclass(frozen=True, eq=False)
class LevelAutomata:
    alphabet: Alphabet
    recognizer: Dfa
    transducers: tuple[Transducer, ...]
    tables: LevelTables
    steps: int


@dataclass(frozen=True, eq=False)
class Level:
    """A level, or a relation as a level with one pattern."""

    name: str
    place: Place
    options: LevelOptions
    patterns: tuple[Pattern, ...]
    automata: LevelAutomata


class TestFile(NamedTuple):
    """A regression corpus: its path from the main grammar file, resolved, and where it stands."""

    name: str
    path: Path
    place: Place


@dataclass(frozen=True, eq=False)
class Grammar:
    """`stages` are the levels and relations, as in `tables.stages`.

    `lexicon_places[f][n]` is where part `n` of the lexicon of feature `f` stands.
    """

    source: Source
    stages: tuple[Level, ...]
    tables: CascadeTables
    tests: tuple[TestFile, ...]
    element_macros: dict[str, ElementTest]
    lexicon_places: tuple[tuple[Place, ...], ...]
    scope: Scope

    @property
    def levels(self) -> list[Level]:
        return [stage for stage in self.stages if not stage.options.is_relation]

    @cached_property
    def patterns(self) -> list[Pattern]:
        """In the order in which the runtime numbers them."""
        return [pattern for stage in self.stages for pattern in stage.patterns]

    def level_of(self, pattern: Pattern) -> Level:
        return next(stage for stage in self.stages if pattern in stage.patterns)

    def level_named(self, name: str) -> Level:
        """A level, or else the first relation of that name."""
        stages = {stage.name: stage for stage in [*reversed(self.stages), *self.levels]}
        if name not in stages:
            names = [level.name for level in self.levels]
            known = f"its levels are {listed(names, 'and')}" if names else "it has no levels"
            problem = Problem(
                self.source.name, f"there is no level {name}", did_you_mean(name, stages, known)
            )
            raise GrammarError(problem)
        return stages[name]

    @property
    def state_count(self) -> int:
        return sum(len(level.automata.recognizer.arcs) for level in self.levels)

    def switching_on(self, names: Collection[str]) -> Grammar:
        """The same grammar with these optional levels in use."""
        optional = [level.name for level in self.levels if level.options.optional]
        for name in names:
            if name not in optional:
                known = (
                    f"the optional levels are: {listed(optional, 'and')}"
                    if optional
                    else "it has none"
                )
                problem = Problem(
                    self.source.name,
                    f"there is no optional level {name}",
                    did_you_mean(name, optional, known),
                )
                raise GrammarError(problem)
        stages = tuple(
            replace(stage, switched_on=True) if stage.name in names else stage
            for stage in self.tables.stages
        )
        return replace(self, tables=replace(self.tables, stages=stages)) if names else self


class FirstMade(NamedTuple):
    stage: int
    level: str
    by_retag: bool


class Mentions(NamedTuple):
    """The names that a statement tests categories for.

    For a pattern, `reader` is its stage, and whether that stage also reads its own output.
    """

    names: Callable[[], Iterable[Name]]
    reader: tuple[int, bool] | None


@dataclass(frozen=True)
class Outline:
    """What is known of a grammar even while it has errors."""

    levels: tuple[Name, ...]
    categories: frozenset[str]
    macros: tuple[str, ...]
    features: dict[str, tuple[str, ...]]
    statements: list[Statement]
    by_statement: list[Mentions]
    first_made: dict[str, FirstMade]
    tests: tuple[TestFile, ...]
    tag_column: TagColumn | None
    paths: tuple[Text, ...]
    included_at: dict[Source, Place]

    @cached_property
    def mentions(self) -> tuple[Name, ...]:
        return tuple(dict.fromkeys(name for each in self.by_statement for name in each.names()))

    @cached_property
    def readers(self) -> dict[Name, tuple[int, bool]]:
        """The first reader of each of the mentions in patterns."""
        last_first = reversed(self.by_statement)
        return {name: reader for names, reader in last_first if reader for name in names()}

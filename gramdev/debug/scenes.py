"""What each level saw of one sentence. Word positions here count from the start of the corpus."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gramdev.compiler.model import Grammar, Level, Pattern
from gramdev.runtime.engines import PLAIN
from gramdev.runtime.kernels.arrays import CLAUSE_SIZE, NONE, Search
from gramdev.runtime.kernels.levels import choose_matches
from gramdev.runtime.kernels.matching import failing_clause, scan_contexts, side_holds
from gramdev.runtime.memory import new_search
from gramdev.runtime.parses import Parses, Pass, Record, sequence_of


class Segment(NamedTuple):
    """A match over the elements from `start` to `end`, or a punt, whose pattern is NONE."""

    start: int
    end: int
    pattern: int


@dataclass(frozen=True)
class ContextCheck:
    """`failed` is the clause that refused the pattern; `sides` tells if its two sides matched."""

    pattern: int
    failed: int | None = None
    sides: tuple[bool, bool] = (True, True)


@dataclass(frozen=True, eq=False)
class Scene:
    """One sequence that one pass of a stage reads: a sentence's top, or a phrase's children."""

    parses: Parses
    level: Level
    run: Pass
    index: int

    @property
    def owner(self) -> int | None:
        return int(self.run.owners[self.index]) if len(self.run.owners) else None

    @cached_property
    def elements(self) -> list[int]:
        return sequence_of(self.run.source, self.index)

    @cached_property
    def classes(self) -> list[int]:
        first = self.run.source.offsets[self.index]
        return self.run.classes[first : first + len(self.elements)].tolist()  # type: ignore[no-any-return]

    @property
    def results(self) -> list[int]:
        if self.owner is None:
            return sequence_of(self.run.target, self.index)
        return self.parses.children(self.run.revised[self.index])

    @cached_property
    def edges(self) -> list[int]:
        """The word position of each position between elements."""
        forest = self.parses.forest
        starts = [forest.start[node] for node in self.elements]
        return [*starts, forest.end[self.elements[-1]] if starts else 0]

    @cached_property
    def search(self) -> Search:
        tables = self.level.automata.tables
        search = new_search(PLAIN, tables, len(self.classes))
        width = tables.recognizer.class_count
        scan_contexts(tables.contexts, width, self.classes, 0, len(self.classes), search)
        return search

    @cached_property
    def segments(self) -> list[Segment]:
        """For each element, the match or punt that took it. The parser's own kernel decides."""
        tables, size, search = self.level.automata.tables, len(self.classes), self.search
        choose_matches(tables.recognizer, tables.contexts, self.classes, 0, size, search)
        found: list[Segment] = []
        while (start := len(found)) < size:
            end = search.match_end[start]
            found += [Segment(start, end, search.match_pattern[start])] * (end - start)
        return found

    def check_contexts(self, pattern: int, start: int, end: int) -> ContextCheck:
        contexts = self.level.automata.tables.contexts
        clause = failing_clause(contexts, self.search, pattern, start, end)
        if clause == NONE:
            return ContextCheck(pattern)
        at = (contexts.first_clause[pattern] + clause) * CLAUSE_SIZE
        left = side_holds(contexts, self.search, at, start)
        return ContextCheck(pattern, clause, (left, side_holds(contexts, self.search, at + 2, end)))


class Scenery:
    """The scenes of one sentence of a run."""

    def __init__(self, grammar: Grammar, parses: Parses, sentence: int = 0) -> None:
        self.grammar, self.parses, self.sentence = grammar, parses, sentence
        self.base, self.limit = parses.corpus.offsets[sentence : sentence + 2]
        self._scenes: dict[Level, list[Scene]] = {}

    def record(self, level: Level) -> Record:
        return self.parses.records[self.grammar.stages.index(level)]

    def scenes(self, level: Level) -> list[Scene]:
        if level not in self._scenes:
            self._scenes[level] = [
                Scene(self.parses, level, run, index)
                for run in self.record(level).passes
                for index in self._sequences(run)
            ]
        return self._scenes[level]

    def _sequences(self, run: Pass) -> list[int]:
        if not len(run.owners):
            return [self.sentence]
        return self.parses.owners_by_sentence(run).get(self.sentence, [])

    def final_nodes(self) -> list[int]:
        """The words, marks and phrases of the finished parse, outer ones first."""
        nodes = sequence_of(self.parses.top, self.sentence)
        for node in nodes:
            nodes += self.parses.children(node)
        return nodes

    def maker(self, node: int) -> Pattern | None:
        """The pattern that built a node or last revised it. A word has none."""
        forest = self.parses.forest
        while forest.pattern[node] == NONE and forest.origin[node] != NONE:
            node = forest.origin[node]
        return None if forest.pattern[node] == NONE else self.grammar.patterns[forest.pattern[node]]

    def builder(self, node: int) -> Pattern | None:
        """The pattern that gave a node its category."""
        return self.maker(self.parses.first_version(node))

    def words(self, start: int, end: int) -> str:
        return " ".join(self.parses.token(position).word for position in range(start, end))

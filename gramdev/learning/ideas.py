"""An edit that may be worth a trial, and the misses that ideas come from."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from gramdev.compiler.model import Level
from gramdev.corpus.model import Span
from gramdev.evaluation.yardstick import Flags
from gramdev.learning.conditions import Condition, Feature, Speller
from gramdev.learning.rows import Numbers, Sites
from gramdev.learning.spelling import spell_category
from gramdev.learning.trials import Standing
from gramdev.learning.versions import Edit
from gramdev.runtime.kernels.arrays import NONE


@dataclass(frozen=True)
class Scope:
    """How an idea can be confined: where it takes effect in a run, and what may be tested there.

    A condition that `refuses` names the sites to leave out, and so has only one test.
    """

    sites: Callable[[Standing], Sites]
    features: Collection[Feature]
    refuses: bool = False


@dataclass(eq=False)
class Idea:
    """`write(())` is the edit without a condition, which may serve only as a probe.

    `key` stays the same while other edits come and go. `promise` is the gain to hope for, and
    `anchor` a word at which it is hoped for.
    """

    key: Hashable
    write: Callable[[Condition], Edit | None]
    scope: Scope | None = None
    is_probe: bool = False
    promise: float = 0
    anchor: int = NONE


@dataclass
class Ideas:
    """Adds up the promise of ideas that several errors suggest."""

    found: dict[Hashable, Idea] = field(default_factory=dict)

    def add(self, idea: Idea, promise: float, anchor: int) -> None:
        known = self.found.setdefault(idea.key, idea)
        known.promise += promise
        known.anchor = anchor if known.anchor == NONE else known.anchor


class Example(NamedTuple):
    """Elements of a stage's input that should have matched, and how many misses are alike."""

    category: str
    stage: int
    first: int
    stop: int
    times: int


PROMISE_OF_A_MISS = 2.5


class Misses:
    """What a run should have had. A dependency has its word as `starts`, and its head as `ends`.

    Where the run is of one sentence, `corpus` is that of the corpus around it.
    """

    def __init__(
        self,
        standing: Standing,
        spans: Iterable[tuple[int, Span]],
        are_links: bool,
        corpus: Standing | None = None,
    ) -> None:
        self.standing, self.are_links = standing, are_links
        self.corpus = corpus
        self.rows, self.grammar = standing.rows, standing.grammar
        offsets, category = standing.parses.corpus.offsets, standing.bench.symbols.category
        table = [
            (category(cat), offsets[n] + start, offsets[n] + end - are_links if end else NONE)
            for n, (cat, start, end) in spans
        ]
        self.categories, self.starts, self.ends = np.array(table, np.int64).reshape(-1, 3).T
        self._extents: dict[int, tuple[Numbers, Numbers]] = {}
        self.obstacles = cache(self._find_obstacles)

    @cached_property
    def levels(self) -> dict[int, Level]:
        """Those that read the top row, by stage."""
        stages = zip(self.grammar.stages, self.grammar.tables.stages, strict=True)
        return {
            number: level
            for number, (level, stage) in enumerate(stages)
            if stage.switched_on and not (stage.is_relation or stage.inside)
        }

    def name(self, category: int) -> str:
        return self.standing.bench.symbols.categories[category]

    def extents(self, stage: int) -> tuple[Numbers, Numbers]:
        """The first element and the one after the last, or twice 0 where elements do not fit."""
        if stage not in self._extents:
            row = self.rows[stage]
            if self.are_links:
                heads = np.where(self.ends == NONE, self.starts, self.ends)
                first, last = np.sort([row.headed_by[self.starts], row.headed_by[heads]], axis=0)
            else:
                first, last = row.starting_at[self.starts], row.ending_at[self.ends]
            fits = (first != NONE) & (last >= first)
            self._extents[stage] = first * fits, (last + 1) * fits
        return self._extents[stage]

    def fit(self, stage: int) -> Flags:
        return self.extents(stage)[1] > 0

    def _find_obstacles(self, stage: int) -> Flags:
        """By element: the phrases that would spoil a wanted phrase from within."""
        row, now = self.rows[stage], self.standing.now
        is_phrase = (row.head != NONE) & (row.is_word == 0)
        corpus = now.yardstick.corpus
        if corpus.annotation == "trees":
            starts, ends = now.yardstick.extents(now.spurious)
            size = corpus.word_count + 1
            return is_phrase & np.isin(row.start * size + row.end, starts * size + ends)  # type: ignore[no-any-return]
        if chunks := self.grammar.tables.chunks:
            is_phrase &= np.isin(row.category, list(map(self.rows.symbols.category, chunks)))
        return is_phrase & (corpus.annotation == "chunks")  # type: ignore[no-any-return]

    def clear(self, stage: int) -> Flags:
        """Those that fit, with no obstacle in them."""
        first, stop = self.extents(stage)
        before = np.concatenate(([0], np.cumsum(self.obstacles(stage))))
        return (stop > 0) & (before[stop] == before[first])  # type: ignore[no-any-return]

    def are_settled(self, stage: int) -> Flags:
        """Those whose elements at this stage are still theirs in the finished parse."""
        first, stop = self.extents(stage)
        remains = np.isin(self.rows[stage].node, self.rows[len(self.grammar.stages)].node)
        before = np.concatenate(([0], np.cumsum(~remains)))
        return before[stop] == before[first]  # type: ignore[no-any-return]

    def blocked(self, stage: int) -> Flags:
        """Those whose first word a match of this stage took along with words outside them."""
        row = self.rows[stage + 1]
        first = row.starting_at[self.starts]
        return (first == NONE) | (row.end[first] > self.ends)  # type: ignore[no-any-return]

    def examples(self, stage: int, chosen: Flags, classes: Numbers | None = None) -> list[Example]:
        """One for each sequence of categories and `classes`, the commonest first."""
        row, (firsts, stops) = self.rows[stage], self.extents(stage)
        kinds = row.category if classes is None else row.category + (classes << 24)
        text, groups = kinds.tobytes(), dict[tuple[int, bytes], list[int]]()
        columns = (column[chosen].tolist() for column in (self.categories, firsts, stops))
        for category, first, stop in zip(*columns, strict=True):
            key = category, text[kinds.itemsize * first : kinds.itemsize * stop]
            groups.setdefault(key, [first, stop, 0])[2] += 1
        found = [Example(self.name(key[0]), stage, *group) for key, group in groups.items()]
        return sorted(found, key=lambda example: -example.times)


def lowest(spans: Sequence[Span]) -> list[Span]:
    """Those that have none of the others inside them."""

    def is_inside(inner: Span, outer: Span) -> bool:
        return outer.start <= inner.start and inner.end <= outer.end and inner[1:] != outer[1:]

    return [span for span in spans if not any(is_inside(other, span) for other in spans)]


def speller_of(standing: Standing) -> Speller:
    symbols, macros = standing.bench.symbols, standing.grammar.scope.macros
    return Speller(symbols, lambda category: spell_category(symbols.categories[category], macros))

"""What each level read of a corpus, as NumPy columns, so that ideas can be counted cheaply."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gramdev.corpus.model import Token
from gramdev.learning.spelling import quoted
from gramdev.runtime.conditions import composed, fold_case
from gramdev.runtime.kernels.arrays import NONE, Row
from gramdev.runtime.parses import Parses

Numbers = NDArray[np.int64]
EDGE = 0  # the category between two sentences, and the word of what has none
_CONFUSED = 0.02


class Symbols:
    """One numbering of categories, and one of words in any case, for all runs of a search."""

    def __init__(self) -> None:
        self.categories = [""]
        self._category_ids = {"": EDGE}
        self._word_ids = {"": EDGE}
        self._forms: dict[int, set[str]] = defaultdict(set)
        self._words_of: dict[int, tuple[Sequence[Token], Numbers]] = {}
        self._lock = Lock()

    def category(self, name: str) -> int:
        name = composed(name)
        with self._lock:
            if name not in self._category_ids:
                self._category_ids[name] = len(self.categories)
                self.categories.append(name)
        return self._category_ids[name]

    def words(self, types: Sequence[Token]) -> Numbers:
        with self._lock:
            if id(types) not in self._words_of:
                ids, numbers = self._word_ids, []
                for form in (composed(token.word) for token in types):
                    numbers.append(ids.setdefault(fold_case(form), len(ids)))
                    self._forms[numbers[-1]].add(form)
                self._words_of[id(types)] = types, np.array(numbers, np.int64)
        return self._words_of[id(types)][1]

    def spell_word(self, word: int) -> str:
        """With `i` only if it occurs in several cases."""
        first, *others = self._forms[word]
        return f"{quoted(fold_case(first))}i" if others else quoted(first)


class Run(NamedTuple):
    """One element of a category, or if it `repeats`, one or more."""

    category: int
    repeats: bool = False


class Elements:
    """A row of a parse, with an EDGE before and after each sentence.

    `start`, `end` and `head` are word positions. A phrase has its head's `word`.
    """

    def __init__(self, parses: Parses, row: Row, symbols: Symbols) -> None:
        offsets = np.asarray(row.offsets)
        nodes = np.asarray(row.nodes)[: offsets[-1]]
        self.real = np.arange(len(nodes)) + np.repeat(np.arange(1, len(offsets)), np.diff(offsets))
        self._size, self._word_count = len(nodes) + len(offsets), parses.corpus.word_count
        forest = parses.arrays
        category, start, end, head, children = (
            np.asarray(column)[nodes]
            for column in (
                forest.category,
                forest.start,
                forest.end,
                forest.head,
                forest.edge_count,
            )
        )
        categories = np.array([symbols.category(name) for name in parses.names])
        words = symbols.words(parses.corpus.types)[np.asarray(parses.corpus.type_ids)[head]]
        self.node, self.category = self.padded(nodes, NONE), self.padded(categories[category])
        self.start, self.end = self.padded(start), self.padded(end)
        self.head = self.padded(head, NONE)
        self.word = self.padded(np.where(head == NONE, EDGE, words))
        self.is_word = self.padded((children == 0) & (head != NONE))

    def padded(self, values: NDArray[np.generic], blank: int = EDGE) -> Numbers:
        column = np.full(self._size, blank, np.int64)
        column[self.real] = values
        return column

    def _by_word(self, positions: Numbers) -> Numbers:
        solid = np.flatnonzero(self.head != NONE)
        found = np.full(self._word_count + 1, NONE, np.int64)
        found[positions[solid]] = solid
        return found

    @cached_property
    def starting_at(self) -> Numbers:
        """By word position, the element or NONE, like the next two."""
        return self._by_word(self.start)

    @cached_property
    def ending_at(self) -> Numbers:
        return self._by_word(self.end)

    @cached_property
    def headed_by(self) -> Numbers:
        return self._by_word(self.head)

    @cached_property
    def _text(self) -> str:
        return self.category.astype("<u4").tobytes().decode("utf-32-le", "surrogatepass")

    def find(self, runs: Sequence[Run]) -> Sites:
        """The longest matches from left to right."""
        regex = "".join(re.escape(chr(run.category)) + "+" * run.repeats for run in runs)
        spans = np.array([found.span() for found in re.finditer(regex, self._text)], np.int64)
        return Sites(self, *spans.reshape(-1, 2).T)

    def over(self, starts: Numbers, ends: Numbers) -> Sites:
        """The stretches that have exactly these words."""
        first, last = self.starting_at[starts], self.ending_at[ends]
        fits = (first != NONE) & (last >= first)
        return Sites(self, first[fits], last[fits] + 1)


@dataclass(frozen=True, eq=False)
class Sites:
    """Stretches of a row, each from `first` to just before `stop`."""

    row: Elements
    first: Numbers
    stop: Numbers

    @property
    def starts(self) -> Numbers:
        return self.row.start[self.first]

    @property
    def ends(self) -> Numbers:
        return self.row.end[self.stop - 1]

    def only(self, chosen: NDArray[np.bool_]) -> Sites:
        return Sites(self.row, self.first[chosen], self.stop[chosen])


class Rows:
    """The input of each stage of a run, and after the last of them the finished parse."""

    def __init__(self, parses: Parses, symbols: Symbols) -> None:
        self.parses, self.symbols = parses, symbols
        self._rows = [*(record.source for record in parses.records), parses.top]
        self._elements: dict[int, Elements] = {}
        self._classes: dict[int, Numbers] = {}
        self.words_tagged = cache(self._count_words)

    def __getitem__(self, stage: int) -> Elements:
        row = self._rows[stage]
        if id(row) not in self._elements:
            self._elements[id(row)] = Elements(self.parses, row, self.symbols)
        return self._elements[id(row)]

    @cached_property
    def commonest_tags(self) -> list[int]:
        row = self[0]
        counts = np.bincount(row.category[row.real])
        return [int(tag) for tag in np.argsort(-counts, kind="stable") if counts[tag]]

    def are_confused(self, tag: int, other: int) -> bool:
        """True if the same words often have either tag."""
        ours, theirs = map(self.words_tagged, (tag, other))
        return bool(np.minimum(ours, theirs).sum() > _CONFUSED * min(ours.sum(), theirs.sum()))

    def _count_words(self, tag: int) -> Numbers:
        row = self[0]
        return np.bincount(row.word[row.category == tag], minlength=row.word.max() + 1)

    def classes(self, stage: int) -> Numbers:
        """As the first pass of a stage that reads the top row saw them."""
        if stage not in self._classes:
            classes = np.asarray(self.parses.records[stage].passes[0].classes)
            self._classes[stage] = self[stage].padded(classes)
        return self._classes[stage]

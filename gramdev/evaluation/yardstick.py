"""Measures parses against a corpus's annotation.

A set of phrases over the whole corpus is a sorted array of keys, one integer for each phrase, so
that scoring and comparing are a few NumPy calls.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from gramdev.corpus.model import Corpus, Span
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.dependencies import GoldDependencies, base_label
from gramdev.evaluation.scores import Score, Scores
from gramdev.runtime.conditions import composed
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import Engine
from gramdev.runtime.kernels.arrays import Spans
from gramdev.runtime.parses import Parses
from gramdev.runtime.tables import CascadeTables

Keys = NDArray[np.int64]
Flags = NDArray[np.bool_]
Categories = frozenset[str] | None  # None stands for all

# A key is: start in the corpus | end in the sentence | category.
_END_BITS, _CATEGORY_BITS = 21, 12
_START_SHIFT = _END_BITS + _CATEGORY_BITS


class Yardstick:
    def __init__(self, corpus: Corpus) -> None:
        if corpus.longest >= 1 << _END_BITS:
            message = "a sentence has over two million words"
            raise CorpusError(Problem(corpus.name, message, "split the text into sentences"))
        self.corpus = corpus
        self._offsets = np.array(corpus.offsets, np.int64)
        self._names: list[str] = []
        self._ids: dict[str, int] = {}
        self._lock, self._running = Lock(), Lock()
        self._latest_run: Parses | None = None
        self.dependencies = (
            GoldDependencies(corpus) if corpus.annotation == "dependencies" else None
        )
        self.written: Sequence[Sequence[Span]] = (
            self.dependencies.spans if self.dependencies else corpus.gold
        )
        self.gold = self.encode(enumerate(self.written))
        self.gold_categories = frozenset(self._names)

    def run(self, tables: CascadeTables, engine: Engine) -> Parses:
        """Parses the corpus, from the first level that differs from those of the latest run."""
        with self._running:
            self._latest_run = run_cascade(tables, self.corpus, engine, self._latest_run)
            return self._latest_run

    def excerpt(self, sentence: int) -> Yardstick:
        """For one sentence, by the rules of the whole corpus."""
        stick = Yardstick(self.corpus.excerpt(sentence))
        stick.gold_categories = self.gold_categories
        return stick

    def _category_id(self, name: str) -> int:
        if name not in self._ids:
            with self._lock:
                if len(self._names) == 1 << _CATEGORY_BITS:
                    message = f"more than {len(self._names):,} categories of phrase"
                    raise CorpusError(Problem(self.corpus.name, message, "check the chunk labels"))
                if composed(name) not in self._ids:
                    self._names.append(composed(name))
                    self._ids[composed(name)] = len(self._names) - 1
                self._ids[name] = self._ids[composed(name)]
        return self._ids[name]

    def encode(self, sentences: Iterable[tuple[int, Iterable[Span]]]) -> Keys:
        offsets, category_id = self.corpus.offsets, self._category_id
        keys = [
            (offsets[sentence] + start) << _START_SHIFT | end << _CATEGORY_BITS | category_id(cat)
            for sentence, spans in sentences
            for cat, start, end in spans
        ]
        return distinct(np.array(keys, np.int64))

    def _keys_of(self, spans: Spans, names: list[str]) -> Keys:
        count = spans.offsets[-1]
        names = list(map(base_label, names)) if self.dependencies else names
        category, start, end = (np.asarray(column[:count], np.int64) for column in spans[:3])
        ids = np.zeros(len(names), np.int64)
        for used in np.flatnonzero(np.bincount(category)):
            ids[used] = self._category_id(names[used])
        base = np.repeat(self._offsets[:-1], np.diff(spans.offsets))
        return start << _START_SHIFT | (end - base) << _CATEGORY_BITS | ids[category]

    def spans(self, keys: Keys, sentence: int) -> list[Span]:
        """Those in one sentence, outer ones first."""
        first, last = np.searchsorted(keys, self._offsets[sentence : sentence + 2] << _START_SHIFT)
        spans = [span for _, span in self.decode(keys[first:last])]
        # Keys do not tell how phrases of one extent nest: follow gold, else the order of levels.
        written = {span: n for n, span in enumerate(self.written[sentence])}
        return sorted(spans, key=lambda s: (s.start, -s.end, written.get(s, -1), -self._ids[s.cat]))

    def decode(self, keys: Keys) -> list[tuple[int, Span]]:
        sentences = self.sentence_of(keys)
        starts = (keys >> _START_SHIFT) - self._offsets[sentences]
        rows = zip(
            *(c.tolist() for c in (sentences, _category(keys), starts, _end(keys))), strict=True
        )
        return [
            (sentence, Span(self._names[cat], start, end)) for sentence, cat, start, end in rows
        ]

    def sentence_of(self, keys: Keys) -> NDArray[np.intp]:
        return np.searchsorted(self._offsets, keys >> _START_SHIFT, side="right") - 1

    def sentences_with(self, keys: Keys) -> Flags:
        return np.bincount(self.sentence_of(keys), minlength=len(self.corpus)) > 0

    def clear_of(self, keys: Keys, others: Keys) -> Keys:
        """Those of `keys` that share no word with any of `others`."""
        size = self.corpus.word_count + 1
        starts, ends = self.extents(others)
        depth = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(ends, minlength=size))
        covered_before = np.concatenate(([0], np.cumsum(depth > 0)))
        starts, ends = self.extents(keys)
        return keys[covered_before[ends] == covered_before[starts]]  # type: ignore[no-any-return]

    def extents(self, keys: Keys) -> tuple[Keys, Keys]:
        starts = keys >> _START_SHIFT
        return starts, starts + 1 if self.dependencies else self._offsets[
            self.sentence_of(keys)
        ] + _end(keys)

    def only(self, keys: Keys, categories: Categories) -> Keys:
        if categories is None:
            return keys
        wanted: Flags = np.array([name in categories for name in self._names], bool)[
            _category(keys)
        ]
        return keys[wanted]

    def count(self, keys: Keys) -> dict[str, int]:
        counts = np.bincount(_category(keys)).tolist()
        return {name: count for name, count in zip(self._names, counts, strict=False) if count}

    def _checked(self, chunks: Categories) -> Categories:
        """A tree that someone wrote down must hold whole, whichever categories are scored."""
        if chunks is None or self.corpus.annotation not in ("chunks", "trees"):
            return None
        return chunks | self.gold_categories if self.corpus.annotation == "trees" else chunks

    def compared_spans(self, parses: Parses) -> Spans:
        """The parser's side of a comparison with this corpus."""
        if self.dependencies:
            return self.dependencies.found(parses)
        if self.corpus.annotation == "chunks":
            return parses.chunks()
        return parses.phrases(self._checked(parses.tables.chunks))

    def measure(self, parses: Parses) -> Measurement:
        checked = self._checked(parses.tables.chunks)
        found = distinct(self._keys_of(self.compared_spans(parses), parses.names))
        gold = self.only(self.gold, checked)
        scores = self._score(gold, found, parses) if self.corpus.annotation else None
        return Measurement(self, gold, found, checked, scores)

    def judge(self, parses: Parses) -> tuple[Keys, Keys, Keys, Flags]:
        """For each phrase or dependency compared: its node, start and end, and if it is gold."""
        spans = self.compared_spans(parses)
        count = spans.offsets[-1] if self.corpus.annotation else 0
        keys = self._keys_of(spans, parses.names)[:count]
        return (
            np.asarray(spans.maker[:count], np.int64),
            *self.extents(keys),
            _among(keys, self.gold),
        )

    def _score(self, gold: Keys, found: Keys, parses: Parses) -> Scores:
        scored = None if self.dependencies else parses.tables.chunks
        right = without(gold, without(gold, found))
        counts = [self.count(self.only(keys, scored)) for keys in (right, found, gold)]
        names = sorted({*counts[1], *counts[2]})
        scores = Scores({name: Score(*(count.get(name, 0) for count in counts)) for name in names})
        if self.dependencies:
            return Scores(scores.categories, self.dependencies.details(parses, scores.overall))
        return scores

    @cached_property
    def fingerprints(self) -> list[str]:
        """Names each sentence by its tokens and its annotation, wherever it stands in the file."""
        corpus = self.corpus
        texts = [composed("\t".join(token)) for token in corpus.types]
        found = []
        for sentence, gold in enumerate(self.written):
            ids = corpus.type_ids[corpus.offsets[sentence] : corpus.offsets[sentence + 1]]
            lines = [
                *map(texts.__getitem__, ids),
                *(f"{c} {start} {end}" for c, start, end in gold),
            ]
            found.append(blake2b("\n".join(lines).encode(), digest_size=6).hexdigest())
        return found


@dataclass(frozen=True, eq=False)
class Measurement:
    yardstick: Yardstick
    gold: Keys
    found: Keys
    checked: Categories
    scores: Scores | None

    @cached_property
    def missed(self) -> Keys:
        return without(self.gold, self.found)

    @property
    def right(self) -> Keys:
        return without(self.gold, self.missed)

    @cached_property
    def spurious(self) -> Keys:
        return without(self.found, self.gold)

    @cached_property
    def wrong_sentences(self) -> Flags:
        stick = self.yardstick
        if stick.corpus.annotation is None:
            return np.zeros(len(stick.corpus), bool)
        return stick.sentences_with(self.missed) | stick.sentences_with(self.spurious)


def distinct(keys: Keys) -> Keys:
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) != 0]  # type: ignore[no-any-return]


def without(keys: Keys, others: Keys) -> Keys:
    return keys[~_among(keys, others)]


def _among(keys: Keys, others: Keys) -> Flags:
    return np.append(others, -1)[np.searchsorted(others, keys)] == keys  # type: ignore[no-any-return]


def _category(key: Keys) -> Keys:
    return key & (1 << _CATEGORY_BITS) - 1


def _end(key: Keys) -> Keys:
    return key >> _CATEGORY_BITS & (1 << _END_BITS) - 1

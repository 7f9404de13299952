"""Stretches of a corpus, to be shown in their context."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gramdev.corpus.model import Corpus
from gramdev.runtime.parses import Parses, Record

_CONTEXT_WORDS = 8
Positions = NDArray[np.int64]


class Line(NamedTuple):
    """Positions count within the sentence."""

    sentence: int
    start: int
    end: int
    left: str
    match: str
    right: str


@dataclass(frozen=True, eq=False)
class Hits:
    """Word positions in the whole corpus, in its order."""

    corpus: Corpus
    starts: Positions
    ends: Positions

    def __len__(self) -> int:
        return len(self.starts)

    def lines(self, first: int, count: int) -> list[Line]:
        extents = zip(
            *(a[first : first + count].tolist() for a in (self.starts, self.ends)), strict=True
        )
        return [self._line(start, end) for start, end in extents]

    def _line(self, start: int, end: int) -> Line:
        corpus = self.corpus
        # A match of marks alone may stand after the corpus's last word.
        sentence = corpus.sentence_at(min(start, corpus.word_count - 1))
        start, end = start - corpus.offsets[sentence], end - corpus.offsets[sentence]
        words = [token.word for token in corpus.tokens(sentence)]
        parts = (
            words[max(0, start - _CONTEXT_WORDS) : start],
            words[start:end],
            words[end : end + _CONTEXT_WORDS],
        )
        left, match, right = map(" ".join, parts)
        return Line(sentence, start, end, left, match, right)


def hits_at(corpus: Corpus, extents: Iterable[tuple[int, int]]) -> Hits:
    pairs = np.array(sorted(extents), np.int64).reshape(-1, 2)
    return Hits(corpus, pairs[:, 0], pairs[:, 1])


def hits_by_pattern(parses: Parses, record: Record) -> list[Hits]:
    """The matches that each pattern of a level won, or a relation's matching stretches."""
    if record.stage.is_relation:
        nodes = slice(record.tuples.start, record.tuples.stop)
        found = [(parses.arrays.start[nodes], parses.arrays.end[nodes], [0] * len(record.tuples))]
    else:
        found = [parses.matches(record, run) for run in record.passes]
    starts, ends, patterns = (
        np.concatenate(
            [np.zeros(0, np.int64), *(np.asarray(columns[n], np.int64) for columns in found)]
        )
        for n in range(3)
    )
    order = np.argsort(starts, kind="stable")
    won = (order[patterns[order] == n] for n in range(len(record.stage.tables.recognizer.category)))
    return [Hits(parses.corpus, starts[chosen], ends[chosen]) for chosen in won]

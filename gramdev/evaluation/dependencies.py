"""What scoring dependencies needs beyond phrases: which words count, and the bounds.

A dependency is measured as a span: its label, its word, and its head's number in CoNLL-U.
"""

from collections import Counter
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from gramdev.corpus.model import Corpus, Dependency, Span
from gramdev.evaluation.scores import DependencyScores, Score, UnlabelledScore
from gramdev.runtime.kernels.arrays import NONE, ROOT, Spans
from gramdev.runtime.parses import Parses


def base_label(label: str) -> str:
    """
    >>> base_label("nsubj:pass")
    'nsubj'
    """
    return label.partition(":")[0]


def as_span(dependency: Dependency) -> Span:
    dep, head, label = dependency
    return Span(base_label(label), dep, 0 if head is None else head + 1)


def as_dependency(span: Span) -> Dependency:
    return Dependency(span.start, span.end - 1 if span.end else None, span.cat)


class GoldDependencies:
    """Punctuation does not count, nor does a word that has no gold head."""

    def __init__(self, corpus: Corpus) -> None:
        self._offsets = np.array(corpus.offsets)
        self.spans: list[list[Span]] = []
        self._governor = np.full(corpus.word_count, NONE)
        self._label = np.full(corpus.word_count, "", object)
        for base, dependencies in zip(corpus.offsets, corpus.gold_dependencies, strict=False):
            self.spans.append([])
            for dep, head, label in dependencies:
                label = base_label(label)
                if label != "punct" and corpus.types[corpus.type_ids[base + dep]].upos != "PUNCT":
                    self.spans[-1].append(as_span(Dependency(dep, head, label)))
                    self._governor[base + dep] = ROOT if head is None else base + head
                    self._label[base + dep] = label

    def _attached(self, parses: Parses) -> NDArray[np.intp]:
        if not parses.tables.choices:
            return np.zeros(0, np.intp)
        return np.flatnonzero(
            (np.asarray(parses.attachments.governor) != NONE) & (self._governor != NONE)
        )

    def found(self, parses: Parses) -> Spans:
        """The first reading's dependencies of the words that count."""
        words = self._attached(parses)
        governor, label = (np.asarray(column)[words] for column in parses.attachments[:2])
        offsets = np.searchsorted(words, self._offsets)
        base = np.repeat(self._offsets[:-1], np.diff(offsets))
        return Spans(
            label,
            words,
            np.where(governor == ROOT, base, governor + 1),
            np.asarray(parses.attachments.given_by)[words],
            offsets,
        )

    def details(self, parses: Parses, labelled: Score) -> DependencyScores:
        words = self._attached(parses)
        governor, label = (np.asarray(column)[words] for column in parses.attachments[:2])
        on_right_head = governor == self._governor[words]
        by_found = Counter(base_label(parses.names[n]) for n in label[on_right_head].tolist())
        by_gold = Counter(self._label[words[on_right_head]].tolist())
        unlabelled = labelled._replace(right=int(on_right_head.sum()))
        return DependencyScores(
            unlabelled=unlabelled,
            unlabelled_by_label={
                n: UnlabelledScore(by_found[n], by_gold[n]) for n in by_found | by_gold
            },
            bounds=self._bounds(parses, labelled, with_labels=True),
            unlabelled_bounds=self._bounds(parses, unlabelled, with_labels=False),
        )

    def _bounds(self, parses: Parses, first: Score, with_labels: bool) -> tuple[Score, Score]:
        """Choices are independent, so each adds its own mean and its own best."""
        expected = best = first.right
        decided_by = parses.attachments.decided_by
        for rows in parses.links.choice_rows:
            rights = [
                sum(
                    decided_by[row.word] == row.choice
                    and self._governor[row.word] == row.governor
                    and (
                        not with_labels
                        or self._label[row.word] == base_label(parses.names[row.label])
                    )
                    for row in reading
                )
                for _, reading in groupby(rows, lambda row: row.reading)
            ]
            expected += float(sum(rights) / len(rights) - rights[0])
            best += int(max(rights) - rights[0])
        return first._replace(right=expected), first._replace(right=best)

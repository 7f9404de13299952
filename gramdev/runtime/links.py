"""Reads relations, dependencies and open choices out of a run's arrays."""

from collections import defaultdict
from functools import cached_property
from itertools import chain, groupby
from string import ascii_lowercase
from typing import NamedTuple

from gramdev.corpus.model import Corpus, Dependency
from gramdev.corpus.trees import Argument, Choice, Reading, Relation
from gramdev.runtime.kernels.arrays import HEAD, NONE, READING_SIZE, ROOT, Attachments, Forest


class ReadingRow(NamedTuple):
    """One dependency of one reading. Positions count from the start of the corpus."""

    choice: int
    by_frame: int
    clause: int
    reading: int
    word: int
    governor: int
    label: int


class Links:
    def __init__(
        self,
        corpus: Corpus,
        names: list[str],
        forest: Forest,
        attachments: Attachments,
        tuples: list[range],
    ) -> None:
        self._corpus, self._names, self._forest = corpus, names, forest
        self._attachments, self._tuples = attachments, tuples

    @cached_property
    def _tuples_by_sentence(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for node in chain.from_iterable(self._tuples):
            found[self._corpus.sentence_at(self._forest.start[node])].append(node)
        return dict(found)

    def relations(self, sentence: int) -> tuple[Relation, ...]:
        corpus, forest, names = self._corpus, self._forest, self._names
        base, found = corpus.offsets[sentence], []
        for node in self._tuples_by_sentence.get(sentence, ()):
            arguments = []
            for edge in range(
                forest.first_edge[node], forest.first_edge[node] + forest.edge_count[node]
            ):
                role, head = forest.role[edge], forest.head[forest.child[edge]]
                word = corpus.types[corpus.type_ids[head]].word
                arguments.append(
                    Argument("head" if role == HEAD else names[role], head - base, word)
                )
            found.append(Relation(names[forest.category[node]], tuple(arguments)))
        return tuple(dict.fromkeys(found))

    def dependencies(self, sentence: int) -> tuple[Dependency, ...]:
        first, last = self._corpus.offsets[sentence : sentence + 2]
        governors, labels = (column[first:last].tolist() for column in self._attachments[:2])
        return tuple(
            Dependency(word, None if governor == ROOT else governor - first, self._names[label])
            for word, (governor, label) in enumerate(zip(governors, labels, strict=True))
            if governor != NONE
        )

    @cached_property
    def choice_rows(self) -> list[list[ReadingRow]]:
        """The rows of each open choice, in the order of its readings."""
        cells = self._attachments.readings[: self._attachments.sizes[0]].tolist()
        rows = (
            ReadingRow(*cells[at : at + READING_SIZE]) for at in range(0, len(cells), READING_SIZE)
        )
        return [list(group) for _, group in groupby(rows, lambda row: row.choice)]

    @cached_property
    def _choices_by_sentence(self) -> dict[int, list[list[ReadingRow]]]:
        found = defaultdict(list)
        for rows in sorted(
            self.choice_rows, key=lambda r: (r[0].clause, -r[0].by_frame, r[0].word)
        ):
            found[self._corpus.sentence_at(rows[0].word)].append(rows)
        return dict(found)

    def choices(self, sentence: int) -> tuple[Choice, ...]:
        """Named as by Schiehlen: clause 1 has the frames 1a, 1b and the attachments 1A0, 1A1."""
        base, found = self._corpus.offsets[sentence], []
        number = attachments = 0
        clause = NONE
        for rows in self._choices_by_sentence.get(sentence, ()):
            by_frame = rows[0].by_frame
            if by_frame or rows[0].clause != clause:
                number, attachments, clause = number + 1, 0, rows[0].clause
            name = f"{number}" if by_frame else f"{number}{_letters(attachments).upper()}"
            attachments += not by_frame
            readings = tuple(
                Reading(
                    name + (_letters(index) if by_frame else str(index)),
                    tuple(
                        Dependency(r.word - base, r.governor - base, self._names[r.label])
                        for r in group
                    ),
                )
                for index, group in groupby(rows, lambda row: row.reading)
            )
            found.append(Choice(name, readings))
        return tuple(found)


def _letters(number: int) -> str:
    """
    >>> _letters(0), _letters(25), _letters(26)
    ('a', 'z', 'aa')
    """
    before, last = divmod(number, len(ascii_lowercase))
    return (_letters(before - 1) if before else "") + ascii_lowercase[last]

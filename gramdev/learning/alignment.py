"""The single changes after which a pattern would read a sequence.

Method: the states that the pattern's transducer can reach from its start, and those from which it
can reach its end, are listed for each position. A change bridges the gap between the two.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from gramdev.automata.transducer import ACCEPT, Arc, Transducer

_LONGEST_INSERTION = 3


class Reader:
    """A transducer, with its steps remembered."""

    def __init__(self, transducer: Transducer) -> None:
        self.arcs = [[arc for arc in row if arc.target != ACCEPT] for row in transducer.arcs]
        self.finals = frozenset(
            state
            for state, row in enumerate(transducer.arcs)
            if any(arc.target == ACCEPT for arc in row)
        )
        self._steps: dict[tuple[frozenset[int], int, bool], frozenset[int]] = {}

    def leaving(self, states: frozenset[int]) -> Iterator[Arc]:
        return (arc for state in sorted(states) for arc in self.arcs[state])

    def step(self, states: frozenset[int], number: int, forward: bool = True) -> frozenset[int]:
        key = states, number, forward
        if key not in self._steps:
            self._steps[key] = frozenset(
                arc.target if forward else state
                for state in (states if forward else range(len(self.arcs)))
                for arc in self.arcs[state]
                if takes(arc, number) and (forward or arc.target in states)
            )
        return self._steps[key]

    def ever_takes(self, number: int) -> bool:
        return bool(self.step(frozenset(range(len(self.arcs))), number))


def takes(arc: Arc, number: int) -> bool:
    return bool(arc.label.classes >> number & 1)


class Alignment:
    """`classes` are the elements as the pattern's level tells them apart."""

    def __init__(self, reader: Reader, classes: Sequence[int]) -> None:
        self._reader, self._classes = reader, classes
        self._reached = [frozenset({0})]
        for number in classes:
            self._reached.append(reader.step(self._reached[-1], number))
        self.matches = bool(self._reached[-1] & reader.finals)

    @cached_property
    def _ending(self) -> list[frozenset[int]]:
        ending = [self._reader.finals]
        for number in reversed(self._classes):
            ending.append(self._reader.step(ending[-1], number, forward=False))
        return ending[::-1]

    def substitutions(self) -> Iterator[tuple[int, Arc]]:
        """A position, and an arc that should take its element, and any more like it."""
        for at, states in enumerate(self._reached[:-1]):
            pieces = set()
            for arc in self._reader.leaving(states):
                if arc.label.piece not in pieces and self._goes_on(arc, at):
                    pieces.add(arc.label.piece)
                    yield at, arc

    def _goes_on(self, widened: Arc, at: int) -> bool:
        reader, stranger, states = self._reader, self._classes[at], frozenset({widened.target})
        if stranger not in self._classes[at + 1 :] or takes(widened, stranger):
            return widened.target in self._ending[at + 1]
        for number in self._classes[at + 1 :]:
            arcs = reader.leaving(states) if number == stranger else ()
            states = reader.step(states, number).union(
                arc.target for arc in arcs if arc.label.piece == widened.label.piece
            )
        return bool(states & reader.finals)

    def omissions(self) -> Iterator[Arc]:
        """The arcs that find no element to take."""
        for states, ending in zip(self._reached, self._ending, strict=True):
            yield from (arc for arc in self._reader.leaving(states) if arc.target in ending)

    def insertions(self) -> Iterator[tuple[int, int, Arc | None, Arc | None]]:
        """A stretch that is too much, with none such inside it, and the arcs around it."""
        reader, classes, size = self._reader, self._classes, len(self._classes)
        for first in range(size):
            for stop in range(first + 1, min(size - (first == 0), first + _LONGEST_INSERTION) + 1):
                if stop > first + 1 and self._reached[first + 1] & self._ending[stop]:
                    break
                if states := self._reached[first] & self._ending[stop]:
                    into = (
                        arc
                        for arc in (reader.leaving(self._reached[first - 1]) if first else ())
                        if arc.target in states and takes(arc, classes[first - 1])
                    )
                    onward = (
                        arc
                        for arc in (reader.leaving(states) if stop < size else ())
                        if arc.target in self._ending[stop + 1] and takes(arc, classes[stop])
                    )
                    yield first, stop, next(into, None), next(onward, None)
                    break

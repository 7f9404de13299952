"""Replays one sentence through the recognizers' tables, a step at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from gramdev.automata.transducer import ACCEPT
from gramdev.compiler.model import Grammar, Level, Piece
from gramdev.runtime.parses import Parses


@dataclass(frozen=True)
class Step:
    """Positions count the elements that the level reads.

    The recognizer began at `start` and has read up to `position`. `final` is the position and
    the pattern of the last final state.
    """

    kind: Literal["begin", "transition", "match", "punt", "end"]
    level: int
    start: int = 0
    position: int = 0
    state: int = 0
    final: tuple[int, int] | None = None


class Trace:
    """Every step on the first sentence of `parses`."""

    def __init__(self, grammar: Grammar, parses: Parses) -> None:
        self.grammar, self.parses = grammar, parses
        self.elements = [parses.elements(row, 0) for row in range(len(parses.rows))]
        self.classes = [
            classes[: len(elements)].tolist()
            for classes, elements in zip(parses.classes, self.elements, strict=False)
        ]
        self.steps = [step for level in range(len(grammar.levels)) for step in self._replay(level)]

    def _replay(self, level: int) -> Iterator[Step]:
        recognizer = self.grammar.levels[level].automata.tables.recognizer
        classes = self.classes[level]
        yield Step("begin", level)
        start = 0
        while start < len(classes):
            step = Step("transition", level, start, start)
            for position in range(start + 1, len(classes) + 1):
                state = recognizer.moves[
                    step.state * recognizer.class_count + classes[position - 1]
                ]
                if state < 0:
                    break
                winner = recognizer.winner[state]
                final = (position, winner) if winner >= 0 else step.final
                step = Step("transition", level, start, position, state, final)
                yield step
            yield replace(step, kind="match" if step.final else "punt")
            start = step.final[0] if step.final else start + 1
        yield Step("end", level, start, start)

    def level(self, step: Step) -> Level:
        return self.grammar.levels[step.level]

    def classes_read(self, step: Step) -> list[int]:
        """On a match, only what the match keeps."""
        end = step.final[0] if step.kind == "match" and step.final else step.position
        return self.classes[step.level][step.start : end]

    def word_position(self, level: int, position: int) -> int:
        elements = self.elements[level]
        if position < len(elements):
            return self.parses.forest.start[elements[position]]  # type: ignore[no-any-return]
        return self.parses.corpus.offsets[1]

    def words(self, level: int, start: int, end: int) -> str:
        positions = range(self.word_position(level, start), self.word_position(level, end))
        return " ".join(self.parses.token(position).word for position in positions)

    def live_pieces(self, step: Step) -> tuple[list[Piece], list[Piece]]:
        """The pieces that took the last element, and those that could take the next."""
        if step.kind == "end":
            return [], []
        level = self.level(step)
        classes_of = level.automata.alphabet.classes_of
        took, waiting = [], []
        for pattern, transducer in zip(level.patterns, level.automata.transducers, strict=True):
            arcs, states = [], {0}
            for number in self.classes_read(step):
                leaving = (a for s in states for a in transducer.arcs[s] if a.target != ACCEPT)
                arcs = [arc for arc in leaving if classes_of[arc.label.test] >> number & 1]
                states = {arc.target for arc in arcs}
            took += [pattern.pieces[arc.label.piece] for arc in arcs]
            leaving = (a for s in states for a in transducer.arcs[s] if a.target != ACCEPT)
            waiting += [pattern.pieces[arc.label.piece] for arc in leaving]
        return took, waiting


def seek(steps: list[Step], index: int, unit: str, forward: bool) -> int:
    """The nearest step in that direction that is a transition, match, punt or level start.

    Moving by transition visits every step. With nothing further, the index stays.
    """
    kinds = {"level": ("begin",), "match": ("match",), "punt": ("punt",)}.get(unit)
    candidates = range(index + 1, len(steps)) if forward else range(index - 1, -1, -1)
    found = next((n for n in candidates if kinds is None or steps[n].kind in kinds), None)
    if found is None and unit == "level" and forward and steps:
        return len(steps) - 1
    return index if found is None else found

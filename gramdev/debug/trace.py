"""Replays one sentence through the levels' tables, a step at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from gramdev.automata import calculus
from gramdev.automata.bitsets import members
from gramdev.automata.ordered import Thread, first_threads, threads_after
from gramdev.automata.transducer import ACCEPT, Arc
from gramdev.cancelling import checkpoint
from gramdev.compiler.model import Grammar, Level, Piece
from gramdev.debug.scenes import ContextCheck, Scene, Scenery
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.kernels.matching import find_path
from gramdev.runtime.parses import Parses

# Reading on in vain from every position would make the steps quadratic in the sentence.
_MOST_WASTED_READS = 20_000


@dataclass(frozen=True)
class Step:
    """Positions lie between the scene's elements.

    The recognizer set out from `origin` and stands at `position`, which is to the left of it on
    a backward level. `final` is the position and the pattern of the last match that it passed.
    A stage that is off, a relation, or inside no phrase has one `idle` step with no scene.
    In an abridged scan, what the recognizer reads in vain is left out.
    """

    kind: Literal["begin", "transition", "context", "match", "punt", "end", "idle"]
    level: Level
    scene: Scene | None = None
    origin: int = 0
    position: int = 0
    state: int = 0
    final: tuple[int, int] | None = None
    check: ContextCheck | None = None
    is_abridged: bool = False

    @property
    def direction(self) -> int:
        return -1 if self.level.options.backward else 1

    @property
    def extent(self) -> tuple[int, int]:
        """The elements read; on a match or a punt, those that it takes."""
        reach = self.position
        if self.kind in ("match", "punt"):
            reach = self.final[0] if self.final else self.origin + self.direction
        return min(self.origin, reach), max(self.origin, reach)

    @property
    def words(self) -> tuple[int, int]:
        """The extent as word positions."""
        start, end = self.extent
        return (self.scene.edges[start], self.scene.edges[end]) if self.scene else (0, 0)

    @property
    def classes_read(self) -> list[int]:
        """In the order of reading; on a match, only what the match keeps."""
        start, end = self.extent if self.kind == "match" else sorted((self.origin, self.position))
        return self.scene.classes[start:end][:: self.direction] if self.scene else []

    def chosen_path(self) -> list[tuple[int, Arc]]:
        """On a match of a pattern with actions: each state of its transducer and the arc taken."""
        automata = self.level.automata
        paths, width = automata.tables.paths, automata.alphabet.size
        if not (
            self.kind == "match"
            and self.scene
            and self.final
            and paths.start[self.final[1]] != NONE
        ):
            return []
        pattern, (start, end), search = self.final[1], self.extent, self.scene.search
        find_path(paths, width, pattern, self.scene.classes, start, end, search)
        path, state = [], 0
        for arc in search.path[: end - start + 1]:
            nth = arc - paths.first_arc[paths.start[pattern] + state]
            path.append((state, automata.transducers[pattern].arcs[state][nth]))
            state = path[-1][1].target
        return path

    def live_pieces(self) -> tuple[list[Piece], list[Piece]]:
        """The pieces that took the last element, and those that could take the next."""
        if self.kind in ("end", "idle"):
            return [], []
        if self.level.options.first:
            return self._preferred_pieces()
        took, waiting = [], []
        for pattern, transducer in zip(
            self.level.patterns, self.level.automata.transducers, strict=True
        ):
            rows = (calculus.reverse(transducer) if self.direction < 0 else transducer).arcs
            arcs, leaving = [], [arc for arc in rows[0] if arc.target != ACCEPT]
            for number in self.classes_read:
                arcs = [arc for arc in leaving if arc.label.classes >> number & 1]
                states = {arc.target for arc in arcs}
                leaving = [arc for state in states for arc in rows[state] if arc.target != ACCEPT]
            took += [pattern.pieces[arc.label.piece] for arc in arcs]
            waiting += [pattern.pieces[arc.label.piece] for arc in leaving]
        return list(dict.fromkeys(took)), list(dict.fromkeys(waiting))

    def _preferred_pieces(self) -> tuple[list[Piece], list[Piece]]:
        """On a `first` level, a match ends the ways that come after it."""
        transducers, patterns = self.level.automata.transducers, self.level.patterns
        took: list[Thread] = []
        waiting = first_threads(transducers)
        for number in self.classes_read:
            took = [thread for thread in waiting if thread[1].label.classes >> number & 1]
            waiting = [t for t in threads_after(transducers, took) if t[1].target != ACCEPT]

        def pieces(threads: list[Thread]) -> list[Piece]:
            return list(dict.fromkeys(patterns[n].pieces[arc.label.piece] for n, arc in threads))

        return pieces(took), pieces(waiting)


class Trace(Scenery):
    """Every step on a corpus of one sentence."""

    def __init__(self, grammar: Grammar, parses: Parses) -> None:
        super().__init__(grammar, parses)
        self.steps: list[Step] = []
        for level in grammar.stages:
            scenes = [] if level.options.is_relation else self.scenes(level)
            self.steps += [s for scene in scenes for s in _replay(scene)] or [Step("idle", level)]


def _replay(scene: Scene) -> Iterator[Step]:
    size, backward = len(scene.classes), scene.level.options.backward
    origin, limit = (size, 0) if backward else (0, size)
    yield Step("begin", scene.level, scene, origin, origin)
    wasted = 0
    while origin != limit:
        checkpoint()
        step, stop = Step("transition", scene.level, scene, origin, origin), limit
        if wasted > _MOST_WASTED_READS:
            segment = scene.segments[origin - backward]
            stop = segment.start if backward else segment.end
            step = replace(step, is_abridged=True) if stop != limit else step
        for step in _scan(scene, step, stop):  # noqa: B020 (the last step is the outcome)
            yield step
        wasted += abs(step.position - (step.final[0] if step.final else origin))
        yield replace(step, kind="match" if step.final else "punt", check=None)
        origin = step.final[0] if step.final else origin + step.direction
    yield Step("end", scene.level, scene, origin, origin)


def _scan(scene: Scene, step: Step, limit: int) -> Iterator[Step]:
    level = scene.level
    recognizer = level.automata.tables.recognizer
    while step.position != limit and not (step.final and recognizer.shortest):
        number = scene.classes[step.position - recognizer.backward]
        state = recognizer.moves[step.state * recognizer.class_count + number]
        if state < 0:
            return
        position, winner = step.position + step.direction, recognizer.winner[state]
        final = (position, winner) if winner >= 0 else step.final
        step = Step(
            "transition", level, scene, step.origin, position, state, final, None, step.is_abridged
        )
        yield step
        for pattern in members(level.automata.recognizer.accepts[state]) if winner < NONE else ():
            check = scene.check_contexts(pattern, *step.extent)
            final = (position, pattern) if check.failed is None else step.final
            step = replace(step, kind="context", check=check, final=final)
            yield step
            if check.failed is None:
                break


def seek(steps: list[Step], index: int, unit: str, forward: bool) -> int:
    """The nearest step in one direction that is a `match`, a `punt` or the first of a `level`.

    Moving by `transition` visits every step. With nothing further, the index stays.
    """

    def is_stop(n: int) -> bool:
        if unit == "level":
            return n == 0 or steps[n - 1].level is not steps[n].level
        return unit in ("transition", steps[n].kind)

    return next(
        filter(is_stop, range(index + 1, len(steps)) if forward else range(index - 1, -1, -1)),
        index,
    )

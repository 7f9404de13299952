"""Searches for the cheapest way in which a pattern could have met a goal.

Method: Dijkstra's algorithm over the pattern's transducer and the scene's words and marks. Reading
an element as the level saw it is free. Three repairs have a price: waiving a word or feature test,
looking into or past what a lower level made, and supposing a phrase that no level built.
"""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple

from gramdev.automata.transducer import ACCEPT, Arc
from gramdev.cancelling import checkpoint
from gramdev.debug.classes import possible_classes
from gramdev.debug.scenes import Scene, Scenery
from gramdev.debug.trails import Trail, unwound
from gramdev.explain.goals import Goal, WholeMatch
from gramdev.explain.suppositions import Suppositions
from gramdev.explain.telling import is_bare_word
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.kernels.classification import class_of

WAIVE, WAIVE_WORD, UNDO, SUPPOSE = 5, 7, 10, 12
MAX_COST = 60
# These keep the search linear in a very long sentence.
_MOST_FREE_PATHS, _MOST_SUPPOSING_LEAVES = 20_000, 200


class Item(NamedTuple):
    """A node that could be read up to leaf `end`. `hidden_by` is what hid it from the level."""

    node: int
    number: int
    end: int
    hidden_by: int | None


class Repair(NamedTuple):
    """`node` is the element whose test is waived, or the one to undo."""

    kind: Literal["waive", "undo", "suppose"]
    arc: Arc
    node: int = NONE
    category: str = ""
    words: tuple[int, int] = (0, 0)
    state: int = 0


class Path(NamedTuple):
    """From leaf `start` to leaf `end`. `trail` has the classes read before the first repair."""

    start: int
    end: int
    state: int
    phase: int
    trail: Trail = ()
    repairs: tuple[Repair, ...] = ()

    @property
    def read(self) -> tuple[int, ...]:
        return unwound(self.trail)


class Lattice:
    """A scene's words and marks as leaves, with every node that begins at each."""

    def __init__(self, scenery: Scenery, scene: Scene) -> None:
        self.scenery, self.scene = scenery, scene
        self.positions: list[int] = []
        self.element_at: dict[int, int] = {}
        self._nodes: dict[int, list[tuple[int, int, int | None]]] = defaultdict(list)
        for index, node in enumerate(scene.elements):
            self.element_at[len(self.positions)] = index
            self._add(node)
        self.element_at[len(self.positions)] = len(scene.elements)
        self.positions.append(scene.edges[-1])
        self._items: dict[int, list[Item]] = {}

    def _add(self, element: int) -> None:
        parses = self.scenery.parses
        waiting: list[tuple[int, int | None, int | None]] = [(element, None, None)]
        while waiting:
            node, hidden_by, first = waiting.pop()
            if first is None:
                waiting.append((node, hidden_by, len(self.positions)))
                waiting += [(child, node, None) for child in reversed(parses.children(node))]
                if not parses.edges(node):
                    self.positions.append(parses.forest.start[node])
                continue
            while node != NONE:
                self._nodes[first].append((node, len(self.positions), hidden_by))
                node = parses.first_version(node)
                hidden_by, node = (
                    node if hidden_by is None else hidden_by,
                    parses.forest.origin[node],
                )

    def items(self, leaf: int) -> list[Item]:
        if leaf not in self._items:
            parses, binding = self.scenery.parses, self.scenery.record(self.scene.level).binding
            self._items[leaf] = [
                Item(
                    node, int(class_of(binding, parses.tokens, parses.forest, node)), end, hidden_by
                )
                if hidden_by is not None
                else Item(node, self.scene.classes[self.element_at[leaf]], end, None)
                for node, end, hidden_by in self._nodes[leaf]
            ]
        return self._items[leaf]


@dataclass
class Outcome:
    """The paths that need no repair, or else the cheapest; and where free paths got stuck."""

    exact: list[Path] = field(default_factory=list)
    repaired: tuple[float, Path] | None = None
    stuck: list[Path] = field(default_factory=list)


@dataclass
class RepairSearch:
    lattice: Lattice
    pattern: int
    goal: Goal
    suppositions: Suppositions
    _supposing: set[int] = field(default_factory=set)

    @cached_property
    def _rows(self) -> tuple[tuple[Arc, ...], ...]:
        return self.lattice.scene.level.automata.transducers[self.pattern].arcs

    @cached_property
    def _starts(self) -> list[int]:
        words = self.lattice.positions[:-1]
        return [leaf for leaf, word in enumerate(words) if self.goal.may_start(word)]

    @cached_property
    def _winning_start(self) -> int | None:
        """The leaf at which the level's own match or punt around the goal begins."""
        scene, element_at = self.lattice.scene, self.lattice.element_at
        element = max(index for leaf, index in element_at.items() if leaf <= self._starts[-1])
        first = scene.segments[element].start
        return next((leaf for leaf, index in element_at.items() if index == first), None)

    def run(self, limit: float) -> Outcome:
        """Spends no more than `limit` on repairs."""
        outcome, ticket = Outcome(), count()
        seen: set[tuple[object, ...]] = set()
        queue = [(0.0, next(ticket), Path(leaf, leaf, 0, 0), True) for leaf in self._starts]
        while queue:
            cost, _, path, is_priced = heapq.heappop(queue)
            checkpoint()
            if cost and outcome.exact:
                break
            if not is_priced:
                # Pricing explains the supposed phrase in turn, so it waits until it matters.
                repair = path.repairs[-1]
                if path[1:4] in seen or not self._leads_on(path, limit - cost - 1):
                    continue
                extra = self.suppositions.price(
                    self.lattice.scene, self.pattern, repair.state, repair.category, *repair.words
                )
                if extra is not None and cost + extra <= limit:
                    heapq.heappush(queue, (cost + extra, next(ticket), path, True))
                continue
            # Free paths are told apart by their starts as well, since each match is judged.
            by_start = not limit and (
                len(seen) < _MOST_FREE_PATHS or path.start == self._winning_start
            )
            if (key := path[:4] if by_start else path[1:4]) in seen:
                continue
            seen.add(key)
            if self._is_complete(path):
                if cost:
                    outcome.repaired = (cost, path)
                    break
                outcome.exact.append(path)
            if not cost and path.end in self.lattice.element_at:
                outcome.stuck.append(path)
            for extra, following in self._moves(path, limit - cost):
                if cost + extra <= limit:
                    heapq.heappush(queue, (cost + extra, next(ticket), following, extra != SUPPOSE))
        return outcome

    def _leads_on(self, path: Path, budget: float) -> bool:
        moves = self._moves(path, budget)
        return self._is_complete(path) or any(cost <= budget for cost, _ in moves)

    def _is_complete(self, path: Path) -> bool:
        word = self.lattice.positions[path.end]
        return path.start < path.end and any(
            self.goal.is_met(phase, word)
            for arc in self._rows[path.state]
            if arc.target == ACCEPT
            for phase in self.goal.after_actions(path.phase, arc, word)
        )

    def _moves(self, path: Path, budget: float) -> Iterator[tuple[int, Path]]:
        lattice, parses = self.lattice, self.lattice.scenery.parses
        # Only a mark can still be read where the wanted match ends.
        is_full = isinstance(self.goal, WholeMatch) and lattice.positions[path.end] == self.goal.end
        if is_full and not any(parses.is_mark(item.node) for item in lattice.items(path.end)):
            return
        for arc in self._rows[path.state]:
            if arc.target == ACCEPT:
                continue
            for phase in self.goal.after_actions(path.phase, arc, lattice.positions[path.end]):
                for cost, end, item, repair in self._readings(path, arc, budget):
                    if cost > budget:
                        continue
                    words = range(lattice.positions[path.end], lattice.positions[end])
                    heads = (parses.forest.head[item.node],) if item else words
                    is_free = not (path.repairs or repair)
                    trail = (item.number, path.trail) if item and is_free else path.trail
                    # Reading on inside what is already undone is no further repair.
                    repairs = (*path.repairs, repair) if repair and cost else path.repairs
                    for after in self.goal.after_reading(phase, arc, heads, words.stop):
                        yield cost, Path(path.start, end, arc.target, after, trail, repairs)
        for mark in lattice.items(path.end):
            if parses.is_mark(mark.node) and path.start < path.end and self._rows[path.state]:
                repair = Repair("undo", self._rows[path.state][0], mark.node)
                yield UNDO, path._replace(end=mark.end, repairs=(*path.repairs, repair))

    def _readings(
        self, path: Path, arc: Arc, budget: float
    ) -> Iterator[tuple[int, int, Item | None, Repair | None]]:
        """The ways to take an arc: price, end, what is read, and the repair."""
        lattice, parses = self.lattice, self.lattice.scenery.parses
        level, accepted = lattice.scene.level, arc.label.classes
        classifier = level.automata.tables.classifier
        for item in lattice.items(path.end):
            if accepted >> item.number & 1:
                repair = None if item.hidden_by is None else Repair("undo", arc, item.hidden_by)
                is_paid = repair is None or any(
                    done.node == repair.node and done.kind == "undo" for done in path.repairs
                )
                yield 0 if is_paid else UNDO, item.end, item, repair
            elif (
                budget
                and item.hidden_by is None
                and accepted
                & possible_classes(
                    classifier, parses.category(item.node), parses.is_word(item.node)
                )
            ):
                pieces = level.patterns[self.pattern].pieces
                if not is_bare_word(pieces[arc.label.piece]):
                    yield WAIVE, item.end, item, Repair("waive", arc, item.node)
                elif not path.repairs and parses.is_word(item.node):
                    yield WAIVE_WORD, item.end, item, Repair("waive", arc, item.node)
        if budget > SUPPOSE and len(self._supposing) < _MOST_SUPPOSING_LEAVES:
            self._supposing.add(path.end)
        if budget > SUPPOSE and path.end in self._supposing:
            start = lattice.positions[path.end]
            for category, reach in self.suppositions.candidates(
                lattice.scene, self.pattern, path.state, accepted, start
            ):
                stop = min(reach, self.goal.end) if isinstance(self.goal, WholeMatch) else reach
                for end in range(path.end + 1, bisect_right(lattice.positions, stop)):
                    if (words := (start, lattice.positions[end]))[1] > start:
                        repair = Repair("suppose", arc, NONE, category, words, path.state)
                        yield SUPPOSE, end, None, repair

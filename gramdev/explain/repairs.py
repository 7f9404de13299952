"""Searches for the cheapest way in which a pattern could have met a goal.

Method: Dijkstra's algorithm over the pattern's transducer and the scene's words and marks. Reading
an element as the level saw it is free. Three repairs have a price: waiving a word or feature test,
looking into or past what a lower level made, and supposing a phrase that no level built.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple

from gramdev.automata.transducer import ACCEPT, Arc
from gramdev.debug.classes import possible_classes
from gramdev.debug.scenes import Scene, Scenery
from gramdev.explain.goals import Goal
from gramdev.explain.telling import is_bare_word
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.kernels.classification import class_of

WAIVE, WAIVE_WORD, UNDO, SUPPOSE = 5, 7, 10, 12
_MAX_COST = 60
_MAX_SUPPOSED_WORDS = 25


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
    """From leaf `start` to leaf `end`. `read` has the classes read before the first repair."""

    start: int
    end: int
    state: int
    phase: int
    read: tuple[int, ...] = ()
    repairs: tuple[Repair, ...] = ()


# Gives the price of supposing a category over some words on an arc from a state, or None.
Supposer = Callable[[str, int, int, int], float | None]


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
    """The paths that need no repair; else the cheapest that does; and where free paths got stuck."""

    exact: list[Path] = field(default_factory=list)
    repaired: tuple[float, Path] | None = None
    stuck: list[Path] = field(default_factory=list)


@dataclass
class RepairSearch:
    lattice: Lattice
    pattern: int
    goal: Goal
    lower_categories: list[str]
    price: Supposer

    @cached_property
    def _rows(self) -> tuple[tuple[Arc, ...], ...]:
        return self.lattice.scene.level.automata.transducers[self.pattern].arcs

    def run(self) -> Outcome:
        outcome, ticket, seen = Outcome(), count(), set()
        starts = [
            n for n, word in enumerate(self.lattice.positions[:-1]) if self.goal.may_start(word)
        ]
        queue = [(0.0, next(ticket), Path(leaf, leaf, 0, 0), True) for leaf in starts]
        while queue:
            cost, _, path, is_priced = heapq.heappop(queue)
            if cost and outcome.exact:
                break
            if not is_priced:
                # Pricing explains the supposed phrase in turn, so it waits until it matters.
                repair = path.repairs[-1]
                if (extra := self.price(repair.category, *repair.words, repair.state)) is not None:
                    heapq.heappush(queue, (cost + extra, next(ticket), path, True))
                continue
            if (key := path[1:4] if cost else path[:4]) in seen:
                continue
            seen.add(key)
            if self._is_complete(path):
                if cost:
                    outcome.repaired = (cost, path)
                    break
                outcome.exact.append(path)
            if not cost and path.end in self.lattice.element_at:
                outcome.stuck.append(path)
            for extra, following in self._moves(path):
                if cost + extra <= _MAX_COST:
                    heapq.heappush(queue, (cost + extra, next(ticket), following, extra != SUPPOSE))
        return outcome

    def _is_complete(self, path: Path) -> bool:
        word = self.lattice.positions[path.end]
        return path.start < path.end and any(
            self.goal.is_met(phase, word)
            for arc in self._rows[path.state]
            if arc.target == ACCEPT
            for phase in self.goal.after_actions(path.phase, arc, word)
        )

    def _moves(self, path: Path) -> Iterator[tuple[int, Path]]:
        lattice, parses = self.lattice, self.lattice.scenery.parses
        for arc in self._rows[path.state]:
            if arc.target == ACCEPT:
                continue
            for phase in self.goal.after_actions(path.phase, arc, lattice.positions[path.end]):
                for cost, end, item, repair in self._readings(path, arc):
                    words = range(lattice.positions[path.end], lattice.positions[end])
                    heads = (parses.forest.head[item.node],) if item else words
                    read = (
                        (*path.read, item.number)
                        if item and not (path.repairs or repair)
                        else path.read
                    )
                    repairs = (*path.repairs, repair) if repair else path.repairs
                    for after in self.goal.after_reading(phase, arc, heads, words.stop):
                        yield cost, Path(path.start, end, arc.target, after, read, repairs)
        for mark in lattice.items(path.end):
            if parses.is_mark(mark.node) and path.start < path.end and self._rows[path.state]:
                repair = Repair("undo", self._rows[path.state][0], mark.node)
                yield UNDO, path._replace(end=mark.end, repairs=(*path.repairs, repair))

    def _readings(
        self, path: Path, arc: Arc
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
            elif item.hidden_by is None and accepted & possible_classes(
                classifier, parses.category(item.node), parses.is_word(item.node)
            ):
                pieces = level.patterns[self.pattern].pieces
                if not is_bare_word(pieces[arc.label.piece]):
                    yield WAIVE, item.end, item, Repair("waive", arc, item.node)
                elif not path.repairs:
                    yield WAIVE_WORD, item.end, item, Repair("waive", arc, item.node)
        start = lattice.positions[path.end]
        for category in self.lower_categories:
            if accepted & possible_classes(classifier, category, False):
                for end, stop in enumerate(lattice.positions):
                    if start < stop <= start + _MAX_SUPPOSED_WORDS:
                        yield (
                            SUPPOSE,
                            end,
                            None,
                            Repair("suppose", arc, NONE, category, (start, stop), path.state),
                        )

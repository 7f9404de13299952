"""An expression as a transducer with no empty arcs, each state's arcs in order of preference.

Method: Thompson's construction, then a depth-first closure from each state. A depth-first
search of the result meets paths in the order "earlier alternative first, one more round of a
repetition before leaving it, unless it is lazy". A round of an unbounded repetition past its
minimum reads at least one symbol. The cost is quadratic in the size of the expression at worst.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from gramdev.automata.effort import spend
from gramdev.automata.expressions import (
    Automaton,
    Choice,
    Emit,
    Expression,
    Repeat,
    Sequence,
    Symbol,
    TooLargeError,
    matches_empty,
)

ACCEPT = -1
MAX_STEPS = 500_000


class Arc(NamedTuple):
    """Writes `outputs`, then reads `label`. An arc to ACCEPT reads nothing and ends the path."""

    outputs: tuple[Any, ...]
    label: Any
    target: int


@dataclass(frozen=True)
class Transducer:
    """State 0 is the start."""

    arcs: tuple[tuple[Arc, ...], ...]


def build_transducer(expression: Expression) -> Transducer:
    graph = _Graph()
    start = graph.add_expression(expression, graph.add(_Kind.ACCEPT, None, []))
    state_of = {start: 0}
    nodes = [start]
    arcs = []
    for node in nodes:
        row = []
        for outputs, label, target in graph.closure(node):
            if target != ACCEPT and target not in state_of:
                state_of[target] = len(nodes)
                nodes.append(target)
            row.append(Arc(outputs, label, state_of.get(target, ACCEPT)))
        arcs.append(tuple(row))
        spend(sum(4 + 8 * len(arc.outputs) for arc in row))
    return Transducer(tuple(arcs))


class _Kind(Enum):
    READ = auto()
    EMIT = auto()
    SPLIT = auto()
    ROUND_START = auto()
    ROUND_END = auto()
    ACCEPT = auto()


class _Graph:
    """Thompson's automaton, built from the right."""

    def __init__(self) -> None:
        self._nodes: list[tuple[_Kind, Hashable, list[int]]] = []
        self._steps = 0

    def _spend_step(self) -> None:
        self._steps += 1
        if self._steps % 16 == 1:
            spend(128)
        if self._steps > MAX_STEPS:
            raise TooLargeError(f"more than {MAX_STEPS:,} arcs once repetitions are written out")

    def add(self, kind: _Kind, value: Hashable, following: list[int]) -> int:
        self._nodes.append((kind, value, following))
        return len(self._nodes) - 1

    def add_expression(self, expression: Expression, then: int) -> int:
        self._spend_step()
        match expression:
            case Symbol(label):
                return self.add(_Kind.READ, label, [then])
            case Emit(output):
                return self.add(_Kind.EMIT, output, [then])
            case Sequence(parts):
                for part in reversed(parts):
                    then = self.add_expression(part, then)
                return then
            case Choice(options):
                return self.add(_Kind.SPLIT, None, [self.add_expression(o, then) for o in options])
            case Repeat():
                return self._add_repeat(expression, then)
            case Automaton():
                return self._add_automaton(expression, then)

    def _add_automaton(self, automaton: Automaton, then: int) -> int:
        branches: list[list[int]] = [[] for _ in automaton.arcs]
        states = [self.add(_Kind.SPLIT, None, following) for following in branches]
        for following, row, final in zip(branches, automaton.arcs, automaton.finals, strict=True):
            for label, target in row:
                self._spend_step()
                following.append(self.add(_Kind.READ, label, [states[target]]))
            following += [then] * final
        return states[0]

    def _add_repeat(self, repeat: Repeat, then: int) -> int:
        copies, entry, order = repeat.least, then, -1 if repeat.lazy else 1
        if repeat.most is None:
            branches: list[int] = []
            entry = self.add(_Kind.SPLIT, None, branches)
            body = self.add_expression(repeat.body, self.add(_Kind.ROUND_END, None, [entry]))
            branches += [self.add(_Kind.ROUND_START, None, [body]), then][::order]
            if copies and not matches_empty(repeat.body):
                # The loop doubles as the last required round, so nested `+` does not grow.
                copies, entry = copies - 1, body
        else:
            for _ in range(repeat.most - repeat.least):
                ways = [self.add_expression(repeat.body, entry), then]
                entry = self.add(_Kind.SPLIT, None, ways[::order])
        for _ in range(copies):
            entry = self.add_expression(repeat.body, entry)
        return entry

    def closure(self, start: int) -> list[Arc]:
        """The arcs that leave a node, best first; their targets are still nodes."""
        arcs: dict[int, Arc] = {}
        seen = set()
        stack: list[tuple[int, bool, tuple[Hashable, ...]]] = [(start, False, ())]
        while stack:
            node, round_is_empty, outputs = stack.pop()
            if (node, round_is_empty) in seen:
                continue
            seen.add((node, round_is_empty))
            self._spend_step()
            kind, value, following = self._nodes[node]
            if kind is _Kind.ACCEPT:
                arcs.setdefault(node, Arc(outputs, None, ACCEPT))
            elif kind is _Kind.READ:
                arcs.setdefault(node, Arc(outputs, value, self._past_round_ends(following[0])))
            elif not (kind is _Kind.ROUND_END and round_is_empty):
                if kind is _Kind.EMIT:
                    outputs = (*outputs, value)
                    spend(len(outputs))
                round_is_empty = round_is_empty or kind is _Kind.ROUND_START
                stack += [(after, round_is_empty, outputs) for after in reversed(following)]
        return list(arcs.values())

    def _past_round_ends(self, node: int) -> int:
        while self._nodes[node][0] is _Kind.ROUND_END:
            node = self._nodes[node][2][0]
        return node

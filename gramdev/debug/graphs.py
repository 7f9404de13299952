"""A level's automata as labelled graphs, ready to draw."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from gramdev.automata.bitsets import members, union
from gramdev.automata.dfa import Dfa
from gramdev.automata.expressions import TooLargeError
from gramdev.automata.transducer import ACCEPT, Arc
from gramdev.cancelling import checkpoint
from gramdev.compiler.levels import recognizer_of
from gramdev.compiler.model import Grammar, Level, Pattern
from gramdev.compiler.rules import Gifts
from gramdev.compiler.scope import fail
from gramdev.debug.labels import labeller_of, piece_text
from gramdev.debug.memos import memoized
from gramdev.runtime.kernels.arrays import BEGIN, MARK, SET


@dataclass(frozen=True)
class Edge:
    source: int
    target: int
    terms: tuple[str, ...]
    classes: int


@dataclass(frozen=True, eq=False)
class Graph:
    """State 0 is the start. `finals` gives the patterns that each final state may be final for."""

    state_count: int
    edges: tuple[Edge, ...]
    finals: dict[int, list[Pattern]]

    @cached_property
    def edges_from(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for index, edge in enumerate(self.edges):
            found[edge.source].append(index)
        return found


@memoized
def recognizer_graph(grammar: Grammar, level: Level) -> Graph:
    return _dfa_graph(grammar, level, level.automata.recognizer, level.patterns)


@memoized
def pattern_graph(grammar: Grammar, level: Level, index: int) -> Graph:
    alone = slice(index, index + 1)
    rules = [pattern.rule for pattern in level.patterns[alone]]
    try:
        dfa = recognizer_of(rules, level.automata.transducers[alone], level.options)
    except TooLargeError as error:  # on a first level, the patterns above may cut it short
        message = f"this pattern is too large to draw alone: it needs {error}"
        fail(level.patterns[index].place, message, "draw its level, or its transducer")
    return _dfa_graph(grammar, level, dfa, level.patterns[alone])


def _dfa_graph(grammar: Grammar, level: Level, dfa: Dfa, patterns: Sequence[Pattern]) -> Graph:
    labeller = labeller_of(grammar, level)
    terms = {c: tuple(labeller.terms(c)) for c in {c for row in dfa.arcs for c in row.values()}}
    edges = tuple(
        Edge(state, target, terms[classes], classes)
        for state, row in enumerate(dfa.arcs)
        for target, classes in row.items()
    )
    finals = {state: [patterns[n] for n in members(a)] for state, a in enumerate(dfa.accepts) if a}
    return Graph(len(dfa.arcs), edges, finals)


@memoized
def transducer_graph(grammar: Grammar, level: Level, index: int) -> Graph:
    """Closing actions need an arc of their own, which leads to one extra final state."""
    pattern, transducer = level.patterns[index], level.automata.transducers[index]
    end = len(transducer.arcs)
    finals = {}
    parallel: dict[tuple[int, int], list[tuple[str, int]]] = defaultdict(list)
    for state, row in enumerate(transducer.arcs):
        checkpoint()
        for arc in row:
            text = _arc_text(grammar, level, pattern, arc)
            if arc.target != ACCEPT:
                classes = arc.label.classes
                parallel[state, arc.target].append((text, classes))
            elif arc.outputs:
                parallel[state, end].append((text, 0))
                finals[end] = [pattern]
            else:
                finals[state] = [pattern]
    edges = tuple(
        Edge(*ends, tuple(dict.fromkeys(text for text, _ in arcs)), union(c for _, c in arcs))
        for ends, arcs in parallel.items()
    )
    return Graph(end + (end in finals), edges, finals)


def _arc_text(grammar: Grammar, level: Level, pattern: Pattern, arc: Arc) -> str:
    def features(gifts: Gifts) -> str:
        return "".join(f"{grammar.tables.features[n].name}=" for n in members(gifts.assigned))

    def role(gifts: Gifts) -> str:
        return f":{gifts.role}" if gifts.role else ""

    parts = []
    for action in arc.outputs:
        if action.kind == BEGIN:
            parts.append(features(action.gifts) + action.text)
        else:
            parts.append(action.text + ("" if action.kind in (MARK, SET) else role(action.gifts)))
    if read := arc.label:
        piece = pattern.pieces[read.piece]
        terms = (
            [piece_text(piece)] if piece.test else labeller_of(grammar, level).terms(read.classes)
        )
        text = " | ".join(terms)
        if read.gifts != Gifts() and " " in text:
            text = f"({text})"
        parts.append(f"{features(read.gifts)}{text}{role(read.gifts)}")
    return " ".join(parts)

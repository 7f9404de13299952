"""A level's automata as labelled graphs, ready to draw."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from gramdev.automata.bitsets import lowest, members, union
from gramdev.automata.dfa import Dfa
from gramdev.automata.transducer import ACCEPT, Arc
from gramdev.compiler.levels import recognizer_of
from gramdev.compiler.model import Actions, Grammar, Level, Open, Pattern
from gramdev.debug.labels import labeller_of, piece_text


@dataclass(frozen=True)
class Edge:
    source: int
    target: int
    terms: tuple[str, ...]
    classes: int


@dataclass(frozen=True, eq=False)
class Graph:
    """State 0 is the start. `finals` gives the pattern of each final state."""

    state_count: int
    edges: tuple[Edge, ...]
    finals: dict[int, Pattern]

    @cached_property
    def edges_from(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for index, edge in enumerate(self.edges):
            found[edge.source].append(index)
        return found

    def follow(self, classes: Sequence[int]) -> list[list[int]]:
        """For each element read from the start, the edges that can take it."""
        states, taken = {0}, []
        for number in classes:
            leaving = (index for state in sorted(states) for index in self.edges_from[state])
            taken.append([index for index in leaving if self.edges[index].classes >> number & 1])
            states = {self.edges[index].target for index in taken[-1]}
        return taken


@lru_cache(maxsize=16)
def recognizer_graph(grammar: Grammar, level: Level) -> Graph:
    return _dfa_graph(grammar, level, level.automata.recognizer, level.patterns)


@lru_cache(maxsize=16)
def pattern_graph(grammar: Grammar, level: Level, index: int) -> Graph:
    dfa = recognizer_of((level.automata.transducers[index],), level.automata.alphabet)
    return _dfa_graph(grammar, level, dfa, (level.patterns[index],))


def _dfa_graph(grammar: Grammar, level: Level, dfa: Dfa, patterns: Sequence[Pattern]) -> Graph:
    labeller = labeller_of(grammar, level)
    terms = {c: tuple(labeller.terms(c)) for c in {c for row in dfa.arcs for c in row.values()}}
    edges = tuple(
        Edge(state, target, terms[classes], classes)
        for state, row in enumerate(dfa.arcs)
        for target, classes in row.items()
    )
    finals = {state: patterns[lowest(a)] for state, a in enumerate(dfa.accepts) if a}
    return Graph(len(dfa.arcs), edges, finals)


@lru_cache(maxsize=16)
def transducer_graph(grammar: Grammar, level: Level, index: int) -> Graph:
    """Closing actions need an arc of their own, which leads to one extra final state."""
    pattern, transducer = level.patterns[index], level.automata.transducers[index]
    end = len(transducer.arcs)
    finals = {}
    parallel: dict[tuple[int, int], list[tuple[str, int]]] = defaultdict(list)
    for state, row in enumerate(transducer.arcs):
        for arc in row:
            text = _arc_text(grammar, pattern, arc)
            if arc.target != ACCEPT:
                classes = level.automata.alphabet.classes_of[arc.label.test]
                parallel[state, arc.target].append((text, classes))
            elif arc.outputs:
                parallel[state, end].append((text, 0))
                finals[end] = pattern
            else:
                finals[state] = pattern
    edges = tuple(
        Edge(*ends, tuple(dict.fromkeys(text for text, _ in arcs)), union(c for _, c in arcs))
        for ends, arcs in parallel.items()
    )
    return Graph(end + (end in finals), edges, finals)


def _arc_text(grammar: Grammar, pattern: Pattern, arc: Arc) -> str:
    def features(actions: Actions) -> str:
        return "".join(f"{grammar.tables.features[n].name}=" for n in members(actions.assigned))

    def role(actions: Actions) -> str:
        return f":{actions.role}" if actions.role else ""

    parts = [
        f"{features(output.actions)}[{output.category}"
        if isinstance(output, Open)
        else f"]{role(output.actions)}"
        for output in arc.outputs
    ]
    if take := arc.label:
        text = piece_text(pattern.pieces[take.piece])
        parts.append(f"{features(take.actions)}{text}{role(take.actions)}")
    return " ".join(parts)

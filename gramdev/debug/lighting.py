"""Which states and edges of a drawing a step lights."""

from collections.abc import Sequence
from typing import NamedTuple

from gramdev.automata.transducer import ACCEPT
from gramdev.debug.graphs import Graph
from gramdev.debug.trace import Step


class Lighting(NamedTuple):
    """`edges` took the last element; `trail` has all that were taken, in order."""

    states: list[int]
    edges: list[int]
    trail: list[int]


def light_recognizer(graph: Graph, step: Step) -> Lighting:
    return (
        follow(graph, step.classes_read)
        if step.scene and step.kind != "end"
        else Lighting([], [], [])
    )


def light_transducer(graph: Graph, step: Step, pattern: int) -> Lighting:
    """On its own match, the path that was chosen; before, every path that is still open."""
    if path := step.chosen_path() if step.final and step.final[1] == pattern else None:
        end = graph.state_count - 1
        moves = [
            (s, end if a.target == ACCEPT else a.target) for s, a in path if a.label or a.outputs
        ]
        edges = [n for n, edge in enumerate(graph.edges) if (edge.source, edge.target) in moves]
        return Lighting([moves[-1][1]], edges, edges)
    if step.level.options.backward:
        # A transducer reads forwards, so it can only be followed once the match is known.
        return (
            follow(graph, step.classes_read[::-1]) if step.kind == "match" else Lighting([], [], [])
        )
    return light_recognizer(graph, step)


def follow(graph: Graph, classes: Sequence[int]) -> Lighting:
    states = [0]
    taken: list[list[int]] = [[]]
    for number in classes:
        leaving = (index for state in states for index in graph.edges_from[state])
        taken.append([index for index in leaving if graph.edges[index].classes >> number & 1])
        states = sorted({graph.edges[index].target for index in taken[-1]})
    trail = [index for edges in taken for index in edges] if states else []
    return Lighting(states, taken[-1], trail)

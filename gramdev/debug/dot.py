"""Graphs as DOT. States get the ids `s0`, `s1`, … and edges `e0`, `e1`, …"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass

import graphviz

from gramdev.cancelling import checkpoint
from gramdev.compiler.rules import NO_PHRASE
from gramdev.debug.graphs import Graph
from gramdev.errors import GramdevError, Problem
from gramdev.wording import shortened

_FONT = "Helvetica,Arial,sans-serif"
_LABEL_WIDTH = 26
_LABEL_LINES = 5
_WHOLE_EDGES, _NEIGHBOURHOOD_EDGES = 26, 14
_WIDEST_FAN, _ABRIDGED_FAN = 16, 7
_MOST_EDGES = 30_000
_PANE_ASPECT = 2.4


@dataclass(frozen=True)
class Excerpt:
    states: frozenset[int]
    edges: frozenset[int]


def whole(graph: Graph) -> Excerpt:
    return Excerpt(frozenset(range(graph.state_count)), frozenset(range(len(graph.edges))))


def readable_fan(graph: Graph, state: int) -> list[int]:
    """The arcs from a state; of very many, those with the simplest labels."""
    fan = list(graph.edges_from[state])
    if len(fan) <= _WIDEST_FAN:
        return fan

    def intricacy(index: int) -> tuple[bool, int]:
        return min((" & " in term, len(term)) for term in graph.edges[index].terms)

    return sorted(fan, key=intricacy)[:_ABRIDGED_FAN]


def neighbourhood(graph: Graph, states: Collection[int], edges: Collection[int]) -> Excerpt:
    """As much as lays out quickly and reads easily, growing outwards from what must be shown."""
    if len(graph.edges) <= _WHOLE_EDGES:
        return whole(graph)
    drawn = {*edges, *(index for state in states for index in readable_fan(graph, state))}
    queue = [graph.edges[index].target for index in sorted(drawn)]
    for state in queue:
        more = sorted(set(graph.edges_from[state]) - drawn)
        if len(drawn) + len(more) <= _NEIGHBOURHOOD_EDGES:
            drawn.update(more)
            queue += [graph.edges[index].target for index in more]
    ends = (
        state for index in drawn for state in (graph.edges[index].source, graph.edges[index].target)
    )
    return Excerpt(frozenset({*states, *ends}), frozenset(drawn))


def _direction(graph: Graph, excerpt: Excerpt) -> str:
    """Left to right, unless a wide fan of arcs fits a wide pane better from the top down."""
    rank: dict[int, int] = {}
    for index in sorted(excerpt.edges):
        edge = graph.edges[index]
        rank.setdefault(edge.target, rank.setdefault(edge.source, 0) + 1)
    depth, breadth = (
        max(rank.values(), default=0) + 1,
        max(Counter(rank.values()).values(), default=1),
    )
    across = max(depth * 130 / _PANE_ASPECT, breadth * 55)
    down = max(breadth * 105 / _PANE_ASPECT, depth * 90)
    return "TB" if down < across and across > 330 else "LR"


def to_dot(graph: Graph, excerpt: Excerpt, for_pane: bool = False) -> str:
    """A state whose arcs are not all in the excerpt is dashed. `for_pane` cuts long labels."""
    if len(excerpt.edges) > _MOST_EDGES:
        message = f"it is too large to draw: it has more than {_MOST_EDGES:,} arcs"
        raise GramdevError(Problem("the automaton", message, "draw a smaller pattern or level"))
    direction = _direction(graph, excerpt) if for_pane else "LR"
    dot = graphviz.Digraph(
        graph_attr={
            "rankdir": direction,
            "nodesep": "0.22" if direction == "LR" else "0.3",
            "ranksep": "0.3",
            "bgcolor": "transparent",
        },
        node_attr={
            "shape": "circle",
            "fontname": _FONT,
            "fontsize": "12",
            "width": "0.4",
            "margin": "0.02",
        },
        edge_attr={"fontname": _FONT, "fontsize": "12", "arrowsize": "0.7"},
    )
    if 0 in excerpt.states:
        dot.node("start", label="", shape="point", width="0.06", id="start")
        dot.edge("start", "0", id="entry")
    lines_of = defaultdict(set)
    for pattern in (pattern for patterns in graph.finals.values() for pattern in patterns):
        lines_of[pattern.category].add(pattern.place.line)
    for state in sorted(excerpt.states):
        complete = excerpt.edges.issuperset(graph.edges_from[state])
        style = {"id": f"s{state}", "style": "rounded" if complete else "rounded,dashed"}
        lines = [str(state)]
        for final in graph.finals.get(state, ()):
            needs_line = len(lines_of[final.category]) > 1 or final.category == NO_PHRASE
            line = f" (line {final.place.line})" if needs_line else ""
            lines.append(final.category + line + (" in context" if final.contexts else ""))
            style |= {"shape": "box", "peripheries": "2", "height": "0.4", "margin": "0.12,0.03"}
        dot.node(str(state), _label(lines), **style)
    for index in sorted(excerpt.edges):
        checkpoint()
        edge = graph.edges[index]
        lines = _wrapped(edge.terms, for_pane, 12 if direction == "TB" else _LABEL_WIDTH)
        dot.edge(str(edge.source), str(edge.target), _label(lines), id=f"e{index}")
    return str(dot.source)


def _wrapped(terms: tuple[str, ...], abridged: bool, width: int) -> list[str]:
    lines = [terms[0]]
    for term in terms[1:]:
        if len(lines[-1]) + len(term) + 3 <= width:
            lines[-1] += f" | {term}"
        else:
            lines.append(f"| {term}")
    if width < _LABEL_WIDTH:
        lines = [part for line in lines for part in re.split(r" (?=[-&] \S{9})", line)]
    if abridged:
        lines = [shortened(line, 2 * _LABEL_WIDTH) for line in lines]
        if len(lines) > _LABEL_LINES:
            lines[_LABEL_LINES - 1 :] = ["| …"]
    return lines


def _label(lines: list[str]) -> str:
    """Graphviz reads backslashes, entities and `<…>` in a label; the user's text must stay text."""
    printable = ("".join(c if c.isprintable() else "\ufffd" for c in line) for line in lines)
    escaped = (line.replace("\\", "\\\\").replace("&", "&amp;") for line in printable)
    return graphviz.nohtml("\\n".join(escaped))  # type: ignore[no-any-return]

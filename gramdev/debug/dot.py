"""Graphs as DOT. States get the ids `s0`, `s1`, … and edges `e0`, `e1`, …"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

import graphviz

from gramdev.debug.graphs import Graph
from gramdev.wording import shortened

_FONT = "Helvetica,Arial,sans-serif"
_LABEL_WIDTH = 26
_LABEL_LINES = 5
_MAX_STATES, _MAX_EDGES = 24, 56


@dataclass(frozen=True)
class Excerpt:
    states: frozenset[int]
    edges: frozenset[int]


def whole(graph: Graph) -> Excerpt:
    return Excerpt(frozenset(range(graph.state_count)), frozenset(range(len(graph.edges))))


def neighbourhood(graph: Graph, states: Collection[int], edges: Collection[int]) -> Excerpt:
    """As much as lays out quickly and reads easily, growing outwards from what must be shown."""
    if graph.state_count <= _MAX_STATES and len(graph.edges) <= _MAX_EDGES:
        return whole(graph)
    shown = dict.fromkeys(states)
    drawn = set(edges)
    for index in edges:
        shown.update(dict.fromkeys((graph.edges[index].source, graph.edges[index].target)))
    queue = list(states)
    for state in queue:
        leaving = graph.edges_from[state]
        new = {graph.edges[index].target for index in leaving} - shown.keys()
        crowded = (
            len(shown) + len(new) > _MAX_STATES // 2 or len(drawn) + len(leaving) > _MAX_EDGES // 2
        )
        if crowded and state not in states:
            continue
        for index in leaving[:_MAX_EDGES]:
            drawn.add(index)
            if graph.edges[index].target not in shown:
                shown[graph.edges[index].target] = None
                queue.append(graph.edges[index].target)
    return Excerpt(frozenset(shown), frozenset(drawn))


def to_dot(graph: Graph, excerpt: Excerpt, abridged: bool = False) -> str:
    """A state whose arcs are not all in the excerpt is dashed. `abridged` cuts long labels."""
    dot = graphviz.Digraph(
        graph_attr={"rankdir": "LR", "nodesep": "0.22", "ranksep": "0.3", "bgcolor": "transparent"},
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
    for pattern in graph.finals.values():
        lines_of[pattern.category].add(pattern.place.line)
    for state in sorted(excerpt.states):
        complete = excerpt.edges.issuperset(graph.edges_from[state])
        style = {"id": f"s{state}", "style": "solid" if complete else "dashed"}
        lines = [str(state)]
        if final := graph.finals.get(state):
            lines.append(final.category)
            if len(lines_of[final.category]) > 1:
                lines.append(f"line {final.place.line}")
            style |= {"shape": "ellipse", "peripheries": "2", "height": "0.4"}
        dot.node(str(state), _label(lines), **style)
    for index in sorted(excerpt.edges):
        edge = graph.edges[index]
        lines = _wrapped(edge.terms, abridged)
        dot.edge(str(edge.source), str(edge.target), _label(lines), id=f"e{index}")
    return str(dot.source)


def _wrapped(terms: tuple[str, ...], abridged: bool) -> list[str]:
    lines = [terms[0]]
    for term in terms[1:]:
        if len(lines[-1]) + len(term) + 3 <= _LABEL_WIDTH:
            lines[-1] += f" | {term}"
        else:
            lines.append(f"| {term}")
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

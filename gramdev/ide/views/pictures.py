"""A laid-out automaton, for the views that show one."""

from typing import Any

from gramdev.ide.state.drawing import Picture
from gramdev.ide.state.session import Session
from gramdev.wording import counted


def describe_picture(session: Session, picture: Picture | None) -> dict[str, Any] | None:
    if picture is None:
        return None
    graph, shown, subject = picture.graph, picture.excerpt.states, picture.subject
    caption = f"{counted(graph.state_count, 'state')}, {counted(len(graph.edges), 'arc')}."
    if not picture.is_whole:
        caption = f"{len(shown)} of its {graph.state_count:,} states; dashed ones have more arcs."
    if subject.level.options.backward and subject.kind != "transducer":
        caption += " It reads from right to left."
    return {
        "svg": picture.svg,
        "failure": picture.failure,
        "caption": caption if picture.svg or graph.edges else "",
        "partial": not picture.is_whole,
        "hues": {s: session.hue(graph.finals[s][0].category) for s in shown if s in graph.finals},
        "arcs": {index: " | ".join(graph.edges[index].terms) for index in picture.excerpt.edges},
    }

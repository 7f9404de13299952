"""Explains one difference between a parse and the gold annotation."""

from dataclasses import replace

from gramdev.corpus.model import Span
from gramdev.evaluation.dependencies import as_dependency
from gramdev.evaluation.yardstick import Yardstick
from gramdev.explain.dependencies import explain_dependency
from gramdev.explain.history import explain_built
from gramdev.explain.model import Finding
from gramdev.explain.phrases import Inquiry


def explain_missed(inquiry: Inquiry, stick: Yardstick, span: Span) -> Finding:
    if stick.dependencies:
        return explain_dependency(inquiry, as_dependency(span))
    found = inquiry.phrase(*span)
    if stick.corpus.annotation != "chunks":
        return found
    # The chunk [PP in] is also there if a PP wraps the chunk after it: [PP in [NP Rio]].
    following = [s for s in stick.written[inquiry.scenery.sentence] if s.start == span.end]
    if following and inquiry.wraps(span.cat, following[0].cat):
        wrapping = inquiry.phrase(span.cat, span.start, following[0].end)
        if wrapping.cause != "built" and wrapping.distance < found.distance:
            return wrapping
    if found.cause == "built":
        note = "a chunk inside it takes some of its words"
        return replace(
            found, message=f"{found.message} But {note}.", gist=f"{found.gist}, but {note}"
        )
    return found


def explain_spurious(inquiry: Inquiry, stick: Yardstick, span: Span) -> Finding | None:
    """What built it, and what it beat. None if this parse does not have it."""
    if stick.dependencies:
        return explain_dependency(inquiry, as_dependency(span))
    parses, base = inquiry.parses, inquiry.scenery.base
    around = [
        node
        for node in inquiry.scenery.final_nodes()
        if parses.edges(node)
        and parses.category(node) == span.cat
        and parses.forest.start[node] <= base + span.start
        and base + span.end <= parses.forest.end[node]
    ]
    return explain_built(inquiry.scenery, around[-1]) if around else None

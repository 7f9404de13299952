"""What an edit should achieve for a question, or why there is nothing to look for."""

from dataclasses import replace
from typing import NamedTuple

from gramdev.corpus.model import Span
from gramdev.debug.trace import Trace
from gramdev.evaluation.yardstick import Measurement
from gramdev.explain.model import Finding
from gramdev.ide.state.questions import Answer, Question
from gramdev.learning.mending import Goal
from gramdev.wording import shortened

_NO_GOLD = "No gold phrase says what should be here. Drag over words to ask for one."


class Aim(NamedTuple):
    """`text` heads the edits, or stands in their place. An offer waits for the user's word."""

    text: str
    goal: Goal | None = None
    is_offer: bool = False


def aim_of(question: Question, answer: Answer | None, trace: Trace, now: Measurement) -> Aim:
    stick, (kind, span, is_link) = now.yardstick, question.topic
    has_gold = stick.corpus.annotation in (("dependencies",) if is_link else ("chunks", "trees"))
    if kind == "stranded":
        missed = stick.spans(now.missed, 0) if has_gold else []
        around = [one for one in missed if one.start < span.end and span.start < one.end]
        if not around:
            return Aim("No gold phrase is missed here." if has_gold else _NO_GOLD)
        kind, span = "missed", around[-1]
    is_gold = has_gold and span in stick.written[0]
    is_spurious = has_gold and span in stick.spans(now.spurious, 0)
    is_chunk = stick.corpus.annotation == "chunks" and (is_gold or is_spurious or kind != "asked")
    goal = Goal(stick, span, True, is_link, is_chunk, () if is_link else _parts(answer))
    words = " ".join(question.words[span.start : span.start + 1 if is_link else span.end])
    name = f"“{shortened(words)}” as {span.cat}" if is_link else f"[{span.cat} {shortened(words)}]"
    if goal.holds_in(trace.parses):
        if is_gold or (kind != "asked" and not is_spurious):
            return Aim(f"The parse has {name}, as gold does.")
        unwanted = replace(goal, is_wanted=False)
        return Aim(f"Edits that remove {name}", unwanted, is_offer=not is_spurious)
    if kind == "spurious":
        return Aim(f"The parse no longer has {name}.")
    return Aim(f"Edits that give {name}", goal)


def _parts(answer: Answer | None) -> tuple[Span, ...]:
    """The phrases that the wanted one lacks, the innermost first."""
    chain = answer.chain() if isinstance(answer, Finding) else []
    return tuple(
        Span(finding.because.pattern.category, *finding.words)
        for finding in reversed(chain)
        if finding.cause == "missing-phrase" and finding.because and finding.because.pattern
    )

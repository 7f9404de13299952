"""Says in a sentence what a step did."""

from gramdev.automata.bitsets import union
from gramdev.debug.labels import labeller_of
from gramdev.debug.trace import Step, Trace
from gramdev.wording import counted, listed, shortened

_MAX_EXPECTED = 6


def narrate(trace: Trace, step: Step) -> str:
    level = trace.level(step)
    if step.kind == "begin":
        size = counted(len(trace.elements[step.level]), "element")
        return f"Level {level.name} begins in state 0, with {size} to read."
    if step.kind == "end":
        kinds = [other.kind for other in trace.steps if other.level == step.level]
        matches = counted(kinds.count("match"), "match", "matches")
        return f"Level {level.name} is done: {matches} and {counted(kinds.count('punt'), 'punt')}."
    if step.kind == "transition":
        read = f"Read {_element(trace, step, step.position - 1)} and went to state {step.state}"
        if step.final and step.final[0] == step.position:
            return f"{read}, which is final for {_pattern(trace, step, step.final[1])}."
        return f"{read}, which is not final."
    if step.final:
        end, pattern = step.final
        words = shortened(trace.words(step.level, step.start, end), 60)
        outcome = (
            "the longest match stands"
            if end == step.position
            else "it falls back to the last final state"
        )
        return f"{_obstacle(trace, step)}, so {outcome}: “{words}” is {_pattern(trace, step, pattern)}."
    punted = _element(trace, step, step.start)
    if step.position == step.start:
        return f"No pattern of level {level.name} begins with {punted}, so it is punted."
    return f"{_obstacle(trace, step)}{_expected(trace, step)}. No final state was passed, so {punted} is punted."


def _element(trace: Trace, step: Step, position: int) -> str:
    category = trace.parses.category(trace.elements[step.level][position])
    return f"{category} “{shortened(trace.words(step.level, position, position + 1))}”"


def _pattern(trace: Trace, step: Step, index: int) -> str:
    pattern = trace.level(step).patterns[index]
    return f"{pattern.category} (line {pattern.place.line})"


def _obstacle(trace: Trace, step: Step) -> str:
    if step.position == len(trace.elements[step.level]):
        return f"The sentence ends in state {step.state}"
    return f"State {step.state} has no arc for {_element(trace, step, step.position)}"


def _expected(trace: Trace, step: Step) -> str:
    level = trace.level(step)
    classes = union(level.automata.recognizer.arcs[step.state].values())
    terms = labeller_of(trace.grammar, level).terms(classes)
    if len(terms) > _MAX_EXPECTED:
        terms[_MAX_EXPECTED - 1 :] = [f"{len(terms) - _MAX_EXPECTED + 1} others"]
    return f"; it needed {listed(terms)}"

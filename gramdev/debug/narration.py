"""Says in a sentence what a step did."""

from gramdev.automata.bitsets import members, union
from gramdev.compiler.model import Grammar, Pattern
from gramdev.compiler.rules import NO_PHRASE
from gramdev.debug.labels import labeller_of
from gramdev.debug.scenes import ContextCheck, Scene
from gramdev.debug.trace import Step, Trace
from gramdev.errors import Place
from gramdev.runtime.kernels import arrays as k
from gramdev.runtime.parses import Parses
from gramdev.wording import counted, listed, shortened

_MAX_EXPECTED = 6
_DEEDS = {
    k.PHRASE: "builds an inner {category}",
    k.MARK: "inserts the mark {category}",
    k.DROP: "drops marks",
    k.UNWRAP: "opens a phrase",
    k.RETAG: "retags as {category}",
    k.SET: "does {text}",
}


def describe_node(parses: Parses, node: int) -> str:
    if parses.is_mark(node):
        return f"the mark {parses.category(node)}"
    return f"{parses.category(node)} “{shortened(parses.text(node))}”"


def name_pattern(grammar: Grammar, pattern: Pattern) -> str:
    name = "the _ pattern" if pattern.category == NO_PHRASE else pattern.category
    return f"{name} ({pattern.place.seen_from(grammar.source)})"


def refusal(pattern: Pattern, check: ContextCheck) -> tuple[str, str, tuple[Place, ...]]:
    """For a failed context: the side to blame, a clause that says so, and its places."""
    context = pattern.contexts[check.failed or 0]
    sides = zip(("left", "right"), (context.left, context.right), check.sides, strict=True)
    blamed = {
        side: written for side, written, holds in sides if written and holds != context.positive
    }
    side = next(iter(blamed)) if len(blamed) == 1 else "both"
    what = "each side" if side == "both" else f"the {side} side"
    verdict = "does not match" if context.positive else "matches"
    places = tuple(written.place for written in blamed.values()) or (context.place,)
    return side, f"{what} of “{shortened(context.place.text)}” {verdict}", places


def narrate(trace: Trace, step: Step) -> str:
    if step.scene is None:
        return _idle(trace, step)
    narrator = _Narrator(trace, step, step.scene)
    if step.check:
        return narrator.context(step.check)
    if step.kind == "match" and step.final:
        return narrator.match(*step.final)
    tellers = {"begin": narrator.begin, "end": narrator.end, "punt": narrator.punt}
    return tellers.get(step.kind, narrator.transition)()


def _idle(trace: Trace, step: Step) -> str:
    level = step.level
    record = trace.record(level)
    if level.options.is_relation:
        found = counted(len(record.tuples), "matching stretch", "matching stretches")
        return f"Relation {level.name} finds {found} and changes nothing."
    if not record.stage.switched_on:
        return f"Level {level.name} is optional and switched off."
    return f"Level {level.name} works inside {level.options.inside}, and there is none here."


class _Narrator:
    def __init__(self, trace: Trace, step: Step, scene: Scene) -> None:
        self._trace, self._step, self._scene = trace, step, scene
        self._level, self._backward = step.level, step.level.options.backward

    def begin(self) -> str:
        size = counted(len(self._scene.elements), "element")
        how = " from right to left" if self._backward else ""
        return f"{self._subject()} begins in state 0, with {size} to read{how}."

    def end(self) -> str:
        kinds = [step.kind for step in self._trace.steps if step.scene is self._scene]
        matches = counted(kinds.count("match"), "match", "matches")
        return f"{self._subject()} is done: {matches} and {counted(kinds.count('punt'), 'punt')}."

    def transition(self) -> str:
        step = self._step
        read = (
            f"Read {self._element(step.position - step.direction)} and went to state {step.state}"
        )
        if step.final and step.final[0] == step.position:
            return f"{read}, which is final for {self._pattern(step.final[1])}."
        if candidates := members(self._level.automata.recognizer.accepts[step.state]):
            name = self._pattern(candidates[0])
            return f"{read}, which is final for {name} if its context holds."
        return f"{read}, which is not final."

    def context(self, check: ContextCheck) -> str:
        name, contexts = self._pattern(check.pattern), self._level.patterns[check.pattern].contexts
        if not contexts:
            return f"Next in line is {name}, which needs no context: this is a final state."
        if check.failed is None:
            clauses = listed((f"“{shortened(context.place.text)}”" for context in contexts), "and")
            return f"Context check for {name} passes: {clauses}. This is a final state."
        _, reason, _ = refusal(self._level.patterns[check.pattern], check)
        return f"Context check for {name} fails: {reason}."

    def match(self, reach: int, pattern: int) -> str:
        step = self._step
        if self._level.options.shortest:
            why = "The shortest match wins here"
        elif self._level.options.first:
            why = f"No preferred way goes on from state {step.state}, so the first match wins"
        elif reach == step.position:
            why = f"{self._obstacle()}, so the longest match stands"
        else:
            why = f"{self._obstacle()}, so it falls back to the last final state"
        words = self._trace.words(*step.words)
        stretch = f"“{shortened(words, 60)}”" if words else "a stretch of marks"
        builds = words and self._level.patterns[pattern].category != NO_PHRASE
        actions = (a for _, arc in step.chosen_path() for a in arc.outputs if a.kind in _DEEDS)
        deeds = dict.fromkeys(
            _DEEDS[a.kind].format(category=a.category, text=a.text) for a in actions
        )
        also = f" It {listed(deeds, 'and')}." if deeds else ""
        return f"{why}: {stretch} {'is' if builds else 'matches'} {self._pattern(pattern)}.{also}"

    def punt(self) -> str:
        step, punted = self._step, self._element(self._step.origin)
        if step.position == step.origin:
            edge = "ends" if self._backward else "begins"
            return f"No pattern of level {self._level.name} {edge} with {punted}, so it is punted."
        return f"{self._obstacle()}{self._expected()}. Nothing has matched, so {punted} is punted."

    def _subject(self) -> str:
        scene = self._scene
        number = f", pass {scene.run.number}," if self._level.options.repeat else ""
        owner = (
            ""
            if scene.owner is None
            else f" inside {describe_node(self._trace.parses, scene.owner)}"
        )
        return f"Level {self._level.name}{number}{owner}"

    def _element(self, position: int) -> str:
        """The one that is read on leaving a position."""
        return describe_node(self._trace.parses, self._scene.elements[position - self._backward])

    def _pattern(self, index: int) -> str:
        return name_pattern(self._trace.grammar, self._level.patterns[index])

    def _obstacle(self) -> str:
        step = self._step
        if step.is_abridged:
            return "Reading on leads to no match (this sentence is too long to show that)"
        if step.position == (0 if self._backward else len(self._scene.elements)):
            return f"There is nothing more to read in state {step.state}"
        return f"State {step.state} has no arc for {self._element(step.position)}"

    def _expected(self) -> str:
        if self._step.is_abridged:
            return ""
        classes = union(self._level.automata.recognizer.arcs[self._step.state].values())
        terms = labeller_of(self._trace.grammar, self._level).terms(classes)
        if len(terms) > _MAX_EXPECTED:
            terms[_MAX_EXPECTED - 1 :] = [f"{len(terms) - _MAX_EXPECTED + 1} others"]
        return f"; it needed {listed(terms)}" if terms else ""

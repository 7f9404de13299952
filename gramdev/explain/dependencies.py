"""Why not this dependency."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gramdev.automata.transducer import Arc
from gramdev.compiler.model import Grammar, Level
from gramdev.corpus.model import Dependency
from gramdev.debug.memos import memoized
from gramdev.debug.narration import name_pattern
from gramdev.evaluation.dependencies import base_label
from gramdev.explain.goals import Roles
from gramdev.explain.model import Cause, Finding
from gramdev.explain.phrases import Inquiry, Trial
from gramdev.explain.producers import Producer
from gramdev.explain.telling import Teller, as_sentence

_Suits = Callable[[Arc], bool]


def explain_dependency(inquiry: Inquiry, wanted: Dependency) -> Finding:
    """A label without a subtype stands for all its subtypes."""
    scenery, (dep, head, label) = inquiry.scenery, wanted
    links = scenery.parses.links

    def is_wanted(found: Dependency) -> bool:
        return found[:2] == (dep, head) and _fits(found.label, label)

    if any(map(is_wanted, links.dependencies(scenery.sentence))):
        return _present(inquiry, dep, "built", "")
    for choice in links.choices(scenery.sentence):
        for reading in (r for r in choice.readings if any(map(is_wanted, r.dependencies))):
            return _present(
                inquiry, dep, "tie", f"Reading {reading.name} has it, but is not the first. "
            )

    ends = [scenery.base + word for word in (dep, head) if word is not None]
    words = min(ends), max(ends) + 1
    trials, idle = [], []
    for maker, suits_dep, suits_head in _makers(scenery.grammar, label, head is None):
        goal = Roles(tuple(zip(ends, (suits_dep, suits_head), strict=False)))
        for scene in (scenes := inquiry.scenes_around(maker, *words)):
            teller = Teller(scenery, scene, maker.pattern)
            trials.append(Trial(teller, goal, partial(_matched_in_vain, inquiry, teller, dep)))
        if not scenes:
            idle.append(maker)
    inquiry.begin()
    if miss := inquiry.nearest(trials, idle, words):
        return miss.finding()
    gist = f"no relation or role gives the label {label}"
    if head is None:
        gist = f"no relation named {label} attaches a word to the root"
    return Finding("no-match", f"N{gist[1:]}.", gist=gist, words=(dep, dep + 1))


def _fits(found: str | None, label: str) -> bool:
    return found is not None and label in (found, base_label(found))


def _present(inquiry: Inquiry, dep: int, cause: Cause, preface: str) -> Finding:
    """Says what gave a word the dependency that it has."""
    scenery, parses = inquiry.scenery, inquiry.parses
    _, head, label = next(d for d in parses.links.dependencies(scenery.sentence) if d.dep == dep)
    pattern = scenery.maker(int(parses.attachments.given_by[scenery.base + dep]))
    assert pattern is not None
    governor = "the root" if head is None else f"“{parses.token(scenery.base + head).word}”"
    name = name_pattern(scenery.grammar, pattern)
    message = (
        f"{preface}“{parses.token(scenery.base + dep).word}” is {label} of {governor}, by {name}."
    )
    level, gist = scenery.grammar.level_of(pattern), f"{name} made it {label}"
    return Finding(cause, message, level, pattern, gist, (dep, dep + 1), (pattern.place,))


def _matched_in_vain(inquiry: Inquiry, teller: Teller, dep: int, start: int, end: int) -> Finding:
    scenery, words = inquiry.scenery, (teller.scene.edges[start], teller.scene.edges[end])
    matches = f"{teller.name} matches {teller.quote(*words)}"
    if any(found.dep == dep for found in scenery.parses.links.dependencies(scenery.sentence)):
        return _present(
            inquiry,
            dep,
            "tie",
            f"{as_sentence(matches)}, but a word keeps its first dependency, and ",
        )
    gist = f"{teller.name} matches, but its preferred path gives other roles"
    found = teller.finding("tie", f"{matches}, but its preferred path gives other roles.", words)
    return replace(found, gist=gist, read=teller.classes_read(start, end))


@memoized
def _makers(grammar: Grammar, label: str, to_root: bool) -> list[tuple[Producer, _Suits, _Suits]]:
    """Each pattern that can give the label, with the arcs that suit the dependent and the head."""
    choices = grammar.tables.choices

    def gives(level: Level, role: str | None) -> bool:
        frames = choices.frames.get(role or "", ()) if choices else ()
        if any(_fits(slot.label, label) for frame in frames for slot in frame.slots):
            return True
        if level.options.is_relation:
            return role == "dep" and _fits(level.name, label)
        options = choices.options.get(role or "", ()) if choices else ()
        return _fits(role, label) or any(_fits(option.label, label) for option in options)

    found: list[tuple[Producer, _Suits, _Suits]] = []
    for stage, level in enumerate(grammar.stages):
        for index, transducer in enumerate(level.automata.transducers):
            arcs = [arc for row in transducer.arcs for arc in row]
            on_elements = {arc for arc in arcs if arc.label and gives(level, arc.label.gifts.role)}
            on_groups = any(
                gives(level, action.gifts.role) for arc in arcs for action in arc.outputs
            )
            heads = {arc for arc in arcs if arc.label and arc.label.gifts.role == "head"}
            if not (on_elements or on_groups):
                continue
            # In a phrase the head may be the last child, or a sibling that a choice names.
            suits_head = heads if level.options.is_relation else set(arcs)
            if (level.options.is_relation and not heads) == to_root:
                suits_dep = set(arcs) if on_groups else on_elements
                maker = Producer(stage, level, index, False)
                found.append((maker, suits_dep.__contains__, suits_head.__contains__))
    return found

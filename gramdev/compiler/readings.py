"""Kept ambiguity: roles with several readings, and verb frames."""

from collections.abc import Iterable
from typing import NamedTuple

from gramdev.automata.effort import remembered, spend
from gramdev.compiler.alphabet import TestTable, build_alphabet
from gramdev.compiler.element_tests import element_test
from gramdev.compiler.feature_values import feature_value, find_feature
from gramdev.compiler.scope import Readings, Scope, fail
from gramdev.language import syntax as s
from gramdev.runtime.conditions import ElementTest
from gramdev.runtime.features import Feature, all_lanes
from gramdev.runtime.kernels.arrays import MAX_SLOTS, NONE
from gramdev.runtime.tables import ChoiceTables, Frame, Option, Slot

_SLOT_HINT = "a slot is one element with a role, as in NP{case=Nom}:nsubj, agr=NP:nsubj or NP:obj?"


class SlotRule(NamedTuple):
    label: str
    test: ElementTest
    optional: bool
    must_agree: int


class FrameRule(NamedTuple):
    role: str
    feature: Feature
    vector: int
    slots: tuple[SlotRule, ...]
    is_fallback: bool


def role_name(role: s.Role, scope: Scope) -> str:
    """A role with several readings goes by its own text, under which the scope has them."""
    if role.is_plain:
        return role.readings[0].label.text
    for reading in role.readings:
        if reading.label.text == "head":
            fail(
                reading.place, "head cannot be one reading among others", "write X:head on its own"
            )
    options = (
        (reading.label.text, element_test(reading.sibling, scope) if reading.sibling else None)
        for reading in role.readings
    )
    name = f"({' | '.join(' '.join(reading.place.text.split()) for reading in role.readings)})"
    distinct = tuple(dict.fromkeys(options))
    while scope.role_choices.setdefault(name, distinct) != distinct:
        name += "′"  # the same text, after a macro has hidden one of its categories
    scope.roles_named.append(name)
    return name


def frame_rule(entry: s.Entry, role: str, feature: Feature, scope: Scope) -> FrameRule:
    slots = tuple(_slots(entry.value, scope))
    if len(slots) > MAX_SLOTS:
        fail(
            entry.value.place, f"a frame has at most {MAX_SLOTS} slots", "leave adjuncts out of it"
        )
    is_fallback = entry.words.place.text == "else" and "else" not in feature.bits_of_member
    vector = 0 if is_fallback else feature_value(entry.words, feature, scope)
    return FrameRule(role, feature, vector, slots, is_fallback)


def _slots(node: s.Expression, scope: Scope) -> Iterable[SlotRule]:
    with scope.descending():
        if macro := scope.macro(node):
            return list(_slots(macro.body, scope))
        if isinstance(node, s.Sequence):
            return [slot for part in node.parts for slot in _slots(part, scope)]
        if isinstance(node, s.Repeat) and (node.least, node.most) == (0, 1):
            inner = list(_slots(node.body, scope))
            if len(inner) == 1:
                return [inner[0]._replace(optional=True)]
    if not (isinstance(node, s.Role) and node.is_plain) or node.readings[0].label.text == "head":
        fail(node.place, "this is not a slot of a frame", _SLOT_HINT)
    body, must_agree = node.body, 0
    while isinstance(body, s.Assignment):
        must_agree |= scope.feature_bit(find_feature(body.feature, scope))
        body = body.body
    return [SlotRule(node.readings[0].label.text, element_test(body, scope), False, must_agree)]


@remembered(4_000_000)
def compile_choices(
    role_choices: tuple[tuple[str, Readings], ...],
    frame_rules: tuple[FrameRule, ...],
    features: tuple[Feature, ...],
) -> ChoiceTables:
    tests = [test for _, options in role_choices for _, test in options if test]
    alphabet = build_alphabet(
        tests + [slot.test for f in frame_rules for slot in f.slots], features
    )
    table = TestTable(alphabet.size)

    def number(test: ElementTest | None) -> int:
        return table.number(alphabet.classes_of[test]) if test else NONE

    options = {
        name: tuple(Option(label, number(test)) for label, test in readings)
        for name, readings in role_choices
    }
    frames: dict[str, tuple[Frame, ...]] = {}
    for rule in sorted(frame_rules, key=lambda rule: rule.is_fallback):
        spend(len(frame_rules) // 50 + 10 * sum(len(f.lanes) for f in features))
        lanes = tuple(all_lanes(features, rule.feature, rule.vector, others=False))
        slots = tuple(Slot(slot.label, number(slot.test), *slot[2:]) for slot in rule.slots)
        frames[rule.role] = (*frames.get(rule.role, ()), Frame(lanes, slots, rule.is_fallback))
    return ChoiceTables(options, frames, alphabet.classifier, alphabet.size, table.passes)

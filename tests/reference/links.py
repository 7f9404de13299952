"""The relations, dependencies and choices of one sentence."""

from dataclasses import replace
from itertools import permutations, takewhile
from string import ascii_lowercase

from gramdev.corpus.model import Dependency
from gramdev.corpus.trees import Argument, Choice, Reading, Relation
from tests.reference import syntax as s
from tests.reference.elements import Marker, head_index, head_word, is_a, vector, vector_of_value

LETTERS = [first + second for first in ["", *ascii_lowercase] for second in ascii_lowercase]


class Links:
    def __init__(self, frames):
        self.frames = frames
        self.relations = []
        self.dependencies = {}
        self.open_choices = []

    def attach_children(self, phrase):
        """Gives the children their dependencies. Returns the phrase with its roles decided."""
        children = list(phrase.children)
        head = head_index(children)
        dependents = [
            i for i, x in enumerate(children) if i != head and x.role not in (None, "head")
        ]
        arguments = [i for i in dependents if self._is_argument(children[i].role)]
        labels = self._fill_frame([children[i].element for i in arguments], phrase)
        for index, label in zip(arguments, labels, strict=True):
            children[index] = children[index]._replace(role=label)
        for index in dependents:
            if index not in arguments:
                readings = []
                for reading in _attachments(phrase, index):
                    readings += [reading] * (reading not in readings)
                self._decide("attachment", phrase, readings)
                children[index] = children[index]._replace(
                    role=readings[0][0].label if readings else None
                )
        return replace(phrase, children=tuple(children))

    def add_tuple(self, name, items):
        heads = [item.element for item in items if item.role == "head"]
        dependents = [item.element for item in items if item.role == "dep"]
        if heads or len(dependents) == len(items):
            for element in dependents:
                head = _position(heads[-1]) if heads else None
                self._depend(Dependency(_position(element), head, name))
        labels = {}
        if heads:
            fillers = [item.element for item in items if self._is_argument(item.role)]
            labels = dict(zip(fillers, self._fill_frame(fillers, heads[-1]), strict=True))
        arguments = tuple(
            Argument(labels.get(x, role), _position(x), head_word(x).token.word)
            for x, role, *_ in items
        )
        if arguments and Relation(name, arguments) not in self.relations:
            self.relations.append(Relation(name, arguments))

    def _is_argument(self, role):
        return self.frames is not None and role == self.frames.role

    def _fill_frame(self, arguments, governor):
        """The labels of the arguments in the first reading."""
        if not arguments:
            return []
        fits = list(dict.fromkeys(_frame_labels(self.frames, arguments, governor)))
        fits = fits or [[self.frames.role] * len(arguments)]
        readings = [
            tuple(
                Dependency(_position(argument), _position(governor), label)
                for argument, label in zip(arguments, labels, strict=True)
            )
            for labels in fits
        ]
        self._decide("frame", governor, readings)
        return fits[0]

    def _decide(self, kind, governor, readings):
        if not readings or all(link.dep in self.dependencies for link in readings[0]):
            return
        if len(readings) > 1:
            self.open_choices.append((_position(governor), kind, readings))
        for link in readings[0]:
            self._depend(link)

    def _depend(self, link):
        self.dependencies.setdefault(link.dep, link)

    def choices(self):
        choices, clause = [], 0
        for head in sorted({head for head, _, _ in self.open_choices}):
            frames = self._open_at(head, "frame")
            for readings in frames:
                clause += 1
                choices.append(_choice(f"{clause}", LETTERS, readings))
            clause += not frames
            for index, readings in enumerate(self._open_at(head, "attachment")):
                name = f"{clause}{LETTERS[index].upper()}"
                choices.append(_choice(name, range(len(readings)), readings))
        return tuple(choices)

    def _open_at(self, head, kind):
        found = [readings for *where, readings in self.open_choices if where == [head, kind]]
        return sorted(found, key=lambda readings: readings[0][0].dep)


def _choice(name, suffixes, readings):
    return Choice(name, tuple(Reading(f"{name}{suffixes[i]}", r) for i, r in enumerate(readings)))


def _position(element):
    return head_word(element).position


def _attachments(phrase, index):
    """The readings of one child's role, each a single dependency."""
    element, role, _ = phrase.children[index]
    before = [x for x, _, _ in reversed(phrase.children[:index]) if not isinstance(x, Marker)]
    for label, siblings in role.options if isinstance(role, s.RoleChoice) else [(role, None)]:
        heads = takewhile(lambda e, y=siblings: is_a(e, y), before) if siblings else [phrase]
        for head in heads:
            yield (Dependency(_position(element), _position(head), label),)


def _frame_labels(frames, arguments, governor):
    own = vector(governor, frames.feature)
    allowed = [
        slots for value, slots in frames.entries if own & vector_of_value(frames.feature, value)
    ]
    fits = list(_seatings(allowed, arguments, governor))
    return fits or _seatings(frames.fallbacks, arguments, governor)


def _seatings(frames, arguments, governor):
    for slots in frames:
        for filled in permutations(slots, len(arguments)):
            pairs = zip(arguments, filled, strict=True)
            is_complete = all(slot.optional or slot in filled for slot in slots)
            if is_complete and all(_fills(x, slot, governor) for x, slot in pairs):
                yield tuple(slot.label for slot in filled)


def _fills(argument, slot, governor):
    feature = slot.agreement
    agrees = feature is None or vector(argument, feature) & vector(governor, feature)
    return agrees and is_a(argument, slot.element)

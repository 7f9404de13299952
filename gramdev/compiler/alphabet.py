"""Partitions all possible elements into the classes that a level's tests can tell apart.

Method: each attribute's values fall into cells (signatures.py). Every test is a Boolean
combination of boxes, a box being a set of cells for each attribute. Asking one attribute after
another while tracking the boxes still alive gives a decision diagram; an attribute that no live
box cares about is skipped. Its leaves, merged where all tests agree, are the classes.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass

from gramdev.automata.bitsets import as_bytes, from_members, members, transpose, union
from gramdev.automata.effort import remembered, spend
from gramdev.automata.expressions import TooLargeError
from gramdev.compiler.signatures import MAX_CLASSES, bit_signatures, text_signatures, unions_of
from gramdev.runtime import conditions as c
from gramdev.runtime.features import Feature
from gramdev.runtime.kernels.arrays import ASK_HEAD, ASK_IS_WORD, ASK_VECTOR
from gramdev.runtime.tables import Classifier, Partition

_MAX_DIAGRAM = 5_000_000


@dataclass(frozen=True, eq=False)
class Alphabet:
    size: int
    classifier: Classifier
    classes_of: dict[c.ElementTest, int]
    _leaves_of_box: dict[c.Conditions, int]
    _class_of_leaf: list[int]

    def fit(self, test: c.ElementTest) -> int | None:
        """The classes that pass a test from elsewhere, if it is exactly a set of classes."""
        if not all(box in self._leaves_of_box for box in c.boxes(test)):
            return None
        everything = (1 << len(self._class_of_leaf)) - 1
        leaves = _evaluate(test, self._leaves_of_box, everything)
        inside, outside = (
            from_members({self._class_of_leaf[leaf] for leaf in members(part)})
            for part in (leaves, everything & ~leaves)
        )
        return None if inside & outside else inside


class TestTable:
    """Sets of classes, numbered: `passes[number * class_count + class]` is 1 for their members."""

    def __init__(self, class_count: int) -> None:
        self._class_count = class_count
        self._numbers: dict[int, int] = {}
        self.passes = array("i")

    def number(self, classes: int) -> int:
        if classes not in self._numbers:
            self._numbers[classes] = len(self._numbers)
            spend(self._class_count // 4)
            self.passes.fromlist(list(as_bytes(classes, self._class_count)))
        return self._numbers[classes]


def build_alphabet(tests: Iterable[c.ElementTest], features: Iterable[Feature]) -> Alphabet:
    return _build_alphabet(tuple(dict.fromkeys(tests)), tuple(features))


@remembered(300_000)
def _build_alphabet(tests: tuple[c.ElementTest, ...], features: tuple[Feature, ...]) -> Alphabet:
    boxes = list(dict.fromkeys(box for test in tests for box in c.boxes(test)))
    attributes = dict.fromkeys([c.TAG, *(k.attribute for box in boxes for k in box.conditions)])
    feature_of = {feature.name: feature for feature in features}
    spend(sum(1 + len(box.conditions) for box in boxes) * (30 + len(attributes)))
    questions = [_Question(name, feature_of.get(name), boxes) for name in attributes]

    diagram = _Diagram(questions, len(boxes))
    leaves = diagram.leaves()
    leaves_of_box = dict(zip(boxes, transpose(leaves, len(boxes)), strict=True))
    passing = [_evaluate(test, leaves_of_box, (1 << len(leaves)) - 1) for test in tests]
    class_of: dict[int, int] = {}
    class_of_leaf = [class_of.setdefault(t, len(class_of)) for t in transpose(passing, len(leaves))]
    classes_of = dict(zip(tests, transpose(list(class_of), len(tests)), strict=True))

    classifier = diagram.encode(dict(zip(leaves, class_of_leaf, strict=True)))
    return Alphabet(len(class_of), classifier, classes_of, leaves_of_box, class_of_leaf)


def _evaluate(test: c.ElementTest, leaves_of_box: dict[c.Conditions, int], everything: int) -> int:
    if isinstance(test, c.Conditions):
        return leaves_of_box[test]
    if isinstance(test, c.Not):
        return everything & ~_evaluate(test.test, leaves_of_box, everything)
    return union(_evaluate(option, leaves_of_box, everything) for option in test.tests)


class _Question:
    """One attribute: its cells, the boxes that survive each, and the boxes that care."""

    def __init__(self, attribute: str, feature: Feature | None, boxes: list[c.Conditions]) -> None:
        self.attribute, self.feature = attribute, feature
        conditions = [
            (index, condition)
            for index, box in enumerate(boxes)
            for condition in box.conditions
            if condition.attribute == attribute
        ]
        atoms = list(dict.fromkeys(atom for _, k in conditions for atom in _atoms(k)))
        self.atoms = tuple(atom for atom in atoms if not isinstance(atom, int))
        if feature:
            masks = [atom for atom in atoms if isinstance(atom, int)]
            self.bits_of = bit_signatures(masks, len(feature.combinations))
            self.signatures = unions_of(self.bits_of)
        else:
            self.signatures = text_signatures(attribute, self.atoms)
        self.concerned = from_members(index for index, _ in conditions)
        cells_of = dict(zip(atoms, transpose(list(self.signatures), len(atoms)), strict=True))
        every_cell = (1 << len(self.signatures)) - 1
        allowed = [every_cell] * len(boxes)
        for index, condition in conditions:
            cells = union(cells_of[atom] for atom in _atoms(condition))
            allowed[index] &= ~cells if condition.negated else cells
        self.survivors = transpose(allowed, len(self.signatures))

    def partition(self) -> Partition:
        return Partition(self.attribute, self.atoms, self.signatures)


def _atoms(condition: c.Condition) -> tuple[c.TextAtom | int, ...]:
    return condition.atoms if isinstance(condition, c.TextCondition) else (condition.bits,)


class _Diagram:
    def __init__(self, questions: list[_Question], box_count: int) -> None:
        self._questions = questions
        self._on_head = [q for q in questions[1:] if not q.feature and q.attribute != c.IS_WORD]
        self._decisions = array("i")
        self._address_of: dict[tuple[int, ...], int] = {}
        # `_layers[n]` has the sets of boxes that can be alive before question `n`.
        self._layers = [[(1 << box_count) - 1]]
        for question in questions:
            if len(self._layers[-1]) * len(question.signatures) > _MAX_DIAGRAM:
                raise TooLargeError("too many combinations of tests")
            asked = sum(bool(before & question.concerned) for before in self._layers[-1])
            spend(
                len(self._layers[-1]) * 8
                + asked * len(question.signatures) * (2 + box_count // 128)
            )
            alive = (after for before in self._layers[-1] for after in _answers(question, before))
            self._layers.append(list(dict.fromkeys(alive)))
            if len(self._layers[-1]) > MAX_CLASSES:
                raise TooLargeError(f"more than {MAX_CLASSES:,} kinds of element told apart")

    def leaves(self) -> list[int]:
        return self._layers[-1]

    def encode(self, class_of: dict[int, int]) -> Classifier:
        entry = {alive: ~number for alive, number in class_of.items()}
        for question, layer in reversed(list(zip(self._questions, self._layers, strict=False))[1:]):
            entry = {
                alive: self._ask(question, [entry[after] for after in _answers(question, alive)])
                for alive in layer
            }
        categories = self._questions[0]
        roots = tuple(entry[alive] for alive in categories.survivors)
        partitions = tuple(question.partition() for question in self._on_head)
        return Classifier(categories.partition(), partitions, roots, self._decisions)

    def _ask(self, question: _Question, entries: list[int]) -> int:
        if len(set(entries)) == 1:
            return entries[0]
        if question.feature:
            return self._ask_vector(question, question.feature, entries)
        if question.attribute == c.IS_WORD:
            return self._add(ASK_IS_WORD, *entries)
        return self._add(ASK_HEAD, self._on_head.index(question), *entries)

    def _ask_vector(self, question: _Question, feature: Feature, entries: list[int]) -> int:
        """Tries one group of bits after another, carrying the signature seen so far."""
        spend(len(question.bits_of) * len(feature.lanes))
        entry = dict(zip(question.signatures, entries, strict=True))
        for signature, bits in question.bits_of.items():
            for lane, mask in zip(feature.lanes, feature.split(bits), strict=True):
                if mask:
                    spend(4 * len(entry))
                    entry = {
                        seen: no if no == yes else self._add(ASK_VECTOR, lane, mask, no, yes)
                        for seen, no in entry.items()
                        for yes in [entry[seen | signature]]
                    }
        return entry[0]

    def _add(self, *decision: int) -> int:
        if decision not in self._address_of:
            if len(self._decisions) > _MAX_DIAGRAM:
                raise TooLargeError("too many combinations of tests")
            self._address_of[decision] = len(self._decisions)
            self._decisions.extend(decision)
        return self._address_of[decision]


def _answers(question: _Question, alive: int) -> list[int]:
    if not alive & question.concerned:
        return [alive]
    return [alive & survivors for survivors in question.survivors]

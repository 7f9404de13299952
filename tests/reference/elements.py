"""Words, phrases and marks; their vectors; the tests on one of them.

A vector is the set of the combinations whose bit is on.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import NamedTuple

from tests.reference import syntax as s


@dataclass(frozen=True, eq=False)
class Word:
    category: str
    position: int
    token: tuple
    vectors: dict
    identity: object = field(default_factory=object)


@dataclass(frozen=True, eq=False)
class Marker:
    category: str
    identity: object = field(default_factory=object)


class Child(NamedTuple):
    element: object
    role: object = None
    assigns: frozenset = frozenset()


@dataclass(frozen=True, eq=False)
class Phrase:
    """`constants` are (feature, vector) pairs that are ANDed in, besides what the children assign.

    `identity` survives retagging and regrouping.
    """

    category: str
    children: tuple
    constants: tuple
    identity: object = field(default_factory=object)


def words_of(element):
    if isinstance(element, Phrase):
        return [word for child in element.children for word in words_of(child.element)]
    return [element] if isinstance(element, Word) else []


def head_index(children):
    with_words = [i for i, child in enumerate(children) if not isinstance(child.element, Marker)]
    named = [i for i in with_words if children[i].role == "head"]
    return (named or with_words)[-1]


def head_child(phrase):
    return phrase.children[head_index(phrase.children)].element


def head_word(element):
    if isinstance(element, Phrase):
        return head_word(head_child(element))
    return element if isinstance(element, Word) else None


@cache
def combinations(feature):
    return list(product(*(members for _, members in feature.dimensions)))


@cache
def vector_of_value(feature, value):
    return frozenset(c for c in combinations(feature) if any(set(v) <= set(c) for v in value))


def vector(element, feature):
    if isinstance(element, Word):
        return element.vectors[feature.name]
    if isinstance(element, Marker):
        return frozenset(combinations(feature))
    anded = [bits for assigned, bits in element.constants if assigned is feature]
    anded += [vector(x.element, feature) for x in element.children if feature in x.assigns]
    return frozenset.intersection(*anded) if anded else vector(head_child(element), feature)


def new_word(token, position, features):
    bare = Word(token.tag, position, token, {})
    return Word(token.tag, position, token, {f.name: _look_up(bare, f) for f in features})


def _look_up(word, feature):
    entries = (vector_of_value(feature, value) for x, value in feature.lexicon if is_a(word, x))
    bits = next(entries, combinations(feature))
    for index, (name, _) in enumerate(feature.dimensions):
        if name and (members := _attribute(word, name)):
            bits = [combination for combination in bits if combination[index] in members]
    return frozenset(bits)


def is_a(element, expression):
    """Whether a one-element expression matches."""
    match expression:
        case s.Text("bare" | "angled"):
            return _has_value(element.category, expression)
        case s.Text():
            return isinstance(element, Word) and _has_value(element.token.word, expression)
        case s.AnyElement():
            return True
        case s.Not(body):
            return not is_a(element, body)
        case s.Tested(body, tests):
            return is_a(element, body) and all(_passes(element, test) for test in tests)
        case s.Macro(_, body):
            return is_a(element, body)
        case s.Either(parts):
            return any(is_a(element, part) for part in parts)
        case s.Both(left, right):
            return is_a(element, left) and is_a(element, right)
        case s.Minus(left, right):
            return is_a(element, left) and not is_a(element, right)
    raise TypeError(expression)


def _passes(element, test):
    if isinstance(test, s.TextTest):
        holds = any(_has_value(text, test.values) for text in _attribute(element, test.attribute))
    else:
        bits = vector(element, test.feature)
        if test.value is None:
            holds = not bits
        elif test.operator == "==":
            holds = bool(bits) and bits <= vector_of_value(test.feature, test.value)
        else:
            holds = bool(bits & vector_of_value(test.feature, test.value))
    return holds != (test.operator == "!=")


def _attribute(element, name):
    """The values of an attribute: none if it is missing, and FEATS may have several."""
    if name == "tag":
        return [element.category]
    if isinstance(element, Marker):
        return []
    token = head_word(element).token
    if name in ("word", "lemma", "upos"):
        return [getattr(token, name)] if getattr(token, name) else []
    feats = dict(pair.split("=") for pair in token.feats.split("|") if pair)
    return feats[name].split(",") if name in feats else []


def _has_value(text, values):
    match values:
        case s.Macro(_, body):
            return _has_value(text, body)
        case s.Either(parts):
            return any(_has_value(text, part) for part in parts)
        case s.Text("slashed" | "angled", pattern, any_case):
            return re.fullmatch(pattern, text, re.IGNORECASE if any_case else 0) is not None
        case s.Text(_, content, any_case):
            return text.lower() == content.lower() if any_case else text == content
    raise TypeError(values)

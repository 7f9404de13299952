"""Tests on one element, as plain data that can be hashed and compared."""

from __future__ import annotations

import unicodedata
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

TAG = "tag"
WORD = "word"
IS_WORD = "is a word"
TOKEN_ATTRIBUTES = (WORD, "lemma", "upos")


def composed(text: str) -> str:
    """Texts are compared in this form, so that it does not matter how an accent is encoded."""
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def fold_case(text: str) -> str:
    """One character for one, so that `Maße` stays apart from `Masse`."""
    folded = text.casefold()
    return folded if len(folded) == len(text) else "".join(map(_fold_character, text))


@cache
def _fold_character(character: str) -> str:
    return next(c for c in (character.casefold(), character.lower(), character) if len(c) == 1)


@dataclass(frozen=True)
class Texts:
    """One of these texts. With `any_case` they are stored folded."""

    texts: frozenset[str]
    any_case: bool = False

    def matches(self, text: str) -> bool:
        return (fold_case(text) if self.any_case else text) in self.texts


@dataclass(frozen=True)
class Regex:
    """A regular expression, run as a table: `moves[state * width + symbol]`, or -1."""

    pattern: str
    any_case: bool
    bounds: tuple[int, ...] = field(compare=False, repr=False)
    symbols: tuple[int, ...] = field(compare=False, repr=False)
    moves: array[int] = field(compare=False, repr=False)
    finals: tuple[int, ...] = field(compare=False, repr=False)

    def symbol(self, character: str) -> int:
        return self.symbols[bisect_right(self.bounds, ord(character)) - 1]

    def matches(self, text: str) -> bool:
        state, width = 0, len(self.moves) // len(self.finals)
        for character in text:
            state = self.moves[state * width + self.symbol(character)]
            if state < 0:
                return False
        return bool(self.finals[state])


TextAtom = Texts | Regex


@dataclass(frozen=True)
class TextCondition:
    """Holds if the attribute matches any of `atoms`, or none when negated."""

    attribute: str
    atoms: tuple[TextAtom, ...]
    negated: bool = False


@dataclass(frozen=True)
class BitsCondition:
    """Holds if the feature's vector shares a bit with `bits`, or none when negated."""

    attribute: str
    bits: int
    negated: bool = False


Condition = TextCondition | BitsCondition
WORDS_ONLY = TextCondition(IS_WORD, (Texts(frozenset({"yes"})),))


@dataclass(frozen=True)
class Conditions:
    """All of them hold. With none, this is `ANY`."""

    conditions: tuple[Condition, ...] = ()


@dataclass(frozen=True)
class Not:
    test: ElementTest


@dataclass(frozen=True)
class AnyOf:
    tests: tuple[ElementTest, ...]


ElementTest = Conditions | Not | AnyOf


def both(first: ElementTest, second: ElementTest) -> ElementTest:
    """Keeps conditions together, so that a word test is only asked of its own category."""
    if isinstance(first, AnyOf) and isinstance(second, Conditions):
        return AnyOf(tuple(both(option, second) for option in first.tests))
    if isinstance(second, AnyOf) and isinstance(first, Conditions):
        return AnyOf(tuple(both(first, option) for option in second.tests))
    if isinstance(first, Conditions) and isinstance(second, Conditions):
        return Conditions(first.conditions + second.conditions)
    return Not(AnyOf((Not(first), Not(second))))


def boxes(test: ElementTest) -> Iterator[Conditions]:
    """The conjunctions that a test combines."""
    if isinstance(test, Conditions):
        yield test
    else:
        for part in test.tests if isinstance(test, AnyOf) else (test.test,):
            yield from boxes(part)

"""Finds the contexts and word tests that keep an edit to the places where it helps.

Method: each site has a gain. A test picks the values of one feature whose sites gain in sum, or
leaves out those that lose, and every value that it names has a price. A condition is the best
one or two tests, found greedily from several first tests.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gramdev.learning.rows import EDGE, Numbers, Sites, Symbols

Gains = NDArray[np.float64]
_Flags = NDArray[np.bool_]
HOLE = "\0"
_UNKNOWN = 0  # no test names this value
_PAIR = 1 << 20
_MOST_CATEGORIES, _MOST_WORDS = 4, 8
_LEAST_SHARE = 0.05
WORTH_A_TEST = 1.15  # a test makes a pattern harder to read, so it must add a good share
_FIRST_TESTS = 3


class Feature(Enum):
    LEFT = auto()
    RIGHT = auto()
    AROUND = auto()
    TWO_LEFT = auto()
    TWO_RIGHT = auto()
    FIRST_WORD = auto()
    LAST_WORD = auto()
    LEFT_WORD = auto()
    RIGHT_WORD = auto()


OWN_WORDS = (Feature.FIRST_WORD, Feature.LAST_WORD)
CONTEXTS = tuple(feature for feature in Feature if feature not in OWN_WORDS)
_WORDS = (*OWN_WORDS, Feature.LEFT_WORD, Feature.RIGHT_WORD)
_PAIRS = (Feature.AROUND, Feature.TWO_LEFT, Feature.TWO_RIGHT)
_ON_THE_LEFT = (Feature.LEFT, Feature.TWO_LEFT, Feature.LEFT_WORD)


class Test(NamedTuple):
    feature: Feature
    values: tuple[int, ...]
    positive: bool = True


Condition = tuple[Test, ...]


def word_count(condition: Condition) -> int:
    return sum(len(test.values) for test in condition if test.feature in _WORDS)


def values_of(sites: Sites, feature: Feature) -> Numbers:
    row, left, right = sites.row, sites.first - 1, sites.stop

    def pair(first: Numbers, second: Numbers) -> Numbers:
        one, other = (row.category.take(at, mode="clip") for at in (first, second))
        return 1 + one * _PAIR + other

    match feature:
        case Feature.LEFT | Feature.RIGHT:
            return 1 + row.category[left if feature is Feature.LEFT else right]
        case Feature.AROUND:
            return pair(left, right)
        case Feature.TWO_LEFT:
            return pair(left - 1, left) * (row.category[left] != EDGE)  # type: ignore[no-any-return]
        case Feature.TWO_RIGHT:
            return pair(right, right + 1) * (row.category[right] != EDGE)  # type: ignore[no-any-return]
        case Feature.FIRST_WORD | Feature.LAST_WORD:
            return row.word[sites.first if feature is Feature.FIRST_WORD else right - 1]
        case Feature.LEFT_WORD | Feature.RIGHT_WORD:
            at = left if feature is Feature.LEFT_WORD else right
            return row.word[at] * row.is_word[at]


class Prices(NamedTuple):
    """What a category and a word must gain to be named."""

    category: float
    word: float

    def of(self, feature: Feature) -> float:
        if feature in _WORDS:
            return self.word * (1 if feature in OWN_WORDS else 2)
        return self.category * (1 + (feature in _PAIRS))

    def total(self, condition: Condition) -> float:
        return sum(self.of(test.feature) * len(test.values) for test in condition)


class _Found(NamedTuple):
    worth: float
    condition: Condition


class Miner:
    """With `focus`, a condition holds at its one site and names no value beyond that site's."""

    def __init__(
        self,
        sites: Sites,
        gains: Gains,
        features: Collection[Feature],
        prices: Prices,
        focus: Sites | None = None,
    ) -> None:
        self._gains, self._prices = gains, prices
        self._focus = (
            {f: int(values_of(focus, f)[0]) for f in features} if focus is not None else None
        )
        self._columns = {f: np.unique(values_of(sites, f), return_inverse=True) for f in features}

    def conditions(self, most_tests: int) -> list[_Found]:
        """The best that names no word, and the best that does if it is worth more."""
        everywhere = np.ones(len(self._gains), bool)
        singles = sorted(self._tests(everywhere, self._columns), key=lambda one: -one.worth)
        general = [one for one in singles if not word_count(one.condition)]
        firsts = dict.fromkeys(
            (*singles[:_FIRST_TESTS], *general[:_FIRST_TESTS], *self._promising())
        )
        found = [*singles]
        for first in firsts if most_tests > 1 else ():
            test = first.condition[0]
            others = [feature for feature in self._columns if feature is not test.feature]
            price = self._prices.total(first.condition)
            least = max(first.worth, WORTH_A_TEST * first.worth)
            found += [
                _Found(second.worth - price, (test, *second.condition))
                for second in self._tests(self._passing(test), others)
                if second.worth - price > least
            ]
        found.sort(key=lambda one: -one.worth)
        plain = [one for one in found if not word_count(one.condition)]
        is_enough = plain and WORTH_A_TEST * plain[0].worth >= found[0].worth
        return plain[:1] if is_enough else list(dict.fromkeys([*plain[:1], *found[:1]]))

    def _passing(self, test: Test) -> _Flags:
        values, column = self._columns[test.feature]
        return (np.isin(values, test.values) == test.positive)[column]  # type: ignore[no-any-return]

    def _promising(self) -> Iterator[_Found]:
        """Values with much to gain, which may need a second test to shed their losses."""
        for feature in () if self._focus else (Feature.LEFT, Feature.RIGHT, *OWN_WORDS):
            if feature in self._columns:
                values, column = self._columns[feature]
                hopes = np.bincount(column, np.maximum(self._gains, 0)) * (values != _UNKNOWN)
                for best in np.argsort(-hopes, kind="stable")[:2]:
                    if hopes[best] > 0:
                        worth = self._gains[column == best].sum() - self._prices.of(feature)
                        yield _Found(worth, (Test(feature, (int(values[best]),)),))

    def _tests(self, among: _Flags, features: Collection[Feature]) -> Iterator[_Found]:
        gains = self._gains[among]
        for feature in features:
            values, column = self._columns[feature]
            sums = np.bincount(column[among], gains, len(values)) * (values != _UNKNOWN)
            price = self._prices.of(feature)
            most = _MOST_WORDS if feature in OWN_WORDS else _MOST_CATEGORIES
            most = 1 if feature is Feature.AROUND else most // 2 if feature in _PAIRS else most
            if self._focus is None:
                kept = _greatest(sums, price, most)
                named = tuple(values[kept].tolist())
            else:
                kept = np.flatnonzero(values == self._focus[feature])
                named = (self._focus[feature],) if self._focus[feature] != _UNKNOWN else ()
                most = min(most, 2)
            if named:
                yield _Found(sums[kept].sum() - price * len(named), (Test(feature, named),))
            sums[kept] = 0
            if len(shed := _greatest(-sums, price, most)):
                test = Test(feature, tuple(values[shed].tolist()), positive=False)
                yield _Found(gains.sum() - sums[shed].sum() - price * len(shed), (test,))


def _greatest(sums: Gains, price: float, most: int) -> Numbers:
    paying = np.flatnonzero(sums > price)
    best = paying[np.argsort(-sums[paying], kind="stable")[:most]]
    return best[sums[best] >= _LEAST_SHARE * sums[best].sum()]  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Speller:
    """Writes conditions for one grammar. The values of the test `hole` are written as HOLE."""

    symbols: Symbols
    category: Callable[[int], str]
    hole: Test | None = None

    def options(self, test: Test) -> list[str]:
        """For a test on one side, or on a word of the match."""
        if test == self.hole:
            return [HOLE]
        if test.feature in _WORDS:
            return list(map(self.symbols.spell_word, test.values))
        edge = "START" if test.feature in _ON_THE_LEFT else "END"
        parts = (divmod(v - 1, _PAIR) if test.feature in _PAIRS else (v - 1,) for v in test.values)
        return [" ".join(self.element(one, edge) for one in part) for part in parts]

    def element(self, category: int, edge: str) -> str:
        return edge if category == EDGE else self.category(category)

    def word_test(self, condition: Condition, feature: Feature) -> str:
        """`{word="a" | "b"}`, or nothing."""
        return "".join(
            f"{{word{'=' if test.positive else '!='}{' | '.join(self.options(test))}}}"
            for test in condition
            if test.feature is feature
        )

    def clauses(self, condition: Condition) -> list[tuple[bool, str, str]]:
        """Whether each is a `when`, and its two sides."""
        found: list[tuple[bool, str, str]] = []
        for test in sorted(
            condition, key=lambda t: (not t.positive, t.feature not in _ON_THE_LEFT)
        ):
            if test.feature is Feature.AROUND:
                left, right = divmod(test.values[0] - 1, _PAIR)
                sides = self.element(left, "START"), self.element(right, "END")
                found.append((test.positive, *sides))
            elif test.feature in _ON_THE_LEFT:
                found.append((test.positive, " | ".join(self.options(test)), ""))
            elif test.feature not in OWN_WORDS:
                joins = test.positive and found and not found[-1][2]
                left_side = found.pop()[1] if joins else ""
                found.append((test.positive, left_side, " | ".join(self.options(test))))
        return found

    def contexts(self, condition: Condition) -> str:
        return "".join(clause_text(*clause) for clause in self.clauses(condition))


def clause_text(positive: bool, left: str, right: str) -> str:
    return "  " + " ".join(filter(None, ("when" if positive else "unless", left, "_", right)))

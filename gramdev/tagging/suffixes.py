"""Guesses the states of an unknown word from its shape and its last letters.

Rare words stand in for unknown ones. The estimate for each ending is smoothed with that for the
ending one letter shorter, as in Brants's TnT, but by weights that follow the counts.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping

RARE = 10
_LONGEST_ENDING = 7
_SMOOTHING = 2.0


def _clues(word: str) -> list[tuple[str, str]]:
    """From the vaguest to the most exact."""
    if any(map(str.isdigit, word)):
        shape = "9a" if any(map(str.isalpha, word)) else "9"
    elif not any(map(str.isalpha, word)):
        shape = "."
    else:
        shape = ("A" if word[0].isupper() else "a") + "-" * ("-" in word)
    sizes = range(min(len(word), _LONGEST_ENDING) + 1)
    return [("", ""), *((shape, word[len(word) - size :].lower()) for size in sizes)]


class SuffixModel:
    def __init__(self, lexicon: Mapping[str, Counter[int]]) -> None:
        self._counts: dict[tuple[str, str], dict[int, int]] = defaultdict(dict)
        # A function word is not rare for having been seen only once with a capital.
        totals = {word: states.total() for word, states in lexicon.items()}
        totals = {word: max(total, totals.get(word.lower(), 0)) for word, total in totals.items()}
        limit = max(RARE, min(totals.values()))
        for word, states in lexicon.items():
            # Punctuation is never rare, but it is all that an unknown sign can go by.
            shape_only = _clues(word)[1:2] * (not word[0].isalnum())
            for clue in _clues(word) if totals[word] <= limit else shape_only:
                counts = self._counts[clue]
                for state in states:
                    counts[state] = counts.get(state, 0) + 1

    def guess(self, word: str) -> dict[int, float]:
        """The probability of each state, given the word."""
        estimate: dict[int, float] = {}
        for clue in _clues(word):
            if clue not in self._counts:
                break
            counts = self._counts[clue]
            weight = _SMOOTHING * len(counts) if estimate else 0
            total = sum(counts.values()) + weight
            estimate = {state: share * weight / total for state, share in estimate.items()}
            for state, frequency in counts.items():
                estimate[state] = estimate.get(state, 0) + frequency / total
        return estimate

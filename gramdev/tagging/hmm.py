"""A trigram hidden Markov model over numbered states, and Viterbi's algorithm with a beam.

Transitions mix trigram, bigram and unigram estimates, with Witten and Bell's weights. The time
is linear in the sentence.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache
from math import log

from gramdev.tagging.suffixes import RARE, SuffixModel

EDGE_STATE = 0
_BEAM = log(1000)
_MOST_STATES = 12
_LEAST_SHARE = 1e-3
_BACKOFF = 6.0
# As how many sightings of a rare word the guess from its ending counts.
_GUESS_WEIGHT = 0.3

Emissions = list[tuple[int, float]]


class Hmm:
    def __init__(
        self,
        size: int,
        lexicon: Mapping[str, Counter[int]],
        trigrams: Mapping[tuple[int, ...], int],
    ) -> None:
        self._lexicon, self._suffixes = lexicon, SuffixModel(lexicon)
        self._followers: dict[tuple[int, ...], Counter[int]] = defaultdict(Counter)
        for (first, second, third), frequency in trigrams.items():
            for history in ((), (second,), (first, second)):
                self._followers[history][third] += frequency
        unigrams = self._followers[()]
        self._total = unigrams.total() + size
        self._priors = [(unigrams[state] + 1) / self._total for state in range(size)]
        self._chances = cache(self._estimate)
        self._transitions = lru_cache(maxsize=20_000)(self._log_chances)
        self.emissions = lru_cache(maxsize=100_000)(self._emissions)

    def _estimate(self, history: tuple[int, ...]) -> list[float]:
        shorter = self._chances(history[1:]) if history[1:] else self._priors
        if not (followers := self._followers.get(history)):
            return shorter
        weight = _BACKOFF * len(followers)
        total = followers.total() + weight
        return [(followers.get(n, 0) + weight * p) / total for n, p in enumerate(shorter)]

    def _log_chances(self, history: tuple[int, ...]) -> list[float]:
        if history not in self._followers and len(history) == 2:
            return self._transitions(history[1:])
        return list(map(log, self._estimate(history)))

    def _emissions(self, word: str, is_first: bool, allowed: Collection[int] | None) -> Emissions:
        """Each likely state with log P(word | state), by Bayes's rule. `allowed` limits them."""
        seen = self._lexicon.get(word, Counter())
        lower = word.lower()
        if lower != word and (is_first or (word.isupper() and not seen)):
            seen = seen + self._lexicon.get(lower, Counter())
        weights: dict[int, float] = {s: n for s, n in seen.items() if not allowed or s in allowed}
        if seen.total() <= RARE or not weights:
            spellings = [lower] if lower in self._lexicon and is_first else [word]
            spellings += [lower] * (is_first and not seen and lower != word)
            for spelling in spellings:
                for state, share in self._suffixes.guess(spelling).items():
                    if not allowed or state in allowed:
                        weights[state] = weights.get(state, 0) + _GUESS_WEIGHT * share
        weights = weights or {state: self._priors[state] for state in allowed or ()}
        best = sorted(weights.items(), key=lambda entry: (-entry[1], entry[0]))[:_MOST_STATES]
        return [
            (state, log(weight / self._total / self._priors[state]))
            for state, weight in best
            if weight >= _LEAST_SHARE * best[0][1]
        ]

    def best_path(self, sentence: Sequence[Emissions]) -> tuple[list[int], float]:
        """The likeliest states and the log probability of the sentence with them."""
        scores: dict[tuple[int, int], float] = {(EDGE_STATE, EDGE_STATE): 0.0}
        origins: list[dict[tuple[int, int], int]] = []
        for emissions in (*sentence, [(EDGE_STATE, 0.0)]):
            floor = max(scores.values()) - _BEAM
            reached: dict[tuple[int, int], float] = {}
            origin: dict[tuple[int, int], int] = {}
            for history, score in scores.items():
                if score >= floor:
                    transitions = self._transitions(history)
                    for state, emission in emissions:
                        pair, total = (history[1], state), score + transitions[state] + emission
                        if pair not in reached or total > reached[pair]:
                            reached[pair], origin[pair] = total, history[0]
            scores = reached
            origins.append(origin)
        pair = max(scores, key=scores.__getitem__)
        score, path = scores[pair], []
        for origin in reversed(origins[1:]):
            path.append(pair[0])
            pair = origin[pair], pair[0]
        return path[::-1], score

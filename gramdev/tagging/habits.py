"""Learns from a corpus how it cuts text into words."""

import re
from dataclasses import replace

from gramdev.tagging.conventions import LANGUAGES, Conventions
from gramdev.tagging.counts import Counts

_ELISION = re.compile(r"[^\W\d_]+'")
_ABBREVIATION = re.compile(r"[^\W\d_][\w.]+\.")


def language_of(counts: Counts) -> Conventions | None:
    frequency = counts.frequencies()

    def coverage(language: Conventions) -> int:
        return sum(frequency[word] for word in language.function_words)

    best = max(LANGUAGES.values(), key=coverage)
    # Languages share short words, so a few frequent ones prove nothing.
    variety = len(best.function_words & frequency.keys()) / len(best.function_words)
    is_sure = coverage(best) > 0.15 * frequency.total() and variety > min(0.7, len(frequency) / 700)
    return best if is_sure else None


def conventions_of(counts: Counts) -> Conventions:
    """Those of the corpus's language, if we know it, and what its own words show."""
    base, frequency = language_of(counts) or Conventions(), counts.frequencies()
    # A corpus that expands contractions says so, or has hardly any left.
    left = sum(frequency[word] for word in base.contractions)
    expands = counts.contractions or left < 0.002 * frequency.total()
    learnt = {word: parts for word, parts in counts.contractions.items() if "'" not in word}
    dotted = filter(_ABBREVIATION.fullmatch, frequency)
    return replace(
        base,
        abbreviations=base.abbreviations | {w for w in dotted if frequency[w] > frequency[w[:-1]]},
        prefixes=base.prefixes or frozenset(filter(_ELISION.fullmatch, frequency)),
        contractions={**learnt, **(base.contractions if expands else {})},
    )

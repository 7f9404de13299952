"""What got better and what got worse between a baseline and a measurement."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from gramdev.corpus.model import Span
from gramdev.evaluation.baseline import CorpusBaseline
from gramdev.evaluation.scores import Scores
from gramdev.evaluation.yardstick import Flags, Keys, Measurement, Yardstick, distinct, without


@dataclass(frozen=True, eq=False)
class Reference:
    """The phrases found earlier, in the sentences that were `known` then."""

    found: Keys
    known: Flags
    scores: Scores | None


def reference_from_measurement(measurement: Measurement) -> Reference:
    known = np.ones(len(measurement.yardstick.corpus), bool)
    return Reference(measurement.found, known, measurement.scores)


def reference_from_baseline(baseline: CorpusBaseline, stick: Yardstick) -> Reference:
    recorded = [baseline.sentences.get(fingerprint) for fingerprint in stick.fingerprints]
    lengths = np.diff(stick.corpus.offsets).tolist()
    missed, spurious = (
        stick.encode(
            (
                n,
                [
                    span
                    for span in entry[side]
                    if span.start < lengths[n] and span.end <= lengths[n]
                ],
            )
            for n, entry in enumerate(recorded)
            if entry and entry[side]
        )
        for side in (0, 1)
    )
    right = without(stick.only(stick.gold, baseline.checked), missed)
    known = np.array([entry is not None for entry in recorded], bool)
    scores = baseline.scores if baseline.scores.categories else None
    return Reference(distinct(np.concatenate((right, spurious))), known, scores)


@dataclass(frozen=True, eq=False)
class Comparison:
    """The lists hold sentence numbers.

    `unmet` are wrong and unknown to the reference. `changed` differ, but for neither better nor
    worse; in a corpus without annotation that is every difference.
    """

    now: Measurement
    reference: Reference | None
    before: Keys
    fixed: list[int]
    broken: list[int]
    changed: list[int]
    unmet: list[int]

    @property
    def earlier_scores(self) -> Scores | None:
        return self.reference.scores if self.reference else None

    def versions(self, sentence: int) -> dict[str, list[Span]]:
        """A sentence's phrases before, now and in gold, as far as each exists."""
        stick = self.now.yardstick
        keys = {"before": self.before, "now": self.now.found, "gold": self.now.gold}
        if not (self.reference and self.reference.known[sentence]):
            del keys["before"]
        if not stick.corpus.annotation:
            del keys["gold"]
        return {version: stick.spans(found, sentence) for version, found in keys.items()}


def compare(now: Measurement, reference: Reference | None) -> Comparison:
    stick = now.yardstick
    nothing = np.zeros(len(stick.corpus), bool)
    known = reference.known if reference else nothing
    before = stick.only(reference.found, now.checked) if reference else now.found
    differs = known & (
        stick.sentences_with(without(before, now.found))
        | stick.sentences_with(without(now.found, before))
    )
    broken = fixed = nothing
    if stick.corpus.annotation:
        broken = differs & _worsened(stick, now.gold, before, now.found)
        fixed = differs & ~broken & _worsened(stick, now.gold, now.found, before)
    changed, unmet = differs & ~broken & ~fixed, now.wrong_sentences & ~known
    groups = (np.flatnonzero(flags).tolist() for flags in (fixed, broken, changed, unmet))
    return Comparison(now, reference, before, *groups)


def _worsened(stick: Yardstick, gold: Keys, old: Keys, new: Keys) -> Flags:
    """Sentences that lost a right phrase, or gained a wrong one on words that had no error."""
    old_missed = without(gold, old)
    lost = without(without(gold, new), old_missed)
    old_errors = np.concatenate((old_missed, without(old, gold)))
    fresh_errors = stick.clear_of(without(new, gold), old_errors)
    return stick.sentences_with(lost) | stick.sentences_with(fresh_errors)

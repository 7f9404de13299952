"""Finds the best next edits for a grammar: Brill's error-driven learning, with readable rules.

Errors suggest ideas. An idea is tried on the corpus without any condition, which shows where it
helps and where it harms, and then with the conditions that tell those places apart. What an idea
gained is remembered, so that later rounds try only those that may still be the best.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby, islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from gramdev.learning.additions import add
from gramdev.learning.anatomy import Anatomy
from gramdev.learning.conditions import WORTH_A_TEST, Condition, Miner
from gramdev.learning.ideas import Idea, Ideas, Misses, lowest
from gramdev.learning.narrowing import matches, narrow, removal, scoring_stages, trimmings
from gramdev.learning.rows import Sites
from gramdev.learning.trials import Standing, Suggestion, Trial
from gramdev.learning.widening import widen

IDEAS_TO_LIST = 64
_BATCH = 8
_MOST_PER_ROUND, _MOST_IN_VAIN = 24, 160
_LONGEST_PATTERN = 4
_LEAST_MARGIN = 0.6


class Progress(NamedTuple):
    """`found` is the whole list so far, best first."""

    done: int
    total: int
    found: tuple[Suggestion, ...]


def ranked(found: Iterable[Suggestion], across_kinds: bool = True) -> tuple[Suggestion, ...]:
    """Of edits that do the same, only the plainest stays."""
    kept: list[Suggestion] = []
    for one in sorted(found, key=lambda one: one.rank):
        if not any(one.repeats(other, across_kinds) for other in kept):
            kept.append(one)
    return tuple(kept)


def parted(found: Sequence[Suggestion]) -> tuple[list[Suggestion], list[Suggestion]]:
    """The edits that raise the score, and the removals that leave it as it is."""
    return [one for one in found if one.f1_change], [one for one in found if not one.f1_change]


def _attempt(standing: Standing, idea: Idea, condition: Condition = ()) -> Trial | None:
    edit = idea.write(condition)
    version = edit and standing.version.edited(edit.splices)
    return standing.attempt(edit, version) if edit and version else None


def conditions_for(idea: Idea, probe: Trial, focus: Sites | None = None) -> list[Condition]:
    """Held-out sentences have no say in them."""
    if idea.scope is None:
        return []
    bench, sites = probe.base.bench, idea.scope.sites(probe.base)
    sites = sites.only(~bench.word_is_held_out[sites.starts])
    gains = probe.gains_at(sites)
    miner = Miner(sites, gains, idea.scope.features, bench.prices, focus)
    found = miner.conditions(most_tests=1 if idea.scope.refuses else 2)
    to_beat = -np.inf if focus else 0 if idea.is_probe else max(0, WORTH_A_TEST * gains.sum())
    return [condition for worth, condition in found if worth > to_beat]


def _holds_up(trial: Trial) -> bool:
    """It must gain where it learned and not lose elsewhere. Words must prove themselves there."""
    learned, elsewhere = trial.gain(), trial.gain(held_out=True)
    needs_proof = trial.edit.words and trial.base.bench.held_out.any()
    # An edit that breaks nearly as much as it fixes makes work for later ones.
    is_clean = learned + elsewhere > _LEAST_MARGIN * trial.harm
    return learned > 0 and is_clean and (elsewhere > 0 if needs_proof else elsewhere >= 0)


class _Memory(NamedTuple):
    gain: float
    promise: float
    round: int


class Learner:
    """`workers` threads try ideas. The results do not depend on their number."""

    def __init__(self, standing: Standing, workers: int = 1) -> None:
        self.standing, self._workers = standing, workers
        self._memory: dict[Hashable, _Memory] = {}
        self.edits_taken = 0
        self._given = {pattern.place.text for pattern in standing.grammar.patterns}

    def suggestions(self) -> Iterator[Progress]:
        """The best edits, and then the patterns that can go at no cost."""
        ideas, removals = self._ideas()[:IDEAS_TO_LIST], self._removals()
        total = len(ideas) + len(removals)
        found: tuple[Suggestion, ...] = ()
        yield Progress(0, total, found)
        jobs = [(self._best_of, idea) for idea in ideas]
        jobs += [(self._if_free, idea) for idea in removals]
        for done, trial in enumerate(self._each(jobs), 1):
            if trial and (one := trial.suggestion()) and one.f1_change >= 0:
                found = ranked((*found, one))
            yield Progress(done, total, found)

    def learn(self, most: int) -> Iterator[Suggestion]:
        """Takes the best edit up to `most` times, and then tidies."""
        yield from islice(iter(self._improve, None), most)
        yield from self._prune()

    def _improve(self) -> Suggestion | None:
        """Takes the best edit, if there is one that helps."""
        ideas, best = self._ideas(), None
        most_gain = 0.0
        for start in range(0, min(len(ideas), _MOST_IN_VAIN), _BATCH):
            batch = ideas[start : start + _BATCH]
            is_enough = start >= _MOST_PER_ROUND or self._hope(batch[0]) < most_gain
            if best and is_enough:
                break
            results = zip(self._each([(self._best_of, one) for one in batch]), batch, strict=True)
            trials = {trial: idea for trial, idea in results if trial}
            for trial in sorted(trials, key=lambda trial: trial.rank):
                if best and trial.rank >= best[0].rank:
                    break
                if (one := trial.suggestion()) and one.f1_change > 0:
                    best, most_gain = (trial, one), trial.gain()
                    break
                key = trials[trial].key
                self._memory[key] = self._memory[key]._replace(gain=0)
        if best is None:
            return None
        self._take(best[1])
        self.edits_taken += 1
        return best[1]

    def _prune(self) -> Iterator[Suggestion]:
        """Takes out the learned patterns and contexts that later edits have left idle."""
        tried = set(self._given)
        while True:
            standing = self.standing
            patterns = (p for level in scoring_stages(standing) for p in level.patterns)
            if (pattern := next((p for p in patterns if p.place.text not in tried), None)) is None:
                return
            tried.add(pattern.place.text)
            anatomy = Anatomy(standing.version, pattern)
            for idea in (removal(anatomy), *trimmings(anatomy, *anatomy.statement.contexts)):
                trial = _attempt(standing, idea)
                if trial and trial.is_idle and (one := trial.suggestion()):
                    self._take(one)
                    yield one
                    break

    def _take(self, suggestion: Suggestion) -> None:
        old, texts = self.standing, {change.file: change.after for change in suggestion.changes}
        self.standing = Standing(old.bench, old.version.with_texts(texts))

    def _each(
        self, jobs: Sequence[tuple[Callable[[Idea], Trial | None], Idea]]
    ) -> Iterator[Trial | None]:
        if self._workers == 1:
            yield from (job(idea) for job, idea in jobs)
            return
        pool = ThreadPoolExecutor(self._workers)
        try:
            yield from pool.map(lambda pair: pair[0](pair[1]), jobs)
        finally:
            pool.shutdown(cancel_futures=True)

    def _ideas(self) -> list[Idea]:
        standing, ideas = self.standing, Ideas()
        bench, now, stick = standing.bench, standing.now, standing.bench.stick
        missed, spurious = (
            keys[~bench.is_held_out(keys)]
            for keys in map(standing.scored, (now.missed, now.spurious))
        )
        wanted = stick.decode(missed)
        if stick.corpus.annotation == "trees":
            # A phrase that was learned before its children would stand in their way.
            sentences = groupby(wanted, itemgetter(0))
            wanted = [(n, s) for n, own in sentences for s in lowest([span for _, span in own])]
        misses = Misses(standing, wanted, are_links=stick.dependencies is not None)
        widen(misses, ideas)
        add(misses, ideas, _LONGEST_PATTERN)
        is_wrong = np.zeros(stick.corpus.word_count, bool)
        is_wrong[stick.extents(spurious)[0]] = True
        narrow(standing, scoring_stages(standing), is_wrong, ideas)
        return sorted(ideas.found.values(), key=lambda idea: -self._hope(idea))

    def _hope(self, idea: Idea) -> float:
        """Other edits may have made an idea better since it was tried."""
        if (known := self._memory.get(idea.key)) is None:
            return idea.promise
        age = self.edits_taken - known.round
        return (1.2 * known.gain / known.promise + 0.004 * age) * idea.promise

    def _best_of(self, idea: Idea) -> Trial | None:
        """A condition must pay for the categories and words that it names."""
        standing, best, most = self.standing, None, 0.0
        probe = _attempt(standing, idea)
        conditions = [(), *conditions_for(idea, probe)] if probe else []
        for condition in conditions[idea.is_probe :]:
            trial = _attempt(standing, idea, condition) if condition else probe
            if trial and _holds_up(trial):
                worth = trial.gain() - standing.bench.prices.total(condition)
                best, most = (trial, worth) if worth > WORTH_A_TEST * most else (best, most)
        self._memory[idea.key] = _Memory(best.gain() if best else 0, idea.promise, self.edits_taken)
        return best

    def _removals(self) -> list[Idea]:
        """Those that win least come first."""
        standing = self.standing
        wins = {pattern: len(hits) for pattern, hits in matches(standing, scoring_stages(standing))}
        return [
            removal(Anatomy(standing.version, one)) for one in sorted(wins, key=wins.__getitem__)
        ]

    def _if_free(self, idea: Idea) -> Trial | None:
        trial = _attempt(self.standing, idea)
        return trial if trial and min(trial.gain(), trial.gain(held_out=True)) >= 0 else None

"""Runs an edited grammar over the corpus, and says what the edit did."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gramdev.cancelling import checkpoint
from gramdev.errors import GrammarError
from gramdev.evaluation.scores import Score
from gramdev.evaluation.yardstick import Flags, Keys, Measurement, Yardstick, without
from gramdev.learning.conditions import Gains, Prices
from gramdev.learning.layout import removed
from gramdev.learning.rows import Numbers, Rows, Sites, Symbols
from gramdev.learning.versions import KINDS, Change, Edit, Version
from gramdev.lint.names import Tags, tags_of
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import Engine
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.parses import Parses
from gramdev.wording import counted

FEWEST_TO_SPLIT = 25
_BLOCKS = 50


class Bench:
    """A corpus to try edits on. Every fifth block of its sentences is `held_out` from learning."""

    def __init__(self, stick: Yardstick, engine: Engine, symbols: Symbols | None = None) -> None:
        self.stick, self.engine, self.symbols = stick, engine, symbols or Symbols()
        size = len(stick.corpus)
        self.has_gold = stick.corpus.annotation is not None
        blocks = np.arange(size) // max(1, size // _BLOCKS)
        self.held_out: Flags = (blocks % 5 == 4) & (size >= FEWEST_TO_SPLIT and self.has_gold)
        self.word_is_held_out = np.repeat(self.held_out, np.diff(stick.corpus.offsets))
        # One mended phrase gains about 2. A word must mend more than one.
        scale = stick.corpus.word_count / 40_000
        self.prices = Prices(category=0.5 + scale, word=2.5 + 1.5 * scale)

    def is_held_out(self, keys: Keys) -> Flags:
        return self.word_is_held_out[self.stick.extents(keys)[0]]


class Standing:
    """A version of the grammar, run over the bench's corpus."""

    def __init__(self, bench: Bench, version: Version, earlier: Parses | None = None) -> None:
        checkpoint()
        self.bench, self.version, self.grammar = bench, version, version.grammar
        self.parses = run_cascade(self.grammar.tables, bench.stick.corpus, bench.engine, earlier)
        self.now: Measurement = bench.stick.measure(self.parses)
        self.rows = Rows(self.parses, bench.symbols)

    @property
    def score(self) -> Score | None:
        return self.now.scores.overall if self.now.scores else None

    def scored(self, keys: Keys) -> Keys:
        stick = self.bench.stick
        return keys if stick.dependencies else stick.only(keys, self.grammar.tables.chunks)

    @cached_property
    def links(self) -> Numbers:
        """Each word's governor, and under it the label."""
        links = np.full((2, self.parses.corpus.word_count), NONE)
        if self.grammar.tables.choices:
            governor, label = map(np.asarray, self.parses.attachments[:2])
            names = np.array(list(map(self.bench.symbols.category, self.parses.names)))
            attached = np.flatnonzero(governor != NONE)
            links[:, attached] = governor[attached], names[label[attached]]
        return links

    @cached_property
    def _tags(self) -> Tags:
        return tags_of(self.version.analysis.outline, [self.bench.stick.corpus])

    def attempt(self, edit: Edit, version: Version) -> Trial | None:
        """None if the edited grammar cannot run."""
        try:
            after = Standing(self.bench, version, self.parses)
        except GrammarError:
            return None
        sides = without(after.now.found, self.now.found), without(self.now.found, after.now.found)
        come, gone = map(self.scored, sides)
        is_unseen = not (self.bench.stick.dependencies or len(come) or len(gone))
        relinked = int((self.links != after.links).any(axis=0).sum()) if is_unseen else 0
        return Trial(self, edit, version, after.now, come, gone, relinked)

    def tidied(self, version: Version) -> Version | None:
        """Takes out what an edit has left idle. None if the edit brings other warnings."""
        known = {(problem.kind, problem.message) for problem in self.version.warnings}
        excess = version.warning_counts(self._tags) - self._warning_counts
        if not excess:
            return version
        idle = [
            statement.place
            for problem in version.warnings
            if problem.kind in excess.keys() & {"never-wins", "unused-macro"}
            and (problem.kind, problem.message) not in known
            for statement in version.analysis.outline.statements
            if statement.place.source.name == problem.file and statement.place.line == problem.line
        ]
        tidier = version.edited(map(removed, idle)) if 0 < len(idle) <= excess.total() else None
        return tidier and self.tidied(tidier)

    @cached_property
    def _warning_counts(self) -> Counter[str]:
        return self.version.warning_counts(self._tags)


@dataclass(frozen=True, eq=False)
class Trial:
    """`come` and `gone` are the scored phrases, or dependencies, that the edit made and unmade.

    Where there are none, `relinked` counts the dependencies that changed although no score sees it.
    """

    base: Standing
    edit: Edit
    version: Version
    now: Measurement
    come: Keys
    gone: Keys
    relinked: int

    @cached_property
    def _weighted(self) -> tuple[Keys, Gains]:
        """Each change, with its share in the change of F1. Without gold, any change is a loss."""
        keys, score = np.concatenate((self.come, self.gone)), self.base.score
        if score is None:
            return keys, np.full(len(keys), -1.0)
        f1 = max(score.f1 / 100, 0.5)
        is_gold = _are_gold(keys, self.base.now)
        signs = np.repeat([1, -1], [len(self.come), len(self.gone)])
        return keys, signs * (2 * is_gold - f1)

    @property
    def rank(self) -> tuple[float, ...]:
        """By the change in F1 as it is shown, and then the more general first."""
        before, scores, kind = self.base.score, self.now.scores, KINDS.index(self.edit.kind)
        if before is None or scores is None:
            return 0, self.edit.words, len(self.come) + len(self.gone), kind
        change = scores.overall.f1 - before.f1
        return -round(change, 2), self.edit.words, -change, kind

    @property
    def is_idle(self) -> bool:
        return not len(self.come) + len(self.gone) + self.relinked

    @property
    def harm(self) -> float:
        weights = self._weighted[1]
        return float(-weights[weights < 0].sum())

    def gain(self, held_out: bool = False) -> float:
        keys, weights = self._weighted
        return float(weights[self.base.bench.is_held_out(keys) == held_out].sum())

    def gains_at(self, sites: Sites) -> Gains:
        """Changes that overlap form a region. Its sites share a gain, and each bears a loss."""
        keys, weights = self._weighted
        stick = self.base.bench.stick
        starts, ends = stick.extents(keys)
        size = stick.corpus.word_count + 1
        spanning = np.bincount(starts + 1, minlength=size) - np.bincount(ends, minlength=size)
        region = np.cumsum(np.cumsum(spanning) == 0)
        total = np.cumsum(np.bincount(region[starts], weights, size + 1))
        first, last = region[sites.starts], region[sites.ends - 1]
        gains: Gains = total[last] - total[first - 1]
        return np.where(gains > 0, gains / np.bincount(first, minlength=1)[first], gains)

    def suggestion(self) -> Suggestion | None:
        """None if the edit would leave a new warning in the grammar."""
        version = self.base.tidied(self.version)
        if version is None:
            return None
        new, bench = self.now, self.base.bench
        fixed, broken = self.come, self.gone
        if bench.has_gold:
            fixed = _mended(self.come, self.gone, new)
            broken = _mended(self.gone, self.come, new)
        held_out = Tally(*(int(bench.is_held_out(keys).sum()) for keys in (fixed, broken)))
        return Suggestion(
            self.edit,
            version.changes_from(self.base.version),
            fixed,
            broken,
            self.come,
            self.relinked,
            self.base.score,
            new.scores.overall if new.scores else None,
            held_out if bench.held_out.any() else None,
            self.rank,
        )


def _are_gold(keys: Keys, now: Measurement) -> Flags:
    return np.append(now.gold, -1)[np.searchsorted(now.gold, keys)] == keys  # type: ignore[no-any-return]


def _mended(come: Keys, gone: Keys, now: Measurement) -> Keys:
    """Gold that has come, and what was wrong and has gone with nothing in its place."""
    stray = now.yardstick.clear_of(without(gone, now.gold), come)
    return np.sort(np.concatenate((come[_are_gold(come, now)], stray)))


class Tally(NamedTuple):
    fixes: int
    breaks: int

    def __str__(self) -> str:
        return f"fixes {self.fixes:,}, breaks {self.breaks:,}"


@dataclass(frozen=True, eq=False)
class Suggestion:
    """Without gold there are no scores: `fixed` is then what comes, and `broken` what goes."""

    edit: Edit
    changes: tuple[Change, ...]
    fixed: Keys
    broken: Keys
    come: Keys
    relinked: int
    before: Score | None
    after: Score | None
    held_out: Tally | None
    rank: tuple[float, ...]

    @property
    def tally(self) -> Tally:
        return Tally(len(self.fixed), len(self.broken))

    @property
    def f1_change(self) -> float:
        return self.after.f1 - self.before.f1 if self.after and self.before else 0.0

    @property
    def counts(self) -> list[tuple[str, int]]:
        labels = ("fixes", "breaks") if self.after else ("builds", "removes")
        return list(zip(labels, self.tally, strict=True))

    @property
    def effect(self) -> str:
        counts = ", ".join(f"{label} {times:,}" for label, times in self.counts)
        return f"{counts}, F1 {self.f1_change:+.2f}" if self.after else counts

    @property
    def side_effect(self) -> str:
        return f"changes {counted(self.relinked, 'dependency', 'dependencies')}" * bool(
            self.relinked
        )

    def repeats(self, other: Suggestion, across_kinds: bool) -> bool:
        """Edits that change nothing are not alike for that."""
        if self.changes == other.changes or not (across_kinds or self.edit.kind == other.edit.kind):
            return self.changes == other.changes
        pairs = (self.fixed, other.fixed), (self.broken, other.broken)
        is_same = self.after == other.after and all(np.array_equal(a, b) for a, b in pairs)
        return is_same and sum(self.tally) > 0

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.edit.kind,
            "title": self.edit.title,
            "changes": [
                {"file": change.name, "line": line, "diff": rows}
                for change in self.changes
                for line, rows in change.hunks()
            ],
            **self.tally._asdict(),
            "unscored_dependency_changes": self.relinked,
            "f1_change": self.f1_change,
            "after": self.after.to_dict() if self.after else None,
            "held_out": self.held_out._asdict() if self.held_out else None,
        }

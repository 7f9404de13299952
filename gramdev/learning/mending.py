"""The smallest edits that mend one error, each measured on a corpus."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count, zip_longest

import numpy as np

from gramdev.cancelling import checkpoint
from gramdev.corpus.model import Span
from gramdev.errors import GrammarError
from gramdev.evaluation.dependencies import as_span, base_label
from gramdev.evaluation.yardstick import Yardstick, without
from gramdev.learning.additions import add
from gramdev.learning.conditions import Condition
from gramdev.learning.ideas import Idea, Ideas, Misses
from gramdev.learning.narrowing import narrow
from gramdev.learning.search import Progress, conditions_for, ranked
from gramdev.learning.trials import Bench, Standing, Suggestion, Trial
from gramdev.learning.versions import Version
from gramdev.learning.widening import widen
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from gramdev.runtime.parses import Parses

_MOST_IDEAS = 60
_LONGEST_PATTERN = 12


@dataclass(frozen=True)
class Goal:
    """That the one sentence of `stick` have a phrase or a dependency, or no longer have it.

    A chunk is sought in IOB output, not in the tree. `parts` are phrases that the wanted one lacks.
    """

    stick: Yardstick
    span: Span
    is_wanted: bool = True
    is_link: bool = False
    is_chunk: bool = False
    parts: tuple[Span, ...] = ()

    def holds_in(self, parses: Parses) -> bool:
        if self.is_link:
            found = list(map(as_span, parses.links.dependencies(0)))
        else:
            found = parses.in_sentence(parses.chunks() if self.is_chunk else parses.phrases(), 0)
        return (self.span in found) == self.is_wanted

    def is_met(self, version: Version) -> bool:
        try:
            return self.holds_in(run_cascade(version.grammar.tables, self.stick.corpus, PLAIN))
        except GrammarError:
            return False


def mend(standing: Standing, goal: Goal) -> Iterator[Progress]:
    """Plain edits come first. Once one does no harm, those with conditions wait their turn."""
    search = _Search(standing, goal)
    ideas = _ideas(standing, search.sentence, goal)
    done, total = count(1), 2 * len(ideas)
    waiting = []
    for idea in ideas:
        probe = None if idea.is_probe else search.attempt(idea)
        waiting.append(partial(search.confine, idea, probe, search.offer(probe)))
        yield Progress(next(done), total, search.found)
        if not any(one.f1_change >= 0 for one in search.found):
            waiting.pop()()
            yield Progress(next(done), total, search.found)
    for confine in waiting:
        confine()
        yield Progress(next(done), total, search.found)


class _Search:
    def __init__(self, corpus: Standing, goal: Goal) -> None:
        self._corpus, self._goal, stick = corpus, goal, goal.stick
        if goal.is_wanted and not goal.is_link and goal.span not in stick.written[0]:
            # The user's own wish may have the gold phrases inside it.
            stick = Yardstick(replace(stick.corpus, annotation=None))
        self.sentence = Standing(Bench(stick, PLAIN, corpus.bench.symbols), corpus.version)
        self.found: tuple[Suggestion, ...] = ()

    def attempt(
        self, idea: Idea, condition: Condition = (), must_mend: bool = True
    ) -> Trial | None:
        checkpoint()
        edit = idea.write(condition)
        version = edit and self._corpus.version.edited(edit.splices)
        if edit and version and (not must_mend or self._goal.is_met(version)):
            return self._corpus.attempt(edit, version)
        return None

    def offer(self, trial: Trial | None) -> bool:
        if one := trial and trial.suggestion():
            self.found = ranked((*self.found, one), across_kinds=False)
        return bool(one)

    def confine(self, idea: Idea, probe: Trial | None, is_offered: bool) -> None:
        if idea.scope is None:
            return
        # A new pattern may overshoot in this very sentence, until a context holds it back.
        if probe is None and len(idea.scope.features) > 1 and not idea.scope.refuses:
            probe = self.attempt(idea, must_mend=False)
        sites = idea.scope.sites(self.sentence)
        focus = sites.only((sites.starts <= idea.anchor) & (idea.anchor < sites.ends))
        if probe and len(focus.first) and (probe.harm or not is_offered):
            for condition in conditions_for(idea, probe, focus):
                trial = self.attempt(idea, condition)
                if trial and (
                    not is_offered or trial.gain() > probe.gain() or 2 * trial.harm < probe.harm
                ):
                    self.offer(trial)


def _ideas(corpus: Standing, sentence: Standing, goal: Goal) -> list[Idea]:
    """Each kind takes its turn, so that the first answers are of several kinds."""
    span, stick = goal.span, sentence.bench.stick
    wanted = [*goal.parts, span]
    if not goal.is_wanted:
        missed = sentence.now.missed
        elsewhere = stick.clear_of(missed, stick.encode([(0, [span])]))
        wanted = stick.spans(without(missed, elsewhere), 0)
    misses = Misses(sentence, ((0, one) for one in wanted), goal.is_link, corpus)
    widened, added, narrowed = Ideas(), Ideas(), Ideas()
    widen(misses, widened)
    add(misses, added, _LONGEST_PATTERN)
    is_wrong = np.zeros(stick.corpus.word_count, bool)
    is_wrong[span.start : span.start + 1 if goal.is_link else span.end] = True
    stages = [one for one in sentence.grammar.stages if goal.is_link or not one.options.is_relation]
    # The stages that build its like are the likeliest to be at fault.
    stages.sort(key=lambda stage: all(base_label(p.category) != span.cat for p in stage.patterns))
    narrow(sentence, stages, is_wrong, narrowed)
    narrowing = sorted(narrowed.found.values(), key=lambda idea: idea.scope is None)
    if goal.is_wanted:
        turns = zip_longest(widened.found.values(), added.found.values())
        return [*filter(None, chain(*turns))][:_MOST_IDEAS] + narrowing[: _MOST_IDEAS // 3]
    turns = zip_longest(narrowing, [*widened.found.values(), *added.found.values()])
    return [*filter(None, chain(*turns))][:_MOST_IDEAS]

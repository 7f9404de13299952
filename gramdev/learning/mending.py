"""The smallest edits that mend one error, each measured on a corpus."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, zip_longest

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
    """Plain edits come first, and then those that a condition confines."""
    stick = goal.stick
    if goal.is_wanted and not goal.is_link and goal.span not in stick.written[0]:
        stick = Yardstick(replace(stick.corpus, annotation=None))
    sentence = Standing(Bench(stick, PLAIN, standing.bench.symbols), standing.version)
    ideas, found = _ideas(standing, sentence, goal), tuple[Suggestion, ...]()
    scopes = {idea: idea.scope for idea in ideas if idea.scope}
    total = len(ideas) + len(scopes)

    def tried(idea: Idea, condition: Condition = (), must_mend: bool = True) -> Trial | None:
        checkpoint()
        edit = idea.write(condition)
        version = edit and standing.version.edited(edit.splices)
        if edit and version and (not must_mend or goal.is_met(version)):
            return standing.attempt(edit, version)
        return None

    def offer(trial: Trial | None) -> bool:
        nonlocal found
        if one := trial and trial.suggestion():
            found = ranked((*found, one), across_kinds=False)
        return bool(one)

    probes: dict[Idea, tuple[Trial | None, bool]] = {}
    for done, idea in enumerate(ideas, 1):
        probe = None if idea.is_probe else tried(idea)
        probes[idea] = probe, offer(probe)
        yield Progress(done, total, found)
    for done, (idea, scope) in enumerate(scopes.items(), len(ideas) + 1):
        probe, is_offered = probes.pop(idea)
        # A new pattern may overshoot in this very sentence, until a context holds it back.
        if probe is None and len(scope.features) > 1 and not scope.refuses:
            probe = tried(idea, must_mend=False)
        sites = scope.sites(sentence)
        focus = sites.only((sites.starts <= idea.anchor) & (idea.anchor < sites.ends))
        if probe and len(focus.first) and (probe.harm or not is_offered):
            for trial in filter(None, (tried(idea, c) for c in conditions_for(idea, probe, focus))):
                if not is_offered or trial.gain() > probe.gain() or 2 * trial.harm < probe.harm:
                    offer(trial)
        yield Progress(done, total, found)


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

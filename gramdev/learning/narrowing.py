"""Ideas that keep a pattern from matching where it does harm, or take it out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from gramdev.compiler.model import Level, Pattern
from gramdev.evaluation.yardstick import Flags
from gramdev.language import syntax as s
from gramdev.learning import layout
from gramdev.learning.anatomy import (
    Anatomy,
    Path,
    operand,
    requantified,
    shown,
    with_option,
    without_part,
)
from gramdev.learning.conditions import CONTEXTS, Condition, Feature, clause_text, word_count
from gramdev.learning.ideas import Idea, Ideas, Scope, speller_of
from gramdev.learning.moves import moving_to, taken_from_level
from gramdev.learning.rows import Sites
from gramdev.learning.trials import Standing
from gramdev.learning.versions import Edit, Splice
from gramdev.survey.hits import Hits, hits_by_pattern
from gramdev.wording import shortened

# A wrong match says little about which part of its pattern is to blame.
_PROMISE_OF_A_REFUSAL, _PROMISE_OF_A_GUESS = 1.0, 0.15


def scoring_stages(standing: Standing) -> list[Level]:
    """Those that run and can bear on the score. Clauses above the chunks cannot."""
    grammar, stick = standing.grammar, standing.bench.stick
    runs = zip(grammar.stages, grammar.tables.stages, strict=True)
    stages = [level for level, stage in runs if stage.switched_on]
    if stick.dependencies:
        return stages
    levels, chunks = [one for one in stages if not one.options.is_relation], grammar.tables.chunks
    while chunks and levels and not any(p.category in chunks for p in levels[-1].patterns):
        levels.pop()
    return levels


def matches(standing: Standing, levels: list[Level]) -> Iterator[tuple[Pattern, Hits]]:
    for level in levels:
        record = standing.parses.records[standing.grammar.stages.index(level)]
        yield from zip(level.patterns, hits_by_pattern(standing.parses, record), strict=True)


def narrow(standing: Standing, levels: list[Level], is_wrong: Flags, ideas: Ideas) -> None:
    """`is_wrong` marks the words at which the parse is in error."""
    wrong_before = np.concatenate(([0], np.cumsum(is_wrong)))
    for pattern, hits in matches(standing, levels):
        wrong = hits.starts[wrong_before[hits.ends] > wrong_before[hits.starts]]
        if len(wrong):
            anatomy = Anatomy(standing.version, pattern)
            ideas.add(_refusing(standing, anatomy), _PROMISE_OF_A_REFUSAL * len(wrong), wrong[0])
            trimmed = trimmings(anatomy, anatomy.statement.body)
            for idea in (*trimmed, *_counts(anatomy), *_delays(standing, anatomy)):
                ideas.add(idea, _PROMISE_OF_A_GUESS * len(wrong), wrong[0])


def removal(anatomy: Anatomy) -> Idea:
    parts = taken_from_level(anatomy, layout.removed(anatomy.pattern.place))
    edit = Edit("remove", f"Remove {shortened(anatomy.pattern.place.text, 50)}", parts)
    return Idea((anatomy.key, "remove"), lambda _: edit)


def _paths(path: Path) -> Iterator[Path]:
    yield path
    for child in () if isinstance(path[-1], s.Calculus | s.Except) else s.children(path[-1]):
        yield from _paths([*path, child])


def _idea(anatomy: Anatomy, title: str, path: Path, part: Splice) -> Idea:
    edit = partial(anatomy.edit, "narrow", title, path, part)
    return Idea((anatomy.key, title), lambda _: edit())


def trimmings(anatomy: Anatomy, *roots: s.Located) -> Iterator[Idea]:
    """Each alternative, and each optional part, left out of these parts of a pattern."""
    for path in (path for root in roots for path in _paths([anatomy.statement, root])):
        node = path[-1]
        if isinstance(node, s.Choice):
            parts = node.options
        elif isinstance(node, s.Sequence):
            parts = node.parts
        else:
            continue
        for number, part in enumerate(parts):
            is_idle = isinstance(node, s.Choice) or (isinstance(part, s.Repeat) and not part.least)
            splice = without_part(node, parts, number)
            if is_idle and "#" not in splice.place.text:
                yield _idea(anatomy, f"Leave out {shown(part)}", path, splice)


def _counts(anatomy: Anatomy) -> Iterator[Idea]:
    for path in _paths([anatomy.statement, anatomy.statement.body]):
        if isinstance(path[-2], s.Repeat):
            for title, least, repeats in (
                ("Require {}", 1, None),
                ("Take {} only once", None, False),
            ):
                if part := requantified(path, least, repeats):
                    yield _idea(anatomy, title.format(shown(path[-1])), path, part)


def _delays(standing: Standing, anatomy: Anatomy) -> Iterator[Idea]:
    levels = [level for level in standing.grammar.levels if not str(level.options)]
    if anatomy.level in levels[:-1] and anatomy.pattern.category != "_":
        yield moving_to(anatomy, standing.grammar, levels[levels.index(anatomy.level) + 1])


def _refusing(standing: Standing, anatomy: Anatomy) -> Idea:
    """Removal is the probe: where it gains, the pattern should not match."""
    statement, speller, bare = anatomy.statement, speller_of(standing), removal(anatomy)
    stage = standing.grammar.stages.index(anatomy.level)
    core: s.Located = statement.body
    while isinstance(core, s.Repeat | s.Role | s.Assignment):
        core = core.body
    by_word = anatomy.is_element(core) and not isinstance(core, s.WordValue | s.Except)
    tests = core.tests if isinstance(core, s.Tested) else ()
    by_word &= not any((test.attribute.text, test.operator) == ("word", "=") for test in tests)

    def sites(run: Standing) -> Sites:
        number = anatomy.level.patterns.index(anatomy.pattern)
        hits = hits_by_pattern(run.parses, run.parses.records[stage])[number]
        return run.rows[stage].over(hits.starts, hits.ends)

    def write(condition: Condition) -> Edit | None:
        if not condition:
            return bare.write(())
        test = condition[0]._replace(positive=not condition[0].positive)
        if test.feature is Feature.FIRST_WORD:
            kind, title = "word test", "Test the word"
            part = _with_word_test(core, speller.word_test((test,), test.feature))
        else:
            kind, title = "context", "Add a context"
            part = _with_clause(statement, *speller.clauses((test,))[0])
        return anatomy.edit(kind, title, [statement], part, words=word_count(condition))

    features = (*CONTEXTS, *[Feature.FIRST_WORD] * by_word)
    return replace(bare, write=write, scope=Scope(sites, features, refuses=True))


def _with_word_test(node: s.Located, test: str) -> Splice:
    if not isinstance(node, s.Tested):
        place, text = operand(node)
        return Splice(place, text + test)
    last = node.tests[-1]
    if (last.attribute.text, last.operator) != ("word", "!="):
        return Splice(layout.after(last.place), f", {test[1:-1]}")
    if test.startswith("{word!="):
        return with_option([node, last, last.value], test.removeprefix("{word!=")[:-1])
    return Splice(last.place, test[1:-1])


def _with_clause(statement: s.Pattern, positive: bool, left: str, right: str) -> Splice:
    """An `unless` on one side joins another on that side."""
    for clause in () if positive or (left and right) else statement.contexts:
        side, other = (clause.left, clause.right) if left else (clause.right, clause.left)
        if side and not other and not clause.positive:
            return with_option([statement, clause, side], left or right)
    return Splice(layout.after(statement.place), clause_text(positive, left, right))

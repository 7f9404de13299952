"""Ideas that add a pattern, a `retag` or a relation."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from gramdev.compiler.model import Level, Pattern
from gramdev.compiler.rules import NO_PHRASE
from gramdev.errors import Place
from gramdev.evaluation.dependencies import base_label
from gramdev.evaluation.yardstick import Flags
from gramdev.learning import layout
from gramdev.learning.alignment import Alignment, Reader
from gramdev.learning.conditions import (
    CONTEXTS,
    HOLE,
    OWN_WORDS,
    Condition,
    Feature,
    Speller,
    word_count,
)
from gramdev.learning.ideas import (
    PROMISE_OF_A_MISS,
    Example,
    Idea,
    Ideas,
    Misses,
    Scope,
    speller_of,
)
from gramdev.learning.rows import Run
from gramdev.learning.spelling import is_name
from gramdev.learning.trials import Standing
from gramdev.learning.versions import Edit, Splice
from gramdev.runtime.kernels.arrays import NONE

_ISLANDS, _JOINS, _REPAIRS = "islands", "joins", "repairs"
_Writer = Callable[[Speller, Condition], str]


@dataclass(frozen=True)
class _Home:
    """The level at `stage`, or with a `name` a new level that reads that stage's input."""

    stage: int
    name: str = ""


def add(misses: Misses, ideas: Ideas, longest: int) -> None:
    """`longest` bounds the runs of like elements in a new pattern."""
    for home, chosen in _link_homes(misses) if misses.are_links else _homes(misses):
        row, shapes = misses.rows[home.stage], dict[tuple[object, ...], list[Example]]()
        for example in misses.examples(home.stage, chosen):
            categories = row.category[example.first : example.stop].tolist()
            shape = categories if misses.are_links else [one for one, _ in groupby(categories)]
            if len(shape) <= longest and is_name(example.category):
                shapes.setdefault((example.category, *shape), []).append(example)
        for alike in shapes.values():
            make = _relating if misses.are_links else _building
            times = sum(example.times for example in alike)
            anchor = int(row.start[alike[0].first])
            ideas.add(make(misses, home, alike), PROMISE_OF_A_MISS * times, anchor)


def _homes(misses: Misses) -> Iterator[tuple[_Home, Flags]]:
    """Where new patterns could build the misses: among their like, or else as late as possible."""
    levels, end = misses.levels, len(misses.grammar.stages)
    waiting = np.ones(len(misses.starts), bool)
    clear = {stage: misses.clear(stage) for stage in (*levels, end)}
    free = {stage: clear[stage] & ~misses.blocked(stage) for stage in levels}
    if misses.standing.parses.corpus.annotation == "trees":
        # A phrase must wait for its children.
        free = {n: free[n] & (misses.are_settled(n) | ~clear[end]) for n in levels}
    homes: list[tuple[_Home, Flags]] = []
    for stage, level in reversed(levels.items()):
        built = [misses.rows.symbols.category(pattern.category) for pattern in level.patterns]
        homes.append((_Home(stage), free[stage] & np.isin(misses.categories, built)))
    if levels and not _only_repairs(levels[last := max(levels)]):
        homes.append((_Home(last), free[last] & clear[end]))
    homes.append((_Home(end, "phrases"), clear[end]))
    for stage in reversed(levels):
        if not _only_repairs(levels[stage]):
            homes.append((_Home(stage), free[stage]))
        homes.append((_own_level(misses, stage, _ISLANDS), clear[stage]))
    for home, possible in homes:
        if (chosen := waiting & possible).any():
            yield home, chosen
        waiting = waiting & ~possible
    # The words may also lie in phrases that can be opened.
    waiting = np.ones(len(misses.starts), bool)
    for stage in (end, *reversed(levels)):
        if (chosen := waiting & misses.fit(stage) & ~clear[stage]).any():
            yield _own_level(misses, stage, _JOINS), chosen
        waiting = waiting & ~misses.fit(stage)


def _own_level(misses: Misses, stage: int, name: str) -> _Home:
    """A new level above a stage, unless an earlier edit has put one there."""
    above = misses.levels.get(stage - 1)
    is_there = above and above.name.partition("-")[0] == name and misses.fit(stage - 1).any()
    return _Home(stage - 1) if is_there else _Home(stage, name)


def _only_repairs(level: Level) -> bool:
    return all(pattern.category == NO_PHRASE for pattern in level.patterns) and bool(level.patterns)


def _link_homes(misses: Misses) -> Iterator[tuple[_Home, Flags]]:
    """After the last relation of the same name, or else as late as both words are heads."""
    stages, waiting = misses.grammar.stages, np.ones(len(misses.starts), bool)
    ends = [n + 1 for n, stage in enumerate(stages) if stage.options.is_relation]
    labels = (misses.rows.symbols.category(base_label(stages[n - 1].name)) for n in ends)
    homes = [(n, misses.categories == label) for n, label in zip(ends, labels, strict=True)]
    for stage, possible in [*homes[::-1], *((n, waiting) for n in range(len(stages), 0, -1))]:
        if (chosen := waiting & possible & misses.fit(stage)).any():
            yield _Home(stage), chosen
        waiting = waiting & ~chosen


def _tested(speller: Speller, condition: Condition, names: list[str]) -> list[str]:
    first, *others = names
    first += speller.word_test(condition, Feature.FIRST_WORD)
    return [
        first,
        *others[:-1],
        *(o + speller.word_test(condition, OWN_WORDS[1]) for o in others[-1:]),
    ]


def _scope(stage: int, runs: list[Run], by_word: bool = True) -> Scope:
    features = (*CONTEXTS, *OWN_WORDS[: len(runs) * by_word])
    return Scope(lambda run: run.rows[stage].find(runs), features)


def _building(misses: Misses, home: _Home, alike: list[Example]) -> Idea:
    row, example = misses.rows[home.stage], alike[0]
    repeated = [
        [len(list(run)) > 1 for _, run in groupby(row.category[one.first : one.stop].tolist())]
        for one in alike
    ]
    weights = np.array([one.times for one in alike])
    repeats = weights @ np.array(repeated) > 0.05 * weights.sum()
    starts = [
        next(run)
        for _, run in groupby(range(example.first, example.stop), row.category.__getitem__)
    ]
    runs = [
        Run(int(row.category[at]), bool(more)) for at, more in zip(starts, repeats, strict=True)
    ]
    opened = misses.obstacles(home.stage)[starts].tolist()

    def body(speller: Speller, condition: Condition) -> str:
        names = _tested(speller, condition, [speller.category(run.category) for run in runs])
        return " ".join(
            (f"open({name})" if opens else name) + "+" * run.repeats
            for name, run, opens in zip(names, runs, opened, strict=True)
        )

    standing, shape = misses.standing, [run.category for run in runs]
    stages = standing.grammar.stages
    key = "add", example.category, *shape, home.name or stages[home.stage].name.partition("-")[0]

    def write(condition: Condition) -> Edit:
        title = f"Build {example.category} from {body(speller_of(standing), ())}"
        rival = None if home.name else _first_match(misses, example)
        parts = _with_pattern(standing, home, example.category, body, condition, rival)
        kind = "add" if condition or runs[1:] or home.name else "alternative"
        return Edit(kind, title + _confined(condition), parts, word_count(condition))

    # Whether two phrases belong together is not a matter of their head words.
    by_word = sum(opens * (1 + run.repeats) for opens, run in zip(opened, runs, strict=True)) < 2
    return Idea(key, write, _scope(home.stage, runs, by_word))


def _confined(condition: Condition) -> str:
    by_word = any(test.feature in OWN_WORDS for test in condition)
    in_context = any(test.feature not in OWN_WORDS for test in condition)
    return ", for some words" * by_word + ", in context" * in_context


def _first_match(misses: Misses, example: Example) -> Pattern | None:
    level = misses.grammar.stages[example.stage]
    classes = misses.rows.classes(example.stage)[example.first : example.stop].tolist()
    for pattern, transducer in zip(level.patterns, level.automata.transducers, strict=True):
        if pattern.category != example.category and Alignment(Reader(transducer), classes).matches:
            return pattern
    return None


def retagging(misses: Misses, old: int, new: int) -> Idea:
    standing = misses.standing
    stages, tag = standing.grammar.stages, standing.bench.symbols.categories[new]
    has_level = stages and _only_repairs(stages[0]) and not str(stages[0].options)
    home = _Home(0, "" if has_level else _REPAIRS)

    def body(speller: Speller, condition: Condition) -> str:
        return f"retag({_tested(speller, condition, [speller.category(old)])[0]}, {tag})"

    def write(condition: Condition) -> Edit | None:
        named = [v for t in condition if t.positive and t.feature in OWN_WORDS for v in t.values]
        # Only one error's own words may get a tag that they never have.
        if not is_name(tag) or not (misses.corpus or misses.rows.words_tagged(new)[named].all()):
            return None
        title = f"Retag {speller_of(standing).category(old)} as {tag}{_confined(condition)}"
        parts = _with_pattern(standing, home, NO_PHRASE, body, condition, None)
        return Edit("retag", title, parts, word_count(condition))

    return Idea(("retag", old, new), write, _scope(0, [Run(old)]), is_probe=True)


def _relating(misses: Misses, home: _Home, alike: list[Example]) -> Idea:
    standing, row, example = misses.standing, misses.rows[home.stage], alike[0]
    runs = [Run(category) for category in row.category[example.first : example.stop].tolist()]
    label = misses.rows.symbols.category(example.category)
    leads = ((misses.starts == row.head[example.first]) & (misses.categories == label)).any()
    roles = {len(runs) - 1: ":head", 0: ":dep"} if leads else {0: ":head", len(runs) - 1: ":dep"}

    def write(condition: Condition) -> Edit:
        speller = speller_of(standing)
        names = [speller.category(run.category) for run in runs]
        body = " ".join(
            name + roles.get(n, "") for n, name in enumerate(_tested(speller, condition, names))
        )
        line = layout.folded(f"relation {example.category} -> {body}{speller.contexts(condition)}")
        earlier = standing.grammar.stages[home.stage - 1]
        gap = "" if earlier.options.is_relation else "\n"
        part = layout.put_below(layout.last_statement(earlier), gap + line)
        title = f"Find {example.category} in {' '.join(names)}{_confined(condition)}"
        return Edit("add", title, (part,), word_count(condition))

    key = "relate", example.category, bool(leads), *runs
    return Idea(key, write, _scope(home.stage, runs))


def _with_pattern(
    standing: Standing,
    home: _Home,
    category: str,
    body: _Writer,
    condition: Condition,
    rival: Pattern | None,
) -> tuple[Splice, ...]:
    """The pattern joins one that is nearly the same, or goes above its rival, or below its like."""
    grammar, speller = standing.grammar, speller_of(standing)

    def statement(speller: Speller) -> str:
        return f"{category} -> {body(speller, condition)}{speller.contexts(condition)}"

    level = grammar.stages[home.stage] if home.stage < len(grammar.stages) else None
    lines = layout.indented(grammar, level, statement(speller))
    if home.name or level is None:
        return (layout.new_level(grammar, level, home.name, lines),)
    ahead = level.patterns[: level.patterns.index(rival)] if rival else level.patterns
    like = [pattern for pattern in ahead if pattern.category == category]
    for pattern in like:
        for test in (test for test in condition if test.positive):
            if end := _end_of_list(pattern.place, statement(replace(speller, hole=test))):
                more = "".join(f" | {option}" for option in speller.options(test))
                return (layout.rewritten(pattern.place, Splice(end, more)),)
    for pattern in () if condition else like:
        if not pattern.contexts and "{" not in pattern.place.text:
            more = f" | {body(speller, ())}"
            return (layout.rewritten(pattern.place, Splice(layout.after(pattern.place), more)),)
    if like:
        kin = [p for p in like if _opening(p.place.text) == _opening(statement(speller))]
        return (layout.put_below((kin or like)[-1].place, lines),)
    if rival:
        return (layout.put_above(rival.place, lines),)
    return (layout.put_below(layout.last_statement(level), lines),)


def _opening(statement: str) -> str:
    return re.split(r"[\s{,+]", re.split("->|→", statement, maxsplit=1)[1].strip())[0]


def _end_of_list(pattern: Place, template: str) -> Place | None:
    """If the pattern is the template with some alternatives in its hole, the end of those."""
    if HOLE not in template:
        return None
    head, tail = (r"\s+".join(map(re.escape, part.split(" "))) for part in template.split(HOLE))
    head, tail = (part.replace(r"\s+\s+", r"\s+") for part in (head, tail))
    found = re.fullmatch(rf"{head}((?:(?!\s(?:when|unless|_)\s)[^{{}}#])+){tail}", pattern.text)
    end = pattern.start + found.end(1) if found else NONE
    return replace(pattern, start=end, end=end) if found else None

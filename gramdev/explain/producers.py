"""Which patterns can make a category or a label, and what they are made of."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from gramdev.automata.bitsets import union
from gramdev.automata.transducer import ACCEPT
from gramdev.compiler.model import Grammar, Level, Pattern
from gramdev.compiler.rules import NO_PHRASE
from gramdev.debug.classes import possible_classes
from gramdev.debug.memos import memoized
from gramdev.explain.telling import is_bare_word
from gramdev.runtime.kernels.arrays import PHRASE, RETAG


class Producer(NamedTuple):
    """`is_inner` if it makes the category by `[CAT …]` or `retag`."""

    stage: int
    level: Level
    pattern: int
    is_inner: bool


def _made_by(pattern: Pattern) -> Iterator[tuple[str, bool]]:
    if pattern.category != NO_PHRASE:
        yield pattern.category, False
    for action in pattern.rule.actions:
        if action.kind in (PHRASE, RETAG) and action.category:
            yield action.category, True


@memoized
def producers(grammar: Grammar) -> dict[str, list[Producer]]:
    found: dict[str, list[Producer]] = {}
    for stage, level in enumerate(grammar.stages):
        for index, pattern in enumerate(() if level.options.is_relation else level.patterns):
            for category, is_inner in dict.fromkeys(_made_by(pattern)):
                found.setdefault(category, []).append(Producer(stage, level, index, is_inner))
    return found


@memoized
def suppliers(grammar: Grammar, level: Level, classes: int) -> list[str]:
    """The phrases among these classes that lower levels, or the level's own passes, can make."""
    limit = grammar.stages.index(level) + ((level.options.repeat or 0) > 1)
    classifier = level.automata.tables.classifier
    return [
        name
        for name, makers in producers(grammar).items()
        if makers[0].stage < limit and classes & possible_classes(classifier, name, False)
    ]


@memoized
def classes_read_by(level: Level, pattern: int) -> tuple[int, int]:
    """All that a pattern reads anywhere, and those of them that it asks for by category."""
    rows, pieces = level.automata.transducers[pattern].arcs, level.patterns[pattern].pieces
    reads = {arc.label for row in rows for arc in row if arc.label}
    by_category = (read.classes for read in reads if not is_bare_word(pieces[read.piece]))
    return union(read.classes for read in reads), union(by_category)


@memoized
def raw_materials(grammar: Grammar, category: str) -> list[tuple[Level, int, int]]:
    """`classes_read_by`, level by level, for all that makes a category or the phrases in it."""
    categories = [category]
    found: dict[Level, tuple[int, int]] = {}
    for name in categories:
        for _, level, pattern, _ in producers(grammar)[name]:
            known, by_category = classes_read_by(level, pattern)
            before = found.get(level, (0, 0))
            found[level] = known | before[0], by_category | before[1]
            categories += [c for c in suppliers(grammar, level, known) if c not in categories]
    return [(level, *classes) for level, classes in found.items()]


@memoized
def is_only_a_tag(grammar: Grammar, category: str) -> bool:
    """True if only `retag` makes it, and before any phrase has been built."""
    last = producers(grammar)[category][-1].stage
    return not any(
        pattern.category != NO_PHRASE or any(a.kind == PHRASE for a in pattern.rule.actions)
        for level in grammar.stages[: last + 1]
        for pattern in level.patterns
    )


@memoized
def is_ingredient(grammar: Grammar, category: str, part: str) -> bool:
    """True if some pattern for `category` reads a `part` anywhere."""
    return any(
        classes_read_by(level, pattern)[1]
        & possible_classes(level.automata.tables.classifier, part, is_word)
        for _, level, pattern, _ in producers(grammar)[category]
        for is_word in (False, True)
    )


@memoized
def states_needing_a_phrase(grammar: Grammar, level: Level, pattern: int) -> frozenset[int]:
    """Those from which the pattern cannot be finished, or cannot go on, with words alone."""
    classifier, built = level.automata.tables.classifier, producers(grammar)
    names = {text for atom in classifier.categories.atoms for text in getattr(atom, "texts", ())}
    of_phrases = union(
        possible_classes(classifier, name, w) for name in built for w in (False, True)
    )
    of_tags = union(
        possible_classes(classifier, name, True) for name in {*names - built.keys(), ""}
    )
    only_phrases = of_phrases & ~of_tags
    rows = level.automata.transducers[pattern].arcs
    sources = defaultdict(set)
    for state, row in enumerate(rows):
        for arc in row:
            if not arc.label or arc.label.classes & ~only_phrases:
                sources[arc.target].add(state)
    free, waiting = {ACCEPT}, [ACCEPT]
    for state in waiting:
        waiting += sources[state] - free
        free |= sources[state]
    return frozenset(
        state
        for state, row in enumerate(rows)
        if state not in free or not any(a.label and a.label.classes & ~only_phrases for a in row)
    )

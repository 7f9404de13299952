"""Which patterns can make a category or a label, and what they are made of."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from gramdev.automata.bitsets import union
from gramdev.automata.transducer import ACCEPT
from gramdev.compiler.model import Grammar, Level, Pattern
from gramdev.compiler.rules import NO_PHRASE, Action, leaves
from gramdev.debug.classes import possible_classes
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
    for leaf in leaves(pattern.rule.expression):
        if isinstance(leaf, Action) and leaf.kind in (PHRASE, RETAG) and leaf.category:
            yield leaf.category, True


@lru_cache(maxsize=4)
def producers(grammar: Grammar) -> dict[str, list[Producer]]:
    found: dict[str, list[Producer]] = {}
    for stage, level in enumerate(grammar.stages):
        for index, pattern in enumerate(() if level.options.is_relation else level.patterns):
            for category, is_inner in dict.fromkeys(_made_by(pattern)):
                found.setdefault(category, []).append(Producer(stage, level, index, is_inner))
    return found


@lru_cache(maxsize=256)
def lower_categories(grammar: Grammar, stage: int) -> list[str]:
    """The phrases that a stage can be given, by lower levels or by its own earlier passes."""
    limit = stage + bool(grammar.stages[stage].options.repeat)
    return [name for name, makers in producers(grammar).items() if makers[0].stage < limit]


@lru_cache(maxsize=8192)
def is_ingredient(grammar: Grammar, category: str, part: str) -> bool:
    """True if some pattern for `category` reads a `part` anywhere."""
    for _, level, pattern, _ in producers(grammar)[category]:
        rows = level.automata.transducers[pattern].arcs
        read = union(arc.label.classes for row in rows for arc in row if arc.label)
        if read & possible_classes(level.automata.tables.classifier, part, False):
            return True
    return False


@lru_cache(maxsize=1024)
def states_needing_a_phrase(grammar: Grammar, level: Level, pattern: int) -> frozenset[int]:
    """Those from which the pattern cannot be finished with words alone."""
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
    free = {ACCEPT}
    while more := {
        state
        for state, row in enumerate(rows)
        if state not in free
        and any(a.target in free and (not a.label or a.label.classes & ~only_phrases) for a in row)
    }:
        free |= more
    return frozenset(range(len(rows))) - free

"""What automata prove about tag patterns, so that a translation can stay simple."""

from collections.abc import Iterable
from typing import NamedTuple

from gramdev.automata import calculus
from gramdev.automata import expressions as ex
from gramdev.automata.bitsets import from_members, union
from gramdev.automata.dfa import determinize, minimize
from gramdev.automata.ordered import determinize_in_order
from gramdev.automata.regexes import regexes_to_dfa
from gramdev.automata.transducer import ACCEPT, build_transducer
from gramdev.importing.algebra import Ahead, Anchor, Tags, all_tags, walk


class _Classes:
    """The kinds of category that some elements tell apart."""

    def __init__(self, elements: Iterable[Tags]) -> None:
        groups = (g for tags in elements for g in (tags.options, *(o for _, o in tags.also)))
        self._bits = {r: 1 << n for n, r in enumerate(dict.fromkeys(r for g in groups for r in g))}
        self.automaton = regexes_to_dfa(tuple((regex, False) for regex in self._bits))
        self._signatures = sorted({0, *self.automaton.dfa.accepts})

    def passes(self, tags: Tags, signature: int) -> bool:
        return all(
            any(signature & self._bits[regex] for regex in options) == positive
            for positive, options in ((True, tags.options), *tags.also)
        )

    def of(self, tags: Tags) -> int:
        return from_members(n for n, s in enumerate(self._signatures) if self.passes(tags, s))


def matches(tags: Tags, category: str) -> bool:
    classes = _Classes([tags])
    return any(classes.passes(tags, found) for found in classes.automaton.accepts_after(category))


def _over_classes(*expressions: ex.Expression) -> list[ex.Expression]:
    """For expressions without assertions."""
    classes = _Classes(tags for expression in expressions for tags in all_tags(expression))
    return [ex.substitute(e, lambda tags: ex.Symbol(classes.of(tags))) for e in expressions]


def prefers_longest(expression: ex.Expression) -> bool:
    """True if of two matches from one start, the longer always comes first."""
    transducers = [build_transducer(*_over_classes(expression))]
    first = determinize_in_order(transducers, int)
    try:
        return minimize(first) == minimize(determinize(transducers, int))
    except ex.TooLargeError:
        return False


def can_extend(shorter: ex.Expression, longer: ex.Expression) -> bool:
    """True if a match of the one can be the beginning of a longer match of the other."""
    shorter, longer = _over_classes(shorter, longer)
    anything = union(part.label for part in walk(longer) if isinstance(part, ex.Symbol))
    extended = calculus.sequence(shorter, ex.Repeat(ex.Symbol(anything), 1, None))
    return any(calculus.intersection(extended, longer).finals)


def can_share(one: ex.Expression, other: ex.Expression, at_start: bool = False) -> bool:
    """True if an element of the one, or its first with `at_start`, can stand in the other."""
    ours, theirs = (build_transducer(e).arcs for e in _over_classes(one, other))
    classes = [
        union(arc.label for row in rows for arc in row if arc.label)
        for rows in (ours[:1] if at_start else ours, theirs)
    ]
    return bool(classes[0] & classes[1])


class Neighbours(NamedTuple):
    """How look-aheads stand: `crowded` if one can meet another assertion at the same position."""

    leading: bool
    trailing: bool
    crowded: bool


def look_aheads_in(expression: ex.Expression) -> Neighbours:
    rows = build_transducer(expression).arcs
    openers = [0]
    for state in openers:
        openers += {a.target for a in rows[state] if a.label is Anchor.START} - set(openers)
    pairs = [
        (state, arc.label, after)
        for state, row in enumerate(rows)
        for arc in row
        if isinstance(arc.label, Ahead) or arc.label is Anchor.END
        for after in rows[arc.target]
    ]
    aheads = [(state, after) for state, label, after in pairs if isinstance(label, Ahead)]
    return Neighbours(
        leading=any(state in openers and isinstance(after.label, Tags) for state, after in aheads),
        trailing=any(after.target == ACCEPT for _, after in aheads),
        crowded=any(isinstance(after.label, Ahead) for _, _, after in pairs)
        or any(isinstance(after.label, Anchor) for _, after in aheads),
    )

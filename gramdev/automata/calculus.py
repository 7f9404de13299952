"""Intersection, difference, reversal and restriction, with sets of symbols as labels."""

from collections.abc import Callable, Sequence

from gramdev.automata import expressions as ex
from gramdev.automata.dfa import NO_STATE, Dfa, determinize, minimize
from gramdev.automata.transducer import ACCEPT, Arc, Transducer, build_transducer


def star(symbols: int) -> ex.Expression:
    return ex.Repeat(ex.Symbol(symbols), 0, None)


def sequence(*parts: ex.Expression) -> ex.Expression:
    return ex.Sequence(parts)


def intersection(first: ex.Expression, second: ex.Expression) -> ex.Automaton:
    return _as_expression(_combine((first, second), lambda accepts: accepts == 0b11))


def difference(first: ex.Expression, second: ex.Expression) -> ex.Automaton:
    return _as_expression(_combine((first, second), lambda accepts: accepts == 0b01))


def restriction(
    centre: ex.Expression, left: ex.Expression, right: ex.Expression, size: int
) -> ex.Automaton:
    """The strings in which every `centre` has `left` before it and `right` after it.

    The symbols are 0 to `size` - 1; in the contexts, `size` and the next are the two edges.
    """
    start, end = ex.Symbol(1 << size), ex.Symbol(2 << size)
    plain, anything = star((1 << size) - 1), star((4 << size) - 1)
    before, after = sequence(start, plain), sequence(plain, end)
    offences = ex.Choice(
        (
            sequence(difference(before, sequence(anything, left)), centre, after),
            sequence(before, centre, difference(after, sequence(right, anything))),
        )
    )
    edged = _combine((sequence(start, plain, end), offences), lambda accepts: accepts == 0b01)
    entry = edged.step(0, size)
    if entry == NO_STATE:
        return ex.Automaton(((),), (False,))
    # State 0 takes the place of the state after the left edge.
    states = [entry, *range(1, len(edged.arcs))]
    arcs = tuple(
        {
            target: kept
            for target, symbols in edged.arcs[state].items()
            if (kept := symbols % (1 << size))
        }
        for state in states
    )
    accepts = tuple(int(edged.step(state, size + 1) != NO_STATE) for state in states)
    return _as_expression(minimize(Dfa(arcs, accepts)))


def _combine(operands: Sequence[ex.Expression], is_final: Callable[[int], bool]) -> Dfa:
    product = determinize([build_transducer(operand) for operand in operands], int)
    at_start = sum(ex.matches_empty(operand) << n for n, operand in enumerate(operands))
    accepts = tuple(int(is_final(accepts)) for accepts in (at_start, *product.accepts[1:]))
    return minimize(Dfa(product.arcs, accepts))


def _as_expression(dfa: Dfa) -> ex.Automaton:
    arcs = tuple(tuple((symbols, target) for target, symbols in row.items()) for row in dfa.arcs)
    return ex.Automaton(arcs, tuple(map(bool, dfa.accepts)))


def reverse(transducer: Transducer) -> Transducer:
    """Reads the same strings from the right. Outputs and preferences are lost."""
    rows: list[list[Arc]] = [[] for _ in range(len(transducer.arcs) + 1)]
    rows[1].append(Arc((), None, ACCEPT))
    for state, row in enumerate(transducer.arcs):
        for arc in row:
            if arc.target != ACCEPT:
                rows[arc.target + 1].append(Arc((), arc.label, state + 1))
    for state, row in enumerate(transducer.arcs):
        if any(arc.target == ACCEPT for arc in row):
            rows[0] += rows[state + 1]
    return Transducer(tuple(map(tuple, rows)))

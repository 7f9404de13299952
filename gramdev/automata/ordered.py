"""Determinization for a matcher that takes the first match by preference, not the longest.

A state is a list of threads, best first. A thread that has a match cuts off those after it, so each
later final state stands for a better match, and the last one that a scan passes is the winner.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from gramdev.automata.bitsets import members
from gramdev.automata.dfa import Dfa, check_size, disjoint_moves
from gramdev.automata.effort import spend
from gramdev.automata.transducer import ACCEPT, Arc, Transducer

# A transducer's index, and an arc that it may take next.
Thread = tuple[int, Arc]


def first_threads(transducers: Sequence[Transducer]) -> list[Thread]:
    """An empty match does not count, so it cuts nothing off."""
    threads = ((index, arc) for index, each in enumerate(transducers) for arc in each.arcs[0])
    return [thread for thread in threads if thread[1].target != ACCEPT]


def threads_after(transducers: Sequence[Transducer], taken: Iterable[Thread]) -> list[Thread]:
    """Those that follow on the arcs just taken, up to and with the first that has a match."""
    threads = []
    for index, state in dict.fromkeys((index, arc.target) for index, arc in taken):
        for arc in transducers[index].arcs[state]:
            threads.append((index, arc))
            if arc.target == ACCEPT:
                return threads
    return threads


def determinize_in_order(
    transducers: Sequence[Transducer], symbols_of: Callable[[Any], int]
) -> Dfa:
    """Earlier transducers are preferred. A final state accepts just one of them."""
    states = [first_threads(transducers)]
    state_of: dict[tuple[Thread, ...], int] = {}
    arcs, accepts, work = [], [], 0
    for threads in states:
        row: dict[int, int] = defaultdict(int)
        spend(len(threads) * (2 + len(threads) // 4096))
        moves: dict[int, int] = defaultdict(int)
        for number, (_, arc) in enumerate(threads):
            if arc.target != ACCEPT:
                moves[symbols_of(arc.label)] |= 1 << number
        for symbols, taken in disjoint_moves(moves.items()):
            following = threads_after(transducers, (threads[n] for n in members(taken)))
            spend(steps := 10 + 2 * taken.bit_count() + len(threads) // 128 + 3 * len(following))
            check_size(len(states), work := work + steps)
            target = state_of.setdefault(tuple(dict.fromkeys(following)), len(states))
            if target == len(states):
                states.append(following)
            row[target] |= symbols
        arcs.append(dict(row))
        accepts.append(sum(1 << index for index, arc in threads if arc.target == ACCEPT))
        check_size(len(states), work)
    return Dfa(tuple(arcs), tuple(accepts))

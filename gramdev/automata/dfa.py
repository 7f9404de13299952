"""Deterministic automata whose arcs carry sets of symbols."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from gramdev.automata.bitsets import lowest, members
from gramdev.automata.expressions import TooLargeError
from gramdev.automata.transducer import ACCEPT, Transducer
from gramdev.cancelling import checkpoint

MAX_STATES = 20_000
MAX_TABLE_CELLS = 20_000_000
_MAX_WORK = 10_000_000
NO_STATE = -1


@dataclass(frozen=True)
class Dfa:
    """State 0 is the start.

    `arcs[state]` maps a target to the symbols that lead there. `accepts[state]` is the set of
    the expressions that match on reaching the state.
    """

    arcs: tuple[dict[int, int], ...]
    accepts: tuple[int, ...]

    def step(self, state: int, symbol: int) -> int:
        arcs = self.arcs[state].items()
        return next((target for target, symbols in arcs if symbols >> symbol & 1), NO_STATE)

    def table(self, symbol_count: int) -> "array[int]":
        """The target of each state on each symbol, at `state * symbol_count + symbol`."""
        if len(self.arcs) * symbol_count > MAX_TABLE_CELLS:
            raise TooLargeError(f"a table of more than {MAX_TABLE_CELLS:,} cells")
        table = array("i", [NO_STATE]) * (len(self.arcs) * symbol_count)
        members_of = cache(members)
        for state, row in enumerate(self.arcs):
            for target, symbols in row.items():
                for symbol in members_of(symbols):
                    table[state * symbol_count + symbol] = target
        return table


def determinize(
    transducers: Sequence[Transducer],
    symbols_of: Callable[[Any], int],
    max_states: int = MAX_STATES,
) -> Dfa:
    """The subset construction on a union, ignoring outputs and the empty string.

    Each state splits only the symbols on its own arcs, so the cost does not depend on the size
    of the alphabet. It is exponential at worst, hence the limits.
    """
    moves: list[list[tuple[int, int]]] = []
    accepted: list[int] = []
    starts = []
    for index, transducer in enumerate(transducers):
        base = len(moves)
        starts.append(base)
        for row in transducer.arcs:
            moves.append([(symbols_of(a.label), base + a.target) for a in row if a.target >= 0])
            accepted.append(any(arc.target == ACCEPT for arc in row) << index)

    # The start is not in `state_of`: coming back to its subset is a match that is not empty.
    subsets = [frozenset(starts)]
    state_of: dict[frozenset[int], int] = {}
    arcs, accepts, work = [], [0], 0
    for subset in subsets:
        row_arcs: dict[int, int] = defaultdict(int)
        outgoing = [move for member in subset for move in moves[member]]
        for symbols, targets in disjoint_moves(outgoing):
            work += len(targets)
            if targets not in state_of:
                state_of[targets] = len(subsets)
                subsets.append(targets)
                accepts.append(sum({accepted[member] for member in targets}))
            row_arcs[state_of[targets]] |= symbols
        arcs.append(dict(row_arcs))
        work += len(outgoing)
        check_size(len(subsets), work, max_states)
    return Dfa(tuple(arcs), tuple(accepts))


def check_size(states: int, work: int, max_states: int = MAX_STATES) -> None:
    checkpoint()
    if states > max_states:
        raise TooLargeError(f"more than {max_states:,} states")
    if work > _MAX_WORK:
        raise TooLargeError("too many ways to be in the middle of a match")


def disjoint_moves(moves: Iterable[tuple[int, int]]) -> list[tuple[int, frozenset[int]]]:
    """Regroups (symbols, target) pairs so that no two share a symbol."""
    targets_of = defaultdict(set)
    for symbols, target in moves:
        targets_of[symbols].add(target)
    blocks: list[tuple[int, frozenset[int]]] = []
    covered = 0
    for symbols, targets in targets_of.items():
        if symbols & covered:
            for index, (block, reached) in enumerate(blocks[:]):
                if shared := block & symbols:
                    blocks[index] = (shared, reached | targets)
                    if shared != block:
                        blocks.append((block ^ shared, reached))
        if fresh := symbols & ~covered:
            blocks.append((fresh, frozenset(targets)))
            covered |= fresh
    return blocks


def minimize(dfa: Dfa) -> Dfa:
    """Hopcroft's algorithm, splitting on all symbols at once.

    States that reach no match are dropped, and the rest are numbered breadth first.
    """
    sources: list[list[tuple[int, int]]] = [[] for _ in dfa.arcs]
    for state, row in enumerate(dfa.arcs):
        for target, symbols in row.items():
            sources[target].append((state, symbols))
    block_of = _equivalence_blocks(dfa, sources)

    representatives = [0]
    number_of = {block_of[0]: 0} if 0 in block_of else {}
    arcs = []
    for state in representatives:
        merged: dict[int, int] = defaultdict(int)
        for target, symbols in sorted(dfa.arcs[state].items(), key=lambda arc: lowest(arc[1])):
            if target in block_of:
                if block_of[target] not in number_of:
                    number_of[block_of[target]] = len(representatives)
                    representatives.append(target)
                merged[number_of[block_of[target]]] |= symbols
        arcs.append(dict(merged))
    return Dfa(tuple(arcs), tuple(dfa.accepts[state] for state in representatives))


def _equivalence_blocks(dfa: Dfa, sources: list[list[tuple[int, int]]]) -> dict[int, int]:
    by_accepts = defaultdict(set)
    for state in _useful_states(dfa, sources):
        by_accepts[dfa.accepts[state]].add(state)
    blocks = list(by_accepts.values())
    block_of = {state: index for index, block in enumerate(blocks) for state in block}
    waiting = set(range(len(blocks)))
    while waiting:
        checkpoint()
        entering: dict[int, int] = defaultdict(int)
        for target in blocks[waiting.pop()]:
            for state, symbols in sources[target]:
                entering[state] |= symbols
        groups: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        for state, symbols in entering.items():
            groups[block_of[state]][symbols].add(state)
        for index, by_symbols in groups.items():
            parts = [index]
            for group in by_symbols.values():
                if len(group) < len(blocks[index]):
                    blocks[index] -= group
                    block_of.update(dict.fromkeys(group, len(blocks)))
                    parts.append(len(blocks))
                    blocks.append(group)
            if index not in waiting:
                parts.remove(max(parts, key=lambda part: len(blocks[part])))
            waiting.update(parts)
    return block_of


def _useful_states(dfa: Dfa, sources: list[list[tuple[int, int]]]) -> set[int]:
    useful = {state for state, accepts in enumerate(dfa.accepts) if accepts}
    stack = list(useful)
    while stack:
        for state, _ in sources[stack.pop()]:
            if state not in useful:
                useful.add(state)
                stack.append(state)
    return useful

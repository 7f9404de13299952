"""Deterministic automata whose arcs carry sets of symbols."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import filterfalse
from typing import Any

from gramdev.automata.bitsets import as_bytes, from_members, lowest, members
from gramdev.automata.effort import spend
from gramdev.automata.expressions import TooLargeError
from gramdev.automata.transducer import ACCEPT, Transducer

MAX_STATES = 20_000
MAX_TABLE_CELLS = 20_000_000
_MAX_WORK = 10_000_000
_STEPS_AT_ONCE = 10_000
NO_STATE = -1
_CELL = array("i").itemsize
_FEW_ARCS = 256 // _CELL
_BYTE_OF_CELL = [bytes((_CELL * k + n) % 256 for k in range(256)) for n in range(_CELL)]
_lowest = lru_cache(maxsize=2048)(lowest)


@dataclass(frozen=True)
class Dfa:
    """State 0 is the start.

    `arcs[state]` maps a target to the symbols that lead there, in the order of their lowest
    symbols. `accepts[state]` is the set of the expressions that match on reaching the state.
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
        spend(len(self.arcs) * (10 + symbol_count // 8))
        flags = cache(lambda symbols: int.from_bytes(as_bytes(symbols, symbol_count), "little"))

        @cache
        def layout(labels: tuple[int, ...]) -> bytearray:
            """For each byte of a row, its index in the bytes of NO_STATE and the row's targets."""
            spend(len(labels) * (1 + symbol_count // 200))
            arc_numbers = sum(n * flags(symbols) for n, symbols in enumerate(labels, 1))
            numbers = arc_numbers.to_bytes(symbol_count, "little")
            indexes = bytearray(_CELL * symbol_count)
            for offset, index_of_number in enumerate(_BYTE_OF_CELL):
                indexes[offset::_CELL] = numbers.translate(index_of_number)
            return indexes

        table, members_of = array("i"), cache(members)
        for row in self.arcs:
            if len(row) < _FEW_ARCS:
                targets = array("i", [NO_STATE, *row]).tobytes().ljust(256)
                table.frombytes(layout(tuple(row.values())).translate(targets))
                continue
            spend(symbol_count // 4)
            cells = [NO_STATE] * symbol_count
            for target, symbols in row.items():
                for symbol in members_of(symbols):
                    cells[symbol] = target
            table.fromlist(cells)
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
    # A move is a label with a target, and a set of moves is an int, so an arc costs one AND.
    number_of: dict[tuple[int, int], int] = {}
    leaving: list[list[int]] = []
    accepted: dict[int, int] = {}
    starts = []
    for index, transducer in enumerate(transducers):
        base = len(leaving)
        starts.append(base)
        for row in transducer.arcs:
            pairs = [(symbols_of(a.label), base + a.target) for a in row if a.target != ACCEPT]
            if len(pairs) < len(row):
                accepted[len(leaving)] = index
            leaving.append([number_of.setdefault(pair, len(number_of)) for pair in pairs])
    work = sum(10 + len(row) for row in leaving) * (1 + len(number_of) // 4096)
    check_size(0, work)
    spend(work)
    moves_with: dict[int, int] = defaultdict(int)
    for (symbols, _), number in number_of.items():
        moves_with[symbols] |= 1 << number
    labels = list(moves_with.items())
    label_number = {symbols: number for number, symbols in enumerate(moves_with)}
    label_of, target_of = [label_number[s] for s, _ in number_of], [t for _, t in number_of]
    moves_of = list(map(from_members, leaving))
    labels_of = [from_members(label_of[move] for move in row) for row in leaving]
    arc_steps = 2 + (len(number_of) + max(moves_with, default=0).bit_length()) // 256

    @cache
    def split(present: int) -> list[tuple[int, int]]:
        return disjoint_moves(map(labels.__getitem__, members(present)))

    # The start is not in `state_of`: coming back to its subset is a match that is not empty.
    subsets = [tuple(starts)]
    state_of: dict[tuple[int, ...], int] = {}
    state_after: dict[int, int] = {}
    arcs, accepts = [], [0]
    for subset in subsets:
        possible = present = 0
        for member in subset:
            possible |= moves_of[member]
            present |= labels_of[member]
        blocks = split(present)
        steps = 10 + (len(blocks) + len(subset) // 4) * arc_steps
        row_arcs: dict[int, int] = {}
        for symbols, moves in blocks:
            state = state_after.get(taken := moves & possible)
            if state is None:
                targets = tuple(sorted({target_of[move] for move in members(taken)}))
                state = state_after[taken] = state_of.setdefault(targets, len(subsets))
                if state == len(subsets):
                    subsets.append(targets)
                    accepts.append(from_members(accepted[t] for t in targets if t in accepted))
                steps += 10 + 2 * (taken.bit_count() + arc_steps)
                check_size(len(subsets), work + steps, max_states)
            row_arcs[state] = row_arcs[state] | symbols if state in row_arcs else symbols
        arcs.append(row_arcs)
        spend(steps)
        check_size(len(subsets), work := work + steps, max_states)
    return Dfa(tuple(arcs), tuple(accepts))


def check_size(states: int, work: int, max_states: int = MAX_STATES) -> None:
    if states > max_states:
        raise TooLargeError(f"more than {max_states:,} states")
    if work > _MAX_WORK:
        raise TooLargeError("too many ways to be in the middle of a match")


def disjoint_moves(moves: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Regroups pairs of a set of symbols and a set of moves, so that no two share a symbol.

    They come in the order of their lowest symbols.
    """
    blocks: list[int] = []
    reached: list[int] = []
    covered = steps = 0
    for symbols, own in moves:
        steps += 2 + own.bit_length() // 1024
        if overlap := symbols & covered:
            for index, block in enumerate(blocks):
                if shared := block & overlap:
                    if shared != block:
                        blocks[index] = shared
                        blocks.append(block ^ shared)
                        reached.append(reached[index])
                    reached[index] |= own
                    if not (overlap := overlap ^ shared):
                        break
            steps += (1 + index) * (1 + (covered.bit_length() + own.bit_length()) // 2048) // 2
            if steps > _STEPS_AT_ONCE:
                spend(steps)
                steps = 0
        if fresh := symbols & ~covered:
            blocks.append(fresh)
            reached.append(own)
            covered |= fresh
    spend(steps)
    in_order = sorted(zip(map(_lowest, blocks), blocks, reached, strict=True))
    return [each[1:] for each in in_order]


def minimize(dfa: Dfa) -> Dfa:
    """States that reach no match are dropped, and the rest are numbered breadth first."""
    spend(sum(20 + 6 * len(row) for row in dfa.arcs))
    sources: list[list[int]] = [[] for _ in dfa.arcs]
    for state, row in enumerate(dfa.arcs):
        for target in row:
            sources[target].append(state)
    block_of = _equivalence_blocks(dfa, sources)

    representatives, met = [0], {0}
    number_of = {NO_STATE: NO_STATE} | ({} if block_of[0] == NO_STATE else {block_of[0]: 0})
    for state in representatives:
        for target in filterfalse(met.__contains__, dfa.arcs[state]):
            met.add(target)
            if block_of[target] not in number_of:
                number_of[block_of[target]] = len(representatives)
                representatives.append(target)
    numbers = [number_of.get(block, NO_STATE) for block in block_of]
    arcs = [_redirected(dfa.arcs[state], numbers) for state in representatives]
    return Dfa(tuple(arcs), tuple(dfa.accepts[state] for state in representatives))


def _equivalence_blocks(dfa: Dfa, sources: list[list[int]]) -> list[int]:
    """Moore's refinement with Hopcroft's economy: the largest part of a block keeps its number,
    and only states with an arc to a renumbered one are looked at again.
    """
    unsettled = _useful_states(dfa, sources)
    by_accepts = defaultdict(set)
    for state in unsettled:
        by_accepts[dfa.accepts[state]].add(state)
    blocks = list(by_accepts.values())
    block_of = [NO_STATE] * len(dfa.arcs)
    for number, block in enumerate(blocks):
        for state in block:
            block_of[state] = number
    while unsettled:
        by_block = defaultdict(list)
        for state in unsettled:
            if len(blocks[block_of[state]]) > 1:
                by_block[block_of[state]].append(state)
        spend(len(unsettled) + sum(len(dfa.arcs[s]) for each in by_block.values() for s in each))
        splits = [(n, _by_behaviour(dfa, states, block_of)) for n, states in by_block.items()]
        unsettled = set()
        for number, parts in splits:
            rest, largest = blocks[number], max(parts, key=len)
            rest.difference_update(*parts)
            if len(rest) < len(largest):
                blocks[number] = largest
                parts = [part for part in (*parts, set(rest)) if part and part is not largest]
            for part in parts:
                for state in part:
                    block_of[state] = len(blocks)
                    unsettled.update(sources[state])
                blocks.append(part)
    return block_of


def _by_behaviour(dfa: Dfa, states: list[int], block_of: list[int]) -> list[set[int]]:
    groups = defaultdict(set)
    for state in states:
        groups[frozenset(_redirected(dfa.arcs[state], block_of).items())].add(state)
    return list(groups.values())


def _redirected(row: dict[int, int], numbers: list[int]) -> dict[int, int]:
    merged: dict[int, int] = {}
    for target, symbols in row.items():
        number = numbers[target]
        merged[number] = merged[number] | symbols if number in merged else symbols
    merged.pop(NO_STATE, None)
    return merged


def _useful_states(dfa: Dfa, sources: list[list[int]]) -> set[int]:
    useful = {state for state, accepts in enumerate(dfa.accepts) if accepts}
    newest = useful
    while newest:
        newest = set[int]().union(*map(sources.__getitem__, newest)) - useful
        useful |= newest
    return useful

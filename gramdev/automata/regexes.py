"""Python's regular expressions as automata over characters.

Automata match in linear time whatever the user wrote, and they tell which expressions can
match the same text. Python's own parser reads the syntax, so the dialect is exactly Python's,
less what is not regular.
"""

import re
import sys
import warnings
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any

from gramdev.automata import expressions as ex
from gramdev.automata.bitsets import from_members, members
from gramdev.automata.dfa import NO_STATE, Dfa, determinize
from gramdev.automata.effort import remembered, spend
from gramdev.automata.transducer import Transducer, build_transducer

_Ranges = tuple[tuple[int, int], ...]
_END = sys.maxunicode + 1
_STEPS_OF_A_SET = 1000
_BLOCK = 256


class RegexError(Exception):
    def __init__(self, message: str, hint: str) -> None:
        super().__init__(message)
        self.hint = hint


@dataclass(frozen=True)
class CharacterDfa:
    """Code points from `bounds[i]` up to the next bound are the symbol `symbols[i]`."""

    dfa: Dfa
    bounds: tuple[int, ...]
    symbols: tuple[int, ...]

    def step(self, state: int, character: str) -> int:
        return self.dfa.step(state, self.symbols[bisect_right(self.bounds, ord(character)) - 1])

    def accepts_after(self, choices: Iterable[str]) -> set[int]:
        """What can match a text that takes one character from each of `choices`."""
        states = {0}
        for choice in choices:
            spend(8 * len(states) * len(choice))
            states = {s if s == NO_STATE else self.step(s, c) for s in states for c in choice}
        return {0 if state == NO_STATE else self.dfa.accepts[state] for state in states}

    def texts(self, most: int) -> list[str] | None:
        """Every text that matches, or None if there are more than `most` or they are long."""
        if any(state in arcs for state, arcs in enumerate(self.dfa.arcs)):
            return None
        ranges = list(zip(self.symbols, self.bounds, (*self.bounds[1:], _END), strict=True))
        spend(len(ranges) * sum(map(len, self.dfa.arcs)) // 2)
        moves = [
            [
                (target, range(low, high))
                for target, symbols in arcs.items()
                for symbol, low, high in ranges
                if symbols >> symbol & 1
            ]
            for arcs in self.dfa.arcs
        ]
        found: list[str] = []
        frontier = [("", 0)]
        for _ in range(min(len(self.dfa.arcs), 100)):
            steps = [(text, *move) for text, state in frontier for move in moves[state]]
            if not steps:
                return found
            if len(found) + sum(len(codes) for _, _, codes in steps) > most:
                return None
            frontier = [(text + chr(code), to) for text, to, codes in steps for code in codes]
            found += [text for text, state in frontier if self.dfa.accepts[state]]
        return None


@remembered(2_000_000)
def regexes_to_dfa(regexes: tuple[tuple[str, bool], ...]) -> CharacterDfa:
    """One automaton for several (pattern, ignore case) pairs, each to match a whole text."""
    transducers = [_transducer(pattern, any_case) for pattern, any_case in regexes]
    spend(sum(len(arc.label or ()) // 8 for t in transducers for row in t.arcs for arc in row))
    labels = list({arc.label for t in transducers for row in t.arcs for arc in row} - {None})
    bounds, symbols, symbols_of = _partition(sorted(labels))
    return CharacterDfa(determinize(transducers, symbols_of.__getitem__), bounds, symbols)


def _partition(
    labels: Sequence[_Ranges],
) -> tuple[tuple[int, ...], tuple[int, ...], dict[_Ranges, int]]:
    spend(sum(map(len, labels)) * (2 + len(labels) // 256))
    toggles = {0: 0}
    for index, ranges in enumerate(labels):
        for bound in (bound for pair in ranges for bound in pair):
            toggles[bound] = toggles.get(bound, 0) ^ 1 << index
    bounds = tuple(sorted(toggles.keys() - {_END}))
    symbol_of: dict[int, int] = {}
    symbols, inside = [], 0
    for bound in bounds:
        inside ^= toggles[bound]
        symbols.append(symbol_of.setdefault(inside, len(symbol_of)))
    owners: list[list[int]] = [[] for _ in labels]
    for inside, symbol in symbol_of.items():
        spend(inside.bit_count() * (2 + len(symbol_of) // 1024))
        for index in members(inside):
            owners[index].append(symbol)
    return bounds, tuple(symbols), dict(zip(labels, map(from_members, owners), strict=True))


@remembered(2_000_000)
def _transducer(pattern: str, any_case: bool) -> Transducer:
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = _parser.parse(pattern, re.IGNORECASE if any_case else 0)
        return build_transducer(_convert(parsed, parsed.state.flags, at_start=True, at_end=True))
    except (re.error, OverflowError, ValueError) as failure:
        reason = getattr(failure, "msg", failure)
        hint = r"put a backslash before a character that stands for itself, as in \( or \*"
        raise RegexError(f"bad regular expression: {reason}", hint) from None
    except RecursionError:
        raise RegexError("this regular expression nests too deeply", "simplify it") from None


def _convert(items: Any, flags: int, at_start: bool, at_end: bool) -> ex.Expression:
    parts: list[ex.Expression] = []
    for index, (code, argument) in enumerate(items):
        first, last = at_start and index == 0, at_end and index == len(items) - 1
        if code in (_parser.LITERAL, _parser.NOT_LITERAL, _parser.ANY, _parser.IN):
            hashable = tuple(argument) if code is _parser.IN else argument
            ranges = _ranges(code, hashable, flags)
            spend(len(ranges) + (_STEPS_OF_A_SET if code is _parser.IN else 10))
            parts.append(ex.Symbol(ranges))
        elif code is _parser.BRANCH:
            parts.append(ex.Choice(tuple(_convert(o, flags, first, last) for o in argument[1])))
        elif code is _parser.SUBPATTERN:
            _, added, removed, body = argument
            parts.append(_convert(body, (flags | added) & ~removed, first, last))
        elif code in (_parser.MAX_REPEAT, _parser.MIN_REPEAT):
            least, most, body = argument
            once = most == 1
            inner = _convert(body, flags, first and once, last and once)
            parts.append(ex.Repeat(inner, least, None if most == _parser.MAXREPEAT else most))
        elif code is _parser.AT and "BOUNDARY" not in argument.name:
            if not (first if "BEGINNING" in argument.name else last):
                hint = r"write \$ or \^ for the character itself"
                raise RegexError("an anchor stands in the middle of this regular expression", hint)
        else:
            raise RegexError(
                r"look-around, back-references, possessive forms and \b are not supported",
                "combine plain tests instead, as in X{word=/.*ed/, word!=/un.*/}",
            )
    return ex.Sequence(tuple(parts))


@lru_cache(maxsize=4096)
def _ranges(code: Any, argument: Any, flags: int) -> _Ranges:
    """The code points that one single-character item matches, ends exclusive."""
    if code is _parser.ANY:
        return ((0, _END),)
    if code is _parser.LITERAL and not flags & re.IGNORECASE:
        return ((argument, argument + 1),)
    if code is _parser.LITERAL and argument not in _case_points():
        return ((argument, argument + 1),)
    # The answer can change only at a character that is named or has a case, or just after one.
    parts = argument if code is _parser.IN else [(_parser.LITERAL, argument)]
    named = [value for kind, value in parts if kind is _parser.LITERAL]
    named += [bound for kind, value in parts if kind is _parser.RANGE for bound in value]
    points = {0, _END, *named, *(point + 1 for point in named)}
    for category in (value for kind, value in parts if kind is _parser.CATEGORY):
        points.update(_category_bounds(category, flags & (re.ASCII | re.UNICODE)))
    known = _case_points() if flags & re.IGNORECASE else frozenset()
    probes, text = _probes(frozenset(points - known), known)
    runs = _runs(code, list(argument) if code is _parser.IN else argument, flags, text)
    return tuple((probes[start], probes[end]) for start, end in runs)


@lru_cache(maxsize=8)
def _probes(points: frozenset[int], known: frozenset[int]) -> tuple[list[int], str]:
    probes = sorted(points | known)
    return probes, "".join(map(chr, probes[:-1]))


def _runs(code: Any, argument: Any, flags: int, text: str) -> list[tuple[int, int]]:
    """Asking Python gets classes and letter case exactly right."""
    state = _parser.State()
    state.flags = flags
    item = _parser.SubPattern(state, [(code, argument)])
    run = _parser.SubPattern(state, [(_parser.MAX_REPEAT, (1, _parser.MAXREPEAT, item))])
    return [found.span() for found in _compiler.compile(run).finditer(text)]


@cache
def _category_bounds(category: Any, flags: int) -> list[int]:
    # No letter, digit or space lies beyond the fourth plane.
    runs = _runs(_parser.IN, [(_parser.CATEGORY, category)], flags, _characters(0x40000))
    return [bound for run in runs for bound in run]


@cache
def cased_characters() -> str:
    text = _characters(0x20000)  # no letter beyond the second plane has a case
    blocks = (text[start : start + _BLOCK] for start in range(0, len(text), _BLOCK))
    return "".join(c for block in blocks if _has_case(block) for c in block if _has_case(c))


def _has_case(text: str) -> bool:
    return text.lower() != text or text.upper() != text


@cache
def _case_points() -> frozenset[int]:
    return frozenset(ord(character) + after for character in cased_characters() for after in (0, 1))


def _characters(count: int) -> str:
    """The first so many code points."""
    planes, data = count >> 16, bytearray(4 * count)
    data[0::4] = bytes(range(256)) * (256 * planes)
    data[1::4] = b"".join(bytes([n]) * 256 for n in range(256)) * planes
    data[2::4] = b"".join(bytes([n]) * 0x10000 for n in range(planes))
    return data.decode("utf-32-le", "surrogatepass")

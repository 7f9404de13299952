"""Remembers what statements mean, so that an edit lowers only those that it bears on.

A meaning is found by a fingerprint of all that it depends on: the statement's text, the
fingerprints of the macros in it, its files' versions, and the features. Its places are stored
relative to the statement or macro that they lie in, and are put back only if someone asks.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from hashlib import blake2b
from typing import Any, TypeVar

from gramdev.automata.effort import spend, spent
from gramdev.compiler.model import Piece
from gramdev.compiler.scope import Readings, Scope
from gramdev.errors import Place, Source
from gramdev.language import syntax as s
from gramdev.language.recent import Recent
from gramdev.language.summaries import summary_of
from gramdev.runtime.conditions import ElementTest
from gramdev.textfiles import file_version

_Value = TypeVar("_Value")
# The macro's name, or None for the statement itself, and two offsets from its start.
_Spot = tuple[str | None, int, int]


@dataclass(frozen=True)
class _Meaning:
    value: Any
    pieces: list[tuple[ElementTest | None, _Spot, _Spot, tuple[str, ...]]]
    mentions: list[tuple[_Spot, str]]
    role_choices: dict[str, Readings]
    steps: int


_meanings: Recent[_Meaning] = Recent(5_000_000)


class Meanings:
    """For one pass over a grammar's statements, in order."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._fingerprints: dict[str, bytes] = {}
        self._macros_in: dict[Source, list[s.Macro]] = defaultdict(list)
        self._places: dict[str, Place] = {}
        self._declarations: dict[tuple[int, int], bytes] = {}
        self.mentions: Callable[[], Iterable[s.Name]] = tuple

    def define(self, macro: s.Macro) -> None:
        self._fingerprints[macro.name.text] = self._fingerprint(macro)
        self._macros_in[macro.place.source].append(macro)
        self._places[macro.name.text] = macro.place

    def recall(
        self,
        statement: s.Statement,
        setting: Hashable,
        work: Callable[[], tuple[_Value, Sequence[Piece]]],
    ) -> tuple[_Value, Callable[[], Iterable[Piece]]]:
        """What `work` gives, which may also depend on `setting`. It sets `mentions`."""
        scope, fingerprint = self._scope, self._fingerprint(statement)
        spend(len(scope.feats) + len(scope.broken))
        key = fingerprint, setting, self._declared(), frozenset(scope.broken)
        known = _meanings.get(key)
        if known and all(scope.role_choices.get(n, r) == r for n, r in known.role_choices.items()):
            spend(known.steps)
            scope.role_choices |= known.role_choices
            place = partial(_place, statement.place, self._places)
            self.mentions = lambda: (s.Name(place(spot), text) for spot, text in known.mentions)
            return known.value, lambda: (
                Piece(test, place(spot), place(use), options)
                for test, spot, use, options in known.pieces
            )
        earlier, scope.problems, before = scope.problems, {}, spent()
        try:
            value, pieces = work()
            is_renamed = any(name.endswith("′") for name in scope.roles_named)
            if not scope.problems and not is_renamed:
                meaning = self._detached(statement, value, pieces, spent() - before)
                _meanings.put(key, meaning, meaning.steps + 500)
        finally:
            self.mentions = partial(iter, scope.mentions)
            earlier |= scope.problems
            scope.problems = earlier
        return value, partial(iter, pieces)

    def _fingerprint(self, statement: s.Statement) -> bytes:
        scope, summary, place = self._scope, summary_of(statement), statement.place
        macros = [(name, self._of_macro(name)) for name in summary.names if name in scope.macros]
        paths = (place.source.folder / name for name in summary.data_files)
        files = [(str(path), file_version(path)) for path in paths]
        return _digest(place.text, macros, self._built(summary.names), files)

    def _of_macro(self, name: str) -> object:
        """Of one that is defined further down, only a test on FEATS asks what it looks like."""
        if name in self._fingerprints:
            return self._fingerprints[name]
        macro = self._scope.macros[name]
        spend((macro.place.end - macro.place.start) // 4)
        return macro.place.text, self._built(summary_of(macro).names)

    def _built(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name in self._scope.built]

    def _declared(self) -> bytes:
        scope = self._scope
        counts = len(scope.features), len(scope.feats)  # they only grow
        if counts not in self._declarations:
            self._declarations[counts] = _digest(scope.features, sorted(scope.feats))
        return self._declarations[counts]

    def _detached(
        self, statement: s.Statement, value: object, pieces: Sequence[Piece], steps: int
    ) -> _Meaning:
        scope, own = self._scope, statement.place

        def spot(place: Place) -> _Spot:
            name, base = None, own.start
            if place.source is not own.source or place.start < own.start:
                macros = self._macros_in[place.source]
                macro = macros[bisect_right(macros, place.start, key=lambda m: m.place.start) - 1]
                name, base = macro.name.text, macro.place.start
            return name, place.start - base, place.end - base

        return _Meaning(
            value,
            [(piece.test, spot(piece.place), spot(piece.use), piece.options) for piece in pieces],
            [(spot(name.place), name.text) for name in scope.mentions],
            {name: scope.role_choices[name] for name in scope.roles_named},
            steps,
        )


def _digest(*parts: object) -> bytes:
    return blake2b(ascii(parts).encode(), digest_size=16).digest()


def _place(own: Place, macros: dict[str, Place], spot: _Spot) -> Place:
    name, start, end = spot
    base = own if name is None else macros[name]
    return Place(base.source, base.start + start, base.start + end)

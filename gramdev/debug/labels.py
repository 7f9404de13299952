"""Names a set of a level's classes in the grammar's own words."""

import re
from itertools import accumulate
from operator import or_

from gramdev.automata.bitsets import lowest
from gramdev.cancelling import checkpoint
from gramdev.compiler.model import Grammar, Level, Piece
from gramdev.debug.memos import memoized
from gramdev.wording import shortened

_PIECE_WIDTH = 28


def piece_text(piece: Piece) -> str:
    return shortened(piece.place.text, _PIECE_WIDTH)


class Labeller:
    def __init__(self, grammar: Grammar, level: Level) -> None:
        alphabet = level.automata.alphabet
        self._everything = (1 << alphabet.size) - 1
        # The first name for a set stays: macros that the level uses, other macros, then pieces.
        self._names: dict[int, str] = {}
        pieces = [(p, p.test) for pattern in level.patterns for p in pattern.pieces if p.test]
        for piece, test in pieces:
            if piece.place.text in grammar.element_macros:
                self._names.setdefault(alphabet.classes_of[test], piece.place.text)
        for name, test in grammar.element_macros.items():
            if classes := alphabet.fit(test):
                self._names.setdefault(classes, name)
        for piece, test in pieces:
            self._names.setdefault(alphabet.classes_of[test], piece_text(piece))
        self._names.setdefault(self._everything, "ANY")
        self._names.pop(0, None)

    def terms(self, classes: int) -> list[str]:
        """Expressions whose union is exactly these classes."""
        checkpoint()
        if classes in self._names:
            return [self._names[classes]]
        whole = [named for named in self._names if not named & ~classes]
        chosen, left = set(), classes
        for named in sorted(whole, key=int.bit_count, reverse=True):
            if named & left:
                chosen.add(named)
                left &= ~named
        terms = {named: name for named, name in self._names.items() if named in chosen}
        while left:
            checkpoint()
            term, covered = self._narrow_to(lowest(left), classes)
            terms[covered] = term
            left &= ~covered
        smallest_first, kept = sorted(terms, key=int.bit_count), 0
        larger = list(accumulate(reversed(smallest_first), or_, initial=0))[-2::-1]
        for covered, others in zip(smallest_first, larger, strict=True):
            if covered & ~(kept | others):
                kept |= covered
            else:
                del terms[covered]
        return list(terms.values())

    def _narrow_to(self, member: int, classes: int) -> tuple[str, int]:
        """Cuts a named set down with & and - until it lies inside `classes`."""
        covered = min((n for n in self._names if n >> member & 1), key=int.bit_count)
        term = _grouped(self._names[covered])
        while excess := covered & ~classes:
            cuts = {n: n if n >> member & 1 else ~n for n in self._names}
            named = min(
                cuts,
                key=lambda n: ((cuts[n] & excess).bit_count(), -(cuts[n] & covered).bit_count()),
            )
            term += f" {'&' if cuts[named] > 0 else '-'} {_grouped(self._names[named])}"
            covered &= cuts[named]
        return term, covered


def _grouped(name: str) -> str:
    return f"({name})" if re.search(r'" ?\| ?["/]| [&|-] ', name) else name


@memoized
def labeller_of(grammar: Grammar, level: Level) -> Labeller:
    return Labeller(grammar, level)

"""What a path through a pattern must do to give the user what they asked for.

A goal follows a path by a small `phase`, which begins at 0. Positions are word positions.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Protocol

from gramdev.automata.transducer import Arc
from gramdev.runtime.kernels.arrays import BEGIN, MARK, PHRASE, RETAG, SET


class Goal(Protocol):
    def may_start(self, position: int) -> bool: ...

    def after_actions(self, phase: int, arc: Arc, position: int) -> list[int]:
        """The phases that are possible once the arc's actions have run."""

    def after_reading(self, phase: int, arc: Arc, heads: Container[int], end: int) -> list[int]:
        """The same for its element, which ends at `end` and has one of `heads` as its head."""

    def is_met(self, phase: int, position: int) -> bool: ...

    def progress(self, phase: int) -> int:
        """How far a path has come; below zero while it has not touched the goal."""

    def stops_at(self, phase: int, position: int) -> bool:
        """True where the wanted phrase ends, so that nothing more may be read into it."""

    def is_cut_by(self, start: int, end: int, head: int) -> bool:
        """True for an element that makes the goal impossible."""


@dataclass(frozen=True)
class _Stretch:
    start: int
    end: int

    def is_cut_by(self, start: int, end: int, head: int) -> bool:
        return start < self.start < end or start < self.end < end


@dataclass(frozen=True)
class WholeMatch(_Stretch):
    def stops_at(self, phase: int, position: int) -> bool:
        return position == self.end

    def may_start(self, position: int) -> bool:
        return position == self.start

    def after_actions(self, phase: int, arc: Arc, position: int) -> list[int]:
        return [phase]

    def after_reading(self, phase: int, arc: Arc, heads: Container[int], end: int) -> list[int]:
        return [phase] if end <= self.end else []

    def is_met(self, phase: int, position: int) -> bool:
        return position == self.end

    def progress(self, phase: int) -> int:
        return 0


_CLOSED = -1


@dataclass(frozen=True)
class InnerPhrase(_Stretch):
    """`[CAT …]` or `retag(…, CAT)` over the words. Within, the phase is the bracket depth."""

    category: str

    def stops_at(self, phase: int, position: int) -> bool:
        return phase > 0 and position == self.end

    def may_start(self, position: int) -> bool:
        return position <= self.start

    def after_actions(self, phase: int, arc: Arc, position: int) -> list[int]:
        phases = [phase]
        for action in (action for action in arc.outputs if action.kind not in (MARK, SET)):
            before, phases = phases, []
            for phase in before:
                if phase <= 0:
                    opens = phase == 0 and action.kind == BEGIN and action.category == self.category
                    phases += [phase, 1] if opens and position == self.start else [phase]
                elif action.kind == BEGIN or phase > 1:
                    phases.append(phase + (1 if action.kind == BEGIN else -1))
                elif action.kind in (PHRASE, RETAG) and position == self.end:
                    phases.append(_CLOSED)
        return phases

    def after_reading(self, phase: int, arc: Arc, heads: Container[int], end: int) -> list[int]:
        return [phase] if phase == _CLOSED or end <= (self.end if phase else self.start) else []

    def is_met(self, phase: int, position: int) -> bool:
        return phase == _CLOSED

    def progress(self, phase: int) -> int:
        return 1 if phase == _CLOSED else 0 if phase else -1


@dataclass(frozen=True)
class Roles:
    """Each word must head an element on an arc that suits it. The phase has a bit for each."""

    wanted: tuple[tuple[int, Callable[[Arc], bool]], ...]

    def may_start(self, position: int) -> bool:
        return position <= min(word for word, _ in self.wanted)

    def after_actions(self, phase: int, arc: Arc, position: int) -> list[int]:
        return [phase]

    def after_reading(self, phase: int, arc: Arc, heads: Container[int], end: int) -> list[int]:
        due = [n for n, (word, _) in enumerate(self.wanted) if word < end and not phase >> n & 1]
        if not due:
            return [phase]
        word, suits = self.wanted[due[0]]
        return [phase | 1 << due[0]] if len(due) == 1 and word in heads and suits(arc) else []

    def is_met(self, phase: int, position: int) -> bool:
        return phase.bit_count() == len(self.wanted)

    def progress(self, phase: int) -> int:
        return phase.bit_count() - 1

    def stops_at(self, phase: int, position: int) -> bool:
        return False

    def is_cut_by(self, start: int, end: int, head: int) -> bool:
        return any(start <= word < end and word != head for word, _ in self.wanted)

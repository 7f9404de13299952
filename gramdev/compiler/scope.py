"""What the statements so far have defined, and the problems found on the way."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NoReturn

from gramdev.automata.effort import spend
from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.runtime.conditions import ElementTest
from gramdev.runtime.features import Feature
from gramdev.wording import did_you_mean

MAX_EXPANSION = 50_000
_STEPS_OF_A_PART = 30

Readings = tuple[tuple[str, ElementTest | None], ...]

# The features of Universal Dependencies, and the commoner language-specific ones.
_FEATS = """Abbr AdjType AdpType AdvType Analyt Animacy Aspect Case Clitic Clusivity Compound
ConjType Connegative Definite Degree Deixis DeixisRef Derivation Dialect Echo Emph Evident ExtPos
Foreign Form Gender HebBinyan Hyph InfForm Mood NameType NounClass NounType Number NumForm NumType
NumValue PartForm PartType Person Polarity Polite Poss PrepCase PronType PunctSide PunctType Reflex
Strength Style Subcat Tense Typo Variant VerbForm VerbType Voice"""


class AlreadyReportedError(GrammarError):
    """Stops work on something that depends on a broken definition. It carries no problem."""


def nearest(name: str, known: Collection[str], otherwise: str) -> str:
    """`did_you_mean`, which is slow, charged to the compiler's allowance."""
    spend(200 * len(known))
    return did_you_mean(name, known, otherwise)


def fail(place: Place, message: str, hint: str) -> NoReturn:
    raise GrammarError(Problem(place, message, hint))


class _Collecting:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> bool:
        if not isinstance(error, GrammarError):
            return False
        self._scope.problems.update(dict.fromkeys(error.problems))
        return True


class _Expansion:
    def __init__(self) -> None:
        self._parts = self._depth = 0

    def __enter__(self) -> None:
        self._parts += 1
        if self._parts > MAX_EXPANSION:
            raise OverflowError(f"more than {MAX_EXPANSION:,} parts once macros are written out")
        if self._depth == s.MAX_DEPTH:
            raise OverflowError(s.TOO_DEEP)
        if self._parts % 8 == 1:
            spend(8 * _STEPS_OF_A_PART)
        self._depth += 1

    def __exit__(self, _kind: object, _error: object, _trace: object) -> None:
        self._depth -= 1


@dataclass
class Scope:
    """`macros` has all the macros from the start, to tell a use that comes too soon.

    `mentions` and `roles_named` are those of the current statement.
    """

    macros: dict[str, s.Macro]
    built: frozenset[str]
    included_at: dict[Source, Place] = field(default_factory=dict)
    features: dict[str, Feature] = field(default_factory=dict)
    feats: set[str] = field(default_factory=lambda: set(_FEATS.split()))
    broken: set[str] = field(default_factory=set)
    problems: dict[Problem, None] = field(default_factory=dict)
    mentions: dict[s.Name, None] = field(default_factory=dict)
    role_choices: dict[str, Readings] = field(default_factory=dict)
    roles_named: list[str] = field(default_factory=list)
    _expansion: _Expansion = field(default_factory=_Expansion)

    def warn(self, place: Place, message: str, hint: str, kind: str) -> None:
        self.problems[Problem(place, message, hint, "warning", kind)] = None

    def collecting(self) -> _Collecting:
        """Notes an error and goes on after the block."""
        return _Collecting(self)

    def begin_statement(self) -> None:
        self._expansion, self.mentions, self.roles_named = _Expansion(), {}, []

    def descending(self) -> _Expansion:
        """Bounds the size and the depth of a statement with its macros written out."""
        return self._expansion

    def feature_bit(self, feature: Feature) -> int:
        return 1 << list(self.features).index(feature.name)

    def _order(self, source: Source, offset: int) -> tuple[int, ...]:
        """Sorts places as they would stand with all includes written out."""
        include = self.included_at.get(source)
        return (*self._order(include.source, include.start), offset) if include else (offset,)

    def macro(self, node: s.Expression) -> s.Macro | None:
        """The macro that a name stands for at its own place in the file."""
        if not isinstance(node, s.Name):
            return None
        if node.text in self.broken:
            raise AlreadyReportedError
        macro = self.macros.get(node.text)
        if macro is None:
            return None
        defined, here = macro.place, self._order(node.place.source, node.place.start)
        if self._order(defined.source, defined.end) <= here:
            return macro
        if self._order(defined.source, defined.start) <= here:
            hint = f"write <{node.text}> for the category, or use * or + to repeat"
            fail(node.place, f"the macro {node.text} uses itself", hint)
        if node.text not in self.built:
            hint = (
                f"move {defined.seen_from(node.place)} up, or write <{node.text}> for the category"
            )
            fail(node.place, f"the macro {node.text} is used before it is defined", hint)
        return None

    def alternatives(self, node: s.Expression) -> list[s.Expression]:
        """The options of a value, through brackets and macros."""
        if isinstance(node, s.WordValue):
            return [node]
        with self.descending():
            if macro := self.macro(node):
                return self.alternatives(macro.body)
            if isinstance(node, s.Choice):
                spend(4 * len(node.options))
                return [leaf for option in node.options for leaf in self.alternatives(option)]
            return [node]

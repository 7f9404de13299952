"""What the statements so far have defined, and the problems found on the way."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn

from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.runtime.conditions import ElementTest
from gramdev.runtime.features import Feature

MAX_EXPANSION = 50_000
MAX_DEPTH = 120

# The features of Universal Dependencies, and the commoner language-specific ones.
_FEATS = """Abbr AdjType AdpType AdvType Analyt Animacy Aspect Case Clitic Clusivity Compound
ConjType Connegative Definite Degree Deixis DeixisRef Derivation Dialect Echo Emph Evident ExtPos
Foreign Form Gender HebBinyan Hyph InfForm Mood NameType NounClass NounType Number NumForm NumType
NumValue PartForm PartType Person Polarity Polite Poss PrepCase PronType PunctSide PunctType Reflex
Strength Style Subcat Tense Typo Variant VerbForm VerbType Voice"""


class AlreadyReportedError(GrammarError):
    """Stops work on something that depends on a broken definition. It carries no problem."""


def fail(place: Place, message: str, hint: str) -> NoReturn:
    raise GrammarError(Problem(place, message, hint))


@dataclass
class Scope:
    """`macros` has all the macros from the start, to tell a use that comes too soon."""

    macros: dict[str, s.Macro]
    built: frozenset[str]
    included_at: dict[Source, Place] = field(default_factory=dict)
    features: dict[str, Feature] = field(default_factory=dict)
    feats: set[str] = field(default_factory=lambda: set(_FEATS.split()))
    broken: set[str] = field(default_factory=set)
    problems: dict[Problem, None] = field(default_factory=dict)
    mentions: dict[s.Name, None] = field(default_factory=dict)
    role_choices: dict[str, tuple[tuple[str, ElementTest | None], ...]] = field(
        default_factory=dict
    )
    _budget: int = MAX_EXPANSION
    _depth: int = 0

    def warn(self, place: Place, message: str, hint: str, kind: str) -> None:
        self.problems[Problem(place, message, hint, "warning", kind)] = None

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Notes an error and goes on after the block."""
        try:
            yield
        except GrammarError as error:
            self.problems.update(dict.fromkeys(error.problems))

    def begin_statement(self) -> None:
        self._budget = MAX_EXPANSION

    @contextmanager
    def descending(self) -> Iterator[None]:
        """Bounds the size and the depth of a statement with its macros written out."""
        self._budget -= 1
        self._depth += 1
        try:
            if self._budget < 0:
                raise OverflowError(
                    f"more than {MAX_EXPANSION:,} parts once macros are written out"
                )
            if self._depth > MAX_DEPTH:
                raise OverflowError(f"operators and macros nest more than {MAX_DEPTH} deep")
            yield
        finally:
            self._depth -= 1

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
                return [leaf for option in node.options for leaf in self.alternatives(option)]
            return [node]

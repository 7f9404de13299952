"""Goes through the statements in order and gathers what they define."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from gramdev.automata.effort import is_exhausted, spend
from gramdev.automata.expressions import TooLargeError
from gramdev.compiler import datafiles
from gramdev.compiler.element_tests import element_test, is_one_element
from gramdev.compiler.feature_values import (
    declare_feature,
    feature_value,
    find_feature,
    read_lexicon_file,
)
from gramdev.compiler.level_options import level_options
from gramdev.compiler.lowering import check_macro, lower_pattern
from gramdev.compiler.meanings import Meanings
from gramdev.compiler.model import Mentions, Pattern, TestFile
from gramdev.compiler.readings import FrameRule, frame_rule
from gramdev.compiler.rules import NO_PHRASE, Action, Gifts, LevelOptions
from gramdev.compiler.scope import Scope, fail
from gramdev.compiler.text_values import compile_regexes
from gramdev.errors import Place, Source
from gramdev.language import syntax as s
from gramdev.language.includes import Document
from gramdev.language.reader import MAX_ERRORS, too_many_errors
from gramdev.language.summaries import summary_of
from gramdev.runtime import conditions as c
from gramdev.runtime.features import Feature, LexiconEntry, LexiconFile
from gramdev.runtime.kernels.arrays import PHRASE
from gramdev.runtime.tables import TagColumn
from gramdev.wording import did_you_mean

RESERVED = ("ANY", "START", "END")


@dataclass
class StageDraft:
    name: s.Name
    place: Place
    options: LevelOptions
    patterns: list[Pattern] = field(default_factory=list)


@dataclass
class Definitions:
    scope: Scope
    folder: Path
    meanings: Meanings
    mentions: list[Mentions] = field(default_factory=list)
    stages: list[StageDraft] = field(default_factory=list)
    lexicons: dict[str, list[tuple[LexiconEntry | LexiconFile, Place]]] = field(
        default_factory=dict
    )
    frames: list[FrameRule] = field(default_factory=list)
    frames_place: Place | None = None
    element_macros: dict[str, c.ElementTest] = field(default_factory=dict)
    tests: list[TestFile] = field(default_factory=list)
    chunks: list[s.Name] = field(default_factory=list)
    tag_column: TagColumn | None = None
    _level: StageDraft | None = None
    _add_entry: Callable[[s.Entry], None] | None = None
    _declared: set[tuple[Path, int]] = field(default_factory=set)
    _paths: dict[Source, Path] = field(default_factory=dict)
    _regexes: set[tuple[str, bool]] = field(default_factory=set)
    _data_files: dict[Path, int] = field(default_factory=dict)

    def add(self, statement: s.Statement) -> None:
        scope = self.scope
        scope.begin_statement()
        self.meanings.mentions = tuple
        with scope.collecting():
            try:
                spend(len(self.stages) + len(self.tests))
                datafiles.count_sizes(statement, self._data_files)
                compile_regexes(statement, self._regexes)
                self._add(statement)
            except (OverflowError, TooLargeError) as error:
                fail(statement.place, f"this is too large: {error}", "simplify the macros in it")
        reader = None
        if isinstance(statement, s.Pattern) and self.stages:
            reader = len(self.stages) - 1, (self.stages[-1].options.repeat or 1) > 1
        self.mentions.append(Mentions(self.meanings.mentions, reader))

    def _add(self, statement: s.Statement) -> None:
        match statement:
            case s.Macro() | s.Feature() if self._is_second_reading(statement.place):
                pass
            case s.Level():
                self._add_level(statement)
            case s.Pattern(is_relation=True):
                self._add_relation(statement)
            case s.Pattern():
                self._add_pattern(statement)
            case s.Macro():
                self._add_macro(statement)
            case s.Feature():
                self._add_feature(statement)
            case s.Lexicon():
                self._add_lexicon(statement)
            case s.Frames():
                self._add_entry, self.frames_place = None, statement.place
                feature = find_feature(statement.feature, self.scope)
                self._add_entry = partial(self._add_frame, statement.role.text, feature)
            case s.Entry() if self._add_entry:
                self._add_entry(statement)
            case s.Chunks():
                self.chunks += statement.categories
            case s.Feats():
                self.scope.feats.update(name.text for name in statement.attributes)
            case s.Tags():
                self._set_tag_column(statement.column)
            case s.TestCorpus():
                self._add_test(statement.path)
            case s.Broken(kind="level"):
                self._level = StageDraft(
                    s.Name(statement.place, ""), statement.place, LevelOptions()
                )
            case s.Broken(kind="lexicon" | "frames"):
                self._add_entry = None
            case s.Broken(kind="let" | "feature"):
                self.scope.broken.add(statement.name)

    def _is_second_reading(self, place: Place) -> bool:
        """Two grammars may include the same file of definitions."""
        if place.source not in self._paths:
            self._paths[place.source] = Path(place.source.name).resolve()
        key = (self._paths[place.source], place.start)
        seen = key in self._declared
        self._declared.add(key)
        return seen

    def _add_level(self, level: s.Level) -> None:
        name = level.name
        same = [o for o in self.stages if o.name.text == name.text and not o.options.is_relation]
        self._level = StageDraft(name, level.place, level_options(level, self.scope))
        self.stages.append(self._level)
        if same:
            message = (
                f"there is already a level {name.text}, in {same[0].place.seen_from(name.place)}"
            )
            fail(name.place, message, "give each level its own name")

    def _lowered(self, statement: s.Pattern, is_first: bool = False) -> Pattern:
        work = partial(lower_pattern, statement, self.scope, is_first)
        rule, pieces = self.meanings.recall(statement, is_first, work)
        return Pattern(statement.place, statement.category.place, rule, statement.contexts, pieces)

    def _add_pattern(self, statement: s.Pattern) -> None:
        is_first = bool(self._level and self._level.options.first and not statement.is_relation)
        pattern, place = self._lowered(statement, is_first), statement.category.place
        if self._level is None:
            self._level = StageDraft(statement.category, place, LevelOptions())
            hint = "put a line such as `level chunks` above it; a relation ends the level before it"
            fail(place, "this pattern is in no level", hint)
        self._level.patterns.append(pattern)
        if pattern.category in RESERVED:
            fail(place, f"{pattern.category} cannot be a category", "choose another name")
        if (
            pattern.category == NO_PHRASE
            and not self._level.options.inside
            and _has_loose_gifts(pattern)
        ):
            hint = "they need a phrase around them: name a category, or use an (inside …) level"
            self.scope.warn(
                place, "roles and features in this pattern have no effect", hint, "no-effect"
            )

    def _add_relation(self, statement: s.Pattern) -> None:
        self._level, known_problems = None, len(self.scope.problems)
        pattern, name = self._lowered(statement), statement.category
        self.stages.append(
            StageDraft(name, statement.place, LevelOptions(is_relation=True), [pattern])
        )
        if name.text == NO_PHRASE:
            fail(
                name.place,
                "a relation needs a name",
                "for example: relation SUBJ -> NP:dep VP:head",
            )
        if not _has_loose_gifts(pattern) and len(self.scope.problems) == known_problems:
            fail(
                name.place, "this relation has no roles", "mark its arguments, as in NP:dep VP:head"
            )

    def _add_macro(self, macro: s.Macro) -> None:
        scope, name = self.scope, macro.name
        first = scope.macros.get(name.text, macro)
        if first is not macro:
            message = (
                f"the macro {name.text} is already defined, in {first.place.seen_from(name.place)}"
            )
            fail(name.place, message, "choose another name")
        if name.text in (*RESERVED, NO_PHRASE):
            fail(name.place, f"{name.text} cannot be a macro", "choose another name")
        if not scope.broken.isdisjoint(summary_of(macro).names):
            scope.broken.add(name.text)
        self.meanings.define(macro)
        try:
            test, _ = self.meanings.recall(macro, None, lambda: (_macro_test(macro, scope), ()))
        except (OverflowError, TooLargeError):
            scope.broken.add(name.text)
            raise
        if test:
            self.element_macros[name.text] = test

    def _add_feature(self, statement: s.Feature) -> None:
        name = statement.name.text
        if name not in self.scope.features:
            self.scope.broken.add(name)
        self.scope.features[name] = declare_feature(statement, self.scope)
        self.scope.broken.discard(name)
        self.lexicons[name] = []

    def _add_lexicon(self, statement: s.Lexicon) -> None:
        self._add_entry = None
        feature = find_feature(statement.feature, self.scope)
        self._add_entry = partial(self._add_lexicon_entry, feature)
        if statement.path:
            entries = datafiles.load(statement.path, read_lexicon_file, feature)
            self.lexicons[feature.name].append((entries, statement.place))

    def _add_lexicon_entry(self, feature: Feature, entry: s.Entry) -> None:
        part, _ = self.meanings.recall(
            entry, feature.name, lambda: (_lexicon_entry(entry, feature, self.scope), ())
        )
        self.lexicons[feature.name].append((part, entry.place))

    def _add_frame(self, role: str, feature: Feature, entry: s.Entry) -> None:
        rule, _ = self.meanings.recall(
            entry, (role, feature.name), lambda: (frame_rule(entry, role, feature, self.scope), ())
        )
        self.frames.append(rule)

    def _set_tag_column(self, column: s.Name) -> None:
        if column.text not in ("upos", "xpos"):
            hint = did_you_mean(column.text, ("upos", "xpos"), "write tags upos or tags xpos")
            fail(column.place, f"there is no tag column {column.text}", hint)
        if self.tag_column not in (None, column.text):
            fail(column.place, f"an earlier line says tags {self.tag_column}", "keep one of them")
        self.tag_column = "upos" if column.text == "upos" else "xpos"

    def _add_test(self, written: s.Text) -> None:
        name, path = written.text, datafiles.resolve(written)
        if written.place.source.folder != self.folder and not Path(name).is_absolute():
            name = Path(os.path.relpath(path, self.folder)).as_posix()
        if name not in [test.name for test in self.tests]:
            self.tests.append(TestFile(name, path, written.place))


def _macro_test(macro: s.Macro, scope: Scope) -> c.ElementTest | None:
    """Checks any macro, and gives the test of one that reads one element."""
    try:
        if any(isinstance(option, s.Combination) for option in scope.alternatives(macro.body)):
            return None
        check_macro(macro, scope)
        return element_test(macro.body, scope) if is_one_element(macro.body, scope) else None
    finally:
        # Its names may be values, not categories; that shows only where it is used.
        scope.mentions = {}


def _lexicon_entry(entry: s.Entry, feature: Feature, scope: Scope) -> LexiconEntry:
    vector = 0
    with scope.collecting():
        vector = feature_value(entry.value, feature, scope)
    test = element_test(entry.words, scope)
    conditions = (condition for box in c.boxes(test) for condition in box.conditions)
    if any(isinstance(condition, c.BitsCondition) for condition in conditions):
        hint = "test the word, lemma, tag, upos or FEATS instead"
        fail(entry.words.place, "a lexicon entry cannot test a feature", hint)
    return LexiconEntry(test, vector)


def _has_loose_gifts(pattern: Pattern) -> bool:
    """True if it gives a role or a feature to the phrase around the whole match."""
    found: list[bool] = [False]
    for leaf in pattern.rule.leaves:
        is_action = isinstance(leaf, Action)
        if is_action and leaf.text.startswith("["):
            found.append(False)
            continue
        if is_action and leaf.kind == PHRASE:
            found.pop()
        found[-1] = found[-1] or getattr(leaf, "gifts", Gifts()) != Gifts()
    return found[0]


def gather_definitions(document: Document, folder: Path) -> Definitions:
    statements = document.statements
    macros = {m.name.text: m for m in reversed(statements) if isinstance(m, s.Macro)}
    macros = {name: m for name, m in macros.items() if name not in (*RESERVED, NO_PHRASE)}
    built = frozenset[str]().union(*(summary_of(each).built for each in statements))
    scope = Scope(macros, built - {NO_PHRASE}, document.included_at)
    definitions = Definitions(scope, folder, Meanings(scope))
    errors = 0
    for statement in [] if document.is_cut_short else statements:
        if errors >= MAX_ERRORS:
            scope.problems[too_many_errors(statement.place)] = None
            break
        known = len(scope.problems)
        definitions.add(statement)
        new = islice(reversed(scope.problems), len(scope.problems) - known)
        errors += sum(problem.severity == "error" for problem in new)
        if errors and is_exhausted():
            break
    return definitions

"""Goes through the statements in order and gathers what they define."""

from __future__ import annotations

from dataclasses import dataclass, field

from gramdev.compiler import datafiles
from gramdev.compiler.element_tests import element_test, is_one_element
from gramdev.compiler.feature_values import (
    declare_feature,
    feature_value,
    find_feature,
    read_lexicon_file,
)
from gramdev.compiler.lowering import lower_pattern
from gramdev.compiler.model import Pattern, TestFile
from gramdev.compiler.scope import Scope, fail
from gramdev.errors import Place
from gramdev.language import syntax as s
from gramdev.runtime import conditions as c
from gramdev.runtime.features import Feature, LexiconEntry, LexiconFile
from gramdev.runtime.tables import TagColumn
from gramdev.wording import did_you_mean


@dataclass
class Definitions:
    scope: Scope
    levels: list[tuple[s.Level, list[Pattern]]] = field(default_factory=list)
    lexicons: dict[str, list[tuple[LexiconEntry | LexiconFile, Place]]] = field(
        default_factory=dict
    )
    element_macros: dict[str, c.ElementTest] = field(default_factory=dict)
    tests: list[TestFile] = field(default_factory=list)
    chunks: list[s.Name] = field(default_factory=list)
    tag_column: TagColumn | None = None
    _patterns: list[Pattern] | None = None
    _lexicon: Feature | None = None

    def add(self, statement: s.Statement) -> None:
        scope = self.scope
        scope.begin_statement()
        with scope.collecting():
            try:
                self._add(statement)
            except OverflowError as error:
                fail(statement.place, f"this is too large: {error}", "simplify the macros in it")

    def _add(self, statement: s.Statement) -> None:
        match statement:
            case s.Level():
                self._add_level(statement)
            case s.Pattern():
                self._add_pattern(statement)
            case s.Macro():
                self._add_macro(statement)
            case s.Feature():
                self._add_feature(statement)
            case s.Lexicon():
                self._add_lexicon(statement)
            case s.Entry() if self._lexicon:
                self._add_entry(statement, self._lexicon)
            case s.Chunks():
                self.chunks += statement.categories
            case s.Feats():
                self.scope.feats.update(name.text for name in statement.attributes)
            case s.Tags():
                self._set_tag_column(statement.column)
            case s.TestCorpus():
                self._add_test(statement.path)
            case s.Broken(kind="level"):
                self._patterns = []
            case s.Broken(kind="lexicon"):
                self._lexicon = None
            case s.Broken(kind="let" | "feature"):
                self.scope.broken.add(statement.name)

    def _add_level(self, level: s.Level) -> None:
        same = [other for other, _ in self.levels if other.name.text == level.name.text]
        self._patterns = []
        self.levels.append((level, self._patterns))
        if same:
            message = f"there is already a level {level.name.text}, in line {same[0].place.line}"
            fail(level.name.place, message, "give each level its own name")

    def _add_pattern(self, statement: s.Pattern) -> None:
        pattern = lower_pattern(statement, self.scope)
        if self._patterns is None:
            self._patterns = []
            hint = "put a line such as `level chunks` above it"
            fail(statement.category.place, "this pattern is in no level", hint)
        self._patterns.append(pattern)
        if statement.category.text == "ANY":
            fail(statement.category.place, "ANY cannot be a category", "choose another name")

    def _add_macro(self, macro: s.Macro) -> None:
        scope, name = self.scope, macro.name
        first = scope.macros[name.text]
        if first is not macro:
            message = f"the macro {name.text} is already defined, in line {first.place.line}"
            fail(name.place, message, "choose another name")
        if name.text == "ANY":
            fail(name.place, "ANY cannot be a macro", "choose another name")
        # Its names may be values, not categories; that shows only where it is used.
        mentions = dict(scope.mentions)
        try:
            if not any(isinstance(o, s.Combination) for o in scope.alternatives(macro.body)):
                lower_pattern(s.Pattern(macro.place, name, macro.body), scope)
                if is_one_element(macro.body, scope):
                    self.element_macros[name.text] = element_test(macro.body, scope)
        except OverflowError:
            scope.broken.add(name.text)
            raise
        finally:
            scope.mentions = mentions

    def _add_feature(self, statement: s.Feature) -> None:
        name = statement.name.text
        if name not in self.scope.features:
            self.scope.broken.add(name)
        self.scope.features[name] = declare_feature(statement, self.scope)
        self.scope.broken.discard(name)
        self.lexicons[name] = []

    def _add_lexicon(self, statement: s.Lexicon) -> None:
        self._lexicon = None
        self._lexicon = feature = find_feature(statement.feature, self.scope)
        if statement.file:
            entries = datafiles.load(statement.file, read_lexicon_file, feature)
            self.lexicons[feature.name].append((entries, statement.place))

    def _add_entry(self, entry: s.Entry, feature: Feature) -> None:
        vector = 0
        with self.scope.collecting():
            vector = feature_value(entry.value, feature, self.scope)
        test = element_test(entry.words, self.scope)
        conditions = (condition for box in c.boxes(test) for condition in box.conditions)
        if any(isinstance(condition, c.BitsCondition) for condition in conditions):
            hint = "test the word, lemma, tag, upos or FEATS instead"
            fail(entry.words.place, "a lexicon entry cannot test a feature", hint)
        self.lexicons[feature.name].append((LexiconEntry(test, vector), entry.place))

    def _set_tag_column(self, column: s.Name) -> None:
        if column.text not in ("upos", "xpos"):
            hint = did_you_mean(column.text, ("upos", "xpos"), "write tags upos or tags xpos")
            fail(column.place, f"there is no tag column {column.text}", hint)
        if self.tag_column not in (None, column.text):
            fail(column.place, f"an earlier line says tags {self.tag_column}", "keep one of them")
        self.tag_column = "upos" if column.text == "upos" else "xpos"

    def _add_test(self, path: s.Text) -> None:
        if path.text not in [test.name for test in self.tests]:
            self.tests.append(TestFile(path.text, datafiles.resolve(path), path.place))


def gather_definitions(statements: list[s.Statement]) -> Definitions:
    macros = {m.name.text: m for m in reversed(statements) if isinstance(m, s.Macro)}
    definitions = Definitions(Scope(macros, _built_categories(statements)))
    for statement in statements:
        definitions.add(statement)
    return definitions


def _built_categories(statements: list[s.Statement]) -> frozenset[str]:
    names = {b.name for b in statements if isinstance(b, s.Broken) and b.kind == "pattern"}
    nodes = (node for statement in statements for node in s.walk(statement))
    return frozenset(
        names | {n.category.text for n in nodes if isinstance(n, s.Pattern | s.InnerPhrase)}
    )

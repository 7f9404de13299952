"""A grammar's texts with what they compile to, and edits to those texts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from gramdev.compiler.model import Grammar, Pattern
from gramdev.compiler.pipeline import Analysis, analyze
from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.lint.names import Tags, check_names
from gramdev.lint.report import linted

File = Path | None  # an included file, resolved, or None for the main one


class Splice(NamedTuple):
    """Puts `text` in the stead of `place`."""

    place: Place
    text: str


def spliced(whole: Place, splices: Iterable[Splice]) -> str:
    text = whole.text
    for place, new in sorted(splices, key=lambda one: (-one.place.start, -one.place.end)):
        text = text[: place.start - whole.start] + new + text[place.end - whole.start :]
    return text


# Of two edits with the same effect, the one whose kind comes first is the plainer.
KINDS = (
    *("remove", "optional", "repeat", "alternative", "widen", "insert", "add"),
    *("move", "narrow", "context", "word test", "retag"),
)


class Edit(NamedTuple):
    """`words` counts the words that it names."""

    kind: str
    title: str
    splices: tuple[Splice, ...]
    words: int = 0


@dataclass(frozen=True, eq=False)
class Version:
    """`switches` name the optional levels in use."""

    analysis: Analysis
    grammar: Grammar
    switches: frozenset[str]

    @cached_property
    def sources(self) -> dict[File, Source]:
        every = [self.grammar.source, *self.analysis.outline.included_at]
        return {self.file_of(source): source for source in every}

    def file_of(self, source: Source) -> File:
        return None if source is self.grammar.source else Path(source.name).resolve()

    @cached_property
    def _statements(self) -> dict[Place, s.Statement]:
        return {statement.place: statement for statement in self.analysis.outline.statements}

    def syntax_of(self, pattern: Pattern) -> s.Pattern:
        statement = self._statements[pattern.place]
        assert isinstance(statement, s.Pattern)
        return statement

    def edited(self, splices: Iterable[Splice]) -> Version | None:
        """None if the result does not compile."""
        by_source: dict[Source, list[Splice]] = {}
        for splice in splices:
            by_source.setdefault(splice.place.source, []).append(splice)
        texts = {
            self.file_of(source): spliced(Place(source, 0, len(source.text)), parts)
            for source, parts in by_source.items()
        }
        try:
            return self.with_texts(texts)
        except GrammarError:
            return None

    def with_texts(self, texts: Mapping[File, str]) -> Version:
        """The other files stay as this version read them, whatever happens on disk."""
        every = {file: source.text for file, source in self.sources.items()} | dict(texts)
        source = replace(self.grammar.source, text=every[None])
        drafts = {file: text for file, text in every.items() if file}
        return version_of(analyze(source, drafts), self.switches)

    def changes_from(self, earlier: Version) -> tuple[Change, ...]:
        return tuple(
            Change(file, old.name, old.text, self.sources[file].text)
            for file, old in earlier.sources.items()
            if old.text != self.sources[file].text
        )

    @cached_property
    def warnings(self) -> tuple[Problem, ...]:
        """Those that need no corpus."""
        return linted(self.analysis).problems

    def warning_counts(self, tags: Tags) -> Counter[str]:
        return Counter(p.kind for p in (*self.warnings, *check_names(self.analysis.outline, tags)))


def version_of(analysis: Analysis, switches: Collection[str] = ()) -> Version:
    """Switches for levels that are not there, or not optional, are dropped."""
    if analysis.grammar is None:
        raise GrammarError(*(p for p in analysis.problems if p.severity == "error"))
    optional = {level.name for level in analysis.grammar.levels if level.options.optional}
    in_use = frozenset(optional.intersection(switches))
    return Version(analysis, analysis.grammar.switching_on(in_use), in_use)


class Change(NamedTuple):
    """One file's text before and after."""

    file: File
    name: str
    before: str
    after: str

    def hunks(self) -> Iterator[tuple[int, list[str]]]:
        """Where each lies in the old text, and its lines after `-` or `+`."""
        old, new = self.before.split("\n"), self.after.split("\n")
        for tag, first, last, start, end in SequenceMatcher(None, old, new, False).get_opcodes():
            if tag != "equal":
                rows = [f"-{line}" for line in old[first:last]]
                yield first + 1, rows + [f"+{line}" for line in new[start:end]]

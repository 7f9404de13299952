"""The corpora at hand: those that the grammar names, and those that the user has loaded."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import param

from gramdev.compiler.model import Grammar, TestFile
from gramdev.corpus.layout import ReadOptions
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.regression import Regression
from gramdev.evaluation.yardstick import Yardstick
from gramdev.ide.state.corpus_preview import CorpusPreview, refuse_if_empty
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.workspace import tidy
from gramdev.runtime.coverage import unknown_tags


@dataclass(frozen=True)
class OpenCorpus:
    path: Path
    stick: Yardstick
    is_test: bool


class Corpora(param.Parameterized):
    entries: Any = param.Parameter(())
    problems: Any = param.Parameter((), doc="Corpora that cannot be read, or have unknown tags.")
    loaded: Any = param.Parameter((), doc="The paths that the user has loaded.")
    wanted: Any = param.Parameter(doc="A path and a sentence number to show once it has been read.")

    def __init__(self, document: Document, regression: Regression, loop: Loop) -> None:
        super().__init__()
        self._document, self._regression = document, regression
        self.reading, self.loading = Latest(loop), Latest(loop)
        self.preview = CorpusPreview(document, regression, loop)
        document.param.watch(
            lambda *_: self.param.update(loaded=(), entries=(), problems=()), "generation"
        )
        document.param.watch(lambda *_: self.refresh(), ["analysis", "saved"])

    def find(self, path: Path | None) -> OpenCorpus | None:
        return next((entry for entry in self.entries if entry.path == path), None)

    def options_of(self, path: Path) -> ReadOptions:
        return self._regression.options.get(path, ReadOptions())

    def load(self, path: Path, options: ReadOptions | None = None) -> None:
        generation = self._document.generation
        if options is not None:
            self._regression.options[path] = options

        def done(stick: Yardstick) -> None:
            if generation == self._document.generation:
                refuse_if_empty(stick.corpus)
                self.wanted = (path, 0)
                if path in self.loaded:
                    self.param.trigger("loaded")
                else:
                    self.loaded = (*self.loaded, path)
                self.refresh()

        self.loading.run(lambda: self._regression.open(path), done)

    def refresh(self) -> None:
        """Files that have not changed cost nothing."""
        if self._document.analysis is None:
            return
        tests, loaded, generation = (
            self._document.analysis.outline.tests,
            self.loaded,
            self._document.generation,
        )
        grammar = self._document.analysis.grammar

        def done(result: tuple[tuple[OpenCorpus, ...], tuple[Problem, ...]]) -> None:
            if generation == self._document.generation:
                # Param takes an equal tuple for a change, and the sentence would be parsed again.
                news = zip(("entries", "problems"), result, strict=True)
                self.param.update({k: v for k, v in news if v != getattr(self, k) or self.wanted})

        is_urgent = self.wanted or not self.entries
        run = self.reading.run if is_urgent else self.reading.run_later
        run(lambda: self._read(tests, loaded, grammar), done)

    def _read(
        self, tests: tuple[TestFile, ...], loaded: tuple[Path, ...], grammar: Grammar | None
    ) -> tuple[tuple[OpenCorpus, ...], tuple[Problem, ...]]:
        entries: dict[Path, OpenCorpus] = {}
        problems: list[Problem] = []
        for path, test in [
            *((tidy(test.path), test) for test in tests),
            *((path, None) for path in loaded),
        ]:
            try:
                stick = self._regression.open_test(test) if test else self._regression.open(path)
                entries.setdefault(path, OpenCorpus(path, stick, is_test=test is not None))
            except CorpusError as error:
                problems += error.problems
        if grammar:
            corpora = (entry.stick.corpus for entry in entries.values())
            problems += filter(None, (unknown_tags(grammar.tables, corpus) for corpus in corpora))
        return tuple(entries.values()), tuple(problems)

"""Follows what others do on disk to the grammar, its corpora and its baseline."""

from pathlib import Path
from typing import Any

from gramdev.errors import GramdevError, Problem
from gramdev.evaluation.baseline import baseline_path
from gramdev.ide.state.checks import Checks
from gramdev.ide.state.corpora import Corpora
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Loop
from gramdev.ide.state.watching import FileWatch


class Outside:
    """Changes count from when a job set out to read the files, so our own are no news."""

    def __init__(self, document: Document, corpora: Corpora, checks: Checks, loop: Loop) -> None:
        self._document, self._corpora, self._checks, self._loop = document, corpora, checks, loop
        self._read, self._checked = FileWatch(), FileWatch()
        corpora.reading.param.watch(self._begin_reading, "busy")
        checks.running.param.watch(self._begin_checking, "busy")
        corpora.param.watch(lambda *_: self._catch_up(), "entries")
        checks.param.watch(lambda *_: self._catch_up(), "results")

    def look(self) -> None:
        self._document.look()
        if self._read.changed():
            self._corpora.refresh()
        if changed := self._checked.changed():
            self._checks.run()
            for path in (path for path in changed if path in self._baseline()):
                self._loop.tell(f"{path.name} changed on disk. The results now compare with that.")

    def refuse_if_changed(self) -> None:
        """Only results that the user has seen may replace a baseline."""
        self._document.look()
        if changed := self._checked.changed():
            self._checks.run()
            hint = "nothing was accepted; look at the new results, and accept them if you agree"
            raise GramdevError(Problem(changed[0].name, "this file has changed on disk", hint))

    def _corpus_paths(self) -> list[Path]:
        analyses = filter(None, (self._document.analysis, self._document.saved))
        tests = (test.path for analysis in analyses for test in analysis.outline.tests)
        return [*tests, *self._corpora.loaded]

    def _baseline(self) -> list[Path]:
        return [baseline_path(self._document.path)] if self._document.path else []

    def _begin_reading(self, busy: Any) -> None:
        if busy.new:
            self._read.begin(self._corpus_paths())

    def _begin_checking(self, busy: Any) -> None:
        if busy.new:
            self._checked.begin(self._baseline() + self._corpus_paths())

    def _catch_up(self) -> None:
        """A job that waited for another began unseen, and may have read other files."""
        self._read.follow(self._corpus_paths())
        self._checked.follow(self._baseline() + self._corpus_paths())

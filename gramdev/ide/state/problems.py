"""The list of problems: the compiler's at once, and lint's once the views have had their turn."""

from typing import Any

import param

from gramdev.compiler.pipeline import Analysis, in_file_order
from gramdev.errors import Problem
from gramdev.ide.state.corpora import Corpora
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.lint.names import tags_of
from gramdev.lint.report import all_problems, linted


class Problems(param.Parameterized):
    """Until a new text is linted, the last one's warnings stay, so that the list holds still."""

    found: Any = param.Parameter(())
    is_complete: Any = param.Boolean(False, doc="False while lint is still to come.")
    tags: Any = param.Parameter(frozenset(), doc="Those of the open corpora.")

    def __init__(self, document: Document, corpora: Corpora, loop: Loop) -> None:
        super().__init__()
        self._document, self._corpora, self._linting = document, corpora, Latest(loop)
        self._asked: tuple[Any, ...] = ()
        self._from_lint: list[Problem] = []
        document.param.watch(lambda *_: self._follow(), "analysis")
        corpora.param.watch(lambda *_: self._follow(), ["entries", "problems"])

    def _follow(self) -> None:
        analysis: Analysis | None = self._document.analysis
        corpora = [entry.stick.corpus for entry in self._corpora.entries]
        asked = (analysis, *corpora)
        if analysis is None:
            self._from_lint = []
            self._linting.cancel()
        elif list(map(id, asked)) != list(map(id, self._asked)):

            def work() -> tuple[list[Problem], frozenset[str]]:
                found = all_problems(linted(analysis), corpora)
                tags = frozenset(tags_of(analysis.outline, corpora).read)
                return [problem for problem in found if problem not in analysis.problems], tags

            self._linting.run_later(work, self._deliver)
        self._asked = asked
        self._merge()

    def _deliver(self, outcome: tuple[list[Problem], frozenset[str]]) -> None:
        self._from_lint, self.tags = outcome
        self._merge()

    def _merge(self) -> None:
        analysis = self._document.analysis
        own = in_file_order([*self._from_lint, *analysis.problems]) if analysis else ()
        found = (*self._corpora.problems, *own)
        self.param.update(found=found, is_complete=not self._linting.has_more)

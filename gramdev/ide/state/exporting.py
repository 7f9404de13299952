"""Exports the saved grammar, just as `gramdev export` would."""

from collections.abc import Callable
from typing import NamedTuple

from gramdev.errors import GramdevError, Problem
from gramdev.evaluation.regression import Regression
from gramdev.export.standalone import UntestedError, export_parser
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.runtime.warmup import engine_soon


class Outcome(NamedTuple):
    """`text` is None if the export was refused for these `reasons`, rather than forced."""

    text: str | None
    reasons: list[str]


class Exporting:
    def __init__(self, document: Document, loop: Loop) -> None:
        self._document = document
        self.working = Latest(loop)

    @property
    def obstacle(self) -> str:
        document = self._document
        if document.is_stale:
            return "The grammar has errors. Mend them first."
        if document.path is None or document.is_dirty:
            return "Save the grammar first: the parser records which text it was made from."
        return ""

    def export(self, force: bool, done: Callable[[Outcome], object]) -> None:
        if self.obstacle:
            raise GramdevError(Problem("Export", self.obstacle))
        path, grammar = self._document.path, self._document.grammar
        optional = {level.name for level in grammar.levels} if grammar else set()
        switches = sorted(self._document.switches & optional)

        def work() -> Outcome:
            try:
                text, info = export_parser(
                    path, switches, force, Regression(choose_engine=engine_soon)
                )
            except UntestedError as error:
                return Outcome(None, [f"{p.message} ({p.hint})" for p in error.problems])
            return Outcome(text, info["forced_despite"])

        self.working.run(work, done)

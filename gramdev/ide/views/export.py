"""Exports the grammar as a standalone parser, or the level on show as AT&T text."""

import re
from typing import Any

from gramdev.debug.graphs import recognizer_graph
from gramdev.errors import GramdevError, Problem
from gramdev.export.att import to_att
from gramdev.ide.state.exporting import Exporting, Outcome
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import Control, script, styles


class ExportControl(Control):
    _esm = script("dialog", "export")
    _stylesheets = styles()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._state = state = Exporting(session.document, session.loop)
        self._publish("content", lambda: {"busy": state.working.busy}, (state.working, "busy"))

    def on_open(self) -> None:
        document = self._session.document
        grammar = document.tested_grammar
        self._command(
            "choose",
            obstacle=self._state.obstacle,
            module=self._module_name(),
            levels=[level.name for level in grammar.levels] if grammar else [],
            switches=sorted(document.switches),
        )

    def on_parser(self, force: bool) -> None:
        module = self._module_name()

        def done(outcome: Outcome) -> None:
            if outcome.text is None:
                self._command("refused", reasons=outcome.reasons)
                return
            self._download(f"{module}.py", outcome.text)
            verdict = "It records that it was forced." if outcome.reasons else "Its tests pass."
            self._session.loop.tell(f"Exported {module}.py. {verdict}")

        self._state.export(force, done)

    def on_automaton(self, name: str, part: str) -> None:
        grammar: Any = self._session.document.tested_grammar
        if grammar is None:
            raise GramdevError(Problem("Export", "the grammar has errors", "mend them first"))
        level = grammar.level_named(name)
        corpora = [entry.stick.corpus for entry in self._session.corpora.entries]
        texts = to_att(grammar, level, recognizer_graph(grammar, level), corpora)
        self._download(f"{name}.{part}", texts[("att", "syms").index(part)])

    def _module_name(self) -> str:
        """A name that `import` takes."""
        path = self._session.document.path
        return re.sub(r"\W|^(?=\d)", "_", path.stem if path else "my") + "_parser"

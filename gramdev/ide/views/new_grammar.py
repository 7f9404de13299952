"""Begins a new grammar, from a few lines or from a corpus."""

from pathlib import Path
from typing import Any

from gramdev.errors import Problem
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import Control, script, styles
from gramdev.learning.drafting import EDITS


class NewGrammar(Control):
    _esm = script("new_grammar")
    _stylesheets = styles("new_grammar")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._drafting = session.suggestions.drafting
        self._publish("content", self._describe, (self._drafting, "latest status"))

    def _describe(self) -> dict[str, Any]:
        latest, state = self._drafting.latest, {"status": self._drafting.status}
        if isinstance(latest, Problem):
            line = f", line {latest.line}" if latest.line else ""
            return state | {"problem": [Path(latest.file).name + line, latest.message, latest.hint]}
        draft = latest and {"text": latest.text, "f1": latest.f1, "edits": latest.edits}
        return state | {"draft": draft, "most": EDITS}

    def on_begin(self) -> None:
        self._session.document.open(None)

    def on_browse(self) -> None:
        workspace, entry = self._session.workspace, self._session.sentence.entry
        has_chunks = entry and entry.stick.corpus.annotation in ("chunks", "trees")
        is_own = entry and has_chunks and not workspace.is_example(entry.path)
        files = list(map(workspace.label, workspace.corpora()))
        self._command(
            "choose", files=files, chosen=workspace.label(entry.path) if entry and is_own else ""
        )

    def on_draft(self, path: str) -> None:
        self._drafting.begin(self._session.workspace.typed_path(path))

    def on_stop(self) -> None:
        self._drafting.stop()

    def on_close(self) -> None:
        self._drafting.reset()

    def on_open(self) -> None:
        self._drafting.open()

"""Loads a corpus."""

from pathlib import Path

from gramdev.ide.state.session import Session
from gramdev.ide.views.base import Control, script, styles
from gramdev.ide.workspace import tidy


class CorpusLoader(Control):
    _esm = script("dialog", "corpus_loader")
    _stylesheets = styles()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        loading = session.corpora.loading
        self._publish("content", lambda: {"loading": loading.busy}, (loading, "busy"))

    def on_browse(self) -> None:
        workspace = self._session.workspace
        self._command("choose", files=list(map(workspace.label, workspace.corpora())))

    def on_load(self, path: str) -> None:
        written = Path(path.strip().strip("\"'"))
        if written.parts[:1] == ("~",):
            written = written.expanduser()
        self._session.corpora.load(tidy(self._session.workspace.folder / written))

"""The notes above the editor, on conflicts and drafts, and the page's heartbeat."""

import json
from pathlib import Path
from typing import Any

import panel as pn

from gramdev.ide.state.buffers import Conflict
from gramdev.ide.state.drafts import Draft
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.differences import side_by_side


class Safeguard(View):
    _SIZING = "stretch_width"
    _esm = script(
        "announce", "dialog", "differences", "storage", "page_draft", "connection", "safeguard"
    )
    _stylesheets = styles("differences", "safeguard")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        document, drafts = session.document, session.drafts
        self._is_greeted = False
        if context := getattr(pn.state.curdoc, "session_context", None):
            drafts.is_connected = lambda: bool(getattr(context.session, "connection_count", 0))
        self._publish("draft", self._draft, (document, "buffers conflicts revision"))
        self._publish(
            "content",
            self._notes,
            (document, "conflicts"),
            (drafts, "offers resumed released trouble unreadable"),
            (session.history, "restored"),
        )
        document.param.watch(lambda *_: session.loop.call(self.on_compare), "blocked")

    def _draft(self) -> dict[str, Any] | None:
        """All but the text on show, so that typing sends nothing."""
        document, draft = self._session.document, self._session.drafts.record()
        if not document.generation:
            return None
        others = [item for item in draft["files"] if item["file"] != draft["shown"]]
        return {
            "isGreeted": self._is_greeted,
            "workspace": str(self._session.workspace.folder),
            "draft": draft | {"files": others},
            "revision": document.revision,
            "saved": document.buffers[document.shown].saved,
            "isAtOdds": any(conflict.file == document.shown for conflict in document.conflicts),
            "fileName": Path(document.shown or document.source.name).name,
        }

    def _notes(self) -> dict[str, Any]:
        session, drafts = self._session, self._session.drafts
        label = session.workspace.label
        return {
            "conflicts": [self._conflict(conflict) for conflict in session.document.conflicts],
            "offers": [
                {
                    "name": draft.name,
                    "time": draft.time,
                    "label": label(draft.path) if draft.path else "An untitled grammar",
                }
                for draft in drafts.offers
            ],
            "resumed": drafts.resumed and drafts.resumed.time,
            "restored": session.history.restored and session.history.restored.time,
            "released": drafts.released,
            "trouble": drafts.trouble,
            "unreadable": [
                f"{label(Path(problem.file))}: {problem.message}; {problem.hint}."
                for error in drafts.unreadable
                for problem in error.problems
            ],
        }

    def _conflict(self, conflict: Conflict) -> dict[str, Any]:
        return {
            "token": str(hash(conflict)),
            "name": self._session.document.name_of(conflict.file),
            "reason": conflict.reason,
            "hasText": conflict.theirs is not None,
            "isIncluded": conflict.file is not None,
        }

    def _offers(self, name: str) -> list[Draft]:
        return [draft for draft in self._session.drafts.offers if draft.name == name]

    def on_greet(self, own: Any, stranded: list[Any], insists: bool) -> None:
        self._is_greeted = True
        self._refresh("draft")
        self._session.drafts.greet(own, stranded, insists)

    def on_look(self, edits: int, is_visible: bool) -> None:
        """A hidden tab catches up when it is seen again."""
        self._command("alive", edits=edits)
        if is_visible:
            self._session.outside.look()
        self._session.drafts.look()

    def on_compare(self) -> None:
        document = self._session.document
        document.look()
        for conflict in document.conflicts[:1]:
            facts, mine = self._conflict(conflict), document.buffers[conflict.file].text
            files = [side_by_side(facts["name"], conflict.theirs or "", mine)]
            self._command("conflict", json=json.dumps(facts | {"files": files}))

    def on_settle(self, token: str, keeps_mine: bool) -> None:
        """An answer counts only for the very text that was shown."""
        document = self._session.document
        document.look()
        for conflict in document.conflicts:
            if str(hash(conflict)) == token:
                return (document.keep_mine if keeps_mine else document.take_theirs)(conflict)

    def on_resume(self, name: str) -> None:
        for draft in self._offers(name):
            self._session.drafts.resume(draft)

    def on_discard_offer(self, name: str) -> None:
        for draft in self._offers(name):
            self._session.drafts.discard(draft)

    def on_discard(self) -> None:
        self._session.document.discard()

    def on_undo(self) -> None:
        self._session.history.undo()

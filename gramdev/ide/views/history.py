"""The History button and its dialog: earlier versions, their scores and their differences."""

from pathlib import Path
from typing import Any

from gramdev.errors import GramdevError
from gramdev.ide.state.buffers import Texts
from gramdev.ide.state.history import Entry
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import Control, script, styles
from gramdev.ide.views.differences import side_by_side

_UNSAVED = "unsaved"


class HistoryControl(Control):
    _esm = script("announce", "dialog", "differences", "history")
    _stylesheets = styles("differences", "history")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._is_open, self._is_against_previous = False, False
        self._chosen: str | None = None
        self._entries: list[Entry] = []
        self._publish(
            "content", self._listing, (session.history, "changed"), (session.document, "written")
        )
        self._publish("cursor", self._comparison)

    def _listing(self) -> dict[str, Any] | None:
        document, history = self._session.document, self._session.history
        found = history.entries() if self._is_open else []
        self._entries = [entry for entry in found if isinstance(entry, Entry)]
        self._refresh("cursor")
        if not self._is_open:
            return None
        texts = document.texts()
        rows = [
            {
                "name": entry.name,
                "time": entry.time,
                "kind": entry.version.kind,
                "scores": entry.scores,
                "hasErrors": entry.has_errors,
                "isCurrent": entry.version.texts.items() <= texts.items(),
            }
            for entry in self._entries
        ]
        problems = (e.problems[0] for e in found if isinstance(e, GramdevError))
        label = self._session.workspace.label
        troubles = [f"{label(Path(p.file))}: {p.message}; {p.hint}." for p in problems]
        if history.trouble:
            troubles.append(f"The last version was not kept ({history.trouble}).")
        return {
            "grammar": document.name_of(None),
            "rows": [{"name": _UNSAVED, "kind": "changes"}] * document.is_dirty + rows,
            "troubles": troubles[:3],
        }

    def _comparison(self) -> dict[str, Any] | None:
        document, names = self._session.document, [entry.name for entry in self._entries]
        if not self._is_open:
            return None
        now = {file: buffer.text for file, buffer in document.unsaved.items()}
        if self._chosen not in names and now:
            old = {file: buffer.saved or "" for file, buffer in document.unsaved.items()}
            return {"name": _UNSAVED, "files": self._differences(old, now)}
        if not names:
            return None
        index = names.index(self._chosen) if self._chosen in names else 0
        texts = self._entries[index].version.texts
        if not self._is_against_previous:
            now = {file: document.buffer_of(file).text for file in texts}
            return {"name": names[index], "files": self._differences(texts, now)}
        earlier = (e for e in self._entries[index + 1 :] if e.version.kind != "unsaved")
        previous = next(earlier, None)
        return {
            "name": names[index],
            "previous": previous.time if previous else 0,
            "files": self._differences(previous.version.texts if previous else {}, texts),
        }

    def _differences(self, old: Texts, new: Texts) -> list[dict[str, Any]]:
        name_of = self._session.document.name_of
        return [side_by_side(name_of(file), old.get(file, ""), new[file]) for file in new]

    def on_open(self) -> None:
        self._is_open, self._chosen = True, None
        self._resend("content", "cursor")

    def on_choose(self, name: str, is_against_previous: bool) -> None:
        self._chosen, self._is_against_previous = name, is_against_previous
        self._refresh("cursor")

    def on_close(self, restored: str | None) -> None:
        self._is_open = False
        self._refresh("content")
        if restored == _UNSAVED:
            self._session.document.discard()
        for entry in (entry for entry in self._entries if entry.name == restored):
            self._session.history.restore(entry)

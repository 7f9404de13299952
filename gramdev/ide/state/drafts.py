"""Keeps a tab's unsaved text on disk, and finds it again after a reload or a crash.

Each session writes only the draft that bears its own random name. It takes over another's by
copying it and then removing it. An owner that is still there notices, and writes it again.
"""

import os
import re
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import param

from gramdev.errors import GramdevError
from gramdev.ide.state.buffers import MAIN, Buffer, Version, text_on_disk
from gramdev.ide.state.document import Document
from gramdev.ide.state.history import History
from gramdev.ide.state.records import Records, as_number, as_text
from gramdev.ide.workspace import Workspace
from gramdev.saving import clear_litter

MOST, MOST_BYTES = 200, 50_000_000
_NAME = re.compile(r"[0-9a-f]{16}")
_sessions: "WeakValueDictionary[str, Drafts]" = WeakValueDictionary()


@dataclass(frozen=True)
class Draft:
    name: str
    time: float
    path: Path | None
    shown: Path | None
    buffers: Mapping[Path | None, Buffer]

    @property
    def is_on_disk(self) -> bool:
        """True if nothing would be lost with it."""
        paths = {file: file or self.path for file in self.buffers}
        return all(
            self.buffers[file].text == (text_on_disk(path) if path else self.buffers[file].saved)
            for file, path in paths.items()
        )


class Drafts(param.Parameterized):
    offers: Any = param.Parameter((), doc="The drafts that no open tab has, the newest first.")
    resumed: Any = param.Parameter(doc="The draft that was taken over, until it is saved.")
    released: Any = param.Parameter((), doc="The drafts that the browser need no longer keep.")
    trouble: Any = param.String("", doc="Why this tab's draft could not be written.")
    unreadable: Any = param.Parameter((), doc="An error for each draft that cannot be read.")

    def __init__(self, workspace: Workspace, document: Document, history: History) -> None:
        super().__init__()
        self._workspace, self._document, self._history = workspace, document, history
        self._records = Records(workspace, "drafts", MOST, MOST_BYTES)
        self._written: dict[str, Any] | None = None
        self._obsolete: set[str] = set()
        self._unstored: dict[str, Draft] = {}
        self.own_name = os.urandom(8).hex()
        self.is_connected: Callable[[], bool] = lambda: True
        _sessions[self.own_name] = self
        document.param.watch(lambda *_: self._keep(), ["buffers", "conflicts"])

    def record(self) -> dict[str, Any]:
        """This tab's draft as it is stored. The page keeps a copy, and adds what is typed."""
        document = self._document
        draft = Draft(self.own_name, 0, document.path, document.shown, document.unsaved)
        return self._records.stamped(self._content(draft))

    def greet(self, own: Any, stranded: Iterable[Any], insists: bool) -> None:
        """Takes what the browser has kept: for this very tab, and for tabs that were closed.

        The tab's own draft comes back even if the address names another grammar, if it `insists`.
        A new tab takes the newest draft of its grammar.
        """
        document = self._document
        for content in (own, *stranded):
            self._take_in(content, is_own=content is own)
        self.find_offers()
        for folder in {
            document.folder,
            *(draft.path.parent for draft in self.offers if draft.path),
        }:
            clear_litter(folder)
        for draft in self.offers:
            is_here = draft.path == document.path
            is_own = isinstance(own, dict) and draft.name == own.get("name")
            if (is_own and (is_here or insists)) or (
                own is None and is_here and not document.is_dirty
            ):
                return self.resume(draft)

    def find_offers(self) -> None:
        drafts, unreadable = dict(self._unstored), []
        for name in filter(self._is_abandoned, set(self._records.names()) - self._obsolete):
            try:
                draft = self._records.read(name, partial(self._parse, name))
                drafts.setdefault(name, draft)
            except GramdevError as error:
                unreadable.append(error)
        for draft in [draft for draft in drafts.values() if draft.is_on_disk]:
            self._release(drafts.pop(draft.name).name)
        offers = sorted(drafts.values(), key=lambda draft: -draft.time)
        self.param.update(offers=tuple(offers), unreadable=tuple(unreadable))

    def look(self) -> None:
        """Catches up with what other tabs have taken over, and tries again after a failure."""
        if self._written and not self._records.has(self.own_name):
            self._written = None
        self._keep()
        self._drop_offers(lambda name: not (name in self._unstored or self._records.has(name)))

    def resume(self, draft: Draft) -> None:
        document = self._document
        if draft.path != document.path:
            main = draft.buffers.get(MAIN)
            document.open(draft.path, text_if_gone=main.text if main else "")
        document.put(draft.buffers, draft.shown)
        document.look()
        self.resumed = draft if document.is_dirty else None
        for twin in (draft, *self.offers):
            if (twin.path, twin.buffers) == (draft.path, draft.buffers):
                self._release(twin.name)

    def discard(self, draft: Draft) -> None:
        main = (draft.path and text_on_disk(draft.path)) or ""
        texts = {MAIN: main} | {file: buffer.text for file, buffer in draft.buffers.items()}
        self._history.keep(Version(draft.path, texts, "unsaved"))
        self._release(draft.name)

    def _keep(self) -> None:
        if not self.is_connected():  # another tab may have taken over, and the page has the rest
            return
        record = self.record() if self._document.is_dirty else None
        if record is None:
            self.resumed = None
        try:
            if record is None and self._written:
                self._records.remove(self.own_name)
            elif record != self._written and record:
                self._records.write(self.own_name, record | {"time": time.time()})
        except GramdevError as error:
            self.trouble = f".gramdev: {error.problems[0].message}"
            return
        self._written, self.trouble = record, ""
        while self._obsolete:
            self._records.remove(self._obsolete.pop())

    def _take_in(self, content: Any, is_own: bool) -> None:
        """The browser's copy is never older than the one on disk."""
        with suppress(GramdevError):
            draft = self._records.parse(content, lambda c: self._parse(c["name"], c), "")
            if is_own or self._is_abandoned(draft.name):
                self._unstored[draft.name] = draft
            if draft.buffers and self._is_abandoned(draft.name):
                self._records.write(draft.name, self._content(draft))
                del self._unstored[draft.name]
                self.released = (*self.released, draft.name)

    def _release(self, name: str) -> None:
        """Its file stays for as long as this tab cannot write one of its own."""
        self._obsolete.add(name)
        self._keep()
        self._unstored.pop(name, None)
        self._drop_offers(lambda other: other == name)
        self.released = (*self.released, name)

    def _drop_offers(self, is_gone: Callable[[str], bool]) -> None:
        if any(is_gone(draft.name) for draft in self.offers):
            self.offers = tuple(draft for draft in self.offers if not is_gone(draft.name))

    def _is_abandoned(self, name: str) -> bool:
        owner = _sessions.get(name)
        return owner is None or (owner is not self and not owner.is_connected())

    def _content(self, draft: Draft) -> dict[str, Any]:
        name_for = self._records.name_for
        return {
            "name": draft.name,
            "time": draft.time,
            "grammar": name_for(draft.path),
            "shown": name_for(draft.shown),
            "files": [{"file": name_for(f), **b._asdict()} for f, b in draft.buffers.items()],
        }

    def _parse(self, name: str, content: Any) -> Draft:
        path_for = self._records.path_for
        if not _NAME.fullmatch(name):
            raise ValueError(name)
        buffers = {
            path_for(item["file"]): Buffer(
                as_text(item["text"]), None if item["saved"] is None else as_text(item["saved"])
            )
            for item in content["files"]
        }
        path, shown = path_for(content["grammar"]), path_for(content["shown"])
        return Draft(name, as_number(content["time"]), path, shown, buffers)

"""Earlier versions of the grammar, with their scores."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import Any

import param

from gramdev.errors import GramdevError
from gramdev.ide.state.buffers import MAIN, Texts, Version
from gramdev.ide.state.checks import Checks
from gramdev.ide.state.document import Document
from gramdev.ide.state.records import Records, as_number, as_text
from gramdev.ide.workspace import Workspace

MOST_PER_GRAMMAR, MOST, MOST_BYTES = 100, 2000, 50_000_000


@dataclass(frozen=True)
class Entry:
    """`scores` has the F1 on each corpus, or is None if the version was never scored."""

    name: str
    time: float
    version: Version
    scores: Mapping[str, float] | None = None
    has_errors: bool = False


def _agree(some: Texts, others: Texts) -> bool:
    return all(others.get(file, text) == text for file, text in some.items())


class History(param.Parameterized):
    changed: Any = param.Event()
    restored: Any = param.Parameter(doc="The entry just restored, while that can be undone.")
    trouble: Any = param.String("", doc="Why the last version could not be kept.")

    def __init__(self, workspace: Workspace, document: Document, checks: Checks) -> None:
        super().__init__()
        self._document, self._checks = document, checks
        self._records = Records(workspace, "history", MOST, MOST_BYTES)
        self._last_save: Entry | None = None
        self._last_scored: tuple[Texts, dict[str, Any]] | None = None
        self._before_restoring: Texts = {}
        document.param.watch(lambda event: self.keep(event.new), "noteworthy")
        document.param.watch(lambda *_: self.param.update(restored=None), ["edition", "written"])
        document.param.watch(lambda *_: self._forget(), "generation")
        document.param.watch(lambda *_: self._note_errors(), "saved")
        checks.param.watch(lambda *_: self._note_scores(), "results")

    def entries(self) -> list[Entry | GramdevError]:
        """Those of the open grammar, the newest first."""
        return list(self._entries(self._document.path))

    def restore(self, entry: Entry) -> None:
        """Into the editor: nothing is written before the next save."""
        document = self._document
        before = {file: document.buffer_of(file).text for file in entry.version.texts}
        document.put_texts(entry.version.texts)
        self._before_restoring, self.restored = before, entry

    def undo(self) -> None:
        if self.restored:
            self._document.put_texts(self._before_restoring)
            self.restored = None

    def keep(self, version: Version) -> None:
        """Leaves out a save that changed nothing, and unsaved text that is kept already."""
        known: Iterator[Entry] = (e for e in self._entries(version.path) if isinstance(e, Entry))
        if version.kind != "unsaved":
            known = islice((entry for entry in known if entry.version.kind != "unsaved"), 1)
        twins = (entry for entry in known if version.texts.items() <= entry.version.texts.items())
        entry = next(twins, None) or self._add(version)
        if version.kind == "saved":
            self._last_save = entry

    def _add(self, version: Version) -> Entry:
        prefix, now = self._prefix(version.path), time.time_ns()
        names = self._records.names(prefix)
        # The order holds even if the clock is put back.
        newest = names[0].removeprefix(prefix) if names else ""
        number = max(now, int(newest) + 1 if newest.isdecimal() else 0)
        entry = Entry(f"{prefix}{number:020}", now / 1e9, version)
        if self._last_scored and version.kind == "found":
            texts, outcome = self._last_scored
            entry = replace(entry, **outcome) if _agree(texts, version.texts) else entry
        self._write(entry)
        for name in names[MOST_PER_GRAMMAR - 1 :]:
            self._records.remove(name)
        return entry

    def _forget(self) -> None:
        self._last_save = self._last_scored = None

    def _note_errors(self) -> None:
        if (saved := self._document.saved) and not saved.grammar:
            self._note(has_errors=True, scores=None)

    def _note_scores(self) -> None:
        if (saved := self._document.saved) and saved.grammar and self._checks.results:
            measured = {r.path.name: r.comparison.now.scores for r in self._checks.results}
            scores = {name: scores.overall.f1 for name, scores in measured.items() if scores}
            self._note(has_errors=False, scores=scores)

    def _note(self, **outcome: Any) -> None:
        document, entry = self._document, self._last_save
        texts = {document.file_of(s): s.text for s in document.saved.outline.included_at}
        texts[MAIN] = document.saved.source.text
        self._last_scored = (texts, outcome)
        if entry and _agree(texts, entry.version.texts):
            self._last_save = replace(entry, **outcome)
            if self._last_save != entry and self._records.has(entry.name):
                self._write(self._last_save)

    def _prefix(self, path: Path | None) -> str:
        return sha256(ascii(self._records.name_for(path)).encode()).hexdigest()[:12] + "-"

    def _write(self, entry: Entry) -> None:
        """A save must not fail for the sake of its history."""
        name_for, version = self._records.name_for, entry.version
        content = {
            "grammar": name_for(version.path),
            "time": entry.time,
            "kind": version.kind,
            "scores": entry.scores,
            "errors": entry.has_errors,
            "files": [{"file": name_for(f), "text": text} for f, text in version.texts.items()],
        }
        try:
            self._records.write(entry.name, content)
            self.trouble = ""
        except GramdevError as error:
            self.trouble = f".gramdev: {error.problems[0].message}"
        self.param.trigger("changed")

    def _entries(self, path: Path | None) -> Iterator[Entry | GramdevError]:
        for name in self._records.names(self._prefix(path)):
            try:
                yield self._records.read(name, partial(self._parse, name, path))
            except GramdevError as error:
                yield error

    def _parse(self, name: str, path: Path | None, content: Any) -> Entry:
        path_for, scores = self._records.path_for, content["scores"]
        texts = {path_for(item["file"]): as_text(item["text"]) for item in content["files"]}
        if MAIN not in texts or content["kind"] not in ("saved", "found", "unsaved"):
            raise ValueError(name)
        if scores is not None:
            scores = {corpus: as_number(f1) for corpus, f1 in scores.items()}
        version = Version(path, texts, content["kind"])
        return Entry(name, as_number(content["time"]), version, scores, bool(content["errors"]))

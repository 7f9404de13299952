"""The texts of a grammar and of the files that it includes, as one tab has them."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

import param

from gramdev.errors import GramdevError, Source
from gramdev.ide.workspace import Workspace, relative
from gramdev.textfiles import file_version, normalize_text, read_source

# An included file is known by its real path. The main file is not, as Save as can change it.
MAIN = None
Texts = Mapping[Path | None, str]

_NEW_GRAMMAR = Path(__file__).parent.parent / "static" / "new.cascade"


class Buffer(NamedTuple):
    """`saved` is the text on disk that the user began from, or None if there was none."""

    text: str
    saved: str | None

    @property
    def is_dirty(self) -> bool:
        return self.text != self.saved


@dataclass(frozen=True)
class Conflict:
    """The disk no longer has what a buffer began from. `theirs` is None if it has no text."""

    file: Path | None
    theirs: str | None
    reason: str


@dataclass(frozen=True)
class Version:
    """All files of a grammar, as saved, as found on disk before a save, or as left unsaved."""

    path: Path | None
    texts: Texts
    kind: Literal["saved", "found", "unsaved"]


def text_on_disk(path: Path) -> str | None:
    with suppress(GramdevError):
        return read_source(path).text if file_version(path) else None
    return None


class Buffers(param.Parameterized):
    """`path` is the main file. `shown` is the included file in the editor, if any.

    `generation` counts the grammars opened. `revision` counts the times that the editor's text was
    replaced from this side, so that keystrokes meant for an older text can be told apart.
    """

    path: Any = param.Parameter()
    shown: Any = param.Parameter()
    buffers: Any = param.Parameter({MAIN: Buffer("", "")})
    conflicts: Any = param.Parameter(())
    generation: Any = param.Integer(0)
    revision: Any = param.Integer(0)
    edition: Any = param.Integer(0, doc="Counts the changes that call for a compile.")
    written: Any = param.Integer(0, doc="Counts opens, saves and changes on disk.")
    noteworthy: Any = param.Parameter(doc="The latest Version that the history should keep.")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.included: tuple[Path, ...] = ()

    @property
    def text(self) -> str:
        return str(self.buffers[self.shown].text)

    @property
    def unsaved(self) -> dict[Path | None, Buffer]:
        """The buffers whose text is not on disk."""
        at_odds = {conflict.file for conflict in self.conflicts}
        return {file: b for file, b in self.buffers.items() if b.is_dirty or file in at_odds}

    @property
    def is_dirty(self) -> bool:
        return bool(self.unsaved)

    @property
    def is_example(self) -> bool:
        return self.path is not None and self.workspace.is_example(self.path)

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else self.workspace.folder

    @property
    def source(self) -> Source:
        name = str(self.path or self.folder / "untitled.cascade")
        return Source(name, self.buffers[MAIN].text, self.folder)

    @property
    def drafts(self) -> Mapping[Path, str]:
        """The included files that have changes not yet saved."""
        return {file: buffer.text for file, buffer in self.unsaved.items() if file}

    def file_of(self, source: Source) -> Path | None:
        return MAIN if source.name == self.source.name else Path(source.name).resolve()

    def name_of(self, file: Path | None) -> str:
        if file:
            return relative(file, self.folder)
        return self.path.name if self.path else "untitled"

    def buffer_of(self, file: Path | None) -> Buffer:
        """Also of a file that is not open."""
        saved = text_on_disk(file) if file and file not in self.buffers else None
        return self.buffers.get(file) or Buffer(saved or "", saved)

    def texts(self) -> Texts:
        return {file: self.buffer_of(file).text for file in (MAIN, *self.included, *self.buffers)}

    def open(self, path: Path | None, text_if_gone: str | None = None) -> None:
        """None begins a new grammar."""
        if path and text_if_gone is not None and text_on_disk(path) is None:
            text = text_if_gone
        else:
            text = read_source(path or _NEW_GRAMMAR).text
        self.set_aside()
        self.included = ()
        self.param.update(
            path=path,
            shown=MAIN,
            buffers={MAIN: Buffer(text, text)},
            conflicts=(),
            generation=self.generation + 1,
            revision=self.revision + 1,
            edition=self.edition + 1,
        )
        self.written += 1

    def show(self, file: Path | None) -> None:
        if file != self.shown:
            opened = {} if file in self.buffers or not file else {file: read_source(file).text}
            buffers = self.buffers | {file: Buffer(text, text) for file, text in opened.items()}
            self._replace(buffers, file, is_news=False)

    def edit(self, text: str) -> None:
        buffer = self.buffers[self.shown]._replace(text=normalize_text(text))
        if buffer.text != self.text:
            self.param.update(buffers=self.buffers | {self.shown: buffer}, edition=self.edition + 1)

    def replace_text(self, text: str) -> None:
        """An edit from this side to the file on show. The editor takes it as one undo step."""
        self.edit(text)
        self.revision += 1

    def put(self, buffers: Mapping[Path | None, Buffer], shown: Path | None) -> None:
        """Replaces whole texts. What was unsaved in them goes to the history."""
        changed = [file for file, b in buffers.items() if b.text != self.buffer_of(file).text]
        if any(file in self.unsaved for file in changed):
            self.set_aside()
        merged = self.buffers | dict(buffers)
        self._replace(merged, shown if shown in merged else self.shown, bool(changed))

    def put_texts(self, texts: Texts) -> None:
        """Turns to a file that changes, unless the one on show does."""
        old = {file: self.buffer_of(file) for file in texts}
        new = {f: old[f]._replace(text=text) for f, text in texts.items() if text != old[f].text}
        self.put(new, self.shown if self.shown in new else next(iter(new), self.shown))

    def set_aside(self) -> None:
        if self.is_dirty:
            self.noteworthy = Version(self.path, self.texts(), "unsaved")

    def _replace(
        self, buffers: Mapping[Path | None, Buffer], shown: Path | None, is_news: bool, **more: Any
    ) -> None:
        """Closes the files that are neither on show nor unsaved."""
        needed = {MAIN, shown, *(c.file for c in more.get("conflicts", self.conflicts))}
        more.setdefault("revision", self.revision + (shown != self.shown))
        more["revision"] += buffers[shown].text != self.text
        self.param.update(
            buffers={file: b for file, b in buffers.items() if file in needed or b.is_dirty},
            shown=shown,
            edition=self.edition + is_news,
            **more,
        )

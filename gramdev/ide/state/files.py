"""The texts of a grammar and of the files that it includes, and saving them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import param

from gramdev.compiler.model import Outline
from gramdev.compiler.pipeline import analyze
from gramdev.errors import GramdevError, Problem, Source
from gramdev.evaluation.baseline import baseline_path, copy_baseline
from gramdev.ide.state.loop import Loop
from gramdev.ide.workspace import Workspace, relative, tidy
from gramdev.language.syntax import Text
from gramdev.saving import write_text
from gramdev.textfiles import normalize_text, read_source

_NEW_GRAMMAR = Path(__file__).parent.parent / "static" / "new.cascade"
_MAIN = None


class WouldOverwriteError(GramdevError):
    """Saving would destroy text that the user has not seen."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(Problem(path.name, reason, "press Save to decide what to keep"))
        self.question = f"{path.name}: {reason}. Overwrite it?"


class Buffer(NamedTuple):
    text: str
    saved: str

    @property
    def is_dirty(self) -> bool:
        return self.text != self.saved


class Files(param.Parameterized):
    """`path` is the main file. `shown` is the included file in the editor, if any.

    `generation` counts the grammars opened. `revision` counts the times that the editor's text was
    replaced from this side, so that keystrokes meant for an older text can be told apart.
    """

    path: Any = param.Parameter()
    shown: Any = param.Parameter()
    buffers: Any = param.Parameter({_MAIN: Buffer("", "")})
    generation: Any = param.Integer(0)
    revision: Any = param.Integer(0)
    written: Any = param.Integer(0, doc="Counts opens and saves.")

    def __init__(self, workspace: Workspace, loop: Loop) -> None:
        super().__init__()
        self._workspace, self._loop = workspace, loop

    @property
    def text(self) -> str:
        return str(self.buffers[self.shown].text)

    @property
    def is_dirty(self) -> bool:
        return any(buffer.is_dirty for buffer in self.buffers.values())

    @property
    def is_example(self) -> bool:
        return self.path is not None and self._workspace.is_example(self.path)

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else self._workspace.folder

    @property
    def source(self) -> Source:
        name = str(self.path or self.folder / "untitled.cascade")
        return Source(name, self.buffers[_MAIN].text, self.folder)

    @property
    def drafts(self) -> Mapping[Path, str]:
        """The included files that have changes not yet saved."""
        return {path: b.text for path, b in self.buffers.items() if path and b.is_dirty}

    def file_of(self, source: Source) -> Path | None:
        return _MAIN if source.name == self.source.name else Path(source.name).resolve()

    def open(self, path: Path | None) -> None:
        """None begins a new grammar."""
        text = read_source(path or _NEW_GRAMMAR).text
        self.param.update(
            path=path,
            shown=_MAIN,
            buffers={_MAIN: Buffer(text, text)},
            generation=self.generation + 1,
            revision=self.revision + 1,
        )
        self.written += 1

    def show(self, file: Path | None) -> None:
        if file == self.shown:
            return
        buffers = {path: b for path, b in self.buffers.items() if path is _MAIN or b.is_dirty}
        if file is not None and file not in buffers:
            buffers[file] = Buffer(*[read_source(file).text] * 2)
        self.param.update(shown=file, buffers=buffers, revision=self.revision + 1)

    def edit(self, text: str) -> None:
        buffer = self.buffers[self.shown]._replace(text=normalize_text(text))
        self.buffers = self.buffers | {self.shown: buffer}

    def replace_text(self, text: str) -> None:
        """An edit from this side to the file on show. The editor takes it as one undo step."""
        self.edit(text)
        self.revision += 1

    def add_test(self, corpus: Path) -> None:
        """Puts a `test` line into the main file, after the last one or at the top."""
        self.show(_MAIN)
        lines = self.text.split("\n")
        after = max((n for n, line in enumerate(lines, 1) if line.startswith('test "')), default=0)
        name = relative(corpus, self._home(self.path).parent if self.path else self.folder)
        is_far = name.startswith("../../../")
        lines.insert(after, f"test {_quoted(corpus.as_posix() if is_far else name)}")
        self.replace_text("\n".join(lines))

    def save(self, overwrite: bool = False) -> None:
        """An example is copied into the workspace, with the files that it needs."""
        path, was_example = self._home(self.path), self.is_example
        if not overwrite:
            _refuse_if_changed(path, self.buffers[_MAIN])
        self._write(path, self.source.text, overwrite)
        if was_example:
            self._loop.tell(
                f"Copied the example into your folder as {self._workspace.label(path)}."
            )

    def save_as(self, path: Path, overwrite: bool = False) -> None:
        """Rewrites the paths in the text, so that they still lead to the same files."""
        if path == self.path:
            return self.save(overwrite)
        if path.exists() and not overwrite:
            raise WouldOverwriteError(path, "there is such a file already")
        old, outline, text = self.path, self._outline(), self.source.text
        own = [name for name in outline.paths if self.file_of(name.place.source) is _MAIN]
        for name in sorted(own, key=lambda name: -name.place.start):
            if not Path(name.text).is_absolute():
                moved = (
                    _quoted(relative(self._home(_target(name)), path.parent)) + "i" * name.any_case
                )
                text = text[: name.place.start] + moved + text[name.place.end :]
        self._write(path, text, overwrite)
        if old:
            tests = zip(outline.tests, self._outline().tests, strict=False)
            copy_baseline(
                baseline_path(old), baseline_path(path), {a.name: b.name for a, b in tests}
            )

    def _outline(self) -> Outline:
        return analyze(self.source, self.drafts).outline

    def _home(self, file: Path) -> Path:
        return self._workspace.copy_of(file) if self._workspace.is_example(file) else file

    def _write(self, path: Path, text: str, overwrite: bool) -> None:
        for file in () if overwrite else self.drafts:
            _refuse_if_changed(self._home(file), self.buffers[file])
        if self.is_example:
            self._workspace.copy_example(self.path, map(_target, self._outline().paths))
        for file, draft in self.drafts.items():
            write_text(self._home(file), draft)
        write_text(path, text)
        buffers: dict[Path | None, Buffer] = {_MAIN: Buffer(text, text)}
        shown = self.shown and self._home(self.shown)
        if shown:
            buffers[shown] = Buffer(*[read_source(shown).text] * 2)
        revision = self.revision + (buffers[shown].text != self.text)
        self.param.update(path=path, shown=shown, buffers=buffers, revision=revision)
        self.written += 1


def _refuse_if_changed(path: Path, buffer: Buffer) -> None:
    if path.exists() and read_source(path).text not in buffer:
        raise WouldOverwriteError(path, "it has changed on disk since you opened it")


def _target(name: Text) -> Path:
    return tidy(name.place.source.folder / name.text)


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

"""Keeps a tab's texts and the disk in step: saving, and what others have changed there."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import param

from gramdev.compiler.model import Outline
from gramdev.compiler.pipeline import analyze
from gramdev.errors import GramdevError, Problem
from gramdev.evaluation.baseline import baseline_path, copy_baseline
from gramdev.ide.state.buffers import MAIN, Buffer, Buffers, Conflict, Version, text_on_disk
from gramdev.ide.state.loop import Loop
from gramdev.ide.state.watching import FileWatch
from gramdev.ide.workspace import Workspace, relative, tidy
from gramdev.language.syntax import Text
from gramdev.learning.spelling import quoted
from gramdev.saving import write_texts
from gramdev.textfiles import UTF8, decode_with_form, file_version, read_bytes
from gramdev.wording import listed


class ConflictError(GramdevError):
    """Saving would destroy another's changes. The user is being asked about them."""


class NameTakenError(GramdevError):
    """Saving under this name would replace a file."""


class Files(Buffers):
    blocked: Any = param.Event(doc="A save has stopped at a conflict.")

    def __init__(self, workspace: Workspace, loop: Loop) -> None:
        super().__init__(workspace)
        self._loop, self._named_files = loop, FileWatch()
        self._stopped: tuple[int | None, Callable[[], None]] = (None, self.save)
        self.param.watch(self._name_encoding, ["generation", "shown"])

    def add_test(self, corpus: Path) -> None:
        """Puts a `test` line into the main file, after the last one or at the top."""
        self.show(MAIN)
        lines = self.text.split("\n")
        after = max((n for n, line in enumerate(lines, 1) if line.startswith('test "')), default=0)
        name = relative(corpus, self._home(self.path).parent if self.path else self.folder)
        is_far = name.startswith("../../../")
        lines.insert(after, f"test {quoted(corpus.as_posix() if is_far else name)}")
        self.replace_text("\n".join(lines))

    def look(self) -> None:
        """Reloads what has changed on disk, unless text would be lost: that is a conflict."""
        self._follow_copy()
        changed = self._named_files.changed()
        buffers, conflicts = dict(self.buffers), []
        for file, buffer in self.buffers.items():
            if (path := file or self.path) is None:
                continue
            if buffer.is_dirty and file_version(self._home(path)):
                path = self._home(path)
            theirs = text_on_disk(path)
            if theirs == buffer.saved:
                continue
            if theirs is None or (buffer.is_dirty and theirs != buffer.text):
                conflicts.append(Conflict(file, theirs, _reason(path, theirs)))
            else:
                buffers[file] = Buffer(theirs, theirs)
                changed.append(path)
        if changed or tuple(conflicts) != self.conflicts:
            reloaded = [f for f, buffer in buffers.items() if buffer.text != self.buffers[f].text]
            self._replace(buffers, self.shown, bool(changed), conflicts=tuple(conflicts))
            self.written += bool(changed)
            if reloaded:
                names = listed(map(self.name_of, reloaded), "and")
                self._loop.tell(f"Reloaded {names}, which changed on disk.")

    def keep_mine(self, conflict: Conflict) -> None:
        """Once no other conflict is left, goes on with the save that this one stopped, or saves."""
        edition, save = self._stopped
        self._settle(conflict, self.buffers[conflict.file].text)
        if not self.conflicts and edition == self.edition:
            save()
        elif not self.conflicts and self.path:
            self.save()

    def take_theirs(self, conflict: Conflict) -> None:
        """An included file that is gone is closed."""
        self.set_aside()
        if conflict.theirs is not None:
            self._settle(conflict, conflict.theirs)
        elif conflict.file:
            buffers = {file: b for file, b in self.buffers.items() if file != conflict.file}
            others = tuple(other for other in self.conflicts if other != conflict)
            self._replace(buffers, MAIN, True, conflicts=others)
        self.written += 1

    def discard(self) -> None:
        """Goes back to the texts on disk. The text of a file that is gone stays."""
        self.put_texts({file: b.saved for file, b in self.unsaved.items() if b.saved is not None})
        self.look()

    def _settle(self, conflict: Conflict, text: str) -> None:
        buffers = self.buffers | {conflict.file: Buffer(text, conflict.theirs)}
        others = tuple(other for other in self.conflicts if other != conflict)
        self._replace(buffers, self.shown, text == conflict.theirs, conflicts=others)

    def save(self) -> None:
        """An example is copied into the workspace, with the files that it needs."""
        self.look()
        path, was_example = self._home(self.path), self.is_example
        self._refuse(self.conflicts, self.save)
        self._write(path, self.source.text)
        if was_example:
            label = self.workspace.label(path)
            self._loop.tell(f"Copied the example into your folder as {label}.")

    def save_as(self, path: Path, overwrite: bool = False) -> None:
        """Rewrites the paths in the text, so that they still lead to the same files."""
        if path == self.path:
            return self.save()
        self.look()
        old, outline, text = self.path, self._outline(), self.source.text
        has_baseline = old is not None and file_version(baseline_path(old)) is not None
        for target in (path, *[baseline_path(path)] * has_baseline):
            if file_version(target) and not overwrite:
                problem = Problem(target.name, "there is such a file already", "choose a new name")
                raise NameTakenError(problem)
        included = [conflict for conflict in self.conflicts if conflict.file]
        self._refuse(included, partial(self.save_as, path, overwrite))
        own = [name for name in outline.paths if self.file_of(name.place.source) is MAIN]
        moved = {name: relative(self._home(target_of(name)), path.parent) for name in own}
        for name in sorted(own, key=lambda name: -name.place.start):
            if not Path(name.text).is_absolute():
                written = quoted(moved[name]) + "i" * name.any_case
                text = text[: name.place.start] + written + text[name.place.end :]
        self._write(path, text)
        if has_baseline:
            tests = zip(outline.tests, analyze(self.source).outline.tests, strict=False)
            names = {before.name: after.name for before, after in tests}
            copy_baseline(baseline_path(old), baseline_path(path), names)

    def _name_encoding(self, *events: Any) -> None:
        path, is_new = self.shown or self.path, any(event.old != event.new for event in events)
        if path and is_new and (encoding := _encoding(path)) != UTF8:
            self._loop.tell(f"{path.name} is read as {encoding}, and a save keeps that.")

    def _refuse(self, conflicts: Sequence[Conflict], retry: Callable[[], None]) -> None:
        self._stopped = (self.edition if conflicts else None, retry)
        if conflicts:
            self.param.trigger("blocked")
            name, hint = self.name_of(conflicts[0].file), "choose which text to keep, and try again"
            raise ConflictError(Problem(name, f"this file {conflicts[0].reason}", hint))

    def _outline(self) -> Outline:
        return analyze(self.source, self.drafts).outline

    def _home(self, file: Path) -> Path:
        return self.workspace.copy_of(file) if self.workspace.is_example(file) else file

    def _at_home(self, buffers: Mapping[Path | None, Buffer]) -> dict[Path | None, Buffer]:
        return {file and self._home(file): buffer for file, buffer in buffers.items()}

    def _follow_copy(self) -> None:
        """Another tab may have copied this example into the workspace."""
        if self.is_example and file_version(self._home(self.path)):
            self._move(self._home(self.path), self.buffers, is_news=True)

    def _move(self, path: Path, buffers: Mapping[Path | None, Buffer], is_news: bool) -> None:
        is_news |= path != self.path or buffers[MAIN].text != self.source.text
        self.included = tuple(map(self._home, self.included))
        shown = self.shown and self._home(self.shown)
        # To the editor it is the same file, so what is being typed into it still counts.
        more = {"path": path, "conflicts": (), "revision": self.revision}
        self._replace(self._at_home(buffers), shown, is_news, **more)
        self.written += 1

    def _write(self, path: Path, text: str) -> None:
        if self.is_example:
            self.workspace.copy_example(self.path, map(target_of, self._outline().paths))
        drafts = {self._home(file): draft for file, draft in self.drafts.items()}
        included = (*map(self._home, self.included), *drafts)
        on_disk = {file: text_on_disk(file or path) for file in (MAIN, *included)}
        if self.is_example and path == self._home(self.path):
            on_disk[MAIN] = self.buffers[MAIN].saved
        found = {file: old for file, old in on_disk.items() if old is not None}
        encodings = {file: _encoding(file) for file in (*drafts, path)}
        # The main file comes last, so that it never names what is not there yet.
        write_texts(drafts | {path: text})
        self._named_files.ignore_change(drafts)
        saved = {**found, MAIN: text} | dict(drafts.items())
        if MAIN in found and found != saved:
            self.noteworthy = Version(path, found, "found")
        self.noteworthy = Version(path, saved, "saved")
        texts = {file: buffer.text for file, buffer in self.buffers.items()} | {MAIN: text}
        has_new_file = not drafts.keys() <= found.keys()
        self._move(path, {file: Buffer(new, new) for file, new in texts.items()}, has_new_file)
        for file, old in encodings.items():
            if old != UTF8 and _encoding(file) == UTF8 and not saved.get(file, text).isascii():
                self._loop.tell(f"{file.name} is now in UTF-8: its text does not fit {old}.")


def target_of(name: Text) -> Path:
    return tidy(name.place.source.folder / name.text)


def _encoding(path: Path) -> str:
    with suppress(GramdevError):
        if file_version(path):
            return decode_with_form(read_bytes(path), path.name)[1].encoding
    return UTF8


def _reason(path: Path, theirs: str | None) -> str:
    if theirs is not None:
        return "has changed on disk"
    return "can no longer be read" if file_version(path) else "has been deleted or moved"

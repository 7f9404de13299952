"""The IDE's own files, in the workspace's `.gramdev` folder. See docs/saving.md."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from gramdev.access import check_access, is_allowed
from gramdev.errors import GramdevError, Problem
from gramdev.ide.workspace import EXAMPLES, Workspace, tidy
from gramdev.saving import write_record
from gramdev.textfiles import normalize_text

VERSION = 1
_EXAMPLE = "example:"
_Record = TypeVar("_Record")


class Records:
    """A folder of JSON files of one kind. Past `most` files or `most_bytes`, the oldest go."""

    def __init__(self, workspace: Workspace, kind: str, most: int, most_bytes: int) -> None:
        self._workspace, self._format = workspace, f"gramdev {kind}"
        self._folder = workspace.folder / ".gramdev" / kind
        self._most, self._most_bytes = most, most_bytes

    def names(self, prefix: str = "") -> list[str]:
        """The greatest first."""
        with suppress(OSError):
            if is_allowed(self._folder):
                paths = self._folder.glob(f"{prefix}*.json")
                return sorted((path.stem for path in paths if path.is_file()), reverse=True)
        return []

    def has(self, name: str) -> bool:
        with suppress(OSError):
            return is_allowed(self._path(name)) and self._path(name).is_file()
        return False

    def read(self, name: str, parse: Callable[[Any], _Record]) -> _Record:
        path = self._path(name)
        check_access(path)
        try:
            content = json.loads(path.read_bytes())
        except (OSError, ValueError, RecursionError):
            content = None
        return self.parse(content, parse, str(path))

    def parse(self, content: Any, parse: Callable[[Any], _Record], where: str) -> _Record:
        """`parse` may trust nothing, and fail in any of the usual ways."""
        message, hint = "this file is damaged", "copy from it what you need, and delete it"
        with suppress(LookupError, TypeError, ValueError, AttributeError, OverflowError):
            if content["format"] == self._format and content["version"] > VERSION:
                message, hint = "a newer gramdev wrote this file", "upgrade gramdev"
            elif content["format"] == self._format:
                return parse(content)
        raise GramdevError(Problem(where, message, hint))

    def stamped(self, content: dict[str, Any]) -> dict[str, Any]:
        return {"format": self._format, "version": VERSION, **content}

    def write(self, name: str, content: dict[str, Any]) -> None:
        is_new = not self.has(name)
        if is_new:
            self._make_folder()
        write_record(self._path(name), json.dumps(self.stamped(content), indent=1).encode())
        if is_new:
            self._prune()

    def remove(self, name: str) -> None:
        with suppress(OSError):
            if is_allowed(self._folder, writing=True):
                self._path(name).unlink()

    def name_for(self, path: Path | None) -> str | None:
        """Holds when the workspace is moved, or gramdev is installed elsewhere."""
        if path and self._workspace.is_example(path):
            return _EXAMPLE + self._workspace.label(path)
        if path and path.is_relative_to(self._workspace.folder):
            return "./" + self._workspace.label(path)
        return str(path) if path else None

    def path_for(self, name: str | None) -> Path | None:
        if name is None:
            return None
        base = EXAMPLES if name.startswith(_EXAMPLE) else self._workspace.folder
        path = tidy(base / name.removeprefix(_EXAMPLE))
        check_access(path)
        return path

    def _path(self, name: str) -> Path:
        return self._folder / f"{name}.json"

    def _make_folder(self) -> None:
        check_access(self._folder, writing=True)
        try:
            # It has copies of files that may be private.
            self._folder.parent.mkdir(mode=0o700, exist_ok=True)
            self._folder.mkdir(exist_ok=True)
        except OSError as failure:
            problem = Problem(str(self._folder), f"cannot be written: {failure.strerror}")
            raise GramdevError(problem) from None
        if not (ignore := self._folder.with_name(".gitignore")).exists():
            write_record(ignore, b"*\n")

    def _prune(self) -> None:
        with suppress(OSError):  # another server is at it too
            found = {name: self._path(name).stat() for name in self.names()}
            size = 0
            for nth, name in enumerate(sorted(found, key=lambda name: -found[name].st_mtime_ns)):
                size += found[name].st_size
                if nth and (nth >= self._most or size > self._most_bytes):
                    self.remove(name)


def as_text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return normalize_text(value)


def as_number(value: Any) -> float:
    """JSON for the page has no NaN and no infinity."""
    if not 0 <= value < 1e12:
        raise ValueError(value)
    return float(value)

"""Tells which files have changed on disk."""

import math
from collections.abc import Iterable
from pathlib import Path

from gramdev.textfiles import file_version


class FileWatch:
    def __init__(self) -> None:
        self._versions: dict[Path, tuple[int, ...] | None] = {}

    def begin(self, paths: Iterable[Path]) -> None:
        """Watches just these files, from now."""
        self._versions = {path: file_version(path) for path in paths}

    def follow(self, paths: Iterable[Path], since_ns: float = math.inf) -> None:
        """Watches just these files. A newcomer that was written since then counts as changed."""
        known = self._versions
        self.begin(paths)
        for path, version in self._versions.items():
            is_recent = version is not None and version[0] >= since_ns
            self._versions[path] = known.get(path, () if is_recent else version)

    def ignore_change(self, paths: Iterable[Path]) -> None:
        self._versions |= {path: file_version(path) for path in paths if path in self._versions}

    def changed(self) -> list[Path]:
        """Names each change once."""
        known = self._versions
        self.begin(known)
        return [path for path, version in self._versions.items() if version != known[path]]

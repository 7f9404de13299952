"""Which files this process may touch: all of them, until the IDE's server confines it."""

import os
from collections.abc import Iterable
from pathlib import Path

from gramdev.errors import GramdevError, Problem

_folders: tuple[Path, ...] | None = None


def confine(folders: Iterable[Path]) -> None:
    global _folders
    _folders = tuple(folder.resolve() for folder in folders)


def is_allowed(path: Path) -> bool:
    if _folders is None:
        return True
    try:
        return any(map(Path(os.path.realpath(path)).is_relative_to, _folders))
    except ValueError:  # a NUL in the name
        return False


def check_access(path: Path, error: type[GramdevError] = GramdevError) -> None:
    """Call it before a path is opened, listed or even tested for existence."""
    if not is_allowed(path):
        hint = "move it into the workspace, or start the IDE with --allow FOLDER"
        raise error(Problem(str(path), "this is outside the workspace", hint))

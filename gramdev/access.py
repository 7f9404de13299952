"""Which files this process may touch: all of them, until the IDE's server confines it."""

import os
from collections.abc import Iterable
from pathlib import Path

from gramdev.errors import GramdevError, Problem

_writable: tuple[Path, ...] | None = None
_read_only: tuple[Path, ...] = ()


def confine(folders: Iterable[Path], read_only: Iterable[Path] = ()) -> None:
    global _writable, _read_only
    _read_only = tuple(folder.resolve() for folder in read_only)
    _writable = tuple(folder.resolve() for folder in folders)


def is_allowed(path: Path, writing: bool = False) -> bool:
    """Judges by where the path leads, after `..` and symbolic links."""
    if _writable is None:
        return True
    try:
        target = Path(os.path.realpath(path))
    except ValueError:  # a NUL in the name
        return False
    return any(map(target.is_relative_to, _writable if writing else _writable + _read_only))


def check_access(
    path: Path, error: type[GramdevError] = GramdevError, writing: bool = False
) -> None:
    """Call it before a path is opened, listed or even tested for existence."""
    if not is_allowed(path, writing):
        raise error(refusal(path))


def refusal(path: Path) -> Problem:
    """The same whether or not there is such a file."""
    folder = os.path.normpath(path.absolute().parent)
    hint = f"start the IDE with --allow {folder} (or make run ALLOW={folder}), or move the file in"
    return Problem(str(path), "this is outside the workspace", hint)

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
    folders = _writable + _read_only
    try:
        target = _real(path)
        detours = [_real(step.parent) for step in (path, *path.parents) if step.name == ".."]
    except ValueError:  # a NUL in the name
        return False
    # A way in through some other folder would tell whether that one exists.
    return any(map(target.is_relative_to, _writable if writing else folders)) and all(
        any(detour.is_relative_to(folder) or folder.is_relative_to(detour) for folder in folders)
        for detour in detours
    )


def _real(path: Path) -> Path:
    # At a loop of links, realpath gives up on those that follow.
    return Path(os.path.realpath(os.path.realpath(path)))


def check_access(
    path: Path, error: type[GramdevError] = GramdevError, writing: bool = False
) -> None:
    """Call it before a path is opened, listed or even tested for existence."""
    if not is_allowed(path, writing):
        raise error(refusal(path))


def refusal(path: Path) -> Problem:
    """The same whether or not there is such a file."""
    folder = Path(os.path.normpath(path.absolute().parent if path.suffix else path.absolute()))
    hint = f"start the IDE with --allow {folder} (or make run ALLOW={folder}), or move the file in"
    if is_allowed(folder, writing=True):
        hint = "a link or a detour leads out: start the IDE with --allow for where it goes"
    return Problem(str(path), "this is outside the workspace", hint)

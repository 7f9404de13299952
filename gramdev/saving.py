"""The one place where users' files are written.

The new content goes into a file beside the old one, which a rename then replaces. So a reader, a
crash or a full disk meets either all of the old text or all of the new.
"""

import errno
import os
import re
import stat
import sys
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from gramdev.access import check_access, is_allowed
from gramdev.errors import GramdevError, Problem
from gramdev.textfiles import UTF8, decode, decode_with_form

_LINE_END = re.compile(r"(\r?\r?\n|\r)")
_STAGED = re.compile(r"\.gramdev-(\d{1,9})-[0-9a-f]{8}\.tmp")
_HINTS = {
    errno.ENOSPC: "free some space, and try again",
    errno.EDQUOT: "free some space, and try again",
    errno.EFBIG: "raise the limit on a file's size, and try again",
    errno.EACCES: "make it and its folder writable, or save under another name",
    errno.EROFS: "save it on another disk",
}


def write_text(path: Path, text: str) -> None:
    write_texts({path: text})


def write_texts(texts: Mapping[Path, str], keep_form: bool = True) -> None:
    """Replaces each file in one step, and none before all of the new texts are on the disk.

    A file keeps its line ends, encoding, owner and permissions, and a link stays a link.
    """
    with ExitStack() as cleanup:
        commits = {}
        for path, text in texts.items():
            check_access(path, writing=True)
            with _explaining(path):
                if "\0" in text:  # it could not be read again
                    raise ValueError("the text has a NUL character")
                target = Path(os.path.realpath(path))
                old = _writable_content(target)
                data = _encode_like(old, text) if old and keep_form else text.encode()
                if data != old:
                    commits[path] = cleanup.enter_context(_staging(target, data))
        for path, commit in commits.items():
            with _explaining(path):
                commit()


def write_output(path: Path, text: str) -> None:
    """For a generated file, whose bytes must not depend on the one that it replaces."""
    write_texts({path: text}, keep_form=False)


def write_record(path: Path, data: bytes) -> None:
    """For gramdev's own files, which are written too often to wait for the disk each time."""
    check_access(path, writing=True)
    with _explaining(path), _staging(path, data, wait=False) as commit:
        commit()


def clear_litter(folder: Path) -> None:
    """Removes what a process left that was killed just before its rename."""
    with suppress(OSError):
        for path in folder.glob(".gramdev-*.tmp") if is_allowed(folder, writing=True) else ():
            if (found := _STAGED.fullmatch(path.name)) and not _may_be_writing(int(found[1])):
                path.unlink()


def _may_be_writing(process: int) -> bool:
    if sys.platform == "win32":  # where there is no way to ask, and an open file cannot be removed
        return False
    try:
        os.kill(process, 0)
    except OSError as failure:
        return not isinstance(failure, ProcessLookupError)
    return True


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as failure:
        reason = getattr(failure, "strerror", None) or failure
        hint = _HINTS.get(getattr(failure, "errno", 0), "check the path and the text")
        problem = Problem(str(path), f"cannot be written: {reason}", f"it is unchanged; {hint}")
        raise GramdevError(problem) from None


def _writable_content(target: Path) -> bytes | None:
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        target.parent.mkdir(parents=True, exist_ok=True)
        return None
    if not stat.S_ISREG(mode):
        raise ValueError("this is not an ordinary file")
    # A rename would get past this, and so would root.
    if not (mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only")
    return target.read_bytes()


def _encode_like(old: bytes, text: str) -> bytes:
    """In the old encoding if the text would read back the same from it, and else in UTF-8."""
    try:
        form = decode_with_form(old, "")[1]
    except GramdevError:
        return text.encode()
    ended = _end_lines_like(old.decode(form.encoding, "replace"), text, form.line_end)
    form = form._replace(line_end="\n")
    with suppress(UnicodeError, GramdevError):
        if decode(data := form.encode(ended), "") == text:
            return data
    return form._replace(encoding=UTF8).encode(ended)


def _end_lines_like(old: str, text: str, usual: str) -> str:
    """Where line ends are mixed, a line keeps its own, and a new one takes the usual one."""
    if "\r" not in old:
        return text
    parts = _LINE_END.split(old.removeprefix("\ufeff"))
    ends: dict[str, deque[str]] = defaultdict(deque)
    for line, end in zip(parts[::2], parts[1::2], strict=False):
        ends[line].append(end)
    *lines, rest = text.split("\n")
    written = [""]
    for line in lines:
        end = ends[line].popleft() if ends.get(line) else usual
        # After a lone CR, an LF would be read as part of that line end.
        is_ambiguous = not line and written[-1].endswith("\r")
        written.append("\r" if is_ambiguous else line + end)
    return "".join(written) + rest


@contextmanager
def _staging(target: Path, data: bytes, wait: bool = True) -> Iterator[Callable[[], None]]:
    """Puts the data on the disk, and gives the function that makes it the target's."""
    clear_litter(target.parent)
    staged = target.with_name(f".gramdev-{os.getpid()}-{os.urandom(4).hex()}.tmp")
    nameless = _nameless_file(target.parent)
    file = nameless or staged.open("xb")

    def commit() -> None:
        if nameless:
            # Only with a folder descriptor does Python follow the link; it goes unused.
            os.link(_proc_link(file), staged, src_dir_fd=file.fileno())
        else:
            file.close()
        staged.replace(target)
        if wait:
            _sync_folder(target.parent)

    try:
        _copy_permissions(target, _proc_link(file) if nameless else staged)
        file.write(data)
        file.flush()
        if wait:
            os.fsync(file.fileno())
        yield commit
    finally:
        with suppress(OSError):
            file.close()
        with suppress(OSError):
            staged.unlink()


def _nameless_file(folder: Path) -> BinaryIO | None:
    """Linux has files that vanish with their process unless they are given a name."""
    if sys.platform == "linux" and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _proc_link(file: BinaryIO) -> Path:
    return Path(f"/proc/self/fd/{file.fileno()}")


def _copy_permissions(old: Path, new: Path) -> None:
    """As far as this user may, and this disk can."""
    with suppress(OSError):
        status = old.stat()
        if sys.platform != "win32":
            for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
                with suppress(OSError):
                    os.chown(new, owner, group)
        new.chmod(stat.S_IMODE(status.st_mode))
        if sys.platform == "linux":  # access control lists are among these
            for name in os.listxattr(old):
                os.setxattr(new, name, os.getxattr(old, name))


def _sync_folder(folder: Path) -> None:
    """Makes the rename outlast a power cut, where the system allows it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)

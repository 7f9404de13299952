"""The one place where users' files are written."""

import os
import shutil
from pathlib import Path

from gramdev.access import check_access
from gramdev.errors import GramdevError, Problem


def write_text(path: Path, text: str) -> None:
    """Replaces a file in one step, as UTF-8, keeping its permissions and CRLF line ends."""
    check_access(path)
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        exists = target.exists()
        if exists and not os.access(target, os.W_OK):
            raise PermissionError(0, "the file is read-only")
        newline = "\r\n" if exists and b"\r\n" in target.read_bytes() else "\n"
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("w", encoding="utf-8", newline=newline) as file:
                file.write(text)
                file.flush()
                os.fsync(file.fileno())
            if exists:
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, UnicodeError) as failure:
        reason = getattr(failure, "strerror", None) or failure
        hint = "nothing was changed; check the folder, its permissions and the free space"
        raise GramdevError(Problem(str(path), f"cannot be written: {reason}", hint)) from None

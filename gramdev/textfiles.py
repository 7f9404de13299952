"""The one place where users' files are read and decoded."""

import codecs
import os
import re
import stat
from contextlib import suppress
from pathlib import Path

from gramdev.access import check_access
from gramdev.errors import GramdevError, Problem, Source
from gramdev.wording import did_you_mean

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_source(path: Path, error: type[GramdevError] = GramdevError) -> Source:
    check_access(path, error)
    try:
        data = path.read_bytes()
    except (OSError, ValueError) as failure:
        raise error(unreadable(path, failure)) from None
    return Source(str(path), decode(data, str(path), error), path.parent)


def file_version(path: Path) -> tuple[int, ...] | None:
    """Changes whenever the file does. None if there is no ordinary file at this path."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    version = (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
    return version if stat.S_ISREG(status.st_mode) else None


def unreadable(path: Path, failure: Exception | None = None) -> Problem:
    name = str(path)
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return Problem(name, "this is a folder", "name a file inside it")
    if failure is None or isinstance(failure, FileNotFoundError):
        siblings = []
        with suppress(OSError, ValueError):
            siblings = [sibling.name for sibling in path.parent.iterdir()]
        return Problem(name, "no such file", did_you_mean(path.name, siblings, "check the path"))
    reason = getattr(failure, "strerror", None) or failure
    return Problem(name, f"cannot be read: {reason}", "check the path and its permissions")


def decode(data: bytes, name: str, error: type[GramdevError] = GramdevError) -> str:
    """UTF-8, or what a byte-order mark names. A code page is never guessed."""
    encoding = next((name for mark, name in _MARKED_ENCODINGS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data:
        hint = "it is binary, compressed, or UTF-16 without a byte-order mark: save it as UTF-8"
        raise error(Problem(name, "this is not a text file", hint))
    try:
        return normalize_text(data.decode(encoding))
    except UnicodeDecodeError as failure:
        before = normalize_text(data[: failure.start].decode(encoding, "replace"))
        source = Source(name, normalize_text(data.decode(encoding, "replace")))
        line, column = source.locate(len(before))
        problem = Problem(
            source.place_in_line(line, column - 1, column),
            f"byte 0x{data[failure.start]:02X} is not valid {encoding.upper()}",
            "the file may be in another encoding, such as Windows-1252: save it as UTF-8",
        )
        raise error(problem) from None


def normalize_text(text: str) -> str:
    """Gives `\\n` line ends and drops byte-order marks, also those of concatenated files."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return re.sub("(?m)^\ufeff+", "", text) if "\ufeff" in text else text

"""The one place where users' files are read and decoded."""

import codecs
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, NoReturn

from gramdev.access import check_access, is_allowed, refusal
from gramdev.errors import GramdevError, Problem, Source
from gramdev.wording import did_you_mean

MEGABYTE = 1 << 20
MAX_SOURCE_BYTES = 64 * MEGABYTE
MAX_LINE_BYTES = 4 * MEGABYTE
UTF8, WINDOWS = "UTF-8", "Windows-1252"

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_UNICODE = ("UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE", UTF8)
_MARK = "\ufeff"
_OTHER_FILES = {
    b"PK\x03\x04": "it is a zip archive or an Office file: unpack it, or save it as CSV or text",
    b"\xd0\xcf\x11\xe0": "it is an Office file: save it as CSV or text",
    b"%PDF-": "it is a PDF file",
    b"{\\rtf": "it is rich text: save it as plain text",
    b"\xfd7zXZ": "it is packed with xz: unpack it",
    b"BZh91AY": "it is packed with bzip2: unpack it",
    b"\x1f\x8b": "it is packed with gzip: unpack it",
}
# A character in UTF-8, but for what Windows-1252 makes of `groß“` and `été »`.
_UTF8_CHARACTER = (
    rb"[\xc2-\xf4](?<![A-Za-z][\xc6-\xdf](?=[\x85\x91-\x94\xa0\xab\xbb]))(?!\xa0\xbb)"
    rb"(?:(?<=[\xc2-\xdf])[\x80-\xbf]|[\x80-\xbf]{2})"
)
# What no western text has: unassigned bytes, a run of accents, a sign or an Ã inside a word.
_NOT_WESTERN = (
    rb"[\x80-\xff](?:(?<=[\x81\x8d\x8f\x90\x9d])|(?<=[\xc0-\xff])[\xc0-\xff]{3}"
    rb"|(?<=[a-z][\x82-\x84\x88\x8a\x8e\x9f\xc2\xc3])|(?<=[a-z][\x87\xa1-\xa6\xb1\xb3\xb9])[a-z])"
)
_NAME_IT = "save the file as UTF-8, or name a corpus's encoding, as in --encoding cp1250"


class TextForm(NamedTuple):
    """How a text was saved. `encode` saves another in the same way."""

    encoding: str = UTF8
    has_mark: bool = False
    line_end: str = "\n"

    def encode(self, text: str) -> bytes:
        """Raises UnicodeEncodeError if Windows-1252 lacks a character."""
        return (_MARK * self.has_mark + text.replace("\n", self.line_end)).encode(self.encoding)


def read_source(path: Path, error: type[GramdevError] = GramdevError) -> Source:
    return Source(str(path), decode(read_bytes(path, error), str(path), error), path.parent)


def read_bytes(path: Path, error: type[GramdevError] = GramdevError) -> bytes:
    check_access(path, error)
    try:
        with path.open("rb") as file:
            data = file.read(MAX_SOURCE_BYTES + 1)
    except (OSError, ValueError) as failure:
        raise error(unreadable(path, failure)) from None
    if len(data) > MAX_SOURCE_BYTES:
        message = f"this file is larger than {MAX_SOURCE_BYTES // MEGABYTE} MB"
        raise error(Problem(str(path), message, "check that it is the file you mean, or split it"))
    return data


def file_version(path: Path) -> tuple[int, ...] | None:
    """Changes whenever the file does. None if there is no ordinary file at this path."""
    if not is_allowed(path):
        return None
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    version = (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
    return version if stat.S_ISREG(status.st_mode) else None


def is_folder(path: Path) -> bool:
    # Path.is_dir raises on a name that is too long.
    return is_allowed(path) and os.path.isdir(path)  # noqa: PTH112


def unreadable(path: Path, failure: Exception | None = None) -> Problem:
    name = str(path)
    if not is_allowed(path):
        return refusal(path)
    if is_folder(path):
        return Problem(name, "this is a folder", "name a file inside it")
    if failure is None and os.path.exists(path):  # noqa: PTH110 (Path's raises on a long name)
        return Problem(name, "this is not an ordinary file", "name a text file")
    if failure is None or isinstance(failure, FileNotFoundError):
        siblings = []
        with suppress(OSError, ValueError):
            if is_allowed(path.parent):
                siblings = [sibling.name for sibling in path.parent.iterdir()]
        return Problem(name, "no such file", did_you_mean(path.name, siblings, "check the path"))
    reason = getattr(failure, "strerror", None) or failure
    return Problem(name, f"cannot be read: {reason}", "check the path and its permissions")


def decode(data: bytes, name: str, error: type[GramdevError] = GramdevError) -> str:
    return decode_with_form(data, name, error)[0]


def decode_with_form(
    data: bytes, name: str, error: type[GramdevError] = GramdevError
) -> tuple[str, TextForm]:
    transcoder = Transcoder(name, error)
    text = b"".join(transcoder.pieces([data])).decode()
    raw = data.decode(transcoder.encoding, "replace")
    both = raw.count("\r\n")
    ends = {"\n": raw.count("\n") - both, "\r\n": both, "\r": raw.count("\r") - both}
    return text, TextForm(transcoder.encoding, raw[:1] == _MARK, max(ends, key=ends.__getitem__))


def normalize_text(text: str) -> str:
    """Gives `\\n` line ends and drops byte-order marks, also those of concatenated files."""
    return _normalized(text.encode(errors="surrogatepass")).decode(errors="surrogatepass")


def _normalized(data: bytes) -> bytes:
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\xef" in data and codecs.BOM_UTF8 in data:
        data = re.sub(rb"(?m)^(?:\xef\xbb\xbf)+", b"", data)
    return data


class Transcoder:
    """Turns a file's bytes into UTF-8 with `\\n` line ends.

    Unless the encoding is given or marked, the first piece that is not ASCII decides between UTF-8
    and Windows-1252, and a byte that speaks against that is an error. If `marks_damage`, a byte
    that is not valid becomes a NUL instead.
    """

    def __init__(
        self,
        name: str,
        error: type[GramdevError],
        encoding: str | None = None,
        marks_damage: bool = False,
    ) -> None:
        self._name, self._error, self._marks_damage = name, error, marks_damage
        self.encoding = self._checked(encoding) if encoding else UTF8
        self._is_given = self._is_settled = bool(encoding)
        self._line = 1
        self._first_windows_line = b"", 0

    def pieces(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Each is of whole lines."""
        rest = b""
        for chunk in self._ascii_compatible(iter(chunks)):
            data = rest + chunk
            # A last \r may be half of a line end.
            end = data.rfind(b"\n") + 1 or data.rstrip(b"\r").rfind(b"\r") + 1
            rest = data[end:]
            if end:
                yield self._piece(data[:end])
            if len(rest) > MAX_LINE_BYTES:
                message = f"this line is longer than {MAX_LINE_BYTES // MEGABYTE} MB"
                self._refuse(rest[:200], self._line, 0, message, "put each sentence on its line")
        if rest := rest.removesuffix(b"\x1a"):  # DOS ends a file with Ctrl-Z
            yield self._piece(rest)

    def _checked(self, encoding: str) -> str:
        try:
            b"\n\0\0\0".decode(encoding, "replace")
            name = codecs.lookup(encoding).name
        except (LookupError, ValueError):
            hint = "try utf-8, utf-16, cp1252, cp1250, cp1251, latin-1 or mac-roman"
            raise self._error(
                Problem(self._name, f"there is no encoding “{encoding}”", hint)
            ) from None
        return {"utf-8": UTF8, "utf-8-sig": UTF8, "cp1252": WINDOWS}.get(name, name.upper())

    def _ascii_compatible(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """Recodes all but UTF-8 and guessed Windows-1252, which are told apart line by line."""
        chunk = next(chunks, b"")
        self._look_at_start(chunk)
        if self.encoding == UTF8:
            yield chunk
            yield from chunks
            return
        codecs.register_error("gramdev-damage", _as_nul)
        decoder = codecs.getincrementaldecoder(self.encoding)("gramdev-damage")
        try:
            while chunk:
                yield decoder.decode(chunk).encode()
                chunk = next(chunks, b"")
            yield decoder.decode(b"", True).encode()
        except UnicodeError:
            raise self._error(
                Problem(self._name, f"this is not {self.encoding}", _NAME_IT)
            ) from None

    def _look_at_start(self, start: bytes) -> None:
        marked = next((name for name in _UNICODE if start.startswith(_MARK.encode(name))), None)
        if marked or not self._is_given:
            self.encoding = marked or _unmarked_wide_encoding(start[:4096]) or UTF8
            self._is_settled = bool(marked) or self.encoding != UTF8
        hint = next((hint for mark, hint in _OTHER_FILES.items() if start.startswith(mark)), "")
        text = start[:4096].decode(self.encoding, "ignore") if self.encoding in _UNICODE else ""
        if hint or len(re.findall(r"[\x00-\x08\x0e-\x19]", text)) > 1 + len(text) // 50:
            hint = hint or "it holds binary data: check that it is the file you mean"
            raise self._error(Problem(self._name, "this is not a text file", hint))

    def _piece(self, data: bytes) -> bytes:
        data, line = _normalized(data), self._line
        if not data.isascii():
            data = self._as_utf8(data)
        if b"\0" in data and not self._marks_damage:
            message = f"this is not text in {self.encoding}"
            self._refuse(data, line, data.index(b"\0"), message, "the file is damaged: mend it")
        self._line += count_lines(data)
        return data

    def _as_utf8(self, data: bytes) -> bytes:
        if self._first_windows_line[1]:
            return self._from_windows(data)
        was_settled, self._is_settled = self._is_settled, True
        try:
            data.decode()
        except UnicodeDecodeError as failure:
            if not was_settled and not re.search(_UTF8_CHARACTER, data):
                start = data.rfind(b"\n", 0, failure.start) + 1
                line = self._line + data.count(b"\n", 0, start)
                self.encoding = WINDOWS
                self._first_windows_line = data[start:].partition(b"\n")[0], line
                return self._from_windows(data)
            if not self._marks_damage:
                self._refuse_damage(data, self._line)
            return re.sub("[\udc80-\udcff]", "\0", data.decode(errors="surrogateescape")).encode()
        return data

    def _from_windows(self, data: bytes) -> bytes:
        if re.search(_UTF8_CHARACTER, data):
            self._refuse_damage(*self._first_windows_line)
        if odd := re.search(_NOT_WESTERN, data):
            message = f"byte 0x{odd[0][0]:02X} is not valid UTF-8, and is unlikely in {WINDOWS}"
            self._refuse(data, self._line, odd.start(), message, _NAME_IT)
        return data.decode(WINDOWS).encode()

    def _refuse_damage(self, data: bytes, line: int) -> NoReturn:
        at = len(re.split("[\udc80-\udcff]", data.decode(errors="surrogateescape"))[0].encode())
        hint = f"the file is damaged here, or mixes encodings: retype this character, or {_NAME_IT}"
        self._refuse(data, line, at, f"byte 0x{data[at]:02X} is not valid UTF-8", hint)

    def _refuse(self, data: bytes, line: int, at: int, message: str, hint: str) -> NoReturn:
        start = data.rfind(b"\n", 0, at) + 1
        line += data.count(b"\n", 0, start)
        text = data[start : at + 400].partition(b"\n")[0].decode(errors="replace")
        column = len(data[start:at].decode(errors="replace"))
        place = Source(self._name, text, first_line=line).place_in_line(line, column, column + 1)
        raise self._error(Problem(place, message, hint)) from None


def count_lines(data: bytes) -> int:
    """NumPy is much quicker, but not worth an import unless the fast path has brought it in."""
    if "numba" in sys.modules:
        import numpy

        return int(numpy.count_nonzero(numpy.frombuffer(data, "uint8") == ord("\n")))
    return data.count(b"\n")


def _as_nul(failure: UnicodeError) -> tuple[str, int]:
    assert isinstance(failure, UnicodeDecodeError)
    return "\0", failure.end


def _unmarked_wide_encoding(start: bytes) -> str | None:
    """Spaces and line ends give UTF-16 and UTF-32 away, in any script."""
    if b"\0" not in start:
        return None
    texts = {name: start.decode(name, "replace") for name in _UNICODE[:-1]}
    plain = {name: len(re.findall(r"[\t\n\r -~]", text)) for name, text in texts.items()}
    clean = [name for name, text in texts.items() if not re.search("[\0\ufffd]", text[:-1])]
    best = max(clean, key=plain.__getitem__, default=None)
    return best if best and 8 * plain[best] > max(16, len(texts[best])) else None

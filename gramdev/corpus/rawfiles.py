"""A corpus's bytes, from a file, a folder's files or standard input, and unpacked if need be."""

import os
import re
import stat
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from gramdev.access import check_access
from gramdev.errors import CorpusError, Problem
from gramdev.textfiles import MEGABYTE, is_folder, unreadable

CHUNK_BYTES = MEGABYTE // 4
MAX_PACKING = 400
MAX_FILES = 100_000
_PACKED_BYTES = MEGABYTE // 8
_NO_CORPUS = re.compile(
    r"(?i)(readme|licen[cs]e|copying|contents|contributing|changelog|citation)(\..*)?"
    r"|cats\.txt|stats\.xml|eval\.log|thumbs\.db|desktop\.ini|.*(\.md|\.cascade|\.baseline|\.tagger|~)"
)


def corpus_files(path: Path) -> tuple[list[Path], list[Path]]:
    """The file itself, or those below a folder by name; and a folder's READMEs and the like."""
    if str(path) == "-" or not is_folder(path):
        return [path], []

    def refuse(failure: OSError) -> None:
        raise CorpusError(Problem(failure.filename, f"cannot be read: {failure.strerror}"))

    found: list[Path] = []
    for folder, subfolders, names in os.walk(path, onerror=refuse):
        subfolders[:] = [name for name in subfolders if not name.startswith((".", "__"))]
        found += [Path(folder, name) for name in names if not name.startswith(".")]
        if len(found) > MAX_FILES:
            message = f"this folder has more than {MAX_FILES:,} files"
            raise CorpusError(Problem(str(path), message, "name a folder inside it"))
    files: list[Path] = []
    others: list[Path] = []
    for file in sorted(found):
        check_access(file, CorpusError)
        is_other = _NO_CORPUS.fullmatch(file.name) or (file.exists() and not file.is_file())
        (others if is_other else files).append(file)
    if not files:
        raise CorpusError(Problem(str(path), "this folder has no corpus file", "check the path"))
    return files, others


class RawFile:
    """`position` counts the bytes read, of `size` if that is known."""

    def __init__(self, path: Path) -> None:
        self._path, self._is_stdin = path, str(path) == "-"
        self.name = "<stdin>" if self._is_stdin else str(path)
        self.position, self.is_packed = 0, False
        self.size: int | None = None
        self._file: BinaryIO
        if self._is_stdin:
            self._file = sys.stdin.buffer
            return
        check_access(path, CorpusError)
        try:
            self._file = path.open("rb")
        except (OSError, ValueError) as failure:
            raise CorpusError(unreadable(path, failure)) from None
        status = os.fstat(self._file.fileno())
        self.size = status.st_size if stat.S_ISREG(status.st_mode) else None

    def close(self) -> None:
        if not self._is_stdin:
            self._file.close()

    def chunks(self) -> Iterator[bytes]:
        """Of a fixed size, so that nothing depends on how the file is later cut."""
        start = self._read(2)
        self.is_packed = start == b"\x1f\x8b"
        if not self.is_packed:
            yield start + self._read(CHUNK_BYTES - 2)
            yield from iter(lambda: self._read(CHUNK_BYTES), b"")
            return
        rest = b""
        for data in self._unpacked(chain([start], iter(lambda: self._read(_PACKED_BYTES), b""))):
            data = rest + data
            end = len(data) - len(data) % CHUNK_BYTES
            yield from (data[at : at + CHUNK_BYTES] for at in range(0, end, CHUNK_BYTES))
            rest = data[end:]
        yield rest

    def _read(self, count: int) -> bytes:
        try:
            data = self._file.read(count)
        except OSError as failure:
            raise CorpusError(unreadable(self._path, failure)) from None
        self.position += len(data)
        return data

    def _unpacked(self, packed: Iterator[bytes]) -> Iterator[bytes]:
        import zlib

        unpacker = zlib.decompressobj(wbits=31)
        damaged = Problem(self.name, "this gzip file is damaged or cut short", "get it again")
        for data in packed:
            room, parts = MAX_PACKING * _PACKED_BYTES, []
            while data := data.lstrip(b"\0") if unpacker.eof else data:
                if unpacker.eof:  # files may be concatenated
                    unpacker = zlib.decompressobj(wbits=31)
                try:
                    parts.append(unpacker.decompress(data, room))
                except zlib.error:
                    raise CorpusError(damaged) from None
                room, data = room - len(parts[-1]), unpacker.unused_data
                if not room:
                    message = f"this gzip file unpacks to over {MAX_PACKING} times its size"
                    hint = "no real text does; if you trust it, unpack it first"
                    raise CorpusError(Problem(self.name, message, hint))
            yield from parts
        if not unpacker.eof:
            raise CorpusError(damaged)

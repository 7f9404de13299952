"""A file that arrives from the browser in pieces, and is kept in the workspace byte for byte."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import file_digest
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile

from gramdev.access import check_access
from gramdev.corpus.reading import MAX_CORPUS_BYTES
from gramdev.errors import GramdevError, Problem
from gramdev.textfiles import MEGABYTE, file_version

_FOLDER = "uploads"
_LONGEST_NAME = 60


class Upload:
    """Until it is whole, it lies in a file without a name, so a broken one leaves nothing."""

    def __init__(self, workspace: Path, name: str, size: int) -> None:
        name = re.sub(r'[<>:"|?*]', "_", re.split(r"[/\\]", name)[-1])
        self.name = "".join(filter(str.isprintable, name))[-_LONGEST_NAME:].strip(". ") or "corpus"
        self._folder, self._size = workspace / _FOLDER, size
        if size > MAX_CORPUS_BYTES:
            message = f"this file is larger than {MAX_CORPUS_BYTES // MEGABYTE} MB"
            raise GramdevError(Problem(self.name, message, "upload a part of it"))
        check_access(self._folder, writing=True)
        with self._writing():
            self._folder.mkdir(exist_ok=True)
            self._file = TemporaryFile(dir=self._folder)  # noqa: SIM115 (it outlives this call)

    def add(self, offset: int, data: bytes) -> None:
        if offset != self._file.tell() or offset + len(data) > self._size:
            raise GramdevError(Problem(self.name, "the upload was broken off", "try it again"))
        with self._writing():
            self._file.write(data)

    @property
    def is_whole(self) -> bool:
        return self._file.tell() == self._size

    def keep(self) -> Path:
        """Never replaces a file: the name gets a number, unless the same bytes are there."""
        stem, dot, suffixes = self.name.partition(".")
        with self._writing(), self._file:
            for number in count(1):
                path = self._folder / (
                    f"{stem}-{number}{dot}{suffixes}" if number > 1 else self.name
                )
                if self._is_at(path) or self._create(path):
                    break
        return path

    def discard(self) -> None:
        self._file.close()

    def _is_at(self, path: Path) -> bool:
        if file_version(path) is None or path.stat().st_size != self._size:
            return False
        self._file.seek(0)
        with path.open("rb") as there:
            return (
                file_digest(there, "sha256").digest() == file_digest(self._file, "sha256").digest()
            )

    def _create(self, path: Path) -> bool:
        try:
            target = path.open("xb")
        except FileExistsError:
            return False
        try:
            with target:
                self._file.seek(0)
                shutil.copyfileobj(self._file, target)
        except OSError:
            path.unlink()
            raise
        return True

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as failure:
            message = f"cannot be written: {failure.strerror}"
            hint = "check the folder's permissions and the free space"
            raise GramdevError(Problem(f"{_FOLDER}/{self.name}", message, hint)) from None

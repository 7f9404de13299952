"""Keeps compiled tables between commands, so that a short `parse` need not import the compiler."""

import json
import os
import time
from collections.abc import Sequence
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path

from gramdev.caches import cache_path
from gramdev.runtime.storage import dump_tables, load_tables
from gramdev.runtime.tables import CascadeTables

_PACKAGE = Path(__file__).parent.parent
_COMPILER = ("*.py", "automata/*.py", "compiler/*.py", "language/*.*", "runtime/**/*.py")
_MOST_ENTRIES = 50
_CLOCK_SLACK_SECONDS = 0.05


def cached_tables(path: Path, with_levels: Sequence[str]) -> CascadeTables:
    """An entry is a line that names the sources, a digest of them and of the tables, the tables."""
    entry = cache_path(json.dumps([str(path.absolute()), sorted(with_levels)]), ".tables")
    with suppress(OSError, ValueError, TypeError):
        names, digest, text = entry.read_text(encoding="ascii").split("\n")
        if digest == _digest(json.loads(names), text):
            return load_tables(text)

    from gramdev.compiler.sources import load_with_sources

    began = time.time() - _CLOCK_SLACK_SECONDS
    grammar, sources = load_with_sources(path)
    tables = grammar.switching_on(with_levels).tables
    with suppress(OSError):
        # A pipe cannot be read twice, and a file that changed meanwhile is not what was compiled.
        if all(source.is_file() for source in sources):
            files, text = [str(source.absolute()) for source in sources], dump_tables(tables)
            digest = _digest(files, text)
            if all(max(s.st_mtime, s.st_ctime) < began for s in map(os.stat, files)):
                _store(entry, f"{json.dumps(files)}\n{digest}\n{text}")
    return tables


def _digest(files: list[str], tables: str) -> str:
    digest = blake2b(tables.encode())
    for name in files:
        digest.update(blake2b(Path(name).read_bytes()).digest())
    for code in sorted(file for pattern in _COMPILER for file in _PACKAGE.glob(pattern)):
        status = code.stat()
        digest.update(f"{status.st_mtime_ns} {status.st_size} ".encode())
    return digest.hexdigest()


def _store(entry: Path, text: str) -> None:
    """A torn entry fails its digest, so the writing need not be atomic."""
    entry.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    entry.write_text(text, encoding="ascii")
    for old in sorted(entry.parent.glob("*.tables"), key=os.path.getmtime)[:-_MOST_ENTRIES]:
        old.unlink()

"""Spares commands the wait for Numba: another process compiles, while plain Python runs."""

import json
import subprocess
import sys
import threading
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from gramdev.caches import cache_path
from gramdev.runtime.engines import FAST_PATH_WORDS, PLAIN, Engine, engine_for, has_numba

_COMPILING_SECONDS = 300
_SLOWER_THAN_COMPILING = 2_000_000  # words in plain Python
_POLLING_SECONDS = 0.5
# Running the package's own file sets up the imports of an exported parser.
_COMPILE = """
import importlib, json, pathlib, runpy, sys
path, package_file, package, claim = sys.argv[1:]
sys.path[:] = json.loads(path)
runpy.run_path(package_file)
importlib.import_module(package + ".runtime.native").compile_all()
pathlib.Path(claim).unlink(missing_ok=True)
"""
_ready, _looked = threading.Event(), threading.Event()


def engine_now(word_count: int) -> Engine:
    """The fast path if it is worth it and has been compiled. If not, the compiling is set off."""
    is_fast = word_count > _SLOWER_THAN_COMPILING or (word_count >= FAST_PATH_WORDS and _load())
    return engine_for(word_count) if is_fast else PLAIN


def _load() -> bool:
    if not _ready.is_set() and has_numba():
        from gramdev.runtime.native import is_compiled

        if is_compiled():
            _ready.set()
        else:
            _compile_elsewhere()
    return _ready.is_set()


@cache
def _compile_elsewhere() -> None:
    """The process outlives a short command, so that the next one finds the work done."""
    from gramdev.runtime.native import VERSION

    package = __name__.partition(".")[0]
    file = str(sys.modules[package].__file__)
    claim = cache_path(f"{file} {VERSION} {sys.executable}", ".compiling")
    if _is_claimed(claim):
        return
    with suppress(OSError):
        claim.parent.mkdir(parents=True, exist_ok=True)
        claim.touch()
    command = [sys.executable, "-c", _COMPILE, json.dumps(sys.path), file, package, str(claim)]
    nowhere = subprocess.DEVNULL
    with suppress(OSError):
        process = subprocess.Popen(
            command, -1, None, nowhere, nowhere, nowhere, start_new_session=True
        )
        threading.Thread(target=process.wait, daemon=True).start()


def _is_claimed(claim: Path) -> bool:
    try:
        return time.time() - claim.stat().st_mtime < _COMPILING_SECONDS / 5
    except OSError:
        return False


@cache
def warm_up_in_background() -> None:
    """For a server. Compiling here would hold the GIL for seconds, so that is the last resort."""

    def work() -> None:
        from gramdev.runtime.native import compile_all

        deadline = time.monotonic() + _COMPILING_SECONDS
        while not _load() and time.monotonic() < deadline:
            _looked.set()
            time.sleep(_POLLING_SECONDS)
        compile_all()
        _ready.set()
        _looked.set()

    threading.Thread(target=work, name="warm-up", daemon=True).start()


def engine_soon(word_count: int) -> Engine:
    """Waits for `warm_up_in_background` to load the fast path, but not for a compile."""
    return _engine_after(_looked, word_count)


def engine_once_ready(word_count: int) -> Engine:
    """For work that nobody waits for, rather than load the machine with plain Python."""
    return _engine_after(_ready, word_count)


def _engine_after(event: threading.Event, word_count: int) -> Engine:
    if word_count >= FAST_PATH_WORDS:
        warm_up_in_background()
        event.wait(_COMPILING_SECONDS)
    return engine_for(word_count) if is_warm() else PLAIN


def is_warm() -> bool:
    return _ready.is_set()

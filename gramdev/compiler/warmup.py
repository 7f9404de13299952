"""Gets Numba's compiling over with, by running every kernel on a tiny grammar."""

import subprocess
import sys
import threading
from functools import cache

from gramdev.compiler.pipeline import compile_grammar
from gramdev.corpus.model import corpus_from_sentences
from gramdev.errors import Source
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import FAST_PATH_WORDS, PLAIN, Engine, compiled_engine, engine_for

_EVERY_KERNEL = "level one\nX -> A\nlevel two (inside X)\nY -> A\nrelation root -> X:dep"
_LOADING_SECONDS, _COMPILING_SECONDS = 8, 120
_warm = threading.Event()


def warm_up() -> None:
    grammar = compile_grammar(Source("<warm-up>", _EVERY_KERNEL))
    parses = run_cascade(grammar.tables, corpus_from_sentences([[("a", "A")]]), compiled_engine())
    parses.chunks()
    parses.matches(parses.records[0], parses.records[0].passes[0])
    _warm.set()


@cache
def warm_up_in_background() -> None:
    """Compiling holds the GIL for seconds, so another process fills Numba's cache first."""

    def work() -> None:
        code = f"from {__name__} import warm_up; warm_up()"
        subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, check=False)
        warm_up()

    threading.Thread(target=work, name="warm-up", daemon=True).start()


def engine_soon(word_count: int) -> Engine:
    """Waits as long as loading Numba's cache takes, but not for a compile."""
    return engine_once_ready(word_count, _LOADING_SECONDS)


def engine_once_ready(word_count: int, seconds: float = _COMPILING_SECONDS) -> Engine:
    """For work that can wait, rather than load the machine with a large corpus in plain Python."""
    is_ready = _warm.wait(seconds if word_count >= FAST_PATH_WORDS else 0)
    return engine_for(word_count) if is_ready else PLAIN


def is_warm() -> bool:
    return _warm.is_set()

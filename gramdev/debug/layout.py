"""DOT to SVG, in another process: Graphviz holds the GIL, and can take minutes."""

import shutil
import subprocess
from functools import lru_cache

from gramdev.debug.bundled_graphviz import lay_out
from gramdev.errors import GramdevError, Problem


@lru_cache(maxsize=128)
def to_svg(dot: str, seconds: float) -> str:
    """Tries the layered layout, then the quicker spring layout, for `seconds` each."""
    for engine, text in (("dot", dot), ("neato", dot.replace("{", "{overlap=scale", 1))):
        try:
            svg = _run_graphviz(engine, text, seconds)
        except (subprocess.TimeoutExpired, TimeoutError):
            continue
        if "<svg" not in svg:
            hint = "save it as DOT instead, or reinstall pygraphviz"
            raise GramdevError(Problem("Graphviz", "the layout failed", hint))
        return svg
    hint = "save it as DOT instead, or draw one pattern at a time"
    raise GramdevError(Problem("Graphviz", "this automaton is too large to lay out", hint))


def _run_graphviz(engine: str, dot: str, seconds: float) -> str:
    if not (program := shutil.which("dot")):
        return lay_out(engine, dot, seconds)
    command = [program, f"-K{engine}", "-Tsvg"]
    done = subprocess.run(command, input=dot.encode(), capture_output=True, timeout=seconds)
    return "" if done.returncode else done.stdout.decode()

"""DOT to SVG, in another process: Graphviz holds the GIL, and can take minutes."""

import shutil
import subprocess
import sys
from functools import lru_cache

from gramdev.errors import GramdevError, Problem

_BUNDLED_GRAPHVIZ = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
sys.stdout.buffer.write(graph.draw(format="svg", prog=sys.argv[1]))
"""


@lru_cache(maxsize=128)
def to_svg(dot: str, seconds: float) -> str:
    """Tries the layered layout, then the quicker spring layout, for `seconds` each."""
    for engine, text in (("dot", dot), ("neato", dot.replace("{", "{overlap=scale", 1))):
        if program := shutil.which("dot"):
            command = [program, f"-K{engine}", "-Tsvg"]
        else:
            # -P keeps the user's folder off the import path.
            command = [sys.executable, "-P", "-c", _BUNDLED_GRAPHVIZ, engine]
        try:
            done = subprocess.run(
                command, input=text.encode(), capture_output=True, timeout=seconds
            )
        except subprocess.TimeoutExpired:
            continue
        if done.returncode or b"<svg" not in done.stdout:
            reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            hint = "save it as DOT instead, or reinstall pygraphviz"
            raise GramdevError(Problem("Graphviz", f"the layout failed: {reason}", hint))
        return done.stdout.decode()
    hint = "save it as DOT instead, or draw one pattern at a time"
    raise GramdevError(Problem("Graphviz", "this automaton is too large to lay out", hint))

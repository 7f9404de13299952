"""The Graphviz in the pygraphviz wheel, in processes that stay: a start costs twenty layouts."""

import atexit
import json
import subprocess
import sys
from contextlib import suppress
from threading import Event, Timer

_LAYOUTS_A_PROCESS = 200  # Graphviz leaks
_MOST_IDLE = 2
_PROGRAM = """
import json, signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
import pygraphviz
for line in sys.stdin:
    engine, dot = json.loads(line)
    svg = pygraphviz.AGraph(string=dot).draw(format="svg", prog=engine)
    print(json.dumps(svg.decode()), flush=True)
"""


class _Worker:
    def __init__(self) -> None:
        self.layouts = 0
        # -P keeps the user's folder off the import path.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )

    def ask(self, engine: str, dot: str, seconds: float) -> str:
        process, is_late = self._process, Event()
        assert process.stdin and process.stdout

        def give_up() -> None:
            is_late.set()
            process.kill()

        timer = Timer(seconds, give_up)
        timer.daemon = True
        timer.start()
        try:
            process.stdin.write(json.dumps([engine, dot]).encode() + b"\n")
            process.stdin.flush()
            svg = str(json.loads(process.stdout.readline()))
        except (OSError, ValueError):
            svg = ""
        timer.cancel()
        if is_late.is_set():
            raise TimeoutError
        self.layouts += 1
        return svg

    def end(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()


_idle: list[_Worker] = []


def lay_out(engine: str, dot: str, seconds: float) -> str:
    """SVG, or "" if Graphviz fails. Raises `TimeoutError`."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = _Worker()
    svg = ""
    try:
        svg = worker.ask(engine, dot, seconds)
    finally:
        if svg and worker.layouts < _LAYOUTS_A_PROCESS and len(_idle) < _MOST_IDLE:
            _idle.append(worker)
        else:
            worker.end()
    return svg


@atexit.register
def _end_all() -> None:
    while _idle:
        _idle.pop().end()

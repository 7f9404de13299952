"""Work whose results arrive one after another."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import param

from gramdev.ide.state.loop import Latest, Loop


class Stream(param.Parameterized):
    latest: Any = param.Parameter()
    status: Any = param.Selector(default="idle", objects=["idle", "running", "stopped", "done"])

    def __init__(self, loop: Loop) -> None:
        super().__init__()
        self._loop, self._working = loop, Latest(loop)
        self._run = object()

    def follow(self, results: Callable[[], Iterator[object]]) -> None:
        """Goes through them in a thread."""
        run = self._run = object()

        def show(**news: object) -> None:
            if run is self._run:
                self.param.update(**news)

        def work() -> None:
            status = "stopped"
            try:
                for result in results():
                    self._loop.call(partial(show, latest=result))
                status = "done"
            finally:
                self._loop.call(partial(show, status=status))

        self.status = "running"
        self._working.run(work, lambda _: None)

    def stop(self, status: str = "stopped") -> None:
        """The latest result stays."""
        if self.status == "running":
            self._run = object()
            self._working.cancel()
            self.status = status

    def reset(self) -> None:
        self.stop()
        self.param.update(latest=None, status="idle")

"""Keeps slow work off the page's loop, and turns failures into notices."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from threading import Event, Thread
from typing import Any, TypeVar

import param

from gramdev.cancelling import Cancelled, cancellable, checkpoint
from gramdev.errors import GramdevError

_Result = TypeVar("_Result")
Schedule = Callable[[Callable[[], None]], None]
# Threads have no priorities, so lesser work waits for about as long as the diagram takes.
_HEAD_START = 0.25


@dataclass(frozen=True, eq=False)
class Notice:
    text: str
    is_error: bool = False


class Loop(param.Parameterized):
    """`schedule` runs a callback on the page's loop, and may be called from any thread."""

    notice: Any = param.Parameter()
    job_ended: Any = param.Event()
    closed: Any = param.Boolean(False, doc="True once the tab is gone for good.")

    def __init__(self, schedule: Schedule) -> None:
        super().__init__()
        self._schedule = schedule

    def tell(self, text: str) -> None:
        self.notice = Notice(text)

    def call(self, callback: Callable[[], object]) -> None:
        self._schedule(partial(self.guarded, callback))

    def guarded(self, callback: Callable[[], object]) -> None:
        try:
            callback()
        except GramdevError as error:
            self.notice = Notice(str(error), is_error=True)
        except Exception as error:
            logging.getLogger("gramdev").exception("unexpected failure")
            text = (
                f"gramdev failed ({error!r}). Your text is untouched; the terminal has the details."
            )
            self.notice = Notice(text, is_error=True)


class Latest(param.Parameterized):
    """Runs one job at a time in a thread. A newer job cancels it, and its result is dropped."""

    busy: Any = param.Boolean(False)

    def __init__(self, loop: Loop) -> None:
        super().__init__()
        self._loop, self._is_working = loop, False
        self._waiting: tuple[Callable[[], Any], Callable[[Any], object]] | None = None
        self._outdated = Event()
        loop.param.watch(lambda *_: self.cancel(), "closed")

    @property
    def has_more(self) -> bool:
        """True while a result is still to come."""
        return self._is_working or self._waiting is not None

    def run(self, work: Callable[[], _Result], done: Callable[[_Result], object]) -> None:
        self._outdated.set()
        self._waiting = (work, done)
        if not self.busy:
            self._start()

    def run_later(self, work: Callable[[], _Result], done: Callable[[_Result], object]) -> None:
        """For work that a new grammar sets off, and that must not hold up the diagram."""

        def after_waiting() -> _Result:
            self._outdated.wait(_HEAD_START)
            checkpoint()
            return work()

        self.run(after_waiting, done)

    def cancel(self) -> None:
        self._outdated.set()
        self._waiting = None

    def _start(self) -> None:
        job, self._waiting = self._waiting, None
        if job:
            self._outdated = Event()
            Thread(target=self._work, args=job, daemon=True).start()
        self.busy = self._is_working = job is not None

    def _work(self, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        deliver: Callable[[], object]
        try:
            with cancellable(self._outdated):
                deliver = partial(done, work())
        except (Exception, Cancelled) as error:
            deliver = partial(_raise, error)
        self._loop.call(partial(self._finish, deliver))

    def _finish(self, deliver: Callable[[], object]) -> None:
        self._is_working = False
        if not self._outdated.is_set():
            self._loop.guarded(deliver)
        self._start()
        self._loop.param.trigger("job_ended")


def _raise(error: BaseException) -> None:
    raise error

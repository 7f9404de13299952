"""Lets one thread call off the work of another, which stops at its next `checkpoint()`."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Cancelled(BaseException):
    """No `Exception`, so that it passes through the handlers of the work that it ends."""


class _Work(threading.local):
    cancelled: threading.Event | None = None


_work = _Work()


@contextmanager
def cancellable(cancelled: threading.Event) -> Iterator[None]:
    """Setting `cancelled` makes this thread's checkpoints raise."""
    outer, _work.cancelled = _work.cancelled, cancelled
    try:
        yield
    finally:
        _work.cancelled = outer


def checkpoint() -> None:
    """Call it in long loops, wherever stopping leaves nothing half changed."""
    if (cancelled := _work.cancelled) and cancelled.is_set():
        raise Cancelled

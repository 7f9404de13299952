"""Counts a thread's work in steps, so that a limit on it means the same on every machine.

A step is about a quarter of a microsecond, and takes at most a few dozen bytes.
"""

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import wraps
from math import inf
from typing import Any, TypeVar, cast

from gramdev.automata.expressions import TooLargeError
from gramdev.cancelling import checkpoint
from gramdev.language.recent import Recent

_Function = TypeVar("_Function", bound=Callable[..., Any])
_ENTRY_WEIGHT = 200


class _Meter(threading.local):
    spent = 0
    limit = inf
    allowed = 0


_meter = _Meter()


def spend(steps: int) -> None:
    """Best called before the work. It is also where cancelled work stops."""
    checkpoint()
    total = _meter.spent + steps
    if total > _meter.limit:
        _meter.spent = int(_meter.limit)
        raise TooLargeError(f"more than {_meter.allowed:,} steps to compile")
    _meter.spent = total


def spent() -> int:
    return _meter.spent


def is_exhausted() -> bool:
    return _meter.spent >= _meter.limit


@contextmanager
def allowance(steps: int) -> Iterator[None]:
    """What is spent inside also counts against the allowances around it."""
    outer = _meter.limit, _meter.allowed
    if _meter.spent + steps < _meter.limit:
        _meter.limit, _meter.allowed = _meter.spent + steps, steps
    try:
        yield
    finally:
        _meter.limit, _meter.allowed = outer


@contextmanager
def unmetered() -> Iterator[None]:
    """For work that has limits of its own, and is done only once."""
    outer, _meter.limit = (_meter.spent, _meter.limit), inf
    try:
        yield
    finally:
        _meter.spent, _meter.limit = outer


def remembered(capacity: int) -> Callable[[_Function], _Function]:
    """A cache for results that took `capacity` steps in all.

    A hit spends the steps again, so that what is refused does not depend on what came before.
    """

    def decorate(function: _Function) -> _Function:
        recent: Recent[tuple[Any, int]] = Recent(capacity)

        @wraps(function)
        def recall(*arguments: Hashable) -> Any:
            if known := recent.get(arguments):
                spend(known[1])
                return known[0]
            before = spent()
            result = function(*arguments)
            steps = spent() - before
            return recent.put(arguments, (result, steps), steps + _ENTRY_WEIGHT)[0]

        return cast(_Function, recall)

    return decorate

"""Runs callbacks from any thread on a page's event loop, in order."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

# A tick is dear, so callbacks share one. What they send goes out at its end, so it stays short.
_TICK_SECONDS = 0.02


class Ticks:
    def __init__(self, document: Any) -> None:
        self._document, self._event_loop = document, asyncio.get_running_loop()
        self._callbacks: deque[Callable[[], None]] = deque()
        self._is_due = False

    def schedule(self, callback: Callable[[], None]) -> None:
        self._callbacks.append(callback)
        with suppress(RuntimeError):  # the server is shutting down
            self._event_loop.call_soon_threadsafe(self._ask_for_tick)

    def _ask_for_tick(self) -> None:
        if not self._document.session_context:  # the tab has been closed
            self._callbacks.clear()
        elif self._callbacks and not self._is_due:
            self._is_due = True
            self._document.add_next_tick_callback(self._tick)

    def _tick(self) -> None:
        # Held events go out through Bokeh, in order. Panel's own short cut to the socket can leave
        # the last of several quick updates in its queue.
        self._document.hold("collect")
        deadline = monotonic() + _TICK_SECONDS
        try:
            while self._callbacks and monotonic() < deadline:
                self._callbacks.popleft()()
        finally:
            self._is_due = False
            self._document.unhold()
            self._event_loop.call_soon(self._ask_for_tick)

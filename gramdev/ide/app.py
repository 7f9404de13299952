"""Puts the IDE together for one browser tab."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import panel as pn

from gramdev.compiler.warmup import warm_up_in_background
from gramdev.ide.state.session import Session
from gramdev.ide.views.shell import Shell
from gramdev.ide.workspace import Workspace


def create_app(folder: Path) -> Shell:
    pn.extension("codeeditor")
    warm_up_in_background()
    document: Any = pn.state.curdoc
    event_loop = asyncio.get_running_loop()

    def run(callback: Callable[[], None]) -> None:
        # Held events go out through Bokeh, in order. Panel's own short cut to the socket can leave
        # the last of several quick updates in its queue.
        document.hold("collect")
        try:
            callback()
        finally:
            document.unhold()

    def add_callback(callback: Callable[[], None]) -> None:
        if document.session_context:  # otherwise the tab has been closed
            document.add_next_tick_callback(partial(run, callback))

    def schedule(callback: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # the server is shutting down
            event_loop.call_soon_threadsafe(add_callback, callback)

    return Shell(Session(Workspace(folder), schedule))

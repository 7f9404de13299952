"""Puts the IDE together for one browser tab."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import panel as pn

from gramdev.compiler.warmup import warm_up_in_background
from gramdev.ide.state.session import Session
from gramdev.ide.views.shell import Shell
from gramdev.ide.workspace import Workspace


def create_app(folder: Path) -> Shell:
    pn.extension("codeeditor")
    warm_up_in_background()
    document = pn.state.curdoc

    def schedule(callback: Callable[[], None]) -> None:
        with suppress(AttributeError, RuntimeError):  # the tab has been closed
            document.add_next_tick_callback(callback)  # type: ignore[union-attr]

    session = Session(Workspace(folder), schedule)
    shell = Shell(session)
    pn.state.onload(lambda: session.loop.call(session.start))
    return shell

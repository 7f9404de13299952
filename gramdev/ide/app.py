"""Puts the IDE together for one browser tab."""

import gc
from argparse import Namespace
from functools import cache
from pathlib import Path
from typing import Any

import panel as pn

from gramdev.access import confine
from gramdev.errors import GramdevError
from gramdev.ide.gate import guard, refusal
from gramdev.ide.options import read_options
from gramdev.ide.state.session import Session
from gramdev.ide.ticks import Ticks
from gramdev.ide.views.base import STATIC, static_text
from gramdev.ide.views.shell import Shell
from gramdev.ide.workspace import EXAMPLE_FOLDERS, Workspace
from gramdev.runtime.warmup import warm_up_in_background


def serve_app(arguments: list[str]) -> None:
    """For `panel serve`, which runs its script once for each tab."""
    try:
        options = read_options(arguments)
    except GramdevError as error:
        # Only the owner of the machine learns what is wrong with its folders.
        app = _message(_refusal(()) or str(error))
    else:
        app = create_app(options)
    app.servable(title="gramdev", location=False)


def create_app(options: Namespace) -> Any:
    document: Any = pn.state.curdoc
    if reason := _refusal(tuple(options.share)):
        return _message(reason)
    _start_once(options.folder, tuple(options.allow))
    pn.extension("codeeditor")
    document.template = static_text("page.html")
    document.template_variables["css"] = "".join(map(static_text, ("palette.css", "page.css")))
    session = Session(Workspace(options.folder), Ticks(document).schedule)
    document.on_session_destroyed(lambda _context: session.loop.param.update(closed=True))
    arguments = document.session_context.request.arguments.items()
    query = {key: [value.decode(errors="replace") for value in values] for key, values in arguments}
    return Shell(session, query)


@cache
def _start_once(folder: Path, allowed: tuple[Path, ...]) -> None:
    confine([folder, *allowed], read_only=[*EXAMPLE_FOLDERS, STATIC])
    # Bokeh collects garbage whenever a tab closes. It need not go through the libraries each time.
    gc.freeze()
    # An edit makes many short-lived objects, and a full collection would hold up its diagram.
    gc.set_threshold(50_000, 10, 10)
    warm_up_in_background()


def _refusal(shared_as: tuple[str, ...]) -> str | None:
    """The first request is here before the guard is."""
    context: Any = pn.state.curdoc.session_context  # type: ignore[union-attr]
    if context is None or context.server_context is None:
        return "Nobody has asked for this page: the server is warming up."
    guard(context.server_context.application_context, shared_as)
    return refusal(context.request._request, shared_as)


def _message(text: str) -> Any:
    document: Any = pn.state.curdoc
    document.template = static_text("message.html")
    document.template_variables["message"] = text
    return pn.Spacer()

"""What all views share."""

import json
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

from panel.custom import JSComponent
from panel.theme.base import Design, Theme

from gramdev.errors import Place
from gramdev.ide.state.session import Session
from gramdev.ide.views.messages import MessageError, read_message

STATIC = Path(__file__).parent.parent / "static"


def static_text(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")


def script(*names: str) -> str:
    """Panel loads a component's script as one module, so the shared parts are put before it."""
    return "\n".join(static_text(f"{name}.js") for name in ("dom", *names))


def styles(*names: str) -> list[Any]:
    return [static_text(f"{name}.css") for name in ("base", *names)]


def extent(place: Place) -> list[int]:
    """First line and column, last line and column, from 0 and in code points."""
    ends = (place.source.locate(place.start), place.source.locate(place.end))
    return [number - 1 for pair in ends for number in pair]


class _Bare(Design):
    """Panel's usual design has each view fetch and apply style sheets that we would only undo."""

    _themes: ClassVar[Any] = {"default": Theme, "dark": Theme}


class View(JSComponent):
    """A view sends JSON on named channels, and `{"action": "x", …}` from the page calls `on_x(…)`.

    By convention `content` is what it shows, and `cursor` the small part that changes with each
    step. Channels are messages and not parameters, so that nothing is synced back.
    """

    _SIZING: str | None = "stretch_both"
    _TAB: str | None = None  # A view that names its tab sends nothing while that is hidden.

    def __init__(self, session: Session, **params: Any) -> None:
        super().__init__(sizing_mode=self._SIZING, margin=0, design=_Bare, **params)
        self._session = session
        self._builders: dict[str, Callable[[], object]] = {}
        self._sent: dict[str, str] = {}
        self._due: set[str] = set()
        self._put_off: dict[str, None] = {}
        if self._TAB:
            session.param.watch(lambda *_: self._catch_up(), "tab")

    def _get_properties(self, doc: Any) -> dict[str, Any]:
        # A script that is called a bundle is spared Panel's TypeScript compiler in the page.
        return super()._get_properties(doc) | {"bundle": type(self).__name__}

    def _publish(
        self, channel: str, build: Callable[[], object], *sources: tuple[Any, str]
    ) -> None:
        """Sends `build()` whenever one of these parameters changes."""
        self._builders[channel] = build
        for state, names in sources:
            state.param.watch(lambda *_: self._refresh(channel), names.split())

    def _refresh(self, channel: str) -> None:
        """Sends once for a burst of changes, and only news."""

        def send() -> None:
            self._due.discard(channel)
            if self._TAB not in (None, self._session.tab):
                self._put_off[channel] = None
                return
            text = json.dumps(self._builders[channel]())
            if text != self._sent.get(channel):
                self._sent[channel] = text
                self._send_msg({"channel": channel, "json": text})

        if channel not in self._due:
            self._due.add(channel)
            self._session.loop.call(send)

    def _catch_up(self) -> None:
        channels, self._put_off = self._put_off, {}
        for channel in channels:
            self._refresh(channel)

    def _command(self, name: str, **fields: Any) -> None:
        self._send_msg({"command": name, **fields})

    def on_ready(self) -> None:
        """What was sent before the page had drawn this view is lost."""
        self._resend(*self._builders)

    def _resend(self, *channels: str) -> None:
        for channel in channels:
            self._sent.pop(channel, None)
            self._refresh(channel)

    def _handle_msg(self, data: Any) -> None:
        try:
            self._session.loop.call(read_message(self, data))
        except MessageError as error:
            logging.getLogger("gramdev").warning("ignored a message from the page: %s", error)

    def _download(self, name: str, text: str) -> None:
        self._command("download", file=name, text=text)


class Control(View):
    """A small view, such as a button and its dialog, that lies inside another."""

    _SIZING = None

"""What all views share."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import param
from panel.custom import JSComponent

from gramdev.errors import Place
from gramdev.ide.state.session import Session

_STATIC = Path(__file__).parent.parent / "static"


def script(*names: str) -> str:
    """Panel loads a component's script as one module, so the shared parts are put before it."""
    return "\n".join(
        (_STATIC / f"{name}.js").read_text(encoding="utf-8") for name in ("dom", *names)
    )


def styles(*names: str) -> list[Any]:
    return [(_STATIC / f"{name}.css").read_text(encoding="utf-8") for name in ("base", *names)]


def extent(place: Place) -> list[int]:
    """First line and column, last line and column, from 0 and in code points."""
    ends = (place.source.locate(place.start), place.source.locate(place.end))
    return [number - 1 for pair in ends for number in pair]


class View(JSComponent):
    """`content` is what the view shows, and `cursor` the small part that changes with each step.

    A message `{"action": "x", …}` from the page calls `on_x(…)`.
    """

    content: Any = param.String("null")
    cursor: Any = param.String("null")

    def __init__(self, session: Session, **params: Any) -> None:
        super().__init__(sizing_mode="stretch_both", margin=0, **params)
        self._session = session
        self._due: set[str] = set()

    def _publish(
        self, channel: str, build: Callable[[], object], *sources: tuple[Any, str]
    ) -> None:
        """Sends `build()` whenever a parameter changes, once for a burst of changes."""

        def send() -> None:
            self._due.discard(channel)
            setattr(self, channel, json.dumps(build()))

        def changed(*_: object) -> None:
            if channel not in self._due:
                self._due.add(channel)
                self._session.loop.call(send)

        for state, names in sources:
            state.param.watch(changed, names.split())

    def _handle_msg(self, data: Any) -> None:
        handler = getattr(self, f"on_{data.pop('action')}")
        self._session.loop.call(partial(handler, **data))

    def _download(self, name: str, text: str) -> None:
        self._send_msg({"download": name, "text": text})

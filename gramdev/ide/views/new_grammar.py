"""Begins a new grammar."""

from gramdev.ide.views.base import Control, script, styles


class NewGrammar(Control):
    _esm = script("dialog", "new_grammar")
    _stylesheets = styles()

    def on_begin(self) -> None:
        self._session.document.open(None)

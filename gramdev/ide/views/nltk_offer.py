"""Offers to translate an NLTK grammar that was pasted into the editor."""

from gramdev.ide.state.nltk_import import NltkImport
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.importing.nltk import MAX_LOOP


class NltkOffer(View):
    _SIZING = "stretch_width"
    _esm = script("nltk_offer")
    _stylesheets = styles("nltk_offer")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._state = state = NltkImport(session.document, session.loop)
        sources = (state, "pasted rounds problems"), (state.translating, "busy")
        self._publish("content", self._content, *sources)

    def _content(self) -> object:
        state = self._state
        return state.pasted and {
            "lines": [state.pasted.first + 1, state.pasted.end],
            "hasOtherLevels": state.pasted.has_other_levels,
            "rounds": state.rounds,
            "mostRounds": MAX_LOOP,
            "busy": state.translating.busy,
            "problems": [
                {"line": p.line, "message": p.message, "hint": p.hint, "severity": p.severity}
                for p in state.problems
            ],
        }

    def on_rounds(self, rounds: int) -> None:
        self._state.set_rounds(int(rounds))

    def on_translate(self, keep: bool) -> None:
        self._state.translate(keep)

    def on_reveal(self, line: int) -> None:
        self._session.document.revealed = (int(line), int(line), 1, object())

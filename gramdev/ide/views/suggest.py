"""The best next edits for the grammar."""

from gramdev.ide.state.session import Session
from gramdev.ide.views.base import script, styles
from gramdev.ide.views.edits import EditsView


class SuggestView(EditsView):
    _TAB = "suggest"
    _esm = script("edits", "suggest")
    _stylesheets = styles("edits")

    def __init__(self, session: Session) -> None:
        super().__init__(session, session.suggestions.for_grammar)

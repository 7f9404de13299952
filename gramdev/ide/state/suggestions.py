"""Edits that would mend an error or raise the score."""

from typing import Any

import param

from gramdev.ide.state.corpora import Corpora
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Loop
from gramdev.ide.state.questions import Questions
from gramdev.ide.state.sentence import SentenceState


class Suggestions(param.Parameterized):
    tab: Any = param.String("", doc="The tab on show, so that only its work is done.")

    def __init__(
        self,
        document: Document,
        corpora: Corpora,
        sentence: SentenceState,
        questions: Questions,
        loop: Loop,
    ) -> None:
        super().__init__()

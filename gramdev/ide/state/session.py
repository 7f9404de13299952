"""All the state of one browser tab."""

from typing import Any

import param

from gramdev.errors import GramdevError
from gramdev.evaluation.regression import Regression
from gramdev.ide.state.checks import Checks
from gramdev.ide.state.corpora import Corpora
from gramdev.ide.state.document import Document
from gramdev.ide.state.drafts import Drafts
from gramdev.ide.state.drawing import Drawing
from gramdev.ide.state.history import History
from gramdev.ide.state.loop import Loop, Schedule
from gramdev.ide.state.outside import Outside
from gramdev.ide.state.pins import Pins
from gramdev.ide.state.questions import Question, Questions
from gramdev.ide.state.sentence import SentenceState
from gramdev.ide.state.stepper import Stepper
from gramdev.ide.state.suggestions import Suggestions
from gramdev.ide.state.survey import Survey
from gramdev.ide.state.tuples import Tuples
from gramdev.ide.workspace import Workspace
from gramdev.runtime.warmup import engine_soon

# Far apart at first, so that a grammar's main categories are easy to tell from each other.
_HUES = (212, 140, 32, 282, 178, 330, 75, 250, 52, 160, 305, 195, 100, 15)
TABS = ("steps", "why", "features", "relations", "regression", "corpus", "suggest")
_USUAL_CATEGORIES = ("NP", "VP", "PP", "S")


class Session(param.Parameterized):
    tab: Any = param.String("steps")

    def __init__(self, workspace: Workspace, schedule: Schedule) -> None:
        super().__init__()
        regression = Regression(choose_engine=engine_soon)
        self.workspace = workspace
        self.loop = loop = Loop(schedule)
        self.document = document = Document(workspace, loop)
        self.corpora = Corpora(document, regression, loop)
        self.sentence = SentenceState(document, self.corpora, loop)
        self.stepper = Stepper(self.sentence, loop)
        self.drawing = Drawing(self.stepper, loop)
        self.checks = Checks(document, self.corpora, regression, loop)
        self.tuples = Tuples(document, self.sentence, loop)
        self.questions = Questions(self.sentence, loop)
        self.survey = Survey(document, self.sentence, loop)
        self.suggestions = Suggestions(document, self.corpora, self.sentence, self.questions, loop)
        self.pins = Pins(workspace, document, self.corpora, self.sentence, self.checks, loop)
        self.history = History(workspace, document, self.checks)
        self.drafts = Drafts(workspace, document, self.history)
        self.outside = Outside(document, self.corpora, self.checks, loop)
        self._hues = dict(zip(_USUAL_CATEGORIES, _HUES, strict=False))
        self.param.watch(lambda *_: self._work_for_tab(), "tab")
        self.checks.param.watch(lambda *_: self.param.update(tab="regression"), "changed_by_save")

    def _work_for_tab(self) -> None:
        for tab, state in (
            ("steps", self.drawing),
            ("relations", self.tuples),
            ("why", self.questions),
            ("corpus", self.survey),
        ):
            state.watched = self.tab == tab
        self.suggestions.tab = self.tab

    def ask(self, question: Question) -> None:
        self.questions.ask(question)
        self.tab = "why"

    def start(self) -> None:
        try:
            self.document.open(self.workspace.first_grammar())
        except GramdevError:
            self.document.open(None)
            raise

    def accept(self) -> None:
        """An example moves into the workspace before it gets a new baseline."""
        if self.checks.can_accept:
            self.outside.refuse_if_changed()
            if self.document.is_example:
                self.document.save()
            self.checks.accept()

    def hue(self, category: str) -> int:
        """A category keeps its colour in every view."""
        return self._hues.setdefault(category, _HUES[len(self._hues) % len(_HUES)])

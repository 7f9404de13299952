"""The page: panes, tabs and notices."""

from typing import Any

from panel.viewable import Child

from gramdev.ide.state.address import Address, Query
from gramdev.ide.state.session import TABS, Session
from gramdev.ide.views.automaton import AutomatonView
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.corpus import CorpusView
from gramdev.ide.views.diagram import DiagramView
from gramdev.ide.views.editor import EditorView
from gramdev.ide.views.features import FeaturesView
from gramdev.ide.views.help import Help
from gramdev.ide.views.regression import RegressionView
from gramdev.ide.views.relations import RelationsView
from gramdev.ide.views.sentence_bar import SentenceBar
from gramdev.ide.views.suggest import SuggestView
from gramdev.ide.views.toolbar import Toolbar
from gramdev.ide.views.why import WhyView


class Shell(View):
    toolbar: Any = Child()
    editor: Any = Child()
    sentence: Any = Child()
    diagram: Any = Child()
    steps: Any = Child()
    why: Any = Child()
    corpus: Any = Child()
    features: Any = Child()
    relations: Any = Child()
    regression: Any = Child()
    suggest: Any = Child()
    help: Any = Child()

    _esm = script("announce", "storage", "preferences", "splitter", "shortcuts", "shell")
    _stylesheets = styles("shell")

    def __init__(self, session: Session, query: Query) -> None:
        super().__init__(
            session,
            toolbar=Toolbar(session),
            editor=EditorView(session),
            sentence=SentenceBar(session),
            diagram=DiagramView(session),
            steps=AutomatonView(session),
            why=WhyView(session),
            corpus=CorpusView(session),
            features=FeaturesView(session),
            relations=RelationsView(session),
            regression=RegressionView(session),
            suggest=SuggestView(session),
            help=Help(session),
        )
        self._publish("content", lambda: {"tab": session.tab}, (session, "tab"))
        self._query, self._address = query, (address := Address(session))
        self._publish(
            "address",
            lambda: address.is_reached and address.query,
            (address, "is_reached"),
            (session, "tab"),
            (session.document, "path shown switches"),
            (session.corpora, "loaded entries"),
            (session.sentence, "path index typed plain"),
            (session.stepper, "trace index"),
        )
        self._publish("title", self._title, (session.document, "path buffers conflicts"))
        session.loop.param.watch(self._show_notice, "notice")

    def _title(self) -> str:
        document = self._session.document
        name = document.path.name if document.path else "untitled"
        return f"{'● ' * document.is_dirty}{name} · gramdev"

    def _show_notice(self, event: Any) -> None:
        text = event.new.text.replace(f"{self._session.workspace.folder}/", "")
        self._command("notice", text=text, isError=event.new.is_error)

    def on_ready(self) -> None:
        super().on_ready()
        if not self._session.document.generation:
            self._address.follow(self._query)

    def on_tab(self, tab: str) -> None:
        if tab in TABS:
            self._session.tab = tab

    def on_step(self, unit: str, forward: bool) -> None:
        self._session.stepper.move(unit, forward)
        self._session.tab = "steps"

    def on_turn(self, by: int) -> None:
        sentence = self._session.sentence
        sentence.go_to(sentence.path, sentence.index + by)

"""Arcs over the sentence, and the tuples of the whole corpus."""

from typing import Any

from gramdev.corpus.model import Dependency
from gramdev.evaluation.dependencies import as_dependency
from gramdev.evaluation.tuples import to_csv
from gramdev.ide.state.questions import about_dependency
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles

_PAGE = 100


class RelationsView(View):
    _TAB = "relations"
    _esm = script("arcs", "relations")
    _stylesheets = styles("relations")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._publish("content", self._sentence, (session.stepper, "trace"))
        tuples = session.tuples
        self._publish(
            "cursor", self._table, (tuples, "tallies query name_filter"), (tuples.counting, "busy")
        )

    def _sentence(self) -> dict[str, Any] | None:
        trace = self._session.stepper.trace
        if trace is None:
            return None
        parse, stick = trace.parses[0], self._session.sentence.measurement.yardstick
        return {
            "possible": trace.grammar.tables.choices is not None or bool(parse.relations),
            "words": trace.parses.words(0),
            "dependencies": parse.dependencies,
            "choices": parse.choices,
            "tuples": parse.relations,
            "gold": list(map(as_dependency, stick.written[0])) if stick.dependencies else None,
        }

    def _table(self) -> dict[str, Any]:
        tuples, entry = self._session.tuples, self._session.sentence.entry
        matching = tuples.matching
        return {
            "corpus": entry and entry.path.name,
            "busy": tuples.counting.busy,
            "names": sorted({tally.name for tally in tuples.tallies}),
            "name": tuples.name_filter,
            "total": len(matching),
            "rows": [[t.count, t.name, t.arguments, t.sentence] for t in matching[:_PAGE]],
        }

    def on_arc(self, dep: int, head: int | None, label: str) -> None:
        self._session.ask(
            about_dependency(self._session.questions.words, Dependency(dep, head, label))
        )

    def on_filter(self, name: str, query: str) -> None:
        self._session.tuples.param.update(name_filter=name, query=query)

    def on_example(self, sentence: int) -> None:
        self._session.sentence.go_to(self._session.sentence.path, sentence)

    def on_download(self) -> None:
        # The byte-order mark tells spreadsheets that this is UTF-8.
        self._download("relations.csv", "\ufeff" + to_csv(self._session.tuples.matching))

"""The editor, with its outline and its list of problems."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from panel.viewable import Child

from gramdev.compiler.level_options import FLAGS, VALUED
from gramdev.compiler.model import Piece
from gramdev.errors import Place, Problem
from gramdev.ide.state.buffers import MAIN
from gramdev.ide.state.problems import Problems
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, extent, script, styles
from gramdev.ide.views.nltk_offer import NltkOffer
from gramdev.ide.views.safeguard import Safeguard
from gramdev.ide.workspace import SUFFIX
from gramdev.language.statements import KEYWORDS, NAME

_WORDS = {
    "keyword": [*KEYWORDS, "when", "unless", "from", "by", "ANY", "START", "END"],
    "option": [*FLAGS, *VALUED],
    "function": ["contains", "restrict", "mark", "drop", "open", "retag", "set", "file"],
    "attribute": ["word", "lemma", "tag", "upos", "head", "dep"],
}


class EditorView(View):
    safeguard: Any = Child()
    offer: Any = Child()

    _esm = script("announce", "cascade_mode", "badges", "storage", "buffer_switch", "editor")
    _stylesheets = styles("editor")

    def __init__(self, session: Session) -> None:
        super().__init__(session, safeguard=Safeguard(session), offer=NltkOffer(session))
        document = session.document
        self._heard = 0
        self._problems = Problems(document, session.corpora, session.loop)
        self._publish("buffer", self._text, (document, "revision"))
        self._publish(
            "saved", lambda: document.buffers[document.shown].saved, (document, "buffers")
        )
        self._publish("outline", self._outline, (document, "analysis switches shown"))
        self._publish("names", self._names, (document, "analysis"), (self._problems, "tags"))
        self._publish(
            "problems",
            self._listed,
            (self._problems, "found is_complete"),
            (document, "analysis shown"),
        )
        self._publish(
            "cursor",
            self._markers,
            (session.stepper, "trace index"),
            (session, "tab"),
            (session.questions, "answer chosen"),
            (document, "analysis shown"),
        )
        self._publish(
            "badges", self._badges, (session.survey, "profile"), (document, "analysis shown")
        )
        document.param.watch(self._reveal, "revealed")
        document.param.watch(self._mark_new_text, "revision")

    @property
    def _files(self) -> list[Path | None]:
        document = self._session.document
        return list(dict.fromkeys([MAIN, *document.included, *document.buffers]))

    def _mark_new_text(self, _: Any) -> None:
        # A new text clears the markers, so they must arrive after it.
        self._session.loop.call(lambda: self._resend("problems", "cursor", "badges"))

    def _reveal(self, event: Any) -> None:
        # After the text, which may be that of another file.
        self._session.loop.call(lambda: self._command("reveal", at=event.new[:3]))

    def _text(self) -> dict[str, Any]:
        document = self._session.document
        return {
            "text": document.text,
            "revision": document.revision,
            "generation": document.generation,
            "file": document.name_of(document.shown) if document.shown else "",
            "heard": self._heard,
        }

    def _outline(self) -> dict[str, Any] | None:
        document = self._session.document
        if document.analysis is None:
            return None
        levels = document.analysis.grammar.levels if document.analysis.grammar else ()
        states = {level.name: len(level.automata.recognizer.arcs) for level in levels}
        switches = {
            level.name: level.name in document.switches
            for level in levels
            if level.options.optional
        }
        return {
            "files": list(map(document.name_of, self._files)),
            "file": self._files.index(document.shown),
            "levels": [
                {"name": name, "states": states.get(name), "switch": switches.get(name)}
                for name in (name.text for name in document.analysis.outline.levels)
            ],
        }

    def _names(self) -> dict[str, Any] | None:
        analysis, tags = self._session.document.analysis, sorted(self._problems.tags)
        if analysis is None:
            return None
        outline = analysis.outline
        return {
            **_WORDS,
            "value": [member for members in outline.features.values() for member in members],
            "feature": list(outline.features),
            "tag": [tag if re.fullmatch(NAME, tag) else f"<{re.escape(tag)}>" for tag in tags],
            "category": sorted(outline.categories),
            "macro": outline.macros,
        }

    def _listed(self) -> dict[str, Any] | None:
        document = self._session.document
        if document.analysis is None:
            return None
        return {
            "problems": list(map(self._problem, self._problems.found)),
            "isComplete": self._problems.is_complete,
            # Any edit clears the underlines, so the same problems in another text are news.
            "text": hash((document.analysis.source, document.revision)),
        }

    def _in_editor(self, place: Place) -> list[int] | None:
        """What lies in an included file is shown at its `include` line."""
        document = self._session.document
        while document.file_of(place.source) != document.shown:
            if place.source not in document.analysis.outline.included_at:
                return None
            place = document.analysis.outline.included_at[place.source]
        return extent(place) if place.source.text == document.text else None

    def _problem(self, problem: Problem) -> dict[str, Any]:
        document = self._session.document
        is_here = problem.file == document.source.name and len(self._files) == 1
        where = [] if is_here else [Path(problem.file).name]
        where += [str(number) for number in (problem.line, problem.column) if number]
        return {
            "at": self._in_editor(problem.where) if isinstance(problem.where, Place) else None,
            "where": ":".join(where),
            "severity": problem.severity,
            "message": problem.message,
            "hint": problem.hint,
        }

    def _extents(self, places: Iterable[Place]) -> list[list[int]]:
        """Those of the places that lie in the very text that the editor has."""
        document = self._session.document
        here = (p for p in dict.fromkeys(places) if p.source.text == document.text)
        return [extent(place) for place in here]

    def _anchor(self, places: Sequence[Place]) -> dict[str, Any]:
        """Where the editor should be: a place in its text, or else another file."""
        document = self._session.document
        file = document.file_of(places[0].source) if places else document.shown
        is_elsewhere = file != document.shown and file in self._files
        return {
            "anchor": self._extents(places[:1]),
            "elsewhere": self._files.index(file) if is_elsewhere else None,
        }

    def _badges(self) -> dict[str, Any] | None:
        """None while the counts are those of an older text."""
        document, profile, badges = self._session.document, self._session.survey.profile, []
        is_sound = document.is_analyzed and not document.is_stale
        if profile and not (is_sound and profile.grammar is document.grammar):
            return None
        for number, row in enumerate(profile.patterns if profile else ()):
            for first, _, last, _ in self._extents([row.pattern.place]):
                counts = {
                    "won": len(row.won),
                    "scored": row.scored,
                    "precision": row.precision,
                    "corpus": profile.entry.path.name,
                }
                badges.append({"number": number, "rows": [first, last], **counts})
        return {"badges": badges, "text": hash((profile, document.revision))}

    def _markers(self) -> dict[str, Any] | None:
        session, finding = self._session, self._session.questions.finding
        if session.tab == "why" and finding:
            blamed = self._extents(finding.places)
            level = finding.level and finding.level.name
            step = hash((id(session.questions.question), session.questions.chosen))
            return {
                "text": id(finding),
                "step": step,
                "level": level,
                **self._anchor(finding.places),
                "blamed": blamed,
            }
        return self._live_pieces() if session.tab == "steps" else None

    def _live_pieces(self) -> dict[str, Any] | None:
        session, step, extents = self._session, self._session.stepper.step, self._extents
        if step is None or session.stepper.trace.grammar is not session.document.grammar:
            return None

        def places(pieces: list[Piece]) -> list[Place]:
            return [place for piece in pieces for place in (piece.use, piece.place)]

        took, waiting = step.live_pieces()
        checked = step.level.patterns[step.check.pattern].contexts if step.check else ()
        failed = step.check.failed if step.check else None
        return {
            "text": hash(session.stepper.trace),
            "step": session.stepper.index,
            "level": step.level.name,
            **self._anchor([*(piece.use for piece in took + waiting), step.level.place]),
            "took": extents(places(took)),
            "waiting": extents([] if step.kind == "match" else places(waiting)),
            "holds": extents([context.place for context in checked[:failed]]),
            "fails": extents([] if failed is None else [checked[failed].place]),
        }

    def on_edit(self, text: str, revision: int, number: int) -> None:
        """The page sends an edit for an older revision again, merged with the new text."""
        document = self._session.document
        if revision != document.revision:
            return
        self._heard = number
        if text == document.text:
            # Typed and taken back: there is no new analysis, but the markers have been cleared.
            self._resend("problems", "cursor", "badges")
        document.edit(text)

    def on_file(self, index: int) -> None:
        for file in self._files[index : index + 1]:
            self._session.document.show(file)

    def on_problem(self, index: int) -> None:
        for problem in self._problems.found[index : index + 1]:
            if isinstance(problem.where, Place) and problem.file.endswith(SUFFIX):
                self._session.document.reveal(problem.where)

    def on_badge(self, number: int) -> None:
        self._session.survey.show_pattern(number)
        self._session.tab = "corpus"

    def on_switch(self, level: str, on: bool) -> None:
        self._session.document.switch(level, on)

    def on_level(self, name: str) -> None:
        stepper, document = self._session.stepper, self._session.document
        for level in (level for level in document.analysis.outline.levels if level.text == name):
            document.reveal(level.place)
        stages = stepper.trace.grammar.stages if stepper.trace else ()
        found = (n for n, s in enumerate(stages) if s.name == name and not s.options.is_relation)
        if (stage := next(found, None)) is not None:
            stepper.go_to_stage(stage)

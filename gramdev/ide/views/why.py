"""Why this punt, and why not this phrase."""

from typing import Any

from gramdev.corpus.model import Span
from gramdev.debug.derivation import in_words
from gramdev.explain.model import Finding, PuntReport, VectorClash
from gramdev.explain.producers import producers
from gramdev.ide.state.questions import about_phrase, findings_of
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import script, styles
from gramdev.ide.views.edits import EditsView
from gramdev.ide.views.pictures import describe_picture


class WhyView(EditsView):
    _TAB = "why"
    _esm = script("pan_zoom", "picture", "edits", "why")
    _stylesheets = styles("picture", "edits", "why")

    def __init__(self, session: Session) -> None:
        super().__init__(session, session.suggestions.for_error)
        questions = session.questions
        self._publish("content", self._describe, (questions, "question answer chosen selection"))
        self._publish(
            "picture", lambda: describe_picture(session, questions.picture), (questions, "picture")
        )
        self._publish("cursor", self._lighting, (questions, "answer chosen picture"))

    def _describe(self) -> dict[str, Any] | None:
        questions = self._session.questions
        if questions.trace is None:
            return None
        answer, question = questions.answer, questions.question
        return {
            "words": questions.words,
            "categories": sorted(producers(questions.trace.grammar)),
            "selection": questions.selection,
            "question": question and question.text,
            "summary": answer.message if isinstance(answer, PuntReport) else None,
            "findings": [self._finding(part, finding) for part, finding in findings_of(answer)],
            "chosen": questions.chosen,
        }

    def _finding(self, part: str, finding: Finding) -> dict[str, Any]:
        return {
            "part": part,
            "cause": finding.cause,
            "level": finding.level.name if finding.level else None,
            "message": finding.message,
            "vectors": [row for clash in finding.vectors for row in _vector_rows(clash)],
        }

    def _lighting(self) -> dict[str, Any] | None:
        lighting = self._session.questions.lighting
        return lighting._asdict() if lighting else None

    def on_choose(self, index: int) -> None:
        self._session.questions.chosen = index

    def on_want(self, category: str, start: int, end: int) -> None:
        questions = self._session.questions
        if category.strip() and 0 <= start < end <= len(questions.words):
            questions.ask(about_phrase(questions.words, Span(category.strip(), start, end)))


def _vector_rows(clash: VectorClash) -> list[list[str]]:
    feature, width = clash.feature, len(clash.feature.dimensions[-1].members)
    rows = []
    for label, vector in ((f"its {feature.name}", clash.actual), ("the test", clash.tested)):
        bits = feature.format(vector)
        rows.append(
            [
                label,
                " ".join(bits[n : n + width] for n in range(0, len(bits), width)),
                in_words(feature, vector),
            ]
        )
    return rows

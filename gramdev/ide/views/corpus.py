"""The corpus as a whole: errors by cause, stranded words, confusions and search."""

from typing import Any

from gramdev.debug.narration import name_pattern
from gramdev.errors import Problem
from gramdev.ide.state.questions import about_case
from gramdev.ide.state.session import Session
from gramdev.ide.state.survey import PAGE
from gramdev.ide.views.base import View, script, styles
from gramdev.survey.confusion import axes
from gramdev.survey.mistakes import Ranking
from gramdev.survey.patterns import PatternProfile

_GROUPS = 100


class CorpusView(View):
    _TAB = "corpus"
    _esm = script("corpus")
    _stylesheets = styles("corpus")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        survey = session.survey
        busy = (survey.working, "busy"), (survey.profiling, "busy")
        self._publish(
            "content", self._describe, (survey, "profile mode report chosen progress"), *busy
        )
        self._publish("listing", self._listing, (survey, "listing page"))

    def _describe(self) -> dict[str, Any]:
        survey, profile = self._session.survey, self._session.survey.profile
        return {
            "corpus": profile and profile.entry.path.name,
            "annotated": bool(profile and profile.now.scores),
            "busy": survey.working.busy or survey.profiling.busy,
            "progress": survey.progress,
            "mode": survey.mode,
            "levels": [level.name for level in profile.grammar.levels] if profile else [],
            "chosen": survey.chosen,
            **self._report(survey.report),
        }

    def _report(self, report: object) -> dict[str, Any]:
        if isinstance(report, Ranking):
            groups = [
                [len(g.cases), g.kind, g.category, g.finding.cause, g.finding.gist]
                for g in report.groups[:_GROUPS]
            ]
            return {
                "ranking": {"groups": groups, "total": report.total, "explained": report.explained}
            }
        if isinstance(report, dict):
            rows, columns = axes(report)
            counts = [[len(report.get((gold, found), ())) for found in columns] for gold in rows]
            return {"confusion": {"rows": rows, "columns": columns, "counts": counts}}
        if isinstance(report, PatternProfile):
            name = name_pattern(self._session.survey.profile.grammar, report.pattern)
            counts_of = {
                "won": len(report.won),
                "wrong": len(report.wrong),
                "scored": report.scored,
                "precision": report.precision,
            }
            return {"pattern": {"name": name, "text": report.pattern.place.text, **counts_of}}
        return (
            {"problem": f"{report.message}: {report.hint}"} if isinstance(report, Problem) else {}
        )

    def _listing(self) -> dict[str, Any] | None:
        listing, first = self._session.survey.listing, self._session.survey.page * PAGE
        if listing is None:
            return None
        lines = listing.hits.lines(first, PAGE)
        return {"title": listing.title, "total": len(listing.hits), "first": first, "lines": lines}

    def on_mode(self, mode: str) -> None:
        self._session.survey.show(mode)

    def on_explain_all(self) -> None:
        self._session.survey.show(self._session.survey.mode, None)

    def on_search(self, query: str, level: str) -> None:
        self._session.survey.look_for(query, level)

    def on_choose(self, key: Any) -> None:
        self._session.survey.choose(key)

    def on_turn(self, by: int) -> None:
        survey = self._session.survey
        if survey.listing and 0 <= (survey.page + by) * PAGE < len(survey.listing.hits):
            survey.page += by

    def on_hit(self, number: int) -> None:
        session, listing = self._session, self._session.survey.listing
        for line in listing.hits.lines(number, 1) if listing else ():
            entry = session.survey.profile.entry
            session.sentence.go_to(entry.path, line.sentence, (line.start, line.end))
            for _, kind, span in listing.cases[number : number + 1]:
                session.ask(
                    about_case(
                        session.questions.words, kind, span, entry.stick.dependencies is not None
                    )
                )

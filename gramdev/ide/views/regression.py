"""What the last save fixed and broke."""

from functools import cached_property
from typing import Any

import panel as pn
from panel.viewable import Child

from gramdev.evaluation.scores import Score
from gramdev.ide.state.browser import ResultBrowser
from gramdev.ide.state.checks import Result
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.history_plot import HistoryPlot
from gramdev.ide.views.spans import span_row
from gramdev.wording import shortened


class RegressionView(View):
    plot: Any = Child()

    _TAB = "regression"
    _esm = script("grid", "regression")
    _stylesheets = styles("grid", "regression")

    def __init__(self, session: Session) -> None:
        super().__init__(session, plot=pn.Column(sizing_mode="stretch_both", margin=0))
        self._browser = ResultBrowser(session.checks, session.sentence)
        self._publish(
            "content",
            self._describe,
            (self._browser, "result group limit sentence"),
            (session.checks, "results failures"),
            (session.checks.running, "busy"),
            (session.document, "saved buffers analysis"),
            (session.corpora, "entries"),
        )

    @cached_property
    def _history(self) -> HistoryPlot:
        """Made when the tab is first shown: it costs more than the rest of the page."""
        history = HistoryPlot()
        self.plot.append(pn.pane.Bokeh(history.figure, sizing_mode="stretch_both", margin=0))
        return history

    def _describe(self) -> dict[str, Any]:
        checks, saved, result = (
            self._session.checks,
            self._session.document.saved,
            self._browser.result,
        )
        return {
            "running": checks.running.busy,
            "savedIsBroken": bool(saved and not saved.grammar),
            "failures": [
                text.replace(f"{self._session.workspace.folder}/", "") for text in checks.failures
            ],
            "canAccept": checks.can_accept,
            "verdict": checks.verdict,
            "dirty": self._session.document.is_dirty,
            "corpora": [
                {
                    "name": r.path.name,
                    "fixed": len(r.comparison.fixed),
                    "broken": len(r.comparison.broken),
                }
                for r in checks.results
            ],
            "result": result and self._result(result),
        }

    def _result(self, result: Result) -> dict[str, Any]:
        browser, comparison = self._browser, result.comparison
        corpus = comparison.now.yardstick.corpus
        before = comparison.earlier_scores
        history = self._session.checks.history.get(result.path.name, {})
        self._history.show(history, before.overall if before else None)
        return {
            "index": self._session.checks.results.index(result),
            "isTest": result.test is not None,
            "isNamed": bool((entry := self._session.corpora.find(result.path)) and entry.is_test),
            "hasBaseline": result.has_baseline,
            "scores": _score_rows(result),
            "groups": [[name, len(sentences)] for name, sentences in browser.groups.items()],
            "group": browser.group,
            "sentences": [
                [number, shortened(" ".join(word for word, _ in corpus[number]), 160)]
                for number in browser.groups.get(browser.group, [])[: browser.limit]
            ],
            "sentence": browser.sentence,
            "versions": None
            if browser.sentence is None
            else self._versions(result, browser.sentence),
        }

    def _versions(self, result: Result, sentence: int) -> dict[str, Any]:
        stick, versions = result.comparison.now.yardstick, result.comparison.versions(sentence)
        now, gold = set(versions["now"]), versions.get("gold")
        changed = now.symmetric_difference(versions.get("before", now))
        rows = []
        for name, spans in versions.items():
            if gold is None:
                verdicts = dict.fromkeys(changed, "differs")
            elif name == "gold":
                verdicts = dict.fromkeys(set(gold) - now, "missed")
            else:
                verdicts = dict.fromkeys(set(spans).difference(gold), "wrong")
            rows.append(
                span_row(
                    self._session,
                    stick,
                    sentence,
                    "after" if name == "now" else name,
                    spans,
                    verdicts,
                )
            )
        differing = changed or now.symmetric_difference(gold or now)
        return {
            "rows": rows,
            "words": stick.corpus[sentence],
            "focus": min((s.start for s in differing), default=0),
        }

    def on_corpus(self, index: int) -> None:
        self._browser.choose(self._session.checks.results[index])

    def on_group(self, name: str) -> None:
        self._browser.show_group(name)

    def on_more(self) -> None:
        self._browser.show_more()

    def on_sentence(self, number: int) -> None:
        self._browser.sentence = number
        self._session.sentence.go_to(self._browser.result.path, number)

    def on_accept(self) -> None:
        self._session.accept()

    def on_add_test(self) -> None:
        self._session.document.add_test(self._browser.result.path)
        self._session.loop.tell("Added a test line. Save, and then accept a baseline for it.")


def _score_rows(result: Result) -> list[dict[str, Any]]:
    scores, before = result.comparison.now.scores, result.comparison.earlier_scores
    if scores is None:
        return []

    def row(name: str, score: Score, earlier: Score | None) -> dict[str, Any]:
        rates = [score.precision, score.recall, score.f1]
        old = [earlier.precision, earlier.recall, earlier.f1] if earlier else rates
        return {
            "name": name,
            "rates": rates,
            "changes": [a - b for a, b in zip(rates, old, strict=True)],
            "gold": score.gold,
        }

    return [
        row("all", scores.overall, before.overall if before else None),
        *(row(name, score, None) for name, score in scores.summaries()),
        *(
            row(n, s, before.categories.get(n, Score()) if before else None)
            for n, s in scores.commonest_first()
        ),
    ]

"""The level diagram."""

from itertools import count
from typing import Any

from gramdev.corpus.model import Span
from gramdev.debug.chart import Band, Cell, bands
from gramdev.debug.narration import describe_node
from gramdev.debug.trace import Trace
from gramdev.evaluation.yardstick import Measurement
from gramdev.ide.state.questions import about_case, about_phrase, about_punt
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.spans import span_row
from gramdev.lint.names import tags_of

_FATES = {
    "built": "built by",
    "revised": "revised by",
    "kept": "passed on by",
    "punt": "punted by",
    "dropped": "dropped by",
}


class DiagramView(View):
    _esm = script("grid", "word_gestures", "cell_keys", "diagram")
    _stylesheets = styles("grid", "diagram", "guesses")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._shown: Trace | None = None
        self._bands: list[Band] = []
        self._selections = count()
        sources = (
            (session.stepper, "trace"),
            (session.document, "analysis"),
            (session.sentence, "failure"),
        )
        self._publish("content", self._describe, *sources)
        self._publish(
            "cursor",
            self._cursor,
            (session.stepper, "trace index selected"),
            (session, "tab"),
            (session.questions, "answer chosen"),
        )

    @property
    def _is_behind(self) -> bool:
        """True between a new parse and its drawing, when numbers from the page mean nothing."""
        return self._session.stepper.trace is not self._shown

    def _describe(self) -> dict[str, Any]:
        session, trace = self._session, self._session.stepper.trace
        self._shown, self._bands = trace, list(bands(trace)) if trace else []
        if trace is None:
            waiting = (
                "Mend the errors in the grammar to see a parse."
                if session.document.is_stale
                else "Loading…"
            )
            return {"empty": session.sentence.failure or waiting}
        tokens = map(trace.parses.token, range(trace.parses.corpus.word_count))
        return {
            "stale": session.document.is_stale,
            "rows": [self._row(trace, band) for band in self._bands],
            "words": [token[:2] for token in tokens],
            "switched": bool(session.document.switches),
            "changedTags": session.sentence.changed_tags,
            "guessedTags": session.sentence.guess.guessed if session.sentence.guess else [],
            "focus": session.sentence.focus,
            "tags": self._known_tags(),
            "gold": self._gold_rows(session.sentence.measurement),
        }

    def _known_tags(self) -> list[str]:
        analysis, entries = self._session.document.analysis, self._session.corpora.entries
        return (
            sorted(tags_of(analysis.outline, [e.stick.corpus for e in entries]).read)
            if analysis
            else []
        )

    def _row(self, trace: Trace, band: Band) -> dict[str, Any]:
        options, run = band.level.options, band.run
        notes = [f"in {options.inside}"] * bool(options.inside) + ["←"] * options.backward
        rounds = [b for b in self._bands if b.level is band.level and b.run and b.run.number == 1]
        if len(rounds) > 1:
            notes.append(f"depth {sum(b.step > band.step for b in rounds) + 1}")
        notes += [f"pass {run.number}"] if run and options.repeat else []
        is_on = trace.record(band.level).stage.switched_on
        return {
            "label": band.level.name,
            "note": " ".join(notes),
            "title": f"level {band.level.name}" + (f" ({options})" if str(options) else ""),
            "switch": is_on if options.optional else None,
            "idle": None if run else f"no {options.inside} here" if is_on else "switched off",
            "step": band.step,
            "cells": [self._cell(trace, band, cell) for cell in band.cells],
        }

    def _cell(self, trace: Trace, band: Band, cell: Cell) -> dict[str, Any]:
        parses, category = trace.parses, trace.parses.category(cell.node)
        pattern = trace.maker(cell.node) if cell.fate in ("built", "revised") else None
        agent = (
            pattern.place.seen_from(trace.grammar.source) if pattern else f"level {band.level.name}"
        )
        is_new = cell.fate in ("built", "revised")
        return {
            "start": parses.forest.start[cell.node],
            "end": parses.forest.end[cell.node],
            "depth": cell.depth,
            "text": category,
            "role": cell.role,
            "hue": self._session.hue(category) if is_new else None,
            "kind": cell.fate,
            "title": f"{describe_node(parses, cell.node)}, {_FATES[cell.fate]} {agent}",
            "node": cell.node,
            "step": cell.step,
        }

    def _gold_rows(self, now: Measurement) -> list[dict[str, Any]]:
        stick = now.yardstick
        if not stick.corpus.annotation:
            return []
        missed = dict.fromkeys(stick.spans(now.missed, 0), "missed")
        wrong = dict.fromkeys(stick.spans(now.spurious, 0), "wrong")
        rows = [span_row(self._session, stick, 0, "gold", stick.spans(now.gold, 0), missed)]
        rows[0]["note"] = f"{len(missed)} missed" if missed else "" if wrong else "✓"
        return rows + [span_row(self._session, stick, 0, "not in gold", list(wrong), wrong)] * bool(
            wrong
        )

    def _cursor(self) -> dict[str, Any]:
        stepper, step = self._session.stepper, self._session.stepper.step
        cursor = {"selected": stepper.selected if self._session.tab == "features" else None}
        finding = self._session.questions.finding
        if self._session.tab == "why" and finding and self._session.questions.trace is self._shown:
            rows = [n for n, band in enumerate(self._bands) if band.level is finding.level]
            return {
                "step": hash(finding.message),
                "row": (*rows, 0)[0],
                "read": finding.words,
                "hasLevel": bool(rows),
            }
        if self._session.tab != "steps" or not (step and step.scene) or self._is_behind:
            return cursor
        scene = step.scene
        return cursor | {
            "step": stepper.index,
            "hasLevel": True,
            "row": next(n for n, band in enumerate(self._bands) if band.run is scene.run),
            "read": step.words,
            "position": scene.edges[step.position],
            "final": step.final and scene.edges[step.final[0]],
        }

    def on_pick(self, node: int | None, step: int | None, reveal: bool) -> None:
        """A phrase leads to its pattern, and a punt to its reasons."""
        session, trace = self._session, self._session.stepper.trace
        if trace is None or self._is_behind:
            return
        session.stepper.param.update(
            selected=session.stepper.selected if node is None else node,
            index=session.stepper.index if step is None else step,
        )
        picked = None if step is None else trace.steps[step]
        if reveal and node is not None and (pattern := trace.maker(node)):
            session.document.reveal(pattern.place)
            if session.tab == "why" and trace.parses.edges(node):
                extent = trace.parses.forest.start[node], trace.parses.forest.end[node]
                session.ask(
                    about_phrase(
                        session.questions.words, Span(trace.parses.category(node), *extent)
                    )
                )
        elif picked is None:
            session.tab = "features" if trace.grammar.tables.features else session.tab
        elif picked.kind == "punt" and session.tab != "features":
            session.ask(about_punt(trace, picked))
        elif session.tab != "features":
            session.tab = "steps"

    def on_gold(self, span: list[Any], verdict: str | None) -> None:
        session, kind = self._session, "missed" if verdict == "missed" else "spurious"
        is_dependency = session.sentence.measurement.yardstick.dependencies is not None
        session.ask(about_case(session.questions.words, kind, Span(*span), is_dependency))

    def on_select(self, start: int, end: int) -> None:
        self._session.tab = "why"
        self._session.questions.selection = (start, end, next(self._selections))

    def on_retag(self, position: int, tag: str) -> None:
        if tag.strip():
            self._session.sentence.retag(position, tag.strip())

    def on_switch(self, level: str, on: bool) -> None:
        self._session.document.switch(level, on)

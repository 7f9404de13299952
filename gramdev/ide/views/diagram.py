"""The level diagram."""

from typing import Any

from gramdev.debug.chart import Band, Cell, bands, maker
from gramdev.debug.narration import describe_node
from gramdev.debug.trace import Trace
from gramdev.evaluation.yardstick import Measurement
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.spans import span_row

_FATES = {
    "built": "built by",
    "revised": "revised by",
    "kept": "passed on by",
    "punt": "punted by",
    "dropped": "dropped by",
}


class DiagramView(View):
    _esm = script("grid", "diagram")
    _stylesheets = styles("grid", "diagram")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._shown: Trace | None = None
        self._bands: list[Band] = []
        sources = (
            (session.stepper, "trace"),
            (session.document, "analysis"),
            (session.sentence, "failure"),
        )
        self._publish("content", self._describe, *sources)
        self._publish(
            "cursor", self._cursor, (session.stepper, "trace index selected"), (session, "tab")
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
            "gold": self._gold_rows(session.sentence.measurement),
        }

    def _row(self, trace: Trace, band: Band) -> dict[str, Any]:
        options, run = band.level.options, band.run
        notes = [f"in {options.inside}"] * bool(options.inside) + ["←"] * options.backward
        rounds = [b for b in self._bands if b.level is band.level and b.run and b.run.number == 1]
        if len(rounds) > 1:
            notes.append(f"depth {sum(b.step > band.step for b in rounds) + 1}")
        notes += [f"pass {run.number}"] if run and options.repeat else []
        is_on = trace.parses.records[trace.grammar.stages.index(band.level)].stage.switched_on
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
        pattern = maker(trace, cell.node) if cell.fate in ("built", "revised") else None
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
        if self._session.tab != "steps" or not (step and step.scene) or self._is_behind:
            return cursor
        trace, scene = stepper.trace, step.scene
        start, end = trace.word_span(scene, *step.extent)
        return cursor | {
            "step": stepper.index,
            "row": next(n for n, band in enumerate(self._bands) if band.run is scene.run),
            "read": [start, end],
            "position": trace.word_span(scene, step.position, step.position)[0],
            "final": step.final and trace.word_span(scene, step.final[0], step.final[0])[0],
        }

    def on_pick(self, node: int | None, step: int | None, reveal: bool) -> None:
        """A phrase leads to its pattern, and a punt to the step that explains it."""
        session, trace = self._session, self._session.stepper.trace
        if trace is None or self._is_behind:
            return
        session.stepper.param.update(
            selected=session.stepper.selected if node is None else node,
            index=session.stepper.index if step is None else step,
        )
        if reveal and node is not None and (pattern := maker(trace, node)):
            session.document.reveal(pattern.place)
        elif step is not None and session.tab != "features":
            session.tab = "steps"
        elif step is None and trace.grammar.tables.features:
            session.tab = "features"

    def on_switch(self, level: str, on: bool) -> None:
        self._session.document.switch(level, on)

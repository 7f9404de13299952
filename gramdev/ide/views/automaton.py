"""The stepper's controls, and the automaton that it walks."""

from typing import Any

from gramdev.debug.narration import narrate
from gramdev.ide.state.session import Session
from gramdev.ide.views.base import View, script, styles
from gramdev.ide.views.pictures import describe_picture
from gramdev.wording import shortened


class AutomatonView(View):
    _TAB = "steps"
    _esm = script("pan_zoom", "picture", "automaton")
    _stylesheets = styles("picture", "automaton")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        drawing = session.drawing
        self._publish(
            "content", lambda: describe_picture(session, drawing.picture), (drawing, "picture")
        )
        self._publish(
            "cursor",
            self._step,
            (session.stepper, "trace index"),
            (drawing, "picture kind pattern show_whole"),
            (drawing.laying_out, "busy"),
        )

    def _step(self) -> dict[str, Any] | None:
        stepper, drawing = self._session.stepper, self._session.drawing
        step, subject, lighting = stepper.step, drawing.subject, drawing.lighting
        if step is None or subject is None:
            return None
        return {
            "stages": stepper.stage_names,
            "stage": stepper.stage,
            "patterns": [
                f"{p.place.line}: {shortened(p.place.text, 50)}" for p in step.level.patterns
            ],
            "pattern": subject.pattern,
            "kind": subject.kind,
            "whole": drawing.show_whole,
            "index": stepper.index,
            "count": len(stepper.trace.steps),
            "event": step.kind,
            "narration": narrate(stepper.trace, step),
            "lighting": lighting and lighting._asdict(),
            "busy": drawing.laying_out.busy,
        }

    def on_step(self, unit: str, forward: bool) -> None:
        self._session.stepper.move(unit, forward)

    def on_stage(self, stage: int) -> None:
        self._session.stepper.go_to_stage(stage)

    def on_choose(self, kind: str, pattern: int, whole: bool) -> None:
        self._session.drawing.choose(kind, pattern, whole)

    def on_state(self, state: int) -> None:
        """A state leads to its pattern if it is final, and to its own neighbourhood."""
        picture = self._session.drawing.picture
        if state in picture.graph.finals:
            self._session.document.reveal(picture.graph.finals[state][0].place)
        if not picture.excerpt.edges.issuperset(picture.graph.edges_from[state]):
            self._session.drawing.draw(around=state)

    def on_download(self, format: str) -> None:
        self._session.drawing.export(format, self._download)

"""The automaton on show: which one, how much of it, and its layout."""

from dataclasses import dataclass
from typing import Any

import param

from gramdev.compiler.model import Grammar, Level
from gramdev.debug.dot import Excerpt, neighbourhood, readable_fan, to_dot, whole
from gramdev.debug.graphs import Graph, pattern_graph, recognizer_graph, transducer_graph
from gramdev.debug.layout import to_svg
from gramdev.debug.lighting import Lighting, light_recognizer, light_transducer
from gramdev.debug.trace import Step
from gramdev.errors import GramdevError
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.state.stepper import Stepper

_LAYOUT_SECONDS = 8
_TRAIL_EDGES = 4
_MAX_EDGES = 1500
_NO_GRAPH = Graph(1, (), {})


@dataclass(frozen=True)
class Subject:
    """`kind` is recognizer, pattern or transducer."""

    grammar: Grammar
    level: Level
    kind: str
    pattern: int

    def graph(self) -> Graph:
        if self.kind == "recognizer":
            return recognizer_graph(self.grammar, self.level)
        build = pattern_graph if self.kind == "pattern" else transducer_graph
        return build(self.grammar, self.level, self.pattern)

    def lighting(self, graph: Graph, step: Step) -> Lighting:
        if self.kind == "transducer":
            return light_transducer(graph, step, self.pattern)
        return light_recognizer(graph, step)


@dataclass(frozen=True, eq=False)
class Picture:
    subject: Subject
    graph: Graph
    excerpt: Excerpt
    svg: str
    failure: str = ""

    @property
    def is_whole(self) -> bool:
        return self.excerpt == whole(self.graph)

    def shows(self, lighting: Lighting) -> bool:
        """True if the lit states are there with their arcs, and so are the lit arcs."""
        leaving = [index for state in lighting.states for index in readable_fan(self.graph, state)]
        has_states = self.excerpt.states.issuperset(lighting.states)
        return has_states and self.excerpt.edges.issuperset([*leaving, *lighting.edges])


def near(graph: Graph, lighting: Lighting) -> Excerpt:
    edges = [*lighting.trail[-_TRAIL_EDGES:], *lighting.edges]
    return neighbourhood(graph, lighting.states or [0], edges)


def draw(subject: Subject, graph: Graph, excerpt: Excerpt) -> Picture:
    if len(excerpt.edges) > _MAX_EDGES:
        return Picture(
            subject,
            graph,
            excerpt,
            "",
            "It is too large to show whole. The DOT download has it all.",
        )
    try:
        return Picture(
            subject, graph, excerpt, to_svg(to_dot(graph, excerpt, for_pane=True), _LAYOUT_SECONDS)
        )
    except GramdevError as error:
        return Picture(subject, graph, excerpt, "", str(error))


class Drawing(param.Parameterized):
    kind: Any = param.Selector(objects=["recognizer", "pattern", "transducer"])
    pattern: Any = param.Integer(0)
    show_whole: Any = param.Boolean(False)
    picture: Any = param.Parameter()
    watched: Any = param.Boolean(True)

    def __init__(self, stepper: Stepper, loop: Loop) -> None:
        super().__init__()
        self._stepper = stepper
        self.laying_out, self._exporting = Latest(loop), Latest(loop)
        stepper.param.watch(lambda *_: self._follow_step(), ["trace", "index"])
        self.param.watch(lambda *_: self._follow_step(), "watched")

    @property
    def subject(self) -> Subject | None:
        if (step := self._stepper.step) is None:
            return None
        patterns = step.level.patterns
        kind = self.kind if patterns else "recognizer"
        pattern = 0 if kind == "recognizer" else min(self.pattern, len(patterns) - 1)
        return Subject(self._stepper.trace.grammar, step.level, kind, pattern)

    @property
    def lighting(self) -> Lighting | None:
        """None while the picture is of another automaton than the step's."""
        step = self._stepper.step
        if step and self.picture and self.picture.subject == self.subject:
            return self.picture.subject.lighting(self.picture.graph, step)  # type: ignore[no-any-return]
        return None

    def choose(self, kind: str, pattern: int, show_whole: bool) -> None:
        self.param.update(kind=kind, pattern=max(0, pattern), show_whole=show_whole)
        self.draw()

    def _follow_step(self) -> None:
        step = self._stepper.step
        if step and step.kind == "match" and step.final:
            self.pattern = step.final[1]
        if not self.watched:
            return
        lighting = self.lighting
        if self.laying_out.busy or lighting is None or not self.picture.shows(lighting):
            self.draw()

    def draw(self, around: int | None = None) -> None:
        subject, step, show_whole = self.subject, self._stepper.step, self.show_whole

        def work() -> Picture | None:
            if not (subject and step):
                return None
            try:
                graph = subject.graph()
            except GramdevError as error:
                return Picture(subject, _NO_GRAPH, whole(_NO_GRAPH), "", str(error))
            lighting = (
                subject.lighting(graph, step) if around is None else Lighting([around], [], [])
            )
            return draw(subject, graph, whole(graph) if show_whole else near(graph, lighting))

        is_edit = subject and self.picture and subject.grammar is not self.picture.subject.grammar
        run = self.laying_out.run_later if is_edit else self.laying_out.run
        run(work, lambda picture: self.param.update(picture=picture))

    def export(self, format: str, deliver: Any) -> None:
        """Calls `deliver(file name, text)` with the whole automaton."""
        if subject := self.subject:

            def work() -> str:
                dot = to_dot(subject.graph(), whole(subject.graph()))
                return to_svg(dot, 2 * _LAYOUT_SECONDS) if format == "svg" else dot

            self._exporting.run(
                work, lambda text: deliver(f"{subject.level.name}-{subject.kind}.{format}", text)
            )

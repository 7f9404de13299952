"""Where the user stands in the trace, and which element they have picked."""

from typing import Any

import param

from gramdev.debug.trace import Step, Trace, seek
from gramdev.ide.state.loop import Loop
from gramdev.ide.state.sentence import SentenceState
from gramdev.runtime.kernels.arrays import NODES


class Stepper(param.Parameterized):
    trace: Any = param.Parameter()
    index: Any = param.Integer(0)
    selected: Any = param.Parameter(doc="A node of the trace's parse.")

    def __init__(self, sentence: SentenceState, loop: Loop) -> None:
        super().__init__()
        self._loop = loop
        sentence.param.watch(lambda *_: self._follow(sentence.trace), "trace")

    @property
    def step(self) -> Step | None:
        return self.trace.steps[self.index] if self.trace and self.trace.steps else None

    @property
    def stage_names(self) -> list[str]:
        stages = self.trace.grammar.stages if self.trace else ()
        return [f"relation {s.name}" if s.options.is_relation else s.name for s in stages]

    @property
    def stage(self) -> int:
        return int(self.trace.grammar.stages.index(self.trace.steps[self.index].level))

    def _follow(self, trace: Trace | None) -> None:
        """Stays on the same level, and on the same step if the words are the same."""
        index, selected, old = 0, None, self.step
        if trace:
            same_words = bool(self.trace) and trace.parses.corpus[0] == self.trace.parses.corpus[0]
            in_level = [
                n for n, s in enumerate(trace.steps) if old and s.level.name == old.level.name
            ]
            index = in_level[0] if in_level else _first_match_level(trace)
            if in_level and same_words and old:
                offset = self.index - next(
                    n for n, s in enumerate(self.trace.steps) if s.level is old.level
                )
                index = in_level[min(offset, len(in_level) - 1)]
            selected = self._same_node(trace) if same_words else None
            selected = _first_phrase(trace) if selected is None else selected
        self.param.update(trace=trace, index=index, selected=selected)

    def _same_node(self, trace: Trace) -> int | None:
        def identity(of: Trace, node: int) -> tuple[str, int, int]:
            return (
                of.parses.category(node),
                of.parses.forest.start[node],
                of.parses.forest.end[node],
            )

        wanted = identity(self.trace, self.selected)
        nodes = range(trace.parses.forest.sizes[NODES])
        return next((node for node in nodes if identity(trace, node) == wanted), None)

    def move(self, unit: str, forward: bool) -> None:
        if self.trace:
            index = seek(self.trace.steps, self.index, unit, forward)
            if index == self.index and unit != "transition":
                self._loop.tell(
                    f"There is no {'later' if forward else 'earlier'} {unit} in this sentence."
                )
            self.index = index

    def go_to_stage(self, stage: int) -> None:
        level = self.trace.grammar.stages[stage]
        self.index = next(n for n, step in enumerate(self.trace.steps) if step.level is level)


def _first_match_level(trace: Trace) -> int:
    """The start of the first level that does something, which is the best one to open on."""
    level = next((step.level for step in trace.steps if step.kind == "match"), None)
    return next((n for n, step in enumerate(trace.steps) if step.level is level), 0)


def _first_phrase(trace: Trace) -> int:
    """Preferably one whose vectors are an AND."""
    parses = trace.parses
    tuples = {node for record in parses.records for node in record.tuples}
    phrases = [n for n in range(parses.forest.sizes[NODES]) if parses.edges(n) and n not in tuples]
    ands = (n for n in phrases if sum(parses.forest.assigned[e] != 0 for e in parses.edges(n)) > 1)
    return next(ands, (*phrases, 0)[0])

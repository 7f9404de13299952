"""The question that the user has asked of the sentence, answered afresh after every change."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import param

from gramdev.corpus.model import Dependency, Span
from gramdev.debug.lighting import Lighting, follow
from gramdev.debug.trace import Step, Trace
from gramdev.evaluation.dependencies import as_dependency, as_span
from gramdev.evaluation.yardstick import Measurement
from gramdev.explain.dependencies import explain_dependency
from gramdev.explain.model import Finding, PuntReport
from gramdev.explain.phrases import Inquiry
from gramdev.explain.punts import explain_element, explain_position
from gramdev.ide.state.drawing import Picture, Subject, draw, near
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.state.sentence import SentenceState
from gramdev.survey.mistakes import Case, explain_case
from gramdev.wording import shortened

Answer = Finding | PuntReport


class Topic(NamedTuple):
    """`kind` is missed, spurious, stranded, or asked where the user may want it or not."""

    kind: str
    span: Span
    is_link: bool = False


@dataclass(frozen=True)
class Question:
    """`answer` gives None once an edit has made the question pointless."""

    words: tuple[str, ...]
    text: str
    topic: Topic
    answer: Callable[[Trace, Measurement], Answer | None]


def _words(trace: Trace) -> tuple[str, ...]:
    return tuple(word for word, _ in trace.parses.corpus[0])


def _quoted(words: tuple[str, ...], start: int, end: int) -> str:
    return f"“{shortened(' '.join(words[start:end]), 50)}”"


def about_punt(trace: Trace, step: Step) -> Question:
    """Remembers the very pass and element, for as long as the level still has them."""
    scene, (element, _), (start, end) = step.scene, step.extent, step.words
    assert scene is not None
    number, name, words = trace.scenes(step.level).index(scene), step.level.name, _words(trace)

    def answer(now: Trace, _: Measurement) -> Answer | None:
        level = next((level for level in now.grammar.levels if level.name == name), None)
        if level is None:
            return None
        for same in now.scenes(level)[number : number + 1]:
            if same.edges[element : element + 2] == [start, end]:
                return explain_element(now, same, element)
        return explain_position(now, level, min(start, len(words) - 1))

    subject = _quoted(words, start, end) if start < end else "this mark"
    topic = Topic("stranded", Span("", start, end))
    return Question(words, f"Why did level {name} punt {subject}?", topic, answer)


def about_phrase(words: tuple[str, ...], span: Span) -> Question:
    text = f"{span.cat} over {_quoted(words, *span[1:])}: why, or why not?"
    return Question(
        words, text, Topic("asked", span), lambda trace, _: Inquiry(trace).phrase(*span)
    )


def about_dependency(words: tuple[str, ...], wanted: Dependency) -> Question:
    head = "the root" if wanted.head is None else _quoted(words, wanted.head, wanted.head + 1)
    word = _quoted(words, wanted.dep, wanted.dep + 1)
    text = f"{word} as {wanted.label} of {head}: why, or why not?"
    topic = Topic("asked", as_span(wanted), is_link=True)
    return Question(words, text, topic, lambda trace, _: explain_dependency(Inquiry(trace), wanted))


def about_case(words: tuple[str, ...], kind: str, span: Span, is_dependency: bool) -> Question:
    """A difference from gold, or stranded words."""
    if is_dependency and kind != "stranded":
        question = about_dependency(words, as_dependency(span))
        return replace(question, topic=Topic(kind, span, is_link=True))
    subject = _quoted(words, *span[1:])
    text = {
        "missed": f"Why is {subject} not {span.cat}?",
        "spurious": f"What made {subject} {span.cat}?",
        "stranded": f"Why is {subject} in no phrase?",
    }[kind]
    return Question(
        words,
        text,
        Topic(kind, span),
        lambda trace, now: explain_case(Inquiry(trace), now, Case(0, kind, span)),
    )


def _first_question(trace: Trace, now: Measurement) -> Question | None:
    """The first miss, or else the punt that came nearest to a match."""
    stick = now.yardstick
    if missed := stick.spans(now.missed, 0):
        return about_case(_words(trace), "missed", missed[0], stick.dependencies is not None)
    busy = {step.level for step in trace.steps if step.kind == "match"}
    punts = [step for step in trace.steps if step.kind == "punt"]
    step = max(punts, key=lambda s: (abs(s.position - s.origin), s.level in busy), default=None)
    return about_punt(trace, step) if step else None


def findings_of(answer: Answer | None) -> list[tuple[str, Finding]]:
    """What the user can pick in an answer, each with its part in it."""
    if answer is None:
        return []
    if isinstance(answer, PuntReport):
        later = [("later", answer.taken_by)] if answer.taken_by else []
        return [*(("attempt", attempt) for attempt in answer.attempts), *later]
    first, *causes = answer.chain()
    return [
        ("answer", first),
        *(("because", c) for c in causes),
        *(("beat", b) for b in answer.beaten),
    ]


class Questions(param.Parameterized):
    watched: Any = param.Boolean(False)
    question: Any = param.Parameter(doc="The one that `answer` is to.")
    answer: Any = param.Parameter()
    chosen: Any = param.Integer(0)
    picture: Any = param.Parameter()
    selection: Any = param.Parameter(doc="The words selected in the diagram.")

    def __init__(self, sentence: SentenceState, loop: Loop) -> None:
        super().__init__()
        self._sentence = sentence
        self._asked: Question | None = None
        self._answering, self._drawing = Latest(loop), Latest(loop)
        self.trace: Trace | None = None
        self.measurement: Measurement | None = None
        self.times_asked = 0
        self.param.watch(lambda *_: self._update(), "watched")
        sentence.param.watch(lambda *_: self._update(), "trace")
        self.param.watch(lambda *_: self._draw(), ["answer", "chosen"], onlychanged=False)

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(word for word, _ in self._sentence.corpus[0])

    @property
    def finding(self) -> Finding | None:
        return next((found for _, found in findings_of(self.answer)[self.chosen :]), None)

    @property
    def lighting(self) -> Lighting | None:
        finding, picture = self.finding, self.picture
        if (
            finding
            and picture
            and picture.subject.level.patterns[picture.subject.pattern] is finding.pattern
        ):
            return follow(picture.graph, finding.read)
        return None

    def ask(self, question: Question) -> None:
        self._asked, self.times_asked = question, self.times_asked + 1
        self._update()

    def _update(self) -> None:
        trace, now, asked = self._sentence.trace, self._sentence.measurement, self._asked
        if not self.watched:
            return

        def work() -> tuple[Question | None, Answer | None]:
            if trace is None:
                return None, None
            question = (
                asked if asked and asked.words == _words(trace) else _first_question(trace, now)
            )
            return question, question.answer(trace, now) if question else None

        def done(result: tuple[Question | None, Answer | None]) -> None:
            question, answer = result
            if trace is self._sentence.trace:
                # A chain opens on its root, which is the thing to change.
                chosen = len(answer.chain()) - 1 if isinstance(answer, Finding) else 0
                self.trace, self.measurement = trace, now
                if asked is self._asked and asked is not question and not self._sentence.is_parsing:
                    self._asked = question
                self.param.update(question=question, answer=answer, chosen=chosen)

        self._answering.run(work, done)

    def _draw(self) -> None:
        finding, trace = self.finding, self.trace

        def work() -> Picture | None:
            if not (trace and finding and finding.level and finding.pattern):
                return None
            subject = Subject(
                trace.grammar,
                finding.level,
                "pattern",
                finding.level.patterns.index(finding.pattern),
            )
            graph = subject.graph()
            return draw(subject, graph, near(graph, follow(graph, finding.read)))

        self._drawing.run(work, lambda picture: self.param.update(picture=picture))

"""Edits that would mend an error or raise the score."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import param

from gramdev.compiler.pipeline import Analysis
from gramdev.errors import Source
from gramdev.evaluation.yardstick import Yardstick
from gramdev.ide.state.corpora import Corpora, OpenCorpus
from gramdev.ide.state.document import Document
from gramdev.ide.state.drafting import Drafting
from gramdev.ide.state.goals import Aim, aim_of
from gramdev.ide.state.loop import Loop
from gramdev.ide.state.questions import Questions
from gramdev.ide.state.sentence import SentenceState
from gramdev.ide.state.streams import Stream
from gramdev.learning.mending import mend
from gramdev.learning.search import Learner, Progress
from gramdev.learning.trials import Bench, Standing, Suggestion
from gramdev.learning.versions import version_of
from gramdev.runtime.warmup import engine_soon

_NO_CORPUS = "Load a corpus with gold annotation, and edits will be tried on it."
_HAS_ERRORS = "Edits are suggested once the text has no errors."


class Task(NamedTuple):
    """What is searched for. With no `path`, edits are measured on the sentence alone."""

    aim: Aim
    analysis: Analysis | None = None
    switches: frozenset[str] = frozenset()
    stick: Yardstick | None = None
    path: Path | None = None


class Search(Stream):
    """A list of edits that grows while a thread looks for more."""

    task: Any = param.Parameter()

    def __init__(self, loop: Loop, find: Callable[[Task], Iterator[Progress]]) -> None:
        super().__init__(loop)
        self._find = find

    @property
    def progress(self) -> Progress:
        return self.latest or Progress(0, 0, ())

    def set(self, task: Task | None) -> None:
        self.reset()
        self.task = task

    def start(self) -> None:
        if self.task and self.task.stick:
            self.follow(partial(self._find, self.task))


class Suggestions(param.Parameterized):
    tab: Any = param.String("", doc="The tab on show, so that only its work is done.")
    applied: Any = param.Parameter((), doc="The suggestions taken, the latest last.")

    def __init__(
        self,
        document: Document,
        corpora: Corpora,
        sentence: SentenceState,
        questions: Questions,
        loop: Loop,
    ) -> None:
        super().__init__()
        self._document, self._corpora, self._loop = document, corpora, loop
        self._sentence, self._questions = sentence, questions
        self.for_error = Search(loop, self._mend)
        self.for_grammar = Search(loop, lambda task: Learner(self._standing(task)).suggestions())
        self.drafting = Drafting(document, corpora, loop)
        self._bench = lru_cache(maxsize=2)(Bench)
        self._latest_run: tuple[object, Standing] | None = None
        self._visit: object = None
        for state, names in (
            (self, "tab"),
            (document, "edition analysis grammar"),
            (corpora, "entries"),
            (sentence, "path"),
        ):
            state.param.watch(lambda *_: self._update(), names.split())
        questions.param.watch(lambda *_: self._update(), "answer", onlychanged=False)
        document.param.watch(lambda *_: self.param.update(applied=()), "generation")

    def _standing(self, task: Task) -> Standing:
        assert task.analysis and task.stick
        engine = engine_soon(task.stick.corpus.word_count)
        key, known = (task.analysis, task.switches, task.stick, engine), self._latest_run
        if known is None or known[0] != key:
            version = version_of(task.analysis, task.switches)
            known = self._latest_run = key, Standing(self._bench(task.stick, engine), version)
        return known[1]

    def _mend(self, task: Task) -> Iterator[Progress]:
        assert task.aim.goal
        return mend(self._standing(task), task.aim.goal)

    def _update(self) -> None:
        for tab, search, task_now in (
            ("why", self.for_error, self._error_task),
            ("suggest", self.for_grammar, self._grammar_task),
        ):
            if not self._document.is_analyzed:
                search.set(None)
            elif tab != self.tab:
                search.stop("idle")
            else:
                task = Task(Aim(_HAS_ERRORS)) if self._document.is_stale else task_now()
                if task != search.task:
                    search.set(task)
                if task and search.status == "idle" and not task.aim.is_offer:
                    search.start()

    def _task(self, aim: Aim, entry: OpenCorpus | None, stick: Yardstick) -> Task:
        document = self._document
        return Task(aim, document.analysis, document.switches, stick, entry.path if entry else None)

    def _gold_entry(self, *annotations: str) -> OpenCorpus | None:
        """The corpus on show if it will do, or else the largest that will."""
        shown = self._sentence.entry
        fit = [one for one in self._corpora.entries if one.stick.corpus.annotation in annotations]
        largest = max(fit, key=lambda one: one.stick.corpus.word_count, default=None)
        return shown if shown in fit else largest

    def _grammar_task(self) -> Task:
        entry = self._gold_entry("chunks", "trees", "dependencies")
        if entry is None or not len(entry.stick.corpus):
            return Task(Aim(_NO_CORPUS))
        return self._task(Aim("The best next edits"), entry, entry.stick)

    def _error_task(self) -> Task | None:
        questions, known = self._questions, self.for_error.task
        trace, document = questions.trace, self._document
        is_current = known and (known.analysis, known.switches) == (
            document.analysis,
            document.switches,
        )
        if is_current and self._visit == self._whereabouts():
            return known  # type: ignore[no-any-return]
        now = questions.measurement
        if not (trace and now and questions.question) or trace.grammar is not document.grammar:
            return None
        aim = aim_of(questions.question, questions.answer, trace, now)
        if aim.goal is None:
            return Task(aim)
        wanted = ("dependencies",) if aim.goal.is_link else ("chunks", "trees")
        entry = self._gold_entry(*wanted) or self._sentence.entry
        return self._task(aim, entry, entry.stick if entry else aim.goal.stick)

    def _whereabouts(self) -> object:
        sentence = self._sentence
        return sentence.path, sentence.index, sentence.typed, self._questions.times_asked

    def visit(self, search: Search, sentence: int, words: tuple[int, int]) -> None:
        """Shows a sentence that an edit would change. The list of edits stays."""
        if search.task and search.task.path:
            is_for_error = search is self.for_error
            place = search.task.path, sentence, None, self._questions.times_asked
            self._visit = place if is_for_error else None
            self._sentence.go_to(search.task.path, sentence, words)

    def _has(self, texts: Mapping[Path | None, str]) -> bool:
        return all(self._document.buffer_of(file).text == text for file, text in texts.items())

    def apply(self, search: Search, one: Suggestion) -> None:
        """Only to the very texts that it was measured with."""
        sources, shown = version_of(search.task.analysis).sources, one.changes[-1]

        def write() -> None:
            if not self._has({file: source.text for file, source in sources.items()}):
                self._loop.tell("The grammar has changed since that edit was measured.")
                return
            self._document.put_texts({change.file: change.after for change in one.changes})
            self.applied = (*self.applied, one)
            text = Source(shown.name, shown.after)
            self._document.reveal(text.place_in_line(min(next(shown.hunks())[0], len(text.lines))))

        # The editor must get the file as it is first, or it would have nothing to undo.
        self._document.show(shown.file)
        self._loop.call(write)

    @property
    def undoable(self) -> Suggestion | None:
        """The latest edit taken whose result is still the text."""
        taken = reversed(self.applied)
        return next(
            (one for one in taken if self._has({c.file: c.after for c in one.changes})), None
        )

    def undo(self) -> None:
        if one := self.undoable:
            self.applied = self.applied[: self.applied.index(one)]
            self._document.put_texts({change.file: change.before for change in one.changes})

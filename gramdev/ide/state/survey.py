"""The profile of the corpus on show, its ranked errors, and search in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import takewhile
from typing import Any

import param

from gramdev.compiler.model import Grammar
from gramdev.errors import GrammarError, Problem
from gramdev.evaluation.yardstick import Measurement
from gramdev.ide.state.corpora import OpenCorpus
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.state.sentence import SentenceState
from gramdev.runtime.parses import Parses
from gramdev.runtime.warmup import engine_once_ready
from gramdev.survey.confusion import confusion
from gramdev.survey.hits import Hits
from gramdev.survey.mistakes import Case, Ranking, error_cases, rank, stranded_cases
from gramdev.survey.patterns import PatternProfile, profile_patterns
from gramdev.survey.search import search

SAMPLE, _SMALLEST_SAMPLE = 1000, 150
_PATTERNS_TIMES_SAMPLE = 30_000  # an explanation takes longer in a larger grammar
PAGE = 25
_PROGRESS_EVERY = 25


@dataclass(frozen=True, eq=False)
class Profile:
    grammar: Grammar
    entry: OpenCorpus
    parses: Parses
    now: Measurement
    patterns: list[PatternProfile]


@dataclass(frozen=True, eq=False)
class Listing:
    """Hits to page through. If they are errors, `cases` has one for each."""

    title: str
    hits: Hits
    cases: Sequence[Case] = field(default=())


class Survey(param.Parameterized):
    """`mode` is errors, stranded, confusion, search or pattern; `report` is the work for it."""

    watched: Any = param.Boolean(False)
    profile: Any = param.Parameter()
    mode: Any = param.String("errors")
    report: Any = param.Parameter()
    listing: Any = param.Parameter()
    chosen: Any = param.Parameter()
    progress: Any = param.Integer(0, doc="How much of a ranking is done, in percent.")
    page: Any = param.Integer(0)

    def __init__(self, document: Document, sentence: SentenceState, loop: Loop) -> None:
        super().__init__()
        self._document, self._sentence, self._loop = document, sentence, loop
        self._wanted: tuple[Grammar | None, OpenCorpus | None] = (None, None)
        self._job: object = None
        self.sample: int | None = SAMPLE
        self.query, self.level = "", ""
        self.profiling, self.working = Latest(loop), Latest(loop)
        sentence.param.watch(lambda *_: self._follow(), "trace")
        self.param.watch(lambda *_: self._work(), ["watched", "profile"])

    def _follow(self) -> None:
        grammar, entry = wanted = self._document.grammar, self._sentence.entry
        if wanted == self._wanted:
            return
        self._wanted, self._job = wanted, None

        def work() -> Profile | None:
            if not (grammar and entry):
                return None
            stick = entry.stick
            parses = stick.run(grammar.tables, engine_once_ready(stick.corpus.word_count))
            return Profile(
                grammar,
                entry,
                parses,
                stick.measure(parses),
                profile_patterns(grammar, parses, stick),
            )

        def done(profile: Profile | None) -> None:
            mode = "errors" if self.mode == "pattern" else self.mode
            self.sample = SAMPLE
            self.param.update(profile=profile, mode=mode, report=None, listing=None)

        self.profiling.run_later(work, done)

    def show(self, mode: str, sample: int | None = SAMPLE) -> None:
        self.sample = sample
        self.param.update(mode=mode, report=None, listing=None)
        self._work()

    def look_for(self, query: str, level: str) -> None:
        self.query, self.level = query, level
        self._work()

    def show_pattern(self, number: int) -> None:
        self._job = None
        self.param.update(mode="pattern", report=self.profile.patterns[number])
        self.choose("won")

    def _work(self) -> None:
        profile, mode = self.profile, self.mode
        job = (profile, mode, self.sample, self.query, self.level)
        if not self.watched and self.report is None:
            self._job = None  # nobody is waiting for it any more
        if (
            not (self.watched and profile)
            or mode == "pattern"
            or (job == self._job and self.report is not None)
        ):
            return
        self._job, self.progress = job, 0
        sample, query, level = job[2:]

        def until_replaced(cases: Sequence[Case]) -> Iterator[Case]:
            for number, case in enumerate(takewhile(lambda _: self._job is job, cases)):
                if number % _PROGRESS_EVERY == 0:
                    self._loop.call(partial(self.param.update, progress=100 * number // len(cases)))
                yield case

        def work() -> object:
            if mode == "confusion":
                return confusion(profile.now)
            if mode == "search":
                return _search(profile, query, level)
            cases = (
                error_cases(profile.now)
                if mode == "errors"
                else stranded_cases(profile.parses, profile.now)
            )
            affordable = _PATTERNS_TIMES_SAMPLE // max(1, len(profile.grammar.patterns))
            size = sample and min(sample, max(_SMALLEST_SAMPLE, affordable))
            return rank(profile.grammar, profile.parses, profile.now, cases, size, until_replaced)

        def done(report: object) -> None:
            if self._job is job:
                self.report = report
                self.choose(0 if isinstance(report, Ranking) and report.groups else None)

        self.working.run(work, done)

    def choose(self, key: Any) -> None:
        """A group by its number, a confusion cell, or a pattern's `won` or `wrong`."""
        report, listing = self.report, None
        if isinstance(report, Hits):
            listing = Listing("Matches", report)
        elif isinstance(report, PatternProfile):
            listing = Listing(
                "Its matches" if key == "won" else "Not in gold", getattr(report, key)
            )
        elif isinstance(report, Ranking) and key is not None:
            listing = Listing(
                "Click one to see why", report.groups[key].hits, report.groups[key].cases
            )
        elif isinstance(report, dict) and key is not None:
            listing = Listing("Gold {}, found {}".format(*key), report[tuple(key)])
        self.param.update(listing=listing, chosen=key, page=0)


def _search(profile: Profile, query: str, level: str) -> Hits | Problem | None:
    grammar, corpus = profile.grammar, profile.parses.corpus
    chosen = next((known for known in grammar.levels if known.name == level), None)
    try:
        return (
            search(grammar, corpus, query, chosen, profile.parses.engine) if query.strip() else None
        )
    except GrammarError as error:
        return error.problems[0]

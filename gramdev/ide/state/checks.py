"""Regression on save: every corpus is run in the background and compared with its baseline."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import param

from gramdev.compiler.model import Grammar, TestFile
from gramdev.errors import GramdevError
from gramdev.evaluation.baseline import baseline_path, write_baseline
from gramdev.evaluation.comparison import Comparison, compare, reference_from_measurement
from gramdev.evaluation.regression import Regression
from gramdev.evaluation.scores import Score
from gramdev.ide.state.corpora import Corpora
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.workspace import tidy


@dataclass(frozen=True, eq=False)
class Result:
    """Without a baseline, `comparison` is with the grammar as it was when the corpus came in."""

    path: Path
    test: TestFile | None
    comparison: Comparison
    has_baseline: bool

    @property
    def unmet(self) -> list[int]:
        """The wrong sentences that `gramdev test` does not excuse."""
        if self.has_baseline or not self.test:
            return self.comparison.unmet
        return compare(self.comparison.now, None).unmet

    @property
    def passes(self) -> bool:
        return self.test is None or not (
            self.unmet or (self.has_baseline and self.comparison.broken)
        )


class Checks(param.Parameterized):
    results: Any = param.Parameter(())
    failures: Any = param.Parameter((), doc="Why some corpora have no result.")
    changed_by_save: Any = param.Event()

    def __init__(
        self, document: Document, corpora: Corpora, regression: Regression, loop: Loop
    ) -> None:
        super().__init__()
        self._document, self._corpora, self._regression, self._loop = (
            document,
            corpora,
            regression,
            loop,
        )
        self.running, self._accepting = Latest(loop), Latest(loop)
        self._measure = lru_cache(maxsize=16)(regression.measure)
        self._reset()
        document.param.watch(lambda *_: self._reset(), "generation")
        document.param.watch(lambda *_: self._on_save(), "saved")
        corpora.param.watch(lambda *_: self.run(), "loaded")

    def _reset(self) -> None:
        self._grammar: Grammar | None = None
        self._first_grammars: dict[Path, Grammar] = {}
        self._saves = -1
        self.history: dict[str, dict[int, Score]] = {}
        self.param.update(results=(), failures=())

    def _on_save(self) -> None:
        saved = self._document.saved
        if saved and saved.grammar:
            self._grammar, self._saves = saved.grammar, self._saves + 1
            self.run()

    def run(self) -> None:
        grammar, saves, generation = self._grammar, self._saves, self._document.generation
        if grammar is None:
            return
        wanted: dict[Path, TestFile | None] = {tidy(test.path): test for test in grammar.tests}
        wanted |= {path: None for path in self._corpora.loaded if path not in wanted}
        firsts = {path: self._first_grammars.setdefault(path, grammar) for path in wanted}

        def work() -> tuple[list[Result], list[str]]:
            results, failures = [], []
            for path, test in wanted.items():
                try:
                    results.append(self._check(grammar, path, test, firsts[path]))
                except GramdevError as error:
                    failures.append(str(error))
            return results, failures

        def done(outcome: tuple[list[Result], list[str]]) -> None:
            if generation == self._document.generation:
                self._publish(*outcome, saves)

        self.running.run(work, done)

    def _check(self, grammar: Grammar, path: Path, test: TestFile | None, first: Grammar) -> Result:
        regression = self._regression
        stick = regression.open_test(test) if test else regression.open(path)
        accepted = test and regression.accepted(Path(grammar.source.name), test, stick)
        reference = accepted or reference_from_measurement(self._measure(first, stick))
        return Result(path, test, compare(self._measure(grammar, stick), reference), bool(accepted))

    def _publish(self, results: list[Result], failures: list[str], saves: int) -> None:
        before = {r.path.name: r.comparison.now for r in self.results}
        changed = False
        for result in results:
            now, earlier = result.comparison.now, before.get(result.path.name)
            if now.scores:
                self.history.setdefault(result.path.name, {})[saves] = now.scores.overall
            if earlier and earlier.yardstick.corpus.word_count == now.yardstick.corpus.word_count:
                changed = changed or earlier.found.tobytes() != now.found.tobytes()
        self.param.update(results=tuple(results), failures=tuple(failures))
        if changed:
            self.param.trigger("changed_by_save")

    def accept(self) -> None:
        """Accepts the results on show. A corpus that is only loaded starts again from here."""
        grammar, results, path = self._grammar, self.results, self._document.path
        if grammar is None:
            return
        measurements = {r.test.name: r.comparison.now for r in results if r.test}

        def done(_: None) -> None:
            self._first_grammars = dict.fromkeys(self._first_grammars, grammar)
            self._loop.tell(
                f"Accepted as {baseline_path(path).name}."
                if measurements
                else "Changes now count from here."
            )
            self.run()

        self._accepting.run(
            lambda: write_baseline(baseline_path(path), measurements) if measurements else None,
            done,
        )

    @property
    def is_incomplete(self) -> bool:
        saved = self._document.saved
        return bool(self.failures or (saved and not saved.grammar))

    @property
    def can_accept(self) -> bool:
        """Only the full results of the very text in the editor can become the baseline."""
        document = self._document
        is_current = document.is_analyzed and not document.is_dirty and document.saved is not None
        is_current = is_current and document.saved.source.text == document.source.text
        return bool(self.results) and is_current and not (self.is_incomplete or self.running.busy)

    @property
    def verdict(self) -> str | None:
        """What `gramdev test` would say: pass or fail, or None if it has nothing to run."""
        if self.is_incomplete or not all(result.passes for result in self.results):
            return "fail"
        return "pass" if any(result.test for result in self.results) else None

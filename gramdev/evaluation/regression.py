"""Runs a grammar's regression corpora. The IDE and `gramdev test` both come through here."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from gramdev.compiler.model import Grammar, TestFile
from gramdev.corpus.reading import Progress, read_corpus_file
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.baseline import baseline_path, read_baseline
from gramdev.evaluation.comparison import Comparison, Reference, compare, reference_from_baseline
from gramdev.evaluation.yardstick import Measurement, Yardstick
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import Engine, engine_for
from gramdev.textfiles import file_version, read_source, unreadable


class Regression:
    """Keeps corpora and baselines in memory for as long as their files do not change."""

    def __init__(
        self, progress: Progress = iter, choose_engine: Callable[[int], Engine] = engine_for
    ) -> None:
        self._choose_engine = choose_engine
        self._yardstick = lru_cache(maxsize=16)(
            lambda path, _version: Yardstick(read_corpus_file(path, None, progress))
        )
        self._baseline = lru_cache(maxsize=2)(lambda path, _version: read_baseline(path))
        self._reference = lru_cache(maxsize=16)(reference_from_baseline)

    def open(self, path: Path) -> Yardstick:
        return self._yardstick(path, file_version(path))

    def open_test(self, test: TestFile) -> Yardstick:
        if file_version(test.path) is None:
            problem = unreadable(test.path)
            raise CorpusError(Problem(test.place, f"{test.name}: {problem.message}", problem.hint))
        stick = self.open(test.path)
        if not len(stick.corpus) and not read_source(test.path).text.strip():
            hint = "put sentences in it, or remove this line"
            raise CorpusError(Problem(test.place, f"{test.name} is empty", hint))
        return stick

    def measure(self, grammar: Grammar, stick: Yardstick) -> Measurement:
        engine = self._choose_engine(stick.corpus.word_count)
        return stick.measure(run_cascade(grammar.tables, stick.corpus, engine))

    def accepted(self, grammar_path: Path, test: TestFile, stick: Yardstick) -> Reference | None:
        path = baseline_path(grammar_path)
        recorded = self._baseline(path, file_version(path)).get(test.name)
        return self._reference(recorded, stick) if recorded else None

    def check(self, grammar: Grammar, grammar_path: Path, test: TestFile) -> Comparison:
        stick = self.open_test(test)
        return compare(self.measure(grammar, stick), self.accepted(grammar_path, test, stick))

"""Runs a grammar's regression corpora. The IDE and `gramdev test` both come through here."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import lru_cache
from pathlib import Path
from weakref import WeakValueDictionary

from gramdev.compiler.model import Grammar, TestFile
from gramdev.corpus.layout import ReadOptions
from gramdev.corpus.rawfiles import corpus_files
from gramdev.corpus.reading import Progress, read_corpus_file
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.baseline import baseline_path, read_baseline
from gramdev.evaluation.comparison import Comparison, Reference, compare, reference_from_baseline
from gramdev.evaluation.yardstick import Measurement, Yardstick
from gramdev.runtime.engines import Engine, engine_for
from gramdev.textfiles import file_version, is_folder, read_bytes, unreadable

_CORPORA_KEPT = 16


class Regression:
    """Keeps corpora and baselines in memory for as long as their files do not change."""

    def __init__(
        self, progress: Progress = iter, choose_engine: Callable[[int], Engine] = engine_for
    ) -> None:
        self._progress, self._choose_engine = progress, choose_engine
        self.options: dict[Path, ReadOptions] = {}
        self._in_use: WeakValueDictionary[Hashable, Yardstick] = WeakValueDictionary()
        self._latest: dict[Path, Yardstick] = {}
        self._baseline = lru_cache(maxsize=2)(lambda path, _version: read_baseline(path))
        self._reference = lru_cache(maxsize=16)(reference_from_baseline)

    def read(self, path: Path, options: ReadOptions, progress: Progress) -> Yardstick:
        """Costs nothing while the caller, or anyone else, holds the result."""
        key = path, options, tuple((file, file_version(file)) for file in corpus_files(path)[0])
        stick = self._in_use.get(key)
        if stick is None:
            corpus = read_corpus_file(path, progress=progress, **options._asdict())
            stick = self._in_use[key] = Yardstick(corpus)
        return stick

    def open(self, path: Path) -> Yardstick:
        """With the `options` that were chosen for this path."""
        stick = self.read(path, self.options.get(path, ReadOptions()), self._progress)
        others = [entry for entry in list(self._latest.items()) if entry[0] != path]
        self._latest = dict([*others[-_CORPORA_KEPT:], (path, stick)])
        return stick

    def open_test(self, test: TestFile) -> Yardstick:
        if file_version(test.path) is None and not is_folder(test.path):
            problem = unreadable(test.path)
            raise CorpusError(Problem(test.place, f"{test.name}: {problem.message}", problem.hint))
        stick = self.open(test.path)
        if not len(stick.corpus) and not _has_comments(test.path):
            hint = "put sentences in it, or remove this line"
            raise CorpusError(Problem(test.place, f"{test.name} is empty", hint))
        return stick

    def measure(self, grammar: Grammar, stick: Yardstick) -> Measurement:
        engine = self._choose_engine(stick.corpus.word_count)
        return stick.measure(stick.run(grammar.tables, engine))

    def accepted(self, grammar_path: Path, test: TestFile, stick: Yardstick) -> Reference | None:
        path = baseline_path(grammar_path)
        recorded = self._baseline(path, file_version(path)).get(test.name)
        return self._reference(recorded, stick) if recorded else None

    def check(self, grammar: Grammar, grammar_path: Path, test: TestFile) -> Comparison:
        stick = self.open_test(test)
        return compare(self.measure(grammar, stick), self.accepted(grammar_path, test, stick))


def _has_comments(path: Path) -> bool:
    """A file of expectations stays a test corpus when its last sentence is removed."""
    return not is_folder(path) and b"#" in read_bytes(path, CorpusError)

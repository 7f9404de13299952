"""A look at a corpus before it is loaded."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import param

from gramdev.cancelling import checkpoint
from gramdev.compiler.model import Grammar
from gramdev.corpus.detection import first_rows
from gramdev.corpus.layout import COLUMN_FORMATS, Layout, ReadOptions
from gramdev.corpus.model import Corpus
from gramdev.corpus.rawfiles import RawFile, corpus_files
from gramdev.corpus.stream import CorpusStream, start_of
from gramdev.errors import CorpusError, Problem
from gramdev.evaluation.regression import Regression
from gramdev.evaluation.yardstick import Yardstick
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.runtime.coverage import unknown_tags
from gramdev.textfiles import Transcoder, file_version, is_folder, unreadable

_Item = TypeVar("_Item")
_ROWS_SHOWN = 4


@dataclass
class Findings:
    """Either `stick` or `problem` is there. `rows` are the first lines' cells, if in columns."""

    path: Path
    options: ReadOptions
    stick: Yardstick | None = None
    problem: Problem | None = None
    warning: Problem | None = None
    tags: list[tuple[str, int]] = field(default_factory=list)
    layout: Layout | None = None
    rows: list[list[str]] = field(default_factory=list)


class CorpusPreview(param.Parameterized):
    findings: Any = param.Parameter()
    progress: Any = param.Parameter(doc="The part that has been read, or None when at rest.")

    def __init__(self, document: Document, regression: Regression, loop: Loop) -> None:
        super().__init__()
        self._document, self._regression, self._loop = document, regression, loop
        self._job = Latest(loop)

    def look(self, path: Path, options: ReadOptions, then: Callable[[Findings], object]) -> None:
        grammar = self._document.analysis and self._document.analysis.grammar

        def done(findings: Findings) -> None:
            self.param.update(findings=findings, progress=None)
            then(findings)

        self.progress = 0
        self._job.run(lambda: self._examine(Findings(path, options), grammar), done)

    def close(self) -> None:
        self._job.cancel()
        self.param.update(findings=None, progress=None)

    def _examine(self, findings: Findings, grammar: Grammar | None) -> Findings:
        path, options = findings.path, findings.options
        try:
            if file_version(path) is None and not is_folder(path):  # a pipe would never answer
                raise CorpusError(unreadable(path))
            _add_columns(findings)
            stick = self._regression.read(path, options, self._counting)
            refuse_if_empty(stick.corpus)
        except CorpusError as error:
            findings.problem = error.problems[0]
            return findings
        findings.stick, findings.tags = stick, _tag_counts(stick.corpus)
        findings.warning = unknown_tags(grammar.tables, stick.corpus) if grammar else None
        return findings

    def _counting(self, blocks: list[_Item]) -> Iterator[_Item]:
        for done, block in enumerate(blocks):
            checkpoint()
            if done % (len(blocks) // 50 + 1) == 0:
                self._loop.call(partial(self._advance, done / len(blocks)))
            yield block

    def _advance(self, part: float) -> None:
        if self.progress is not None:
            self.progress = part


def refuse_if_empty(corpus: Corpus) -> None:
    if not len(corpus):
        message = "there is no sentence in it" + (f": {corpus.skipped}" if corpus.skipped else "")
        raise CorpusError(Problem(corpus.name, message, "load another file"))


def _add_columns(findings: Findings) -> None:
    """Also when the layout cannot be told, since that is when the user must name them."""
    path, options = corpus_files(findings.path)[0][0], findings.options
    with suppress(CorpusError), CorpusStream(path, options) as stream:
        findings.layout = stream.layout
    if (findings.layout.format if findings.layout else options.format) in (None, *COLUMN_FORMATS):
        with suppress(CorpusError), closing(RawFile(path)) as file:
            transcoder = Transcoder(file.name, CorpusError, options.encoding, marks_damage=True)
            lines = start_of(transcoder.pieces(file.chunks()))[1]
            findings.rows = first_rows(lines, findings.layout, _ROWS_SHOWN)


def _tag_counts(corpus: Corpus) -> list[tuple[str, int]]:
    tags: Counter[str] = Counter()
    for token, count in zip(corpus.types, np.bincount(corpus.type_ids).tolist(), strict=True):
        tags[token.tag] += count
    return tags.most_common()

"""A first grammar, drafted from a corpus while the user watches."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from gramdev.corpus.reading import read_corpus_file
from gramdev.errors import GramdevError, Problem
from gramdev.evaluation.yardstick import Yardstick
from gramdev.ide.state.corpora import Corpora
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Loop
from gramdev.ide.state.streams import Stream
from gramdev.learning.drafting import EDITS, drafter
from gramdev.learning.trials import Bench
from gramdev.runtime.warmup import engine_once_ready


class Draft(NamedTuple):
    path: Path
    text: str
    f1: float
    edits: int


class Drafting(Stream):
    """`latest` is a `Draft`, or the `Problem` with its corpus."""

    def __init__(self, document: Document, corpora: Corpora, loop: Loop) -> None:
        super().__init__(loop)
        self._document, self._corpora = document, corpora

    def begin(self, path: Path) -> None:
        entry, options = self._corpora.find(path), self._corpora.options_of(path)

        def drafts() -> Iterator[Draft | Problem]:
            try:
                stick = (
                    entry.stick if entry else Yardstick(read_corpus_file(path, **options._asdict()))
                )
                learner = drafter(Bench(stick, engine_once_ready(stick.corpus.word_count)))
            except GramdevError as error:
                yield error.problems[0]
                return
            for _ in chain([None], learner.learn(EDITS)):
                standing = learner.standing
                assert standing.score
                yield Draft(
                    path, standing.grammar.source.text, standing.score.f1, learner.edits_taken
                )

        self.reset()
        self.follow(drafts)

    def open(self) -> None:
        """As a new grammar that is not yet saved, with its corpus at hand."""
        draft = self.latest
        self.reset()
        if isinstance(draft, Draft):
            self._document.open(None)
            self._document.replace_text(draft.text)
            self._corpora.load(draft.path)

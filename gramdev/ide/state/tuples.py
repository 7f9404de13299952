"""The relation tuples of the corpus on show, counted while someone is looking."""

import re
from typing import Any

import param

from gramdev.evaluation.tuples import Tally, count_tuples
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.state.sentence import SentenceState
from gramdev.runtime.warmup import engine_once_ready


class Tuples(param.Parameterized):
    watched: Any = param.Boolean(False)
    tallies: Any = param.Parameter([])
    query: Any = param.String("")
    name_filter: Any = param.String("")

    def __init__(self, document: Document, sentence: SentenceState, loop: Loop) -> None:
        super().__init__()
        self._document, self._sentence = document, sentence
        self._counted: object = None
        self.counting = Latest(loop)
        self.param.watch(lambda *_: self._count(), "watched")
        sentence.param.watch(lambda *_: self._count(), "trace")

    @property
    def matching(self) -> list[Tally]:
        terms = re.sub(r"\s*=\s*", "=", self.query).split()
        named = (t for t in self.tallies if self.name_filter in ("", t.name))
        return [tally for tally in named if not terms or tally.fits(terms)]

    def _count(self) -> None:
        grammar, entry = self._document.grammar, self._sentence.entry
        if not self.watched or self._counted == (grammar, entry):
            return
        self._counted = (grammar, entry)

        def work() -> list[Tally]:
            if not (grammar and entry):
                return []
            engine = engine_once_ready(entry.stick.corpus.word_count)
            return count_tuples(entry.stick.run(grammar.tables, engine))

        def done(tallies: list[Tally]) -> None:
            still_there = any(tally.name == self.name_filter for tally in tallies)
            self.param.update(tallies=tallies, name_filter=self.name_filter if still_there else "")

        self.counting.run_later(work, done)

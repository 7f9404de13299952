"""The sentence on show, and its parse by the last good grammar."""

from pathlib import Path
from typing import Any

import param

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import read_corpus_source, running_text_format
from gramdev.debug.trace import Trace
from gramdev.errors import CorpusError, GramdevError, Problem, Source
from gramdev.evaluation.yardstick import Measurement, Yardstick
from gramdev.ide.state.corpora import Corpora, OpenCorpus
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN

MAX_WORDS = 500
_FIRST_SENTENCE = "the/DT old/JJ dog/NN slept/VBD in/IN the/DT sun/NN ./."


def _read_typed(text: str) -> Corpus:
    line = " ".join(text.splitlines())
    corpus = read_corpus_source(Source("sentence", line), running_text_format(line))
    if not len(corpus):
        raise CorpusError(
            Problem("sentence", "there is no word", "type words with tags: the/DT dog/NN")
        )
    if not corpus.gold[0]:
        corpus.annotation = None
    return corpus


class SentenceState(param.Parameterized):
    """Either sentence `index` of the corpus at `path`, or what the user has `typed` over it."""

    path: Any = param.Parameter()
    index: Any = param.Integer(0)
    typed: Any = param.Parameter()
    typing_problem: Any = param.Parameter()
    trace: Any = param.Parameter()
    measurement: Any = param.Parameter()
    failure: Any = param.String("", doc="Why there is no trace.")

    def __init__(self, document: Document, corpora: Corpora, loop: Loop) -> None:
        super().__init__()
        self._document, self._corpora, self._parsing = document, corpora, Latest(loop)
        self._fallback = _read_typed(_FIRST_SENTENCE)
        document.param.watch(
            lambda *_: self.param.update(path=None, index=0, typed=None), "generation"
        )
        document.param.watch(lambda *_: self._parse(), "grammar")
        corpora.param.watch(lambda *_: self._follow_corpora(), "entries")

    @property
    def entry(self) -> OpenCorpus | None:
        entry = self._corpora.find(self.path)
        return entry if entry and self.index < len(entry.stick.corpus) else None

    @property
    def corpus(self) -> Corpus:
        """Just this sentence."""
        return self._yardstick().corpus

    @property
    def text(self) -> str:
        return format_brackets(self.corpus[0], ())

    def _yardstick(self) -> Yardstick:
        if self.typed is None and self.entry:
            return self.entry.stick.excerpt(self.index)
        return Yardstick(self.typed or self._fallback)

    def _follow_corpora(self) -> None:
        corpora = self._corpora
        usable = [entry for entry in corpora.entries if len(entry.stick.corpus)]
        if corpora.wanted and corpora.find(corpora.wanted[0]):
            wanted, corpora.wanted = corpora.wanted, None
            self.go_to(*wanted)
        elif usable and self.typed is None:
            # An example's corpus keeps its name when it is copied into the workspace.
            same = [entry for entry in usable if self.path and entry.path.name == self.path.name]
            entry = corpora.find(self.path) or (same or usable)[0]
            self.go_to(entry.path, self.index if same else 0)
        else:
            self._parse()

    def go_to(self, path: Path, index: int) -> None:
        if entry := self._corpora.find(path):
            index = max(0, min(index, len(entry.stick.corpus) - 1))
            self.param.update(path=path, index=index, typed=None, typing_problem=None)
            self._parse()

    def type(self, text: str) -> None:
        """Words left as they were keep their lemma and FEATS."""
        try:
            typed = _read_typed(text)
        except CorpusError as error:
            self.typing_problem = error.problems[0]
            return
        known = {token.word: token for token in self.corpus.types}
        typed.types = [
            known.get(token.word, token)._replace(tag=token.tag) for token in typed.types
        ]
        if (grammar := self._document.grammar) and grammar.tables.tag_column == "upos":
            typed.types = [token._replace(upos=token.tag) for token in typed.types]
        self.param.update(typed=typed, typing_problem=None)
        self._parse()

    def _parse(self) -> None:
        grammar, stick = self._document.grammar, self._yardstick()

        def work() -> tuple[Trace | None, Measurement | None, str]:
            if grammar is None:
                return None, None, ""
            if stick.corpus.word_count > MAX_WORDS:
                return (
                    None,
                    None,
                    f"This sentence has more than {MAX_WORDS} words, too many to draw.",
                )
            try:
                parses = run_cascade(grammar.tables, stick.corpus, PLAIN)
            except GramdevError as error:
                return None, None, str(error)
            return Trace(grammar, parses), stick.measure(parses), ""

        self._parsing.run(
            work, lambda r: self.param.update(trace=r[0], measurement=r[1], failure=r[2])
        )

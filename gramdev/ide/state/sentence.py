"""The sentence on show, and its parse by the last good grammar."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import param

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.model import Corpus, Token, corpus_from_sentences
from gramdev.corpus.reading import read_sentence
from gramdev.debug.trace import Trace
from gramdev.errors import CorpusError, GramdevError, Problem
from gramdev.evaluation.yardstick import Measurement, Yardstick
from gramdev.ide.state.corpora import Corpora, OpenCorpus
from gramdev.ide.state.document import Document
from gramdev.ide.state.loop import Latest, Loop
from gramdev.ide.state.plain_text import Guess, PlainText
from gramdev.ide.state.taggers import Taggers
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from gramdev.tagging.choice import NoTaggerError
from gramdev.tagging.typed import read_if_tagged
from gramdev.tagging.wanted import WantedTags

MAX_WORDS = 500
_FIRST_SENTENCE = "the/DT old/JJ dog/NN slept/VBD in/IN the/DT sun/NN ./."
_NO_TAGGER_HINT = "choose or train one with Tagger…, or write word/TAG"
_UNEDITED = {"typed": None, "typing_problem": None, "plain": None, "guess": None}


class SentenceState(param.Parameterized):
    """Either sentence `index` of the corpus at `path`, or what the user has `typed` over it."""

    path: Any = param.Parameter()
    index: Any = param.Integer(0)
    typed: Any = param.Parameter()
    typing_problem: Any = param.Parameter()
    plain: Any = param.Parameter(doc="The typed text, if it lacks tags.")
    guess: Any = param.Parameter(doc="How a tagger made `typed`, if one did.")
    trace: Any = param.Parameter()
    measurement: Any = param.Parameter()
    focus: Any = param.Parameter(doc="The words that the user came to this sentence for.")
    failure: Any = param.String("", doc="Why there is no trace.")

    def __init__(self, document: Document, corpora: Corpora, loop: Loop) -> None:
        super().__init__()
        self._document, self._corpora, self._parsing = document, corpora, Latest(loop)
        self._fallback = read_sentence(_FIRST_SENTENCE)
        self.taggers, self.tagging = Taggers(document, corpora, loop), Latest(loop)
        document.param.watch(
            lambda *_: self.param.update(path=None, index=0, **_UNEDITED), "generation"
        )
        document.param.watch(lambda *_: self._redo(), "grammar")
        self.taggers.param.watch(lambda *_: self._redo(), ["chosen", "trained"])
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
    def is_parsing(self) -> bool:
        return self._parsing.has_more or self.tagging.has_more

    @property
    def is_edited(self) -> bool:
        """True from the first keystroke, while `typed` may still be to come."""
        return any(part is not None for part in (self.typed, self.plain, self.typing_problem))

    @property
    def changed_tags(self) -> list[int]:
        """The positions whose tags are not the corpus's, if the words still are."""
        if self.guess:
            return list(self.guess.corrected)
        original = self._original(self.typed) if self.typed else None
        pairs = (
            zip(original.corpus.tokens(0), self.typed.tokens(0), strict=True) if original else ()
        )
        return [position for position, (old, new) in enumerate(pairs) if old != new]

    @property
    def text(self) -> str:
        """What `type` takes to show this again."""
        if self.plain:
            return str(self.plain.text)
        words = [token[:2] for token in self._as_read(self.corpus.tokens(0))]
        return format_brackets(words, self.typed.gold[0] if self.typed else ())

    def _original(self, typed: Corpus) -> Yardstick | None:
        """The corpus sentence, if it has the same words."""
        stick = self.entry.stick.excerpt(self.index) if self.entry else None
        is_same = stick and [word for word, _ in stick.corpus[0]] == [word for word, _ in typed[0]]
        return stick if is_same else None

    def _yardstick(self) -> Yardstick:
        """A sentence whose tags alone were changed keeps its gold."""
        if self.typed is None:
            return self.entry.stick.excerpt(self.index) if self.entry else Yardstick(self._fallback)
        original = None if self.typed.annotation else self._original(self.typed)
        if original is None:
            return Yardstick(self.typed)
        stick = Yardstick(
            replace(original.corpus, types=self.typed.types, type_ids=self.typed.type_ids)
        )
        stick.gold_categories = original.gold_categories
        return stick

    def _follow_corpora(self) -> None:
        corpora = self._corpora
        usable = [entry for entry in corpora.entries if len(entry.stick.corpus)]
        if corpora.wanted and corpora.find(corpora.wanted[0]):
            wanted, corpora.wanted = corpora.wanted, None
            self.go_to(*wanted)
        elif usable and self.typed is None and self.plain is None:
            # An example's corpus keeps its name when it is copied into the workspace.
            same = [entry for entry in usable if self.path and entry.path.name == self.path.name]
            entry = corpora.find(self.path) or (same or usable)[0]
            self.go_to(entry.path, self.index if same else 0)
        else:
            if usable and self.entry is None:
                self.param.update(path=usable[0].path, index=0)
            self._redo()

    def _redo(self) -> None:
        """Another grammar or corpus may call for another tagger."""
        if self.plain:
            self.type(self.plain.text)
        else:
            self._parse()

    def go_to(self, path: Path, index: int, focus: tuple[int, int] | None = None) -> None:
        if entry := self._corpora.find(path):
            index = max(0, min(index, len(entry.stick.corpus) - 1))
            self.param.update(path=path, index=index, focus=focus, **_UNEDITED)
            self._parse()

    def type(self, text: str) -> None:
        """Takes word/TAG tokens, plain text, or a mixture."""
        corpora = [entry.stick.corpus for entry in self._corpora.entries]
        try:
            typed = read_if_tagged(text, lambda: WantedTags(self._document.grammar, corpora))
        except CorpusError as error:
            self.param.update(typing_problem=error.problems[0], plain=None)
            return
        if typed is None:
            self._tag((self.plain or PlainText()).edited(text))
        else:
            self._take_tagged(typed)

    def show_part(self, index: int) -> None:
        """Turns to another sentence of the plain text."""
        if self.plain and self.guess and 0 <= index < len(self.guess.starts):
            self._tag(replace(self.plain, offset=self.guess.starts[index]))

    def _tag(self, plain: PlainText) -> None:
        self.plain = plain
        if self._document.grammar is None:
            return self._parse()
        open_reader = self.taggers.opener(self.taggers.chosen)

        def work() -> Guess | Problem:
            try:
                return plain.guess(open_reader(), MAX_WORDS)
            except NoTaggerError as error:
                return replace(error.problems[0], hint=_NO_TAGGER_HINT)
            except GramdevError as error:
                return error.problems[0]

        def done(result: Guess | Problem) -> None:
            if self.plain is not plain:
                return
            if isinstance(result, Problem):
                self.typing_problem = result
            else:
                self.param.update(
                    typed=result.corpus, guess=result, typing_problem=None, focus=None
                )
            self._parse()

        self.tagging.run(work, done)

    def _take_tagged(self, typed: Corpus) -> None:
        """Words left as they were keep their lemma and FEATS."""
        old, new = self.corpus.tokens(0), typed.tokens(0)
        known = {token.word: token for token in old}
        if [token.word for token in old] != [token.word for token in new]:
            old = [known.get(token.word, token) for token in new]
        self._retype(old, [token.tag for token in new], typed)

    def retag(self, position: int, tag: str) -> None:
        if self.plain and self.guess and self.typing_problem is None:
            for word in self.guess.words[position : position + 1]:
                self._tag(self.plain.corrected(word, tag))
            return
        tokens = self.corpus.tokens(0)
        tags = [
            tag if n == position else token.tag for n, token in enumerate(self._as_read(tokens))
        ]
        self._retype(tokens, tags, self.typed)

    def _reads_upos(self) -> bool:
        grammar = self._document.grammar
        return bool(grammar and grammar.tables.tag_column == "upos")

    def _as_read(self, tokens: list[Token]) -> list[Token]:
        return [t._replace(tag=t.upos or t.tag) for t in tokens] if self._reads_upos() else tokens

    def _retype(self, tokens: list[Token], tags: list[str], written: Corpus | None) -> None:
        """`written` has the gold that the user typed, if any."""
        column = "upos" if self._reads_upos() else "tag"
        pairs = zip(tokens, tags, strict=True)
        typed = corpus_from_sentences([[t._replace(**{column: tag}) for t, tag in pairs]])
        if written:
            typed.gold, typed.annotation = written.gold, written.annotation
        self.param.update(_UNEDITED, typed=typed, focus=None)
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

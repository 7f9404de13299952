"""Typed text that needs a tagger: the user's corrections, and the sentence of it to show."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from gramdev.corpus.model import Corpus, corpus_from_sentences
from gramdev.errors import CorpusError, Problem
from gramdev.tagging.reader import TextReader
from gramdev.tagging.typed import NO_WORD
from gramdev.tagging.words import Word, shared_start


@dataclass(frozen=True, eq=False)
class Guess:
    """Sentence `index` of a text whose sentences begin at `starts`. `words` have no corrections."""

    corpus: Corpus
    words: list[Word]
    guessed: list[int]
    corrected: list[int]
    starts: list[int]
    index: int
    tagger: str
    caveat: str


@dataclass(frozen=True, eq=False)
class PlainText:
    """The sentence on show is the one at `offset`. Corrections leave the text as it was typed."""

    text: str = ""
    offset: int = 0
    corrections: Mapping[Word, str] = field(default_factory=dict)

    def edited(self, text: str) -> PlainText:
        """Shows the sentence that changed, and keeps the corrections outside the change."""
        if text == self.text:
            return self
        head = shared_start(self.text, text)
        tail = len(self.text) - shared_start(self.text[head:][::-1], text[head:][::-1])
        shift = len(text) - len(self.text)
        corrections = {}
        for word, tag in self.corrections.items():
            if word.end <= head:
                corrections[word] = tag
            elif word.start >= tail:
                corrections[word._replace(start=word.start + shift, end=word.end + shift)] = tag
        return PlainText(text, head, corrections)

    def corrected(self, word: Word, tag: str) -> PlainText:
        return replace(self, corrections={**self.corrections, word: tag})

    def guess(self, reader: TextReader, most_words: int) -> Guess:
        sentences = list(reader.split(self.text, with_tags=True))
        if not sentences:
            raise CorpusError(NO_WORD)
        index = sum(words[-1].end <= self.offset for words in sentences[:-1])
        words = sentences[index]
        if len(words) > most_words:
            message = f"this sentence has more than {most_words} words, too many to draw"
            raise CorpusError(Problem("<sentence>", message, "end it sooner with a full stop"))
        given = [word._replace(tag=self.corrections.get(word, word.tag)) for word in words]
        return Guess(
            corpus=corpus_from_sentences([reader.tag(given)]),
            words=words,
            guessed=[n for n, word in enumerate(given) if not word.tag],
            corrected=[n for n, word in enumerate(words) if word in self.corrections],
            starts=[words[0].start for words in sentences],
            index=index,
            tagger=reader.tagger.name,
            caveat=reader.caveat,
        )

"""A corpus as arrays: each distinct token is stored once, and the text is a list of numbers."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, overload

from gramdev.errors import CorpusError, Problem
from gramdev.wording import shortened


class Token(NamedTuple):
    """A tagged word. The last three are CoNLL-U columns, empty where they are not known."""

    word: str
    tag: str
    lemma: str = ""
    upos: str = ""
    feats: str = ""


class Span(NamedTuple):
    """A phrase over word positions in one sentence; `end` is exclusive."""

    cat: str
    start: int
    end: int


class Dependency(NamedTuple):
    """Word `dep` depends on word `head`, or on the root if that is None."""

    dep: int
    head: int | None
    label: str


Annotation = Literal["chunks", "trees", "dependencies"]


@dataclass(eq=False, repr=False)
class Corpus(Sequence["Sentence"]):
    """A sequence of sentences, each a sequence of (word, tag) pairs."""

    name: str
    format: str = "tokens"
    types: list[Token] = field(default_factory=list)
    type_ids: array[int] = field(default_factory=lambda: array("i"))
    offsets: array[int] = field(default_factory=lambda: array("i", [0]))
    lines: list[int] = field(default_factory=list)
    annotation: Annotation | None = None
    gold: list[tuple[Span, ...]] = field(default_factory=list)
    gold_dependencies: list[tuple[Dependency, ...]] = field(default_factory=list)
    conllu_lines: list[list[str]] = field(default_factory=list)
    lacks_xpos: bool = False
    longest: int = 0

    @property
    def word_count(self) -> int:
        return len(self.type_ids)

    def tokens(self, index: int) -> list[Token]:
        ids = self.type_ids[self.offsets[index] : self.offsets[index + 1]]
        return [self.types[type_id] for type_id in ids]

    def sentence_at(self, position: int) -> int:
        return bisect_right(self.offsets, position) - 1

    def excerpt(self, index: int) -> Corpus:
        """One sentence, with its annotation, as a corpus."""
        builder = CorpusBuilder(self.name, self.format)
        for token in self.tokens(index):
            builder.add_token(token)
        builder.end_sentence(self.lines[index], self.gold[index])
        builder.corpus.gold_dependencies = self.gold_dependencies[index : index + 1]
        builder.corpus.annotation, builder.corpus.lacks_xpos = self.annotation, self.lacks_xpos
        return builder.corpus

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> list[Sentence]: ...
    def __getitem__(self, index: int | slice) -> Sentence | list[Sentence]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        return Sentence(self.tokens(range(len(self))[index]), self.lacks_xpos)

    def __repr__(self) -> str:
        return f"<Corpus {self.name}: {len(self):,} sentences, {self.word_count:,} words>"


class Sentence(tuple[tuple[str, str], ...]):
    """(word, tag) pairs that remember their other columns for the parser."""

    tokens: list[Token]
    lacks_xpos: bool

    def __new__(cls, tokens: Iterable[Token], lacks_xpos: bool = False) -> Sentence:
        tokens = list(tokens)
        sentence = super().__new__(cls, ((token.word, token.tag) for token in tokens))
        sentence.tokens, sentence.lacks_xpos = tokens, lacks_xpos
        return sentence

    def __getnewargs__(self) -> tuple[list[Token], bool]:
        return self.tokens, self.lacks_xpos


class CorpusBuilder:
    def __init__(self, name: str, format: str = "tokens") -> None:
        self.corpus = Corpus(name, format)
        self._id_of: dict[tuple[str, ...], int] = {}

    def add_token(self, fields: tuple[str, ...]) -> None:
        type_id = self._id_of.get(fields)
        if type_id is None:
            type_id = self._id_of[fields] = len(self._id_of)
            self.corpus.types.append(Token(*fields))
        self.corpus.type_ids.append(type_id)

    @property
    def position(self) -> int:
        """How many words the open sentence has."""
        return len(self.corpus.type_ids) - self.corpus.offsets[-1]

    def end_sentence(self, line: int = 0, gold: Iterable[Span] = ()) -> None:
        self.corpus.longest = max(self.corpus.longest, self.position)
        self.corpus.offsets.append(len(self.corpus.type_ids))
        self.corpus.lines.append(line)
        self.corpus.gold.append(tuple(gold))


def corpus_from_sentences(sentences: Iterable[Iterable[Sequence[str]]]) -> Corpus:
    builder = CorpusBuilder("<tokens>")
    for sentence in _iterate(sentences, "sentences", "read a file with gramdev.read_corpus(path)"):
        if isinstance(sentence, Sentence):
            builder.corpus.lacks_xpos |= sentence.lacks_xpos
            sentence = sentence.tokens
        for token in _iterate(sentence, "tokens", _PAIRS_HINT):
            if not isinstance(token, tuple | list):
                raise _bad_token(token)
            try:
                builder.add_token(tuple(token))
            except TypeError:
                raise _bad_token(token) from None
        builder.end_sentence()
    for token in builder.corpus.types:
        is_text = all(isinstance(value, str) for value in token)
        if not (is_text and token.word and token.tag) or {"\n", "\r"} & {*token.word, *token.tag}:
            raise _bad_token(token[:2] if token[2:] == ("", "", "") else token)
    return builder.corpus


_PAIRS_HINT = 'a sentence is a list of pairs of one-line strings: [("the", "DT"), ("dog", "NN")]'


def _iterate(items: object, what: str, hint: str) -> Iterator[Sequence[str]]:
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise CorpusError(
            Problem("<tokens>", f"{shortened(repr(items))} is not a list of {what}", hint)
        )
    return iter(items)


def _bad_token(token: object) -> CorpusError:
    message = f"{shortened(repr(token))} is not a (word, tag) pair"
    return CorpusError(Problem("<tokens>", message, _PAIRS_HINT))

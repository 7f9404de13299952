"""A corpus as arrays: each distinct token is stored once, and the text is a list of numbers."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain
from operator import itemgetter
from typing import Any, Literal, NamedTuple, overload

from gramdev.errors import CorpusError, Problem
from gramdev.wording import counted, shortened

_REASONS_KEPT = 5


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


@dataclass
class Skipped:
    """What was passed over on request, and the first few reasons."""

    sentences: int = 0
    files: int = 0
    problems: list[Problem] = field(default_factory=list)

    def add(self, problem: Problem, sentences: int = 0, files: int = 0) -> None:
        self.sentences += sentences
        self.files += files
        if len(self.problems) < _REASONS_KEPT:
            self.problems.append(problem)

    def __bool__(self) -> bool:
        return bool(self.problems)

    def __str__(self) -> str:
        counts = ((self.sentences, "bad sentence"), (self.files, "bad file"))
        return "skipped " + " and ".join(counted(*pair) for pair in counts if pair[0])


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
    encoding: str = "UTF-8"
    description: str = ""
    skipped: Skipped = field(default_factory=Skipped)
    # For a folder: the first sentence of each file, and the file's name.
    files: list[tuple[int, str]] = field(default_factory=list)

    @property
    def word_count(self) -> int:
        return len(self.type_ids)

    def tokens(self, index: int) -> list[Token]:
        ids = self.type_ids[self.offsets[index] : self.offsets[index + 1]]
        return [self.types[type_id] for type_id in ids]

    def sentence_at(self, position: int) -> int:
        return bisect_right(self.offsets, position) - 1

    def origin(self, index: int) -> str:
        """`file:line` of a sentence."""
        names = [name for first, name in self.files if first <= index] or [self.name]
        return f"{names[-1]}:{self.lines[index]}"

    def excerpt(self, index: int) -> Corpus:
        """One sentence, with its annotation, as a corpus."""
        builder = CorpusBuilder(self.name, self.format)
        builder.add_tokens(self.tokens(index))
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


class _TypeIds(dict[tuple[str, ...], int]):
    """Numbers tokens as they come. Looking up a known one runs no Python code."""

    def __init__(self, types: list[Token]) -> None:
        self._types = types

    def __missing__(self, fields: tuple[str, ...]) -> int:
        if not isinstance(fields, tuple):
            raise TypeError
        self._types.append(Token(*fields))
        type_id = self[fields] = len(self)
        return type_id


class CorpusBuilder:
    def __init__(self, name: str, format: str = "tokens") -> None:
        self.corpus = Corpus(name, format)
        self._id_of = _TypeIds(self.corpus.types).__getitem__

    def add_tokens(self, tokens: Iterable[tuple[str, ...]]) -> None:
        self.corpus.type_ids.fromlist(list(map(self._id_of, tokens)))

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
    given = list(_iterate(sentences, "sentences", "read a file with gramdev.read_corpus(path)"))
    try:
        return _from_lists(given)
    except TypeError:
        corpus = _from_lists(list(map(_as_tuples, given)))
    corpus.lacks_xpos = any(isinstance(one, Sentence) and one.lacks_xpos for one in given)
    return corpus


def _from_lists(sentences: list[Any]) -> Corpus:
    """For lists of tuples, with no Python code run for each word. Else raises TypeError."""
    if not set(map(type, sentences)) <= {list, tuple}:
        raise TypeError
    builder = CorpusBuilder("<tokens>")
    builder.add_tokens(chain.from_iterable(sentences))
    corpus, lengths = builder.corpus, list(map(len, sentences))
    corpus.offsets.extend(accumulate(lengths))
    corpus.lines, corpus.gold = [0] * len(lengths), [()] * len(lengths)
    corpus.longest = max(lengths, default=0)
    if not _are_well_formed(corpus.types):
        token = next(token for token in corpus.types if not _are_well_formed([token]))
        raise _bad_token(token[:2] if token[2:] == ("", "", "") else token)
    return corpus


def _are_well_formed(types: list[Token]) -> bool:
    try:
        text = "".join(chain.from_iterable(types))
    except TypeError:
        return False
    has_both = all(map(itemgetter(0), types)) and all(map(itemgetter(1), types))
    return has_both and "\n" not in text and "\r" not in text


def _as_tuples(sentence: object) -> list[tuple[str, ...]]:
    if isinstance(sentence, Sentence):
        return list(sentence.tokens)
    tokens = list(_iterate(sentence, "tokens", _PAIRS_HINT))
    for token in tokens:
        is_row = isinstance(token, tuple | list) and 2 <= len(token) <= len(Token._fields)
        if not (is_row and all(isinstance(value, str) for value in token)):
            raise _bad_token(token)
    return list(map(tuple, tokens))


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

"""The brackets format: `[NP the/DT dog/NN] slept/VBD`, one sentence a line."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from gramdev.corpus.lines import Lines, is_comment, refuse, untagged_word
from gramdev.corpus.model import Corpus, CorpusBuilder, Span
from gramdev.errors import Source

TREES_HEADER = "# compare: trees"

_PART = re.compile(r"\[(?P<cat>(?:\\.|[^\s\[\]\\])*)|(?P<close>\])|(?:\\.?|[^\s\[\]\\])+")
_WORD_AND_TAG = re.compile(r"((?:\\.|[^\\])+)/((?:\\.|[^\\/])+)")
_SPECIAL_IN_WORD = re.compile(r"[\\\[\]\s]")
_SPECIAL_IN_TAG = re.compile(r"[\\\[\]\s/]")
_ESCAPE_IN_WORD = re.compile(r"\\([\\\[\]\s])")
_ESCAPE_IN_TAG = re.compile(r"\\([\\\[\]\s/])")


def format_brackets(words: Sequence[tuple[str, str]], phrases: Iterable[Span]) -> str:
    """`phrases` lists an outer phrase before those inside it."""
    parts = [_format_word(word, tag) for word, tag in words]
    for cat, start, end in reversed(list(phrases)):
        parts[start] = f"[{_escape_tag(cat)} {parts[start]}"
        parts[end - 1] += "]"
    return " ".join(parts)


@lru_cache(maxsize=65536)
def _format_word(word: str, tag: str) -> str:
    return _SPECIAL_IN_WORD.sub(r"\\\g<0>", word) + "/" + _escape_tag(tag)


@lru_cache(maxsize=1024)
def _escape_tag(tag: str) -> str:
    return _SPECIAL_IN_TAG.sub(r"\\\g<0>", tag)


def read_brackets(source: Source, lines: Lines) -> Corpus:
    builder = CorpusBuilder(source.name, "brackets")
    as_trees = False
    for number, line in lines:
        if is_comment(line):
            as_trees = as_trees or line.strip() == TREES_HEADER
        elif line.strip():
            phrases = _read_sentence(builder, source, number, line)
            as_trees = as_trees or any(a.end > b.start for a, b in pairwise(phrases))
            builder.end_sentence(number, phrases)
    builder.corpus.annotation = "trees" if as_trees else "chunks"
    return builder.corpus


def _read_sentence(builder: CorpusBuilder, source: Source, number: int, line: str) -> list[Span]:
    phrases: list[Span] = []
    open_phrases: list[tuple[int, re.Match[str]]] = []
    for part in _PART.finditer(line):
        if part["cat"] is not None:
            if not part["cat"] or re.search(r"(?<!\\)/", part["cat"]):
                hint = r"write [NP the/DT dog/NN] for a phrase, and \[ for a bracket in a word"
                refuse(source, number, part.span(), "this [ has no category", hint)
            open_phrases.append((len(phrases), part))
            phrases.append(Span(_ESCAPE_IN_TAG.sub(r"\1", part["cat"]), builder.position, 0))
        elif part["close"]:
            if not open_phrases:
                hint = r"remove it, or write \] for a bracket in a word"
                refuse(source, number, part.span(), "this ] closes no phrase", hint)
            index, opener = open_phrases.pop()
            if phrases[index].start == builder.position:
                hint = "put words inside it, or remove it"
                refuse(source, number, (opener.start(), part.end()), "this phrase is empty", hint)
            phrases[index] = phrases[index]._replace(end=builder.position)
        elif token := _split_token(part[0]):
            builder.add_token(token)
        else:
            untagged_word(source, number, part)
    if open_phrases:
        opener = open_phrases[-1][1]
        hint = "add a ] after its last word; a sentence stands on one line"
        refuse(source, number, opener.span(), f"{opener[0]} is never closed", hint)
    return phrases


@lru_cache(maxsize=65536)
def _split_token(text: str) -> tuple[str, str] | None:
    match = _WORD_AND_TAG.fullmatch(text)
    if match is None:
        return None
    return _ESCAPE_IN_WORD.sub(r"\1", match[1]), _ESCAPE_IN_TAG.sub(r"\1", match[2])

"""The brackets format: `[NP the/DT dog/NN] slept/VBD`, one sentence a line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from gramdev.corpus.layout import Layout
from gramdev.corpus.lines import BadLineError, Entry, is_comment, untagged_word
from gramdev.corpus.model import Span

TREES_HEADER = "# compare: trees"

_PART = re.compile(r"\[(?P<cat>(?:\\.|[^\s\[\]\\])*)|(?P<close>\])|(?:\\.?|[^\s\[\]\\])+")
_WORD_AND_TAG = re.compile(r"((?:\\.|[^\\])+)/((?:\\.|[^\\/])+)")
_SPECIAL_IN_WORD = re.compile(r"[\\\[\]\s]")
_SPECIAL_IN_TAG = re.compile(r"[\\\[\]\s/]")
_ESCAPE_IN_WORD = re.compile(r"\\([\\\[\]\s])")
_ESCAPE_IN_TAG = re.compile(r"\\([\\\[\]\s/])")
_OPENER = re.compile(r"(?:^|\s)\[[^\s/]*\s")


def format_brackets(words: Sequence[tuple[str, str]], phrases: Iterable[Span]) -> str:
    """`phrases` lists an outer phrase before those inside it."""
    parts = [_format_word(word, tag) for word, tag in words]
    for cat, start, end in reversed(list(phrases)):
        parts[start] = f"[{escape_tag(cat)} {parts[start]}"
        parts[end - 1] += "]"
    return " ".join(parts)


@lru_cache(maxsize=65536)
def _format_word(word: str, tag: str) -> str:
    return _SPECIAL_IN_WORD.sub(r"\\\g<0>", word) + "/" + escape_tag(tag)


@lru_cache(maxsize=1024)
def escape_tag(tag: str) -> str:
    return _SPECIAL_IN_TAG.sub(r"\\\g<0>", tag)


def has_phrase(line: str) -> bool:
    return "[" in line and bool(_OPENER.search(line))


def has_escape(line: str) -> bool:
    """Penn's `3\\/4/CD` and the word in `\\/SYM` have none, but `a/B\\/C` has."""
    if "\\" not in line:
        return False
    tokens = (_split_token(text) for text in line.split() if "\\/" in text)
    return bool(_ESCAPE_IN_WORD.search(line)) or any(token and "/" in token[1] for token in tokens)


def has_bare_bracket(line: str) -> bool:
    """One that would be escaped if this line, which has no phrase, were in brackets."""
    return bool(re.search(r"[\[\]]", re.sub(r"\\.", "", line)))


def read_brackets(lines: list[str], _layout: Layout) -> Iterator[Entry]:
    line = lines[0]
    if is_comment(line) or not line.strip():
        if line.strip() == TREES_HEADER:
            yield Entry(0, (), (), "trees")
        return
    tokens: list[tuple[str, ...]] = []
    phrases: list[Span] = []
    open_phrases: list[tuple[int, re.Match[str]]] = []
    for part in _PART.finditer(line):
        if part["cat"] is not None:
            if not part["cat"] or re.search(r"(?<!\\)/", part["cat"]):
                hint = r"write [NP the/DT dog/NN] for a phrase, and \[ for a bracket in a word"
                raise BadLineError(0, "this [ has no category", hint, part.span())
            open_phrases.append((len(phrases), part))
            phrases.append(Span(_ESCAPE_IN_TAG.sub(r"\1", part["cat"]), len(tokens), 0))
        elif part["close"]:
            if not open_phrases:
                hint = r"remove it, or write \] for a bracket in a word"
                raise BadLineError(0, "this ] closes no phrase", hint, part.span())
            index, opener = open_phrases.pop()
            if phrases[index].start == len(tokens):
                hint = "put words inside it, or remove it"
                raise BadLineError(0, "this phrase is empty", hint, (opener.start(), part.end()))
            phrases[index] = phrases[index]._replace(end=len(tokens))
        elif token := _split_token(part[0]):
            tokens.append(token)
        else:
            raise untagged_word(0, part[0], part.span())
    if open_phrases:
        opener = open_phrases[-1][1]
        hint = "add a ] after its last word; a sentence stands on one line"
        raise BadLineError(0, f"{opener[0]} is never closed", hint, opener.span())
    is_nested = any(a.end > b.start for a, b in pairwise(phrases))
    yield Entry(0, tokens, phrases, "trees" if is_nested else "chunks")


@lru_cache(maxsize=65536)
def _split_token(text: str) -> tuple[str, str] | None:
    match = _WORD_AND_TAG.fullmatch(text)
    if match is None:
        return None
    return _ESCAPE_IN_WORD.sub(r"\1", match[1]), _ESCAPE_IN_TAG.sub(r"\1", match[2])

"""Lines of `word/TAG` or `word_TAG` tokens, one sentence a line, with no escapes."""

import re
from collections.abc import Iterator
from functools import lru_cache

from gramdev.corpus.brackets import has_escape, has_phrase, read_brackets
from gramdev.corpus.layout import Layout
from gramdev.corpus.lines import BadLineError, Entry, is_comment, untagged_word


def read_tagged(lines: list[str], layout: Layout) -> Iterator[Entry]:
    line = lines[0]
    if is_comment(line) or not (texts := line.split()):
        return
    if layout.may_have_brackets and has_phrase(line):
        yield from read_brackets(lines, layout)
        return
    if layout.may_have_brackets and has_escape(line):
        hint = "give --format brackets if it is one, or --format tagged if it is part of the word"
        raise BadLineError(0, "a backslash in this line may be an escape", hint)
    joiner, split = ("_", _at_underscore) if layout.format == "underscore" else ("/", at_slash)
    tokens = list(map(split, texts))
    if not all(tokens):
        bad = next(part for part in re.finditer(r"\S+", line) if not split(part[0]))
        raise untagged_word(0, bad[0], bad.span(), joiner)
    yield Entry(0, tokens)


@lru_cache(maxsize=65536)
def at_slash(text: str) -> tuple[str, ...]:
    """The word and its tag, or nothing if one is missing."""
    word, _, tag = text.rpartition("/")
    return (word, tag) if word and tag else ()


@lru_cache(maxsize=65536)
def _at_underscore(text: str) -> tuple[str, ...]:
    word, _, tag = text.rpartition("_")
    return (word, tag) if word and tag else ()

"""Penn's chunk files: `[ the/DT dog/NN ] slept/VBD`, where brackets hold a noun phrase."""

import re
from collections.abc import Iterator

from gramdev.corpus.layout import Layout
from gramdev.corpus.lines import CLOSING_WORDS, BadLineError, Entry, is_comment, untagged_word
from gramdev.corpus.model import Span
from gramdev.corpus.tagged import at_slash

RULE = re.compile(r"\s*(={4,}|\*x\*.*)\s*")


def chunked_starts(lines: list[str]) -> Iterator[int]:
    """A sentence takes several lines, and a blank line between two chunks does not end it."""
    last, has_stopped, after_blank = "", False, False
    for index, line in enumerate(lines):
        if not (texts := line.split()):
            after_blank = True
            continue
        goes_on = texts[0].rpartition("/")[0] in CLOSING_WORDS
        is_parted = after_blank and not (last == "]" and texts[0] == "[")
        if RULE.fullmatch(line) or (last and (is_parted or (has_stopped and not goes_on))):
            yield index
        for last in texts:
            word, _, tag = last.rpartition("/")
            has_stopped = tag == "." or (has_stopped and word in CLOSING_WORDS)
        after_blank = False


def read_chunked(lines: list[str], _layout: Layout) -> Iterator[Entry]:
    tokens: list[tuple[str, ...]] = []
    chunks: list[Span] = []
    unclosed: BadLineError | None = None
    first = start = 0
    for index, line in enumerate(lines):
        if is_comment(line) or RULE.fullmatch(line):
            continue
        for part in re.finditer(r"\S+", line):
            if part[0] == "[":
                if unclosed:
                    raise unclosed
                hint = "add a ] after its last word"
                unclosed = BadLineError(index, "this [ is never closed", hint, part.span())
                start = len(tokens)
            elif part[0] == "]":
                if not unclosed or start == len(tokens):
                    hint = "a chunk is written [ the/DT dog/NN ], and a bracket as a word ]/)"
                    raise BadLineError(index, "this ] closes no chunk", hint, part.span())
                chunks.append(Span("NP", start, len(tokens)))
                unclosed = None
            elif token := at_slash(part[0]):
                first = first if tokens else index
                tokens.append(token)
            else:
                raise untagged_word(index, part[0], part.span())
    if unclosed:
        raise unclosed
    if tokens:
        yield Entry(first, tokens, chunks, "chunks")

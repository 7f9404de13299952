"""Cuts a grammar into statements, so that an error in one does not hide those in the next."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gramdev.errors import Place, Source

# `\w` leaves out combining marks, which many scripts spell with.
_LETTER = r"[\w$\u0300-\u167f\u1681-\u1dff\u200c\u200d\u3099\u309a\ua800-\uabff]"
# The letters are slow to compile, so they stand here only once.
NAME = rf"(?!-)(?:-?{_LETTER})+"
WORD_END = rf"(?!-?{_LETTER})"
KEYWORDS = (
    *("level", "relation", "let", "feature", "lexicon", "frames"),
    *("chunks", "feats", "tags", "test", "include"),
)
MAX_NESTING = 50

_QUOTED_OR_COMMENT = re.compile(
    r'"(?:\\.|[^"\\\n])*"|<(?:\\.|[^>\\\n])*>|/(?:\\.|[^/\\\n])*/|(?P<comment>#.*)'
    # Looking for the end of each further quote in such a line would take quadratic time.
    r'|(?P<unclosed>["</][^#\n]*)'
)
_PATTERN_START = re.compile(rf"\s*(?P<name>{NAME})\s*(?:->|→)")
_KEYWORD_START = re.compile(
    rf"\s*(?P<keyword>{'|'.join(KEYWORDS)})(?=[\s\"]|$)(?!\s*(?:[={{|]|->|→))\s*(?P<name>{NAME})?"
)
_CONTINUATION = re.compile(rf"[|&]|-\s|(?:when|unless){WORD_END}(?!\s*(?:->|→|=))")


@dataclass(frozen=True)
class RawStatement:
    """`kind` is a keyword, "pattern" or "other".

    `skeleton` is the text with comments blanked and all that is quoted replaced by quote marks.
    """

    place: Place
    kind: str
    name: str
    skeleton: str


def skeleton_of(text: str) -> str:
    return _QUOTED_OR_COMMENT.sub(
        lambda found: found["unclosed"] or (" " if found["comment"] else '"') * len(found[0]), text
    )


def split_statements(source: Source) -> Iterator[RawStatement]:
    skeleton = skeleton_of(source.text)
    lines = list(re.finditer(r"\S(?:.*\S)?", skeleton))
    texts = [line[0] for line in lines]
    first = 0
    while first < len(lines):
        last = _statement_end(texts, first)
        start, end = lines[first].start(), lines[last - 1].end()
        kind, name = "other", ""
        if found := _PATTERN_START.match(texts[first]):
            kind, name = "pattern", found["name"]
        elif found := _KEYWORD_START.match(texts[first]):
            kind, name = found["keyword"], found["name"] or ""
        yield RawStatement(Place(source, start, end), kind, name, skeleton[start:end])
        first = last


def _statement_end(lines: list[str], first: int) -> int:
    depth = depth_change(lines[first])
    likely_end = None
    for index in range(first + 1, len(lines)):
        line = lines[index]
        if depth <= 0 and not _CONTINUATION.match(line):
            return index
        if _PATTERN_START.match(line) or (_KEYWORD_START.match(line) and "->" in line):
            return likely_end or index
        if likely_end is None and _KEYWORD_START.match(line):
            # If the open bracket is never closed, the next statement began here.
            likely_end = index
        depth += depth_change(line)
        if likely_end and depth > MAX_NESTING:
            return likely_end
    return likely_end if likely_end and depth > 0 else len(lines)


def depth_change(line: str) -> int:
    return sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))

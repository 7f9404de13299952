"""Finds an NLTK grammar in the Python that it was written in."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from gramdev.compiler.scope import fail
from gramdev.errors import Place
from gramdev.language.pasted import has_nltk_rule

# Tags are skipped too, since those of a bare grammar may hold quotes.
_SKIPPED_OR_STRING = re.compile(
    r"#.*|<[^<>\n]*>|\bloop\s*=\s*(?P<loop>[0-9]{1,9})\b|(?P<prefix>\b[rRuUfF]{1,2})?(?:"
    r"""(?P<long>\"\"\"|''')(?P<lines>(?s:\\.|[^\\])*?)(?P=long)"""
    r"""|(?P<short>["'])(?P<line>(?:(?s:\\.)|[^\\\n])*?)(?P=short))"""
)
_JOINT = re.compile(r"(?:[\s+\\]|#.*\n)*")
_ESCAPE = r"""\\(?:[\n\\'"abfnrtv]|[0-7]{1,3}|x\w{2}|u\w{4}|U\w{8})"""


class Line(NamedTuple):
    """A line as NLTK gets it, without the space around it, and where it is written."""

    text: str
    place: Place


class Wrapped(NamedTuple):
    """A string, or several that Python joins."""

    place: Place
    literals: list[re.Match[str]]

    def lines(self) -> list[Line]:
        text = self.place.source.text
        is_computed = (
            any("f" in (literal["prefix"] or "").lower() for literal in self.literals)
            or re.match(r"[ \t]*(?:[+%]|\.(?:format|replace)\b)", text[self.place.end :])
            or text[: self.place.start].rstrip(" \t").endswith(("+", "+="))
        )
        if is_computed:
            fail(self.place, "Python computes this grammar", "print it there, and use the result")
        characters = [pair for literal in self.literals for pair in _characters(literal)]
        return list(_lines(characters, self.place))


def bare_lines(place: Place) -> list[Line]:
    return list(_lines([(c, at) for at, c in enumerate(place.text, place.start)], place))


def wrapped_grammars(whole: Place) -> list[Wrapped]:
    text, groups = whole.source.text, list[list[re.Match[str]]]()
    for found in _SKIPPED_OR_STRING.finditer(text, whole.start, whole.end):
        if found["long"] or found["short"]:
            if not (groups and _JOINT.fullmatch(text, groups[-1][-1].end(), found.start())):
                groups.append([])
            groups[-1].append(found)
    places = (Place(whole.source, group[0].start(), group[-1].end()) for group in groups)
    return [
        Wrapped(place, group)
        for place, group in zip(places, groups, strict=True)
        if ":" in place.text and any(map(has_nltk_rule, re.split(r"\n|\\n", place.text)))
    ]


def loop_argument(text: str) -> int | None:
    """The N of a `loop=N` in the code."""
    return next((int(f["loop"]) for f in _SKIPPED_OR_STRING.finditer(text) if f["loop"]), None)


def _characters(literal: re.Match[str]) -> Iterator[tuple[str, int]]:
    """Each character of the string's value, and its offset."""
    is_raw = "r" in (literal["prefix"] or "").lower()
    pieces = re.compile("(?s:.)" if is_raw else f"{_ESCAPE}|(?s:.)")
    for piece in pieces.finditer(
        literal.string, *literal.span("lines" if literal["long"] else "line")
    ):
        value = piece[0]
        with suppress(UnicodeError):
            value = codecs.decode(value, "unicode_escape") if len(value) > 1 else value
        yield from ((character, piece.start()) for character in value)


def _lines(characters: list[tuple[str, int]], whole: Place) -> Iterator[Line]:
    for line in re.finditer(r"\S(?:.*\S)?", "".join(character for character, _ in characters)):
        start, last = characters[line.start()][1], characters[line.end() - 1][1]
        yield Line(line[0], Place(whole.source, start, last + 1))

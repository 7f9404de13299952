"""A word of plain text, and the spelling under which taggers know it."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from gramdev.runtime.conditions import composed

DOUBLE_QUOTES, SINGLE_QUOTES = '"“”„«»', "'‘’‚‹›"
_PLAIN = str.maketrans(
    {"’": "'", "ʼ": "'", "\u2010": "-", "\u2011": "-", "\xad": None, "\xa0": " ", "\u202f": " "}
)


class Word(NamedTuple):
    """`start` and `end` are offsets in the text. `tag` is one that the user gave."""

    form: str
    start: int = 0
    end: int = 0
    tag: str = ""


def plain(form: str) -> str:
    """Without the typography: `l’été` with a decomposed accent is `l'été`."""
    return form if form.isascii() else composed(form).translate(_PLAIN) or form


def shared_start(one: str, other: str) -> int:
    """How many characters two texts begin with alike."""
    return sum(takewhile(bool, map(str.__eq__, one, other)))


def penn_spellings(words: Sequence[Word]) -> list[str]:
    """Plain forms, with quotes, dashes and ellipses as in the Penn Treebank."""
    forms: list[str] = []
    is_open = False
    for n, word in enumerate(words):
        form = plain(word.form)
        leans_left = n > 0 and words[n - 1].end == word.start and forms[-1] not in ("(", "[", "--")
        leans_right = n + 1 < len(words) and words[n + 1].start == word.end
        if form in DOUBLE_QUOTES:
            is_open = not is_open if leans_left == leans_right else leans_right
            # A quotation may have begun in an earlier sentence.
            is_open = is_open and not (leans_left and word.end and forms[-1][-1].isalnum())
            form = "``" if is_open else "''"
        elif form in SINGLE_QUOTES:
            form = "`" if leans_right and not leans_left else "'"
        forms.append({"—": "--", "–": "--", "…": "..."}.get(form, form))
    return forms

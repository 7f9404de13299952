"""Groups words into sentences."""

import re
from collections.abc import Iterable, Iterator

from gramdev.tagging.conventions import Conventions
from gramdev.tagging.words import Word, plain

_STOP = re.compile(r"[?!]+|[.。！？।؟]")
_CLOSERS = {*"\"”“'‘’»«›‹)]}」』", "''"}
_OPENERS = {*"\"“„'‘«»([", "``"}
_BULLETS = {*"-–*•"}
_HEADING_WIDTH = 40


def split_sentences(
    text: str, words: Iterable[Word], conventions: Conventions
) -> Iterator[list[Word]]:
    """A blank line ends a sentence."""
    paragraph: list[Word] = []
    for word in words:
        if paragraph and text.count("\n", paragraph[-1].end, word.start) > 1:
            yield from _in_paragraph(text, paragraph, conventions)
            paragraph = []
        paragraph.append(word)
        # A file with no blank line is not held in memory as one paragraph.
        if len(paragraph) % 10_000 == 0:
            *whole, paragraph = _in_paragraph(text, paragraph, conventions)
            yield from whole
    if paragraph:
        yield from _in_paragraph(text, paragraph, conventions)


def _in_paragraph(text: str, words: list[Word], conventions: Conventions) -> Iterator[list[Word]]:
    first = last = 0
    for n in range(1, len(words)):
        word, previous = words[n], words[n - 1]
        if _closes(word, previous, words[n + 1 : n + 2]):
            continue
        following = words[n + 1] if word.form in _OPENERS and n + 1 < len(words) else word
        is_new_line = "\n" in text[previous.end : word.start]
        is_list_number = last == first + 1 and words[first].form.isdigit()
        if (_stops(words[last], last < n - 1, following, conventions) and not is_list_number) or (
            is_new_line and _ends_line_on_purpose(text, previous, word, conventions)
        ):
            yield words[first:n]
            first = n
        last = n
    yield words[first:]


def _closes(word: Word, previous: Word, following: list[Word]) -> bool:
    """French sets its closing quote off with a space."""
    leans_right = bool(following) and following[0].start == word.end
    return word.form in _CLOSERS and (
        word.start == previous.end or not (leans_right or word.form in "«“")
    )


def _stops(word: Word, is_quoted: bool, following: Word, conventions: Conventions) -> bool:
    if following.form in (",", ";", ":") or _STOP.fullmatch(following.form):
        return False
    if _STOP.fullmatch(word.form):
        return not (is_quoted and following.form[0].islower())  # "Why?" he asked.
    if not word.form.endswith((".", "…")) or plain(word.form).lower() in conventions.titles:
        return False
    is_initial = len(word.form) == 2 and following.form.endswith(".")
    return _is_opening(following, conventions) and not is_initial


def _is_opening(word: Word, conventions: Conventions) -> bool:
    return word.form[0].isupper() and plain(word.form).lower() in conventions.function_words


def _ends_line_on_purpose(text: str, last: Word, following: Word, conventions: Conventions) -> bool:
    """True for a heading or an item of a list, false for a line that was only wrapped."""
    key = plain(last.form).lower()
    if following.form in _BULLETS and text[following.end : following.end + 1] == " ":
        return True
    if key in conventions.function_words or key in conventions.titles or key == ",":
        return False
    width = last.end - text.rfind("\n", 0, last.start) - 1
    next_end = text.find("\n", following.start)
    next_width = (len(text) if next_end < 0 else next_end) - following.start
    is_short = width < _HEADING_WIDTH and 2 * (width + len(following.form)) < next_width
    return (is_short and not following.form[0].islower()) or (
        _is_opening(following, conventions) and following.form != "I"
    )

"""Cuts text into words. Every character but white space ends up in exactly one of them."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache

from gramdev.tagging.conventions import Conventions
from gramdev.tagging.words import Word, plain

# Says whether what follows a slash is a tag, given the word before the slash.
TagTest = Callable[[str, str], bool]

_CHUNK = re.compile(r"\S+")
_NEXT_WORD = re.compile(r"\s*(\w*)")
_INITIALISM = re.compile(r"(?:[^\W\d_]{1,2}\.-?)+[^\W\d_]\.")
_MONTH = re.compile(r"Jan|Feb|März|Apr|Mai|Ju[nl]i|Aug|Sep|Okt|Nov|Dez|Jahrh")
_LONGEST_TAG = 24
_MOST_CLITICS = 3


def tokenize(text: str, conventions: Conventions, is_tag: TagTest | None = None) -> Iterator[Word]:
    """With `is_tag`, a word may come with its tag: `runs/VBZ`."""
    position = 0
    for start, slash, end in _given_tags(text, is_tag) if is_tag else ():
        yield from _words(text, position, start, conventions)
        yield Word(text[start:slash], start, end, text[slash + 1 : end])
        position = end
    yield from _words(text, position, len(text), conventions)


def tokenize_lines(text: str, conventions: Conventions) -> Iterator[list[Word]]:
    for line in re.finditer(".+", text):
        if words := list(_words(text, *line.span(), conventions)):
            yield words


def _given_tags(text: str, is_tag: TagTest) -> Iterator[tuple[int, int, int]]:
    """Punctuation may stand around a tagged word: `(runs/VBZ).`"""
    for chunk in _CHUNK.finditer(text):
        word, _, rest = chunk[0].rpartition("/")
        if not word or "://" in word:
            continue
        for size in range(min(len(rest), _LONGEST_TAG), 0, -1):
            if is_tag(word, rest[:size]):
                bare = word.lstrip('"“„«‘([{')
                slash = chunk.start() + len(word)
                yield slash - len(bare if bare[:1].isalnum() else word), slash, slash + 1 + size
                break
            if rest[size - 1].isalnum():
                break


@cache
def _marks() -> str:
    """`\\w` leaves out combining accents, and the vowel signs of many scripts."""
    characters = map(chr, range(0x300, 0x10000))
    return "".join(c for c in characters if unicodedata.category(c)[0] == "M")


@cache
def _pattern(slash_joins_words: bool, groups_digits_by_spaces: bool) -> re.Pattern[str]:
    letters = rf"\w[\w{_marks()}\xad\u200c\u200d]*"
    emoji = rf"[{_marks()}\U0001f3fb-\U0001f3ff]"
    grouped = r"\d{1,3}(?:[ \xa0\u202f]\d{3}){1,5}(?:,\d+)?(?![\w-])"
    return re.compile(
        rf"""
          (?:https?://|ftp://|www\.) (?:[^\s<>"“”«»()]|\(\w*\))* (?:[\w/=\#]|\(\w*\))
        | \w[\w.+-]{{0,63}} @ [\w-]+ (?:\.[\w-]+)+
        | {grouped if groups_digits_by_spaces else "(?!)"}
        | (?:US|[ACS]|HK|NZ)\$ | C\+\+ | [CF]\#(?!\w) | ['’]\d0s\b
        | (?<!\S) (?: [:;]-?[()DP] | ['’](?:s|re|ve|ll|d|m) | \.[a-z]{{2,4}} ) (?![\w'’])
        | (?P<word>
            (?: (?<![^\s(]) (?:[-+−.](?=\d) | [@\#](?=[^\W\d])) )?
            {letters}
            (?: (?: [-\u2010\u2011'’&{"/" * slash_joins_words}]
                  | (?<=\d) [,:/] (?=\d)
                  | \.-(?=[A-Z]\.)
                  | (?<![a-zß-ÿ]{{2}}) \. | \.(?![A-ZÀ-Þ])   # but not: ran.The
                  | -[ \t]*\n[ \t]* (?=[a-zß-ÿ]) (?!(?:and|or|und|oder|et|ou)\b)
                ) {letters}
            )*
            (?: -(?=[,/]|\s+(?:and|or|und|oder|bzw|et|ou)\b) )?   # Ein- und Ausgang
          )
        | \.{{2,}} | [?!]+ | -{{2,}} | `` | '' | \*+ | =+
        | [\U0001f1e6-\U0001f1ff]{{2}}
        | [^\s\u200b\ufeff] {emoji}* (?:\u200d\S{emoji}*)*
        """,
        re.VERBOSE,
    )


def _words(text: str, position: int, limit: int, conventions: Conventions) -> Iterator[Word]:
    pattern = _pattern(conventions.slash_joins_words, conventions.groups_digits_by_spaces)
    previous = ""
    while match := pattern.search(text, position, limit):
        start, position = match.span()
        pieces = _cut(match[0], conventions) if match["word"] else [match[0]]
        has_period = text.startswith(".", position, limit) and not text.startswith("...", position)
        if match["word"] and has_period:
            following = _NEXT_WORD.match(text, position + 1)
            if following and _owns_period(pieces[-1], previous, following[1], conventions):
                pieces[-1] += "."
                position += 1
        elif plain(text[start : min(position + 1, limit)]).lower() in conventions.prefixes:
            position = min(position + 1, limit)  # l'« avenir »
            pieces = [text[start:position]]
        for piece in pieces:
            previous = "".join(piece.split()) if "\n" in piece else piece
            yield Word(previous, start, start + len(piece))
            start += len(piece)


def _owns_period(word: str, previous: str, following: str, conventions: Conventions) -> bool:
    key = plain(word).lower() + "."
    if key in conventions.titles or key in conventions.abbreviations:
        return True
    if key in conventions.numbering and following[:1].isdigit():
        return True
    if _INITIALISM.fullmatch(key):
        return True
    opens = following[:1].isupper() and following.lower() in conventions.function_words
    if not following or (opens and len(following) > 1):
        return False
    if word.isdigit():
        is_announced = previous.lower() in conventions.function_words
        is_ordinal = is_announced or following.islower() or bool(_MONTH.match(following))
        return conventions.has_dotted_ordinals and len(word) < 4 and is_ordinal
    if len(word) > 1 or not word.isalpha():
        return False
    if word.islower():  # z. B., u. a.
        return len(following) == 1 or previous[1:] == "."
    return word != "I" or previous.istitle()


def _cut(word: str, conventions: Conventions) -> list[str]:
    if conventions.segment:
        return conventions.segment(word)
    if size := conventions.fused.get(word.lower()):
        return [word[:size], word[size:]]
    if word.isalnum():
        return [word]
    before: list[str] = []
    after: list[str] = []
    for _ in range(_MOST_CLITICS):
        if plain(word).lower() in conventions.unbroken:
            break
        sizes = range(min(len(word) - 1, 10), 1, -1)
        if size := next((n for n in sizes if plain(word[:n]).lower() in conventions.prefixes), 0):
            before.append(word[:size])
            word = word[size:]
        elif size := next(
            (n for n in sizes if plain(word[-n:]).lower() in conventions.suffixes), 0
        ):
            after.insert(0, word[-size:])
            word = word[:-size]
    return [*before, word, *after]

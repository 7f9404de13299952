"""Small helpers for messages."""

from collections.abc import Iterable
from difflib import SequenceMatcher


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A hint with the nearest known name, or `otherwise` if none is near."""
    best = max(sorted(known), key=lambda other: _likeness(name, other), default=None)
    if best is None or _likeness(name, best) < 0.7:
        return otherwise
    return f"did you mean {best}?"


def _likeness(typed: str, known: str) -> float:
    typed, known = typed.lower(), known.lower()
    if typed == known:
        return 1.0
    if sorted(typed) == sorted(known):
        return 0.9
    if len(typed) == len(known) > 2 and sum(a != b for a, b in zip(typed, known, strict=True)) == 1:
        return 0.81
    return SequenceMatcher(None, typed[:50], known[:50]).ratio()


def counted(count: int, noun: str, plural: str = "") -> str:
    """
    >>> counted(1, "level"), counted(2000, "state")
    ('1 level', '2,000 states')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[str], conjunction: str = "or") -> str:
    """
    >>> listed(["DT", "JJ", "NN"])
    'DT, JJ or NN'
    """
    *rest, last = items
    return f"{', '.join(rest)} {conjunction} {last}" if rest else last


def shortened(text: str, width: int = 40) -> str:
    """
    >>> shortened("a very long   phrase", 15), shortened("unbreakable", 6)
    ('a very long…', 'unbre…')
    """
    text = " ".join(text.split())
    if len(text) <= width:
        return text
    whole_words = text[:width].rpartition(" ")[0]
    return (whole_words if len(whole_words) > width // 2 else text[: width - 1]) + "…"

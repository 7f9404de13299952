"""Tags and words as a grammar writes them."""

import re
from collections.abc import Container
from itertools import chain, count

from gramdev.language.statements import NAME

_RESERVED = frozenset({"ANY", "START", "END", "when", "unless", "_"})
# Before a bracket, these would begin an action.
_FUNCTIONS = frozenset({"file", "contains", "restrict", "set", "mark", "drop", "open", "retag"})


def is_name(category: str) -> bool:
    """True if a pattern can build it."""
    return category not in _RESERVED and re.fullmatch(NAME, category) is not None


def spell_category(category: str, macros: Container[str] = ()) -> str:
    r"""
    >>> print(*map(spell_category, ["PRP$", ",", "$(", "-LRB-", "END", "a>b"]))
    PRP$ <,> <\$\(> <-LRB-> <END> <a\>b>
    """
    if is_name(category) and category not in macros and category not in _FUNCTIONS:
        return category
    return "<" + re.sub(r"[.^$*+?{}\[\]\\|()>\s]", r"\\\g<0>", category) + ">"


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def unused(name: str, taken: Container[str]) -> str:
    """
    >>> unused("joins", {"joins", "joins-2"})
    'joins-3'
    """
    return next(one for one in chain([name], (f"{name}-{n}" for n in count(2))) if one not in taken)


def grouped(options: list[str]) -> str:
    return options[0] if len(options) == 1 else f"({' | '.join(options)})"

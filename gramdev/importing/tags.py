"""What NLTK makes of the text between `<` and `>`.

It searches a string like `<DT>{<JJ><NN>}`, so a tag's regular expression is not alone with its tag.
"""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate

from gramdev.automata import expressions as ex
from gramdev.automata.regexes import RegexError, regexes_to_dfa
from gramdev.importing.algebra import NEVER, Tags, choice

Warn = Callable[[str, str], None]

_TOKEN = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?[=!]|.")
_ANCHORS = ("^", "$", r"\A", r"\Z")
_NO_CHARACTER = r"[^\s\S]"
_TAG_CHARACTER = r"[^\{\}\<\>]"
_SEVERAL_TAGS = r"[^<>{}]+(>\}?\{?<[^<>{}]+)+"


def read_tag(text: str, warn: Warn) -> ex.Expression:
    """Raises `RegexError` for what cannot be carried over."""
    tokens = _TOKEN.findall(text)
    if any(token[0] == "[" and _without_dots(token) != token for token in tokens):
        warn(f"NLTK misreads the dot between [ and ] in <{text}>", r"write it as \.")
        tokens = _TOKEN.findall("".join(_without_dots(t) if t[0] == "[" else t for t in tokens))
    if any(token in _ANCHORS for token in tokens):
        hint = r"write \$ for a dollar sign; an anchor belongs outside the angle brackets"
        warn(f"in NLTK, the part of <{text}> with an anchor matches nothing", hint)
        tokens = [_NO_CHARACTER if token in _ANCHORS else token for token in tokens]
    return choice(*map(_option, _alternatives(tokens)))


def _without_dots(regex: str) -> str:
    return re.sub(r"\\.|\.", lambda found: _TAG_CHARACTER if found[0] == "." else found[0], regex)


def _depths(tokens: list[str]) -> list[int]:
    """How many groups are open after each token."""
    return list(accumulate((token[0] == "(") - (token == ")") for token in tokens))


def _alternatives(tokens: list[str]) -> Iterator[list[str]]:
    depths, start = _depths(tokens), 0
    if depths and (depths[-1] or min(depths) < 0):
        raise RegexError("a round bracket in this tag has no partner", r"for the tag, write <\(>")
    for index, (token, depth) in enumerate(zip(tokens, depths, strict=True)):
        if token == "|" and depth == 0:
            yield tokens[start:index]
            start = index + 1
    yield tokens[start:]


def _option(tokens: list[str]) -> ex.Expression:
    """A look-ahead at the start of a tag is a second test on it."""
    also = []
    while tokens[:1] in (["(?="], ["(?!"]):
        end = _depths(tokens).index(0)
        starts = ("".join(option) for option in _alternatives(tokens[1:end]))
        also.append((tokens[0] == "(?=", tuple(_checked(f"{start}.*") for start in starts)))
        tokens = tokens[end + 1 :]
    regex = _checked("".join(tokens))
    automaton = regexes_to_dfa(((regex, False),))
    if automaton.texts(1) == [] or not any(automaton.dfa.accepts):
        return NEVER
    return ex.Symbol(Tags((regex,), tuple(also)))


def _checked(regex: str) -> str:
    if re.search(r"\(\?[a-zA-Z]+\)", regex):
        raise RegexError("a flag cannot stand in a tag", "spell the cases out: <NN|nn>")
    try:
        regexes_to_dfa(((regex, False),))
    except RegexError as error:
        if "not supported" not in str(error):
            raise
        hint = "a look-ahead can stand at the start of a tag, as in <(?!NNP)NN.*>"
        raise RegexError(str(error), hint) from None
    if 0b11 in regexes_to_dfa(((_without_dots(regex), False), (_SEVERAL_TAGS, False))).dfa.accepts:
        raise RegexError(
            f"in NLTK, <{regex}> also matches > and <, and so runs on over several tags",
            "repeat a dot or a plain class instead: <[^V].*>, <[A-Z]+>",
        )
    return regex

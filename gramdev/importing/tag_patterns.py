"""Reads one of NLTK's tag patterns, such as `<DT>?<JJ>*<NN.*>+`."""

import re
from typing import NoReturn

from gramdev.automata import expressions as ex
from gramdev.automata.regexes import RegexError
from gramdev.compiler.lowering import MAX_COUNT
from gramdev.compiler.scope import fail
from gramdev.errors import Place, Problem
from gramdev.importing import algebra as a
from gramdev.importing.tags import read_tag
from gramdev.language.pasted import typographic_mistake

_MAX_NESTING = 20
_QUANTIFIER = re.compile(r"([?*+]|\{(?:[0-9]+,?|[0-9]*,[0-9]+)\})([?+]?)")
_TOKEN = re.compile(rf"<[^<>{{}}]*>|\(\?.?|{_QUANTIFIER.pattern}|\\.|.")
_SHORT_QUANTIFIERS = {"?": "0,1", "*": "0,", "+": "1,"}
_ANCHORS = {"^": a.Anchor.START, r"\A": a.Anchor.START, "$": a.Anchor.END, r"\Z": a.Anchor.END}


def read_tag_pattern(
    text: str, place: Place, warnings: list[Problem], within_chunks: bool
) -> ex.Expression:
    """`place` is that of the rule. Within a chunk, a brace hides the edges of the sentence."""
    reader = _Reader(text, place, warnings, within_chunks)
    try:
        return reader.read()
    except RegexError as error:
        fail(place, str(error), error.hint)


class _Reader:
    def __init__(
        self, text: str, place: Place, warnings: list[Problem], within_chunks: bool
    ) -> None:
        self._tokens = [found[0] for found in _TOKEN.finditer("".join(text.split()))][::-1]
        self._place, self._warnings, self._within_chunks = place, warnings, within_chunks

    def read(self) -> ex.Expression:
        expression = self._choice(0)
        if self._tokens:
            self._refuse("a ) closes nothing", r"remove it, or write <\)> for the tag")
        return expression

    def _refuse(self, message: str, hint: str) -> NoReturn:
        fail(self._place, message, hint)

    def _warn(self, message: str, hint: str) -> None:
        self._warnings.append(Problem(self._place, message, hint, "warning", "nltk"))

    def _peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _choice(self, depth: int) -> ex.Expression:
        options = [self._sequence(depth)]
        while self._peek() == "|":
            self._tokens.pop()
            options.append(self._sequence(depth))
        return a.choice(*options)

    def _sequence(self, depth: int) -> ex.Expression:
        parts = []
        while self._peek() not in ("", "|", ")"):
            part = self._atom(self._tokens.pop(), depth)
            if quantifier := _QUANTIFIER.fullmatch(self._peek()):
                self._tokens.pop()
                part = self._repeat(part, *quantifier.groups())
            parts.append(part)
        return a.sequence(*parts)

    def _atom(self, token: str, depth: int) -> ex.Expression:
        if token[0] == "<" and len(token) > 1:
            return read_tag(token[1:-1], self._warn)
        if token[0] == "(":
            return self._group(token, depth + 1)
        if token in _ANCHORS and self._within_chunks:
            hint = "NLTK's anchors stand for the edges of the sentence, outside all chunks"
            self._warn(f"{token} matches nowhere in a chink, split or merge rule", hint)
            return a.NEVER
        if token in _ANCHORS:
            return ex.Symbol(_ANCHORS[token])
        return self._stray(token)

    def _stray(self, token: str) -> ex.Expression:
        if _QUANTIFIER.fullmatch(token):
            self._refuse(f"{token} has nothing to repeat", "put one quantifier after a tag: <NN>+")
        if token in "<>" or token[-1] in "<>":
            hint = "a tag stands between one < and one >, and has no brace in it: <NN.*>"
            self._refuse(f"a {token[-1]} has no partner", hint)
        if token in "{}":
            self._refuse(f"a {token} is out of place", "give each rule a line of its own")
        if token == "[" or re.fullmatch(r"\\[a-zA-Z0-9]?", token):
            hint = "it belongs inside a tag; a choice of tags reads <NN|NNS> or (<NN>|<NNS>)"
            self._refuse(f"{token} between tags cannot be carried over", hint)
        if problem := typographic_mistake(self._place, token):
            self._refuse(problem.message, problem.hint)
        hint = "put each tag in angle brackets, with nothing between them: <DT><NN.*>"
        self._warn("in NLTK, text outside the angle brackets matches nothing", hint)
        return a.NEVER

    def _group(self, opening: str, depth: int) -> ex.Expression:
        if opening not in ("(", "(?:", "(?=", "(?!"):
            hint = "use a plain group, a look-ahead, or a rule with a context: <DT>{<NN>}"
            self._refuse(f"a group that begins with {opening} cannot be carried over", hint)
        if depth > _MAX_NESTING:
            self._refuse(f"brackets nest more than {_MAX_NESTING} deep", "use several stages")
        body = self._choice(depth)
        if not self._tokens:
            self._refuse("a ( is never closed", r"add the ), or write <\(> for the tag")
        self._tokens.pop()
        return self._ahead(body, opening == "(?=") if opening[-1] in "=!" else body

    def _ahead(self, body: ex.Expression, positive: bool) -> ex.Expression:
        if set(a.assertions(body)) - {a.Anchor.END}:
            hint = "a look-ahead may hold tags and $"
            self._refuse("a ^ or a look-ahead inside a look-ahead cannot be carried over", hint)
        return a.ahead(body, positive)

    def _repeat(self, body: ex.Expression, quantifier: str, mode: str) -> ex.Expression:
        counts = _SHORT_QUANTIFIERS.get(quantifier, quantifier[1:-1]).split(",")
        if any(len(count) > 9 or int(count or 0) > MAX_COUNT for count in counts):
            self._refuse(f"a count is at most {MAX_COUNT:,}", "use * or + for no limit")
        least, most = int(counts[0] or 0), int(counts[-1]) if counts[-1] else None
        if most is not None and most < least:
            self._refuse("the counts are in the wrong order", "put the smaller one first")
        if most not in (0, 1) and a.empty_conditions(body) - set(a.Anchor):
            message = "a repeated group that can be a look-ahead alone cannot be carried over"
            self._refuse(message, "put a tag after the look-ahead, or move it out of the group")
        if mode != "+":
            return a.python_repeat(body, least, most, lazy=mode == "?")
        if not a.tags_of(body):
            hint = "leave out the second +, or put it after a single tag"
            self._refuse("a possessive repetition of a group cannot be carried over", hint)
        # Possessive: it stops only at its limit, or where the tag does not follow.
        full = a.NEVER if most is None else a.repeat(body, most, most)
        return a.choice(full, a.sequence(a.repeat(body, least, most), a.ahead(body, False)))

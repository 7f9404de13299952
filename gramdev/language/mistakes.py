"""Syntax errors in the grammarian's words, with the likeliest cure."""

import re

from lark import UnexpectedInput, UnexpectedToken

from gramdev.errors import Place, Problem
from gramdev.language.statements import KEYWORDS, MAX_NESTING, NAME, RawStatement
from gramdev.wording import did_you_mean, shortened

_USUAL_INDENT = 4
_GO_ON_HINT = "to go on with the line above, begin with | or keep a bracket open"
_CLOSER = {"(": ")", "[": "]", "{": "}"}
_FORMS = {
    "pattern": "a pattern reads: NP -> DT? JJ* NN+",
    "query": "a search is the right side of a pattern: DT JJ* NN when _ IN",
    "let": "a macro reads: let Noun = NN | NNS",
    "level": "a level reads: level chunks, or level clauses (backward, repeat 3)",
    "relation": "a relation reads: relation SUBJ -> NP:dep VP:head",
    "frames": "frames read: frames arg by frame, with entries such as trans = NP:nsubj NP:obj",
    "include": 'put the path in double quotes: include "core.cascade"',
    "feature": "a feature reads: feature agr = (Masc Fem) * Case(Nom Acc)",
    "lexicon": 'a lexicon reads: lexicon agr, or lexicon agr from "file.tsv"',
    "chunks": "list the categories with spaces between: chunks NP VP PP",
    "feats": "list the attributes with spaces between: feats Harmony Strength",
    "tags": "write tags upos or tags xpos",
    "test": 'put the path in double quotes: test "news.brackets"',
    "expression": 'a lexicon entry reads: "der" = Masc.Nom | Fem.Dat',
}
_CHARACTER_HINTS = {
    '"': 'close the quote on the same line; inside it, write \\" for a quote mark',
    "'": "put a word in double quotes, and a tag such as '' in angle brackets",
    "^": "for the start of the sentence, end the pattern with: when START _",
    "<": "close it with > on the same line",
    "/": "close the regular expression with / on the same line",
    ".": r"write <\.> for the full-stop tag, and <NN.*> for a regular expression",
    ",": "elements follow each other without commas; write <,> for the comma tag",
    ":": "a role reads NP:subject; write <:> for the colon tag",
    "-": "a difference has spaces around it: A - B",
    "@": "put the role in round brackets: PP:(nmod@NP), or PP:(obl | nmod@NP)",
    "`": "put such a tag in angle brackets: <``>",
    "{": 'a count reads A{2,4}, and a test reads NN{word="dog"}',
}
_CONTEXT_HINT = "an _ stands for the match: when DT _, unless _ POS, restrict(A => L _ R)"
_EXPECTATION_HINTS = {
    "OPERATOR": 'a test reads NN{word="dog"}, and a count reads A{2,4}',
    "ATTRIBUTE": 'a test reads NN{word="dog"}, and a count reads A{2,4}',
}


def bracket_mistake(raw: RawStatement) -> Problem | None:
    opened: list[re.Match[str]] = []
    for bracket in re.finditer(r"[][(){}]", raw.skeleton):
        place = _within(raw.place, *bracket.span())
        if bracket[0] in _CLOSER:
            opened.append(bracket)
            if len(opened) > MAX_NESTING:
                message = f"brackets nest more than {MAX_NESTING} deep"
                return Problem(place, message, "split the pattern over several levels")
        elif not opened:
            hint = f"remove it, or write <\\{bracket[0]}> for the tag"
            return Problem(place, f"this {bracket[0]} closes nothing", hint)
        elif (opener := opened.pop()[0]) + bracket[0] not in ("()", "[]", "{}"):
            return Problem(place, f"this {bracket[0]} closes a {opener}", f"use {_CLOSER[opener]}")
    # An unclosed quote hides the brackets after it, and is the better thing to report.
    if opened and not re.search(r'<|(?<!")"(?!")', raw.skeleton):
        last = opened[-1]
        place = _within(raw.place, *last.span())
        return Problem(
            place, f"this {last[0]} is never closed", f"add the matching {_CLOSER[last[0]]}"
        )
    return None


def stray_statement(raw: RawStatement, takes_entries: bool) -> Problem:
    first_line = raw.skeleton.split("\n")[0].rstrip()
    place = _within(raw.place, 0, len(first_line))
    word = re.match(NAME, first_line)
    if first_line.startswith("(", word.end() if word else 0):
        hint = _GO_ON_HINT
    elif word and (near := did_you_mean(word[0], KEYWORDS)) and word[0] not in KEYWORDS:
        hint = near
    elif re.search("->|→", first_line):
        hint = "a pattern has one category before the arrow: NP -> DT? JJ* NN+"
    elif place.column > _USUAL_INDENT and not takes_entries:
        hint = _GO_ON_HINT
    elif takes_entries:
        hint = _FORMS["expression"]
    elif word and re.match(r"\s*(=>|=|:|--?|::=)", first_line[word.end() :]):
        hint = f"write {word[0]} -> … for a pattern, or let {word[0]} = … for a macro"
    elif re.match(r'"+i?\s*=', first_line):
        hint = "a lexicon entry belongs under a line such as: lexicon agr"
    else:
        hint = _GO_ON_HINT
    return Problem(place, f"“{shortened(place.text)}” is not a statement", hint)


def syntax_mistake(rule: str, part: Place, failure: UnexpectedInput) -> Problem:
    token = failure.token if isinstance(failure, UnexpectedToken) else None
    if token is not None and token.type == "$END":
        end = part.start + len(part.text.rstrip())
        hint = _FORMS[rule]
        if "_GAP" in getattr(failure, "expected", ()) and re.search(
            r"\b(when|unless)\b", part.text
        ):
            hint = _CONTEXT_HINT
        if part.text.endswith("|"):
            hint = "to go on over several lines, put the | at the start of the next one"
        return Problem(Place(part.source, max(0, end - 1), end), "the statement stops short", hint)
    start = failure.pos_in_stream or 0
    place = _within(part, start, start + (len(token) if token else 1))
    hint = _FORMS[rule]
    if isinstance(failure, UnexpectedToken):
        hint = next((h for name, h in _EXPECTATION_HINTS.items() if name in failure.expected), hint)
    if place.text in ("->", "→"):
        hint = "begin each pattern on a line of its own"
    elif place.text in ("_", "when", "unless") or (place.text == ")" and "restrict" in part.text):
        hint = _CONTEXT_HINT
    elif rule in ("pattern", "relation", "let", "expression", "query") or not token:
        hint = next((h for chars, h in _CHARACTER_HINTS.items() if place.text in chars), hint)
    if place.text in ('"', "<", "/"):
        return Problem(place, f"this {place.text} is never closed", hint)
    shown = shortened(place.text) if place.text.isprintable() else ascii(place.text)[1:-1]
    return Problem(place, f"“{shown}” cannot stand here", hint)


def _within(place: Place, start: int, end: int) -> Place:
    return Place(place.source, place.start + start, place.start + end)

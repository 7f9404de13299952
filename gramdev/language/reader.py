"""Reads a grammar's statements with Lark, and reports every one that is malformed."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, UnexpectedInput

from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.builder import Builder
from gramdev.language.mistakes import bracket_mistake, stray_statement, syntax_mistake
from gramdev.language.pasted import pasting_mistake, typographic_mistake
from gramdev.language.statements import (
    KEYWORDS,
    NAME,
    WORD_END,
    RawStatement,
    skeleton_of,
    split_statements,
)


def read_statements(source: Source) -> tuple[list[s.Statement], list[Problem]]:
    statements: list[s.Statement] = []
    problems: list[Problem] = []
    takes_entries = False
    for raw in split_statements(source):
        try:
            statements.append(_read_statement(raw, takes_entries))
        except GrammarError as error:
            pasted = pasting_mistake(raw)
            problems += [pasted] if pasted else error.problems
            statements.append(s.Broken(raw.place, raw.kind, raw.name))
        if raw.kind not in ("other", "let"):
            takes_entries = raw.kind in ("lexicon", "frames")
    return statements, problems


def read_expression(place: Place) -> s.Expression:
    return _parse("expression", place, place)  # type: ignore[no-any-return]


def read_query(source: Source) -> s.Pattern:
    """One line that is the right side of a pattern."""
    place = Place(source, 0, len(source.text))
    raw = RawStatement(place, "query", "", skeleton_of(source.text))
    if problem := typographic_mistake(place, raw.skeleton) or bracket_mistake(raw):
        raise GrammarError(problem)
    return _parse("query", place, place)  # type: ignore[no-any-return]


def _read_statement(raw: RawStatement, takes_entries: bool) -> Any:
    place = raw.place
    if problem := bracket_mistake(raw):
        raise GrammarError(problem)
    if raw.kind != "other":
        start = place.start + (0 if raw.kind == "pattern" else len(raw.kind))
        return _parse(raw.kind, place, Place(place.source, start, place.end))
    equals = re.match(r"(?:\{[^{}]*\}|[^={])*=", raw.skeleton)
    if not (takes_entries and equals):
        raise GrammarError(stray_statement(raw, takes_entries))
    words = Place(place.source, place.start, place.start + equals.end() - 1)
    value = Place(place.source, words.end + 1, place.end)
    return s.Entry(place, read_expression(words), read_expression(value))


def _parse(rule: str, statement: Place, part: Place) -> Any:
    try:
        tree = _parser().parse(part.text, start=rule)
    except UnexpectedInput as failure:
        raise GrammarError(syntax_mistake(rule, part, failure)) from None
    return Builder(statement, part).transform(tree)


@cache
def _parser() -> Lark:
    rules = Path(__file__).with_name("cascade.lark").read_text(encoding="utf-8")
    return Lark(
        f"{rules}\nNAME: /{NAME}/\nWORD_END: /{WORD_END}/\n",
        parser="lalr",
        start=["pattern", "expression", "query", *KEYWORDS],
        propagate_positions=True,
    )

"""Reads a grammar's statements with Lark, and reports every one that is malformed."""

import re
from typing import Any

from lark import UnexpectedInput

from gramdev.cancelling import checkpoint
from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.builder import Builder
from gramdev.language.mistakes import bracket_mistake, stray_statement, syntax_mistake
from gramdev.language.parser import parser
from gramdev.language.pasted import pasting_mistake, typographic_mistake
from gramdev.language.recent import Recent
from gramdev.language.statements import RawStatement, skeleton_of, split_statements
from gramdev.language.summaries import summary_of

MAX_ERRORS = 200
MAX_STATEMENT = 100_000

_NOWHERE = Source("", "")
_trees: Recent[s.Statement] = Recent(s.MAX_CHARACTERS)


def read_statements(source: Source) -> tuple[list[s.Statement], list[Problem]]:
    statements: list[s.Statement] = []
    problems: list[Problem] = []
    takes_entries = False
    for raw in split_statements(source):
        checkpoint()
        if len(problems) == MAX_ERRORS:
            problems.append(too_many_errors(raw.place))
            break
        try:
            statements.append(_recall_statement(raw, takes_entries))
        except GrammarError as error:
            pasted = pasting_mistake(raw)
            problems += [pasted] if pasted else error.problems
            statements.append(s.Broken(raw.place, raw.kind, raw.name))
        if raw.kind not in ("other", "let"):
            takes_entries = raw.kind in ("lexicon", "frames")
    return statements, problems


def too_many_errors(place: Place) -> Problem:
    message = f"after {MAX_ERRORS} errors, the rest is not looked at"
    return Problem(place, message, "mend those above, and check that this file is a grammar")


def read_expression(place: Place) -> s.Expression:
    return _parse("expression", place, place)  # type: ignore[no-any-return]


def read_query(source: Source) -> s.Pattern:
    """One line that is the right side of a pattern."""
    place = Place(source, 0, len(source.text))
    raw = RawStatement(place, "query", "", skeleton_of(source.text))
    if problem := typographic_mistake(place, raw.skeleton) or bracket_mistake(raw):
        raise GrammarError(problem)
    return _parse("query", place, place)  # type: ignore[no-any-return]


def _recall_statement(raw: RawStatement, takes_entries: bool) -> s.Statement:
    """A text that was read before, wherever it stood, is not parsed again."""
    place = raw.place
    key = place.text, raw.kind, takes_entries and raw.kind == "other"
    if tree := _trees.get(key):
        return s.moved(tree, place.source, place.start)
    statement: s.Statement = _read_statement(raw, takes_entries)
    summary_of(statement)  # now, so that the copies have it
    _trees.put(key, s.moved(statement, _NOWHERE, -place.start), len(place.text))
    return statement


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
    if part.end - part.start > MAX_STATEMENT:
        message = f"this statement is longer than {MAX_STATEMENT:,} characters"
        raise GrammarError(Problem(statement, message, 'move its words to a file("list.txt")'))
    try:
        tree = parser().parse(part.text, start=rule)
    except UnexpectedInput as failure:
        raise GrammarError(syntax_mistake(rule, part, failure)) from None
    built = Builder(statement, part).transform(tree)
    if part.end - part.start > s.MAX_DEPTH and _is_too_deep(built):
        message = f"this is too large: {s.TOO_DEEP}"
        raise GrammarError(Problem(statement, message, "simplify it, or use several levels"))
    return built


def _is_too_deep(root: s.Located) -> bool:
    layer = [root]
    for _ in range(s.MAX_DEPTH + 1):
        layer = [child for node in layer for child in s.children(node)]
        if not layer:
            return False
    return True

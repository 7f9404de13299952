"""A search expression as a level of one pattern, with a grammar's macros and features."""

from dataclasses import replace

from gramdev.automata.expressions import TooLargeError
from gramdev.compiler.levels import compile_level
from gramdev.compiler.lowering import lower_pattern
from gramdev.compiler.model import Grammar
from gramdev.compiler.rules import LevelOptions
from gramdev.compiler.scope import fail
from gramdev.errors import GrammarError, Place, Source
from gramdev.language.reader import read_query
from gramdev.runtime.tables import Stage


def compile_query(grammar: Grammar, text: str) -> Stage:
    source = Source("<search>", " ".join(text.splitlines()), grammar.source.folder)
    pattern, end = read_query(source), len(grammar.source.text)
    included_at = grammar.scope.included_at | {source: Place(grammar.source, end, end)}
    scope = replace(
        grammar.scope, included_at=included_at, problems={}, mentions={}, role_choices={}
    )
    scope.begin_statement()
    try:
        rule = lower_pattern(pattern, scope).rule
        if errors := [problem for problem in scope.problems if problem.severity == "error"]:
            raise GrammarError(*errors)
        return Stage(
            "search", compile_level((rule,), LevelOptions(), grammar.tables.features).tables
        )
    except (OverflowError, TooLargeError) as error:
        fail(pattern.place, f"this is too large: {error}", "use smaller counts")

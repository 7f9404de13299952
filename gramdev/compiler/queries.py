"""A search expression as a level of one pattern, with a grammar's macros and features."""

from dataclasses import replace

from gramdev.automata.effort import allowance
from gramdev.automata.expressions import TooLargeError
from gramdev.compiler.levels import MAX_LEVEL_STEPS, compile_level
from gramdev.compiler.lowering import lower_pattern
from gramdev.compiler.model import Grammar
from gramdev.compiler.rules import LevelOptions
from gramdev.compiler.scope import fail
from gramdev.compiler.text_values import compile_regexes
from gramdev.errors import GrammarError, Place, Source
from gramdev.language.reader import read_query
from gramdev.runtime.tables import Stage


def compile_query(grammar: Grammar, text: str) -> Stage:
    source = Source("<search>", " ".join(text.splitlines()), grammar.source.folder)
    pattern, end = read_query(source), len(grammar.source.text)
    included_at = grammar.scope.included_at | {source: Place(grammar.source, end, end)}
    scope = replace(grammar.scope, included_at=included_at, problems={}, role_choices={})
    scope.begin_statement()
    try:
        with allowance(MAX_LEVEL_STEPS):
            compile_regexes(pattern, set())
            rule, _ = lower_pattern(pattern, scope)
            if errors := [problem for problem in scope.problems if problem.severity == "error"]:
                raise GrammarError(*errors)
            automata = compile_level((rule,), LevelOptions(), grammar.tables.features)
    except (OverflowError, TooLargeError) as error:
        fail(pattern.place, f"this is too large: {error}", "use smaller counts")
    return Stage("search", automata.tables)

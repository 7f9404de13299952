"""The compiler's passes in order: read, gather definitions, build each level's automata."""

from dataclasses import dataclass
from pathlib import Path

from gramdev.automata.expressions import TooLargeError
from gramdev.compiler.definitions import Definitions, gather_definitions
from gramdev.compiler.levels import compile_level
from gramdev.compiler.model import Grammar, Level, Outline, Pattern
from gramdev.compiler.scope import Scope, fail
from gramdev.errors import GrammarError, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.reader import read_statements
from gramdev.runtime.tables import CascadeTables
from gramdev.textfiles import read_source
from gramdev.wording import did_you_mean


@dataclass(frozen=True)
class Analysis:
    """`grammar` is None if any of the problems is an error."""

    source: Source
    grammar: Grammar | None
    outline: Outline
    problems: tuple[Problem, ...]


def load_grammar(path: Path) -> Grammar:
    return compile_grammar(read_source(path, GrammarError))


def compile_grammar(source: Source) -> Grammar:
    analysis = analyze(source)
    if analysis.grammar is None:
        raise GrammarError(*(p for p in analysis.problems if p.severity == "error"))
    return analysis.grammar


def analyze(source: Source) -> Analysis:
    statements, syntax_errors = read_statements(source)
    definitions = gather_definitions(statements)
    scope = definitions.scope
    _warn_of_unbuilt_chunks(definitions)
    levels = []
    for statement, patterns in definitions.levels:
        with scope.collecting():
            levels.append(_build_level(statement, patterns, scope))
    problems = in_file_order([*syntax_errors, *scope.problems])
    sound = not any(problem.severity == "error" for problem in problems)
    grammar = _assemble(source, definitions, tuple(levels)) if sound else None
    return Analysis(source, grammar, _outline(definitions), problems)


def in_file_order(problems: list[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(problems, key=lambda p: (p.file, p.line or 0, p.column or 0)))


def _warn_of_unbuilt_chunks(definitions: Definitions) -> None:
    scope = definitions.scope
    for name in definitions.chunks:
        if name.text not in scope.built:
            hint = did_you_mean(name.text, scope.built, "its gold chunks will all count as missed")
            scope.warn(name.place, f"no pattern builds {name.text}", hint)


def _build_level(statement: s.Level, patterns: list[Pattern], scope: Scope) -> Level:
    features = tuple(scope.features.values())
    try:
        automata = compile_level(tuple(pattern.rule for pattern in patterns), features)
    except TooLargeError as error:
        culprit = patterns[-1]
        for count, pattern in enumerate(patterns[:-1], 1):
            try:
                compile_level(tuple(earlier.rule for earlier in patterns[:count]), features)
            except TooLargeError:
                culprit = pattern
                break
        message = f"with this {culprit.category} pattern, level {statement.name.text} needs {error}"
        fail(culprit.place, message, "use smaller counts, or move patterns to a level of their own")
    return Level(statement.name.text, statement.place, tuple(patterns), automata)


def _assemble(source: Source, definitions: Definitions, levels: tuple[Level, ...]) -> Grammar:
    lexicons = definitions.lexicons.values()
    tables = CascadeTables(
        levels=tuple(level.automata.tables for level in levels),
        features=tuple(definitions.scope.features.values()),
        lexicons=tuple(tuple(part for part, _ in lexicon) for lexicon in lexicons),
        tag_column=definitions.tag_column,
        chunks=frozenset(name.text for name in definitions.chunks) or None,
    )
    places = tuple(tuple(place for _, place in lexicon) for lexicon in lexicons)
    tests = tuple(definitions.tests)
    return Grammar(source, levels, tables, tests, definitions.element_macros, places)


def _outline(definitions: Definitions) -> Outline:
    scope = definitions.scope
    return Outline(
        levels=tuple(level.name for level, _ in definitions.levels),
        categories=scope.built,
        macros=tuple(sorted(scope.macros)),
        features={name: tuple(feature.bits_of_member) for name, feature in scope.features.items()},
        mentions=tuple(scope.mentions),
        tests=tuple(definitions.tests),
        tag_column=definitions.tag_column,
    )

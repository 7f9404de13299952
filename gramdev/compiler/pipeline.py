"""The compiler's passes in order: read, gather definitions, build each stage's automata."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from gramdev.automata.effort import allowance, is_exhausted, spend, unmetered
from gramdev.automata.expressions import TooLargeError
from gramdev.compiler.definitions import Definitions, StageDraft, gather_definitions
from gramdev.compiler.levels import MAX_LEVEL_STEPS, compile_level
from gramdev.compiler.model import FirstMade, Grammar, Level, Outline
from gramdev.compiler.readings import compile_choices
from gramdev.compiler.rules import NO_PHRASE
from gramdev.compiler.scope import Scope, fail
from gramdev.errors import GrammarError, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.includes import Document, read_document
from gramdev.language.summaries import nodes_of
from gramdev.runtime.kernels.arrays import BEGIN, PHRASE, RETAG
from gramdev.runtime.tables import CascadeTables, ChoiceTables, Stage
from gramdev.textfiles import read_source
from gramdev.wording import did_you_mean

MAX_GRAMMAR_STEPS = 30_000_000
_MOST_HINTS = 20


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
    return sound_grammar(analyze(source))


def sound_grammar(analysis: Analysis) -> Grammar:
    """Raises the analysis's errors, if it has any."""
    if analysis.grammar is None:
        raise GrammarError(*(p for p in analysis.problems if p.severity == "error"))
    return analysis.grammar


def analyze(source: Source, drafts: Mapping[Path, str] | None = None) -> Analysis:
    document = read_document(source, drafts or {})
    stages, choices = [], None
    with allowance(MAX_GRAMMAR_STEPS):
        definitions = gather_definitions(document, source.folder)
        scope = definitions.scope
        for draft in definitions.stages:
            if is_exhausted() and _has_error(scope.problems):
                break
            with scope.collecting():
                stages.append(build_stage(draft, scope))
        else:
            with scope.collecting():
                choices = _build_choices(definitions)
    _warn_of_unbuilt_chunks(definitions)
    problems = in_file_order([*document.problems, *scope.problems])
    sound = not _has_error(problems)
    grammar = _assemble(source, definitions, tuple(stages), choices) if sound else None
    return Analysis(source, grammar, _outline(document, definitions), problems)


def _has_error(problems: Iterable[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)


def in_file_order(problems: list[Problem]) -> tuple[Problem, ...]:
    distinct = {(p.file, p.line or 0, p.column or 0, p.message): p for p in problems}
    return tuple(distinct[key] for key in sorted(distinct))


def _warn_of_unbuilt_chunks(definitions: Definitions) -> None:
    scope = definitions.scope
    unbuilt = (name for name in definitions.chunks if name.text not in scope.built)
    for count, name in enumerate(unbuilt):
        known = scope.built if count < _MOST_HINTS else ()
        hint = did_you_mean(name.text, known, "its gold chunks will all count as missed")
        scope.warn(name.place, f"no pattern builds {name.text}", hint, "unknown-category")


def build_stage(draft: StageDraft, scope: Scope) -> Level:
    rules, features = tuple(p.rule for p in draft.patterns), tuple(scope.features.values())

    reasons: dict[int, str] = {}

    def is_too_large(count: int) -> bool:
        try:
            # The whole search for the culprit may take as long as the attempt did.
            with unmetered(), allowance(MAX_LEVEL_STEPS // (len(rules) - 1).bit_length()):
                compile_level(rules[:count], draft.options, features)
        except TooLargeError as error:
            reasons[count] = str(error)
            return True
        return False

    try:
        with allowance(MAX_LEVEL_STEPS):
            automata = compile_level(rules, draft.options, features)
    except TooLargeError as error:
        if is_exhausted() or not rules:
            message = f"with {draft.name.text}, the grammar needs {error}"
            fail(draft.place, message, "simplify its largest levels, or split the grammar")
        index = bisect_left(range(1, len(rules)), True, key=is_too_large)
        culprit = draft.patterns[index]
        with suppress(TooLargeError):
            spend(MAX_LEVEL_STEPS // 2)  # for the search
        message = f"with this {culprit.category} pattern, {draft.name.text} needs {error}"
        if reasons.get(index + 1, str(error)) != str(error):
            message = f"{draft.name.text} needs {error}, and grows large with this pattern"
        fail(culprit.place, message, "use smaller counts, or move patterns to a level of their own")
    return Level(draft.name.text, draft.place, draft.options, tuple(draft.patterns), automata)


def _build_choices(definitions: Definitions) -> ChoiceTables | None:
    scope = definitions.scope
    rules = (pattern.rule for draft in definitions.stages for pattern in draft.patterns)
    if not any(rule.gives_dependents for rule in rules):
        return None
    readings, features = tuple(scope.role_choices.items()), tuple(scope.features.values())
    try:
        with allowance(MAX_LEVEL_STEPS):
            return compile_choices(readings, tuple(definitions.frames), features)
    except TooLargeError as error:
        patterns = (p for draft in definitions.stages for p in draft.patterns)
        place = definitions.frames_place or next(
            p.place for p in patterns if p.rule.gives_dependents
        )
        fail(place, f"frames and readings need {error}", "use fewer tests in slots and after @")


def _assemble(
    source: Source,
    definitions: Definitions,
    levels: tuple[Level, ...],
    choices: ChoiceTables | None,
) -> Grammar:
    lexicons = definitions.lexicons.values()
    tables = CascadeTables(
        stages=tuple(map(as_stage, levels)),
        features=tuple(definitions.scope.features.values()),
        lexicons=tuple(tuple(part for part, _ in lexicon) for lexicon in lexicons),
        choices=choices,
        tag_column=definitions.tag_column,
        chunks=frozenset(name.text for name in definitions.chunks) or None,
    )
    places = tuple(tuple(place for _, place in lexicon) for lexicon in lexicons)
    tests = tuple(definitions.tests)
    return Grammar(
        source, levels, tables, tests, definitions.element_macros, places, definitions.scope
    )


def as_stage(level: Level) -> Stage:
    options = level.options
    return Stage(
        name=level.name,
        tables=level.automata.tables,
        is_relation=options.is_relation,
        passes=options.repeat or 1,
        inside=options.inside,
        switched_on=not options.optional,
    )


def _first_made(definitions: Definitions) -> dict[str, FirstMade]:
    found: dict[str, FirstMade] = {}
    for stage, draft in enumerate(definitions.stages):
        for rule in (pattern.rule for pattern in draft.patterns if not draft.options.is_relation):
            actions = (action for action in rule.actions if action.kind != BEGIN)
            for category, kind in [
                (rule.category, PHRASE),
                *((a.category, a.kind) for a in actions),
            ]:
                found.setdefault(
                    category or NO_PHRASE, FirstMade(stage, draft.name.text, kind == RETAG)
                )
    return found


def _outline(document: Document, definitions: Definitions) -> Outline:
    scope = definitions.scope
    nodes = nodes_of(document.statements, *get_args(s.NamesFile))
    return Outline(
        levels=tuple(draft.name for draft in definitions.stages if not draft.options.is_relation),
        categories=scope.built,
        macros=tuple(sorted(scope.macros)),
        features={name: tuple(feature.bits_of_member) for name, feature in scope.features.items()},
        statements=document.statements,
        by_statement=definitions.mentions,
        first_made=_first_made(definitions),
        tests=tuple(definitions.tests),
        tag_column=definitions.tag_column,
        paths=tuple(
            path for node in nodes if isinstance(node, s.NamesFile) and (path := node.path)
        ),
        included_at=document.included_at,
    )

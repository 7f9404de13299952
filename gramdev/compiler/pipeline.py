"""The compiler's passes in order: read, gather definitions, build each stage's automata."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from gramdev.automata.expressions import TooLargeError
from gramdev.compiler.definitions import Definitions, StageDraft, gather_definitions
from gramdev.compiler.levels import compile_level
from gramdev.compiler.model import FirstMade, Grammar, Level, Outline
from gramdev.compiler.readings import compile_choices
from gramdev.compiler.rules import NO_PHRASE, Action, leaves
from gramdev.compiler.scope import Scope, fail
from gramdev.errors import GrammarError, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.includes import Document, read_document
from gramdev.runtime.kernels.arrays import BEGIN, PHRASE, RETAG
from gramdev.runtime.tables import CascadeTables, ChoiceTables, Stage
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


def analyze(source: Source, drafts: Mapping[Path, str] | None = None) -> Analysis:
    document = read_document(source, drafts or {})
    definitions = gather_definitions(document, source.folder)
    scope = definitions.scope
    _warn_of_unbuilt_chunks(definitions)
    stages, choices = [], None
    for draft in definitions.stages:
        with scope.collecting():
            stages.append(build_stage(draft, scope))
    with scope.collecting():
        choices = _build_choices(definitions, source)
    problems = in_file_order([*document.problems, *scope.problems])
    sound = not any(problem.severity == "error" for problem in problems)
    grammar = _assemble(source, definitions, tuple(stages), choices) if sound else None
    return Analysis(source, grammar, _outline(document, definitions), problems)


def in_file_order(problems: list[Problem]) -> tuple[Problem, ...]:
    distinct = {(p.file, p.line or 0, p.column or 0, p.message): p for p in problems}
    return tuple(distinct[key] for key in sorted(distinct))


def _warn_of_unbuilt_chunks(definitions: Definitions) -> None:
    scope = definitions.scope
    for name in definitions.chunks:
        if name.text not in scope.built:
            hint = did_you_mean(name.text, scope.built, "its gold chunks will all count as missed")
            scope.warn(name.place, f"no pattern builds {name.text}", hint, "unknown-category")


def build_stage(draft: StageDraft, scope: Scope) -> Level:
    rules, features = tuple(p.rule for p in draft.patterns), tuple(scope.features.values())

    def is_too_large(count: int) -> bool:
        try:
            compile_level(rules[:count], draft.options, features)
        except TooLargeError:
            return True
        return False

    try:
        automata = compile_level(rules, draft.options, features)
    except TooLargeError as error:
        culprit = draft.patterns[bisect_left(range(1, len(rules)), True, key=is_too_large)]
        message = f"with this {culprit.category} pattern, {draft.name.text} needs {error}"
        fail(culprit.place, message, "use smaller counts, or move patterns to a level of their own")
    return Level(draft.name.text, draft.place, draft.options, tuple(draft.patterns), automata)


def _build_choices(definitions: Definitions, source: Source) -> ChoiceTables | None:
    scope = definitions.scope
    rules = (pattern.rule for draft in definitions.stages for pattern in draft.patterns)
    labels = (leaf for rule in rules for leaf in leaves(rule.expression) if hasattr(leaf, "gifts"))
    if all(label.gifts.role in (None, "head") for label in labels):
        return None
    try:
        features = tuple(scope.features.values())
        return compile_choices(
            tuple(scope.role_choices.items()), tuple(definitions.frames), features
        )
    except TooLargeError as error:
        problem = Problem(source.name, f"the frames need {error}", "use fewer tests in their slots")
        raise GrammarError(problem) from None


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
            actions = (
                a for a in leaves(rule.expression) if isinstance(a, Action) and a.kind != BEGIN
            )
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
    nodes = (node for statement in document.statements for node in s.walk(statement))
    return Outline(
        levels=tuple(draft.name for draft in definitions.stages if not draft.options.is_relation),
        categories=scope.built,
        macros=tuple(sorted(scope.macros)),
        features={name: tuple(feature.bits_of_member) for name, feature in scope.features.items()},
        statements=document.statements,
        mentions=tuple(scope.mentions),
        readers={
            name: (stage, (draft.options.repeat or 1) > 1)
            for stage, draft in reversed(list(enumerate(definitions.stages)))
            for name in draft.mentions
        },
        first_made=_first_made(definitions),
        tests=tuple(definitions.tests),
        tag_column=definitions.tag_column,
        paths=tuple(
            path for node in nodes if isinstance(node, s.NamesFile) and (path := node.path)
        ),
        included_at=document.included_at,
    )

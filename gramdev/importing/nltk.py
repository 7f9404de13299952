"""Translates a grammar for NLTK's `RegexpParser` into a cascade that builds the same trees."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from gramdev.compiler.pipeline import analyze, in_file_order
from gramdev.compiler.scope import fail
from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.importing.drafts import LevelDraft
from gramdev.importing.nltk_rules import NltkGrammar, Rule, read_grammar
from gramdev.importing.notation import Notation
from gramdev.importing.python_text import Line, bare_lines, loop_argument, wrapped_grammars
from gramdev.importing.stages import translate_stage

MAX_LOOP = 100


class Translation(NamedTuple):
    """The warnings are about rules that do not do in NLTK what they seem to."""

    text: str
    warnings: tuple[Problem, ...]


@dataclass(frozen=True)
class Surroundings:
    """The names in a cascade that the translation is to join."""

    levels: Collection[str] = ()
    macros: Collection[str] = ()
    categories: Collection[str] = ()


class _Level(NamedTuple):
    label: str
    rule: Rule
    draft: LevelDraft


def import_nltk(source: Source, loop: int | None = None) -> Translation:
    """For a bare grammar, or Python with one in it, whose `loop=N` is the default for `loop`."""
    whole = Place(source, 0, len(source.text))
    wrapped = wrapped_grammars(whole)
    if len(wrapped) > 1:
        fail(wrapped[1].place, "this is a second grammar", "give each grammar a file of its own")
    if loop is None:
        loop = loop_argument(source.text) if wrapped else None
    lines = wrapped[0].lines() if wrapped else bare_lines(whole)
    return translate(lines, whole, 1 if loop is None else loop, Surroundings())


def translate(lines: list[Line], whole: Place, loop: int, around: Surroundings) -> Translation:
    """Raises `GrammarError` with every line that cannot be carried over."""
    if not 1 <= loop <= MAX_LOOP:
        hint = "it is how often NLTK runs the stages"
        raise GrammarError(Problem(whole.source.name, f"loop is from 1 to {MAX_LOOP}", hint))
    grammar = read_grammar(lines)
    levels = _round(grammar, around, loop, is_first=True)
    if not (levels or grammar.errors):
        problem = Problem(whole, "there is no rule to translate", "a rule reads NP: {<DT>?<NN>}")
        grammar.errors += [replace(w, severity="error") for w in grammar.warnings] or [problem]
    if len(levels) == 1 and loop > 1:
        levels[0].draft.options.append(f"repeat {loop}")
    else:
        for number in range(2, loop + 1):
            again = _round(grammar, around, loop, is_first=False)
            for level in again[:1]:
                level.draft.above.insert(0, f"# Round {number} of {loop}")
            levels += again
    written = list(_lines(levels, around.levels))
    text = "\n".join([*(line for line, _ in written), *grammar.comments]).strip() + "\n"
    for problem in analyze(Source("", text)).problems:
        if problem.severity == "error":
            grammar.errors.append(replace(problem, where=written[(problem.line or 1) - 1][1]))
    if grammar.errors:
        raise GrammarError(*in_file_order(grammar.errors))
    return Translation(text, in_file_order(grammar.warnings))


def _round(grammar: NltkGrammar, around: Surroundings, loop: int, is_first: bool) -> list[_Level]:
    """The levels for one run through the stages. Comments stand in the first round alone."""
    labels = {stage.label for stage in grammar.stages if stage.rules}
    built = {*around.categories, *(() if is_first else labels)}
    taken = {*labels, *around.macros, *around.categories}
    levels: list[_Level] = []
    comments: list[str] = []
    for stage in grammar.stages:
        comments += stage.above if is_first else []
        if not stage.rules:
            continue
        if not is_first:
            stage = replace(stage, rules=[replace(r, comment="", above=()) for r in stage.rules])
        # As a bare name, what only the next round can supply would be taken for a slip.
        early = labels - built if loop > 1 and len(labels) > 1 else set()
        notation = Notation(quoted={*around.macros, *early})
        try:
            drafts = list(translate_stage(stage, built, notation, lambda n: _unused(n, taken)))
        except GrammarError as error:
            grammar.errors += error.problems
            continue
        drafts[0][1].above[:0], comments = comments, []
        levels += [_Level(stage.label, *pair) for pair in drafts]
        built.add(stage.label)
    grammar.comments[:0] = comments
    return levels


def _unused(name: str, taken: Collection[str]) -> str:
    names = (f"{name}-{number}" if number > 1 else name for number in count(1))
    return next(each for each in names if each not in taken)


def _lines(levels: list[_Level], names: Collection[str]) -> Iterator[tuple[str, Place]]:
    """Each with the place of the rule that it comes from."""
    taken = set(names)
    for index, (label, rule, draft) in enumerate(levels):
        name = _unused("-".join(filter(None, (label.lower(), draft.step))), taken)
        taken.add(name)
        is_continued = index == 0 or (levels[index - 1].rule is rule and not draft.above)
        yield from ((line, rule.place) for line in [""] * (not is_continued))
        yield from ((line, rule.place) for line in draft.lines(name))

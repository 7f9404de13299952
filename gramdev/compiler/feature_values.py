"""Feature declarations, values such as `Masc.Nom | Fem`, and lexicon files."""

from math import prod

from gramdev.automata.bitsets import union
from gramdev.cancelling import checkpoint
from gramdev.compiler.scope import AlreadyReportedError, Scope, fail, nearest
from gramdev.errors import GrammarError, Place, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.reader import read_expression
from gramdev.runtime.conditions import TAG, TOKEN_ATTRIBUTES, composed
from gramdev.runtime.features import MAX_FEATURES, Dimension, Feature, LexiconFile
from gramdev.wording import listed, shortened

MAX_BITS = 1024
_MAX_FILE_PROBLEMS = 20
_MAX_VALUE_CHARACTERS = 200_000


def declare_feature(statement: s.Feature, scope: Scope) -> Feature:
    name = statement.name
    if name.text in scope.features or name.text in (TAG, *TOKEN_ATTRIBUTES):
        fail(name.place, f"there is already an attribute {name.text}", "choose another name")
    seen = set()
    for member in (member for dimension in statement.dimensions for member in dimension.members):
        if member.text in seen:
            fail(member.place, f"{name.text} has {member.text} twice", "give each its own name")
        seen.add(member.text)
    if prod(len(dimension.members) for dimension in statement.dimensions) > MAX_BITS:
        message = f"{name.text} has more than {MAX_BITS:,} combinations"
        fail(name.place, message, "split it into two features")
    if len(scope.features) == MAX_FEATURES:
        fail(name.place, f"more than {MAX_FEATURES} features", "merge some as dimensions of one")
    dimensions = tuple(
        Dimension(d.name.text if d.name else None, tuple(member.text for member in d.members))
        for d in statement.dimensions
    )
    return Feature(name.text, dimensions, sum(len(f.lanes) for f in scope.features.values()))


def find_feature(name: s.Name, scope: Scope) -> Feature:
    if name.text in scope.features:
        return scope.features[name.text]
    if name.text in scope.broken:
        raise AlreadyReportedError
    declare = f"declare it above this line: feature {name.text} = (A B)"
    fail(
        name.place,
        f"there is no feature {name.text}",
        nearest(name.text, scope.features, declare),
    )


def feature_value(value: s.Expression, feature: Feature, scope: Scope) -> int:
    return union(feature_options(value, feature, scope))


def feature_options(value: s.Expression, feature: Feature, scope: Scope) -> set[int]:
    """The vector of each alternative; `none` gives 0. A member hides a macro of its name."""
    if isinstance(value, s.Name) and value.text in feature.bits_of_member:
        return {feature.bits_of_member[value.text]}
    with scope.descending():
        if isinstance(value, s.Choice):
            return {bits for o in value.options for bits in feature_options(o, feature, scope)}
        if macro := scope.macro(value):
            return feature_options(macro.body, feature, scope)
    if isinstance(value, s.Name) and value.text == "none":
        return {0}
    if isinstance(value, s.Combination):
        bits = feature.all_ones
        for member in value.members:
            bits &= feature_value(member, feature, scope)
        if not bits:
            hint = "a dot joins members of different dimensions; write | for either"
            fail(value.place, f"nothing is {value.place.text}", hint)
        return {bits}
    text = shortened(value.place.text)
    hint = f"use {listed(feature.bits_of_member)}, joined by . or |"
    if isinstance(value, s.Name):
        hint = nearest(value.text, feature.bits_of_member, hint)
    fail(value.place, f"{text} is not a value of {feature.name}", hint)


def _file_value(place: Place, feature: Feature) -> int:
    try:
        return feature_value(read_expression(place), feature, Scope({}, frozenset()))
    except OverflowError as error:
        fail(place, f"this is too large: {error}", "name each combination once")


def read_lexicon_file(source: Source, feature: Feature) -> LexiconFile:
    """Lines of a form, a tab and a value. The first line for a form counts."""
    entries: dict[str, tuple[int, int]] = {}
    vectors: dict[str, int] = {}
    problems: list[Problem] = []
    characters = 0
    for number, line in enumerate(source.lines, 1):
        checkpoint()
        form, tab, value = line.partition("\t")
        if not line.strip() or (line.startswith("#") and not tab):
            continue
        try:
            if not (form.strip() and value.strip()) or "\t" in value.strip():
                hint = "each line is a form, a tab and a value such as Masc.Nom | Fem"
                fail(source.place_in_line(number), "this is not a lexicon entry", hint)
            if value not in vectors:
                place = source.place_in_line(number, len(form) + 1)
                if (characters := characters + len(value)) > _MAX_VALUE_CHARACTERS:
                    message = f"the distinct values have over {_MAX_VALUE_CHARACTERS:,} characters"
                    hint = "write equal values in the same way"
                    problems.append(Problem(place, message, hint))
                    break
                vectors[value] = _file_value(place, feature)
            entries.setdefault(composed(form.strip()), (vectors[value], number))
        except GrammarError as error:
            problems += error.problems
            if len(problems) >= _MAX_FILE_PROBLEMS:
                break
    if problems:
        raise GrammarError(*problems)
    return LexiconFile(source.name, entries)

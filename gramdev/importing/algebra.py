"""NLTK's tag patterns as expressions, and rewritings that keep their order of preference."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import islice

from gramdev.automata import expressions as ex

NEVER = ex.Choice(())
EMPTY = ex.Sequence(())
_MAX_PARTS = 2000


@dataclass(frozen=True)
class Tags:
    """One element, whose category matches one of the regular expressions in `options`.

    Each of `also` has further options, and says whether it must match one of them or none.
    """

    options: tuple[str, ...]
    also: tuple[tuple[bool, tuple[str, ...]], ...] = ()


class Anchor(Enum):
    START = "^"
    END = "$"


@dataclass(frozen=True)
class Ahead:
    """A look-ahead: `(?=…)`, or `(?!…)` if it is not `positive`."""

    body: ex.Expression
    positive: bool


Assertion = Anchor | Ahead
Label = Tags | Assertion


def labels(expression: ex.Expression) -> Iterator[Label]:
    """From left to right, without those inside a look-ahead."""
    return (part.label for part in walk(expression) if isinstance(part, ex.Symbol))


def walk(expression: ex.Expression) -> Iterator[ex.Expression]:
    yield expression
    match expression:
        case ex.Sequence(parts) | ex.Choice(parts):
            for part in parts:
                yield from walk(part)
        case ex.Repeat(body):
            yield from walk(body)


def all_tags(expression: ex.Expression) -> Iterator[Tags]:
    for label in labels(expression):
        if isinstance(label, Ahead):
            yield from all_tags(label.body)
        elif isinstance(label, Tags):
            yield label


def assertions(expression: ex.Expression) -> list[Assertion]:
    return [label for label in labels(expression) if not isinstance(label, Tags)]


def tags_of(expression: ex.Expression) -> Tags | None:
    """The element, if that is all there is."""
    label = expression.label if isinstance(expression, ex.Symbol) else None
    return label if isinstance(label, Tags) else None


def parts_of(expression: ex.Expression) -> tuple[ex.Expression, ...]:
    return expression.parts if isinstance(expression, ex.Sequence) else (expression,)


def options_of(expression: ex.Expression) -> tuple[ex.Expression, ...]:
    return expression.options if isinstance(expression, ex.Choice) else (expression,)


def can_be_empty(expression: ex.Expression) -> bool:
    """Supposing that its assertions hold."""
    elements = ex.substitute(expression, lambda x: ex.Symbol(x) if isinstance(x, Tags) else EMPTY)
    return ex.matches_empty(elements)


def sequence(*expressions: ex.Expression) -> ex.Expression:
    """A look-ahead at one element becomes a test of the element after it."""
    parts: list[ex.Expression] = []
    for part in (part for expression in expressions for part in parts_of(expression)):
        while parts and (narrowed := _narrowed(parts[-1], part)):
            parts.pop()
            part = narrowed
        parts.append(part)
    if NEVER in parts:
        return NEVER
    return parts[0] if len(parts) == 1 else ex.Sequence(tuple(parts))


def _narrowed(before: ex.Expression, part: ex.Expression) -> ex.Expression | None:
    match before, tags_of(part):
        case ex.Symbol(Ahead(ex.Symbol(Tags(seen, ())), positive)), Tags(options, also):
            return ex.Symbol(Tags(options, ((positive, seen), *also)))
    return None


def choice(*expressions: ex.Expression) -> ex.Expression:
    options: list[ex.Expression] = []
    for option in dict.fromkeys(o for expression in expressions for o in options_of(expression)):
        match options[-1:], option:
            case [ex.Symbol(Tags(earlier, ()))], ex.Symbol(Tags(later, ())):
                options[-1] = ex.Symbol(Tags(tuple(dict.fromkeys(earlier + later))))
            case _:
                options.append(option)
    return options[0] if len(options) == 1 else ex.Choice(tuple(options))


def ahead(body: ex.Expression, positive: bool) -> ex.Expression:
    if body == NEVER:
        return NEVER if positive else EMPTY
    if ex.matches_empty(body):
        return EMPTY if positive else NEVER
    return ex.Symbol(Ahead(body, positive))


def repeat(body: ex.Expression, least: int, most: int | None, lazy: bool = False) -> ex.Expression:
    if body == NEVER:
        return NEVER if least else EMPTY
    if body == EMPTY or most == 0:
        return EMPTY
    return body if least == most == 1 else ex.Repeat(body, least, most, lazy and least != most)


def python_repeat(body: ex.Expression, least: int, most: int | None, lazy: bool) -> ex.Expression:
    """Python leaves a repetition after an empty round, where a cascade looks for a fuller one.

    So the ways through the body that come after its empty one are tried only after leaving.
    """
    if most in (0, 1) or not can_be_empty(body):
        return repeat(body, least, most, lazy)
    if empty_conditions(body):
        required = _bounded(sequence(*[body] * least))
        return _bounded(sequence(required, _anchored_rounds(body, most and most - least, lazy)))
    if lazy or most == least:
        return repeat(body, least, most, lazy)
    ways = _ways(body)
    before, after = (
        choice(*half) for half in (ways[: ways.index(EMPTY)], ways[ways.index(EMPTY) + 1 :])
    )
    if after == NEVER:
        return repeat(body, least, most)
    if most is None:
        eager = repeat(before, 0, None)
        rest = sequence(eager, repeat(sequence(after, eager), 0, None, lazy=True))
    else:
        rest = EMPTY
        for _ in range(most - least):
            rest = _bounded(choice(sequence(before, rest), EMPTY, sequence(after, rest)))
    return _bounded(sequence(repeat(body, least, least), rest))


def empty_conditions(expression: ex.Expression) -> set[Assertion]:
    """The assertions on the ways through it that read nothing."""
    return {x for way in _ways(expression) if can_be_empty(way) for x in assertions(way)}


def _anchored_rounds(body: ex.Expression, most: int | None, lazy: bool) -> ex.Expression:
    """A round of anchors alone is a way to leave, whose rank matters only in the first round."""
    if most == 0:
        return EMPTY
    ways = _ways(body)
    later = choice(*(way for way in ways if way == EMPTY or not can_be_empty(way)))
    if Anchor.START not in empty_conditions(body):
        return python_repeat(later, 0, most, lazy)
    rest = python_repeat(later, 0, most and most - 1, lazy)
    first = (way if can_be_empty(way) else sequence(way, rest) for way in ways)
    return choice(*[EMPTY] * lazy, *first, EMPTY)


def without_empty(expression: ex.Expression) -> ex.Expression:
    return _bounded(choice(*(way for way in _ways(expression) if not can_be_empty(way))))


def _ways(expression: ex.Expression) -> list[ex.Expression]:
    """Alternatives in order of preference, each of which always reads an element, or never."""
    ways = [expression]
    match expression:
        case ex.Choice(options) if can_be_empty(expression):
            ways = [way for option in options for way in _ways(option)]
        case ex.Sequence(parts) if can_be_empty(expression):
            ways = [EMPTY]
            for part in parts:
                following = _ways(part)
                ways = [
                    sequence(way, after)
                    for way in ways
                    for after in (following if can_be_empty(way) else [part])
                ]
                _bounded(ex.Choice(tuple(ways)))
        case ex.Repeat(body, 0, 1, lazy):
            ways = [EMPTY, *_ways(body)] if lazy else [*_ways(body), EMPTY]
        case ex.Repeat(body, 0, most, lazy):
            ways = [repeat(without_empty(body), 1, most, lazy), EMPTY][:: -1 if lazy else 1]
        case ex.Repeat(body, least, most, lazy) if can_be_empty(body):
            ways = _ways(sequence(*[body] * least, repeat(body, 0, most and most - least, lazy)))
    return [way for way in dict.fromkeys(ways) if way != NEVER]


def _bounded(expression: ex.Expression) -> ex.Expression:
    if next(islice(walk(expression), _MAX_PARTS, None), None):
        raise ex.TooLargeError(f"more than {_MAX_PARTS:,} parts")
    return expression

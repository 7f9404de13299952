"""The syntax tree. Expressions double as the values of tests and lexicon entries."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeVar

from gramdev.errors import Place, Source

MAX_CHARACTERS = 500_000
MAX_DEPTH = 120
TOO_DEEP = f"operators and macros nest more than {MAX_DEPTH} deep"


@dataclass(frozen=True)
class Located:
    place: Place


@dataclass(frozen=True)
class Name(Located):
    """A category, a macro, `ANY` or a bare value."""

    text: str


@dataclass(frozen=True)
class Combination(Located):
    """`Masc.Nom`"""

    members: tuple[Name, ...]


@dataclass(frozen=True)
class CategoryRegex(Located):
    pattern: str


@dataclass(frozen=True)
class Text(Located):
    text: str
    any_case: bool = False


@dataclass(frozen=True)
class TextRegex(Located):
    pattern: str
    any_case: bool


@dataclass(frozen=True)
class TextFile(Located):
    path: Text
    any_case: bool


@dataclass(frozen=True)
class Test(Located):
    attribute: Name
    operator: str
    value: Expression


@dataclass(frozen=True)
class Tested(Located):
    body: Expression
    tests: tuple[Test, ...]


@dataclass(frozen=True)
class Except(Located):
    """`!X`"""

    body: Expression


@dataclass(frozen=True)
class Assignment(Located):
    feature: Name
    body: Expression


@dataclass(frozen=True)
class Reading(Located):
    """`obl`, or `nmod@NP` for an attachment to a sibling."""

    label: Name
    sibling: Expression | None = None


@dataclass(frozen=True)
class Role(Located):
    body: Expression
    readings: tuple[Reading, ...]

    @property
    def is_plain(self) -> bool:
        return len(self.readings) == 1 and self.readings[0].sibling is None


@dataclass(frozen=True)
class Repeat(Located):
    body: Expression
    least: int
    most: int | None


@dataclass(frozen=True)
class Sequence(Located):
    parts: tuple[Expression, ...]


@dataclass(frozen=True)
class Choice(Located):
    options: tuple[Expression, ...]


@dataclass(frozen=True)
class InnerPhrase(Located):
    category: Name
    body: Expression


@dataclass(frozen=True)
class Calculus(Located):
    """The operands of `restrict` are its centre and its two sides, which may be None."""

    operator: Literal["&", "-", "~", "contains", "restrict"]
    operands: tuple[Expression | None, ...]


@dataclass(frozen=True)
class SetValue(Located):
    feature: Name
    value: Expression


@dataclass(frozen=True)
class Mark(Located):
    category: Name


@dataclass(frozen=True)
class Revision(Located):
    operator: Literal["drop", "open", "retag"]
    body: Expression
    category: Name | None = None


WordValue = Text | TextRegex | TextFile
Action = Assignment | Role | InnerPhrase | SetValue | Mark | Revision
Element = Name | Combination | CategoryRegex | WordValue | Tested | Except
Expression = Element | Action | Repeat | Sequence | Choice | Calculus


@dataclass(frozen=True)
class Option(Located):
    name: Name
    value: Name | None


@dataclass(frozen=True)
class Level(Located):
    name: Name
    options: tuple[Option, ...]


@dataclass(frozen=True)
class Context(Located):
    positive: bool
    left: Expression | None
    right: Expression | None


@dataclass(frozen=True)
class Pattern(Located):
    category: Name
    body: Expression
    contexts: tuple[Context, ...]
    is_relation: bool


@dataclass(frozen=True)
class Macro(Located):
    name: Name
    body: Expression


@dataclass(frozen=True)
class Dimension(Located):
    name: Name | None
    members: tuple[Name, ...]


@dataclass(frozen=True)
class Feature(Located):
    name: Name
    dimensions: tuple[Dimension, ...]


@dataclass(frozen=True)
class Lexicon(Located):
    feature: Name
    path: Text | None


@dataclass(frozen=True)
class Frames(Located):
    role: Name
    feature: Name


@dataclass(frozen=True)
class Entry(Located):
    """A line under `lexicon` or `frames`."""

    words: Expression
    value: Expression


@dataclass(frozen=True)
class Chunks(Located):
    categories: tuple[Name, ...]


@dataclass(frozen=True)
class Feats(Located):
    """Declares FEATS attributes beyond those of Universal Dependencies."""

    attributes: tuple[Name, ...]


@dataclass(frozen=True)
class Tags(Located):
    column: Name


@dataclass(frozen=True)
class TestCorpus(Located):
    path: Text


@dataclass(frozen=True)
class Include(Located):
    path: Text


@dataclass(frozen=True)
class Broken(Located):
    """A statement with a syntax error, kept so that it causes no further errors."""

    kind: str
    name: str


NamesFile = TextFile | Lexicon | TestCorpus | Include
Declaration = Macro | Feature | Lexicon | Frames | Entry | Chunks | Feats | Tags | TestCorpus
Statement = Level | Pattern | Declaration | Include | Broken


def walk(root: Located) -> Iterator[Located]:
    """A node and all the nodes inside it."""
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        if not isinstance(node, Name):
            stack += children(node)


def children(node: Located) -> list[Located]:
    found: list[Located] = []
    for value in vars(node).values():
        if isinstance(value, Located):
            found.append(value)
        elif type(value) is tuple:
            found += filter(None, value)
    return found


_Node = TypeVar("_Node", bound=Located)


def moved(node: _Node, source: Source, shift: int) -> _Node:
    """A copy that stands `shift` characters further on, in `source`."""
    copy = object.__new__(type(node))
    fields = vars(copy)
    for name, value in vars(node).items():
        if name == "place":
            fields[name] = Place(source, value.start + shift, value.end + shift)
        elif isinstance(value, Located):
            fields[name] = moved(value, source, shift)
        elif type(value) is tuple:
            fields[name] = tuple([part and moved(part, source, shift) for part in value])
        else:
            fields[name] = value
    return copy

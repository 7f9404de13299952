"""The syntax tree. Expressions double as the values of tests and lexicon entries."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from gramdev.errors import Place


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
class Role(Located):
    body: Expression
    role: str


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


WordValue = Text | TextRegex | TextFile
Expression = (
    Name
    | Combination
    | CategoryRegex
    | WordValue
    | Tested
    | Except
    | Assignment
    | Role
    | Repeat
    | Sequence
    | Choice
    | InnerPhrase
)


@dataclass(frozen=True)
class Level(Located):
    name: Name


@dataclass(frozen=True)
class Pattern(Located):
    category: Name
    body: Expression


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
    file: Text | None


@dataclass(frozen=True)
class Entry(Located):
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
class Broken(Located):
    """A statement with a syntax error, kept so that it causes no further errors."""

    kind: str
    name: str


Statement = (
    Level
    | Pattern
    | Macro
    | Feature
    | Lexicon
    | Entry
    | Chunks
    | Feats
    | Tags
    | TestCorpus
    | Broken
)


def walk(root: Located) -> Iterator[Located]:
    """A node and all the nodes inside it."""
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        for value in vars(node).values():
            parts = value if isinstance(value, tuple) else (value,)
            stack += [part for part in parts if isinstance(part, Located)]

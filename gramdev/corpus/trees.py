"""Parses as objects, for people and programs to look at."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.model import Dependency, Span


@dataclass(slots=True)
class Node:
    """A word (it has `word`) or a phrase (it has `children`).

    Positions count words from 0 and `end` is exclusive. `head` is the position of the head word.
    `features` maps each feature's name to a string of bits. `level` names the level that built
    a phrase.
    """

    cat: str
    start: int
    end: int
    head: int
    role: str | None = None
    features: dict[str, str] = field(default_factory=dict)
    word: str | None = None
    children: tuple[Node, ...] = ()
    level: str | None = field(default=None, compare=False)


class Argument(NamedTuple):
    role: str
    position: int
    word: str


class Relation(NamedTuple):
    """A tuple that a `relation` found, with its arguments in word order."""

    name: str
    arguments: tuple[Argument, ...]

    def __str__(self) -> str:
        return "\t".join([self.name, *(f"{role}={at}:{word}" for role, at, word in self.arguments)])


class Reading(NamedTuple):
    name: str
    dependencies: tuple[Dependency, ...]


class Choice(NamedTuple):
    """An ambiguity that the grammar kept. It is independent of the sentence's other choices."""

    name: str
    readings: tuple[Reading, ...]


class Outline(Protocol):
    """A tree in a form that is cheaper than its nodes."""

    def brackets(self) -> str: ...
    def nodes(self) -> tuple[Node, ...]: ...


@dataclass(repr=False)
class Parse:
    """One parsed sentence. `str(parse)` is its brackets form.

    `dependencies` are those of the first reading of each choice. `levels` are the grammar's.
    """

    children: tuple[Node, ...]
    relations: tuple[Relation, ...] = ()
    dependencies: tuple[Dependency, ...] = ()
    choices: tuple[Choice, ...] = ()
    levels: tuple[str, ...] = field(default=(), compare=False)

    @classmethod
    def _when_needed(cls, outline: Outline, levels: tuple[str, ...]) -> Parse:
        """A parse whose nodes are made when someone looks at them."""
        parse = cls.__new__(cls)
        vars(parse).update(_outline=outline, levels=levels)
        return parse

    if not TYPE_CHECKING:  # or every misspelt attribute would pass

        def __getattr__(self, name):
            if name != "children" or "_outline" not in vars(self):
                raise AttributeError(f"'Parse' object has no attribute '{name}'")
            return vars(self).setdefault(name, self._outline.nodes())

    def walk(self) -> Iterator[Node]:
        """Every node, left to right, a phrase before its children."""
        stack = list(reversed(self.children))
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.children)

    def to_nltk(self, root: str = "S") -> Any:
        """An `nltk.Tree` with (word, tag) leaves, like those of NLTK's own chunkers."""
        from nltk import Tree

        built: dict[int, Any] = {}
        for node in reversed(list(self.walk())):
            children = [built.pop(id(child)) for child in node.children]
            built[id(node)] = Tree(node.cat, children) if children else (node.word, node.cat)
        return Tree(root, [built[id(child)] for child in self.children])

    def _repr_html_(self) -> str:
        from gramdev.corpus.notebook import diagram_html

        return diagram_html(self)

    def __str__(self) -> str:
        if "children" not in vars(self):
            return str(vars(self)["_outline"].brackets())
        nodes = list(self.walk())
        words = [(node.word, node.cat) for node in nodes if node.word is not None]
        return format_brackets(words, [Span(n.cat, n.start, n.end) for n in nodes if n.children])

    def __repr__(self) -> str:
        return f"<Parse {self}>"

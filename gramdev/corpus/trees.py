"""Parses as objects, for people and programs to look at."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.model import Span


@dataclass(slots=True)
class Node:
    """A word (it has `word`) or a phrase (it has `children`).

    Positions count words from 0 and `end` is exclusive. `head` is the position of the head word.
    `features` maps each feature's name to a string of bits.
    """

    cat: str
    start: int
    end: int
    head: int
    role: str | None = None
    features: dict[str, str] = field(default_factory=dict)
    word: str | None = None
    children: tuple[Node, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        shared = {"cat": self.cat, "start": self.start, "end": self.end, "role": self.role}
        if self.word is not None:
            return {**shared, "features": self.features, "word": self.word}
        children = [child.to_dict() for child in self.children]
        return {**shared, "features": self.features, "head": self.head, "children": children}


@dataclass(slots=True, repr=False)
class Parse:
    """One parsed sentence. `str(parse)` is its brackets form."""

    children: tuple[Node, ...]

    def walk(self) -> Iterator[Node]:
        """Every node, left to right, a phrase before its children."""
        stack = list(reversed(self.children))
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.children)

    def to_dict(self) -> dict[str, Any]:
        return {"children": [child.to_dict() for child in self.children]}

    def __str__(self) -> str:
        nodes = list(self.walk())
        words = [(node.word, node.cat) for node in nodes if node.word is not None]
        return format_brackets(words, [Span(n.cat, n.start, n.end) for n in nodes if n.children])

    def __repr__(self) -> str:
        return f"<Parse {self}>"

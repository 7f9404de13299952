"""Places in a user's file, what is wrong there, and the exceptions that carry it."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

_EXCERPT_WIDTH = 100


@dataclass(frozen=True, eq=False)
class Source:
    """A text with `\\n` line ends. Paths that it names are relative to `folder`.

    A part of a file begins at `first_line`.
    """

    name: str
    text: str
    folder: Path = Path()
    first_line: int = 1

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        starts = [0]
        for line in self.lines[:-1]:
            starts.append(starts[-1] + len(line) + 1)
        return starts

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and column of a character, both counted from 1."""
        index = bisect_right(self._line_starts, offset) - 1
        return index + self.first_line, offset - self._line_starts[index] + 1

    def place_in_line(self, line: int, start: int = 0, end: int | None = None) -> Place:
        index = line - self.first_line
        base = self._line_starts[index]
        return Place(self, base + start, base + (len(self.lines[index]) if end is None else end))


@dataclass(frozen=True)
class Place:
    """A stretch of a source, as character offsets."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.locate(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.locate(self.start)[1]

    def seen_from(self, other: Place | Source) -> str:
        """`line 4`, with the file's name if that is another one."""
        here = other.source if isinstance(other, Place) else other
        file = "" if here.name == self.source.name else f"{Path(self.source.name).name}, "
        return f"{file}line {self.line}"

    def excerpt(self) -> str:
        """The first line of this place, with carets beneath."""
        line = self.source.lines[self.line - self.source.first_line]
        cut = max(0, self.column - 1 - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
        shown = "".join(c if c.isprintable() else " " for c in line[cut : cut + _EXCERPT_WIDTH])
        indent = self.column - 1 - cut
        carets = max(1, min(self.end - self.start, len(shown) - indent))
        return f"    {shown}\n    {' ' * indent}{'^' * carets}"


@dataclass(frozen=True)
class Problem:
    """`where` is a place, or only a file's name when no line is at fault.

    A warning has a `kind`, and an `example` where one exists.
    """

    where: Place | str
    message: str
    hint: str = ""
    severity: Literal["error", "warning"] = "error"
    kind: str = ""
    example: str = ""

    @property
    def file(self) -> str:
        return self.where if isinstance(self.where, str) else self.where.source.name

    @property
    def line(self) -> int | None:
        return None if isinstance(self.where, str) else self.where.line

    @property
    def column(self) -> int | None:
        return None if isinstance(self.where, str) else self.where.column

    def __str__(self) -> str:
        message = f"warning: {self.message}" if self.severity == "warning" else self.message
        if isinstance(self.where, str):
            lines = [f"{self.file}: {message}"]
        else:
            lines = [f"{self.file}:{self.line}:{self.column}: {message}", self.where.excerpt()]
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        return "\n".join(lines)


class GramdevError(Exception):
    """Bad input. `problems` lists everything that was found wrong."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class GrammarError(GramdevError):
    """A grammar, or a file that it names, cannot be used."""


class CorpusError(GramdevError):
    """A corpus or a list of tokens cannot be used."""

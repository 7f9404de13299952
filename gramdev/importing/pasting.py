"""Finds an NLTK grammar among a cascade's lines, and puts its translation there."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from gramdev.errors import Place, Source
from gramdev.importing.nltk import Surroundings, Translation, translate
from gramdev.importing.python_text import Wrapped, bare_lines, loop_argument, wrapped_grammars
from gramdev.language.pasted import has_nltk_rule
from gramdev.language.statements import NAME, RawStatement, split_statements

# NLTK also runs a stage that is commented out, so that must not pass for one of our comments.
_LABEL = re.compile(r"[^#:|&(\[\"]+:\s*(?:#|$)|#[^:]*:.*[{}]")
_PYTHON = re.compile(
    r"(?:import|from)\s|(?:[\w, ]+=\s*)?(?:[\w.]+\(|\[|\($)|.*,$|(?:\w+=?\w*)?[)\]]+$"
)
_LEVEL_PARTS = ("level", "pattern", "relation")


@dataclass(frozen=True)
class Pasted:
    """The lines from `first` up to `end`, counted from 0, are an NLTK grammar or its Python."""

    source: Source
    first: int
    end: int
    wrapped: Wrapped | None = None

    @property
    def place(self) -> Place:
        start, end = (self.source.place_in_line(line) for line in (self.first + 1, self.end))
        return Place(self.source, start.start, end.end)

    @property
    def loop(self) -> int | None:
        return loop_argument(self.place.text) if self.wrapped else None

    @property
    def has_other_levels(self) -> bool:
        return any(statement.kind in _LEVEL_PARTS for statement in self._others)

    @cached_property
    def _others(self) -> list[RawStatement]:
        lines = list(self.source.lines)
        lines[self.first : self.end] = [""] * (self.end - self.first)
        return list(split_statements(Source("", "\n".join(lines))))

    def translated(self, loop: int, keep_levels: bool, around: Surroundings) -> Translation:
        """The whole text. `around` has the names that included files bring."""
        kept = [x for x in self._others if keep_levels or x.kind not in _LEVEL_PARTS]
        around = Surroundings(
            {*around.levels, *(x.name for x in kept if x.kind == "level")},
            {*around.macros, *(x.name for x in kept if x.kind == "let")},
            {*around.categories, *(name for x in kept for name in _built_by(x))},
        )
        lines = self.wrapped.lines() if self.wrapped else bare_lines(self.place)
        translation = translate(lines, self.place, loop, around)

        gone = {n for x in set(self._others) - set(kept) for n in _line_numbers(x.place)}
        gone.update(range(self.first, self.end))
        # A level that the grammar was pasted into keeps its patterns.
        below = (x for x in kept if x.place.line > self.first)
        orphans = [x for x in takewhile(lambda x: x.kind != "level", below) if x.kind == "pattern"]
        at = _line_numbers(orphans[-1].place).stop if orphans else self.first
        numbered = [(n, line) for n, line in enumerate(self.source.lines) if n not in gone]
        parts = [
            "\n".join(line for n, line in numbered if n < at),
            self._code_as_comments() + translation.text,
            "\n".join(line for n, line in numbered if n >= at),
        ]
        text = "\n\n".join(part.strip("\n").rstrip() for part in parts if part.strip())
        return translation._replace(text=text + "\n")

    def _code_as_comments(self) -> str:
        """The Python around the grammar's own lines is not ours to delete."""
        own = _line_numbers(self.wrapped.place if self.wrapped else self.place)
        lines = (self.source.lines[n] for n in range(self.first, self.end) if n not in own)
        return "".join(f"# {line.strip().removeprefix('# ')}\n" for line in lines if line.strip())


def find_pasted(source: Source) -> Pasted | None:
    """The first, if there are several."""
    lines = [line.strip() for line in source.lines]
    rules = [n for n, line in enumerate(lines) if has_nltk_rule(line) and not _is_cascade(line)]
    wrapped = next(iter(wrapped_grammars(Place(source, 0, len(source.text)))), None)
    if wrapped:
        own = _line_numbers(wrapped.place)
        if not (_is_cascade(lines[own.start]) or (rules and rules[0] < own.start)):
            above = split_statements(Source("", "\n".join(lines[: own.start])))
            free = max((_line_numbers(x.place).stop for x in above if x.kind != "other"), default=0)
            first = _furthest(lines, range(own.start, free - 1, -1), _PYTHON)
            last = _furthest(lines, range(own.stop - 1, len(lines)), _PYTHON)
            return Pasted(source, first, last + 1, wrapped)
    if not rules:
        return None
    first = _furthest(lines, range(rules[0], -1, -1), _LABEL)
    stop = next((n for n in range(rules[0], len(lines)) if _is_cascade(lines[n])), len(lines))
    last = max(n for n in rules if n < stop)
    return Pasted(source, first, _furthest(lines, range(last, stop), _LABEL) + 1)


def _furthest(lines: list[str], numbers: range, kind: re.Pattern[str]) -> int:
    """From the first of `numbers`, the last line of a kind with only comments in between."""
    reached = numbers[0]
    for number in numbers[1:]:
        if kind.match(lines[number]) and not _is_cascade(lines[number]):
            reached = number
        elif lines[number][:1] not in ("", "#"):
            break
    return reached


def _is_cascade(line: str) -> bool:
    return any(statement.kind != "other" for statement in split_statements(Source("", line)))


def _line_numbers(place: Place) -> range:
    return range(place.line - 1, place.source.locate(place.end)[0])


def _built_by(statement: RawStatement) -> list[str]:
    """Also inner phrases and new tags. A name too many does no harm."""
    inner = re.findall(rf"(?:\[|,)\s*({NAME})", statement.skeleton)
    return [statement.name, *inner] if statement.kind == "pattern" else []

"""Levels on their way into a cascade's text."""

from collections.abc import Iterator
from dataclasses import dataclass, field

_WIDTH = 80


@dataclass
class PatternDraft:
    category: str
    alternatives: list[str]
    contexts: str = ""
    comment: str = ""
    above: tuple[str, ...] = ()

    def lines(self) -> Iterator[str]:
        yield from (f"  {comment}" for comment in self.above)
        lines = [f"  {self.category} -> {' | '.join(self.alternatives)}"]
        if len(lines[0]) > _WIDTH and not self.contexts:
            first, *rest = self.alternatives
            indent = " " * (len(self.category) + 4)
            lines = [f"  {self.category} -> {first}", *(f"{indent}| {other}" for other in rest)]
        lines[-1] += "".join(f"  {part}" for part in (self.contexts, self.comment) if part)
        yield from lines


@dataclass
class LevelDraft:
    """`step` ends the level's name, and says what it does for a rule that takes several."""

    patterns: list[PatternDraft]
    step: str = ""
    options: list[str] = field(default_factory=list)
    above: list[str] = field(default_factory=list)

    def lines(self, name: str) -> Iterator[str]:
        yield from self.above
        yield f"level {name} ({', '.join(self.options)})" if self.options else f"level {name}"
        for pattern in self.patterns:
            yield from pattern.lines()


def pattern(category: str, body: str, contexts: str = "") -> PatternDraft:
    return PatternDraft(category, [body], contexts)

"""What the readers share. Each turns a sentence's lines into entries, or raises BadLineError."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from gramdev.corpus.model import Annotation, Dependency, Span
from gramdev.errors import CorpusError, Problem, Source
from gramdev.wording import shortened

STOP_TAGS = frozenset((".", "$.", "SENT"))
CLOSING_WORDS = frozenset(("''", "”", "»", ")", "-RRB-", "'", "’"))


class Entry(NamedTuple):
    """A sentence, which begins in the line of this `offset`."""

    offset: int
    tokens: Sequence[tuple[str, ...]]
    gold: Sequence[Span] = ()
    annotation: Annotation | None = None
    dependencies: tuple[Dependency, ...] = ()
    conllu_lines: list[str] | None = None


class BadLineError(Exception):
    """`index` counts in the lines that the reader was given, and `span` in that line."""

    def __init__(
        self, index: int, message: str, hint: str, span: tuple[int, int] | None = None
    ) -> None:
        self.index, self.message, self.hint, self.span = index, message, hint, span

    def problem(self, name: str, lines: Sequence[str], first_line: int) -> Problem:
        number = first_line + self.index
        source = Source(name, lines[self.index], first_line=number)
        return Problem(source.place_in_line(number, *self.span or ()), self.message, self.hint)


def refuse_unwritable(words: Iterable[Sequence[str]]) -> None:
    """Columns have no escapes, so such a word would read back as another."""
    text = "\n".join(["", *chain.from_iterable(words), ""])
    if "\t" in text or " \n" in text or "\n " in text:
        word = next(part for part in text.split("\n") if "\t" in part or part != part.strip(" "))
        message = f"{word[:40]!r} has a tab in it or a space at an end, which columns cannot hold"
        raise CorpusError(Problem("<output>", message, "write brackets or JSON instead"))


def is_comment(line: str) -> bool:
    """For one-sentence-a-line formats, where a lone `#` cannot be a token: it has no tag."""
    return line.lstrip()[:2] in ("#", "# ", "#\t")


def untagged_word(index: int, text: str, span: tuple[int, int], joiner: str = "/") -> BadLineError:
    missing = "word" if text.startswith(joiner) and text.count(joiner) == 1 else "tag"
    hint = f"write each word with its tag: the{joiner}DT dog{joiner}NN"
    return BadLineError(index, f"“{shortened(text)}” has no {missing}", hint, span)

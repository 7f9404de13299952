"""Finds the sentences in some lines, and hands each to its format's reader."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from gramdev.corpus.brackets import read_brackets
from gramdev.corpus.chunked import chunked_starts, read_chunked
from gramdev.corpus.conll import column_starts, read_columns
from gramdev.corpus.conllu import conllu_starts, read_conllu
from gramdev.corpus.layout import COLUMN_FORMATS, Layout
from gramdev.corpus.lines import BadLineError, Entry
from gramdev.corpus.model import CorpusBuilder, Skipped
from gramdev.corpus.tagged import read_tagged
from gramdev.corpus.treebank import read_json, read_trees
from gramdev.errors import CorpusError, Source

_READERS: dict[str, Callable[[list[str], Layout], Iterable[Entry]]] = {
    "tagged": read_tagged,
    "underscore": read_tagged,
    "brackets": read_brackets,
    "chunked": read_chunked,
    "trees": read_trees,
    "conllu": read_conllu,
    "json": read_json,
    **dict.fromkeys(COLUMN_FORMATS, read_columns),
}


def sentence_starts(lines: list[str], layout: Layout) -> Iterable[int]:
    """The lines that no sentence reaches into from above.

    Given only the later lines of a file, this may miss the first, but never gives a wrong one.
    """
    if layout.ends == "line":
        return range(len(lines))
    if layout.format in COLUMN_FORMATS:
        return column_starts(lines, layout)
    if layout.format == "conllu":
        return conllu_starts(lines)
    if layout.format == "chunked":
        return chunked_starts(lines)
    if layout.ends == "indent":
        return (n for n, line in enumerate(lines) if line[: layout.indent + 1].lstrip()[:1] == "(")
    return (index for index, line in enumerate(lines) if not line.strip())


def read_sentences(
    builder: CorpusBuilder, source: Source, layout: Layout, skipped: Skipped | None = None
) -> None:
    """A bad sentence is an error, unless there is `skipped` to count it in."""
    corpus, read, is_damaged = builder.corpus, _READERS[layout.format], "\0" in source.text
    corpus.lacks_xpos |= layout.lacks_xpos
    lines = source.lines if source.text.strip() else []
    for start, end in pairwise([0, *sentence_starts(lines, layout), len(lines)]):
        if start >= end:
            continue
        group, first_line = lines[start:end], source.first_line + start
        try:
            if is_damaged:
                _refuse_damage(group)
            entries = list(read(group, layout))
        except BadLineError as bad:
            problem = bad.problem(source.name, group, first_line)
            if skipped is None:
                raise CorpusError(problem) from None
            skipped.add(problem, sentences=1)
            continue
        for entry in entries:
            if entry.annotation and corpus.annotation != "trees":
                corpus.annotation = entry.annotation
            if entry.tokens:
                builder.add_tokens(entry.tokens)
                builder.end_sentence(first_line + entry.offset, entry.gold)
            if entry.conllu_lines:
                corpus.conllu_lines.append(entry.conllu_lines)
                corpus.gold_dependencies.append(entry.dependencies)
    if layout.format == "brackets":
        corpus.annotation = corpus.annotation or "chunks"


def _refuse_damage(lines: list[str]) -> None:
    for index, line in enumerate(lines):
        if (at := line.find("\0")) >= 0:
            raise BadLineError(index, "a byte is damaged", "retype this character", (at, at + 1))

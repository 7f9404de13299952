"""A word a line, in columns: CoNLL, vertical text, and a spreadsheet's CSV or TSV."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain

from gramdev.corpus.layout import Layout
from gramdev.corpus.lines import CLOSING_WORDS, STOP_TAGS, BadLineError, Entry, refuse_unwritable
from gramdev.corpus.model import Span
from gramdev.wording import counted, shortened

CHUNK_LABEL = re.compile(r"O|[BIESLU]-\S+")
MARKUP = re.compile(
    r"""\s*<(?:/?([^\W\d][\w:.-]*+)(?: +[\w:.-]+ ?= ?(?:"[^"]*"|'[^']*'|[^\s"'<>]+))*+ */?"""
    r"|[?!][^\t]*)>\s*"
)
REMARK = re.compile(r"#\s*(?:[\w.]+(?: id)?\s+=(?:\s|$)|new(?:doc|par)\b|(?:begin|end) document)")
_SENTENCE_MARKUP = ("s", "sentence", "p", "doc", "text")
_DOCUMENT_TAGS = ("-X-", "-DOCSTART-", "O", "-", "_")
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')

# Equal chunks share one object, which halves the memory of a large corpus.
_span = lru_cache(maxsize=65536)(Span)
_Row = tuple[tuple[str, ...], str]


def split_row(line: str, layout: Layout) -> list[str]:
    """Tabs separate columns where a line has them, so that a word may hold a space."""
    if layout.separator == " ":
        line = line.strip(" \t")
        cells = line.split("\t" if "\t" in line else " ")
        return [text for cell in cells if (text := cell.strip(" "))]
    cells = line.split(layout.separator)
    if '"' in line:
        cells = _quoted_cells(line, cells, layout)
    cells = [cell.strip(" \t") for cell in cells]
    while len(cells) > layout.width and not cells[-1]:
        cells.pop()
    return cells + [""] * (layout.width - len(cells)) * bool(layout.header)


def _quoted_cells(line: str, bare: list[str], layout: Layout) -> list[str]:
    import csv

    if layout.separator == "\t" and not 0 < layout.width < len(bare):
        return [_unquoted(cell, '"' in layout.header) for cell in bare]
    if line.count('"') % 2:  # a quote as a word, written bare
        return bare
    try:
        return next(csv.reader([line], delimiter=layout.separator, skipinitialspace=True))
    except csv.Error:
        return bare


def _unquoted(cell: str, all_are_quoted: bool) -> str:
    """In TSV, quotes are the word's own unless a spreadsheet had a reason to add them."""
    match = _QUOTED.fullmatch(cell)
    if match and (all_are_quoted or re.search('[",;]', match[1])):
        return match[1].replace('""', '"')
    return cell


def is_blank(line: str, layout: Layout) -> bool:
    """A spreadsheet's empty row may have a number, but its `,,,` may be a comma written bare."""
    if layout.separator == " " or not line.strip():
        return not line.strip()
    if layout.separator == "," and 0 < layout.width < line.count(","):
        return False
    cells = split_row(line, layout)
    used = [n for n in (layout.word, layout.tag, layout.lemma, layout.chunk) if n is not None]
    return not any(cells) or (len(cells) == layout.width and not any(cells[n] for n in used))


def column_starts(lines: list[str], layout: Layout) -> Iterator[int]:
    if layout.ends == "blank" and layout.format == "conll":
        return (
            index
            for index, line in enumerate(lines)
            if not line.strip() or ("-DOCSTART-" in line and _is_document_start(line, layout))
        )
    return _marked_starts(lines, layout)


def _marked_starts(lines: list[str], layout: Layout) -> Iterator[int]:
    column = {"sentence": layout.sentence, "id": layout.id}.get(layout.ends)
    key, has_stopped = "", False
    for index, line in enumerate(lines):
        if layout.format == "vertical" and (markup := MARKUP.fullmatch(line)):
            if (markup[1] or "").lower() in _SENTENCE_MARKUP:
                yield index
        elif is_blank(line, layout):
            if layout.ends in ("blank", "stop"):
                yield index
        elif column is not None:
            new = "".join(split_row(line, layout)[column : column + 1])
            if new in ("0", "1") and key != "0" if layout.ends == "id" else new not in ("", key):
                yield from [index] * bool(key)
            key = new or key
        elif layout.ends == "stop":
            cells = split_row(line, layout) + [""] * layout.width
            goes_on = has_stopped and cells[layout.word] in CLOSING_WORDS
            if has_stopped and not goes_on:
                yield index
            has_stopped = goes_on or cells[layout.tag] in STOP_TAGS


def _is_document_start(line: str, layout: Layout) -> bool:
    """With a real tag, `-DOCSTART-` is a word like any other."""
    cells = split_row(line, layout)
    return cells[:1] == ["-DOCSTART-"] and (
        len(cells) != layout.width or cells[layout.tag] in _DOCUMENT_TAGS
    )


def read_columns(lines: list[str], layout: Layout) -> Iterator[Entry]:
    read_row = _row_reader(layout)
    try:
        rows = list(map(read_row, lines))
    except BadLineError:
        for index, line in enumerate(lines):
            try:
                read_row(line)
            except BadLineError as bad:
                raise BadLineError(index, bad.message, bad.hint) from None
        raise
    if words := list(filter(None, rows)):
        tokens, labels = zip(*words, strict=True)
        if layout.chunk is None:
            yield Entry(rows.index(words[0]), tokens)
        else:
            yield Entry(rows.index(words[0]), tokens, chunks_from_labels(labels), "chunks")


@lru_cache(maxsize=2)
def _row_reader(layout: Layout) -> Callable[[str], _Row | None]:
    return lru_cache(maxsize=65536)(lambda line: _read_row(line, layout))


def _read_row(line: str, layout: Layout) -> _Row | None:
    """A token and its chunk label, or None for a line that holds no word."""
    if (
        is_blank(line, layout)
        or line.strip() == layout.header
        or (layout.format == "vertical" and MARKUP.fullmatch(line))
        or ("-DOCSTART-" in line and _is_document_start(line, layout))
    ):
        return None
    cells = split_row(line, layout)
    if layout.separator != " " and _has_open_quote(line, layout.separator):
        hint = "take the line break out of this cell, or close its quote"
        raise BadLineError(0, "a quoted cell goes on past the end of this line", hint)
    if len(cells) == 10 and layout.word and re.fullmatch("[0-9]+[-.][0-9]+", cells[0]):
        return None  # CoNLL-U's multiword tokens and empty nodes
    if fault := row_fault(cells, layout):
        if REMARK.match(line):
            return None
        raise BadLineError(0, *fault)
    token: tuple[str, ...] = cells[layout.word], cells[layout.tag]
    others = layout.lemma, layout.upos, layout.feats
    if others != (None, None, None):
        token += tuple(
            "" if n is None or cells[n] in ("_", "<unknown>") else cells[n] for n in others
        )
    return token, "" if layout.chunk is None else cells[layout.chunk]


def _has_open_quote(line: str, separator: str) -> bool:
    if line.count('"') % 2 == 0:
        return False
    cells = line.split(separator)
    return any(
        len(cell) > 1 and cell[0] == '"' for cell in (cells[-1:] if separator == "\t" else cells)
    )


def row_fault(cells: list[str], layout: Layout) -> tuple[str, str] | None:
    """A message and a hint, unless the row is in order."""
    like = "every line needs the same columns as the others, with a word and a tag"
    if len(cells) == 1 and layout.word == 0:
        return f"“{shortened(cells[0])}” has no tag", like
    if len(cells) != layout.width:
        if len(cells) > layout.width and layout.separator == " ":
            like += "; use tabs if a word has a space in it"
        elif layout.format == "csv":
            like += f"; put a {layout.separator} that is part of a word in double quotes"
        return f"{counted(len(cells), 'column')} here, not {layout.width}", like
    if not cells[layout.word]:
        return "this row has no word", like + '; write a comma as ","' * (layout.separator == ",")
    if not cells[layout.tag]:
        return f"“{shortened(cells[layout.word])}” has no tag", like
    if layout.chunk is not None and not CHUNK_LABEL.fullmatch(label := cells[layout.chunk]):
        message = f"“{shortened(label)}” in column {layout.chunk + 1} is not a chunk label"
        return (
            message,
            "a label is O, or like B-NP; if these are no chunks, give --columns word,tag",
        )
    return None


def chunks_from_labels(labels: Sequence[str]) -> list[Span]:
    """Reads IOB1, IOB2 and BIOES as conlleval does: a stray `I-` begins a chunk."""
    chunks = []
    open_cat, start = "", 0
    for position, label in enumerate(chain(labels, "O")):
        prefix, cat = label[0], label[2:]
        if open_cat and (prefix in "BSU" or cat != open_cat):
            chunks.append(_span(open_cat, start, position))
            open_cat = ""
        if not open_cat:
            open_cat, start = cat, position
        if prefix in "ESLU":
            chunks.append(_span(cat, start, position + 1))
            open_cat = ""
    return chunks


def format_iob(words: Sequence[tuple[str, str]], chunks: Iterable[Span]) -> str:
    refuse_unwritable(words)
    labels = ["O"] * len(words)
    for cat, start, end in chunks:
        labels[start:end] = [f"B-{cat}"] + [f"I-{cat}"] * (end - start - 1)
    return "".join(
        f"{word}\t{tag}\t{label}\n" if " " in word or " " in tag else f"{word} {tag} {label}\n"
        for (word, tag), label in zip(words, labels, strict=True)
    )

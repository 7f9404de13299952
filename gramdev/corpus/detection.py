"""Tells a corpus's layout from its first lines."""

import re
from collections import Counter
from itertools import islice
from pathlib import Path

from gramdev.corpus.brackets import TREES_HEADER, has_bare_bracket, has_escape, has_phrase
from gramdev.corpus.chunked import RULE
from gramdev.corpus.columns import find_header, guess_columns, word_lines
from gramdev.corpus.conll import CHUNK_LABEL, MARKUP, split_row
from gramdev.corpus.conllu import ID, split_conllu
from gramdev.corpus.layout import COLUMN_FORMATS, FORMATS, Layout, ReadOptions
from gramdev.corpus.lines import BadLineError, is_comment
from gramdev.wording import did_you_mean, listed

_FORMAT_OF_SUFFIX = {".conllu": "conllu", ".brackets": "brackets"}
_LINES_SEEN, _CHARACTERS_SEEN = 200, 2000
_LEAF = re.compile(r"\([^\s()]+\s+[^\s()]+\)")
_PLAIN_TAG = re.compile(r"[A-Z$]+|[.,:]")
_BARE_OPENER = re.compile(r"(?:^|\s)\[\s")


def detect_layout(name: str, lines: list[str], options: ReadOptions) -> Layout:
    """Raises BadLineError where a guess would be unsafe; its index is -1 for a bad option."""
    format = options.format
    if format and format not in FORMATS:
        hint = did_you_mean(format, FORMATS, f"use {listed(FORMATS)}")
        raise BadLineError(-1, f"there is no format “{format}”", hint)
    if not format and not options.columns:
        format = _FORMAT_OF_SUFFIX.get(Path(name.lower().removesuffix(".gz")).suffix)
    filled = (line for line in lines if line.strip() and not is_comment(line))
    sample = [line[:_CHARACTERS_SEEN] for line in islice(filled, _LINES_SEEN)]
    if format in (None, *COLUMN_FORMATS):
        if table := find_header(lines, options):
            return table
        format = format or (None if options.columns else _guess_format(lines, sample))
    if format in (None, *COLUMN_FORMATS):
        return guess_columns(lines, _separator(sample, format), options)
    if options.columns:
        hint = f"columns can be named for {listed(COLUMN_FORMATS, 'and')}"
        raise BadLineError(-1, f"the format {format} has no columns to name", hint)
    if format == "conllu":
        rows = (split_conllu(line) for line in lines if line.lstrip()[:1].isdigit())
        return Layout(format, "blank", lacks_xpos=all(row[4:5] in ([], ["_"]) for row in rows))
    if format == "trees":
        return _tree_layout(sample)
    if format == "chunked":
        return Layout(format, "stop" if _is_wrapped(sample) else "line")
    is_open = format == "tagged" and not options.format and not any(map(has_escape, lines))
    return Layout(str(format), may_have_brackets=is_open)


def _guess_format(lines: list[str], sample: list[str]) -> str | None:
    """None for columns."""
    if not sample:
        # `# # B-NP` is a word line, though it reads as a comment in the other formats.
        is_word = any(re.fullmatch(r"#\s+(#|\S+\s+(O|[BI]-\S+))\s*", line) for line in lines)
        return None if is_word else running_text_format(lines)
    if re.match(r'\s*\{\s*"children"\s*:', sample[0]):
        return "json"
    sample = [line for line in sample if not RULE.fullmatch(line)] or sample
    rows = [split_row(line, Layout("conll")) for line in sample if not MARKUP.fullmatch(line)]
    if _are_conllu(rows[:20]):
        return "conllu"
    if _end_in_labels(rows) or _have_column_of_tags(sample, rows):
        return None
    if len(sample) == 1 == len(sample[0].split()) and not re.search("[,;_<]", sample[0]):
        return running_text_format(lines)
    texts = [_tokens(line) for line in sample if not MARKUP.fullmatch(line)]
    if _are_joined(texts, "/"):
        return running_text_format(lines)
    bracketed = sum(line.lstrip()[:1] in "()" for line in sample)
    if 2 * bracketed >= len(sample) and _LEAF.search("\n".join(sample[:20])):
        return "trees"
    return "underscore" if _are_joined(texts, "_") and _separator(sample, None) == " " else None


def _tokens(line: str) -> list[str]:
    """In brackets, an escaped space parts nothing."""
    return (re.sub(r"\\\s", "", line) if "/" in line else line).split()


def _are_conllu(rows: list[list[str]]) -> bool:
    widths = [len(row) for row in rows if row and ID.fullmatch(row[0]) and "/" not in row[-1][:3]]
    return 2 * len(widths) >= len(rows) and (10 in widths or widths[:1] == [9])


def _end_in_labels(rows: list[list[str]]) -> bool:
    return 2 * sum(len(row) > 2 and bool(CHUNK_LABEL.fullmatch(row[-1])) for row in rows) > len(
        rows
    )


def _have_column_of_tags(sample: list[str], rows: list[list[str]]) -> bool:
    """Between tabs, so that slashes in the words and lemmas do not count."""
    if not all("\t" in line or "<" in line for line in sample):
        return False
    columns = islice(zip(*rows, strict=False), 1, 3)
    return any(all(map(_PLAIN_TAG.fullmatch, column)) for column in columns)


def _are_joined(rows: list[list[str]], joiner: str) -> bool:
    """In columns the later fields are tags and labels; in running text they are tagged words."""
    rows = [[t for t in row if joiner in t or t[0] not in "[]"] for row in rows]
    firsts = [joiner in row[0] != joiner for row in rows if row]
    later = [joiner in text != joiner for row in rows for text in row[1:]]
    if len(later) > len(rows):
        return 2 * sum(later) > len(later) or 2 * sum(firsts + later) > len(firsts + later)
    # `the/DT dog` lacks a tag, but `and/or CC` is a word and its tag.
    if rows and all(
        row and row[0].partition(joiner)[2].isupper() and (len(row) == 1 or row[1].islower())
        for row in rows
    ):
        return True
    return 2 * sum(later) >= len(later) and 2 * sum(firsts) >= len(firsts) > 0


def running_text_format(lines: list[str]) -> str:
    """Tells brackets and Penn's chunks from plain word/TAG lines."""
    if TREES_HEADER in map(str.strip, lines):
        return "brackets"
    lines = [line for line in lines if not is_comment(line)]
    marked = list(filter(has_phrase, lines))
    bare = sum(bool(_BARE_OPENER.search(line)) for line in marked)
    if 2 * bare > len(marked) or any(line[:1] == "=" and RULE.fullmatch(line) for line in lines):
        return "chunked"
    is_escaped = any(map(has_escape, lines)) and not any(map(has_bare_bracket, lines))
    return "brackets" if marked or is_escaped else "tagged"


def _separator(sample: list[str], format: str | None) -> str:
    if format not in (None, "csv"):
        return "\t" if format == "tsv" else " "
    counts = Counter({mark: sum(mark in line for line in sample) for mark in ",;"})
    mark, count = counts.most_common(1)[0]
    spaced = sum(len(re.sub(f"{mark} ", mark, line).split()) > 1 for line in sample)
    return mark if format or (count > spaced and 10 * count >= 9 * len(sample)) else " "


def first_rows(lines: list[str], layout: Layout | None, count: int) -> list[list[str]]:
    """The header and the first words' lines as cells, for a user to name the columns by."""
    if layout:
        lines = lines[layout.first_line - 1 - bool(layout.header) :]
    sample = [line for _, line in word_lines(lines, Layout("conll")) if line.strip(" ,;")]
    layout = layout or Layout("conll", separator=_separator(sample[1:] or sample, None))
    return [split_row(line, layout) for line in sample[:count]]


def _tree_layout(sample: list[str]) -> Layout:
    """Where trees are not indented, only a blank line shows where a broken one ends."""
    lines = [line for line in sample if line.lstrip().startswith("(")] or ["("]
    indent = lines[0].index("(")
    is_indented = any(line.index("(") > indent for line in lines)
    whole = sum(line.count("(") == line.count(")") > 1 for line in lines)
    is_flush = not is_indented and (3 * whole < 2 * len(lines) or lines[0].count(")") < 2)
    return Layout("trees", "blank" if is_flush else "indent", indent=indent)


def _is_wrapped(sample: list[str]) -> bool:
    """Penn's own files put each chunk on a line; others have a sentence a line."""
    lines = [line.strip() for line in sample if not RULE.fullmatch(line)]
    stops = sum(bool(re.search(r"/\.( \S+/'')?$", line)) for line in lines)
    is_mixed = any(
        _BARE_OPENER.search(line) and not re.fullmatch(r"\[ [^\]]* \]", " ".join(line.split()))
        for line in lines
    )
    return 2 * stops <= len(lines) if stops else not is_mixed

"""CoNLL columns: `word TAG` or `word TAG B-NP`, one word a line, blank lines between sentences."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from gramdev.corpus.lines import Lines, refuse
from gramdev.corpus.model import Corpus, CorpusBuilder, Span
from gramdev.errors import Source
from gramdev.wording import counted, shortened

CHUNK_LABEL = re.compile(r"O|[BIES]-\S+")
_LAYOUT = "each line is: word, tag and, if the file has them, a chunk label such as B-NP"


def split_columns(line: str) -> list[str]:
    """Tabs separate columns where a line has them, so that a word may hold a space."""
    line = line.strip(" \t")
    if "\t" in line:
        return [field.strip(" ") for field in line.split("\t") if field.strip(" ")]
    return [field for field in line.split(" ") if field]


def read_conll(source: Source, lines: Lines) -> Corpus:
    builder = CorpusBuilder(source.name, "conll")
    labels: list[str] = []
    known_labels = set()
    width = first_line = 0
    for number, line in chain(lines, [(0, "")]):
        fields = split_columns(line)
        if not line.strip() or fields[0] == "-DOCSTART-":
            if builder.position:
                builder.end_sentence(first_line, chunks_from_labels(labels))
                labels = []
            continue
        if len(fields) == 1:
            refuse(source, number, None, f"“{shortened(fields[0])}” has no tag", _LAYOUT)
        if not builder.position:
            first_line = number
        width = width or len(fields)
        if len(fields) != width:
            found, first = counted(len(fields), "column"), builder.corpus.lines[:1] or [first_line]
            hint = f"{_LAYOUT}; use tabs if a word has a space in it"
            refuse(source, number, None, f"{found} here, but {width} in line {first[0]}", hint)
        if width > 2:
            if fields[2] not in known_labels:
                if not CHUNK_LABEL.fullmatch(fields[2]):
                    message = f"the third column, “{shortened(fields[2])}”, is not a chunk label"
                    refuse(source, number, None, message, _LAYOUT)
                known_labels.add(fields[2])
            labels.append(fields[2])
        builder.add_token((fields[0], fields[1]))
    builder.corpus.annotation = "chunks" if width > 2 else None
    _refuse_missing_tags(source, builder.corpus)
    return builder.corpus


def _refuse_missing_tags(source: Source, corpus: Corpus) -> None:
    """`word B-NP` has two columns too, but the second is no tag."""
    tags = {token.tag for token in corpus.types}
    if tags - {"O"} and all(map(CHUNK_LABEL.fullmatch, tags)):
        message = "the second column holds chunk labels, not tags"
        refuse(source, corpus.lines[0], None, message, _LAYOUT)


def chunks_from_labels(labels: Sequence[str]) -> list[Span]:
    """Reads IOB1, IOB2 and BIOES as conlleval does: a stray `I-` begins a chunk."""
    chunks = []
    open_cat, start = "", 0
    for position, label in enumerate(chain(labels, "O")):
        prefix, cat = label[0], label[2:]
        if open_cat and (prefix in "BS" or cat != open_cat):
            chunks.append(Span(open_cat, start, position))
            open_cat = ""
        if not open_cat:
            open_cat, start = cat, position
        if prefix in "ES":
            chunks.append(Span(cat, start, position + 1))
            open_cat = ""
    return chunks


def format_iob(words: Sequence[tuple[str, str]], chunks: Iterable[Span]) -> str:
    labels = ["O"] * len(words)
    for cat, start, end in chunks:
        labels[start:end] = [f"B-{cat}"] + [f"I-{cat}"] * (end - start - 1)
    return "".join(
        f"{word}\t{tag}\t{label}\n" if " " in word or " " in tag else f"{word} {tag} {label}\n"
        for (word, tag), label in zip(words, labels, strict=True)
    )

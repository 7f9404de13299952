"""Opens a corpus: decodes it, tells its format and calls that format's reader."""

import re
import sys
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path

from gramdev.corpus.brackets import TREES_HEADER, read_brackets
from gramdev.corpus.conll import read_conll, split_columns
from gramdev.corpus.conllu import ID, read_conllu
from gramdev.corpus.lines import Lines, is_comment, refuse
from gramdev.corpus.model import Corpus
from gramdev.corpus.tagged import read_tagged
from gramdev.errors import CorpusError, Problem, Source
from gramdev.textfiles import decode, read_source
from gramdev.wording import did_you_mean, listed

READERS: dict[str, Callable[[Source, Lines], Corpus]] = {
    "tagged": read_tagged,
    "conll": read_conll,
    "conllu": read_conllu,
    "brackets": read_brackets,
}
Progress = Callable[[list[str]], Iterable[str]]

_FORMAT_OF_SUFFIX = {".conllu": "conllu", ".brackets": "brackets"}
_PHRASE_OPENER = re.compile(r"(?:^|\s)\[[^\s/]*\s")
_BRACKETS_ESCAPE = re.compile(r"\\[\\\[\] ]")
_SAMPLE_LINES = 200


def read_corpus_file(path: Path, format: str | None = None, progress: Progress = iter) -> Corpus:
    if str(path) == "-":
        source = Source("<stdin>", decode(sys.stdin.buffer.read(), "<stdin>", CorpusError))
    else:
        source = read_source(path, CorpusError)
    return read_corpus_source(source, format, progress)


def read_corpus_source(
    source: Source, format: str | None = None, progress: Progress = iter
) -> Corpus:
    format = format or _detect_format(source)
    if format not in READERS:
        hint = did_you_mean(format, READERS, f"use {listed(READERS)}")
        raise CorpusError(Problem(source.name, f"there is no format “{format}”", hint))
    return READERS[format](source, enumerate(progress(source.lines), 1))


def read_sentence(text: str) -> Corpus:
    """One typed sentence of word/TAG tokens. Any brackets in it are its gold."""
    line = " ".join(text.splitlines())
    corpus = read_corpus_source(Source("<sentence>", line), _running_text_format(line))
    if not len(corpus):
        hint = "type words with tags: the/DT dog/NN"
        raise CorpusError(Problem(corpus.name, "there is no word", hint))
    if not corpus.gold[0]:
        corpus.annotation = None
    return corpus


def _detect_format(source: Source) -> str:
    if format := _FORMAT_OF_SUFFIX.get(Path(source.name).suffix.lower()):
        return format
    filled = ((number, line) for number, line in enumerate(source.lines, 1) if line.strip())
    sample = list(islice((pair for pair in filled if not is_comment(pair[1])), _SAMPLE_LINES))
    if not sample:
        # `# # B-NP` is a word line, though it reads as a comment in the other formats.
        return "conll" if re.search(r"(?m)^#\s+\S+(\s+(O|[BI]-\S+))?$", source.text) else "tagged"
    rows = [split_columns(line) for _, line in sample]
    if any(len(row) >= 8 and ID.fullmatch(row[0]) and "/" not in row[-1] for row in rows[:20]):
        return "conllu"
    # In columns the last field is a tag or a label; in running text it is a word/TAG.
    with_slash = sum("/" in row[-1] or row[-1].endswith("]") for row in rows)
    if 2 * with_slash < len(rows) and not _mostly_slashed(rows):
        if len(rows) > 1 or len(rows[0]) > 1:
            _refuse_plain_text(source, sample[0][0], rows)
            return "conll"
        return "tagged"
    return _running_text_format(source.text)


def _running_text_format(text: str) -> str:
    """Tells brackets from plain word/TAG lines."""
    text = "\n".join(
        line for line in text.split("\n") if not is_comment(line) or line.strip() == TREES_HEADER
    )
    marked = TREES_HEADER in text or _PHRASE_OPENER.search(text) or _BRACKETS_ESCAPE.search(text)
    return "brackets" if marked else "tagged"


def _mostly_slashed(rows: list[list[str]]) -> bool:
    later_fields = [field for row in rows for field in row[1:]]
    return 0 < len(later_fields) <= 2 * sum("/" in field for field in later_fields)


def _refuse_plain_text(source: Source, line: int, rows: list[list[str]]) -> None:
    widths = [len(row) for row in rows]
    if min(widths) > 4 and len(set(widths)) > 1:
        hint = "gramdev reads tagged text: word/TAG lines, CoNLL columns, CoNLL-U or brackets"
        refuse(source, line, None, "this text has no tags", hint)

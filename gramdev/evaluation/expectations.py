"""Adds, changes and removes single sentences in a brackets corpus, leaving the rest as it is."""

from contextlib import suppress
from pathlib import Path

from gramdev.corpus.brackets import TREES_HEADER, format_brackets
from gramdev.corpus.model import Sentence
from gramdev.corpus.reading import read_corpus_source
from gramdev.errors import CorpusError, Problem, Source
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.parses import Parses
from gramdev.saving import write_text
from gramdev.textfiles import file_version, read_source


def as_expectation(parses: Parses, target: Yardstick | None) -> str:
    """The parse of one sentence, in the form in which the target corpus is compared."""
    spans = target.compared_spans(parses) if target else parses.phrases()
    words = [parses.token(position)[:2] for position in range(parses.corpus.word_count)]
    return format_brackets(words, parses.in_sentence(spans, 0))


def add_expectation(path: Path, line: str) -> None:
    text = read_source(path, CorpusError).text if file_version(path) else f"{TREES_HEADER}\n"
    write_text(path, text + ("\n" if text and not text.endswith("\n") else "") + line + "\n")


def expectation_line(path: Path, words: Sentence, near: int) -> str | None:
    """The line that the file now has for these tagged words: of several, the nearest to `near`."""
    lines = read_source(path, CorpusError).lines if file_version(path) else []
    for line in (lines[index].strip() for index in _outwards(lines, near)):
        with suppress(CorpusError):
            if list(read_corpus_source(Source("", line), "brackets")) == [words]:
                return line
    return None


def replace_expectation(path: Path, old: str | None, near: int, line: str | None) -> None:
    """Either line may be None. Nothing is written unless the new one reads as one sentence."""
    if line is not None and len(read_corpus_source(Source("expectation", line), "brackets")) != 1:
        hint = "write it like this: [NP the/DT dog/NN] slept/VBD"
        raise CorpusError(Problem("expectation", "this is not one sentence", hint))
    if old is None:
        return add_expectation(path, line.strip()) if line else None
    lines = list(read_source(path, CorpusError).lines)
    index = next((n for n in _outwards(lines, near) if lines[n].strip() == old), None)
    if index is None:
        hint = "look at it again, and repeat the change"
        raise CorpusError(Problem(str(path), "this file has changed on disk", hint))
    lines[index : index + 1] = [] if line is None else [line.strip()]
    write_text(path, "\n".join(lines))


def _outwards(lines: list[str], number: int) -> list[int]:
    return sorted(range(len(lines)), key=lambda index: abs(index + 1 - number))

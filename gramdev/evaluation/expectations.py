"""Adds, changes and removes single sentences in a test corpus, leaving the rest as it is."""

from contextlib import suppress
from pathlib import Path
from typing import Literal

from gramdev.corpus.brackets import TREES_HEADER, format_brackets
from gramdev.corpus.conllu import format_conllu
from gramdev.corpus.model import Sentence
from gramdev.corpus.reading import read_corpus_source
from gramdev.errors import CorpusError, Problem, Source
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN
from gramdev.runtime.parses import Parses
from gramdev.saving import write_text
from gramdev.textfiles import file_version, read_source


def as_brackets(parses: Parses, target: Yardstick | None) -> str | None:
    """The parse of one sentence, in the form in which the target corpus is compared.

    None if it rests on lemmas, UPOS or FEATS, which brackets do not keep.
    """
    line = _format(parses, target)
    return line if _format(_parse_again(parses, line, "brackets"), target) == line else None


def as_conllu(parses: Parses) -> str | None:
    """One sentence with its columns and dependencies. None if that would test nothing, or fail."""
    text = format_conllu(parses.corpus, 0, parses.links.dependencies(0))
    again = _parse_again(parses, text, "conllu")
    measurement = Yardstick(again.corpus).measure(again)
    return text if len(measurement.gold) and not measurement.wrong_sentences.any() else None


def _format(parses: Parses, target: Yardstick | None) -> str:
    spans = target.compared_spans(parses) if target else parses.phrases()
    words = [parses.token(position)[:2] for position in range(parses.corpus.word_count)]
    return format_brackets(words, parses.in_sentence(spans, 0))


def _parse_again(parses: Parses, text: str, form: Literal["brackets", "conllu"]) -> Parses:
    return run_cascade(parses.tables, read_corpus_source(Source("expectation", text), form), PLAIN)


def add_expectation(path: Path, sentence: str) -> None:
    """A sentence in CoNLL-U brings its own last line end, and needs a blank line before it."""
    is_conllu = sentence.endswith("\n")
    text = "" if is_conllu else f"{TREES_HEADER}\n"
    if file_version(path):
        text = read_source(path, CorpusError).text
    while text and not text.endswith("\n\n" if is_conllu else "\n"):
        text += "\n"
    write_text(path, f"{text}{sentence}\n")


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

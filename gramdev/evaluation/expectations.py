"""Adds, changes and removes single sentences in a brackets corpus, leaving the rest as it is."""

from pathlib import Path

from gramdev.corpus.brackets import TREES_HEADER, format_brackets
from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import read_corpus_source
from gramdev.errors import CorpusError, Problem, Source
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.parses import Parses
from gramdev.saving import write_text
from gramdev.textfiles import read_source


def as_expectation(parses: Parses, target: Yardstick | None) -> str:
    """The parse of one sentence, in the form in which the target corpus is compared."""
    spans = target.compared_spans(parses) if target else parses.phrases()
    words = [parses.token(position)[:2] for position in range(parses.corpus.word_count)]
    return format_brackets(words, parses.in_sentence(spans, 0))


def add_expectation(path: Path, line: str) -> None:
    text = read_source(path, CorpusError).text if path.exists() else f"{TREES_HEADER}\n"
    write_text(path, text + ("\n" if text and not text.endswith("\n") else "") + line + "\n")


def replace_expectation(path: Path, corpus: Corpus, sentence: int, line: str | None) -> None:
    """None removes it. Nothing is written unless the new line reads as one sentence."""
    if line is not None and len(read_corpus_source(Source("expectation", line), "brackets")) != 1:
        hint = "write it like this: [NP the/DT dog/NN] slept/VBD"
        raise CorpusError(Problem("expectation", "this is not one sentence", hint))
    source, number = read_source(path, CorpusError), corpus.lines[sentence]
    lines = list(source.lines)
    there = read_corpus_source(Source(source.name, "".join(lines[number - 1 : number])), "brackets")
    if list(there) != [corpus[sentence]]:
        raise CorpusError(
            Problem(
                source.name,
                "this file has changed on disk",
                "look at it again, and repeat the change",
            )
        )
    lines[number - 1 : number] = [] if line is None else [line.strip()]
    write_text(path, "\n".join(lines))

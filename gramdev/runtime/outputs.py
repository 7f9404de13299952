"""Parses as text, one sentence at a time. `first_number` is that of the first sentence."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.conll import format_iob
from gramdev.corpus.conllu import format_conllu
from gramdev.corpus.jsonlines import format_json
from gramdev.runtime.kernels.arrays import Ints, Spans
from gramdev.runtime.parses import Parses


def _brackets(parses: Parses, _first_number: int) -> Iterator[str]:
    for words, phrases in _sentences(parses, *parses.phrases_and_tags(None)):
        yield format_brackets(words, phrases) + "\n"


def _iob(parses: Parses, _first_number: int) -> Iterator[str]:
    phrases, tags = parses.phrases_and_tags(parses.tables.chunks)
    for words, chunks in _sentences(parses, parses.cut_into_chunks(phrases), tags):
        yield format_iob(words, chunks) + "\n"


def _sentences(
    parses: Parses, spans: Spans, tags: Ints
) -> Iterator[tuple[list[tuple[str, str]], Any]]:
    """Each sentence's words with their final tags, and its spans as plain tuples."""
    corpus, name = parses.corpus, parses.names.__getitem__
    word = [token.word for token in corpus.types].__getitem__
    bounds = zip(pairwise(corpus.offsets), pairwise(spans.offsets.tolist()), strict=True)
    for (first, last), (at, end) in bounds:
        words = map(word, corpus.type_ids[first:last])
        cats, starts, ends = (column[at:end].tolist() for column in spans[:3])
        in_sentence = first.__rsub__
        yield (
            list(zip(words, map(name, tags[first:last].tolist()), strict=True)),
            zip(map(name, cats), map(in_sentence, starts), map(in_sentence, ends), strict=True),
        )


def _json(parses: Parses, _first_number: int) -> Iterator[str]:
    for parse in parses:
        yield format_json(parse) + "\n"


def _conllu(parses: Parses, _first_number: int) -> Iterator[str]:
    for n in range(len(parses)):
        yield format_conllu(parses.corpus, n, parses.links.dependencies(n)) + "\n"


def _relations(parses: Parses, first_number: int) -> Iterator[str]:
    for n in range(len(parses)):
        yield "".join(f"{first_number + n}\t{found}\n" for found in parses.links.relations(n))


OUTPUTS: dict[str, Callable[[Parses, int], Iterator[str]]] = {
    "brackets": _brackets,
    "iob": _iob,
    "json": _json,
    "conllu": _conllu,
    "relations": _relations,
}

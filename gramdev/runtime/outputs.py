"""Parses as text, one sentence at a time. `first_number` is that of the first sentence."""

from collections.abc import Callable, Iterator

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.conll import format_iob
from gramdev.corpus.conllu import format_conllu
from gramdev.corpus.jsonlines import format_json
from gramdev.runtime.parses import Parses


def _brackets(parses: Parses, _first_number: int) -> Iterator[str]:
    phrases = parses.phrases()
    for n in range(len(parses)):
        yield format_brackets(parses.words(n), parses.in_sentence(phrases, n)) + "\n"


def _iob(parses: Parses, _first_number: int) -> Iterator[str]:
    chunks = parses.chunks()
    for n in range(len(parses)):
        yield format_iob(parses.words(n), parses.in_sentence(chunks, n)) + "\n"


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

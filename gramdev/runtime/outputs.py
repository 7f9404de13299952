"""Parses as text, one sentence at a time."""

import json
from collections.abc import Callable, Iterator

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.conll import format_iob
from gramdev.runtime.parses import Parses


def _brackets(parses: Parses) -> Iterator[str]:
    phrases = parses.phrases()
    for n in range(len(parses)):
        yield format_brackets(parses.words(n), parses.in_sentence(phrases, n)) + "\n"


def _iob(parses: Parses) -> Iterator[str]:
    chunks = parses.chunks()
    for n in range(len(parses)):
        yield format_iob(parses.words(n), parses.in_sentence(chunks, n)) + "\n"


def _json(parses: Parses) -> Iterator[str]:
    for parse in parses:
        yield json.dumps(parse.to_dict(), ensure_ascii=False) + "\n"


OUTPUTS: dict[str, Callable[[Parses], Iterator[str]]] = {
    "brackets": _brackets,
    "iob": _iob,
    "json": _json,
}

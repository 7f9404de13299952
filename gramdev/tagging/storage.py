"""NAME.tagger: a trained tagger's counts as JSON, one entry a line."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from gramdev.corpus.model import Token
from gramdev.errors import GramdevError, Problem
from gramdev.saving import write_output
from gramdev.tagging.counts import EDGE, Analysis, Counts, analysis_of
from gramdev.textfiles import read_source

SUFFIX = ".tagger"
_FORMAT, _VERSION = "gramdev tagger", 1
_RETRAIN = "train it again with gramdev train, or remove it"


def write_counts(path: Path, counts: Counts) -> None:
    analyses = sorted({trigram[2] for trigram in counts.trigrams})
    number = {analysis: n for n, analysis in enumerate(analyses)}
    tables: dict[str, list[Any]] = {
        "sources": counts.sources,
        "analyses": analyses,
        "words": [(t.word, t.lemma, number[analysis_of(t)], n) for t, n in counts.tokens.items()],
        "trigrams": [(*map(number.get, trigram), n) for trigram, n in counts.trigrams.items()],
        "contractions": [(word, *parts) for word, parts in counts.contractions.items()],
    }
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    parts = [f'{{"format": "{_FORMAT}", "version": {_VERSION}']
    for name, rows in tables.items():
        parts.append(f'"{name}": [\n' + ",\n".join(map(encode, rows)) + "\n]")
    write_output(path, ",\n".join(parts) + "}\n")


def read_counts(path: Path) -> Counts:
    source = read_source(path)
    try:
        data = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        data = None
        if isinstance(error, json.JSONDecodeError) and _FORMAT in source.text[:40]:
            place = source.place_in_line(error.lineno, error.colno - 1)
            problem = Problem(place, "this tagger is damaged or cut short", _RETRAIN)
            raise GramdevError(problem) from None
    if not isinstance(data, dict) or data.get("format") != _FORMAT:
        hint = "make one from a tagged corpus with gramdev train"
        raise GramdevError(Problem(source.name, "this is not a gramdev tagger", hint))
    version = data.get("version")
    if isinstance(version, int) and version > _VERSION:
        message = f"this tagger has format version {version}, and this gramdev reads {_VERSION}"
        raise GramdevError(Problem(source.name, message, f"update gramdev, or {_RETRAIN}"))
    try:
        _require(version == _VERSION, "it has no valid version")
        return _counts_from(data)
    except ValueError as error:
        problem = Problem(source.name, f"this tagger is damaged: {error}", _RETRAIN)
        raise GramdevError(problem) from None


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def _rows(data: dict[str, Any], name: str, *types: type) -> list[Any]:
    """With one type, a row has any number of fields from two on."""
    rows = data.get(name)
    _require(isinstance(rows, list), f"it has no {name}")
    for n, row in enumerate(data[name], 1):
        is_sound = isinstance(row, list) and tuple(map(type, row)) == (
            types if len(types) > 1 else types * max(2, len(row))
        )
        _require(is_sound and all(map(_is_sound, row)), f"entry {n} of its {name} is malformed")
    return list(data[name])


def _is_sound(field: str | int) -> bool:
    if isinstance(field, int):
        return 0 <= field < 2**53
    return field.isprintable() or not any(c in "\t\n\r" or "\ud800" <= c <= "\udfff" for c in field)


def _counts_from(data: dict[str, Any]) -> Counts:
    analyses = [Analysis(*row) for row in _rows(data, "analyses", str, str, str)]
    words = _rows(data, "words", str, str, int, int)
    trigrams = _rows(data, "trigrams", int, int, int, int)
    contractions = _rows(data, "contractions", str)
    _require(analyses[:1] == [EDGE] and all(a.tag for a in analyses[1:]), "a tag is empty")
    _require(words and all(row[0] and row[2] and row[3] for row in words), "a word is missing")
    _require(all(map(all, contractions)), "a contraction is empty")
    by_words, by_trigrams = Counter[int](), Counter[int]()
    for _, _, analysis, frequency in words:
        by_words[analysis] += frequency
    for _, _, analysis, frequency in trigrams:
        by_trigrams[analysis] += frequency
    mentioned = {number for row in trigrams for number in row[:3]}
    is_whole = mentioned == {0, *by_words} == set(range(len(analyses))) and by_trigrams.pop(0, 0)
    is_whole = is_whole and all(row[3] for row in trigrams)
    _require(is_whole and by_words == by_trigrams, "its counts do not add up")
    counts = Counts(contractions={word: tuple(parts) for word, *parts in contractions})
    for word, lemma, analysis, frequency in words:
        tag, upos, feats = analyses[analysis]
        counts.tokens[Token(word, tag, lemma, upos, feats)] += frequency
    for first, second, third, frequency in trigrams:
        counts.trigrams[analyses[first], analyses[second], analyses[third]] += frequency
    return counts

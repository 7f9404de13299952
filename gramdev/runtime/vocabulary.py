"""Applies a grammar's tests to a corpus's distinct tokens, once each, and remembers the answers."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

from gramdev.corpus.model import Corpus, Token
from gramdev.errors import CorpusError, Problem
from gramdev.runtime import conditions as c
from gramdev.runtime.engines import PLAIN, Engine
from gramdev.runtime.features import Feature, Lexicon, LexiconEntry
from gramdev.runtime.kernels.arrays import Row
from gramdev.runtime.kernels.texts import match_texts
from gramdev.runtime.tables import Partition, TagColumn

NO_ENTRY = -1
_MOST_ANSWERS = 2048  # a corpus outlives thousands of edits in the IDE
_Method = TypeVar("_Method", bound=Callable[..., Any])


def _remembered(method: _Method) -> _Method:
    """Unlike `lru_cache`, this costs a new vocabulary nothing and puts it in no cycle."""

    def recall(self: Vocabulary, *arguments: object) -> Any:
        key = (method, *arguments)
        answer = self._answers.get(key)
        if answer is None:
            if len(self._answers) > _MOST_ANSWERS:
                self._answers.clear()
            answer = self._answers[key] = method(self, *arguments)
        return answer

    return cast(_Method, recall)


class _Index:
    """The types by value, as chains: a list for each would keep the garbage collector busy."""

    def __init__(self, values: list[str], type_ids: Sequence[int]) -> None:
        self.values, self.type_ids = values, type_ids
        self.last: dict[str, int] = {}
        self._previous = []
        for entry, value in enumerate(values):
            self._previous.append(self.last.get(value, NO_ENTRY))
            self.last[value] = entry

    def types_with(self, values: Iterable[str]) -> list[int]:
        found = []
        for entry in map(self.last.__getitem__, values):
            while entry != NO_ENTRY:
                found.append(self.type_ids[entry])
                entry = self._previous[entry]
        return found


class Vocabulary:
    """A type is a distinct token. All results are lists or sets of types."""

    def __init__(self, types: list[Token], tag_column: TagColumn | None) -> None:
        if tag_column == "upos":
            types = [t._replace(tag=t.upos or t.tag, upos=t.upos or t.tag) for t in types]
        self.types = types
        self.tag_ids: dict[str, int] = {}
        ids = self.tag_ids
        self.categories = array("i", [ids.setdefault(token.tag, len(ids)) for token in types])
        self._engine = PLAIN
        self._answers: dict[tuple[object, ...], Any] = {}

    def offer(self, engine: Engine) -> None:
        """Regular expressions run on the fastest engine that any run has had."""
        if engine is not PLAIN:
            self._engine = engine

    @_remembered
    def _index(self, attribute: str, any_case: bool) -> _Index:
        if any_case:
            exact = self._index(attribute, False)
            return _Index(list(map(c.fold_case, exact.values)), exact.type_ids)
        if attribute == c.WORD:
            return _Index([c.composed(token.word) for token in self.types], range(len(self.types)))
        found = [
            (value, type_id)
            for type_id, token in enumerate(self.types)
            for value in attribute_values(token, attribute)
        ]
        return _Index([value for value, _ in found], [type_id for _, type_id in found])

    @_remembered
    def _spelt_out(self, attribute: str) -> tuple[list[str], list[str], Row]:
        """The attribute's values, the letters in them, and each value as numbers of letters."""
        values = list(self._index(attribute, False).last)
        text = "".join(values)
        number_of = {letter: number for number, letter in enumerate(set(text))}
        offsets = array("i", accumulate(map(len, values), initial=0))
        return values, list(number_of), Row(array("i", map(number_of.__getitem__, text)), offsets)

    def _values_matching(self, attribute: str, regex: c.Regex) -> list[str]:
        engine, (values, letters, texts) = self._engine, self._spelt_out(attribute)
        symbols = engine.adopt(array("i", map(regex.symbol, letters)))
        moves, finals = engine.adopt(regex.moves), engine.adopt(array("i", regex.finals))
        found = engine.blank(len(values))
        count = engine.kernel(match_texts)(moves, finals, symbols, engine.adopt_all(texts), found)
        return [values[number] for number in found[:count].tolist()]

    @_remembered
    def _matching(self, attribute: str, atom: c.TextAtom) -> list[int]:
        if isinstance(atom, c.Texts):
            index = self._index(attribute, atom.any_case)
            return index.types_with(_shared(index.last, atom.texts))
        return self._index(attribute, False).types_with(self._values_matching(attribute, atom))

    @_remembered
    def cells(self, partition: Partition) -> array[int]:
        signatures: dict[int, int] = defaultdict(int)
        for index, atom in enumerate(partition.atoms):
            for type_id in self._matching(partition.attribute, atom):
                signatures[type_id] |= 1 << index
        cell_of = partition.cell_of
        cells = array("i", [cell_of[0]]) * len(self.types)
        for type_id, signature in signatures.items():
            cells[type_id] = cell_of[signature]
        return cells

    def _passing(self, test: c.ElementTest, among: set[int]) -> set[int]:
        if isinstance(test, c.Not):
            return among - self._passing(test.test, among)
        if isinstance(test, c.AnyOf):
            return {type_id for option in test.tests for type_id in self._passing(option, among)}
        for condition in test.conditions:
            if isinstance(condition, c.TextCondition) and condition != c.WORDS_ONLY:
                matching = {
                    t for a in condition.atoms for t in self._matching(condition.attribute, a)
                }
                among = among - matching if condition.negated else among & matching
        return among

    def look_up(self, feature: Feature, lexicon: Lexicon) -> list[tuple[int, int]]:
        """For each type, the first part of the lexicon that matches and the vector it gives."""
        found = [(NO_ENTRY, feature.all_ones)] * len(self.types)
        undecided = set(range(len(self.types)))
        for number, part in enumerate(lexicon):
            if isinstance(part, LexiconEntry):
                vectors = dict.fromkeys(self._passing(part.test, undecided), part.vector)
            else:
                forms = ((t, c.composed(self.types[t].word)) for t in undecided)
                vectors = {t: part.entries[form][0] for t, form in forms if form in part.entries}
            for type_id, vector in vectors.items():
                found[type_id] = (number, vector)
            undecided.difference_update(vectors)
        return found

    @_remembered
    def lanes(self, features: tuple[Feature, ...], lexicons: tuple[Lexicon, ...]) -> array[int]:
        width = sum(len(feature.lanes) for feature in features)
        lanes = array("i", [0]) * (width * len(self.types))
        for feature, lexicon in zip(features, lexicons, strict=True):
            if not (lexicon or any(dimension.name for dimension in feature.dimensions)):
                for lane, ones in zip(feature.lanes, feature.split(feature.all_ones), strict=True):
                    lanes[lane::width] = array("i", [ones]) * len(self.types)
                continue
            vectors = [vector for _, vector in self.look_up(feature, lexicon)]
            for type_id, token in enumerate(self.types):
                for _, bits in narrowings(feature, token.feats) if token.feats else ():
                    vectors[type_id] &= bits
            parts = {vector: feature.split(vector) for vector in set(vectors)}
            for nth, lane in enumerate(feature.lanes):
                lanes[lane::width] = array("i", [parts[vector][nth] for vector in vectors])
        return lanes


def _shared(first: Collection[str], second: Collection[str]) -> Iterator[str]:
    fewer, more = sorted((first, second), key=len)
    return filter(more.__contains__, fewer)


def attribute_values(token: Token, attribute: str) -> list[str]:
    """None if the token lacks the attribute; several for FEATS such as `PronType=Int,Rel`."""
    if attribute == c.TAG or attribute in c.TOKEN_ATTRIBUTES:
        value = getattr(token, attribute)
        return [c.composed(value)] if value else []
    return _parse_feats(token.feats).get(attribute, [])


@lru_cache(maxsize=4096)
def _parse_feats(feats: str) -> dict[str, list[str]]:
    pairs = (pair.partition("=") for pair in c.composed(feats).split("|"))
    return {name: values.split(",") for name, _, values in pairs}


def narrowings(feature: Feature, feats: str) -> list[tuple[str, int]]:
    """Each FEATS pair that names a dimension of the feature, and the bits that it allows."""
    found = []
    for dimension in feature.dimensions:
        if dimension.name and (values := _parse_feats(feats).get(dimension.name)):
            members = set(values).intersection(dimension.members)
            bits = sum(feature.bits_of_member[member] for member in members)
            found.append((f"{dimension.name}={','.join(values)}", bits))
    return found


_vocabularies: WeakKeyDictionary[Corpus, dict[bool, Vocabulary]] = WeakKeyDictionary()


def vocabulary_of(corpus: Corpus, tag_column: TagColumn | None) -> Vocabulary:
    if tag_column == "xpos" and corpus.lacks_xpos and corpus.types:
        message = "the grammar says `tags xpos`, but the XPOS column is empty"
        raise CorpusError(Problem(corpus.name, message, "use a grammar for UPOS tags"))
    known = _vocabularies.setdefault(corpus, {})
    by_upos = tag_column == "upos"
    if by_upos not in known:
        known[by_upos] = Vocabulary(corpus.types, tag_column)
    return known[by_upos]

"""Applies a grammar's tests to a corpus's distinct tokens, once each, and remembers the answers."""

from __future__ import annotations

from array import array
from collections import defaultdict
from functools import cache, lru_cache
from weakref import WeakKeyDictionary

from gramdev.corpus.model import Corpus, Token
from gramdev.errors import CorpusError, Problem
from gramdev.runtime import conditions as c
from gramdev.runtime.features import Feature, Lexicon, LexiconEntry
from gramdev.runtime.tables import Partition, TagColumn

NO_ENTRY = -1


class Vocabulary:
    """A type is a distinct token. All results are lists or sets of types."""

    def __init__(self, types: list[Token], tag_column: TagColumn | None) -> None:
        if tag_column == "upos":
            types = [t._replace(tag=t.upos or t.tag, upos=t.upos or t.tag) for t in types]
        self.types = types
        self.tag_ids: dict[str, int] = {}
        ids = self.tag_ids
        self.categories = array("i", [ids.setdefault(token.tag, len(ids)) for token in types])
        # Bounded, because a corpus outlives thousands of edits in the IDE.
        self._types_by_value = cache(self._index)
        self._matching = lru_cache(maxsize=2048)(self._find_matching)
        self.cells = lru_cache(maxsize=128)(self._find_cells)
        self.lanes = lru_cache(maxsize=8)(self._find_lanes)

    def _index(self, attribute: str, any_case: bool) -> dict[str, list[int]]:
        index = defaultdict(list)
        for type_id, token in enumerate(self.types):
            for value in attribute_values(token, attribute):
                index[c.fold_case(value) if any_case else value].append(type_id)
        return dict(index)

    def _find_matching(self, attribute: str, atom: c.TextAtom) -> list[int]:
        if isinstance(atom, c.Texts):
            index = self._types_by_value(attribute, atom.any_case)
            fewer, more = (
                (atom.texts, index) if len(atom.texts) < len(index) else (index, atom.texts)
            )
            values = [value for value in fewer if value in more]
        else:
            index = self._types_by_value(attribute, False)
            values = list(filter(atom.matches, index))
        return [type_id for value in values for type_id in index[value]]

    def _find_cells(self, partition: Partition) -> array[int]:
        signatures = [0] * len(self.types)
        for index, atom in enumerate(partition.atoms):
            for type_id in self._matching(partition.attribute, atom):
                signatures[type_id] |= 1 << index
        cell_of = {signature: cell for cell, signature in enumerate(partition.signatures)}
        return array("i", map(cell_of.__getitem__, signatures))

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

    def _find_lanes(
        self, features: tuple[Feature, ...], lexicons: tuple[Lexicon, ...]
    ) -> array[int]:
        width = sum(len(feature.lanes) for feature in features)
        lanes = array("i", [0]) * (width * len(self.types))
        for feature, lexicon in zip(features, lexicons, strict=True):
            vectors = [vector for _, vector in self.look_up(feature, lexicon)]
            for type_id, token in enumerate(self.types):
                for _, bits in narrowings(feature, token.feats):
                    vectors[type_id] &= bits
            parts = {vector: feature.split(vector) for vector in set(vectors)}
            for nth, lane in enumerate(feature.lanes):
                lanes[lane::width] = array("i", [parts[vector][nth] for vector in vectors])
        return lanes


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

"""How a word or a phrase got its feature vectors."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path

from gramdev.compiler.model import Grammar
from gramdev.debug.narration import describe_node
from gramdev.errors import Place
from gramdev.runtime.conditions import composed
from gramdev.runtime.features import Feature, LexiconFile
from gramdev.runtime.parses import Parses
from gramdev.runtime.vocabulary import NO_ENTRY, narrowings


@dataclass(frozen=True)
class Operand:
    """One vector that was ANDed in, and the result so far. It came from a `node` or a `place`."""

    label: str
    vector: int
    result: int
    emptied: bool
    node: int | None = None
    place: Place | None = None


@dataclass(frozen=True)
class Derivation:
    vector: int
    summary: str
    operands: list[Operand]


_Source = tuple[str, int, int | None, Place | None]


def derive(grammar: Grammar, parses: Parses, node: int, feature_index: int) -> Derivation:
    feature = grammar.tables.features[feature_index]
    explain = _phrase_sources if parses.edges(node) else _word_sources
    summary, sources = explain(grammar, parses, node, feature_index)
    operands, result = [], feature.all_ones
    for label, vector, child, place in sources:
        emptied = bool(result) and not result & vector
        result &= vector
        operands.append(Operand(label, vector, result, emptied, child, place))
    return Derivation(parses.vector(node, feature), summary, operands)


def _phrase_sources(
    grammar: Grammar, parses: Parses, node: int, index: int
) -> tuple[str, list[_Source]]:
    feature, forest = grammar.tables.features[index], parses.forest
    edges = parses.edges(node)
    children = [forest.child[edge] for edge in edges if forest.assigned[edge] >> index & 1]
    summary = f"The AND of the children marked {feature.name}=."
    constants: list[_Source] = []
    if not forest.own_features[node] >> index & 1:
        summary = f"No action assigns {feature.name} here, so it has its head's vector."
        children = [c for c in parses.children(node) if forest.head[c] == forest.head[node]]
    elif (base := parses.vector(node, feature, "bases")) != feature.all_ones:
        summary = "The AND of what the pattern's actions assign."
        constants = [("set(…), or former children", base, None, None)]
    operands = [(describe_node(parses, c), parses.vector(c, feature), c, None) for c in children]
    return summary, [*constants, *operands]


def _word_sources(
    grammar: Grammar, parses: Parses, node: int, index: int
) -> tuple[str, list[_Source]]:
    feature, lexicon = grammar.tables.features[index], grammar.tables.lexicons[index]
    if parses.is_mark(node):
        return "A mark has all ones.", []
    position = parses.forest.start[node]
    token = parses.token(position)
    number, vector = parses.vocabulary.look_up(feature, lexicon)[parses.corpus.type_ids[position]]
    summary, sources = "No lexicon entry matches this word, so it starts at all ones.", []
    if number != NO_ENTRY:
        part, place = lexicon[number], grammar.lexicon_places[index][number]
        label = f"lexicon, {place.seen_from(grammar.source)}"
        if isinstance(part, LexiconFile):
            label = f"{Path(part.name).name}, line {part.entries[composed(token.word)][1]}"
        summary, sources = (
            "From the first lexicon entry that matches.",
            [(label, vector, None, place)],
        )
    narrowed = [
        (f"FEATS {pair}", bits, None, None) for pair, bits in narrowings(feature, token.feats)
    ]
    return summary, [*sources, *narrowed]


def in_words(feature: Feature, vector: int) -> str:
    """As a value that could be pasted into the grammar; the widest terms are chosen first."""
    if vector in (0, feature.all_ones):
        return "any" if vector else "none"
    terms = []
    telling = (each.members for each in feature.dimensions if len(each.members) > 1)
    for choice in product(*((None, *members) for members in telling)):
        names = [member for member in choice if member]
        bits = feature.all_ones
        for member in names:
            bits &= feature.bits_of_member[member]
        if not bits & ~vector:
            terms.append((bits, ".".join(names)))
    chosen, left = [], vector
    for bits, text in sorted(terms, key=lambda term: (-term[0].bit_count(), len(term[1]))):
        if bits & left:
            chosen.append((bits & -bits, text))
            left &= ~bits
    return " | ".join(text for _, text in sorted(chosen))

"""A recognizer as AT&T text, which foma and OpenFst read."""

import re
from collections import defaultdict
from collections.abc import Iterable

from gramdev.automata.bitsets import lowest, members
from gramdev.compiler.model import Grammar, Level
from gramdev.corpus.model import Corpus
from gramdev.debug.classes import possible_classes
from gramdev.debug.graphs import Graph
from gramdev.debug.labels import labeller_of
from gramdev.runtime.conditions import Texts
from gramdev.runtime.vocabulary import vocabulary_of

_EPSILON = "@0@"


def to_att(
    grammar: Grammar, level: Level, graph: Graph, corpora: Iterable[Corpus]
) -> tuple[str, str]:
    """The automaton, and the symbol table that OpenFst needs. The corpora spell out `<NN.*>`."""
    column = grammar.tables.tag_column
    tags = {tag for corpus in corpora for tag in vocabulary_of(corpus, column).tag_ids}
    symbols = _symbols_by_class(grammar, level, graph, tags)
    arcs = [
        (edge.source, edge.target, symbol)
        for edge in graph.edges
        for number in members(edge.classes)
        for symbol in symbols[number]
    ]
    lines = [f"{source}\t{target}\t{symbol}\t{symbol}\n" for source, target, symbol in sorted(arcs)]
    used = [_EPSILON, *sorted({symbol for _, _, symbol in arcs})]
    return (
        "".join(lines) + "".join(f"{state}\n" for state in sorted(graph.finals)),
        "".join(f"{symbol}\t{number}\n" for number, symbol in enumerate(used)),
    )


def _symbols_by_class(
    grammar: Grammar, level: Level, graph: Graph, tags: Iterable[str]
) -> dict[int, list[str]]:
    """Categories where they settle the class, and else the tests that the class stands for."""
    classifier = level.automata.tables.classifier
    written = (atom.texts for atom in classifier.categories.atoms if isinstance(atom, Texts))
    texts: dict[int, list[str]] = defaultdict(list)
    phrases = {pattern.category for pattern in grammar.patterns}
    tested: set[int] = set()
    for category in sorted(set(tags).union(grammar.scope.built, *written)):
        classes = possible_classes(classifier, category, category not in phrases)
        if classes.bit_count() == 1:
            texts[lowest(classes)].append(category)
        else:
            tested.update(members(classes))
    labeller = labeller_of(grammar, level)
    for number in sorted({number for edge in graph.edges for number in members(edge.classes)}):
        if number in tested or not texts[number]:
            texts[number].append("|".join(labeller.terms(1 << number)))
    taken = {_EPSILON}

    def symbol(text: str) -> str:
        text = re.sub(r"\s", "_", re.sub(r" ([|&-]) ", r"\1", text))
        while text in taken:
            text += "'"
        taken.add(text)
        return text

    return {number: list(map(symbol, names)) for number, names in texts.items()}

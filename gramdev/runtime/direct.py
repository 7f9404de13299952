"""Parses one sentence straight into nodes, where a grammar is nothing but patterns over tags.

For a single sentence, setting up a run's arrays costs several times as much as the matching.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from gramdev.corpus.trees import Node, Parse
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.kernels.bare import LONGEST_FOR_BARE
from gramdev.runtime.tables import CascadeTables, Stage


def is_only_tag_patterns(tables: CascadeTables) -> bool:
    return not (tables.features or tables.choices or tables.tag_column) and all(
        stage.tables.is_bare
        and not (stage.tables.classifier.decisions or stage.inside or stage.is_relation)
        and stage.passes == 1
        for stage in tables.stages
    )


def parse_directly(tables: CascadeTables, pairs: Sequence[Any]) -> Parse | None:
    """None for all but a short sentence of well-formed pairs."""
    if len(pairs) > LONGEST_FOR_BARE or set(map(type, pairs)) != {tuple}:
        return None
    texts = list(chain.from_iterable(pairs))
    if set(map(len, pairs)) != {2} or set(map(type, texts)) != {str}:
        return None
    if not (all(texts) and "".join(texts).isprintable()):
        return None
    nodes = [Node(tag, at, at + 1, at, None, {}, word) for at, (word, tag) in enumerate(pairs)]
    for stage in tables.stages:
        if stage.switched_on:
            nodes = _rewrite(stage, nodes)
    return Parse(tuple(nodes), (), (), (), tables.level_names)


def _rewrite(stage: Stage, nodes: list[Node]) -> list[Node]:
    """The loop of `run_bare_level`, over objects."""
    level, results = stage.tables, []
    width, _, _, moves, winner, _, categories = level.recognizer
    root = level.classifier.root
    classes = [~root(node.cat) for node in nodes]
    start, last = 0, len(nodes)
    while start < last:
        state, pattern, end = moves[classes[start]], NONE, start + 1
        position = end
        while state >= 0:
            if winner[state] != NONE:
                pattern, end = winner[state], position
            if position == last:
                break
            state = moves[state * width + classes[position]]
            position += 1
        node = nodes[start]
        if pattern != NONE:
            cat, head, children = level.names[categories[pattern]], nodes[end - 1], nodes[start:end]
            node = Node(
                cat, node.start, head.end, head.head, None, {}, None, tuple(children), stage.name
            )
        results.append(node)
        start = end
    return results

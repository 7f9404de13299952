"""Parses one sentence without a run's arrays, where a grammar is nothing but patterns over tags.

For a single sentence, setting up those arrays costs several times as much as the matching.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.trees import Node, Parse
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.kernels.bare import LONGEST_FOR_BARE
from gramdev.runtime.tables import CascadeTables, Stage

_Phrase = tuple[str, int, int, str]  # category, start, end and level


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
    row, phrases = (texts[1::2], list(range(len(pairs) + 1))), list[_Phrase]()
    for stage in tables.stages:
        if stage.switched_on:
            row = _rewrite(stage, *row, phrases)
    return Parse._when_needed(_Outline(tuple(pairs), tuple(phrases)), tables.level_names)


def _rewrite(
    stage: Stage, cats: list[str], edges: list[int], phrases: list[_Phrase]
) -> tuple[list[str], list[int]]:
    """The loop of `run_bare_level`, over categories and the word positions between them."""
    level, new_cats, new_edges = stage.tables, [], [0]
    width, _, _, moves, winner, _, categories = level.recognizer
    classes = [~root for root in map(level.classifier.root, cats)]
    start, last = 0, len(cats)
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
        cat = cats[start]
        if pattern != NONE:
            cat = level.names[categories[pattern]]
            phrases.append((cat, edges[start], edges[end], stage.name))
        new_cats.append(cat)
        new_edges.append(edges[end])
        start = end
    return new_cats, new_edges


class _Outline(NamedTuple):
    """A phrase comes after those inside it."""

    words: tuple[tuple[str, str], ...]
    phrases: tuple[_Phrase, ...]

    def brackets(self) -> str:
        spans: Any = [phrase[:3] for phrase in reversed(self.phrases)]
        return format_brackets(self.words, spans)

    def nodes(self) -> tuple[Node, ...]:
        starting_at = [
            Node(tag, at, at + 1, at, None, {}, word) for at, (word, tag) in enumerate(self.words)
        ]

        def between(start: int, end: int) -> tuple[Node, ...]:
            found = []
            while start < end:
                found.append(starting_at[start])
                start = starting_at[start].end
            return tuple(found)

        for cat, start, end, level in self.phrases:
            children = between(start, end)
            starting_at[start] = Node(cat, start, end, end - 1, None, {}, None, children, level)
        return between(0, len(self.words))

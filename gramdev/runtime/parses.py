"""The result of a run. It stays in arrays; trees are built when someone looks."""

from __future__ import annotations

from array import array
from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import overload

from gramdev.corpus.model import Corpus, Span, Token
from gramdev.corpus.trees import Node, Parse
from gramdev.runtime.engines import Engine
from gramdev.runtime.features import LANE_BITS, Feature
from gramdev.runtime.kernels.arrays import (
    HEAD,
    MARKS,
    NODES,
    NONE,
    Attachments,
    Binding,
    Forest,
    Ints,
    Row,
    Spans,
    Words,
)
from gramdev.runtime.kernels.levels import list_matches
from gramdev.runtime.kernels.listing import cut_chunks, list_phrases
from gramdev.runtime.links import Links
from gramdev.runtime.memory import new_search
from gramdev.runtime.tables import CascadeTables, Stage
from gramdev.runtime.vocabulary import Vocabulary

_SHOWN = 5  # in a notebook


@dataclass(frozen=True, eq=False)
class Pass:
    """A level read `source` as `classes`. It wrote `target`, or revised the phrases `owners`.

    The nodes that it made are numbered from `first_node`.
    """

    number: int
    source: Row
    classes: Ints
    target: Row
    owners: Ints
    revised: Ints
    first_node: int
    longest: int


@dataclass
class Record:
    """What a stage did. `source` and `target` are the top row before and after.

    `sizes` and `choice_sizes` are those of the forest and of the attachments when it was done.
    """

    stage: Stage
    source: Row
    target: Row
    binding: Binding
    passes: list[Pass] = field(default_factory=list)
    tuples: range = range(0)
    sizes: list[int] = field(default_factory=list)
    choice_sizes: list[int] = field(default_factory=list)


def sequence_of(row: Row, index: int) -> list[int]:
    return row.nodes[row.offsets[index] : row.offsets[index + 1]].tolist()  # type: ignore[no-any-return]


@dataclass(eq=False, repr=False)
class Parses(Sequence[Parse]):
    tables: CascadeTables
    corpus: Corpus
    vocabulary: Vocabulary
    engine: Engine
    names: list[str]
    arrays: Forest
    tokens: Words
    word_row: Row
    records: list[Record]
    attachments: Attachments
    _owners: dict[Pass, dict[int, list[int]]] = field(default_factory=dict)

    @cached_property
    def forest(self) -> Forest:
        """The arrays as memory views, which give Python ints, and give them faster."""
        return Forest._make(v if isinstance(v, int) else memoryview(v) for v in self.arrays)

    @cached_property
    def links(self) -> Links:
        tuples = [record.tuples for record in self.records]
        return Links(self.corpus, self.names, self.forest, self.attachments, tuples)

    @property
    def top(self) -> Row:
        return self.records[-1].target if self.records else self.word_row

    def __len__(self) -> int:
        return len(self.corpus)

    @overload
    def __getitem__(self, index: int) -> Parse: ...
    @overload
    def __getitem__(self, index: slice) -> list[Parse]: ...
    def __getitem__(self, index: int | slice) -> Parse | list[Parse]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        sentence = range(len(self))[index]
        if not self._has_links:
            return Parse(self._trees(sentence), (), (), (), self.tables.level_names)
        links = self.links
        return Parse(
            children=self._trees(sentence),
            relations=links.relations(sentence),
            dependencies=links.dependencies(sentence),
            choices=links.choices(sentence),
            levels=self.tables.level_names,
        )

    @cached_property
    def _has_links(self) -> bool:
        return bool(self.tables.choices) or any(record.tuples for record in self.records)

    def __repr__(self) -> str:
        return f"<{len(self):,} parses of {self.corpus.name}>"

    def _repr_html_(self) -> str:
        more = f"<p>The first {_SHOWN} of {len(self):,} parses.</p>" * (len(self) > _SHOWN)
        return "<br>".join(parse._repr_html_() for parse in self[:_SHOWN]) + more

    def owners_by_sentence(self, run: Pass) -> dict[int, list[int]]:
        """The sequences of an `inside` pass that lie in each sentence."""
        if run not in self._owners:
            found: dict[int, list[int]] = {}
            for index, owner in enumerate(run.owners.tolist()):
                sentence = self.corpus.sentence_at(self.forest.start[owner])
                found.setdefault(sentence, []).append(index)
            self._owners[run] = found
        return self._owners[run]

    def category(self, node: int) -> str:
        return self.names[self.forest.category[node]]  # type: ignore[no-any-return]

    def is_mark(self, node: int) -> bool:
        return bool(self.forest.head[node] == NONE)

    def is_word(self, node: int) -> bool:
        return not self.is_mark(node) and not self.forest.edge_count[node]

    def first_version(self, node: int) -> int:
        """Goes back through revisions for as long as the category stays."""
        origin, category = self.forest.origin, self.forest.category
        while origin[node] != NONE and category[origin[node]] == category[node]:
            node = origin[node]
        return node

    def token(self, position: int) -> Token:
        return self.vocabulary.types[self.corpus.type_ids[position]]

    def text(self, node: int) -> str:
        positions = range(self.forest.start[node], self.forest.end[node])
        return " ".join(self.token(position).word for position in positions)

    def edges(self, node: int) -> range:
        count = self.forest.edge_count[node]
        return (
            range(self.forest.first_edge[node], self.forest.first_edge[node] + count)
            if count
            else range(0)
        )

    def children(self, node: int) -> list[int]:
        return [self.forest.child[edge] for edge in self.edges(node)]

    def role(self, edge: int) -> str | None:
        role: int = self.forest.role[edge]
        if role >= 0 and self.tables.choices and self.names[role] in self.tables.choices.options:
            return None  # a choice that fell on the head has no reading
        return self.names[role] if role >= 0 else "head" if role == HEAD else None

    def vector(self, node: int, feature: Feature, column: str = "vectors") -> int:
        values, base = getattr(self.forest, column), node * self.forest.lane_count
        return sum(values[base + lane] << LANE_BITS * n for n, lane in enumerate(feature.lanes))

    def _features(self, node: int) -> dict[str, str]:
        return {f.name: f.format(self.vector(node, f)) for f in self.tables.features}

    def _trees(self, sentence: int) -> tuple[Node, ...]:
        """Without recursion, since `repeat` can nest phrases very deep."""
        forest, base, names = self.forest, self.corpus.offsets[sentence], self.names
        category, heads, counts = forest.category, forest.head, forest.edge_count
        types, type_ids, lanes = self.corpus.types, self.corpus.type_ids, forest.lane_count
        root, top = Node("", 0, 0, 0), sequence_of(self.top, sentence)
        level_of = self.tables.stage_of_pattern
        waiting = [(root, top, NONE)]
        while waiting:
            parent, members, edge = waiting.pop()
            children = []
            for node in members:
                role = None if edge == NONE or forest.role[edge] == NONE else self.role(edge)
                edge += edge != NONE
                head = heads[node] - base
                if head < 0:
                    continue
                cat, features = names[category[node]], self._features(node) if lanes else {}
                if counts[node]:
                    first, start, end = (
                        forest.first_edge[node],
                        forest.start[node],
                        forest.end[node],
                    )
                    level = level_of[forest.pattern[self.first_version(node)]]
                    child = Node(
                        cat, start - base, end - base, head, role, features, None, (), level
                    )
                    waiting.append((child, forest.child[first : first + counts[node]], first))
                else:
                    word = types[type_ids[base + head]].word
                    child = Node(cat, head, head + 1, head, role, features, word)
                children.append(child)
            parent.children = tuple(children)
        return root.children

    def phrases(self, categories: Container[str] | None = None) -> Spans:
        """The phrases at any depth, each before those inside it."""
        return self.phrases_and_tags(categories)[0]

    def phrases_and_tags(self, categories: Container[str] | None) -> tuple[Spans, Ints]:
        engine, sizes = self.engine, self.forest.sizes
        wanted = array("i", [categories is None or name in categories for name in self.names])
        found, tags = self._blank_spans(sizes[NODES]), engine.blank(self.corpus.word_count)
        stack = engine.blank(self.corpus.longest + sizes[MARKS] + 1)
        engine.kernel(list_phrases)(self.arrays, self.top, engine.adopt(wanted), stack, found, tags)
        return found, tags

    def chunks(self) -> Spans:
        """The chunks that IOB output shows."""
        return self.cut_into_chunks(self.phrases(self.tables.chunks))

    def cut_into_chunks(self, phrases: Spans) -> Spans:
        engine, size = self.engine, self.corpus.word_count
        found = self._blank_spans(size)
        engine.kernel(cut_chunks)(phrases, self.word_row.offsets, engine.blank(size), found)
        return found

    def matches(self, record: Record, run: Pass) -> tuple[Ints, Ints, Ints]:
        """The start, end and pattern of each match in a pass of a level."""
        engine, level = self.engine, record.stage.tables
        found, search = self._blank_spans(len(run.classes)), new_search(engine, level, run.longest)
        automata = engine.adopt_all(level.recognizer), engine.adopt_all(level.contexts)
        count = engine.kernel(list_matches)(
            *automata, self.arrays, run.source, run.classes, search, found
        )
        return found.start[:count], found.end[:count], found.maker[:count]

    def _blank_spans(self, size: int) -> Spans:
        blank = self.engine.blank
        return Spans(blank(size), blank(size), blank(size), blank(size), blank(len(self) + 1))

    @cached_property
    def _final_tags(self) -> Ints:
        return memoryview(self.phrases_and_tags(())[1])

    def words(self, sentence: int) -> list[tuple[str, str]]:
        """Each word with its category, which `retag` may have changed."""
        first, last = self.corpus.offsets[sentence : sentence + 2]
        pairs = zip(self.corpus.type_ids[first:last], self._final_tags[first:last], strict=True)
        return [(self.corpus.types[type_id].word, self.names[tag]) for type_id, tag in pairs]

    def in_sentence(self, spans: Spans, sentence: int) -> list[Span]:
        first, last = spans.offsets[sentence : sentence + 2]
        base = self.corpus.offsets[sentence]
        rows = zip(*(column[first:last].tolist() for column in spans[:3]), strict=True)
        return [Span(self.names[cat], start - base, end - base) for cat, start, end in rows]

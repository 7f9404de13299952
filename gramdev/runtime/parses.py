"""The result of a run. It stays in arrays; trees are built when someone looks."""

from __future__ import annotations

from array import array
from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

from gramdev.corpus.model import Corpus, Span, Token
from gramdev.corpus.trees import Node, Parse
from gramdev.runtime import kernels
from gramdev.runtime.engines import Engine
from gramdev.runtime.features import LANE_BITS, Feature
from gramdev.runtime.kernels import Forest, Ints, Row, Spans
from gramdev.runtime.tables import CascadeTables
from gramdev.runtime.vocabulary import Vocabulary


@dataclass(eq=False, repr=False)
class Parses(Sequence[Parse]):
    """Level `n` read `rows[n]`, as the classes `classes[n]`, and wrote `rows[n + 1]`."""

    tables: CascadeTables
    corpus: Corpus
    vocabulary: Vocabulary
    engine: Engine
    names: list[str]
    arrays: Forest
    rows: list[Row]
    classes: list[Ints]

    @cached_property
    def forest(self) -> Forest:
        """The arrays as memory views, which give Python ints, and give them faster."""
        return Forest(*(v if isinstance(v, int) else memoryview(v) for v in self.arrays))  # type: ignore[arg-type]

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
        base = self.corpus.offsets[sentence]
        return Parse(tuple(self._tree(node, None, base) for node in self.elements(-1, sentence)))

    def __repr__(self) -> str:
        return f"<{len(self):,} parses of {self.corpus.name}>"

    def elements(self, row: int, sentence: int) -> list[int]:
        nodes, offsets = self.rows[row]
        return nodes[offsets[sentence] : offsets[sentence + 1]].tolist()  # type: ignore[no-any-return]

    def category(self, node: int) -> str:
        return self.names[self.forest.category[node]]  # type: ignore[no-any-return]

    def token(self, position: int) -> Token:
        return self.vocabulary.types[self.corpus.type_ids[position]]

    def words(self, sentence: int) -> list[tuple[str, str]]:
        first, last = self.corpus.offsets[sentence : sentence + 2]
        types = self.vocabulary.types
        return [types[type_id][:2] for type_id in self.corpus.type_ids[first:last]]

    def edges(self, node: int) -> range:
        first = self.forest.first_edge[node]
        return range(first, first + self.forest.edge_count[node])

    def role(self, edge: int) -> str | None:
        role: int = self.forest.role[edge]
        return self.names[role] if role >= 0 else "head" if role == kernels.HEAD else None

    def vector(self, node: int, feature: Feature) -> int:
        base = node * self.forest.lane_count
        lanes = enumerate(feature.lanes)
        return sum(self.forest.vectors[base + lane] << LANE_BITS * n for n, lane in lanes)

    def _tree(self, node: int, role: str | None, base: int) -> Node:
        forest = self.forest
        children = tuple(self._tree(forest.child[e], self.role(e), base) for e in self.edges(node))
        return Node(
            cat=self.category(node),
            start=forest.start[node] - base,
            end=forest.end[node] - base,
            head=forest.head[node] - base,
            role=role,
            features={f.name: f.format(self.vector(node, f)) for f in self.tables.features},
            word=None if children else self.token(forest.start[node]).word,
            children=children,
        )

    def phrases(self, categories: Container[str] | None = None) -> Spans:
        """The phrases at any depth, each before those inside it."""
        engine = self.engine
        wanted = array("i", [categories is None or name in categories for name in self.names])
        found = self._blank_spans(self.forest.sizes[0])
        stack = engine.blank(self.corpus.longest + 1)
        engine.kernel(kernels.list_phrases)(
            self.arrays, self.rows[-1], engine.adopt(wanted), stack, found
        )
        return found

    def chunks(self) -> Spans:
        """The chunks that IOB output shows."""
        engine, size = self.engine, self.corpus.word_count
        found = self._blank_spans(size)
        engine.kernel(kernels.cut_chunks)(
            self.phrases(self.tables.chunks), self.rows[0].offsets, engine.blank(size), found
        )
        return found

    def _blank_spans(self, size: int) -> Spans:
        blank = self.engine.blank
        return Spans(blank(size), blank(size), blank(size), blank(len(self) + 1))

    def in_sentence(self, spans: Spans, sentence: int) -> list[Span]:
        first, last = spans.offsets[sentence : sentence + 2]
        base = self.corpus.offsets[sentence]
        rows = zip(*(column[first:last].tolist() for column in spans[:3]), strict=True)
        return [Span(self.names[cat], start - base, end - base) for cat, start, end in rows]

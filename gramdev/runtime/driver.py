"""Runs a cascade over a corpus, a level at a time: it binds, allocates and calls the kernels."""

from __future__ import annotations

from array import array
from typing import Any, TypeVar

from gramdev.corpus.model import Corpus
from gramdev.runtime import kernels
from gramdev.runtime.conditions import composed
from gramdev.runtime.engines import Engine, engine_for
from gramdev.runtime.kernels import Binding, Forest, Row, Scratch, Words
from gramdev.runtime.parses import Parses
from gramdev.runtime.tables import CascadeTables, LevelTables
from gramdev.runtime.vocabulary import Vocabulary, vocabulary_of

_Tables = TypeVar("_Tables", bound=tuple[Any, ...])
_NODE_COLUMNS = ("category", "start", "end", "head", "pattern", "first_edge", "edge_count")
_EDGE_COLUMNS = ("child", "role", "assigned")


def run_cascade(tables: CascadeTables, corpus: Corpus, engine: Engine | None = None) -> Parses:
    engine = engine or engine_for(corpus.word_count)
    vocabulary = vocabulary_of(corpus, tables.tag_column)
    name_ids = dict(vocabulary.tag_ids)
    for level in tables.levels:
        for name in level.names:
            name_ids.setdefault(name, len(name_ids))

    vectors = vocabulary.lanes(tables.features, tables.lexicons)
    words = Words(corpus.type_ids, len(vocabulary.types), vocabulary.categories, vectors)
    words = _adopt(engine, words)
    forest = _new_forest(engine, tables, corpus.word_count)
    rows = [Row(engine.blank(corpus.word_count), engine.adopt(corpus.offsets))]
    engine.kernel(kernels.add_words)(words, forest, rows[0])

    classes = []
    first_pattern = 0
    for level in tables.levels:
        source = rows[-1]
        size = int(source.offsets[-1])
        binding = _adopt(engine, _bind(level, vocabulary, name_ids, first_pattern))
        classes.append(engine.blank(size))
        engine.kernel(kernels.classify)(binding, words, forest, source, classes[-1])

        # Each element begins at most one phrase at each depth.
        forest = _reserve(engine, forest, size * (1 + level.inner_depth))
        rows.append(Row(engine.blank(size), engine.blank(len(corpus) + 1)))
        recognizer, paths = _adopt(engine, level.recognizer), _adopt(engine, level.paths)
        scratch = new_scratch(engine, level, corpus.longest)
        engine.kernel(kernels.run_level)(
            recognizer, paths, binding, forest, source, classes[-1], rows[-1], scratch
        )
        first_pattern += len(level.recognizer.category)
    return Parses(tables, corpus, vocabulary, engine, list(name_ids), forest, rows, classes)


def _adopt(engine: Engine, tables: _Tables) -> _Tables:
    return type(tables)(*(engine.adopt(v) if isinstance(v, array) else v for v in tables))


def _bind(
    level: LevelTables, vocabulary: Vocabulary, name_ids: dict[str, int], first_pattern: int
) -> Binding:
    classifier = level.classifier
    root_of = dict(zip(classifier.categories.signatures, classifier.roots, strict=True))
    atoms = list(enumerate(classifier.categories.atoms))
    roots = array("i")
    for name in map(composed, name_ids):
        roots.append(root_of[sum(1 << index for index, atom in atoms if atom.matches(name))])
    head_cells = array("i")
    for partition in classifier.head_partitions:
        head_cells += vocabulary.cells(partition)
    level_ids = array("i", [name_ids[name] for name in level.names])
    return Binding(roots, classifier.decisions, head_cells, level_ids, first_pattern)


def _new_forest(engine: Engine, tables: CascadeTables, word_count: int) -> Forest:
    lane_feature = [1 << n for n, feature in enumerate(tables.features) for _ in feature.lanes]
    capacity = 3 * word_count
    return Forest(
        sizes=engine.zeros(2),
        vectors=engine.blank(capacity * len(lane_feature)),
        lane_count=len(lane_feature),
        lane_feature=engine.adopt(array("i", lane_feature)),
        **{column: engine.blank(capacity) for column in _NODE_COLUMNS + _EDGE_COLUMNS},
    )


def _reserve(engine: Engine, forest: Forest, more: int) -> Forest:
    """A forest with room for `more` further nodes and edges. There are never more edges."""
    used = int(forest.sizes[0])
    if used + more <= len(forest.category):
        return forest
    widths = dict.fromkeys(_NODE_COLUMNS + _EDGE_COLUMNS, 1) | {"vectors": forest.lane_count}
    grown = {}
    for column, width in widths.items():
        grown[column] = engine.blank((used + more) * 3 // 2 * width)
        grown[column][: used * width] = getattr(forest, column)[: used * width]
    return forest._replace(**grown)


def new_scratch(engine: Engine, level: LevelTables, longest: int) -> Scratch:
    """Working memory for sentences of up to `longest` elements."""
    return Scratch(
        scanned=engine.zeros(longest // kernels.CHECKPOINT_GAP * len(level.recognizer.winner)),
        dead_ends=engine.zeros((longest + 1) * level.path_states),
        path_states=level.path_states,
        path=engine.blank(longest + 1),
        child=engine.blank(longest),
        role=engine.blank(longest),
        assigned=engine.blank(longest),
        opened=engine.blank(level.inner_depth),
    )

"""Allocates what the kernels write to, since they cannot."""

from array import array

from gramdev.runtime.engines import PLAIN, Engine
from gramdev.runtime.kernels.arrays import (
    CHECKPOINT_GAP,
    EDGES,
    MAX_SLOTS,
    NODES,
    NONE,
    Attachments,
    Forest,
    Ints,
    Search,
    Stack,
)
from gramdev.runtime.tables import CascadeTables, LevelTables

_LANE_COLUMNS = ("vectors", "bases")
_NODE_COLUMNS = (
    *("category", "start", "end", "head", "pattern", "origin", "own_features"),
    *("first_edge", "edge_count"),
)
_EDGE_COLUMNS = ("child", "role", "assigned")
_COLUMNS = (*_NODE_COLUMNS, *_EDGE_COLUMNS, *_LANE_COLUMNS)


def _column_sizes(nodes: int, edges: int, lanes: int) -> list[int]:
    return [
        *[nodes] * len(_NODE_COLUMNS),
        *[edges] * len(_EDGE_COLUMNS),
        *[nodes * lanes] * len(_LANE_COLUMNS),
    ]


def new_forest(engine: Engine, tables: CascadeTables, word_count: int) -> Forest:
    """Its first nodes are the words, which lack only their categories and vectors."""
    features = tables.features
    lane_feature = [1 << n for n, feature in enumerate(features) for _ in feature.lanes]
    lane_ones = [lane for feature in features for lane in feature.split(feature.all_ones)]
    # Actions need much room in reserve. NumPy pays only for what is used, unlike plain Python.
    is_roomy = engine is not PLAIN and any(stage.tables.action_depth for stage in tables.stages)
    capacity = word_count * (10 if is_roomy else 3)
    columns = engine.blanks(_column_sizes(capacity, capacity, len(lane_feature)))
    forest = Forest(
        sizes=engine.filled(4, 0),
        lane_count=len(lane_feature),
        lane_feature=engine.adopt(array("i", lane_feature)),
        lane_ones=engine.adopt(array("i", lane_ones)),
        **dict(zip(_COLUMNS, columns, strict=True)),
    )
    positions = engine.counting(word_count + 1)
    forest.start[:word_count] = forest.head[:word_count] = positions[:-1]
    forest.end[:word_count] = positions[1:]
    forest.pattern[:word_count] = forest.origin[:word_count] = engine.filled(word_count, NONE)
    forest.edge_count[:word_count] = engine.filled(word_count, 0)
    forest.sizes[NODES] = word_count
    return forest


def reserve(engine: Engine, forest: Forest, more: int) -> Forest:
    """A forest with room for `more` further nodes and as many edges."""
    used = int(max(forest.sizes[NODES], forest.sizes[EDGES]))
    if used + more <= len(forest.child):
        return forest
    return copied(engine, forest, forest.sizes.tolist(), (used + more) * 3 // 2)


def copied(engine: Engine, forest: Forest, sizes: list[int], capacity: int) -> Forest:
    """The forest as it was when it had these sizes."""
    columns = engine.blanks(_column_sizes(capacity, capacity, forest.lane_count))
    used = _column_sizes(sizes[NODES], sizes[EDGES], forest.lane_count)
    for name, column, size in zip(_COLUMNS, columns, used, strict=True):
        column[:size] = getattr(forest, name)[:size]
    return forest._replace(
        sizes=engine.adopt(array("i", sizes)), **dict(zip(_COLUMNS, columns, strict=True))
    )


def grown(engine: Engine, ints: Ints, used: int, capacity: int) -> Ints:
    larger = engine.blank(capacity)
    larger[:used] = ints[:used]
    return larger


def new_search(engine: Engine, level: LevelTables, longest: int) -> Search:
    """For sequences of up to `longest` elements."""
    stride = longest + 1
    checkpoints = stride // CHECKPOINT_GAP
    return Search(
        stride=stride,
        sides=engine.blank(stride * len(level.contexts.backward)),
        has_sides=engine.filled(1, 0),
        scanned=engine.filled(checkpoints * len(level.recognizer.winner) * level.scan_ways, 0),
        scan_ways=level.scan_ways,
        match_pattern=engine.blank(stride),
        match_end=engine.blank(stride),
        dead_ends=engine.filled(stride * level.path_states, 0),
        path_states=level.path_states,
        path_stamp=engine.filled(1, 0),
        path=engine.blank(stride),
    )


def new_stack(engine: Engine, level: LevelTables, height: int) -> Stack:
    # Each opened phrase may leave its vector, and revisions work in the space above the top.
    child, role, assigned = (engine.blank(2 * height * (1 + level.action_depth)) for _ in range(3))
    opened = engine.blank(level.action_depth)
    return Stack(child, role, assigned, opened, engine.adopt(level.paths.constants))


def new_attachments(engine: Engine, word_count: int) -> Attachments:
    return Attachments(
        governor=engine.filled(word_count, NONE),
        label=engine.blank(word_count),
        decided_by=engine.filled(word_count, NONE),
        given_by=engine.blank(word_count),
        sizes=engine.filled(3, 0),
        readings=engine.blank(0),
        arguments=engine.blank(MAX_SLOTS + 1),
        slot_of=engine.blank(MAX_SLOTS),
    )

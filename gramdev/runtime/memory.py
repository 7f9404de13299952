"""Allocates what the kernels write to, since they cannot."""

from array import array

from gramdev.runtime.engines import Engine
from gramdev.runtime.features import Feature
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
from gramdev.runtime.tables import LevelTables

_LANE_COLUMNS = ("vectors", "bases")
_COLUMNS = (
    *("category", "start", "end", "head", "pattern", "origin", "own_features"),
    *("first_edge", "edge_count", "child", "role", "assigned"),
)


def new_forest(engine: Engine, features: tuple[Feature, ...], capacity: int) -> Forest:
    lane_feature = [1 << n for n, feature in enumerate(features) for _ in feature.lanes]
    lane_ones = [lane for feature in features for lane in feature.split(feature.all_ones)]
    return Forest(
        sizes=engine.filled(4, 0),
        lane_count=len(lane_feature),
        lane_feature=engine.adopt(array("i", lane_feature)),
        lane_ones=engine.adopt(array("i", lane_ones)),
        **{column: engine.blank(capacity * len(lane_feature)) for column in _LANE_COLUMNS},
        **{column: engine.blank(capacity) for column in _COLUMNS},
    )


def reserve(engine: Engine, forest: Forest, more: int) -> Forest:
    """A forest with room for `more` further nodes and as many edges."""
    used = int(max(forest.sizes[NODES], forest.sizes[EDGES]))
    if used + more <= len(forest.child):
        return forest
    widths = dict.fromkeys(_COLUMNS, 1) | dict.fromkeys(_LANE_COLUMNS, forest.lane_count)
    capacity = (used + more) * 3 // 2
    columns = {
        column: grown(engine, getattr(forest, column), used * width, capacity * width)
        for column, width in widths.items()
    }
    return forest._replace(**columns)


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

"""A short cut for the commonest level: forward, longest match, no contexts and no actions.

It does what `run_level` does, in one loop with no calls, which matters most in plain Python. It
remembers no failed scans, so the driver takes it only where the sequences are short.
"""

from gramdev.runtime.kernels.arrays import (
    EDGES,
    MATCHES,
    NODES,
    NONE,
    Binding,
    Forest,
    Ints,
    Recognizer,
    Row,
)

LONGEST_FOR_BARE = 500


def run_bare_level(
    recognizer: Recognizer,
    binding: Binding,
    forest: Forest,
    source: Row,
    classes: Ints,
    target: Row,
) -> None:
    """For a row without marks, in a grammar without features."""
    moves, winner, width = recognizer.moves, recognizer.winner, recognizer.class_count
    nodes, offsets, results = source.nodes, source.offsets, target.nodes
    starts, ends, heads = forest.start, forest.end, forest.head
    children, roles, assigned = forest.child, forest.role, forest.assigned
    node, edge, written = forest.sizes[NODES], forest.sizes[EDGES], 0
    for sequence in range(len(offsets) - 1):
        target.offsets[sequence] = written
        start, last = offsets[sequence], offsets[sequence + 1]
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
            if pattern == NONE:
                results[written] = nodes[start]
            else:
                forest.category[node] = binding.name_ids[recognizer.category[pattern]]
                forest.pattern[node] = binding.first_pattern + pattern
                forest.origin[node] = NONE
                forest.own_features[node] = 0
                forest.first_edge[node] = edge
                forest.edge_count[node] = end - start
                starts[node] = starts[nodes[start]]
                ends[node] = ends[nodes[end - 1]]
                heads[node] = heads[nodes[end - 1]]
                while start < end:
                    children[edge] = nodes[start]
                    roles[edge] = NONE
                    assigned[edge] = 0
                    edge += 1
                    start += 1
                results[written] = node
                node += 1
            written += 1
            start = end
    target.offsets[len(offsets) - 1] = written
    forest.sizes[MATCHES] = node - forest.sizes[NODES]
    forest.sizes[NODES], forest.sizes[EDGES] = node, edge

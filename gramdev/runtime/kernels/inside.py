"""Finds the phrases that an `inside` level works on, and carries its revisions up to the top.

A node's height is how many phrases of the category lie on the deepest path down from it, itself
included. Round `h` works on those of height `h`. `latest[node]` is a node's newest revision.
"""

from gramdev.runtime.kernels.arrays import NONE, Forest, Ints, Row, Stack
from gramdev.runtime.kernels.building import add_revision, push


def measure_heights(forest: Forest, top: Row, category: int, heights: Ints, latest: Ints) -> int:
    """Fills `heights` and `latest` for the nodes in use, and returns the greatest height."""
    for node in range(len(latest)):
        latest[node] = NONE
    for index in range(top.offsets[len(top.offsets) - 1]):
        latest[top.nodes[index]] = top.nodes[index]
    for node in range(len(latest) - 1, -1, -1):
        if latest[node] != NONE:
            for nth in range(forest.edge_count[node]):
                child = forest.child[forest.first_edge[node] + nth]
                latest[child] = child
    greatest = 0
    for node in range(len(latest)):
        height = 0
        if latest[node] != NONE and forest.edge_count[node]:
            for nth in range(forest.edge_count[node]):
                height = max(height, heights[forest.child[forest.first_edge[node] + nth]])
            if forest.category[node] == category:
                height += 1
        heights[node] = height
        greatest = max(greatest, height)
    return greatest


def begin_round(
    forest: Forest, category: int, height: int, heights: Ints, latest: Ints, stack: Stack, due: Ints
) -> int:
    """Rebuilds the phrases above the last round's revisions; lists and counts those now due."""
    count = 0
    for node in range(len(latest)):
        if heights[node] == 0:
            continue
        is_owner = forest.category[node] == category
        if heights[node] != (height if is_owner else height - 1):
            continue
        changed = False
        for nth in range(forest.edge_count[node]):
            child = forest.child[forest.first_edge[node] + nth]
            push(stack, nth, latest[child], NONE, 0)
            changed = changed or latest[child] != child
        if changed:
            latest[node] = add_revision(forest, stack, forest.edge_count[node], node, NONE)
        if is_owner:
            due[count] = node
            count += 1
    return count


def gather_children(forest: Forest, owners: Ints, row: Row) -> None:
    written = 0
    for index in range(len(owners)):
        row.offsets[index] = written
        for nth in range(forest.edge_count[owners[index]]):
            row.nodes[written] = forest.child[forest.first_edge[owners[index]] + nth]
            written += 1
    row.offsets[len(owners)] = written


def look_up(table: Ints, keys: Ints, values: Ints) -> None:
    for index in range(len(values)):
        values[index] = table[keys[index]]


def store(table: Ints, keys: Ints, values: Ints) -> None:
    for index in range(len(values)):
        table[keys[index]] = values[index]

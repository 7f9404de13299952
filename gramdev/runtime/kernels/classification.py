"""From words to nodes, and from nodes to the classes that a level tells apart."""

from gramdev.runtime.kernels.arrays import (
    ASK_HEAD,
    ASK_IS_WORD,
    NODES,
    NONE,
    Binding,
    Forest,
    Ints,
    Row,
    Words,
)


def add_words(words: Words, forest: Forest, row: Row) -> None:
    lanes = forest.lane_count
    for word in range(len(words.type_ids)):
        type_id = words.type_ids[word]
        forest.category[word] = words.categories[type_id]
        forest.start[word] = word
        forest.end[word] = word + 1
        forest.head[word] = word
        forest.pattern[word] = NONE
        forest.origin[word] = NONE
        forest.edge_count[word] = 0
        for lane in range(lanes):
            forest.vectors[word * lanes + lane] = words.vectors[type_id * lanes + lane]
        row.nodes[word] = word
    forest.sizes[NODES] = len(words.type_ids)


def classify(binding: Binding, words: Words, forest: Forest, row: Row, classes: Ints) -> int:
    """Returns the length of the longest sequence."""
    longest = 0
    for sequence in range(len(row.offsets) - 1):
        longest = max(longest, row.offsets[sequence + 1] - row.offsets[sequence])
    for index in range(row.offsets[len(row.offsets) - 1]):
        classes[index] = class_of(binding, words, forest, row.nodes[index])
    return longest


def class_of(binding: Binding, words: Words, forest: Forest, node: int) -> int:
    """Walks the decision diagram. A negative entry is a class, inverted.

    A decision is `ASK_IS_WORD no yes`, `ASK_HEAD partition cell…` or
    `ASK_VECTOR lane bits no yes`.
    """
    decisions = binding.decisions
    at: int = binding.roots[forest.category[node]]
    while at >= 0:
        head = forest.head[node]
        if decisions[at] == ASK_HEAD:
            cell = 0
            if head != NONE:
                partition = decisions[at + 1] * words.type_count
                cell = binding.head_cells[partition + words.type_ids[head]]
            at = decisions[at + 2 + cell]
        elif decisions[at] == ASK_IS_WORD:
            is_word = head != NONE and forest.edge_count[node] == 0
            at = decisions[at + 2] if is_word else decisions[at + 1]
        elif forest.vectors[node * forest.lane_count + decisions[at + 1]] & decisions[at + 2]:
            at = decisions[at + 4]
        else:
            at = decisions[at + 3]
    return ~at

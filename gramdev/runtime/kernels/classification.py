"""From words to nodes, and from nodes to the classes that a level tells apart."""

from gramdev.runtime.kernels.arrays import (
    ASK_HEAD,
    ASK_IS_WORD,
    NONE,
    Binding,
    Forest,
    Ints,
    Row,
    Words,
)


def add_words(words: Words, forest: Forest) -> None:
    """Gives the first nodes their categories and vectors."""
    lanes, type_ids = forest.lane_count, words.type_ids
    categories, category_of_type = forest.category, words.categories
    for word in range(len(type_ids)):
        categories[word] = category_of_type[type_ids[word]]
    for lane in range(lanes):
        for word in range(len(type_ids)):
            forest.vectors[word * lanes + lane] = words.vectors[type_ids[word] * lanes + lane]


def classify(
    binding: Binding,
    words: Words,
    forest: Forest,
    row: Row,
    classes: Ints,
    undecided: Ints,
    by_type: Ints,
) -> int:
    """Returns the length of the longest sequence. The last two arrays are working memory.

    A word that has not been revised has the class of its type, which `by_type` remembers.
    """
    longest, nodes, offsets = 0, row.nodes, row.offsets
    for sequence in range(len(offsets) - 1):
        longest = max(longest, offsets[sequence + 1] - offsets[sequence])
    roots, categories = binding.roots, forest.category
    if len(binding.decisions) == 0:
        for index in range(len(classes)):
            classes[index] = ~roots[categories[nodes[index]]]
        return longest
    # Two passes, since whether the category settles it is a branch that no processor predicts.
    for first in range(0, len(classes), len(undecided)):
        count = 0
        for index in range(first, min(first + len(undecided), len(classes))):
            root = roots[categories[nodes[index]]]
            classes[index] = ~root
            undecided[count] = index
            count += root >= 0
        for nth in range(count):
            index = undecided[nth]
            node = nodes[index]
            type_id = words.type_ids[node] if node < len(words.type_ids) else words.type_count
            if by_type[type_id] == NONE or type_id == words.type_count:
                by_type[type_id] = class_of(binding, words, forest, node)
            classes[index] = by_type[type_id]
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

"""Reads the finished trees out as columns."""

from gramdev.runtime.kernels.arrays import NONE, Forest, Ints, Row, Spans


def list_phrases(
    forest: Forest, top: Row, wanted: Ints, stack: Ints, found: Spans, tags: Ints
) -> None:
    """Lists the phrases of the wanted categories, outer ones first, and each word's category."""
    count, child, edge_count = 0, forest.child, forest.edge_count
    category, head = forest.category, forest.head
    for sentence in range(len(top.offsets) - 1):
        found.offsets[sentence] = count
        for index in range(top.offsets[sentence], top.offsets[sentence + 1]):
            node, height = top.nodes[index], 0
            while True:
                if edge_count[node]:
                    if wanted[category[node]]:
                        found.category[count] = category[node]
                        found.start[count] = forest.start[node]
                        found.end[count] = forest.end[node]
                        found.maker[count] = node
                        count += 1
                    first = forest.first_edge[node]
                    edge = first + edge_count[node] - 1
                    while edge > first:
                        stack[height] = child[edge]
                        height += 1
                        edge -= 1
                    node = child[first]
                    continue
                if head[node] != NONE:
                    tags[head[node]] = category[node]
                if height == 0:
                    break
                height -= 1
                node = stack[height]
    found.offsets[len(top.offsets) - 1] = count


def cut_chunks(phrases: Spans, word_offsets: Ints, owner: Ints, chunks: Spans) -> None:
    """Gives each word to the lowest phrase above it. A phrase that resumes is a new chunk."""
    count = 0
    for sentence in range(len(word_offsets) - 1):
        chunks.offsets[sentence] = count
        first, last = word_offsets[sentence], word_offsets[sentence + 1]
        for word in range(first, last):
            owner[word] = NONE
        for phrase in range(phrases.offsets[sentence], phrases.offsets[sentence + 1]):
            for word in range(phrases.start[phrase], phrases.end[phrase]):
                owner[word] = phrase
        for word in range(first, last):
            if owner[word] != NONE:
                if word == first or owner[word - 1] != owner[word]:
                    chunks.category[count] = phrases.category[owner[word]]
                    chunks.start[count] = word
                    chunks.maker[count] = phrases.maker[owner[word]]
                    count += 1
                chunks.end[count - 1] = word + 1
    chunks.offsets[len(word_offsets) - 1] = count

"""Reads the finished trees out as columns."""

from gramdev.runtime.kernels.arrays import NONE, Forest, Ints, Row, Spans


def list_phrases(
    forest: Forest, top: Row, wanted: Ints, stack: Ints, found: Spans, tags: Ints
) -> None:
    """Lists the phrases of the wanted categories, outer ones first, and each word's category."""
    count = 0
    for sentence in range(len(top.offsets) - 1):
        found.offsets[sentence] = count
        for index in range(top.offsets[sentence], top.offsets[sentence + 1]):
            stack[0] = top.nodes[index]
            height = 1
            while height:
                height -= 1
                node = stack[height]
                children = forest.edge_count[node]
                if children == 0:
                    if forest.head[node] != NONE:
                        tags[forest.head[node]] = forest.category[node]
                elif wanted[forest.category[node]]:
                    found.category[count] = forest.category[node]
                    found.start[count] = forest.start[node]
                    found.end[count] = forest.end[node]
                    found.maker[count] = node
                    count += 1
                for nth in range(children):
                    stack[height] = forest.child[forest.first_edge[node] + children - 1 - nth]
                    height += 1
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

"""Runs a regular expression's automaton over many texts."""

from gramdev.runtime.kernels.arrays import Ints, Row


def match_texts(moves: Ints, finals: Ints, symbol_of: Ints, texts: Row, found: Ints) -> int:
    """Lists the texts that match, and counts them. A text is a sequence of letter numbers."""
    width, count = len(moves) // len(finals), 0
    for text in range(len(texts.offsets) - 1):
        state = 0
        for index in range(texts.offsets[text], texts.offsets[text + 1]):
            state = moves[state * width + symbol_of[texts.nodes[index]]]
            if state < 0:
                break
        if state >= 0 and finals[state]:
            found[count] = text
            count += 1
    return count

"""Writes parses as bytes. Each kernel returns the length of its text."""

from gramdev.runtime.kernels.arrays import Buffer, Ints, Spans, Strings
from gramdev.runtime.kernels.scanning import BACKSLASH, CLOSER, DASH, NEWLINE, OPENER, SLASH, SPACE

BEGINS, INSIDE, OUTSIDE = b"BIO"


def print_iob(
    words: Strings, names: Strings, offsets: Ints, tags: Ints, chunks: Spans, out: Buffer
) -> int:
    at = 0
    for sentence in range(len(offsets) - 1):
        chunk, last = chunks.offsets[sentence], chunks.offsets[sentence + 1]
        for word in range(offsets[sentence], offsets[sentence + 1]):
            at = put(SPACE, out, put_string(words, word, out, at))
            at = put(SPACE, out, put_string(names, tags[word], out, at))
            if chunk < last and chunks.start[chunk] <= word:
                at = put(DASH, out, put(BEGINS if chunks.start[chunk] == word else INSIDE, out, at))
                at = put_string(names, chunks.category[chunk], out, at)
                chunk += chunks.end[chunk] == word + 1
            else:
                at = put(OUTSIDE, out, at)
            at = put(NEWLINE, out, at)
        at = put(NEWLINE, out, at)
    return at


def print_brackets(
    words: Strings,
    names: Strings,
    offsets: Ints,
    tags: Ints,
    phrases: Spans,
    closers: Ints,
    out: Buffer,
) -> int:
    """`names` have their escapes already. `closers` is a zero for each word."""
    at = 0
    for sentence in range(len(offsets) - 1):
        phrase, last = phrases.offsets[sentence], phrases.offsets[sentence + 1]
        for word in range(offsets[sentence], offsets[sentence + 1]):
            while phrase < last and phrases.start[phrase] == word:
                at = put_string(names, phrases.category[phrase], out, put(OPENER, out, at))
                at = put(SPACE, out, at)
                closers[phrases.end[phrase] - 1] += 1
                phrase += 1
            for index in range(words.start[word], words.end[word]):
                if OPENER <= words.data[index] <= CLOSER:
                    at = put(BACKSLASH, out, at)
                at = put(words.data[index], out, at)
            at = put_string(names, tags[word], out, put(SLASH, out, at))
            for _ in range(closers[word]):
                at = put(CLOSER, out, at)
            at = put(SPACE, out, at)
        out[at - 1] = NEWLINE
    return at


def put(byte: int, out: Buffer, at: int) -> int:
    out[at] = byte
    return at + 1


def put_string(strings: Strings, number: int, out: Buffer, at: int) -> int:
    index, end = strings.start[number], strings.end[number]
    while index < end:
        out[at] = strings.data[index]
        at += 1
        index += 1
    return at

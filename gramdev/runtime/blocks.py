"""Reads and prints a block of a corpus file in compiled code, where its text is clean."""

from array import array
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from gramdev.corpus.brackets import escape_tag
from gramdev.corpus.conll import read_columns
from gramdev.corpus.layout import Layout
from gramdev.corpus.lines import BadLineError
from gramdev.corpus.model import Corpus, Token
from gramdev.corpus.tagged import at_slash
from gramdev.runtime.engines import Engine
from gramdev.runtime.kernels.arrays import Scan, Strings
from gramdev.runtime.kernels.printing import print_brackets, print_iob
from gramdev.runtime.kernels.scanning import scan_columns, scan_tagged
from gramdev.runtime.parses import Parses

PRINTED_FORMS = ("brackets", "iob")
_TABLE_SIZE = 1 << 18
_SHORTEST_TOKEN = len("a/B ")


class Scanned(NamedTuple):
    """Unless words were asked for, the corpus has stand-ins, and only `words` has the real ones."""

    corpus: Corpus
    words: Strings


def scan_block(
    engine: Engine, name: str, data: bytes, layout: Layout, with_words: bool
) -> Scanned | None:
    """None if the block needs the general reader."""
    size, text = len(data) // _SHORTEST_TOKEN + 2, engine.adopt_bytes(data)
    scan = Scan._make(
        [
            engine.filled(3, 0),
            *engine.blanks([size] * 5),
            engine.filled(_TABLE_SIZE, 0),
            engine.buffer(len(data) + 1),
        ]
    )
    scan.offsets[0] = scan.key_ends[0] = 0
    if layout.format == "tagged":
        is_clean = engine.kernel(scan_tagged)(text, int(with_words), scan)
    elif (layout.format, layout.ends, layout.separator, layout.header) == (
        "conll",
        "blank",
        " ",
        "",
    ):
        read = {layout.tag, layout.lemma, layout.chunk, layout.upos, layout.feats}
        read |= {layout.word} if with_words else set()
        is_read = engine.adopt(array("i", [column in read for column in range(layout.width)]))
        is_clean = engine.kernel(scan_columns)(text, is_read, layout.word, scan)
    else:
        return None
    word_count, sentences, key_count = scan.sizes.tolist()
    if not (is_clean and word_count):
        return None
    keys = bytes(scan.keys[: scan.key_ends[key_count] - 1]).decode().split("\n")
    tokens = _tokens(keys, layout)
    if len(tokens) != len(keys):
        return None
    offsets = array("i", scan.offsets[: sentences + 1].tobytes())
    corpus = Corpus(
        name,
        layout.format,
        types=[Token(*token) for token in tokens],
        type_ids=array("i", scan.type_ids[:word_count].tobytes()),
        offsets=offsets,
        longest=max(map(int.__sub__, offsets[1:], offsets)),
    )
    return Scanned(corpus, Strings(text, scan.word_start, scan.word_end))


def _tokens(keys: list[str], layout: Layout) -> Sequence[tuple[str, ...]]:
    """Leaves out what the general reader would refuse or pass over."""
    if layout.format == "tagged":
        return list(filter(None, map(at_slash, keys)))
    try:
        return [token for entry in read_columns(keys, layout) for token in entry.tokens]
    except BadLineError:
        return []


def print_block(parses: Parses, words: Strings, form: str) -> memoryview:
    engine, count = parses.engine, parses.corpus.word_count
    names = list(map(escape_tag, parses.names)) if form == "brackets" else parses.names
    encoded = [name.encode() for name in names]
    ends = engine.adopt(array("i", accumulate(map(len, encoded), initial=0)))
    table = Strings(engine.adopt_bytes(b"".join(encoded)), ends[:-1], ends[1:])
    phrases, tags = parses.phrases_and_tags(parses.tables.chunks if form == "iob" else None)
    name_count = 2 * count + int(phrases.offsets[-1])
    out = engine.buffer(2 * len(words.data) + name_count * (max(map(len, encoded)) + 3))
    shared = words, table, parses.word_row.offsets, tags
    if form == "iob":
        size = engine.kernel(print_iob)(*shared, parses.cut_into_chunks(phrases), out)
    else:
        size = engine.kernel(print_brackets)(*shared, phrases, engine.filled(count, 0), out)
    return memoryview(out)[:size]

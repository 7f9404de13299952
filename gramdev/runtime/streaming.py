"""Parses a corpus file of any size in constant memory, on all cores."""

import os
from collections import deque
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from gramdev.corpus.stream import Block, CorpusStream
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.engines import PLAIN, Engine
from gramdev.runtime.parses import Parses
from gramdev.runtime.tables import CascadeTables
from gramdev.runtime.warmup import engine_now

BLOCK_BYTES = 1 << 20
_BYTES_PER_WORD = 10
_MOST_THREADS = 4  # beyond these, the one that reads and writes cannot keep up


class Batch(NamedTuple):
    """If `text` is there, it is the output, and the parses may have stand-ins for their words."""

    parses: Parses
    text: memoryview | None = None


def parse_stream(tables: CascadeTables, stream: CorpusStream, form: str) -> Iterator[Batch]:
    """Plain Python does small files, and large ones for as long as Numba is still compiling."""
    blocks = stream.blocks(BLOCK_BYTES)
    for block in blocks:
        engine = engine_now(min(len(block.data), BLOCK_BYTES) // _BYTES_PER_WORD)
        if engine is not PLAIN:
            yield from _parse_in_threads(tables, stream, form, engine, chain([block], blocks))
        else:
            yield Batch(run_cascade(tables, stream.read(block), PLAIN))


def _parse_in_threads(
    tables: CascadeTables, stream: CorpusStream, form: str, engine: Engine, blocks: Iterator[Block]
) -> Iterator[Batch]:
    from concurrent.futures import Future, ThreadPoolExecutor

    from gramdev.runtime.blocks import PRINTED_FORMS, print_block, scan_block

    is_printed = form in PRINTED_FORMS
    with_words = tables.reads_words or not is_printed

    def parse_if_clean(block: Block) -> Batch | None:
        is_first = block.first_line == stream.layout.first_line  # its words help to warn of tags
        scanned = scan_block(engine, stream.name, block.data, stream.layout, with_words or is_first)
        if scanned is None:
            return None
        parses = run_cascade(tables, scanned.corpus, engine)
        return Batch(parses, print_block(parses, scanned.words, form) if is_printed else None)

    def finish(block: Block, future: Future[Batch | None]) -> Batch:
        """The general reader runs on this thread, so that its errors and counts come in order."""
        return future.result() or Batch(run_cascade(tables, stream.read(block), engine))

    threads = min(os.cpu_count() or 1, _MOST_THREADS)
    waiting: deque[tuple[Block, Future[Batch | None]]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for block in blocks:
            waiting.append((block, pool.submit(parse_if_clean, block)))
            if len(waiting) > threads:
                yield finish(*waiting.popleft())
        while waiting:
            yield finish(*waiting.popleft())

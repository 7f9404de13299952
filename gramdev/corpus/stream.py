"""One corpus file, read a block at a time in constant memory."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple, Self

from gramdev.corpus.detection import detect_layout
from gramdev.corpus.layout import Layout, ReadOptions
from gramdev.corpus.lines import BadLineError
from gramdev.corpus.model import Corpus, CorpusBuilder, Skipped
from gramdev.corpus.rawfiles import CHUNK_BYTES, RawFile
from gramdev.corpus.sentences import read_sentences, sentence_starts
from gramdev.errors import CorpusError, Problem, Source
from gramdev.textfiles import MEGABYTE, Transcoder, count_lines

MAX_SENTENCE_BYTES = 16 * MEGABYTE
_LINES_FOR_LAYOUT = 5000
_TAIL_BYTES = 2048


class Block(NamedTuple):
    """Whole sentences in valid UTF-8. Each line ends in `\\n`. A NUL stands for a damaged byte."""

    data: bytes
    first_line: int


class CorpusStream:
    """The layout is told from a fixed amount of text, so no result depends on the block size."""

    def __init__(self, path: Path, options: ReadOptions, skipped: Skipped | None = None) -> None:
        self.file = RawFile(path)
        self.name = self.file.name
        self.skipped = Skipped() if skipped is None else skipped
        self._skips = options.skip_bad
        try:
            self._transcoder = Transcoder(self.name, CorpusError, options.encoding, self._skips)
            self._pieces = self._transcoder.pieces(self.file.chunks())
            self._start, lines = start_of(self._pieces)
            self.layout = layout_of(self.name, lines, options)
        except BaseException:
            self.file.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.file.close()

    @property
    def encoding(self) -> str:
        """UTF-8 may yet turn out to be Windows-1252, for as long as all has been ASCII."""
        return self._transcoder.encoding

    @property
    def description(self) -> str:
        return f"{self.layout}, {self.encoding}{', gzip' * self.file.is_packed}"

    def blocks(self, size: int = MEGABYTE) -> Iterator[Block]:
        """Can be gone through once. The title and the header are left out."""
        line, wanted = self.layout.first_line, size
        held = bytearray(b"".join(self._start.split(b"\n", line - 1)[line - 1 :]))
        for piece in chain([b""], self._pieces):
            held += piece
            while len(held) > wanted:
                if end := self._last_start(held, held.find(b"\n", wanted) + 1):
                    block = Block(bytes(memoryview(held)[:end]), line)
                    del held[:end]
                    line, wanted = line + count_lines(block.data), size
                    yield block
                elif wanted < MAX_SENTENCE_BYTES:
                    wanted = min(2 * wanted, MAX_SENTENCE_BYTES)
                else:
                    raise self._endless(bytes(held[:200]), line)
        if held:
            yield Block(bytes(held) + b"\n" * (not held.endswith(b"\n")), line)

    def _last_start(self, data: bytearray, end: int) -> int:
        """Where the last sentence before `end` begins. Only the last few lines are looked at."""
        reach, start = _TAIL_BYTES, end
        while start:
            start = data.rfind(b"\n", 0, max(0, end - reach)) + 1
            lines = data[start : end - 1].decode().split("\n")
            if index := max(sentence_starts(lines, self.layout), default=0):
                return start + len("\n".join(lines[:index]).encode()) + 1
            reach *= 8
        return 0

    def _endless(self, start: bytes, line: int) -> CorpusError:
        source = Source(self.name, start.decode(errors="ignore"), first_line=line)
        message = (
            f"the sentence that begins here is longer than {MAX_SENTENCE_BYTES // MEGABYTE} MB"
        )
        hint = "put a blank line after each sentence"
        return CorpusError(Problem(source.place_in_line(line), message, hint))

    def read(self, block: Block) -> Corpus:
        builder = CorpusBuilder(self.name, self.layout.format)
        self.read_into(builder, block)
        return builder.corpus

    def read_into(self, builder: CorpusBuilder, block: Block) -> None:
        source = Source(self.name, block.data[:-1].decode(), first_line=block.first_line)
        try:
            read_sentences(builder, source, self.layout, self.skipped if self._skips else None)
        except CorpusError as error:
            problem = error.problems[0]
            hint = f"{problem.hint}. To go on without such sentences, use --skip-bad"
            raise CorpusError(replace(problem, hint=hint)) from None


def start_of(pieces: Iterator[bytes]) -> tuple[bytes, list[str]]:
    """The first pieces, and those of their lines that the layout is told from."""
    start = b""
    while len(start) < CHUNK_BYTES // 2 and (piece := next(pieces, None)):
        start += piece
    text = start[: 2 * CHUNK_BYTES].decode(errors="ignore")  # a very long line is cut short
    return start, text.split("\n", _LINES_FOR_LAYOUT)[:_LINES_FOR_LAYOUT]


def layout_of(name: str, lines: list[str], options: ReadOptions) -> Layout:
    try:
        return detect_layout(name, lines, options)
    except BadLineError as bad:
        about_file = Problem(name, bad.message, bad.hint)
        raise CorpusError(about_file if bad.index < 0 else bad.problem(name, lines, 1)) from None

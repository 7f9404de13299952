"""Reads a whole corpus into memory: a file, a folder, a text or one typed sentence."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from gramdev.corpus.detection import running_text_format
from gramdev.corpus.layout import ReadOptions
from gramdev.corpus.model import Corpus, CorpusBuilder, Skipped
from gramdev.corpus.rawfiles import CHUNK_BYTES, corpus_files
from gramdev.corpus.sentences import read_sentences
from gramdev.corpus.stream import Block, CorpusStream, layout_of
from gramdev.errors import CorpusError, Problem, Source
from gramdev.textfiles import MEGABYTE
from gramdev.wording import counted, listed

MAX_CORPUS_BYTES = 256 * MEGABYTE
MAX_SENTENCES = 4_000_000

# Is given the list of a corpus's blocks, and goes through it.
Progress = Callable[[list[Any]], Iterable[Any]]


def open_streams(
    files: list[Path], options: ReadOptions, skipped: Skipped
) -> Iterator[CorpusStream]:
    """Each is closed when the next is asked for. Among several, a bad file may be skipped."""
    for file in files:
        try:
            stream = CorpusStream(file, options, skipped)
        except CorpusError as error:
            if not options.skip_bad or len(files) == 1:
                raise
            skipped.add(error.problems[0], files=1)
            continue
        with stream:
            yield stream


def read_corpus_file(
    path: Path, format: str | None = None, progress: Progress = iter, **options: Any
) -> Corpus:
    """`options` are the other fields of `ReadOptions`."""
    files, others = corpus_files(path)
    builder = CorpusBuilder("<stdin>" if str(path) == "-" else str(path))
    corpus = builder.corpus
    # All the bytes come first, so that too many of them are refused at once.
    blocks: list[tuple[CorpusStream, Block]] = []
    streams, size = [], 0
    for stream in open_streams(files, ReadOptions(format, **options), corpus.skipped):
        streams.append(stream)
        for block in stream.blocks(CHUNK_BYTES):
            blocks.append((stream, block))
            if (size := size + len(block.data)) > MAX_CORPUS_BYTES:
                raise _too_large(corpus, f"{MAX_CORPUS_BYTES // MEGABYTE} MB of text")
    has_gold: dict[str, object] = {}
    for stream, block in progress(blocks):
        before, kind, corpus.annotation = len(corpus), corpus.annotation, None
        stream.read_into(builder, block)
        if len(corpus) > before:
            if files != [path] and stream.name not in has_gold:
                corpus.files.append((before, stream.name))
            has_gold[stream.name] = has_gold.get(stream.name) or corpus.annotation
        corpus.annotation = kind if kind == "trees" else corpus.annotation or kind
        if len(corpus) > MAX_SENTENCES:
            raise _too_large(corpus, counted(MAX_SENTENCES, "sentence"))
    _describe(corpus, [s for s in streams if s.name in has_gold] or streams, others)
    if len({kind and kind == "dependencies" for kind in has_gold.values()}) > 1:
        corpus.annotation = None
        corpus.description += "; no gold, since the files are not annotated alike"
    if len(corpus.conllu_lines) != len(corpus):
        corpus.conllu_lines, corpus.gold_dependencies = [], []
    return corpus


def _describe(corpus: Corpus, streams: list[CorpusStream], others: list[Path]) -> None:
    if streams:
        corpus.format = streams[0].layout.format
        corpus.encoding = listed(dict.fromkeys(stream.encoding for stream in streams), "and")
    corpus.description = describe([stream.description for stream in streams], others)


def describe(descriptions: list[str], others: list[Path]) -> str:
    """Of the files that were read, and the `others` in their folder."""
    parts = list(dict.fromkeys(descriptions))
    if len(descriptions) != 1:
        parts = [f"{counted(descriptions.count(part), 'file')} of {part}" for part in parts]
    if others:
        names = [file.name for file in others[:3]] + [f"{len(others) - 3} more"] * (len(others) > 3)
        parts.append(f"left out {listed(names, 'and')}")
    return "; ".join(parts)


def _too_large(corpus: Corpus, limit: str) -> CorpusError:
    hint = "use a part of it; only gramdev parse takes a corpus of any size"
    return CorpusError(Problem(corpus.name, f"this corpus has more than {limit}", hint))


def read_corpus_source(source: Source, format: str) -> Corpus:
    """For a text without a header."""
    builder = CorpusBuilder(source.name, format)
    read_sentences(builder, source, layout_of(source.name, source.lines, ReadOptions(format)))
    return builder.corpus


def read_sentence(text: str) -> Corpus:
    """One typed sentence of word/TAG tokens. Any brackets in it are its gold."""
    line = " ".join(text.splitlines())
    corpus = read_corpus_source(Source("<sentence>", line), running_text_format([line]))
    if not len(corpus):
        hint = "type words with tags: the/DT dog/NN"
        raise CorpusError(Problem(corpus.name, "there is no word", hint))
    if not corpus.gold[0]:
        corpus.annotation = None
    return corpus

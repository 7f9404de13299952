"""Plain text as a command's input. Taggers are imported only once there is text to tag."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import chain, groupby, islice
from pathlib import Path
from typing import TYPE_CHECKING

from gramdev.cli.corpora import warn_of_no_sentence
from gramdev.corpus.model import Corpus
from gramdev.corpus.rawfiles import RawFile, corpus_files
from gramdev.corpus.reading import read_corpus_file
from gramdev.errors import CorpusError, GramdevError, Problem
from gramdev.textfiles import Transcoder
from gramdev.wording import counted

if TYPE_CHECKING:
    from gramdev.compiler.model import Grammar
    from gramdev.tagging.reader import TextReader
    from gramdev.tagging.words import Word

_BATCH_SENTENCES = 500


def add_tagger(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--tagger",
        metavar="NAME",
        help="for plain text: textblob, hanta, a .tagger file, or a spaCy model's name or folder "
        "(default: chosen by the grammar's tags)",
    )


def add_lines(parser: ArgumentParser) -> None:
    parser.add_argument("--lines", action="store_true", help="each line of text is one sentence")


def add_text(parser: ArgumentParser) -> None:
    parser.add_argument("--text", action="store_true", help="tokenize and tag plain text")
    add_tagger(parser)
    add_lines(parser)


def wants_text(options: Namespace) -> bool:
    return bool(options.text or options.tagger or options.lines)


def corpora_of(grammar: Grammar | None) -> list[Corpus]:
    """Those that can be read: `gramdev test` reports the others."""
    corpora = []
    for test in grammar.tests if grammar else ():
        with suppress(CorpusError):
            corpora.append(read_corpus_file(test.path))
    return corpora


def announced_reader(grammar: Grammar | None, tests: list[Corpus], name: str | None) -> TextReader:
    from gramdev.tagging.choice import NoTaggerError, named_tagger, own_tagger_path, suitable_tagger
    from gramdev.tagging.reader import TextReader
    from gramdev.tagging.wanted import WantedTags

    wanted, file = WantedTags(grammar, tests), grammar and grammar.source.name
    own = own_tagger_path(Path(file)) if file else None
    training = f"gramdev train CORPUS --for {file or 'GRAMMAR'}"
    try:
        tagger = named_tagger(name, Path(), tests) if name else suitable_tagger(wanted, tests, own)
    except NoTaggerError as error:
        names = "textblob (English), hanta (German) or " * wanted.is_upos + "a spaCy model"
        hint = f"train one with `{training}`, or give --tagger {names}"
        raise GramdevError(Problem(file or "--tagger", error.problems[0].message, hint)) from None
    reader = TextReader(tagger, wanted)
    print(f"note: the tags are guessed by {tagger.name}", file=sys.stderr)
    if reader.caveat:
        print(f"  {reader.caveat}; to train one on a treebank: {training}", file=sys.stderr)
    return reader


def read_texts(paths: list[Path], grammar: Grammar | None, options: Namespace) -> Iterator[Corpus]:
    """The tagged sentences of these files, in batches."""
    reader = announced_reader(grammar, corpora_of(grammar), options.tagger)
    for file in (file for path in paths for file in corpus_files(path)[0]):
        with closing(RawFile(file)) as raw:
            yield from _tagged(raw, reader, options)


def _tagged(raw: RawFile, reader: TextReader, options: Namespace) -> Iterator[Corpus]:
    from tqdm import tqdm

    example, respelled, is_empty = "", 0, True
    with tqdm(desc="tagging", unit=" words", unit_scale=True, leave=False, disable=None) as bar:
        for text in _passages(raw, options):
            sentences = reader.split(text, by_line=options.lines)
            while batch := list(islice(sentences, _BATCH_SENTENCES)):
                bar.clear()
                if is_empty:
                    _warn_if_tagged(raw.name, text, reader)
                changes = list(_respellings(text, batch))
                example = example or "".join(changes[:1])
                respelled, is_empty = respelled + len(changes), False
                corpus = reader.corpus(raw.name, text, batch)
                yield corpus
                bar.update(corpus.word_count)
    if is_empty:
        warn_of_no_sentence(raw.name)
    if respelled:
        words = counted(respelled, "word")
        print(f"note: {words} respelled as in the tagger's treebank: {example}", file=sys.stderr)


def _passages(raw: RawFile, options: Namespace) -> Iterator[str]:
    """Cut where a sentence surely ends, so that a large file is not all in memory."""
    text, gap = "", "\n" if options.lines else "\n\n"
    for piece in Transcoder(raw.name, CorpusError, options.encoding).pieces(raw.chunks()):
        whole, end, rest = piece.decode().rpartition(gap)
        if end:
            yield text + whole
        text = rest if end else text + rest
    yield text


def _respellings(text: str, sentences: list[list[Word]]) -> Iterator[str]:
    for (start, end), words in groupby(chain(*sentences), lambda word: (word.start, word.end)):
        written, forms = text[start:end], " ".join(word.form for word in words)
        if written != forms and "\n" not in written:
            yield f"“{written}” as “{forms}”"


def _warn_if_tagged(name: str, text: str, reader: TextReader) -> None:
    chunks = text[:5000].split()
    tags = sum(chunk.rpartition("/")[2] in reader.tagger.tags for chunk in chunks if chunk[1:])
    if tags > max(2, len(chunks) / 20):
        message, hint = "this seems to be tagged already", "its tags are being read as words"
        print(Problem(name, message, hint, "warning"), file=sys.stderr)

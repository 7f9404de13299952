"""Plain text as a command's input. Taggers are imported only once there is text to tag."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import read_corpus_file
from gramdev.errors import CorpusError, GramdevError, Problem, Source
from gramdev.textfiles import decode, read_source
from gramdev.wording import counted

if TYPE_CHECKING:
    from gramdev.compiler.model import Grammar
    from gramdev.tagging.reader import TextReader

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
    for path in paths:
        if str(path) == "-":
            source = Source("<stdin>", decode(sys.stdin.buffer.read(), "<stdin>", CorpusError))
        else:
            source = read_source(path, CorpusError)
        yield from _batches(source, reader, options.lines)


def _batches(source: Source, reader: TextReader, by_line: bool) -> Iterator[Corpus]:
    from tqdm import tqdm

    from gramdev.tagging.reader import as_corpus

    text = source.text
    _warn_if_not_prose(source, reader)
    sentences = reader.split(text, by_line=by_line)
    respelled: dict[int, list[str]] = {}
    example = ""
    with tqdm(desc="tagging", total=len(text), unit_scale=True, leave=False, disable=None) as bar:
        while batch := list(islice(sentences, _BATCH_SENTENCES)):
            for word in (word for words in batch for word in words):
                if (written := text[word.start : word.end]) != word.form and "\n" not in written:
                    respelled.setdefault(word.start, []).append(word.form)
                    if len(respelled) == 1:
                        example = f"“{written}” as “{' '.join(respelled[word.start])}”"
            corpus = as_corpus(source.name, text, map(reader.tag, batch))
            bar.clear()
            yield corpus
            bar.update(batch[-1][-1].end - bar.n)
    if respelled:
        words = counted(len(respelled), "word")
        print(f"note: {words} respelled as in the tagger's treebank: {example}", file=sys.stderr)


def _warn_if_not_prose(source: Source, reader: TextReader) -> None:
    chunks = source.text[:5000].split()
    tags = sum(chunk.rpartition("/")[2] in reader.tagger.tags for chunk in chunks if chunk != ".")
    if not source.text.strip():
        print(Problem(source.name, "there is no sentence in it", "", "warning"), file=sys.stderr)
    elif tags > max(2, len(chunks) / 4) or source.name.endswith(".conllu"):
        message, hint = "this seems to be tagged already", "its tags are being read as words"
        print(Problem(source.name, message, hint, "warning"), file=sys.stderr)

"""Feeds damaged samples to every reader: python -m tests.soak.fuzz_readers [SECONDS] [READER…]

Only our own errors may come out. What is read must be well formed, must not depend on the block
size, and must read back from brackets.
"""

import gzip
import io
import random
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from pathlib import Path
from unittest import mock

from gramdev.corpus.brackets import format_brackets
from gramdev.corpus.layout import FORMATS, ROLES, ReadOptions
from gramdev.corpus.reading import read_corpus_file, read_corpus_source, read_sentence
from gramdev.corpus.stream import CorpusStream
from gramdev.errors import GramdevError, Source
from gramdev.textfiles import decode_with_form
from tests.corpus_samples import SAMPLES

READERS = [*FORMATS, "encodings", "sentence"]
PIECES = [
    *"\n\n\n\t\t  ,,;|\"'/\\_[]()<>#=-.01O{}:\r\0\x0b\x1a\x1c\x85\xa0\u2028\ufeff\u0301²٣é𝔸",
    *("\n\n", "<s>\n", "</s>\n", "-DOCSTART-", " B-NP", "\tI-", "1-2", "1.1", "9" * 30, "[NP "),
    *("word", "tag", "sentence", "id", "SENT", "-NONE-", "=====\n", "# a = b\n", "(" * 50, "null"),
    *('"word"', '"children"', "\\ud800", "[" * 2000, "# compare: trees\n"),
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "shift_jis", "utf-7"]
ODD_CODECS = ["idna", "punycode", "unicode_escape", "rot13", "undefined", "iso2022_jp", "\0"]
SLOW_SECONDS = 3


def damaged(rng, text, pieces):
    for _ in range(rng.choice([0, 1, 1, 2, 3, 8, 30])):
        start = rng.randint(0, len(text))
        end = start + rng.choice([0, 0, 1, 1, 3, 20, 300])
        elsewhere = rng.randint(0, len(text))
        new = rng.choice([text[:0], rng.choice(pieces), text[elsewhere : elsewhere + 25]])
        text = text[:start] + new + text[end:]
    return text


def make_case(reader, rng):
    texts = [
        text for format, text, _ in SAMPLES.values() if format == reader or reader not in FORMATS
    ]
    text = damaged(rng, rng.choice(texts) * rng.choice([1, 1, 3]), PIECES)
    columns = [
        "word",
        "tag",
        *rng.sample([*ROLES, "_", "_", "id=1", "lemma=Word"], rng.randint(0, 2)),
    ]
    rng.shuffle(columns)
    options = ReadOptions(
        rng.choice([None, reader if reader in FORMATS else rng.choice(list(FORMATS))]),
        ",".join(columns) if rng.random() < 0.1 else None,
        skip_bad=rng.random() < 0.4,
    )
    if reader != "encodings":
        return text.encode(), options
    data = text.encode(rng.choice(ENCODINGS), "replace")
    data = gzip.compress(data, mtime=0) if rng.random() < 0.3 else data
    encoding = rng.choice(ENCODINGS + ODD_CODECS) if rng.random() < 0.3 else None
    noise = [rng.randbytes(rng.randint(1, 3)) for _ in range(5)]
    return damaged(rng, data, noise), options._replace(encoding=encoding)


def or_error(read, data):
    try:
        with mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(data))):
            return read()
    except GramdevError as error:
        assert error.problems[0].message in str(error)
        return str(error)


def contents(corpus):
    return list(zip(map(tuple, corpus), corpus.gold, corpus.lines, strict=True))


def check_corpus(data, options, size):
    def in_blocks():
        with CorpusStream(Path("-"), options) as stream:
            return [
                entry for block in stream.blocks(size) for entry in contents(stream.read(block))
            ]

    whole = or_error(lambda: contents(read_corpus_file(Path("-"), **options._asdict())), data)
    assert or_error(in_blocks, data) == whole
    for words, gold, _ in [] if isinstance(whole, str) else whole:
        assert words
        assert all(word and tag for word, tag in words)
        assert all(cat and 0 <= start < end <= len(words) for cat, start, end in gold)
        again = read_corpus_source(Source("again", format_brackets(words, gold)), "brackets")
        assert contents(again) == [(words, gold, 1)]
    return not isinstance(whole, str)


def try_one(reader, seed):
    """True if the input was read, and False if it was refused."""
    rng = random.Random(f"{reader} {seed}")
    data, options = make_case(reader, rng)
    if reader == "sentence":
        line = rng.choice(data.decode().split("\n"))
        return not isinstance(or_error(lambda: read_sentence(line), b""), str)
    if reader == "encodings":
        or_error(lambda: decode_with_form(data, "g.cascade"), b"")
    return check_corpus(data, options, rng.choice([1, 30, 100]))


def fuzz(reader, seconds):
    deadline, accepted, failures = time.monotonic() + seconds, 0, 0
    for seed in count(1):
        started = time.process_time()
        try:
            accepted += try_one(reader, seed)
            assert time.process_time() - started < SLOW_SECONDS
        except Exception:
            failures += 1
            if failures <= 3:
                print(f"try_one({reader!r}, {seed})\n{traceback.format_exc(-2)}", flush=True)
        if time.monotonic() > deadline:
            print(f"{reader}: {seed:,} inputs, {accepted:,} read, {failures} failures", flush=True)
            return failures


if __name__ == "__main__":
    seconds, readers = float(sys.argv[1]) if sys.argv[1:] else 600, sys.argv[2:] or READERS
    with ProcessPoolExecutor(len(readers)) as pool:
        sys.exit(any(list(pool.map(fuzz, readers, [seconds] * len(readers)))))

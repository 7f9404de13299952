"""`read_corpus`, as programs call it in gramdev and in an exported parser."""

from os import PathLike
from pathlib import Path

from gramdev.corpus.model import Corpus
from gramdev.corpus.reading import read_corpus_file


def read_corpus(
    path: str | PathLike[str],
    format: str | None = None,
    *,
    columns: str | None = None,
    encoding: str | None = None,
    skip_bad: bool = False,
) -> Corpus:
    """Reads a file or a folder of tagged text. What is not given is detected."""
    return read_corpus_file(
        Path(path), format, columns=columns, encoding=encoding, skip_bad=skip_bad
    )

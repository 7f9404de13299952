"""Parses many files with Dask, a partition to a file."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from gramdev.corpus.layout import ReadOptions
from gramdev.corpus.rawfiles import corpus_files
from gramdev.corpus.stream import CorpusStream
from gramdev.corpus.trees import Parse
from gramdev.errors import GramdevError, Problem
from gramdev.runtime.cascade import Cascade
from gramdev.runtime.outputs import OUTPUTS
from gramdev.wording import listed


def parse_files(
    cascade: Cascade,
    paths: str | PathLike[str] | Iterable[str | PathLike[str]],
    to: str | None = None,
    *,
    format: str | None = None,
    columns: str | None = None,
    encoding: str | None = None,
) -> Any:
    """A Dask bag with a `Parse` for each sentence, or with its text in the output form `to`.

    A folder stands for its files. The workers must see the files under the same paths.
    """
    try:
        import dask.bag
    except ImportError:
        raise ImportError("parse_files needs Dask: pip install 'dask[distributed]'") from None
    if to is not None and to not in OUTPUTS:
        raise GramdevError(Problem("to", f"there is no form “{to}”", f"use {listed(OUTPUTS)}"))
    given = [paths] if isinstance(paths, str | PathLike) else paths
    files = [file.absolute() for path in given for file in corpus_files(Path(path))[0]]
    if not files:
        raise GramdevError(Problem("paths", "there is no file to parse", "name at least one"))
    shared, options = dask.delayed(cascade), ReadOptions(format, columns, encoding)
    parse = dask.delayed(_parse_file)
    return dask.bag.from_delayed([parse(shared, file, options, to) for file in files])


def _parse_file(
    cascade: Cascade, file: Path, options: ReadOptions, to: str | None
) -> list[Parse | str]:
    results: list[Parse | str] = []
    with CorpusStream(file, options) as stream:
        for block in stream.blocks():
            parses: Any = cascade.parse_corpus(stream.read(block))
            results += OUTPUTS[to](parses, len(results) + 1) if to else parses
    return results

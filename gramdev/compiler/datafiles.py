"""Word lists and lexicons in files, read again only when they change."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from gramdev.automata.effort import spend, unmetered
from gramdev.cancelling import checkpoint
from gramdev.compiler.scope import fail
from gramdev.errors import GrammarError, Problem, Source
from gramdev.language import syntax as s
from gramdev.language.recent import Recent
from gramdev.language.summaries import summary_of
from gramdev.runtime.conditions import Texts, composed, fold_case
from gramdev.textfiles import MEGABYTE, file_version, read_source, unreadable

MAX_DATA_BYTES = 32 * MEGABYTE

_Result = TypeVar("_Result")
_TOO_MUCH = f"word lists and lexicons may have {MAX_DATA_BYTES // MEGABYTE} MB in all"
_TOO_MUCH_HINT = "check that it is the file you mean, or leave out its rare words"
# The latest version of each file, and what came of reading it.
_loaded: Recent[tuple[tuple[int, ...], Any]] = Recent(2 * MAX_DATA_BYTES)


def resolve(name: s.Text) -> Path:
    return name.place.source.folder / name.text


def count_sizes(statement: s.Statement, sizes: dict[Path, int]) -> None:
    """Adds a statement's files to `sizes`, before any of them is read."""
    for name in summary_of(statement).data_files:
        path = statement.place.source.folder / name
        if path not in sizes and (version := file_version(path)):
            spend(len(sizes))
            if sum(sizes.values()) + _size(version) > MAX_DATA_BYTES:
                fail(statement.place, f"{name} is too large: {_TOO_MUCH}", _TOO_MUCH_HINT)
            sizes[path] = _size(version)


def _size(version: tuple[int, ...]) -> int:
    return version[2]


def load(name: s.Text, read: Callable[..., _Result], *arguments: Any) -> _Result:
    """`read(source, *arguments)` for the file that a grammar names."""
    path = resolve(name)
    version = file_version(path)
    if version is None:
        spend(100_000)  # the hint compares its name with those of all the files beside it
        problem = unreadable(path)
        fail(name.place, f"{name.text}: {problem.message}", problem.hint)
    if _size(version) > MAX_DATA_BYTES:
        fail(name.place, f"{name.text} is too large: {_TOO_MUCH}", _TOO_MUCH_HINT)
    key = path, read, arguments
    known = _loaded.get(key)
    if known is None or known[0] != version:
        source = read_source(path, GrammarError)
        try:
            with unmetered():
                outcome = _interpret(source, read, arguments)
        except GrammarError as error:
            outcome = GrammarError(*error.problems)
        known = _loaded.put(key, (version, outcome), _size(version) + 10_000)
    if isinstance(known[1], GrammarError):
        raise GrammarError(*known[1].problems)
    return known[1]  # type: ignore[no-any-return]


def _interpret(source: Source, read: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    if not source.text.strip():
        raise GrammarError(Problem(source.name, "this file is empty", "give it at least one entry"))
    return read(source, *arguments)


def read_word_list(source: Source, any_case: bool) -> Texts:
    for number, line in enumerate(source.lines if "\t" in source.text else (), 1):
        if "\t" in line.strip():
            hint = "a word list has one word a line and no further columns"
            fail(source.place_in_line(number), "this line has a tab in it", hint)
    lines = composed(source.text).split("\n")
    lines = list(map(fold_case, lines)) if any_case else lines
    checkpoint()
    return Texts(frozenset(filter(None, map(str.strip, lines))), any_case)

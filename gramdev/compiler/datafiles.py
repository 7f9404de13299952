"""Word lists and lexicons in files, read again only when they change."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from gramdev.compiler.scope import fail
from gramdev.errors import GrammarError, Problem, Source
from gramdev.language import syntax as s
from gramdev.runtime.conditions import Texts, composed, fold_case
from gramdev.textfiles import file_version, read_source, unreadable

_Result = TypeVar("_Result")


def resolve(name: s.Text) -> Path:
    return name.place.source.folder / name.text


def load(name: s.Text, read: Callable[..., _Result], *arguments: Any) -> _Result:
    """`read(source, *arguments)` for the file that a grammar names."""
    path = resolve(name)
    version = file_version(path)
    if version is None:
        problem = unreadable(path)
        fail(name.place, f"{name.text}: {problem.message}", problem.hint)
    return _load(path, version, read, arguments)  # type: ignore[no-any-return]


@lru_cache(maxsize=64)
def _load(path: Path, _version: object, read: Callable[..., Any], arguments: tuple[Any]) -> Any:
    source = read_source(path, GrammarError)
    if not source.text.strip():
        raise GrammarError(Problem(source.name, "this file is empty", "give it at least one entry"))
    return read(source, *arguments)


def read_word_list(source: Source, any_case: bool) -> Texts:
    words = set()
    for number, line in enumerate(source.lines, 1):
        if "\t" in line.strip():
            hint = "a word list has one word a line and no further columns"
            fail(source.place_in_line(number), "this line has a tab in it", hint)
        words.add(composed(line.strip()))
    words.discard("")
    return Texts(frozenset(map(fold_case, words) if any_case else words), any_case)

"""Progress on standard error, for work that takes long enough to need it."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_FEW_ITEMS, _FEW_BLOCKS, _FEW_BYTES = 1000, 8, 2 << 20


def _bar(is_long: bool, *arguments: Any, **options: Any) -> Any:
    """None unless somebody is watching. An exported parser may have no tqdm."""
    with suppress(ImportError):
        if is_long and sys.stderr.isatty():
            from tqdm import tqdm

            return tqdm(*arguments, leave=False, unit_scale=True, **options)
    return None


def with_bar(items: Iterable[_Item], total: int, doing: str, unit: str) -> Iterable[_Item]:
    bar = _bar(total >= _FEW_ITEMS, items, doing, total, unit=f" {unit}")
    return items if bar is None else bar


def reading_bar(blocks: list[_Item]) -> Iterable[_Item]:
    bar = _bar(len(blocks) >= _FEW_BLOCKS, blocks, "reading", bar_format="{l_bar}{bar}|")
    return blocks if bar is None else bar


@contextmanager
def byte_bar(doing: str, size: int | None) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with the number of bytes done. Output on a terminal gets no bar."""
    is_long = (size is None or size >= _FEW_BYTES) and not sys.stdout.isatty()
    bar = _bar(is_long, desc=doing, total=size, unit="B", delay=0.5 * (size is None))
    if bar is None:
        yield int
    else:
        with bar:
            yield lambda done: bar.update(done - bar.n)

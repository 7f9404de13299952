"""Progress on standard error, for work that takes long enough to need it."""

import sys
from collections.abc import Iterable
from typing import TypeVar

from gramdev.compiler.warmup import warm_up
from gramdev.runtime.engines import FAST_PATH_WORDS, Engine, engine_for

_Item = TypeVar("_Item")
_FEW_ITEMS = 1000


def with_bar(items: Iterable[_Item], total: int, doing: str, unit: str) -> Iterable[_Item]:
    if total < _FEW_ITEMS or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, doing, total, unit=f" {unit}", unit_scale=True, leave=False)  # type: ignore[no-any-return]


def reading_bar(lines: list[str]) -> Iterable[str]:
    return with_bar(lines, len(lines), "reading", "lines")


def announced_engine(word_count: int) -> Engine:
    """Says why there is a pause while Numba loads, or compiles after an install."""
    if word_count >= FAST_PATH_WORDS and sys.stderr.isatty():
        notice = "loading the fast path (the first time, this compiles it)"
        print(notice, end="\r", file=sys.stderr, flush=True)
        warm_up()
        print(" " * len(notice), end="\r", file=sys.stderr, flush=True)
    return engine_for(word_count)

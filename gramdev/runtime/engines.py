"""The two ways to run the kernels: plain Python, and the same source compiled by Numba."""

from __future__ import annotations

import threading
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from itertools import accumulate
from typing import Any, Protocol, TypeVar

from gramdev.runtime.kernels.arrays import Buffer, Bytes, Ints

# Below this, plain Python has finished before Numba has been imported.
FAST_PATH_WORDS = 20_000
_FEW_WORDS = 1000

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Tables = TypeVar("_Tables", bound=tuple[Any, ...])


class _Compiler(Protocol):
    def __call__(self, kernel: _Function, /) -> _Function: ...


@dataclass(frozen=True)
class Engine:
    """`blank` allocates an array that need not be zeroed, and `blanks` several of them.

    `counting` is `range` as an array. `adopt` wraps an array without copying it.
    """

    filled: Callable[[int, int], Ints]
    blank: Callable[[int], Ints]
    blanks: Callable[[list[int]], list[Ints]]
    counting: Callable[[int], Ints]
    adopt: Callable[[array[int]], Ints]
    buffer: Callable[[int], Buffer]
    adopt_bytes: Callable[[bytes], Bytes]
    kernel: _Compiler

    def adopt_all(self, tables: _Tables) -> _Tables:
        if self is PLAIN:
            return tables
        return type(tables)(*(self.adopt(v) if isinstance(v, array) else v for v in tables))


_ZERO = array("i", [0])
PLAIN = Engine(
    filled=lambda size, value: array("i", [value]) * size,
    blank=_ZERO.__mul__,
    blanks=lambda sizes: [_ZERO * size for size in sizes],
    counting=lambda size: array("i", range(size)),
    adopt=lambda ints: ints,
    buffer=bytearray,
    adopt_bytes=bytes,
    kernel=lambda kernel: kernel,
)

_compiled: Engine | None = None
_loading = threading.Lock()


def compiled_engine() -> Engine:
    global _compiled
    with _loading:
        _compiled = _compiled or _load_numba()
        return _compiled


def engine_for(word_count: int) -> Engine:
    worthwhile = FAST_PATH_WORDS if _compiled is None else _FEW_WORDS
    return compiled_engine() if word_count >= worthwhile and has_numba() else PLAIN


@cache
def has_numba() -> bool:
    """An exported parser may have to do without."""
    try:
        import_module("numba")
    except ImportError:
        return False
    return True


def _load_numba() -> Engine:
    import numpy as np

    from gramdev.runtime.native import compile_kernel

    def blanks(sizes: list[int]) -> list[Ints]:
        """One large block gets huge pages, which are far cheaper to touch for the first time."""
        ends = list(accumulate(sizes))
        block = np.empty(ends[-1], np.int32)
        return [block[end - size : end] for size, end in zip(sizes, ends, strict=True)]

    return Engine(
        filled=lambda size, value: (
            np.full(size, value, np.int32) if value else np.zeros(size, np.int32)
        ),
        blank=lambda size: np.empty(size, np.int32),
        blanks=blanks,
        counting=lambda size: np.arange(size, dtype=np.int32),
        adopt=lambda ints: np.frombuffer(ints, np.int32),
        buffer=lambda size: np.empty(size, np.uint8),
        adopt_bytes=lambda data: np.frombuffer(data, np.uint8),
        kernel=compile_kernel,
    )

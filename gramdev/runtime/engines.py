"""The two ways to run the kernels: plain Python, and the same source compiled by Numba."""

from __future__ import annotations

import threading
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from gramdev.runtime.kernels.arrays import Ints

# Below this, plain Python has finished before Numba has been imported.
FAST_PATH_WORDS = 20_000
_FEW_WORDS = 1000

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Tables = TypeVar("_Tables", bound=tuple[Any, ...])


class _Compiler(Protocol):
    def __call__(self, kernel: _Function, /) -> _Function: ...


@dataclass(frozen=True)
class Engine:
    """`blank` allocates an array that need not be zeroed; `adopt` wraps one without copying."""

    filled: Callable[[int, int], Ints]
    blank: Callable[[int], Ints]
    adopt: Callable[[array[int]], Ints]
    kernel: _Compiler

    def adopt_all(self, tables: _Tables) -> _Tables:
        return type(tables)(*(self.adopt(v) if isinstance(v, array) else v for v in tables))


PLAIN = Engine(
    filled=lambda size, value: array("i", [value]) * size,
    blank=lambda size: array("i", [0]) * size,
    adopt=lambda ints: ints,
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
    return compiled_engine() if word_count >= worthwhile else PLAIN


def _load_numba() -> Engine:
    import numpy as np

    from gramdev.runtime.native import compile_kernel

    return Engine(
        filled=lambda size, value: (
            np.full(size, value, np.int32) if value else np.zeros(size, np.int32)
        ),
        blank=lambda size: np.empty(size, np.int32),
        adopt=lambda ints: np.frombuffer(ints, np.int32),
        kernel=compile_kernel,
    )

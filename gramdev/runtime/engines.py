"""The two ways to run the kernels: plain Python, and the same source compiled by Numba."""

from __future__ import annotations

import threading
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gramdev.runtime import kernels
from gramdev.runtime.kernels import Ints

# Below this, plain Python has finished before Numba has been imported.
FAST_PATH_WORDS = 20_000


@dataclass(frozen=True)
class Engine:
    """`blank` allocates an array that need not be zeroed; `adopt` wraps one without copying."""

    zeros: Callable[[int], Ints]
    blank: Callable[[int], Ints]
    adopt: Callable[[array[int]], Ints]
    kernel: Callable[[Any], Callable[..., None]]


def _zeros(size: int) -> array[int]:
    return array("i", [0]) * size


PLAIN = Engine(zeros=_zeros, blank=_zeros, adopt=lambda ints: ints, kernel=lambda kernel: kernel)

_compiled: Engine | None = None
_loading = threading.Lock()


def compiled_engine() -> Engine:
    global _compiled
    with _loading:
        _compiled = _compiled or _load_numba()
        return _compiled


def engine_for(word_count: int) -> Engine:
    worthwhile = FAST_PATH_WORDS if _compiled is None else 1000
    return compiled_engine() if word_count >= worthwhile else PLAIN


def _load_numba() -> Engine:
    import numba
    import numpy as np
    from numba.extending import register_jitable

    # The kernels never allocate, so reference counting (_nrt) would be pure overhead.
    for helper in kernels.HELPERS:
        register_jitable(_nrt=False, forceinline=True)(helper)
    try:
        jit = numba.njit(cache=True, nogil=True, _nrt=False)
        compiled = {kernel: jit(kernel) for kernel in kernels.ENTRY_POINTS}
    except RuntimeError:  # there is no folder where Numba may keep its cache
        jit = numba.njit(nogil=True, _nrt=False)
        compiled = {kernel: jit(kernel) for kernel in kernels.ENTRY_POINTS}
    return Engine(
        zeros=lambda size: np.zeros(size, np.int32),
        blank=lambda size: np.empty(size, np.int32),
        adopt=lambda ints: np.frombuffer(ints, np.int32),
        kernel=compiled.__getitem__,
    )

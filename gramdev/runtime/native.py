"""Compiles the kernels with Numba. Importing this module is what takes the time."""

import inspect
import operator
from functools import cache
from hashlib import blake2b
from importlib import import_module
from pathlib import Path
from typing import Any

import numba
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_jitable, register_model

from gramdev.runtime import kernels

_FILES = sorted(Path(kernels.__file__).parent.glob("[a-z]*.py"))
_VERSION = blake2b(b"".join(f.read_bytes() for f in [*_FILES, Path(__file__)]), digest_size=6)
# The kernels never allocate, so reference counting (_nrt) would be pure overhead.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}


class _Slice(types.Type):
    """An array as a pointer and a length.

    Numba's own arrays have seven fields and test each index for a minus sign. With dozens of
    arrays in a call, that doubles the time to compile and slows the loops.
    """


_SLICE = _Slice("gramdev.Slice")


@register_model(_Slice)
class _SliceModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(
            manager, kind, [("data", types.CPointer(types.int32)), ("size", types.intp)]
        )


def _declare(function: Any, result: Any, *more: Any) -> Any:
    """Tells Numba's type inference about `function(slice, *more)`, and decorates its code."""

    @infer_global(function)
    class Template(AbstractTemplate):
        def generic(self, arguments: Any, _keywords: Any) -> Any:
            return result(_SLICE, *more) if arguments[0] == _SLICE else None

    return lower_builtin(function, _SLICE, *more)


@_declare(len, types.intp)
def _length(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
    return builder.extract_value(values[0], 1)


@_declare(operator.getitem, types.intp, types.intp)
def _load(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
    value = builder.load(
        builder.gep(builder.extract_value(values[0], 0), [values[1]], inbounds=True)
    )
    return context.cast(builder, value, types.int32, types.intp)


@_declare(operator.setitem, types.none, types.intp, types.intp)
def _store(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
    address = builder.gep(builder.extract_value(values[0], 0), [values[1]], inbounds=True)
    builder.store(context.cast(builder, values[2], types.intp, types.int32), address)
    return context.get_dummy_value()


def _sliced_type(kind: Any) -> Any:
    if isinstance(kind, types.Array) and (kind.dtype, kind.layout) == (types.int32, "C"):
        return _SLICE
    if isinstance(kind, types.BaseTuple):
        parts = list(map(_sliced_type, kind))
        return types.BaseTuple.from_types(parts, getattr(kind, "instance_class", None))
    return kind


def _sliced_value(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if _sliced_type(kind) == _SLICE:
        array = context.make_array(kind)(context, builder, value)
        return cgutils.pack_struct(builder, [array.data, array.nitems])
    if isinstance(kind, types.BaseTuple):
        parts = [
            _sliced_value(context, builder, k, builder.extract_value(value, n))
            for n, k in enumerate(kind)
        ]
        return context.make_tuple(builder, _sliced_type(kind), parts)
    return value


@intrinsic
def _sliced(_typing: Any, kind: Any) -> Any:
    """The same nest of tuples, with a slice for each array."""
    return _sliced_type(kind)(kind), lambda context, builder, _, values: _sliced_value(
        context, builder, kind, values[0]
    )


for _module in (import_module(f"{kernels.__name__}.{file.stem}") for file in _FILES):
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__:
            register_jitable(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(_function)


@cache
def compile_kernel(kernel: Any) -> Any:
    def entry(*arguments: Any) -> Any:
        return kernel(*_sliced(arguments))

    # Numba watches only the entry's own file, so the cache's name carries the kernels' version.
    entry.__qualname__ = f"{kernel.__name__}_{_VERSION.hexdigest()}"
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(entry)
    except RuntimeError:  # there is no folder where Numba may keep its cache
        return numba.njit(nogil=True, **_OPTIONS)(entry)

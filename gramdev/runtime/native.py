"""Compiles the kernels with Numba. Importing this module is what takes the time."""

import inspect
import operator
import sys
from functools import cache
from hashlib import blake2b
from typing import Any, get_args

import numba
from numba.core import cgutils, event, types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_jitable, register_model

from gramdev.runtime.kernels.entries import ENTRIES, last_entry

_MODULES = [
    module
    for name, module in sorted(sys.modules.items())
    if name == __name__ or name.startswith(f"{__package__}.kernels.")
]
_SOURCES = (module.__spec__.loader.get_source(module.__name__) for module in _MODULES)  # type: ignore[union-attr]
VERSION = blake2b("".join(_SOURCES).encode(), digest_size=6).hexdigest()
# The kernels never allocate, so reference counting (_nrt) would be pure overhead.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}


class _Slice(types.Type):
    """An array as a pointer and a length.

    Numba's own arrays have seven fields and test each index for a minus sign. With dozens of
    arrays in a call, that doubles the time to compile and slows the loops.
    """

    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"{__name__}.Slice({element})")


@register_model(_Slice)
class _SliceModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(
            manager, kind, [("data", types.CPointer(kind.element)), ("size", types.intp)]
        )


def _declare(function: Any, result: Any, *more: Any) -> Any:
    """Tells Numba's type inference about `function(slice, *more)`, and decorates its code."""

    @infer_global(function)
    class Template(AbstractTemplate):
        def generic(self, arguments: Any, _keywords: Any) -> Any:
            return result(arguments[0], *more) if isinstance(arguments[0], _Slice) else None

    return lower_builtin(function, _Slice, *more)


@_declare(len, types.intp)
def _length(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
    return builder.extract_value(values[0], 1)


@_declare(operator.getitem, types.intp, types.intp)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    value = builder.load(
        builder.gep(builder.extract_value(values[0], 0), [values[1]], inbounds=True)
    )
    return context.cast(builder, value, signature.args[0].element, types.intp)


@_declare(operator.setitem, types.none, types.intp, types.intp)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = builder.gep(builder.extract_value(values[0], 0), [values[1]], inbounds=True)
    builder.store(context.cast(builder, values[2], types.intp, signature.args[0].element), address)
    return context.get_dummy_value()


def _sliced_type(kind: Any) -> Any:
    if isinstance(kind, types.Array) and kind.layout == "C":
        return _Slice(kind.dtype)
    if isinstance(kind, types.BaseTuple):
        parts = list(map(_sliced_type, kind))
        return types.BaseTuple.from_types(parts, getattr(kind, "instance_class", None))
    return kind


def _sliced_value(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(_sliced_type(kind), _Slice):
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


for _module in _MODULES:
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__ != __name__:
            register_jitable(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(_function)


@cache
def compile_kernel(kernel: Any) -> Any:
    def entry(*arguments: Any) -> Any:
        return kernel(*_sliced(arguments))

    # Numba watches only the entry's own file, so the cache's name carries the kernels' version.
    entry.__qualname__ = f"{kernel.__name__}_{VERSION}"
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(entry)
    except RuntimeError:  # there is no folder where Numba may keep its cache
        return numba.njit(nogil=True, **_OPTIONS)(entry)


def _type_of(annotation: Any) -> Any:
    if annotation is int:
        return types.intp
    if notes := get_args(annotation)[1:]:
        return types.Array(getattr(types, notes[0]), 1, "C", readonly="read-only" in notes)
    parts = [_type_of(part) for part in annotation.__annotations__.values()]
    return types.BaseTuple.from_types(parts, annotation)


def _compile(kernel: Any) -> None:
    parameters = inspect.signature(kernel).parameters.values()
    arguments = [_type_of(parameter.annotation) for parameter in parameters]
    compile_kernel(kernel).compile((types.BaseTuple.from_types(arguments),))


def compile_all() -> None:
    """Fills Numba's cache, or loads it."""
    for kernel in ENTRIES:
        _compile(kernel)


class _NotCachedError(Exception):
    pass


class _Veto(event.Listener):
    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is compile_kernel(last_entry):
            raise _NotCachedError

    def on_end(self, _ended: Any) -> None:
        pass


def is_compiled() -> bool:
    """True once `compile_all` has run to its end in any process, or if no cache can be kept."""
    if compile_kernel(last_entry).stats.cache_path is None:
        return True
    try:
        with event.install_listener("numba:compile", _Veto()):
            _compile(last_entry)
    except _NotCachedError:
        return False
    return True

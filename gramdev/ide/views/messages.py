"""Checks a message from the page against the signature of the method that it calls."""

import inspect
from collections.abc import Callable
from functools import partial
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

_JSON_TYPES = (str, int, bool, list, dict, NoneType)


class MessageError(Exception):
    """No page of ours sends such a message."""


def read_message(view: Any, message: object) -> Callable[[], object]:
    """The call that `{"action": "x", …}` stands for. Panel's own `on_…` methods are no actions."""
    fields = dict(message) if isinstance(message, dict) else {}
    name = f"on_{fields.pop('action', None)}"
    handler = getattr(view, name, None)
    if not inspect.ismethod(handler) or not handler.__module__.startswith("gramdev."):
        raise MessageError(f"there is no action {name[:40]!r}")
    signature = inspect.signature(handler, eval_str=True)
    try:
        signature.bind(**fields)
    except TypeError:
        raise MessageError(f"{name} has other fields") from None
    for parameter in signature.parameters.values():
        if parameter.name in fields and not _fits(fields[parameter.name], parameter.annotation):
            raise MessageError(f"{name} got a wrong kind of {parameter.name}")
    return partial(handler, **fields)


def _fits(value: object, annotation: Any) -> bool:
    if isinstance(annotation, UnionType):
        return any(_fits(value, option) for option in get_args(annotation))
    kind = get_origin(annotation) or annotation
    return type(value) is kind or kind not in _JSON_TYPES

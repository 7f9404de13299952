"""Caches that end with the thing that they are about."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])


def memoized(function: _Function) -> _Function:
    """Keeps results in the first argument. An `lru_cache` would keep each edit's grammar alive.

    >>> class Word: ...
    >>> letters, word = memoized(lambda word, count: [""] * count), Word()
    >>> letters(word, 2) is letters(word, 2), letters(word, 2) is letters(Word(), 2)
    (True, False)
    """
    name = f"{function.__module__}.{function.__qualname__}"

    @wraps(function)
    def recall(owner: object, *arguments: Any, **options: Any) -> Any:
        results, key = vars(owner).setdefault(name, {}), (*arguments, *options.items())
        if key not in results:
            results[key] = function(owner, *arguments, **options)
        return results[key]

    return cast(_Function, recall)

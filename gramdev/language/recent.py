"""A cache for results of very different sizes, which threads may share."""

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock
from typing import Generic, TypeVar

_Value = TypeVar("_Value")


class Recent(Generic[_Value]):
    """Drops what was used longest ago while the weights add up to more than `capacity`.

    >>> recent = Recent(10)
    >>> recent.put("a", 1, weight=6), recent.put("b", 2, weight=6), recent.get("a"), recent.get("b")
    (1, 2, None, 2)
    """

    def __init__(self, capacity: int) -> None:
        self._room, self._lock = capacity, Lock()
        self._entries: OrderedDict[Hashable, tuple[Hashable, _Value, int]] = OrderedDict()

    def get(self, key: Hashable) -> _Value | None:
        with self._lock:
            entry = self._entries.get(key)
            if entry is None:
                return None
            # With the stored key, nothing is compared deeply a second time.
            self._entries.move_to_end(entry[0])
            return entry[1]

    def put(self, key: Hashable, value: _Value, weight: int) -> _Value:
        """The newest entry stays, whatever its weight."""
        with self._lock:
            if replaced := self._entries.pop(key, None):
                self._room += replaced[2]
            self._entries[key] = key, value, weight
            self._room -= weight
            while self._room < 0 and len(self._entries) > 1:
                self._room += self._entries.popitem(last=False)[1][2]
        return value

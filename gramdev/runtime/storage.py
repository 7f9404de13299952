"""A cascade's tables as JSON, for exported parsers and the cache. Only this version reads it.

The JSON is a list of items, each a kind and its parts, with the tables last. `[n]` in a part
stands for item n. Equal items are stored once and sets are sorted, so equal tables give equal text.
"""

import json
from array import array
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any

from gramdev.runtime.conditions import (
    AnyOf,
    BitsCondition,
    Conditions,
    Not,
    Regex,
    TextCondition,
    Texts,
)
from gramdev.runtime.features import Dimension, Feature, LexiconEntry, LexiconFile
from gramdev.runtime.kernels.arrays import Contexts, Paths, Recognizer
from gramdev.runtime.tables import (
    CascadeTables,
    ChoiceTables,
    Classifier,
    Frame,
    LevelTables,
    Option,
    Partition,
    Slot,
    Stage,
)

_RECORDS = {
    record.__name__: record
    for record in (
        *(AnyOf, BitsCondition, Conditions, Not, Regex, TextCondition, Texts),
        *(Dimension, Feature, LexiconEntry, LexiconFile, Contexts, Paths, Recognizer),
        *(
            CascadeTables,
            ChoiceTables,
            Classifier,
            Frame,
            LevelTables,
            Option,
            Partition,
            Slot,
            Stage,
        ),
    )
}
_LEAVES: dict[str, Callable[[Any], Any]] = {
    "ints": lambda parts: array("i", parts),
    "set": frozenset,
    "bits": lambda parts: int(parts[0], 16),
    "forms": lambda parts: {form: (int(bits, 16), line) for form, bits, line in parts},
}


def dump_tables(tables: CascadeTables) -> str:
    numbers: dict[str, int] = {}

    def item(kind: str, parts: list[Any]) -> list[int]:
        return [numbers.setdefault(json.dumps([kind, parts], separators=(",", ":")), len(numbers))]

    def encode(value: Any) -> Any:
        if isinstance(value, int) and value.bit_length() > 32:
            return item("bits", [f"{value:x}"])
        if value is None or isinstance(value, int | str):
            return value
        if isinstance(value, array):
            return item("ints", value.tolist())
        if isinstance(value, frozenset):
            return item("set", sorted(value))
        if isinstance(value, LexiconFile):
            forms = [[form, f"{bits:x}", line] for form, (bits, line) in value.entries.items()]
            # Its name is a path, which would make the text depend on where the grammar lies.
            return item("LexiconFile", ["", item("forms", forms)])
        if isinstance(value, dict):
            return item("dict", list(map(encode, value.items())))
        parts = [getattr(value, f.name) for f in fields(value)] if is_dataclass(value) else value
        return item(type(value).__name__, list(map(encode, parts)))

    encode(tables)
    return "[" + ",".join(numbers) + "]"


def load_tables(text: str) -> CascadeTables:
    items: list[Any] = []
    for kind, parts in json.loads(text):
        if kind in _LEAVES:
            items.append(_LEAVES[kind](parts))
            continue
        values = [items[part[0]] if isinstance(part, list) else part for part in parts]
        if kind in _RECORDS:
            items.append(_RECORDS[kind](*values))
        else:
            items.append({"tuple": tuple, "dict": dict}[kind](values))
    return items[-1]  # type: ignore[no-any-return]

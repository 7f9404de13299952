"""A parse as one line of JSON."""

import json
from typing import Any

from gramdev.corpus.trees import Node, Parse

_encode = json.JSONEncoder(ensure_ascii=False).encode


def format_json(parse: Parse) -> str:
    """Written without recursion, since `repeat` can nest phrases deeper than `json` can."""
    parts = ['{"children": [']
    waiting: list[Node | None] = list(reversed(parse.children))
    while waiting:
        node = waiting.pop()
        if node is None:
            parts.append("]}")
            continue
        fields: dict[str, Any] = {"cat": node.cat, "start": node.start, "end": node.end}
        fields |= {"role": node.role, "features": node.features}
        separator = "" if parts[-1].endswith("[") else ", "
        if node.children:
            parts.append(separator + _encode(fields | {"head": node.head})[:-1] + ', "children": [')
            waiting += [None, *reversed(node.children)]
        else:
            parts.append(separator + _encode(fields | {"word": node.word}))
    parts.append("]")
    if parse.choices:
        choices = [
            {
                "name": choice.name,
                "readings": [
                    {"name": name, "dependencies": [d._asdict() for d in dependencies]}
                    for name, dependencies in choice.readings
                ],
            }
            for choice in parse.choices
        ]
        parts.append(f', "choices": {_encode(choices)}')
    return "".join(parts) + "}"

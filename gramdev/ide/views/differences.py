"""Two texts side by side, for differences.js to draw."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import islice, zip_longest
from typing import Any

_CONTEXT, _MOST_ROWS = 3, 3000
_WORD = re.compile(r"\w+|\s+|.")
# Beyond these, an exact comparison could take seconds.
_EXACT_LINES, _EXACT_WIDTH = 2000, 500


def side_by_side(name: str, left: str, right: str) -> dict[str, Any]:
    """A row has a cell or None on each side, or is the number of equal lines left out.

    A cell is a line's number and its parts, of which every second one differs.
    """
    rows = list(islice(_rows(left.split("\n"), right.split("\n")), _MOST_ROWS + 1))
    return {"name": name, "rows": rows[:_MOST_ROWS], "isCut": len(rows) > _MOST_ROWS}


def _rows(left: list[str], right: list[str]) -> Iterator[Any]:
    matcher = SequenceMatcher(None, left, right, autojunk=len(right) > _EXACT_LINES)
    reached = 0
    for group in matcher.get_grouped_opcodes(_CONTEXT):
        if group[0][1] > reached:
            yield group[0][1] - reached
        for kind, start, reached, other_start, other_end in group:
            for a, b in zip_longest(range(start, reached), range(other_start, other_end)):
                parts = _parts(None if a is None else left[a], None if b is None else right[b])
                cells = [
                    None if n is None else [n + 1, p] for n, p in zip((a, b), parts, strict=True)
                ]
                yield {"same": kind == "equal", "cells": cells}
    if 0 < reached < len(left):
        yield len(left) - reached


def _parts(left: str | None, right: str | None) -> tuple[list[str], list[str]]:
    """Marks the words that differ, where two lines are mostly alike."""
    whole = [left or ""], [right or ""]
    if not left or not right or left == right or len(left + right) > _EXACT_WIDTH:
        return whole
    sides = _WORD.findall(left), _WORD.findall(right)
    matcher = SequenceMatcher(None, *sides, autojunk=False)
    if matcher.ratio() < 0.5:
        return whole
    parts: tuple[list[str], list[str]] = ([], [])
    for side, (words, found) in enumerate(zip(sides, parts, strict=True)):
        end = 0
        for block in matcher.get_matching_blocks():
            start = block[side]
            found += ["".join(words[end:start]), "".join(words[start : start + block.size])]
            end = start + block.size
        found.insert(0, "")
    return parts

"""A parse as the level diagram, in HTML that needs no script and no style sheet."""

from collections import defaultdict
from html import escape
from itertools import groupby
from zlib import crc32

from gramdev.corpus.trees import Node, Parse

_HUES = {"NP": 212, "VP": 140, "PP": 32, "S": 282}
_CELL = "padding:1px 6px;text-align:center;white-space:nowrap;border-radius:4px;"
_LABEL = "padding:1px 8px 1px 0;text-align:left;font-weight:normal;opacity:.7;white-space:nowrap;"
_PUNT = "opacity:.6;background:repeating-linear-gradient(135deg,#8883 0 2px,#0000 2px 6px);"


def diagram_html(parse: Parse) -> str:
    words = [node for node in parse.walk() if not node.children]
    rows = [
        _row("words", [_cell(str(node.word), 1, "font-size:115%;") for node in words]),
        _row("tags", [_cell(node.cat, 1, "font-family:monospace;") for node in words]),
    ]
    above = list(words)
    for (number, _), phrases in sorted(_phrases_by_row(parse).items()):
        for phrase in phrases:
            above[phrase.start : phrase.end] = [phrase] * (phrase.end - phrase.start)
        built = set(map(id, phrases))
        runs = (list(run) for _, run in groupby(above, id))
        cells = [
            _cell(r[0].cat, len(r), _tint(r[0].cat) if id(r[0]) in built else _PUNT) for r in runs
        ]
        rows.append(_row(parse.levels[number] if parse.levels else "", cells))
    style = "border-collapse:separate;border-spacing:2px;table-layout:auto;font:13px sans-serif"
    table = f'<table style="{style}">{"".join(reversed(rows))}</table>'
    return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">{table}</div>'


def _phrases_by_row(parse: Parse) -> dict[tuple[int, int], list[Node]]:
    """A row is a level's number, and a height among the phrases that this level nested."""
    rows = defaultdict(list)
    heights: dict[int, dict[str | None, int]] = {}
    for node in reversed([node for node in parse.walk() if node.children]):
        own = heights[id(node)] = {}
        for child in node.children:
            for level, height in heights.pop(id(child), {}).items():
                own[level] = max(own.get(level, 0), height)
        own[node.level] = own.get(node.level, 0) + 1
        rows[parse.levels.index(node.level) if parse.levels else 0, own[node.level]].append(node)
    return rows


def _tint(category: str) -> str:
    hue = _HUES.get(category, crc32(category.encode()) % 360)
    return f"font-weight:600;border:1px solid hsl({hue} 55% 50%);background:hsl({hue} 70% 55%/.22);"


def _cell(text: str, width: int, style: str) -> str:
    return f'<td colspan="{width}" style="{_CELL}{style}">{escape(text)}</td>'


def _row(label: str, cells: list[str]) -> str:
    heading = f'<th style="{_LABEL}">{escape(label)}</th>'
    return f'<tr style="background:none">{heading}{"".join(cells)}</tr>'

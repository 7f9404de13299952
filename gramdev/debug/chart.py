"""A parse laid out by level, as in Abney's figure 1."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from gramdev.compiler.model import Level
from gramdev.debug.scenes import Scene
from gramdev.debug.trace import Step, Trace
from gramdev.runtime.kernels.arrays import NONE
from gramdev.runtime.parses import Pass

# `kept`: a `_` pattern took it and left it as it was. `dropped`: a mark that was removed.
Fate = Literal["built", "revised", "kept", "punt", "dropped"]


@dataclass(frozen=True)
class Cell:
    """`depth` counts the cells around it in its band. `step` is where its fate was settled."""

    node: int
    fate: Fate
    depth: int
    step: int
    role: str | None = None


@dataclass(frozen=True)
class Band:
    """What one pass of a level wrote. `run` is None if the level did not run."""

    level: Level
    run: Pass | None
    cells: list[Cell]
    step: int


def bands(trace: Trace) -> Iterator[Band]:
    numbered = [
        (n, step) for n, step in enumerate(trace.steps) if not step.level.options.is_relation
    ]
    for _, group in groupby(
        numbered, lambda pair: id(pair[1].scene.run if pair[1].scene else pair[1])
    ):
        steps = list(group)
        cells = [
            cell
            for scene, in_scene in groupby(steps, lambda pair: pair[1].scene)
            if scene
            for cell in _scene_cells(trace, scene, list(in_scene))
        ]
        number, first = steps[0]
        yield Band(first.level, first.scene.run if first.scene else None, cells, number)


def _scene_cells(trace: Trace, scene: Scene, steps: list[tuple[int, Step]]) -> Iterator[Cell]:
    parses, run = trace.parses, scene.run
    settled = {
        scene.elements[index]: (number, step)
        for number, step in steps
        if step.kind in ("match", "punt")
        for index in range(*step.extent)
    }
    spans = sorted((s.words, n) for n, s in steps if s.kind == "match")

    def match_over(node: int) -> int:
        start, end = parses.forest.start[node], parses.forest.end[node]
        after = bisect_right(spans, start, key=lambda span: span[0][0])
        return min(
            n for _, n in spans[bisect_left(spans, end, key=lambda span: span[0][1]) : after]
        )

    def cells(node: int, depth: int, role: str | None) -> Iterator[Cell]:
        if node < run.first_node:
            is_punt = node in settled and settled[node][1].kind == "punt"
            step = settled[node][0] if node in settled else match_over(node)
            yield Cell(node, "punt" if is_punt else "kept", depth, step, role)
            return
        is_revision = parses.forest.origin[node] != NONE
        yield Cell(node, "revised" if is_revision else "built", depth, match_over(node), role)
        for edge in parses.edges(node):
            if (child := parses.forest.child[edge]) >= run.first_node:
                yield from cells(child, depth + 1, parses.role(edge))

    if scene.owner is None:
        found = [cell for node in scene.results for cell in cells(node, 0, None)]
    else:
        revised = int(run.revised[scene.index])
        found = [Cell(revised, "kept" if revised == scene.owner else "revised", 0, steps[0][0])]
        for edge in parses.edges(revised):
            found += cells(parses.forest.child[edge], 1, parses.role(edge))
    yield from found
    start, end = parses.forest.start, parses.forest.end
    for mark in _dropped_marks(trace, scene):
        depths = [
            cell.depth + 1 for cell in found if start[cell.node] < start[mark] < end[cell.node]
        ]
        yield Cell(
            mark, "dropped", max(depths, default=int(scene.owner is not None)), settled[mark][0]
        )


def _dropped_marks(trace: Trace, scene: Scene) -> list[int]:
    parses, alive, waiting = trace.parses, set(), list(scene.results)
    while waiting:
        node = waiting.pop()
        alive.add(node)
        if node >= scene.run.first_node:
            waiting += [*parses.children(node), parses.forest.origin[node]]
    return [node for node in scene.elements if parses.is_mark(node) and node not in alive]

"""What the parser made of each gold phrase or dependency."""

from collections import defaultdict

from gramdev.corpus.model import Span
from gramdev.evaluation.yardstick import Measurement
from gramdev.survey.hits import Hits, hits_at

NOTHING = "(nothing)"


def confusion(now: Measurement) -> dict[tuple[str, str], Hits]:
    """By gold category and what was found.

    That is a category where the words are the same; `(other extent)` or `(other head)` where
    only the category is; or else `(nothing)`, which is also the gold side of a spurious find.
    """
    stick = now.yardstick
    if not stick.corpus.annotation:
        return {}
    near_miss = "(other head)" if stick.dependencies else "(other extent)"
    cells = defaultdict(list)

    def extent(span: Span) -> tuple[int, int]:
        return span.start, span.start + 1 if stick.dependencies else span.end

    def note(gold: str, found: str, sentence: int, span: Span) -> None:
        base, (start, end) = stick.corpus.offsets[sentence], extent(span)
        cells[gold, found].append((base + start, base + end))

    for sentence, span in stick.decode(now.right):
        note(span.cat, span.cat, sentence, span)
    spurious = defaultdict(list)
    accounted: set[tuple[int, Span]] = set()
    for sentence, span in stick.decode(now.spurious):
        spurious[sentence].append(span)
    for sentence, span in stick.decode(now.missed):
        start, end = extent(span)
        overlapping = [s for s in spurious[sentence] if extent(s)[0] < end and start < extent(s)[1]]
        relabelled = [s for s in overlapping if s[1:] == span[1:]][:1]
        misplaced = [s for s in overlapping if s.cat == span.cat]
        accounted.update((sentence, s) for s in relabelled or misplaced)
        note(
            span.cat,
            relabelled[0].cat if relabelled else near_miss if misplaced else NOTHING,
            sentence,
            span,
        )
    for sentence, span in ((n, s) for n, spans in spurious.items() for s in spans):
        if (sentence, span) not in accounted:
            note(NOTHING, span.cat, sentence, span)
    return {cell: hits_at(stick.corpus, extents) for cell, extents in cells.items()}


def axes(cells: dict[tuple[str, str], Hits]) -> tuple[list[str], list[str]]:
    """The rows and the columns, commonest first, with the bracketed ones last."""
    totals: dict[str, int] = defaultdict(int)
    for (gold, _), hits in cells.items():
        totals[gold] += len(hits)
    rows, columns = (
        sorted(
            {cell[side] for cell in cells},
            key=lambda name: (name.startswith("("), -totals[name], name),
        )
        for side in (0, 1)
    )
    return rows, columns

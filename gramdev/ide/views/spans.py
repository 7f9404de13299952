"""Phrases or dependencies as the rows of a sentence grid, for the views that compare them."""

from collections.abc import Sequence
from typing import Any

from gramdev.corpus.model import Span
from gramdev.evaluation.yardstick import Yardstick
from gramdev.ide.state.session import Session


def span_row(
    session: Session,
    stick: Yardstick,
    sentence: int,
    label: str,
    spans: Sequence[Span],
    verdicts: dict[Span, str],
) -> dict[str, Any]:
    """`spans` lists outer ones first. A verdict is `missed`, `wrong` or `differs`."""
    words = ["root", *(word for word, _ in stick.corpus[sentence])]
    cells: list[dict[str, Any]] = []
    around: list[int] = []
    for span in spans:
        end = span.start + 1 if stick.dependencies else span.end
        around = [outer for outer in around if outer > span.start]
        cells.append(
            {
                "start": span.start,
                "end": end,
                "depth": len(around),
                "text": f"{span.cat}→{words[span.end]}" if stick.dependencies else span.cat,
                "hue": session.hue(span.cat),
                "kind": "built",
                "span": span,
                "verdict": verdicts.get(span),
            }
        )
        around.append(end)
    return {"label": label, "cells": cells}

"""Precision, recall and F1 over the saves since the grammar was opened."""

from typing import Any

from bokeh.models import ColumnDataSource, HoverTool, Range1d
from bokeh.models.annotations.geometry import Span
from bokeh.models.annotations.legends import Legend
from bokeh.plotting import figure

from gramdev.evaluation.scores import Score

_LINES = (
    ("F1", "#1d4ed8", 2.5, "solid"),
    ("precision", "#0f766e", 1, "dashed"),
    ("recall", "#b45309", 1, "dotted"),
)


class HistoryPlot:
    def __init__(self) -> None:
        self._source = ColumnDataSource(
            {"save": [], "F1": [], "precision": [], "recall": []}, name="history"
        )
        self._saves, self._scores = Range1d(start=0, end=1), Range1d(start=0, end=100)
        self._baseline = Span(dimension="width", line_color="#94a3b8", location=0, visible=False)
        plot: Any = figure(sizing_mode="stretch_both", toolbar_location=None, tools="")
        plot.update(
            x_range=self._saves, y_range=self._scores, min_border=4, outline_line_color=None
        )
        plot.update(background_fill_color=None, border_fill_color=None)
        items = []
        for name, color, width, dash in _LINES:
            line = plot.line(
                "save", name, source=self._source, color=color, line_width=width, line_dash=dash
            )
            items.append((name, [line]))
        points = plot.scatter("save", "F1", source=self._source, color=_LINES[0][1], size=6)
        tooltips = [("save", "@save"), *((name, f"@{name}{{0.00}}") for name, *_ in _LINES)]
        plot.add_tools(HoverTool(renderers=[points], tooltips=tooltips, mode="vline"))
        plot.add_layout(self._baseline)
        legend = Legend(items=items, orientation="horizontal", border_line_color=None, margin=0)
        legend.update(
            padding=0, label_text_font_size="10px", glyph_height=10, label_height=10, spacing=8
        )
        legend.background_fill_color = None
        plot.add_layout(legend, "above")
        plot.xaxis[0].update(axis_label="saves since opening", axis_label_standoff=0)
        plot.xaxis[0].ticker.update(min_interval=1, num_minor_ticks=0)
        plot.yaxis[0].ticker.update(desired_num_ticks=3, num_minor_ticks=0)
        for axis in plot.axis:
            axis.update(major_label_text_font_size="10px", axis_line_color="#cbd5e1")
            axis.update(axis_label_text_font_size="10px", axis_label_text_font_style="normal")
        plot.xgrid.visible = False
        self.figure = plot

    def show(self, history: dict[int, Score], baseline: Score | None) -> None:
        scores = list(history.values())
        columns = {
            "F1": [score.f1 for score in scores],
            "precision": [score.precision for score in scores],
            "recall": [score.recall for score in scores],
        }
        self._source.data = {"save": list(history), **columns}
        self._baseline.update(visible=baseline is not None, location=baseline.f1 if baseline else 0)
        values = [value for column in columns.values() for value in column]
        values += [baseline.f1] if baseline else []
        margin = 0.2 + (max(values, default=0) - min(values, default=0)) / 8
        self._scores.update(
            start=min(values, default=0) - margin, end=max(values, default=100) + margin
        )
        self._saves.update(start=min(history, default=0) - 0.2, end=max(3, *history, 0) + 0.2)

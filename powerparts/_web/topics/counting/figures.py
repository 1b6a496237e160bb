"""Counts against their formulas, and the lattice points of Figure 2."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from powerparts._support.arrays import Floats, Integers
from powerparts._web.schema import FigureDict, Trace
from powerparts._web.shared.figures import style
from powerparts._web.shared.figures.style import axis, curve, dots, figure, remark, whole_ticks, with_gaps

_NO_FORMULA = "There is no formula to compare with here."
_LARGEST_LOG = 650  # that a float can plot
_VISIBLE_ERROR = 0.01
_RING = style.ring("exact") | {"size": 9, "line": {"width": 1.5}}
_FOOT = 0.55  # of the axis of counts; a tick at 0.5 would run into the strip's 0
_STRIP = 0.07  # of the plot's height
_OF_FORMULA = {
    "size": 3,
    "color": "var(--limit)",
    "symbol": "circle",
}  # opaque: the canvas paints them as one


class PlottedCounts(NamedTuple):
    """The counts at each weight: first those of a table, and then single ones beyond it.

    All but `table` are natural logarithms.
    """

    weights: Integers
    table: Floats
    logs: Floats  # −∞ for no partition, NaN where it is not known
    errors: Floats  # 0 where it is exact
    formula: Floats | None
    corrected: Floats | None  # the formula with its singular series
    rough_top: float  # about the largest count, also while that is still to come
    zeros: Integers  # weights without a partition, also between the plotted ones

    @property
    def is_far(self) -> np.ndarray:
        """Return whether each weight lies beyond the table."""
        return np.arange(len(self.weights)) >= len(self.table)


def count_figures(counts: PlottedCounts, title: str, *, ragged: bool, wide: bool) -> dict[str, FigureDict]:
    """Return the plots of the counts and of their ratio to the formula.

    Counts that are `ragged` are drawn as dots. A `wide` axis is logarithmic.
    """
    last = counts.weights[-1]
    if wide:
        x_axis = style.log_axis("weight n", 1, last**1.025)
    else:
        x_axis = axis("weight n", 0, last * (1.02 if counts.is_far.any() else 1) + 0.5, nticks=5)
        x_axis |= whole_ticks(0, last)
    return {"values": _values(counts, title, x_axis, ragged), "ratios": _ratios(counts, x_axis, ragged)}


def _values(counts: PlottedCounts, title: str, x_axis: dict, ragged: bool) -> FigureDict:
    """Return the plot of the counts. Those beyond the range of floats are drawn by their number of digits."""
    top = max(np.nanmax(counts.logs), counts.rough_top if counts.is_far.any() else 0)
    if counts.formula is not None and top < _LARGEST_LOG:
        top = max(top, min(counts.formula.max(), top + 20, _LARGEST_LOG))
    in_digits = top > _LARGEST_LOG

    def heights(logs: Floats) -> Floats:
        shown = np.where(logs > (0 if in_digits else -_LARGEST_LOG), logs, np.nan)
        return shown / math.log(10) if in_digits else np.exp(shown.clip(max=_LARGEST_LOG + 50))

    traces, y, unit = [], heights(counts.logs), " (log₁₀)" if in_digits else ""
    if not in_digits:
        y[: len(counts.table)] = np.where(counts.table > 0, counts.table, np.nan)
    if counts.formula is not None:
        formula = heights(counts.formula)
        traces.append(curve("limit", f"Formula{unit}", counts.weights, formula, label="Formula", at=0.45))
    if counts.corrected is not None:
        name = f"Formula with singular series{unit}"
        traces.append(dots("limit", name, counts.weights, heights(counts.corrected), marker=_OF_FORMULA))
    ends = heights(counts.logs - counts.errors), heights(counts.logs + counts.errors)
    traces += _count_traces(counts, f"Exact{unit}", "Exact count", y, ends, ragged)
    if in_digits:
        y_axis = style.log_axis("digits in the number of partitions", _FOOT, 3 * top / math.log(10))
    else:
        y_axis = style.log_axis(
            title, _FOOT, 3 * math.exp(max(top, 2.3) * (1.02 if counts.is_far.any() else 1))
        )
    nothing = [remark("Every plotted count is 0.")] if (counts.logs == -np.inf).all() else []
    # A logarithmic axis has no place for 0, so the zeros get a strip of their own below it. It is there even
    # if it is empty, so that the axes neither jump nor differ from locked ones.
    zeros = np.union1d(counts.zeros, counts.weights[counts.logs == -np.inf])
    marks: dict = {"size": 6, "xaxis": "x2", "yaxis": "y2", "hoverinfo": "x+y"}
    traces.append(dots("exact", "Zeros", zeros, np.zeros(len(zeros)), **marks))
    return figure(
        traces,
        xaxis=x_axis | {"showticklabels": False, "ticks": ""},
        yaxis=y_axis | {"domain": [_STRIP, 1]},
        xaxis2=x_axis | {"title": {"text": ""}, "matches": "x"},
        yaxis2=axis("", -1, 1, domain=[0, _STRIP], showgrid=False, **style.named_ticks([0], ["0"])),
        annotations=nothing,
    )


def _ratios(counts: PlottedCounts, x_axis: dict, ragged: bool) -> FigureDict:
    """Return the plot of the counts divided by the formula."""
    if counts.formula is None:
        return style.blank(_NO_FORMULA)

    def over(formula: Floats, shift: Floats | float = 0.0) -> Floats:
        return np.exp((counts.logs + shift - formula).clip(max=_LARGEST_LOG))

    plain, label = over(counts.formula), "Exact count"
    span = [1, counts.weights[-1]] if x_axis.get("type") == "log" else [0, counts.weights[-1]]
    traces = [curve("limit", "One", span, [1, 1], label="Formula", at=0.1)]
    best = counts.formula if counts.corrected is None else counts.corrected
    if counts.corrected is not None:
        label = "With the singular series"
        options: dict = {"label": "Without the series", "at": 0.5, "marker": _OF_FORMULA}
        traces.append(dots("limit", "Ratio without singular series", counts.weights, plain, **options))
    ends = over(best, -counts.errors), over(best, counts.errors)
    traces += _count_traces(counts, "Ratio", label, over(best), ends, ragged)
    # The first few counts may be far above their formula.
    later = plain[len(counts.table) // 10 : len(counts.table)]
    top, title = max(1, np.quantile(later, 0.99)), "count ÷ formula"
    y_axis = axis(title, 0, 1.1 * top) if top < 12 else style.log_axis(title, 0.5, 3 * top)
    return figure(traces, xaxis=x_axis, yaxis=y_axis)


def _count_traces(
    counts: PlottedCounts, name: str, label: str, y: Floats, ends: tuple[Floats, Floats], ragged: bool
) -> list[Trace]:
    """Return the traces of the counts. Exact ones are filled, and estimates are rings with an error bar."""
    x, near, estimated = counts.weights, ~counts.is_far, counts.errors > 0
    options: dict = {"hoverinfo": "x+y", "label": label, "at": 0.7}
    draw = partial(dots, size=4) if ragged else curve
    traces = [draw("exact", name, x[near], y[near], **options)]
    if (far := counts.is_far & ~estimated & ~np.isnan(y)).any():
        traces.append(dots("exact", f"{name}, further on", x[far], y[far], 6, hoverinfo="x+y"))
    if (far := (counts.errors > _VISIBLE_ERROR) & ~np.isnan(y)).any():
        whiskers = with_gaps(ends[0][far], ends[1][far])
        line = {"width": 1, "dash": None}
        traces.append(curve("exact", "Error of the estimate", np.repeat(x[far], 3), whiskers, line=line))
    if (far := estimated & ~np.isnan(y)).any():
        options |= {"label": "Estimate", "at": 0.5, "marker": _RING}
        traces.append(dots("exact", "Estimate", x[far], y[far], **options))
    return traces


def lattice_figure(j1: Floats, j2: Floats, pairs: Integers | None, last: int, densest: int) -> FigureDict:
    """Return the plot of the `pairs` of roots, which go up to `last`, under the curve (j₁, j₂).

    Above the weight `densest` the pairs are None, and a remark says so.
    """
    radius, diagonal, notes = j1[0], j2[-1], []
    traces = [curve("limit", "Area", [0, *j1, 0], [0, *j2, 0], fill="toself", fillcolor="var(--band)")]
    if pairs is None:
        notes.append(remark(f"The points are too dense<br>to draw above n = {densest:,}."))
    else:
        size = 9 if last < 30 else 5 if last < 70 else 2
        traces.append(dots("exact", "Points", pairs[:, 0], pairs[:, 1], size, hoverinfo="x+y"))
    x_axis = axis("larger root j₁", 0, 1.04 * radius + 0.5, constrain="domain", **whole_ticks(0, radius))
    y_axis = axis("smaller root j₂", 0, 1.06 * diagonal + 0.5, constrain="domain", **whole_ticks(0, diagonal))
    return figure(traces, xaxis=x_axis, yaxis=y_axis | {"scaleanchor": "x"}, annotations=notes)

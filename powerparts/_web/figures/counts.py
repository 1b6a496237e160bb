"""Exact counts against Theorem 4.3, and the lattice points of Figure 2."""

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._web.figures import style
from powerparts._web.figures.style import Figure, axis, curve, dots, figure, remark, whole_ticks

_NO_FORMULA = "The paper has no formula here. Give m one value, or count any length with any repeats."


def count_figures(
    weights: Integers, counts: Floats, formula: Floats | None, title: str, *, ragged: bool
) -> dict[str, Figure]:
    """The counts, and their ratio to the formula. Ragged counts are drawn as dots."""

    def exact(name: str, y: Floats) -> dict:
        options: dict = {"hoverinfo": "x+y", "label": "Exact count", "at": 0.7}
        if ragged:
            return dots("exact", name, weights, y, 4, **options)
        return curve("exact", name, weights, y, **options)

    x_axis = axis("weight n", 0, weights[-1] + 0.5, nticks=5, **whole_ticks(0, weights[-1]))
    values, top = [exact("Exact", np.where(counts > 0, counts, np.nan))], max(counts.max(), 10)
    ratios = style.blank(_NO_FORMULA)
    if formula is not None:
        values.insert(0, curve("limit", "Formula", weights, formula, label="Formula", at=0.45))
        top, ratio = max(top, formula.max()), counts / formula
        one = curve("limit", "One", [0, weights[-1]], [1, 1], label="Formula", at=0.2)
        y_axis = axis("exact count ÷ formula", 0, 1.1 * max(1, np.quantile(ratio, 0.99)))
        ratios = figure([one, exact("Ratio", ratio)], xaxis=x_axis, yaxis=y_axis)
    nothing = [] if counts.any() else [remark("Every count so far is 0.")]
    y_axis = style.log_axis(title, 0.5, 3 * top)
    return {"values": figure(values, xaxis=x_axis, yaxis=y_axis, annotations=nothing), "ratios": ratios}


def lattice_figure(j1: Floats, j2: Floats, pairs: Integers | None, last: int, densest: int) -> Figure:
    """The `pairs` of roots up to `last`, under the curve (j₁, j₂). Above the weight `densest`, None."""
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

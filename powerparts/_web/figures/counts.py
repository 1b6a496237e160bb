"""Exact counts against Theorem 4.3, and the lattice points of Figure 2."""

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._web.figures.style import (
    Figure,
    axis,
    blank,
    curve,
    dots,
    figure,
    log_axis,
    remark,
    whole_ticks,
)


def count_figures(
    weights: Integers, counts: Floats, formula: Floats | None, title: str, *, ragged: bool
) -> tuple[Figure, Figure]:
    """The counts, and their ratio to the formula. Ragged counts are drawn as dots."""

    def exact(name: str, y: Floats) -> dict:
        options: dict = {"hoverinfo": "x+y", "label": "Exact count", "at": 0.7}
        if ragged:
            return dots("exact", name, weights, y, 4, **options)
        return curve("exact", name, weights, y, **options)

    x_axis = axis("weight n", 0, weights[-1] + 0.5, nticks=5, **whole_ticks(0, weights[-1]))
    values, top = [exact("Exact", np.where(counts > 0, counts, np.nan))], max(counts.max(), 10)
    ratio_figure = blank(
        "The paper has no formula here. Give m one value, or count any length with any repeats."
    )
    if formula is not None:
        values.insert(0, curve("limit", "Formula", weights, formula, label="Formula", at=0.45))
        ratio = counts / formula
        ratios = [
            curve("limit", "One", [0, weights[-1]], [1, 1], label="Formula", at=0.2),
            exact("Ratio", ratio),
        ]
        top, highest_ratio = max(top, formula.max()), max(1, np.quantile(ratio, 0.99))
        ratio_figure = figure(
            ratios, xaxis=x_axis, yaxis=axis("exact count ÷ formula", 0, 1.1 * highest_ratio)
        )
    nothing = [] if counts.any() else [remark("Every count so far is 0.")]
    return (
        figure(values, xaxis=x_axis, yaxis=log_axis(title, 0.5, 3 * top), annotations=nothing),
        ratio_figure,
    )


def lattice_figure(j1: Floats, j2: Floats, pairs: Integers | None, last: int, densest: int) -> Figure:
    """The `pairs` of roots up to `last`, under the curve (j₁, j₂). Above the weight `densest`, None."""
    radius, diagonal, notes = j1[0], j2[-1], []
    traces = [curve("limit", "Area", [0, *j1, 0], [0, *j2, 0], fill="toself", fillcolor="var(--band)")]
    if pairs is None:
        notes.append(remark(f"The points are too dense<br>to draw above n = {densest:,}."))
    else:
        size = 9 if last < 30 else 5 if last < 70 else 2
        traces.append(dots("exact", "Points", pairs[:, 0], pairs[:, 1], size, hoverinfo="x+y"))
    return figure(
        traces,
        xaxis=axis("larger root j₁", 0, 1.04 * radius + 0.5, constrain="domain", **whole_ticks(0, radius)),
        yaxis=axis(
            "smaller root j₂",
            0,
            1.06 * diagonal + 0.5,
            scaleanchor="x",
            constrain="domain",
            **whole_ticks(0, diagonal),
        ),
        annotations=notes,
    )

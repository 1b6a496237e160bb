"""Figure 1, the shapes between short and crowded, and the occupation of the levels."""

import numpy as np

from powerparts._support.arrays import Floats, Integers
from powerparts._web.schema import FigureDict
from powerparts._web.shared.figures.convergence import CurveName
from powerparts._web.shared.figures.style import (
    axis,
    curve,
    figure,
    labelled_curve,
    log_axis,
    note,
    sample_dots,
)
from powerparts._web.shared.figures.young import diagram_outline, exact_mean_curve

CLASSICAL_SIDE = 3.5
SHAPES = {
    "limit": CurveName("Short", "Limit shape ω*", "the limit shape ω*"),
    "normal": CurveName("Classical", "Classical shape", "the classical shape"),
    "meangamma": CurveName("Staircase", "Fully crowded", "the fully crowded shape"),
}


def classical_figure(
    parts: Integers, unit: float, x: Floats, shape: Floats, mean: Floats, *, distinct: bool
) -> FigureDict:
    """Return a diagram for q = 1 and a free length under its two curves. Both axes are divided by `unit`."""
    traces = [
        *diagram_outline(parts, 1, unit, unit),
        labelled_curve("limit", "Limit shape", x, shape, at=0.45),
        exact_mean_curve(x, mean, at=0.65),
    ]
    label = f"N = {parts.sum():,}<br>M = {len(parts):,}"
    height = max(0.9, 1.03 * len(parts) / unit) if distinct else CLASSICAL_SIDE
    x_axis = axis("size of the part ÷ √⟨N⟩", 0, CLASSICAL_SIDE, dtick=1)
    y_axis = axis("parts at least this large ÷ √⟨N⟩", 0, height)
    return figure(traces, xaxis=x_axis, yaxis=y_axis, annotations=[note(label, 1, 1)], hovermode="y")


def morph_figure(
    parts: Integers, q: float, units: tuple[float, float], x: Floats, shapes: dict[str, Floats], mean: Floats
) -> FigureDict:
    """Return a diagram under its mean and the three shapes. It is divided by the `units`, across and up."""
    traces = diagram_outline(parts, q, *units)
    for at, (layer, shape) in zip((0.7, 0.45, 0.3), shapes.items(), strict=True):
        traces.append(curve(layer, SHAPES[layer].name, x, shape, label=SHAPES[layer].label, at=at))
    traces.append(exact_mean_curve(x, mean, at=0.58))
    y_axis = axis("parts at least this large ÷ ⟨M⟩", 0, max(1.25, 1.03 * len(parts) / units[1]))
    return figure(traces, xaxis=axis("size of the part ÷ (⟨N⟩/⟨M⟩)", 0, x[-1]), yaxis=y_axis, hovermode="y")


def occupation_figure(parts: Floats, sampled: Floats, exact: Floats, limit: Floats) -> FigureDict:
    """Return the plot of the mean number of copies of each of these parts."""
    top = exact.max()
    seen, exact, limit = (np.where(each > 0, each, np.nan) for each in (sampled, exact, limit))
    traces = [
        labelled_curve("limit", "Maxwell–Boltzmann", parts, limit, at=0.3),
        sample_dots(parts, seen, 7, hoverinfo="x+y"),
        curve("exact", "Exact", parts, exact, label="Exact law", at=0.75),
    ]
    y_axis = log_axis("mean number of copies", min(top, 1) / 1e4, 2 * top)
    return figure(
        traces, xaxis=log_axis("size of the part ℓ", 0.7 * parts[0], 1.5 * parts[-1] + 1), yaxis=y_axis
    )


def constant_figure(weights: Floats, exact: Floats, limit: float, title: str) -> FigureDict:
    """Return the plot of a ratio against ⟨N⟩, beside the constant that it tends to."""
    low, high = min(exact.min(), limit), max(exact.max(), limit)
    room = max(0.15 * (high - low), 0.002 * limit)
    traces = [
        curve("limit", "Constant", weights[[0, -1]], [limit, limit], label=f"Limit: {limit:.4f}", at=0.75),
        labelled_curve("exact", "Exact", weights, exact, hoverinfo="x+y", at=0.1),
    ]
    x_axis = log_axis("mean weight ⟨N⟩", weights[0], weights[-1])
    return figure(traces, xaxis=x_axis, yaxis=axis(title, low - room, high + room))

"""Figure 1, the shapes between short and crowded, and the occupation of the levels."""

import numpy as np

from powerparts._analysis.diagrams import reference_shapes
from powerparts._analysis.occupation import mean_copies
from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws import classical
from powerparts._web.figures.style import Figure, Trace, axis, curve, dots, figure, log_axis, note
from powerparts._web.figures.young import crowding_to_zero, diagram_outline
from powerparts._web.views.shared.paths import CurveName

_CLASSICAL_SIDE = 3.5
SHAPES = {
    "limit": CurveName("Short", "Limit shape ω*", "the limit shape ω*"),
    "normal": CurveName("Classical", "Classical shape", "the classical shape"),
    "meangamma": CurveName("Staircase", "Fully crowded", "the fully crowded shape"),
}


def classical_figure(model: Boltzmann, parts: Integers) -> Figure:
    """For q = 1 and a free length."""
    unit, x = model.mean_weight**0.5, crowding_to_zero(_CLASSICAL_SIDE)[1:]
    shape = classical.strict_shape(1, x) if model.max_multiplicity == 1 else classical.unrestricted_shape(x)
    traces = [
        *diagram_outline(parts, 1, unit, unit),
        curve("limit", "Limit shape", x, shape, label="Limit shape", at=0.45),
        curve(
            "exact", "Exact mean", x, model.exact.boundary_mean(x * unit) / unit, label="Exact mean", at=0.65
        ),
    ]
    label = f"N = {parts.sum():,}<br>M = {len(parts):,}"
    height = max(0.9, 1.03 * len(parts) / unit) if model.max_multiplicity == 1 else _CLASSICAL_SIDE
    return figure(
        traces,
        xaxis=axis("size of the part ÷ √⟨N⟩", 0, _CLASSICAL_SIDE, dtick=1),
        yaxis=axis("parts at least this large ÷ √⟨N⟩", 0, height),
        annotations=[note(label, 1, 1)],
        hovermode="y",
    )


def morph_figure(model: Boltzmann, parts: Integers) -> Figure:
    unit, width = model.mean_weight / model._length, 2.0 * (model.q + 1.5)
    x = crowding_to_zero(width, 160)
    traces = diagram_outline(parts, model.q, unit, model._length)
    for at, (layer, shape) in zip((0.7, 0.45, 0.3), reference_shapes(model.q, x).items(), strict=True):
        traces.append(curve(layer, SHAPES[layer].name, x, shape, label=SHAPES[layer].label, at=at))
    mean = model.exact.boundary_mean(x * unit) / model._length
    traces.append(curve("exact", "Exact mean", x, mean, label="Exact mean", at=0.58))
    y_axis = axis("parts at least this large ÷ ⟨M⟩", 0, max(1.25, 1.03 * len(parts) / model._length))
    return figure(traces, xaxis=axis("size of the part ÷ (⟨N⟩/⟨M⟩)", 0, width), yaxis=y_axis, hovermode="y")


def occupation_figure(model: Boltzmann, parts: Floats, sampled: Floats) -> Figure:
    """The mean number of parts on the levels with these parts."""
    measure = model._measure
    log_odds = measure.log_odds(parts)
    exact = mean_copies(model, parts)
    traces: list[Trace] = [
        curve(
            "limit",
            "Maxwell–Boltzmann",
            parts,
            np.exp(log_odds.clip(-600, 30)),
            label="Maxwell–Boltzmann",
            at=0.3,
        ),
        dots(
            "sample",
            "Sample",
            parts,
            np.where(sampled > 0, sampled, np.nan),
            7,
            hoverinfo="x+y",
            label="Sample",
        ),
        curve("exact", "Exact", parts, exact, label="Exact law", at=0.75),
    ]
    y_axis = log_axis("mean number of copies", min(exact[0], 1) / 1e4, 2 * exact[0])
    return figure(traces, xaxis=log_axis("size of the part ℓ", 0.7, 1.5 * parts[-1] + 1), yaxis=y_axis)


def constant_figure(weights: Floats, exact: Floats, limit: float, title: str) -> Figure:
    low, high = min(exact.min(), limit), max(exact.max(), limit)
    room = max(0.15 * (high - low), 0.002 * limit)
    traces = [
        curve("limit", "Constant", weights[[0, -1]], [limit, limit], label=f"Limit: {limit:.4f}", at=0.75),
        curve("exact", "Exact", weights, exact, hoverinfo="x+y", label="Exact", at=0.1),
    ]
    return figure(
        traces,
        xaxis=log_axis("mean weight ⟨N⟩", weights[0], weights[-1]),
        yaxis=axis(title, low - room, high + room),
    )

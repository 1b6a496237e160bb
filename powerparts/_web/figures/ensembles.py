"""Figure 1, the shapes between short and crowded, and the occupation of the levels."""

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws import classical
from powerparts._numbers import typeset
from powerparts._web.boundary import reference_shapes
from powerparts._web.figures.style import Figure, Trace, axis, curve, dots, figure, log_axis, note, remark
from powerparts._web.figures.young import crowding_to_zero, diagram_outline

_CLASSICAL_SIDE = 4.0
SHAPES = {"limit": "Short", "normal": "Classical", "meangamma": "Staircase"}


def classical_figure(model: Boltzmann, parts: Integers) -> Figure:
    """For q = 1 and a free length."""
    unit, x = model.mean_weight**0.5, crowding_to_zero(_CLASSICAL_SIDE)[1:]
    shape = classical.strict_shape(1, x) if model.max_multiplicity == 1 else classical.unrestricted_shape(x)
    traces = [
        *diagram_outline(parts, 1, unit, unit),
        curve("limit", "Limit shape", x, shape),
        curve("exact", "Exact mean", x, model.exact.boundary_mean(x * unit) / unit),
    ]
    label = f"⟨N⟩ = {typeset(model.mean_weight)}<br>N = {parts.sum():,}<br>M = {len(parts):,}"
    return figure(
        traces,
        xaxis=axis("part ÷ √⟨N⟩", 0, _CLASSICAL_SIDE, dtick=1),
        yaxis=axis("height ÷ √⟨N⟩", 0, _CLASSICAL_SIDE, dtick=1),
        annotations=[note(label, 1, 1)],
        hovermode="y",
    )


def morph_figure(model: Boltzmann, parts: Integers) -> Figure:
    unit, width = model.mean_weight / model._length, 2.0 * (model.q + 1.5)
    x = crowding_to_zero(width, 160)
    traces = [
        *diagram_outline(parts, model.q, unit, model._length),
        *(curve(layer, SHAPES[layer], x, shape) for layer, shape in reference_shapes(model.q, x).items()),
        curve("exact", "Exact mean", x, model.exact.boundary_mean(x * unit) / model._length),
    ]
    y_axis = axis("height ÷ ⟨M⟩", 0, max(1.25, 1.03 * len(parts) / model._length))
    return figure(traces, xaxis=axis("part ÷ (⟨N⟩/⟨M⟩)", 0, width), yaxis=y_axis, hovermode="y")


def occupation_figure(model: Boltzmann, parts: Floats, sampled: Floats) -> Figure:
    """The mean number of parts on the levels with these parts."""
    measure = model._measure
    log_odds = measure.log_odds(parts)
    exact = measure.mean_count(log_odds)
    traces: list[Trace] = [
        curve("limit", "Maxwell–Boltzmann", parts, np.exp(log_odds.clip(-600, 30))),
        dots("sample", "Sample", parts, np.where(sampled > 0, sampled, np.nan), 7, hoverinfo="x+y"),
        curve("exact", "Exact", parts, exact),
    ]
    y_axis = log_axis("mean parts on the level", min(exact[0], 1) / 1e4, 2 * exact[0])
    return figure(traces, xaxis=log_axis("energy: the level's part", 0.7, 1.5 * parts[-1] + 1), yaxis=y_axis)


def impossible_figure(why: str) -> Figure:
    hidden = axis("", 0, 1, visible=False)
    return figure(
        [curve("sample", "Nothing", [0], [0])], xaxis=hidden, yaxis=hidden, annotations=[remark(why)]
    )


def constant_figure(weights: Floats, exact: Floats, limit: float, title: str) -> Figure:
    traces = [
        curve("limit", "Constant", weights[[0, -1]], [limit, limit]),
        curve("exact", "Exact", weights, exact, hoverinfo="x+y"),
    ]
    return figure(traces, xaxis=log_axis("⟨N⟩", weights[0], weights[-1]), yaxis=axis(title, 0, 1.5 * limit))

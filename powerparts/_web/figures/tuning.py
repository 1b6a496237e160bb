"""Section 6.1: the bias of the calibrations against κ, and the cutoffs against δ."""

from dataclasses import dataclass

import numpy as np

from powerparts._arrays import Floats
from powerparts._web.figures.style import (
    WIDE_MARGIN,
    Figure,
    Trace,
    axis,
    curve,
    dots,
    figure,
    log_axis,
    ring,
)
from powerparts._wording import signed_percent

_LEAST_BIAS = 1e-9  # the exact calibration's promise
RULES = {  # the layer of each formula's curve, its name, its label, and where that stands
    "growing": ("normal", "Theorem 5.8", "Many parts", 0.15),
    "fixed": ("limit", "Theorem 4.4", "Few parts", 0.35),
}


@dataclass(frozen=True)
class CutoffCurves:
    """One cutoff against δ."""

    deltas: Floats
    formulas: dict[str, Floats]  # by rule, at the `deltas`
    parts: Floats
    tail: Floats  # the exact δ of each of the `parts`
    stepped: bool  # no part lies between them
    drawn: tuple[float, float]  # a δ and a part, which is 0 if none was drawn
    in_use: tuple[float, int | None]


def bias_figure(
    symbol: str, kappas: Floats, biases: dict[str, Floats], lead: Floats, kappa: float, sampled: Floats
) -> Figure:
    """`sampled` has the sample's miss at this `kappa`, and the two ends of its noise band."""
    traces = [curve("limit", "Leading term", kappas, lead, label="Predicted for crude", at=0.8)]
    for name, bias in biases.items():
        hover = {
            "customdata": [signed_percent(share) for share in bias],
            "hovertemplate": f"{name}: %{{customdata}}<extra></extra>",
        }
        sizes = np.abs(bias).clip(_LEAST_BIAS / 10)
        traces.append(curve("exact", name, kappas, sizes, hoverinfo=None, label=name, **hover))
    missed, *ends = np.maximum(sampled, _LEAST_BIAS)
    strip = {"color": "var(--sample-wash)", "width": 18}
    traces += [
        curve("sample", "Noise band", [kappa] * 2, ends, line=strip, label="Noise band", at=0.3),
        dots("sample", "Sample", [kappa], [missed], 10, label="Sample"),
    ]
    y_axis = log_axis(f"share by which the mean misses ⟨{symbol}⟩", _LEAST_BIAS, 3)
    x_axis = log_axis("crowding κ", kappas[-1] / 1.5, kappas[0] * 1.5)
    return figure(traces, xaxis=x_axis, yaxis=y_axis, hovermode="x")


def upper_cutoff_figure(cutoff: CutoffCurves) -> Figure:
    traces, tallest = _cutoff_traces(cutoff)
    x_axis = log_axis("δ: the chance of a part above L", 5e-16, 1.2)
    return figure(traces, xaxis=x_axis, yaxis=axis("cutoff L", 0, 1.05 * tallest), margin=WIDE_MARGIN)


def lower_cutoff_figure(cutoff: CutoffCurves) -> Figure:
    traces, tallest = _cutoff_traces(cutoff)
    x_axis = log_axis("δ: the chance of no part up to L₀", 5e-16, 1.2)
    y_axis = log_axis(
        "lower cutoff L₀", max(0.7, cutoff.parts[np.argmax(cutoff.tail < 0.5)] / 3), 3 * tallest
    )
    return figure(traces, xaxis=x_axis, yaxis=y_axis, margin=WIDE_MARGIN)


def _cutoff_traces(cutoff: CutoffCurves) -> tuple[list[Trace], float]:
    """The traces, and the height that they need."""
    parts, tail = cutoff.parts, cutoff.tail.clip(1e-30)
    steps = {"line": {"shape": "vh"}} if cutoff.stepped else {}
    traces = [
        curve(layer, name, cutoff.deltas, cutoff.formulas[rule], hoverinfo="x+y", label=label, at=at)
        for rule, (layer, name, label, at) in RULES.items()
    ]
    delta, part = cutoff.drawn
    traces += [
        curve("exact", "Exact tail", tail, parts, hoverinfo="x+y", label="Exact tail", at=0.7, **steps),
        dots("sample", "Sample", [delta], [part or np.nan], 10, hoverinfo="y", label="Sample"),
    ]
    delta, used = cutoff.in_use
    if used:
        traces.append(
            dots("in-use", "In use", [delta], [used], marker=ring("ink"), hoverinfo="y", label="In use")
        )
    exact = parts[min(np.searchsorted(-cutoff.tail, -cutoff.deltas[0]), len(parts) - 1)]
    return traces, max(exact, *(y for trace in traces if trace["meta"] != "exact" for y in trace["y"] if y))

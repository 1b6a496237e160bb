"""Section 6.1: the bias of the calibrations against κ, and the cutoffs against δ."""

import math
from typing import Any

import numpy as np

from powerparts._analysis.noise import Z_95
from powerparts._arrays import Floats
from powerparts._boltzmann import Boltzmann
from powerparts._errors import ParameterError
from powerparts._model import calibration, ranges
from powerparts._model.cutoffs import Cutoffs, exact_tails
from powerparts._model.powers import level_grid
from powerparts._sampling.summary import LENGTH, WEIGHT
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
_DELTAS = np.geomspace(ranges.DELTA.low, ranges.DELTA.high, 60)
_RULES = {  # the layer of each formula's curve, its name, its label, and where that stands
    "growing": ("normal", "Theorem 5.8", "Many parts", 0.15),
    "fixed": ("limit", "Theorem 4.4", "Few parts", 0.35),
}


def bias_figures(model: Boltzmann, sampled_means: Floats, size: int) -> tuple[Figure, Figure]:
    """For the weight and the length. ⟨M⟩ is held and ⟨N⟩ varies; the curves leave the cutoff out."""
    if model.max_multiplicity != 1:
        raise ParameterError("max_multiplicity", "the paper's calibrations are for distinct parts", 1)
    q, length = model.q, model._length
    lightest = min(ranges.staircase_weight(q, length) * 1.01, model.mean_weight)
    heaviest = max(min(ranges.MEAN_WEIGHT.high, lightest * 10.0 ** (6 * q)), model.mean_weight)
    weights = np.geomspace(lightest, heaviest, 18)
    kappas = np.array([ranges.kappa(q, weight, length) for weight in weights])
    biases = {
        name: np.array([calibration.bias(method(q, weight, length), weight, length) for weight in weights])
        for name, method in [("Crude", calibration.crude), ("Corrected", calibration.corrected)]
    }
    shortfalls = np.array([calibration.crude_shortfall(q, weight, length) for weight in weights])
    now, exact = np.array([model.mean_weight, length]), model.moments()
    true_miss, noise = np.abs(exact.mean / now - 1), Z_95 * exact.deviation / (now * math.sqrt(size))

    def plot(which: int, symbol: str) -> Figure:
        lead = shortfalls[:, which]
        traces = [curve("limit", "Leading term", kappas, lead, label="Predicted for crude", at=0.8)]
        for name, bias in biases.items():
            hover = {
                "customdata": [signed_percent(share) for share in bias[:, which]],
                "hovertemplate": f"{name}: %{{customdata}}<extra></extra>",
            }
            sizes = np.abs(bias[:, which]).clip(_LEAST_BIAS / 10)
            traces.append(curve("exact", name, kappas, sizes, hoverinfo=None, label=name, **hover))
        ends = np.maximum([true_miss[which] - noise[which], true_miss[which] + noise[which]], _LEAST_BIAS)
        strip = {"color": "var(--sample-wash)", "width": 18}
        missed = max(abs(sampled_means[which] / now[which] - 1), _LEAST_BIAS)
        traces += [
            curve("sample", "Noise band", [model.kappa] * 2, ends, line=strip, label="Noise band", at=0.3),
            dots("sample", "Sample", [model.kappa], [missed], 10, label="Sample"),
        ]
        y_axis = log_axis(f"share by which the mean misses ⟨{symbol}⟩", _LEAST_BIAS, 3)
        x_axis = log_axis("crowding κ", kappas[-1] / 1.5, kappas[0] * 1.5)
        return figure(traces, xaxis=x_axis, yaxis=y_axis, hovermode="x")

    return plot(WEIGHT, "N"), plot(LENGTH, "M")


def cutoff_figures(model: Boltzmann, size: int, largest: float, smallest: float) -> tuple[Figure, Figure]:
    """L and L₀ against δ. The largest of the sample's largest and smallest parts stand at δ = 1/size."""
    measure = model._measure
    reach = measure.reach(50)
    levels = level_grid(reach, 150)
    parts = measure.parts(levels).astype(float)
    tails = dict(zip(["upper", "lower"], exact_tails(measure, levels), strict=True))

    def plot(side: str, drawn: float, in_use: int | None) -> tuple[list[Trace], dict[str, Any]]:
        steps = {"line": {"shape": "vh"}} if reach < 150 else {}
        traces = [
            curve(layer, name, _DELTAS, _formula(model, rule, side), hoverinfo="x+y", label=label, at=at)
            for rule, (layer, name, label, at) in _RULES.items()
        ]
        traces += [
            curve(
                "exact",
                "Exact tail",
                tails[side].clip(1e-30),
                parts,
                hoverinfo="x+y",
                label="Exact tail",
                at=0.7,
                **steps,
            ),
            dots("sample", "Sample", [1 / size], [drawn or np.nan], 10, hoverinfo="y", label="Sample"),
        ]
        if in_use:
            traces.append(
                dots(
                    "in-use",
                    "In use",
                    [model.delta],
                    [in_use],
                    marker=ring("ink"),
                    hoverinfo="y",
                    label="In use",
                )
            )
        return traces, log_axis(
            "δ: the chance of a part above L" if side == "upper" else "δ: the chance of no part up to L₀",
            5e-16,
            1.2,
        )

    def tallest(traces: list[Trace], side: str) -> float:
        exact = parts[min(np.searchsorted(-tails[side], -_DELTAS[0]), len(parts) - 1)]
        return max(exact, *(y for trace in traces if trace["meta"] != "exact" for y in trace["y"] if y))

    (upper, upper_axis), (lower, lower_axis) = (
        plot("upper", largest, model.cutoff),
        plot("lower", smallest, model.lower_cutoff),
    )
    return (
        figure(
            upper,
            xaxis=upper_axis,
            yaxis=axis("cutoff L", 0, 1.05 * tallest(upper, "upper")),
            margin=WIDE_MARGIN,
        ),
        figure(
            lower,
            xaxis=lower_axis,
            yaxis=log_axis(
                "lower cutoff L₀",
                max(0.7, parts[np.argmax(tails["lower"] < 0.5)] / 3),
                3 * tallest(lower, "lower"),
            ),
            margin=WIDE_MARGIN,
        ),
    )


def _formula(model: Boltzmann, rule: str, side: str) -> Floats:
    level_for = getattr(Cutoffs(model._measure, model.mean_weight, model._length, rule), side)
    try:
        return np.array([level_for(delta) or np.nan for delta in _DELTAS], float) ** model.q
    except ParameterError:
        return np.full_like(_DELTAS, np.nan)

"""Scaled Young diagrams, their distance from the limit shape, and their fluctuations (section 5.2).

A diagram's height Y(x) is its number of parts of at least x. The scaled diagram is Ỹ(x) = Y(Ax)/⟨M⟩, with the
unit A = q⟨N⟩/⟨M⟩. As ⟨M⟩ grows and κ tends to 0, its mean and then the diagram itself approach the limit
shape (Theorems 5.4 and 5.5)

    ω*_q(x) = ∫ₓ^∞ u^(1/q − 1)·e^(−u) du / Γ(1/q).

The departure √⟨M⟩·(Ỹ(x) − E Ỹ(x)) becomes normal with the variance ω*_q(x) (Theorem 5.6), and a Brownian
motion in the time t = ω*_q(x) (Theorem 5.7).

Crowded diagrams have other shapes: the classical one where the length is free (section 2.2 for q = 1), and
the staircase 1 − (x/(q + 1))^(1/q) where all the smallest parts are taken.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import gammainccinv

from powerparts._analysis.ensemble import Ensemble
from powerparts._analysis.noise import Z_95
from powerparts._boltzmann.laws import classical
from powerparts._boltzmann.model import Boltzmann
from powerparts._family.powers import level_grid
from powerparts._support.arrays import Floats, Integers

_LEFT_OUT = 0.015  # the share of the parts that may lie to the right of a scaled plot

Units = tuple[float, float]  # of a diagram's width and of its height


class Band(NamedTuple):
    """A scaled diagram's mean at some places, and the curves 1.96 standard deviations below and above it."""

    middle: Floats
    low: Floats
    high: Floats


def mean_diagram(model: Boltzmann, x: Floats, x_unit: float, y_unit: float) -> Floats:
    """Return the exact mean height at the places x, with the two axes in these units."""
    return model.exact.boundary_mean(x * x_unit) / y_unit


def scaled_width(ensemble: Ensemble) -> float:
    """Return a round x beyond which neither the limit shape nor the mean diagram has much left to show.

    It is widened to take in the cutoff, if that is not much further.
    """
    model, scale, length = ensemble.boltzmann, ensemble.scale, ensemble.length
    x = np.arange(1, 12.5, 0.5)
    if not ensemble.family.limit_exponent:  # a list may have any gaps
        x = np.append(x, np.outer(10.0 ** np.arange(1, 16), [1.5, 2, 3, 5, 7, 10]))
    left = mean_diagram(model, x, scale, length)
    if ensemble.limit:
        left = np.maximum(left, ensemble.limit.shape(x))
    width = float(x[min(int(np.count_nonzero(left > _LEFT_OUT)), len(x) - 1)])
    cutoff = (ensemble.cutoff or np.inf) / scale
    beyond = x[(x > 1.05 * cutoff) & (x <= 2 * width)]
    return max(width, float(beyond[0])) if len(beyond) else width


def limit_band(ensemble: Ensemble, x: Floats) -> Band | None:
    """Return the limit shape with the band that holds 95% of the diagrams at each x, or None without one."""
    return _band(ensemble, ensemble.limit, x) if ensemble.limit else None


def exact_band(ensemble: Ensemble, x: Floats) -> Band:
    """Return the band from the exact mean and variance. A ParameterError says that they are out of reach."""
    return _band(ensemble, ensemble.exact, x)


def _band(ensemble: Ensemble, laws: Any, x: Floats) -> Band:
    parts, length = x * ensemble.scale, ensemble.length
    mean, spread = laws.boundary_mean(parts), Z_95 * np.sqrt(np.maximum(laws.boundary_variance(parts), 0))
    return Band(mean / length, (mean - spread).clip(0) / length, (mean + spread) / length)


def half_width(ensemble: Ensemble, band: Band) -> Floats:
    """Return half the width of a band, in the units of `departures`."""
    return (band.high - band.middle) * math.sqrt(ensemble.length)


def narrowing(band: Sequence[Floats], other: Sequence[Floats]) -> float:
    """Return the greatest width of one band divided by that of another, or NaN if the other has none."""
    widest, other_widest = ((high - middle).max() for middle, _, high in (band, other))
    return float(widest / other_widest) if other_widest else math.nan


def places_at(ensemble: Ensemble, times: Floats) -> Floats:
    """Return the places x at which the time t = ω*_q(x) of Theorem 5.7 takes these values.

    Where the parts have an end, the time is the scaled mean diagram instead, which falls in steps.
    """
    if exponent := ensemble.family.limit_exponent:
        return gammainccinv(1 / exponent, times.clip(1e-12))
    model = ensemble.boltzmann
    parts = model._measure.parts(level_grid(model._sampled.measure.last, 300))
    sizes = np.append(parts - 0.5, parts[-1] + 0.5)
    shares = model.exact.boundary_mean(sizes) / model._length
    shares[0] = min(shares[0], 1)
    return sizes[np.searchsorted(-shares, -times).clip(None, len(parts))] / ensemble.scale


def departures(ensemble: Ensemble, partitions: Iterable[Integers], x: Floats, mean: Floats) -> Floats:
    """Return √⟨M⟩·(Ỹ(x) − E Ỹ(x)), with a row for each diagram. `mean` holds E Ỹ(x)."""
    least = x * ensemble.scale
    heights = np.array([len(parts) - parts[::-1].searchsorted(least) for parts in partitions])
    return (heights.reshape(-1, *x.shape) / ensemble.length - mean) * math.sqrt(ensemble.length)


def own_units(ensemble: Ensemble, parts: Integers) -> Units:
    """Return the units qN/M and M, with a diagram's own N and M. The empty diagram has none to give."""
    if not len(parts):
        return ensemble.scale, ensemble.length
    return (ensemble.family.limit_exponent or 1) * float(parts.mean()), len(parts)


def stretch(mean: Floats, usual: Floats) -> Units:
    """Return how many times as wide and as high a diagram with this (N, M) is as one with the usual pair.

    A diagram has the height M and the area N, so its width is taken as N/M. For the mean diagram of some
    draws, N and M are their means.
    """
    weight, length = mean / usual
    return float(weight / length), float(length)


def sup_distance(ensemble: Ensemble, parts: Integers, units: Units | None = None, stride: int = 1) -> float:
    """Return sup |Ỹ(x) − ω*_q(x)| for the diagram of these decreasing parts. It is reached at a corner.

    The diagram is scaled by the ensemble's units unless others are given. With a `stride`, only one row in so
    many is looked at, which gives a lower bound.
    """
    assert ensemble.limit
    across, up = units or (ensemble.scale, ensemble.length)
    rows = np.arange(0, len(parts), stride)
    shape = ensemble.limit.shape(parts[rows] / across)
    at_corners = np.abs([rows / up - shape, (rows + 1) / up - shape])
    return float(at_corners.max(initial=abs(len(parts) / up - 1)))


def mean_sup_distance(
    ensemble: Ensemble, partitions: Iterable[Integers], *, is_own: bool = False, stride: int = 1
) -> float:
    """Return the mean `sup_distance` of some diagrams, each scaled by its `own_units` if `is_own`."""
    gaps = []
    for parts in partitions:
        gaps.append(sup_distance(ensemble, parts, own_units(ensemble, parts) if is_own else None, stride))
    return float(np.mean(gaps))


def mean_distance(model: Boltzmann) -> float:
    """Return sup |E Ỹ(x) − ω*_q(x)|, taken on both sides of a few hundred of the mean diagram's steps."""
    parts = model._measure.parts(level_grid(model._sampled.measure.last, 200))
    means = model.exact.boundary_mean(np.stack([parts, parts + 1]))
    gaps = np.append(means - model.limit.boundary_mean(parts), means[0, 0] - model._length)
    return float(np.abs(gaps).max() / model._length)


def classical_shape(x: Floats, *, distinct: bool) -> Floats:
    """Return the limit shape for q = 1 and a free length, with both axes divided by √⟨N⟩ (Figure 1)."""
    return classical.strict_shape(1, x) if distinct else classical.unrestricted_shape(x)


def reference_shapes(q: float, x: Floats) -> dict[str, Floats]:
    """Return ω*_q, the classical shape and the staircase, each under the name of the layer that draws it.

    Each is scaled to the height 1 and the area 1.
    """
    large = classical.constants(q)[1]
    return {
        "limit": Boltzmann(q, q, 0.5).limit.shape(x / q),
        "normal": classical.strict_shape(q, x / large) / large,
        "meangamma": (1 - (x / (q + 1)) ** (1 / q)).clip(0),
    }


def shape_distances(model: Boltzmann) -> dict[str, float]:
    """Return the widest gap from the exact mean diagram to each reference shape, halfway along its steps."""
    measure = model._sampled.measure
    levels = np.unique(np.linspace(0, measure.reach(12), 200).astype(np.int64))
    parts = measure.smooth_parts(levels.astype(float) + 0.5).clip(0)
    mean = model.exact.boundary_mean(parts) / model._length
    shapes = reference_shapes(model.q, parts * model._length / model.mean_weight)
    return {layer: float(np.abs(mean - shape).max()) for layer, shape in shapes.items()}

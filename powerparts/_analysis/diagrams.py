"""Scaled Young diagrams against the limit shape (Theorems 5.4 to 5.7), and against its crowded cousins."""

import math
from collections.abc import Iterable

import numpy as np
from scipy.special import gammainccinv

from powerparts._analysis.noise import Z_95
from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._family.powers import level_grid
from powerparts._laws import classical

_LEFT_OUT = 0.015  # the share of the parts that may lie to the right of a scaled plot


def mean_diagram(model: Boltzmann, x: Floats, x_unit: float, y_unit: float) -> Floats:
    return model.exact.boundary_mean(x * x_unit) / y_unit


def scaled_width(model: Boltzmann) -> float:
    """A round x beyond which neither the limit shape nor the mean diagram has much left to show."""
    x = np.arange(1, 12.5, 0.5)
    left = np.maximum(model.limit.shape(x), mean_diagram(model, x, model.limit.scale, model._length))
    return float(x[min(int(np.count_nonzero(left > _LEFT_OUT)), len(x) - 1)])


def limit_band(model: Boltzmann, x: Floats) -> tuple[Floats, Floats, Floats]:
    """The limit shape, and the low and the high edge of the band that holds 95% of the diagrams at each x."""
    shape = model.limit.shape(x)
    spread = Z_95 * np.sqrt(shape / model._length)
    return shape, (shape - spread).clip(0), shape + spread


def exact_band(model: Boltzmann, x: Floats) -> tuple[Floats, Floats, Floats]:
    """The same from the exact mean and variance."""
    parts, length = x * model.limit.scale, model._length
    mean, spread = model.exact.boundary_mean(parts), Z_95 * np.sqrt(model.exact.boundary_variance(parts))
    return mean / length, (mean - spread).clip(0) / length, (mean + spread) / length


def places_at(q: float, times: Floats) -> Floats:
    """The x at which ω*_q(x), the time of Theorem 5.7, takes these values."""
    return gammainccinv(1 / q, times.clip(1e-12))


def fluctuations_at(
    model: Boltzmann, partitions: Iterable[Integers], x: Floats
) -> tuple[Floats, Floats, Floats]:
    """√⟨M⟩ · (Ỹ(x) − E Ỹ(x)) for each diagram, and the half-widths of the limit's and the exact 95% band."""
    least = x * model.limit.scale
    heights = np.array([len(parts) - parts[::-1].searchsorted(least) for parts in partitions])
    return (
        (heights - model.exact.boundary_mean(least)) / math.sqrt(model._length),
        Z_95 * np.sqrt(model.limit.shape(x)),
        Z_95 * np.sqrt(model.exact.boundary_variance(least) / model._length),
    )


def sup_distance(model: Boltzmann, parts: Integers) -> float:
    """sup |Ỹ(x) − ω*_q(x)| for one diagram, whose parts decrease. It is reached at a corner."""
    shape = model.limit.shape(np.append(parts, 0) / model.limit.scale)
    below = np.arange(len(parts) + 1) / model._length
    return float(max(np.abs(below - shape).max(), np.abs(below[1:] - shape[:-1]).max(initial=0)))


def mean_distance(model: Boltzmann) -> float:
    """The same for the exact mean diagram, on both sides of a few hundred of its steps."""
    parts = model._measure.parts(level_grid(model._sampled.measure.last, 200))
    means = model.exact.boundary_mean(np.stack([parts, parts + 1]))
    gaps = np.append(means - model.limit.boundary_mean(parts), means[0, 0] - model._length)
    return float(np.abs(gaps).max() / model._length)


def classical_shape(x: Floats, *, distinct: bool) -> Floats:
    """For q = 1 and a free length, with both axes over √⟨N⟩."""
    return classical.strict_shape(1, x) if distinct else classical.unrestricted_shape(x)


def reference_shapes(q: float, x: Floats) -> dict[str, Floats]:
    """By layer: the short, the classical and the staircase shape, each with height 1 and area 1."""
    large = classical.constants(q)[1]
    return {
        "limit": Boltzmann(q, q, 0.5).limit.shape(x / q),
        "normal": classical.strict_shape(q, x / large) / large,
        "meangamma": (1 - (x / (q + 1)) ** (1 / q)).clip(0),
    }


def shape_distances(model: Boltzmann) -> dict[str, float]:
    """From the exact mean diagram to each reference shape, halfway along its steps."""
    measure = model._sampled.measure
    levels = np.unique(np.linspace(0, measure.reach(12), 200).astype(np.int64))
    parts = measure.smooth_parts(levels.astype(float) + 0.5).clip(0)
    mean = model.exact.boundary_mean(parts) / model._length
    shapes = reference_shapes(model.q, parts * model._length / model.mean_weight)
    return {layer: float(np.abs(mean - shape).max()) for layer, shape in shapes.items()}

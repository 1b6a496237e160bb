"""How far Young diagrams lie from the limit shape (Theorems 5.4 to 5.7), and from its crowded cousins."""

import math

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws import classical
from powerparts._model.powers import level_grid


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


def fluctuation(model: Boltzmann, parts: Integers, x: Floats, means: Floats) -> Floats:
    """√⟨M⟩ · (Ỹ(x) − E Ỹ(x)), with x in units of the scale, from the exact means of Y there."""
    heights = len(parts) - parts[::-1].searchsorted(x * model.limit.scale)
    return (heights - means) / math.sqrt(model._length)


def mean_copies(model: Boltzmann, parts: Floats) -> Floats:
    """How often each of these parts, up to the cutoff, occurs in a draw. It is the mean diagram's step."""
    copies = model._measure.mean_count(model._measure.log_odds(parts))
    return np.where(parts <= (model.lower_cutoff or 0), copies / (1 - model._sampled.late_chance), copies)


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
    parts = measure.smooth_parts(levels.astype(float) + 0.5).clip(0.5)
    mean = model.exact.boundary_mean(parts) / model._length
    shapes = reference_shapes(model.q, parts * model._length / model.mean_weight)
    return {layer: float(np.abs(mean - shape).max()) for layer, shape in shapes.items()}

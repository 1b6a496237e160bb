"""What the cutoffs leave out, and where they stand for each δ (section 6.1.2)."""

import math

import numpy as np

from powerparts._arrays import Floats
from powerparts._boltzmann import Boltzmann
from powerparts._errors import ParameterError
from powerparts._model.cutoffs import Cutoffs, exact_tails
from powerparts._model.powers import level_grid


def lost_to_cutoffs(model: Boltzmann) -> Floats:
    """As shares of the mean weight and the mean length."""
    uncut, sampled = model._measure.moments().mean, model._sampled
    # The tail is summed itself: a difference of means would lose a bias of 1e-15 to rounding.
    lost = model._measure.above(sampled.measure.last).moments().mean / uncut
    if sampled.lower:
        lost -= (sampled.moments().mean - sampled.measure.moments().mean) / uncut
    return lost


def redrawn_chance(model: Boltzmann) -> float:
    """That the lower cutoff turns a draw away."""
    return model._sampled.late_chance


def empty_chance(model: Boltzmann) -> float:
    """Of the empty partition, before the lower cutoff turns it away."""
    return math.exp(-model._sampled.measure.hazard())


def cutoff_costs(model: Boltzmann, size: int) -> tuple[float, float, tuple[float, float]]:
    """The chance of a part above L in one uncut draw, and in `size`; the total variation, and its bound.

    The total variation to the uncut law is exactly the chance of what both cutoffs leave out.
    """
    hazard = model._measure.above(model._sampled.measure.last).hazard()
    beyond, allowed = -math.expm1(-hazard), model.delta * (2 if model.lower_cutoff else 1)
    bound = 1 if allowed > 1 / 3 else 2 * allowed / (1 - allowed)
    return beyond, -math.expm1(-size * hazard), (beyond + (1 - beyond) * redrawn_chance(model), bound)


def tail_curves(model: Boltzmann, points: int) -> tuple[Floats, tuple[Floats, Floats], bool]:
    """Some parts, the δ of each as L and as L₀, and whether there are so few parts that these are all."""
    measure = model._measure
    last = measure.reach(50)
    levels = level_grid(last, points)
    return measure.parts(levels).astype(float), exact_tails(measure, levels), last < points


def formula_cutoffs(model: Boltzmann, rule: str, side: str, deltas: Floats) -> Floats:
    """The "upper" or the "lower" cutoff by one of the paper's rules. NaN where the rule gives none."""
    level_for = getattr(Cutoffs(model._measure, model.mean_weight, model._length, rule), side)
    try:
        return np.array([level_for(delta) or np.nan for delta in deltas], float) ** model.q
    except ParameterError:
        return np.full_like(deltas, np.nan)

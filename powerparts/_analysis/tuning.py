"""How well a calibration meets its targets, and what the cutoffs leave out (sections 3.3 and 6.1).

A calibration chooses z₁ and z₂ for the targets ⟨N⟩ and ⟨M⟩. Its miss is the share E N/⟨N⟩ − 1, and likewise
for M. The crude one takes the leading order of Theorem 3.7, and the corrected one first raises the targets
(section 6.1.1).

The sampler tries no part above the cutoff L, and may redraw a partition that has no part up to the lower
cutoff L₀ (section 6.1.2). Each leaves out an event that should have a chance of at most δ. Lemma 2.6 bounds
the total variation from the uncut law by 2δ/(1 − δ), for the sum δ of the two allowances.

With a free length z₂ = 1, and γ ~ c·⟨N⟩^(−q/(q+1)) and E M ~ C·⟨N⟩^(1/(q+1)) for constants c and C that
depend on q alone (section 3.3).
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from powerparts._analysis.draws import LENGTH
from powerparts._analysis.noise import Z_95
from powerparts._boltzmann.laws.classical import constants
from powerparts._boltzmann.measure import calibration, ranges
from powerparts._boltzmann.measure.cutoffs import Cutoffs, exact_tails
from powerparts._boltzmann.model import Boltzmann
from powerparts._family.family import Family
from powerparts._family.powers import level_grid
from powerparts._support.arrays import Floats
from powerparts._support.errors import ParameterError

_BIAS_POINTS = 14


def target_length(model: Boltzmann) -> float:
    """Return ⟨M⟩ as it was chosen, or as it comes out when the length is free."""
    return model._length


def length_dispersion(model: Boltzmann) -> float:
    """Return Var M / E M without the cutoffs, which is 1 for a Poisson variable."""
    moments = model._measure.moments()
    return moments.cov[LENGTH, LENGTH] / moments.mean[LENGTH]


def missed_by_calibration(model: Boltzmann) -> Floats:
    """Return the shares by which the means of N and M exceed their targets, before any cutoff."""
    return calibration.bias(model._measure, model.mean_weight, model._length)


class Miss(NamedTuple):
    """The shares by which the sampled means of N and M exceed their targets, and where they come from."""

    calibration: Floats  # before any cutoff
    total: Floats

    @property
    def cutoffs(self) -> Floats:
        """Return the part of each miss that is due to the cutoffs."""
        return self.total - self.calibration


def misses(model: Boltzmann, weight: float) -> dict[str, Miss]:
    """Return each calibration's miss if the model had this mean weight, or NaN where that is refused."""
    found = {}
    for name in calibration.CALIBRATIONS:
        try:
            each = replace(model, mean_weight=weight, calibration=name)
            total = each.moments().mean / [weight, each._length] - 1
            found[name] = Miss(missed_by_calibration(each), total)
        except ParameterError:
            found[name] = Miss(np.full(2, np.nan), np.full(2, np.nan))
    return found


def bias_weights(model: Boltzmann) -> Floats:
    """Return mean weights from the most crowded at this ⟨M⟩ to one at which the crude calibration is good."""
    lightest = ranges.staircase_weight(model._family, model._length) * 1.01
    heaviest = min(ranges.MEAN_WEIGHT.high, lightest * 10.0 ** (6 * model.q))
    return np.geomspace(ranges.MEAN_WEIGHT.clamp(lightest), ranges.MEAN_WEIGHT.clamp(heaviest), _BIAS_POINTS)


def predicted_shortfalls(model: Boltzmann, weights: Floats) -> tuple[Floats, Floats]:
    """Return κ at these mean weights, and the crude calibration's leading shortfall in N and in M."""
    leads = [calibration.crude_shortfall(model._family, weight, model._length) for weight in weights]
    kappas = [ranges.kappa(model.q, weight, model._length) for weight in weights]
    return np.array(kappas), np.array(leads)


def sample_miss(model: Boltzmann, means: Floats, size: int) -> tuple[Floats, Floats, Floats]:
    """Return the shares by which a sample's means miss the targets, and the two ends of their 95% bands."""
    targets, exact = np.array([model.mean_weight, model._length]), model.moments()
    true_miss, noise = np.abs(exact.mean / targets - 1), Z_95 * exact.deviation / (targets * math.sqrt(size))
    return np.abs(means / targets - 1), true_miss - noise, true_miss + noise


def free_length_ratios(q: float, weights: Floats) -> tuple[Floats, Floats]:
    """Return γ and E M divided by their powers of ⟨N⟩, for a free length. They tend to c and C."""
    measures = [calibration.free(Family(q), weight) for weight in weights]
    gammas = np.array([measure.gamma for measure in measures])
    lengths = np.array([measure.moments().mean[LENGTH] for measure in measures])
    return gammas * weights ** (q / (q + 1)), lengths / weights ** (1 / (q + 1))


def classical_kappa(q: float) -> float:
    """Return the crowding C^(q+1) that a free length tends to, for distinct parts."""
    return constants(q)[1] ** (q + 1)


def lost_to_cutoffs(model: Boltzmann) -> Floats:
    """Return the shares of the mean weight and of the mean length that the two cutoffs take away."""
    lost, sampled = lost_above_cutoff(model), model._sampled
    if sampled.lower:
        lost -= (sampled.moments().mean - sampled.measure.moments().mean) / model._measure.moments().mean
    return lost


def lost_above_cutoff(model: Boltzmann) -> Floats:
    """Return the shares of the mean weight and of the mean length that lie in parts above L.

    The tail is summed itself, since a difference would lose 1e-15 to rounding.
    """
    return model._measure.above(last_level(model)).moments().mean / model._measure.moments().mean


def last_level(model: Boltzmann) -> int:
    """Return the level of the cutoff L."""
    return model._sampled.measure.last


def cut_chance(model: Boltzmann, size: int = 1) -> float:
    """Return the chance that some of `size` draws would have a part above L, were there no cutoff."""
    return -math.expm1(-size * model._measure.above(last_level(model)).hazard())


def redrawn_chance(model: Boltzmann) -> float:
    """Return the chance that the lower cutoff turns a draw away."""
    return model._sampled.rejected_chance


def empty_chance(model: Boltzmann) -> float:
    """Return the chance of the empty partition, before the lower cutoff turns it away."""
    return math.exp(-model._sampled.measure.hazard())


def cutoff_costs(model: Boltzmann, size: int) -> tuple[float, float, tuple[float, float]]:
    """Return the chance of a part above L in one uncut draw and in `size` draws, and a pair.

    The pair is the total variation from the uncut law, and its bound. That total variation is exactly the
    chance of what the two cutoffs leave out.
    """
    beyond, allowed = cut_chance(model), model.delta * (2 if model.lower_cutoff else 1)
    bound = 1 if allowed > 1 / 3 else 2 * allowed / (1 - allowed)
    return beyond, cut_chance(model, size), (beyond + (1 - beyond) * redrawn_chance(model), bound)


def tail_curves(model: Boltzmann, points: int) -> tuple[Floats, tuple[Floats, Floats], bool]:
    """Return some parts, the δ that each would meet as L and as L₀, and whether these are all the parts."""
    measure = model._measure
    last = measure.reach(50)
    levels = level_grid(last, points)
    return measure.parts(levels).astype(float), exact_tails(measure, levels), last < points


def share_below_least_part(model: Boltzmann) -> float:
    """Return the share of the parts that the limit shape puts below the family's least part, if it has one.

    In the limit a part is a gamma variable with the shape 1/q and the mean ⟨N⟩/⟨M⟩ (Theorem 5.4).
    """
    family = model._family
    if not (family.min_part and family.limit_exponent):
        return 0.0
    shape = 1 / family.limit_exponent
    return float(special.gammainc(shape, shape * family.part(1) * model._length / model.mean_weight))


def formula_cutoffs(model: Boltzmann, rule: str, side: str, deltas: Floats) -> Floats:
    """Return the "upper" or the "lower" cutoff at each δ by a rule of the paper, or NaN if it has none."""
    family = model._family
    if family.limit_exponent is None or family.min_part or family.has_sets:
        return np.full_like(deltas, np.nan)
    try:
        level_for = getattr(Cutoffs(model._measure, model.mean_weight, model._length, rule), side)
        return np.array([family.float_part(level) if level else np.nan for level in map(level_for, deltas)])
    except ParameterError:
        return np.full_like(deltas, np.nan)

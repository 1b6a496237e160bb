"""How well a calibration meets its targets, and what the cutoffs leave out (sections 3.3 and 6.1)."""

import math

import numpy as np

from powerparts._analysis.draws import LENGTH
from powerparts._analysis.noise import Z_95
from powerparts._arrays import Floats
from powerparts._boltzmann import Boltzmann
from powerparts._errors import ParameterError
from powerparts._family.family import Family
from powerparts._family.powers import level_grid
from powerparts._laws.classical import constants
from powerparts._model import calibration, ranges
from powerparts._model.cutoffs import Cutoffs, exact_tails

_PAPERS = {"crude": calibration.crude, "corrected": calibration.corrected}


def target_length(model: Boltzmann) -> float:
    """⟨M⟩ as it was chosen, or as it comes out when the length is free."""
    return model._length


def length_dispersion(model: Boltzmann) -> float:
    """Var M / E M without the cutoffs. It is 1 for a Poisson variable."""
    moments = model._measure.moments()
    return moments.cov[LENGTH, LENGTH] / moments.mean[LENGTH]


def missed_by_calibration(model: Boltzmann) -> Floats:
    return calibration.bias(model._measure, model.mean_weight, model._length)


def paper_biases(q: float, weight: float, length: float) -> dict[str, Floats]:
    """The shares by which each of the paper's calibrations exceeds these targets."""
    return {
        name: calibration.bias(method(Family(q), weight, length), weight, length)
        for name, method in _PAPERS.items()
    }


def bias_curves(model: Boltzmann) -> tuple[Floats, dict[str, Floats], Floats]:
    """With ⟨M⟩ held and ⟨N⟩ rising: κ, the paper's biases, and the crude one's leading term."""
    if not model._family.is_distinct:
        raise ParameterError("max_multiplicity", "the paper's calibrations are for distinct parts", 1)
    q, family, length = model.q, model._family, model._length
    lightest = min(ranges.staircase_weight(family, length) * 1.01, model.mean_weight)
    heaviest = max(min(ranges.MEAN_WEIGHT.high, lightest * 10.0 ** (6 * q)), model.mean_weight)
    targets = [(q, weight, length) for weight in np.geomspace(lightest, heaviest, 18)]
    biases = [paper_biases(*each) for each in targets]
    return (
        np.array([ranges.kappa(*each) for each in targets]),
        {name: np.array([each[name] for each in biases]) for name in _PAPERS},
        np.array([calibration.crude_shortfall(family, *each[1:]) for each in targets]),
    )


def sample_miss(model: Boltzmann, means: Floats, size: int) -> tuple[Floats, Floats, Floats]:
    """The shares by which a sample's means miss the targets, and the two ends of their 95% bands."""
    targets, exact = np.array([model.mean_weight, model._length]), model.moments()
    true_miss, noise = np.abs(exact.mean / targets - 1), Z_95 * exact.deviation / (targets * math.sqrt(size))
    return np.abs(means / targets - 1), true_miss - noise, true_miss + noise


def free_length_ratios(q: float, weights: Floats) -> tuple[Floats, Floats]:
    """γ and E M over their powers of ⟨N⟩. They tend to the constants c_q and C_q."""
    measures = [calibration.free(Family(q), weight) for weight in weights]
    gammas = np.array([measure.gamma for measure in measures])
    lengths = np.array([measure.moments().mean[LENGTH] for measure in measures])
    return gammas * weights ** (q / (q + 1)), lengths / weights ** (1 / (q + 1))


def classical_kappa(q: float) -> float:
    """The crowding that a free length tends to, for distinct parts."""
    return constants(q)[1] ** (q + 1)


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
    family = model._family
    if family.limit_exponent is None:
        return np.full_like(deltas, np.nan)
    try:
        level_for = getattr(Cutoffs(model._measure, model.mean_weight, model._length, rule), side)
        return np.array([family.float_part(level) if level else np.nan for level in map(level_for, deltas)])
    except ParameterError:
        return np.full_like(deltas, np.nan)

"""Three ways to choose γ and z₂ so that the mean weight and length meet the targets ⟨N⟩ and ⟨M⟩.

The crude one takes the leading terms of Theorem 3.7,

    γ = ⟨M⟩ / (q⟨N⟩),    z₂ = ⟨M⟩·γ^(1/q) / Γ(1 + 1/q).

The corrected one first raises the targets by the next term of their series (section 6.1.1). The exact one
solves the saddle-point equations. All three ignore the cutoff.
"""

import math
from collections.abc import Callable
from decimal import ROUND_FLOOR
from itertools import takewhile

from powerparts._boltzmann.measure.measure import FLAT, Measure
from powerparts._boltzmann.measure.ranges import (
    LONGEST_FREE,
    full_weight,
    round_inwards,
    staircase_weight,
    sum_of_parts,
    top_staircase_weight,
)
from powerparts._boltzmann.measure.saddle_point import WEIGHT_TOLERANCE, SaddlePoint
from powerparts._family.family import ENDLESS, Family
from powerparts._support.arrays import Floats
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import format_number, typeset


def crude(family: Family, mean_weight: float, mean_length: float) -> Measure:
    """Return the measure with the leading terms of Theorem 3.7."""
    gamma = mean_length / (family.q * mean_weight)
    return Measure(family, gamma, _sparse_log_z2(family.q, gamma, mean_length))


def corrected(family: Family, mean_weight: float, mean_length: float) -> Measure:
    """Return the crude measure for the raised targets."""
    return crude(family, *raised_targets(family, mean_weight, mean_length))


def raised_targets(family: Family, mean_weight: float, mean_length: float) -> tuple[float, float]:
    """Return both targets, each raised by the share by which the crude calibration falls short of it."""
    weight_share, length_share = crude_shortfall(family, mean_weight, mean_length)
    return mean_weight * (1 + weight_share), mean_length * (1 + length_share)


def crude_shortfall(family: Family, mean_weight: float, mean_length: float) -> tuple[float, float]:
    """Return the crude calibration's shortfalls: z₂/2^(1 + 1/q) of the weight,
    and z₂/2^(1/q) of the length.
    """
    share = math.exp(crude(family, mean_weight, mean_length).log_z2) / 2 ** (1 / family.q)
    return share / 2, share


def bias(measure: Measure, mean_weight: float, mean_length: float) -> Floats:
    """Return the shares by which a measure's true means exceed the two targets."""
    return measure.moments().mean / [mean_weight, mean_length] - 1


def exact(family: Family, mean_weight: float, mean_length: float) -> Measure:
    """Return the measure with E N = ⟨N⟩ and E M = ⟨M⟩, for a weight between the lightest and the heaviest.

    A mean part above the family's average needs a negative γ, and then the ground state fills the top levels.
    """
    equations = SaddlePoint(family, mean_length)
    if not (sign := _sign_of_gamma(equations, mean_weight / mean_length)):
        return equations.at(FLAT)
    ground = (staircase_weight if sign > 0 else top_staircase_weight)(family, mean_length)
    free_weight = mean_weight if sign > 0 else max(ground - mean_weight, mean_length)
    guess = math.log(mean_length / (family.crowding_exponent * free_weight))  # as in `crude`
    return equations.solve(mean_weight, sign=sign, ground=ground, guess=guess)


def _sign_of_gamma(equations: SaddlePoint, mean_part: float) -> int:
    """Return the sign of γ for this mean part. At γ = 0 the levels that share a set are alike."""
    family, top = equations.family, equations.family.top_level
    if top == ENDLESS:
        return 1
    if family.own_levels:
        weight, length = equations.at(FLAT).moments().mean
        surplus = weight / (length * mean_part) - 1
    elif 2 * mean_part < family.float_part((top + 1) // 2):
        return 1
    else:
        surplus = sum_of_parts(family, top) / (top * mean_part) - 1
    return 0 if top == 1 or abs(surplus) < WEIGHT_TOLERANCE else 1 if surplus > 0 else -1


def free(family: Family, mean_weight: float) -> Measure:
    """Return the measure with z₂ = 1, and so a free length, that has this mean weight.

    The weight must be below that of all the parts together.
    """
    full = full_weight(family, 3 * mean_weight)
    flat = full / 2
    if family.has_sets and full < math.inf:
        flat = Measure(family, FLAT, 0.0).moments().mean[0]
    if math.isclose(mean_weight, flat, rel_tol=WEIGHT_TOLERANCE):
        return Measure(family, FLAT, 0.0)
    if mean_weight > flat and family.has_sets:
        return SaddlePoint(family, None).solve(
            mean_weight, sign=-1, ground=full, guess=-math.log(full - flat)
        )
    if mean_weight > flat:
        return Measure(family, -free(family, full - mean_weight).gamma, 0.0)  # the vacancies weigh the rest

    q = family.crowding_exponent
    guess = -q / (q + 1) * math.log(q * mean_weight + 1) - math.log(family.float_part(1)) / (q + 1)
    return SaddlePoint(family, None).solve(mean_weight, sign=1, ground=0.0, guess=guess)


def free_within_range(family: Family, mean_weight: float) -> Measure:
    """Return the measure with a free length, or refuse a weight that is too heavy or needs too many parts."""
    full = full_weight(family, mean_weight)

    def is_short(weight: float) -> bool:
        return weight < min(mean_weight, full) and free(family, weight).moments().mean[1] <= LONGEST_FREE

    if mean_weight >= full:
        cause = f"no partition into {family.description} weighs more than {format_number(full)}"
        cause += ", so the mean must be below that"
        if is_short(nearest := round_inwards(full, ROUND_FLOOR, lambda weight: weight < full)):
            raise ParameterError("mean_weight", cause, nearest)
    elif (longest := (measure := free(family, mean_weight)).moments().mean[1]) <= LONGEST_FREE:
        return measure
    else:
        cause = (
            f"a free length would average {typeset(longest, 2)} parts, above the limit of {LONGEST_FREE:,.0f}"
        )
    weights = [digit * 10.0**power for power in range(4, 15) for digit in (1, 2, 5)]
    raise ParameterError("mean_weight", cause, max(takewhile(is_short, weights), default=None))


CALIBRATIONS: dict[str, Callable[[Family, float, float], Measure]] = {
    "exact": exact,
    "corrected": corrected,
    "crude": crude,
}


def _sparse_log_z2(q: float, gamma: float, mean_length: float) -> float:
    """Return the log z₂ that gives this length if no two parts compete for a level."""
    return math.log(mean_length) + math.log(gamma) / q - math.lgamma(1 + 1 / q)

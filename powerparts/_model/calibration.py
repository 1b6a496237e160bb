"""Three ways to choose γ and z₂ so that the mean weight and length meet their targets."""

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from powerparts._arrays import Floats
from powerparts._errors import ParameterError
from powerparts._family.family import Family
from powerparts._model.measure import Measure
from powerparts._model.ranges import LONGEST_FREE, staircase_weight
from powerparts._numbers import typeset

_WEIGHT_TOLERANCE = 1e-12
_LENGTH_TOLERANCE = 1e-14  # tighter, since an error in the length is magnified in the weight
_MOST_STEPS = 200
_FULL = 40.0  # log-odds at which a level is occupied, to rounding


def crude(family: Family, mean_weight: float, mean_length: float) -> Measure:
    """The leading terms of Theorem 3.7."""
    gamma = mean_length / (family.q * mean_weight)
    return Measure(family, gamma, _sparse_log_z2(family.q, gamma, mean_length))


def corrected(family: Family, mean_weight: float, mean_length: float) -> Measure:
    return crude(family, *raised_targets(family, mean_weight, mean_length))


def raised_targets(family: Family, mean_weight: float, mean_length: float) -> tuple[float, float]:
    """Both targets, raised by the next term of their series (section 6.1.1)."""
    weight_share, length_share = crude_shortfall(family, mean_weight, mean_length)
    return mean_weight * (1 + weight_share), mean_length * (1 + length_share)


def crude_shortfall(family: Family, mean_weight: float, mean_length: float) -> tuple[float, float]:
    """To leading order, the shares by which the crude calibration falls short of its two targets."""
    share = math.exp(crude(family, mean_weight, mean_length).log_z2) / 2 ** (1 / family.q)
    return share / 2, share


def bias(measure: Measure, mean_weight: float, mean_length: float) -> Floats:
    """The shares by which a measure really exceeds them."""
    return measure.moments().mean / [mean_weight, mean_length] - 1


def exact(family: Family, mean_weight: float, mean_length: float) -> Measure:
    """The solution of E N = ⟨N⟩ and E M = ⟨M⟩, for a weight above the staircase.

    With the length held, the weight above the staircase falls as γ grows, nearly as a power of it. So
    one bracketed search in log γ suffices, and it does not mind a nearly singular covariance matrix.
    """
    staircase = staircase_weight(family, mean_length)

    @cache
    def at(log_gamma: float) -> Measure:
        return with_length(Measure(family, math.exp(log_gamma), 0.0), mean_length)

    def weight_shortfall(log_gamma: float) -> tuple[float, float]:
        measure = at(log_gamma)
        moments = measure.moments()
        weight = float(moments.mean[0])
        (var_weight, cov), (_, var_length) = moments.cov.tolist()
        if abs(weight / mean_weight - 1) < _WEIGHT_TOLERANCE:
            return 0.0, 0.0
        if weight <= staircase or var_length == 0:  # frozen, to rounding
            return 1.0, 0.0
        excess = weight - staircase
        slope = measure.gamma * (var_weight - cov**2 / var_length) / excess
        return math.log((mean_weight - staircase) / excess), slope

    start = math.log(crude(family, mean_weight, mean_length).gamma)
    return at(find_root(weight_shortfall, start, longest_step=2.0))


def free(family: Family, mean_weight: float) -> Measure:
    """With z₂ = 1 the length is free, and γ alone meets the weight."""

    def weight_shortfall(log_gamma: float) -> tuple[float, float]:
        moments = Measure(family, math.exp(log_gamma), 0.0).moments()
        shortfall = math.log(mean_weight / moments.mean[0])
        slope = math.exp(log_gamma) * moments.cov[0, 0] / moments.mean[0]
        return (0.0 if abs(shortfall) < _WEIGHT_TOLERANCE else shortfall), float(slope)

    q = family.q
    start = -q / (q + 1) * math.log(q * mean_weight + 1)
    return Measure(family, math.exp(find_root(weight_shortfall, start, longest_step=2.0)), 0.0)


def free_within_range(family: Family, mean_weight: float) -> Measure:
    def length(weight: float) -> float:
        return float(free(family, weight).moments().mean[1])

    measure = free(family, mean_weight)
    if (longest := measure.moments().mean[1]) > LONGEST_FREE:
        weights = [digit * 10.0**power for power in range(15) for digit in (1, 2, 5)]
        cause = (
            f"a free length would average {typeset(longest, 2)} parts, above the limit of {LONGEST_FREE:,.0f}"
        )
        raise ParameterError(
            "mean_weight", cause, weights[bisect_right(weights, LONGEST_FREE, key=length) - 1]
        )
    return measure


CALIBRATIONS: dict[str, Callable[[Family, float, float], Measure]] = {
    "exact": exact,
    "corrected": corrected,
    "crude": crude,
}


def _sparse_log_z2(q: float, gamma: float, mean_length: float) -> float:
    """The log z₂ that gives this length if no two parts compete for a level; a lower bound otherwise."""
    return math.log(mean_length) + math.log(gamma) / q - math.lgamma(1 + 1 / q)


def with_length(measure: Measure, mean_length: float) -> Measure:
    """The measure with z₂ changed so that its levels hold this many parts on average."""

    def length_surplus(log_z2: float) -> tuple[float, float]:
        moments = replace(measure, log_z2=log_z2).moments()
        length, variance = float(moments.mean[1]), float(moments.cov[1, 1])
        if length == 0:
            return -1.0, 0.0
        surplus = math.log(length / mean_length)
        return (0.0 if abs(surplus) < _LENGTH_TOLERANCE else surplus), variance / length

    q, gamma, skipped = measure.q, measure.gamma, measure.first - 1
    sparse = _sparse_log_z2(q, gamma, mean_length)
    low = sparse if measure.cap == 1 and q % 1 == 0 else min(sparse, gamma) - 1 - gamma
    if measure.cap == math.inf:
        pole = measure.log_z2 + measure.headroom
        high = pole - math.log1p(1 / mean_length) / 2  # the first level alone then holds more
        start = min(sparse, pole - math.log1p(1 / mean_length))
    else:
        edge = skipped + mean_length / measure.cap
        high = gamma * (edge + 1) ** q + _FULL  # more levels than that are then full
        start = full if (full := gamma * (edge + 0.5) ** q) > 1 or full < sparse else sparse
    return replace(measure, log_z2=find_root(length_surplus, start, low=low, high=high))


def find_root(
    function: Callable[[float], tuple[float, float]],
    x: float,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    longest_step: float = math.inf,
) -> float:
    """Newton's method on an increasing function that returns (value, slope), bisecting where it falters.

    SciPy's solvers take either a slope or a bracket. Here both are needed: one for speed, and the other
    for the flat stretches of a nearly frozen measure.
    """
    last_step = math.inf
    for _ in range(_MOST_STEPS):
        value, slope = function(x)
        if value == 0:
            break
        low, high = (x, high) if value < 0 else (low, x)
        step = math.copysign(min(abs(value) / slope if slope > 0 else math.inf, longest_step), -value)
        if x + step != x and high - low < math.inf and not (low < x + step < high and abs(step) < last_step):
            step = (low + high) / 2 - x
        if x + step in (low, high):  # no float is nearer
            break
        x, last_step = x + step, abs(step)
    return x

"""The saddle point: the γ and z₂ for which a weight n and a length m are the means of the measure.

They minimise the convex function log F + γn − m·log z₂, whose exponential bounds the number of partitions
(Flajolet and Sedgewick 2009, chapter VIII). Calibration, uniform draws and the circle method all solve it
here.

There are two nested searches by Newton's method, each within a bracket. The inner one finds the z₂ that meets
the length for a given γ. The outer one finds log |γ|. As |γ| grows, the mean weight tends to that of the
ground state, in which the parts fill the lowest levels, or the highest if γ < 0. The excess X over that
weight is nearly a power of |γ|, so the equation is solved for log X, with the slope

    d log X / d log |γ| = −|γ|·(Var N − Cov(N, M)² / Var M) / X.

Unlike Newton's method in two variables, this does not mind a nearly singular covariance matrix. The scheme is
our own.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.measure.nodes import Nodes
from powerparts._family.family import ENDLESS, Family

WEIGHT_TOLERANCE = 1e-12
_NO_EXCESS = 1e-100  # less than this is the ground state, to rounding
_LENGTH_TOLERANCE = 1e-14  # tighter, since an error in the length is magnified in the weight
_MOST_STEPS = 200
_FULL = 40.0  # log-odds at which a level is occupied, to rounding


class Accuracy(NamedTuple):
    """How closely a saddle point is found."""

    slack: float  # standard deviations by which the weight may miss; 0 asks for twelve digits
    least_excess: float  # a target that is nearer than this to the ground state is moved away from it
    longest_step: float  # of Newton's method, in log |γ|


EXACT, ROUGH = Accuracy(0.0, 0.0, 2.0), Accuracy(0.02, 0.3, 3.0)


@dataclass(frozen=True)
class SaddlePoint:
    """The equations E N = weight and E M = `length`, on the levels from `first` to `last`.

    With `length` at None there is only the first equation, and z₂ = 1.
    """

    family: Family
    length: float | None
    accuracy: Accuracy = EXACT
    first: int = 1
    last: int = ENDLESS

    def at(self, gamma: float) -> Measure:
        """Return the measure that has this γ and meets the length."""
        measure = Measure(self.family, gamma, 0.0, self.first, self.last)
        return measure if self.length is None else with_length(measure, self.length, self.accuracy.slack / 10)

    def solve(self, weight: float, *, sign: int, ground: float, guess: float) -> Measure:
        """Return the measure that meets the weight too.

        γ has this `sign`, `ground` is the weight that remains as |γ| grows without bound, and `guess` is a
        first value of log |γ|.
        """
        slack, least_excess, longest_step = self.accuracy
        wanted, at = max(sign * (weight - ground), least_excess), cache(self.at)

        def shortfall(log_gamma: float) -> tuple[float, float]:
            """Return log(wanted excess / excess) and its slope, or 0 where the weight is met."""
            mean, variance = self._weight_moments(at(sign * math.exp(log_gamma)), ground)
            if not slack and abs(mean / weight - 1) < WEIGHT_TOLERANCE:
                return 0.0, 0.0
            if (excess := sign * (mean - ground)) < _NO_EXCESS:
                return 1.0, 0.0
            if (excess - wanted) ** 2 < slack**2 * variance:
                return 0.0, 0.0
            return math.log(wanted / excess), math.exp(log_gamma) * variance / excess

        return at(sign * math.exp(_find_root(shortfall, guess, longest_step=longest_step)))

    def _weight_moments(self, measure: Measure, ground: float) -> tuple[float, float]:
        """Return the weight's mean and variance at exactly the target length, by regression on the length.

        Large parts that lie close together would otherwise magnify what is left of the length's error. A
        measure that does not vary, to rounding, is in its ground state.
        """
        if self.accuracy.slack:  # the variance then ends the search, so it comes from sums that cannot cancel
            nodes = Nodes.of(measure)
            slope = 0.0 if self.length is None else nodes.slope
            deviation = nodes.deviation(nodes.parts - slope)
            mean = nodes.mean(nodes.parts - slope) + slope * (self.length or 0)
            return (mean, deviation**2) if deviation else (ground, 0.0)
        moments = measure.moments()
        (mean, length), ((variance, cross), (_, of_length)) = moments.mean.tolist(), moments.cov.tolist()
        if self.length is None:
            return mean, variance
        if not of_length:
            return ground, 0.0
        return mean - (length - self.length) * cross / of_length, variance - cross**2 / of_length


def with_length(measure: Measure, mean_length: float, slack: float = 0.0) -> Measure:
    """Return the measure with z₂ changed so that it has this mean length, to within `slack` deviations."""

    @cache
    def at(log_z2: float) -> Measure:
        return replace(measure, log_z2=log_z2)

    def length_surplus(log_z2: float) -> tuple[float, float]:
        moments = at(log_z2).moments()
        length, variance = float(moments.mean[1]), float(moments.cov[1, 1])
        if length == 0:
            return -1.0, 0.0
        surplus = math.log(length / mean_length)
        is_met = abs(surplus) < _LENGTH_TOLERANCE or (length - mean_length) ** 2 < slack**2 * variance
        return (0.0 if is_met else surplus), variance / length

    peaks = (_peaks_with_sets if measure.family.has_sets else _peaks)(measure, mean_length)
    low, start, high = (measure.gamma * measure.fullest_part + peak for peak in peaks)
    return at(_find_root(length_surplus, start, low=low, high=high))


def _sparse_peaks(measure: Measure, mean_length: float) -> tuple[float, float]:
    """Return log-odds for the fullest level: one too low for this length, and one that suits rare parts."""
    family, gamma, levels = measure.family, measure.gamma, measure.last - measure.first + 1
    # If no two parts compete for a level, they spread over about this many.
    edge = min(family.level_near(measure.fullest_part + 1 / gamma), measure.last)
    spread = edge - measure.first + 1 if gamma > 0 else measure.last - edge
    shared = min(max(spread * math.gamma(1 + 1 / family.crowding_exponent), 1), levels)
    return -math.log1p(levels / mean_length) - 1, math.log(mean_length / shared)


def _peaks_with_sets(measure: Measure, mean_length: float) -> tuple[float, float, float]:
    """Return `_peaks` for any sets. It is too high once enough levels are full, or one has no bound left."""
    family, inwards = measure.family, measure.inwards
    filling = family.level_filled_by(math.floor(mean_length) + 1, inwards) or inwards[-1]

    def peak_for_even_odds(level: int) -> float:
        return measure.gamma * (family.float_part(level) - measure.fullest_part)

    crowded, unlimited = peak_for_even_odds(filling), measure.fullest_unlimited_level
    pole = math.inf if unlimited is None else peak_for_even_odds(unlimited)
    low, sparse = _sparse_peaks(measure, mean_length)
    guess = crowded if crowded > 1 or crowded < sparse else sparse / family.rules.usual.least
    return low, min(guess, pole - math.log1p(1 / mean_length)), min(crowded + _FULL, pole)


def _peaks(measure: Measure, mean_length: float) -> tuple[float, float, float]:
    """Return three log-odds for the fullest level: one too low for this length, a guess, and one too high."""
    family, gamma, fullest = measure.family, measure.gamma, measure.fullest_part
    levels = measure.last - measure.first + 1
    low, sparse = _sparse_peaks(measure, mean_length)
    if family.is_unlimited:
        alone = -math.log1p(1 / mean_length)  # the fullest level then holds as many
        return low, min(sparse, alone), alone / 2

    def peak_for_even_odds(filled: int) -> float:
        inwards = min(max(filled, 0), levels - 1)
        return gamma * (
            family.float_part(measure.first + inwards if gamma > 0 else measure.last - inwards) - fullest
        )

    filled = mean_length / measure.cap
    crowded = (peak_for_even_odds(math.ceil(filled) - 1) + peak_for_even_odds(math.floor(filled))) / 2
    high = peak_for_even_odds(math.ceil(filled)) + _FULL  # enough levels are then full
    return low, crowded if crowded > 1 or crowded < sparse else sparse, high


def _find_root(
    function: Callable[[float], tuple[float, float]],
    x: float,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    longest_step: float = math.inf,
) -> float:
    """Return the root of an increasing function that gives (value, slope), by Newton's method and bisection.

    SciPy's solvers take either a slope or a bracket. Here both are needed: one for speed, and the other for
    the flat stretches of a measure near its ground state.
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

"""Laws in the forms that a plot needs: within a time limit, far into the tails, or as a mean and a deviation.

The laws themselves are the library's. The limits that settle a plot's bins are two of the paper's. Given M =
m, the weight is nearly a gamma variable with the mean m·⟨N⟩/⟨M⟩ and the variance m·q·(⟨N⟩/⟨M⟩)² (Theorem
4.1). The height Y(x) of a diagram is nearly normal about its exact mean, with the variance ⟨M⟩·ω*_q(x)
(Theorem 5.6).
"""

import math
from copy import copy

import numpy as np
from scipy.special import ndtri

from powerparts._analysis.draws import WEIGHT, MeanAndDeviation
from powerparts._analysis.ensemble import Ensemble
from powerparts._boltzmann.laws.exact import ExactLaws, given_lengths
from powerparts._boltzmann.laws.length import centred_on
from powerparts._boltzmann.laws.sampled_law import SampledLaw
from powerparts._boltzmann.model import Boltzmann
from powerparts._laws.kinds import Quick
from powerparts._laws.law import Law, evaluate
from powerparts._support.arrays import Floats
from powerparts._support.numbers import round_to

_VISIBLE_ERROR = 0.05  # as a share of a tail


class QuantileTable:
    """A law's quantiles, interpolated from its CDF on a `grid` over all but its far tails.

    A Q–Q plot needs more quantiles than `ppf` gives in a frame's time. The CDF is kept as normal scores,
    Φ⁻¹(F(x)), which are nearly straight in the tails.
    """

    def __init__(self, law: Quick, *, whole: bool) -> None:
        low, high = law.ppf([1e-5, 1 - 1e-5])
        shares = np.append(np.linspace(0, 1, 100), np.geomspace(1e-6, 0.01, 20))
        grid = low + (high + 1 - low) * shares
        self.grid = np.unique(grid.round() if whole else grid)
        self._scores = ndtri(law.cdf(self.grid).clip(1e-12, 1 - 1e-12))

    def at(self, chances: Floats) -> Floats:
        """Return the quantile for each chance, or NaN where it lies beyond the grid."""
        return np.interp(ndtri(chances.clip(1e-15, 1 - 1e-15)), self._scores, self.grid, np.nan, np.nan)


def weight_law_within(exact: ExactLaws, length: int | None, tolerance: float, seconds: float) -> Law:
    """Return the exact law of N, given M = length unless that is None.

    If the seconds run out before the tolerance is met, the law's `error` says so.
    """
    return exact._weight(length, tolerance, seconds)


def tails_at(law: Law, x: np.ndarray, least: float) -> tuple[Floats, Floats]:
    """Return P(X ≤ x) and P(X > x). They are NaN where too rough to plot, and 0 where below `least`."""
    law = _for_a_plot(law)

    def tail(points: np.ndarray, upper: bool) -> Floats:
        chances, errors = law._chances(points, upper, math.log(least))
        return np.where(chances < least, 0.0, np.where(errors < _VISIBLE_ERROR, chances, np.nan))

    return evaluate(lambda points: tail(points, False), x), evaluate(lambda points: tail(points, True), x)


def _for_a_plot(law: Law) -> Law:
    """Return the law set to the few digits that a plot shows, for which an exact law works less."""
    if isinstance(law, SampledLaw):
        law = copy(law)
        law._accuracy = _VISIBLE_ERROR / 5
    return law


def log_chance_above(law: Law, x: int) -> float:
    """Return log P(X > x) as `logsf` does, but without its warnings, which a page cannot show."""
    return float(evaluate(lambda points: law._log_chances(points, True)[0], x))


def shares_between(below: Floats, above: Floats) -> Floats:
    """Return the chances between neighbouring points, each taken from the tail that keeps its digits."""
    return np.where(below[:-1] > 0.5, -np.diff(above), np.diff(below)).clip(0)


def height_moments(
    ensemble: Ensemble, x: float, fixed_mean: float | None
) -> tuple[MeanAndDeviation, MeanAndDeviation | None]:
    """Return the mean and the deviation of the height at a scaled x, in the Boltzmann model and in the limit.

    The limit is centred on the exact mean. The fixed ensemble's is slow, so until it is given as
    `fixed_mean`, the Boltzmann model's stands in for it.
    """
    least, exact = least_part_at(ensemble, x), ensemble.boltzmann.exact
    mean, deviation = float(exact.boundary_mean(least)), math.sqrt(exact.boundary_variance(least))
    variance = ensemble.limit.boundary_variance(x * ensemble.scale) if ensemble.limit else 0
    centre = mean if fixed_mean is None else fixed_mean
    return (mean, deviation), (centre, math.sqrt(variance)) if variance else None


def least_part_at(ensemble: Ensemble, x: float) -> int:
    """Return the smallest part that counts towards the height at a scaled place x."""
    return math.ceil(round_to(x * ensemble.scale, 15))  # 0.07 × 100 exceeds 7 in floats


def weight_moments_given(model: Boltzmann, length: int) -> tuple[MeanAndDeviation, MeanAndDeviation | None]:
    """Return the mean and the deviation of N given M = length, nearly exactly and in the limit.

    An impossible length raises a ParameterError.
    """
    measure = model._sampled.measure
    given_lengths(measure).check(length)
    centred, part = centred_on(measure, length).moments(), model.mean_weight / model._length
    exact = float(centred.mean[WEIGHT]), centred._residual_deviation
    if length == measure.room:  # every level is taken
        exact = float(measure.family.lightest(length)), 0.0
    exponent = model._family.limit_exponent
    return exact, (length * part, math.sqrt(length * exponent) * part) if exponent else None

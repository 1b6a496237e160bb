"""The exact laws of what a model samples."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from powerparts._arrays import Floats, Integers
from powerparts._errors import ParameterError, Range
from powerparts._laws.law import Computed, IntegerLaw, evaluate, tabulated, without
from powerparts._laws.length import length_law
from powerparts._laws.weight import weight_law
from powerparts._laws.weight.problem import centred_on
from powerparts._model.cutoffs import Sampled
from powerparts._model.measure import Measure

GIVEN_LENGTH = Range("length", 1, 12_000, whole=True)  # twenty deviations above the largest ⟨M⟩
_SECONDS = 20.0  # for each method that the weight may need
_NEVER = 64  # so many levels with odds above 1 are never all empty


class ExactLaws:
    """Laws of the weight N, the length M and the extreme parts, with the model's calibration and cutoffs.

    Each has `cdf`, `sf`, `pmf`, `ppf` and `error`. If a law of the weight misses its stated accuracy, a
    `RuntimeWarning` says so.

    >>> import powerparts as pp
    >>> exact = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5).exact
    >>> exact.weight.cdf([0, 12_500]).round(4).tolist()
    [0.0058, 0.5858]
    """

    def __init__(self, sampled: Sampled, tolerance: float) -> None:
        self._sampled, self._tolerance = sampled, tolerance

    @cached_property
    def weight(self) -> IntegerLaw:
        return self._checked(self._weight(None, self._tolerance, _SECONDS))

    def weight_given_length(self, length: int) -> IntegerLaw:
        """The law of N given M = length."""
        return self._checked(self._weight(length, self._tolerance, _SECONDS))

    @cached_property
    def length(self) -> IntegerLaw:
        return self._law(length_law)

    @cached_property
    def largest(self) -> IntegerLaw:
        """It is 0 for the empty partition."""
        return self._law(lambda measure: Computed(lambda x: np.exp(-_hazard_above(measure, x)), 1e-11))

    @cached_property
    def smallest(self) -> IntegerLaw:
        """It is infinite for the empty partition."""
        return self._law(lambda measure: Computed(lambda x: -np.expm1(-_hazard_up_to(measure, x)), 1e-10))

    def boundary_mean(self, x: ArrayLike) -> Floats:
        """The mean of the Young boundary Y(x), the number of parts of at least x."""
        return evaluate(lambda values: self._boundary_moments(values)[0], x)

    def boundary_variance(self, x: ArrayLike) -> Floats:
        return evaluate(lambda values: self._boundary_moments(values)[1], x)

    def _boundary(self, x: float) -> IntegerLaw:
        """The law of Y(x)."""
        below = int(self._levels_below(np.array([x]))[0])
        return self._law(lambda measure: length_law(measure.above(below)))

    def _between(self, above: int, up_to: Integers) -> Floats:
        """P(smallest part > above and largest part ≤ up_to), which the empty partition meets."""

        def law(measure: Measure) -> IntegerLaw:
            low_hazard = _hazard_up_to(measure, np.array([above]))
            return Computed(lambda x: np.exp(-low_hazard - _hazard_above(measure, np.maximum(x, above))))

        return self._law(law).cdf(up_to)

    def _weight(self, length: int | None, tolerance: float, seconds: float) -> IntegerLaw:
        sampled = self._sampled
        if length is not None:
            length = int(replace(given_lengths(sampled.measure), low=int(bool(sampled.lower))).check(length))
            if length == 0:
                return tabulated(0, np.ones(1))
            sampled = Sampled(centred_on(sampled.measure, length), sampled.lower)
        late_chance = sampled.late_chance
        if length is not None and late_chance:
            late_chance *= float(
                length_law(sampled.late).pmf(length) / length_law(sampled.measure).pmf(length)
            )
        if late_chance < tolerance / 1000:
            return weight_law(sampled.measure, length, tolerance, seconds)
        tolerance *= (1 - late_chance) / (1 + late_chance)
        whole, late = (
            weight_law(each, length, tolerance, seconds) for each in (sampled.measure, sampled.late)
        )
        return without(whole, late, late_chance)

    def _law(self, of: Callable[[Measure], IntegerLaw]) -> IntegerLaw:
        sampled = self._sampled
        whole = of(sampled.measure)
        return without(whole, of(sampled.late), sampled.late_chance) if sampled.late_chance else whole

    def _checked(self, law: IntegerLaw) -> IntegerLaw:
        if law.error >= 1:
            raise ParameterError("length", "with so many parts on the lowest level, this law is out of reach")
        if law.error > self._tolerance:
            message = f"this law is accurate to about {law.error:.1g} only, not to {self._tolerance:g}"
            warnings.warn(message, RuntimeWarning, stacklevel=3)
        return law

    def _levels_below(self, x: Floats) -> Integers:
        whole = x if x.dtype.kind == "i" else np.ceil(x).clip(0, 2**62)
        return self._sampled.measure.level_of(whole.astype(np.int64) - 1)

    def _boundary_moments(self, x: Floats) -> tuple[Floats, Floats]:
        sampled, below = self._sampled, self._levels_below(x)
        terms = sampled.measure.mean_count, sampled.measure.count_variance
        mean, variance = (sampled.measure.sums_above(term, below) for term in terms)
        if not sampled.late_chance:
            return mean, variance
        late_mean, late_variance = (sampled.late.sums_above(term, below) for term in terms)
        odds, gap = sampled.late_chance / (1 - sampled.late_chance), late_mean - mean
        return mean - odds * gap, (variance + odds * (variance - late_variance - (1 + odds) * gap**2)).clip(0)


def given_lengths(measure: Measure) -> Range:
    return replace(GIVEN_LENGTH, high=min(measure.last * measure.cap, GIVEN_LENGTH.high))


def _hazard_above(measure: Measure, x: Integers) -> Floats:
    return measure.sums_above(measure.level_hazard, measure.level_of(x))


def _hazard_up_to(measure: Measure, x: Integers) -> Floats:
    # It is a difference of two sums, so leave out the levels that a smallest part never reaches.
    if measure.level_at(0) > (never := measure.first + _NEVER):
        measure = measure.up_to(never)
    above = _hazard_above(measure, np.append(0, x))
    return above[0] - above[1:]

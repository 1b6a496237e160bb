"""The tilted laws of the weight. Weighting a partition by exp(θN) gives the Boltzmann measure with γ − θ."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from powerparts._boltzmann.laws.length import centred_on, chance_of_length
from powerparts._boltzmann.laws.weight import grid, smoothing
from powerparts._boltzmann.laws.weight.methods import WeightMethod, best_estimate, methods_for
from powerparts._boltzmann.laws.weight.problem import WeightProblem
from powerparts._boltzmann.laws.weight.support import weight_lattice
from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._boltzmann.measure.measure import Measure
from powerparts._laws.approximation import Approximation, without
from powerparts._laws.tilting import Attempt, Tilt, Tilts
from powerparts._support.arrays import Floats, Integers

LEAST_KEPT = 1e-8  # given the length, a smaller share of draws is lost in rounding
_MOST_FULL = 10**6  # levels
_LATTICE_ERROR = 1e-13  # of one mass


class ConditionedMeasure(NamedTuple):
    """A measure given the length, if there is one, and given a part up to the level `lower`."""

    measure: Measure
    length: int | None
    lower: int | None
    chance: float  # of the length
    rejected_chance: float  # of no part up to `lower`, given the length
    kept: float  # 1 − rejected_chance

    @classmethod
    def of(cls, measure: Measure, length: int | None, lower: int | None) -> "ConditionedMeasure":
        if length is None:
            low_hazard = measure.up_to(lower).hazard() if lower else math.inf
            return cls(measure, None, lower, 1.0, math.exp(-low_hazard), -math.expm1(-low_hazard))
        measure = centred_on(measure, length)
        chance, rejected_chance = chance_of_length(measure, length), 0.0
        if measure.family.has_sets and chance < LEAST_KEPT:  # it lies in a gap, and is lost in rounding
            return cls(measure, length, lower, 0.0, 0.0, 0.0)
        if lower and lower < measure.last and measure.above(lower).room >= length:
            rejected_chance = math.exp(-measure.up_to(lower).hazard()) / chance
            rejected_chance *= chance_of_length(measure.above(lower), length)
        return cls(measure, length, lower, chance, rejected_chance, 1 - rejected_chance)

    def problem(self, tolerance: float) -> WeightProblem:
        """Return the problem without the lower cutoff,
        with a tolerance tight enough to allow for it afterwards.
        """
        return WeightProblem.of(self.measure, self.length, tolerance * self.kept / (1 + self.rejected_chance))

    def with_lower_cutoff(
        self, whole: Approximation, problem: WeightProblem, seconds: float
    ) -> Approximation:
        """Return the law given the lower cutoff, from the `whole` law without it."""
        if self.rejected_chance < problem.tolerance / 1000:
            return whole
        rejected = WeightProblem.of(self.measure.above(self.lower or 0), self.length, problem.tolerance)
        return without(whole, best_estimate(rejected, seconds), self.rejected_chance, self.kept)


class WeightTilts(Tilts):
    """The tilted laws of the weight, given the length if there is one, and given the lower cutoff."""

    def __init__(
        self,
        sampled: Sampled,
        length: int | None,
        support: tuple[float, float],
        seconds: float,
        accuracy: float,
    ) -> None:
        self._sampled, self._length, self._seconds = sampled, length, seconds
        self.lattice = weight_lattice(sampled.measure, length)
        self._conditioned = cache(self._tilted)
        self._table, self._irregularity = lru_cache(2)(self._table_at), cache(self._irregularity_at)
        moments = self._conditioned(0.0).measure.moments()
        self.centre = float(moments.mean[0])
        deviation = moments.deviation[0] if length is None else moments._residual_deviation
        # Below this tilt the odds of no level change much.
        gentle = max(abs(sampled.measure.gamma), 1 / sampled.measure.part(sampled.measure.last))
        super().__init__(support, min(1 / max(deviation, 1e-3), gentle), accuracy)

    def log_total(self, theta: float) -> float:
        """Return log Σ z₁^N·z₂^M·exp(θN) over the partitions that are kept,
        without z₂ if the length is given.
        """
        measure, length, _, chance, _, kept = self._conditioned(theta)
        if length is None:
            return measure.hazard() + math.log(kept) if kept else math.inf
        if kept < LEAST_KEPT or not chance:
            return math.inf
        return measure.hazard() - length * measure.log_z2 + math.log(chance * kept)

    def attempts(self, theta: float, tolerance: float) -> list[Attempt]:
        if (problem := self._problem(theta, tolerance)) is None:
            return []
        return [partial(self._estimate, theta, problem, each) for each in methods_for(problem)]

    def smooth_masses(
        self, tilt: Tilt, x: Integers, *, only_if_regular: bool
    ) -> Iterator[tuple[Floats, Floats]]:
        """Yield tilted masses as averages over neighbouring weights, with their errors.

        An average spans about σ/150, for the tilted deviation σ. Its relative error is estimated as the law's
        irregularity plus ten times its `error`, and is at most 2. With `only_if_regular` there are none
        unless the law is so regular that an average is the mass itself.
        """
        departure = self._irregularity(tilt.theta)
        if only_if_regular and departure > self.accuracy / 4:
            return
        span = self.lattice.span
        reach = int(tilt.deviation / (300 * span))
        ends = x + (reach * span + span // 2)
        for estimate in self.estimates(tilt):
            averages = (estimate.cdf(ends) - estimate.cdf(ends - (2 * reach + 1) * span)) / (2 * reach + 1)
            yield averages, averages * min(departure + 10 * estimate.error, 2)
            if not only_if_regular:
                return

    def lattice_masses(self, tilt: Tilt, x: Integers) -> Iterator[tuple[Floats, Floats]]:
        """Yield the tilted masses from an FFT on the integers, with their errors, if that can be afforded."""
        if (table := self._table(tilt.theta)) and table.has_masses:
            error = _LATTICE_ERROR / self._conditioned(tilt.theta).kept
            yield table.masses(x), np.full(len(x), error)

    def _tilted(self, theta: float) -> ConditionedMeasure:
        return ConditionedMeasure.of(
            self._sampled.measure.tilted(weight=theta), self._length, self._sampled.lower
        )

    def _problem(self, theta: float, tolerance: float) -> WeightProblem | None:
        conditioned = self._conditioned(theta)
        if len(conditioned.measure.split(10.0)[1]) > _MOST_FULL:
            return None
        return conditioned.problem(tolerance)

    def _estimate(self, theta: float, problem: WeightProblem, method: WeightMethod) -> Approximation | None:
        whole = method(problem, self._seconds)
        return whole and self._conditioned(theta).with_lower_cutoff(whole, problem, self._seconds)

    def _table_at(self, theta: float) -> Approximation | None:
        problem = self._problem(theta, 10 * _LATTICE_ERROR)
        whole = problem and grid.lattice_law(problem, 5 * self._seconds)
        if not (problem and whole):
            return None
        return self._conditioned(theta).with_lower_cutoff(whole, problem, 5 * self._seconds)

    def _irregularity_at(self, theta: float) -> float:
        problem = self._problem(theta, 1e-6)
        return (
            smoothing.mass_irregularity(problem, self.lattice) / self._conditioned(theta).kept
            if problem
            else math.inf
        )

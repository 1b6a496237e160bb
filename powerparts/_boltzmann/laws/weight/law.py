"""The exact law of the weight, given the length or not."""

import math
from collections.abc import Callable, Iterable
from copy import copy
from functools import partial

import numpy as np

from powerparts._boltzmann.laws.sampled_law import SampledLaw
from powerparts._boltzmann.laws.weight.listing import WeightLists
from powerparts._boltzmann.laws.weight.methods import best_estimate
from powerparts._boltzmann.laws.weight.support import weight_support
from powerparts._boltzmann.laws.weight.tilts import LEAST_KEPT, ConditionedMeasure, WeightTilts
from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._boltzmann.sampling.sampler import BoltzmannSampler
from powerparts._laws.law import LogChances
from powerparts._laws.tilting import Tilt
from powerparts._support.arrays import Floats, Integers
from powerparts._support.draws import Sampler
from powerparts._support.errors import ParameterError
from powerparts._support.lazy import cached_property
from powerparts._support.streams import key_of

_TAIL_SECONDS = 1.0  # at most, for each method at each tilt
_STEP = 0.02  # of the differences that give a moment, as a share of the least tilt

Way = Callable[[Integers], LogChances]


class WeightLaw(SampledLaw):
    """The law of the weight, given the `length` unless that is None.

    `tolerance` is the aim for `error`, and `seconds` is roughly how long each method may take.
    """

    _accuracy = 0.01
    _why_masses_fail = (
        "single weights differ from their neighbours here, and there are too many to list. The value is an "
        "average over its neighbours; differences of cdf give the chance of a range"
    )

    def __init__(
        self, sampled: Sampled, length: int | None, name: str, tolerance: float, seconds: float
    ) -> None:
        super().__init__(sampled, name)
        self._length, self._tail_seconds = length, min(seconds, _TAIL_SECONDS)
        self._support = weight_support(sampled, length)
        if self._support[0] == self._support[1]:
            return
        self._conditioned = ConditionedMeasure.of(sampled.measure, length, sampled.lower)
        if not self._conditioned.chance:
            raise ParameterError(
                "length", "these multiplicities hardly ever add up to it; ask for a likelier length"
            )
        if length is not None and self._conditioned.kept < LEAST_KEPT:
            cause = "so few parts hardly ever pass the lower cutoff; ask for a likelier length"
            raise ParameterError("length", cause)
        problem = self._conditioned.problem(tolerance)
        self._bulk = self._conditioned.with_lower_cutoff(best_estimate(problem, seconds), problem, seconds)
        self.error = float(self._bulk.error) + self._rounding_error

    def support(self) -> tuple[float, float]:
        return self._support

    @cached_property
    def _tilts(self) -> WeightTilts:
        return WeightTilts(self._careful, self._length, self._support, self._tail_seconds, self._accuracy)

    @cached_property
    def _listings(self) -> WeightLists:
        log_total = self._tilts.log_total(0.0)
        return WeightLists(self._sampled, self._length, self._support, log_total, 2 * self._tail_seconds)

    def _cdf(self, x: Integers) -> Floats:
        return self._bulk.cdf(x)

    def _log_tail(self, x: Integers, upper: bool, floor: float) -> LogChances:
        ways = [
            partial(self._tilts.log_tail, upper=upper, floor=floor),
            partial(self._listings.log_tail, upper=upper),
        ]
        return self._first_accurate(x, ways)

    def _log_mass(self, x: Integers, floor: float) -> LogChances:
        logs, errors, lattice = np.full(len(x), -np.inf), np.zeros(len(x)), self._tilts.lattice
        if (is_on := x % lattice.span == lattice.remainder).any():
            logs[is_on], errors[is_on] = self._log_mass_on_lattice(x[is_on], floor)
        return LogChances(logs, errors)

    def _log_mass_on_lattice(self, x: Integers, floor: float) -> LogChances:
        """Return log P(N = x) for weights that no congruence rules out, by the first way that is accurate."""
        tilts = self._tilts
        if_normal = partial(Tilt.normal_mass, span=tilts.lattice.span)

        def tilted(shares: Callable) -> Way:
            return lambda x: tilts.untilted(x, np.where(x > tilts.centre, 1, -1), floor, shares, if_normal)

        ways: list[Way] = [
            tilted(partial(tilts.smooth_masses, only_if_regular=True)),
            partial(self._listings.log_mass, from_top=False),
            partial(self._listings.log_mass, from_top=True),
            tilted(tilts.lattice_masses),
            tilted(partial(tilts.smooth_masses, only_if_regular=False)),
        ]
        return self._first_accurate(x, [self._bulk_masses, *ways] if self._bulk.has_masses else ways)

    def _bulk_masses(self, x: Integers) -> LogChances:
        masses = self._bulk.masses(x).clip(0)
        return LogChances(np.log(masses), 2 * self.error / masses)

    def _first_accurate(self, x: Integers, ways: Iterable[Way]) -> LogChances:
        """Return for each x the first result that is good enough, or else the best."""
        logs, errors = np.full(len(x), -np.inf), np.full(len(x), np.inf)
        for way in ways:
            if not len(places := np.flatnonzero(errors > self._accuracy / 2)):
                break
            found = way(x[places])
            is_first_guess = (logs[places] == -np.inf) & (errors[places] == np.inf)
            better = (found.errors < errors[places]) | is_first_guess
            logs[places[better]], errors[places[better]] = found.logs[better], found.errors[better]
        return LogChances(logs, errors)

    def _moments(self) -> tuple[float, float]:
        """Return the mean and the variance.

        Given the length they are the first two derivatives of log E exp(θN) at 0, by five-point differences.
        """
        if self._support[0] == self._support[1]:
            return self._support[0], 0.0
        if self._length is None:
            moments = self._sampled.moments()
            return moments.mean[0], moments.cov[0, 0]
        step = _STEP * self._tilts.least_tilt
        far_low, low, high, far_high = (self._tilts.cumulant(times * step) for times in (-2, -1, 1, 2))
        mean = (8 * (high - low) - (far_high - far_low)) / (12 * step)
        return mean, (16 * (high + low) - (far_high + far_low)) / (12 * step**2)

    def _values(self, sampler: Sampler, key: np.uint64, draws: range) -> Integers:
        sample = sampler.sample(key, draws)
        return sample.weight if self._length is None else sample.weight[sample.length == self._length]

    def _draw(self, count: int, generator: np.random.Generator) -> np.ndarray:
        if self._length is None:
            return super()._draw(count, generator)
        if self._support[0] == self._support[1] or not count:
            return np.full(count, self._support[0])
        sampler = BoltzmannSampler(Sampled(self._conditioned.measure, self._sampled.lower), "fast")
        with_rejections = copy(sampler)
        with_rejections.steps_per_draw *= math.ceil(1 / self._conditioned.chance)
        with_rejections.check_work(count)
        key, found = key_of(generator), []
        missing, slices = count, sampler.slices(range(2**40))
        while missing > 0:
            found.append(self._values(sampler, key, next(slices)))
            missing -= len(found[-1])
        return np.concatenate(found)[:count]

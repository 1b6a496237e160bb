"""The exact law of the number of parts: of all of them, or of those above some level."""

import math
from collections.abc import Iterator

import numpy as np

from powerparts._boltzmann.laws.gaps import are_possible_lengths
from powerparts._boltzmann.laws.length import count_window, length_table
from powerparts._boltzmann.laws.sampled_law import SampledLaw
from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._boltzmann.measure.measure import Measure
from powerparts._laws.approximation import Approximation, without
from powerparts._laws.law import LogChances
from powerparts._laws.tilting import Attempt, Tilt, Tilts
from powerparts._support.arrays import Floats, Integers
from powerparts._support.draws import Sampler
from powerparts._support.lazy import cached_property

_WIDEST_TABLE = 2**22  # likely counts of a tilted law


class PartCount(SampledLaw):
    """The number of parts on the levels above `below`."""

    def __init__(self, sampled: Sampled, below: int = 0, name: str = "a number of parts") -> None:
        super().__init__(sampled, name)
        self._below, self._measure = below, sampled.measure.above(below)

    @cached_property
    def error(self) -> float:  # type: ignore[override]
        return self._table.error + self._rounding_error

    def support(self) -> tuple[float, float]:
        measure, lower = self._measure, self._sampled.lower
        if not lower or self._below:
            return 0, measure.room
        return min(
            copies.least for copies in measure.family.sets_on(measure.up_to(lower).levels)
        ), measure.room

    @property
    def _parts_involved(self) -> float:
        return self.mean()

    def _model_errors(self, logs: Floats, upper: bool) -> Floats | float:
        """Return the errors from rounded parts that were taken as smooth.

        Only those levels count. Their share is taken generously, since a tilt may raise it.
        """
        if not np.any(errors := super()._model_errors(logs, upper)):
            return 0.0
        smoothed = self._measure.above(self._careful.measure.rounded).hazard()
        return errors * math.sqrt(smoothed / self._measure.hazard()) if smoothed else 0.0

    @cached_property
    def _table(self) -> Approximation:
        return self._table_for(self._measure)

    @cached_property
    def _tilts(self) -> "_CountTilts":
        return _CountTilts(self)

    def _low_hazard(self, measure: Measure) -> float:
        """Return −log P(no part up to the lower cutoff), with the counted levels as `measure` has them."""
        if not (lower := self._sampled.lower):
            return math.inf
        return self._sampled.measure.up_to(min(lower, self._below)).hazard() + measure.up_to(lower).hazard()

    def _table_for(self, measure: Measure) -> Approximation:
        """Return the law of the count where the counted levels follow `measure`, given the lower cutoff."""
        table, lower = length_table(measure), self._sampled.lower or 0
        if lower <= self._below:
            return table
        hazard = self._low_hazard(measure)
        return without(table, length_table(measure.above(lower)), math.exp(-hazard), -math.expm1(-hazard))

    def _cdf(self, x: Integers) -> Floats:
        return self._table.cdf(x)

    def _log_tail(self, x: Integers, upper: bool, floor: float) -> LogChances:
        return self._tilts.log_tail(x, upper, floor)

    def _log_mass(self, x: Integers, floor: float) -> LogChances:
        def shares(tilt: Tilt, chosen: Integers) -> Iterator[tuple[Floats, Floats]]:
            for table in self._tilts.estimates(tilt):
                # Rounding is spread over the whole table, so one mass has but a small share of its error.
                yield table.masses(chosen), np.full(len(chosen), table.error / 1000)

        masses = self._table.masses(x)
        logs, errors = np.log(masses.clip(0)), np.zeros(len(x))
        is_possible = are_possible_lengths(self._measure, x)
        logs[~is_possible] = -np.inf
        if (small := is_possible & (masses < self.error / self._accuracy)).any():
            signs = np.where(x[small] > self.mean(), 1, -1)
            logs[small], errors[small] = self._tilts.untilted(x[small], signs, floor, shares)
        return LogChances(logs, errors)

    def _moments(self) -> tuple[float, float]:
        mean, variance = count_moments(self._sampled, np.array([self._below]))
        return float(mean[0]), float(variance[0])

    def _values(self, sampler: Sampler, key: np.uint64, draws: range) -> Integers:
        if not self._below:
            return sampler.sample(key, draws).length
        lengths, parts = sampler.parts(key, draws)
        return counts_from(lengths, parts, self._measure.part(self._below) + 1)


class _CountTilts(Tilts):
    """The tilted laws of a number of parts. A tilt θ multiplies z₂ by exp(θ) on the counted levels."""

    cell_fall = 0.0005

    def __init__(self, law: PartCount) -> None:
        super().__init__(law.support(), 1 / max(law.std(), 1), law._accuracy)
        self._law, self._measure = law, law._careful.measure.above(law._below)

    def log_total(self, theta: float) -> float:
        measure = self._measure.tilted(length=theta)
        if (hazard := measure.hazard()) == math.inf or not (low_hazard := self._law._low_hazard(measure)):
            return math.inf
        return hazard + math.log(-math.expm1(-low_hazard))

    def attempts(self, theta: float, tolerance: float) -> list[Attempt]:
        measure = self._measure.tilted(length=theta)
        low, high = count_window(measure, 40)
        return [lambda: self._law._table_for(measure)] if high - low < _WIDEST_TABLE else []


def count_moments(sampled: Sampled, below: Integers) -> tuple[Floats, Floats]:
    """Return the mean and the variance of the number of parts above each of these levels."""
    terms = sampled.measure.mean_count, sampled.measure.count_variance
    mean, variance = (sampled.measure.sums_above(term, below) for term in terms)
    if not sampled.rejected_chance:
        return mean, variance
    rejected_mean, rejected_variance = (sampled.rejected.sums_above(term, below) for term in terms)
    odds, gap = sampled.rejected_chance / (1 - sampled.rejected_chance), rejected_mean - mean
    return mean - odds * gap, (variance + odds * (variance - rejected_variance - (1 + odds) * gap**2)).clip(0)


def counts_from(lengths: Integers, parts: Integers, least: float) -> Integers:
    """Return how many parts of each draw are at least this large. The parts lie in one array."""
    return np.diff(np.append(0, np.cumsum(parts >= least))[np.append(0, np.cumsum(lengths))])

"""The exact laws of the smallest part, the largest, and the k-th largest.

With the hazards h_j of the levels, P(largest ≤ ℓ_i) = exp(−Σ_(j>i) h_j) and P(smallest > ℓ_i) = exp(−Σ_(j≤i)
h_j). The k-th largest part lies above a level exactly when k parts do. With a lower cutoff, each law is
conditioned on a part at or below it.
"""

import math
from dataclasses import replace

import numpy as np

from powerparts._boltzmann.laws.hazards import hazard_above, hazard_up_to, log_hazard_above, log_hazard_up_to
from powerparts._boltzmann.laws.part_count import PartCount
from powerparts._boltzmann.laws.part_law import PartLaw
from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._laws.kinds import Quick
from powerparts._laws.law import LogChances
from powerparts._laws.logs import log_difference, log_of_any
from powerparts._support.arrays import Floats, Integers
from powerparts._support.draws import Sampler
from powerparts._support.jit import kernel

_MOST_INSERTED = 32  # a higher rank is found by partitioning each draw
_MOST_AT_ONCE = 100  # the highest rank whose levels share their transforms
_ALIASING = 1e-11  # what the later coefficients may add to one


class Smallest(PartLaw):
    """The law of the smallest part, which is infinite for the empty partition."""

    def support(self) -> tuple[float, float]:
        return self._measure.part(1), self._measure.part(
            self._sampled.lower
        ) if self._sampled.lower else math.inf

    def _level_cdf(self, levels: Integers) -> Floats:
        return -np.expm1(-hazard_up_to(self._measure, levels)) / math.exp(self._log_kept)

    def _level_log_tail(self, levels: Integers, upper: bool, floor: float) -> Floats:
        measure = self._careful.measure
        if not upper:
            return log_of_any(log_hazard_up_to(measure, levels)) - self._log_kept
        logs = -hazard_up_to(measure, levels) - self._log_kept
        if lower := self._sampled.lower:
            logs += log_of_any(log_hazard_above(measure.up_to(lower), levels))
        return logs

    def _level_log_mass(self, levels: Integers, floor: float) -> Floats:
        return self._log_copies(levels, 1) - hazard_up_to(self._careful.measure, levels - 1)

    def _values(self, sampler: Sampler, key: np.uint64, draws: range) -> np.ndarray:
        smallest = sampler.sample(key, draws).smallest
        return smallest if self._sampled.lower else np.where(smallest, smallest, np.inf)


class OnlyPart(Smallest):
    """The law of the weight given that there is one part.

    It is that of the smallest part as z₂ tends to 0.
    """

    def __init__(self, sampled: Sampled, name: str) -> None:
        distinct = sampled.measure.family.with_cap(1)
        kept = sampled.measure.up_to(sampled.lower or sampled.measure.last)
        measure = replace(kept, family=distinct, log_z2=kept.gamma * kept.fullest_part - 80)
        super().__init__(Sampled(measure, measure.last), name)

    def _draw(self, count: int, generator: np.random.Generator) -> Integers:
        return Quick(self).ppf(1 - generator.random(count)).astype(np.int64)


class KthLargest(PartLaw):
    """The law of the part with this rank from the largest, which is 0 where there are too few parts."""

    def support(self) -> tuple[float, float]:
        measure = self._measure
        highest = measure.family.level_filled_by(self._rank, measure.levels[::-1]) or 0
        return measure.part(int(self._rank == 1 and bool(self._sampled.lower))), measure.part(highest)

    def _level_cdf(self, levels: Integers) -> Floats:
        chance, lower = self._sampled.rejected_chance, self._sampled.lower
        if not lower:
            return self._too_few_above(levels)
        chances = self._too_few_above(np.append(levels, lower))
        rejected = np.where(levels < lower, chances[-1], chances[:-1])
        return (chances[:-1] - chance * rejected) / (1 - chance)

    def _too_few_above(self, levels: Integers) -> Floats:
        """Return P(fewer than `rank` parts lie above each level), ignoring the lower cutoff.

        It is the coefficient of z^(rank − 1) in G(z)/(1 − z), where G generates their number. The trapezoid
        rule on a small circle gives it (Abate and Whitt 1992). With p points and the radius r, the later
        coefficients add at most about r^p, so a few points suffice however many parts there may be.
        """
        measure, rank = self._measure, self._rank
        if rank > _MOST_AT_ONCE:
            counts = [PartCount(Sampled(measure), level) for level in levels.tolist()]
            return np.concatenate([count._quick_cdf(np.array([rank - 1])) for count in counts])
        points = 4 * rank + 3
        log_radius = math.log(_ALIASING) / points

        def log_factor_on_axis(log_odds: Floats, parts: Floats) -> Floats:
            return measure.level_hazard(log_odds + log_radius, parts) - measure.level_hazard(log_odds, parts)

        log_on_axis = measure.sums_above(log_factor_on_axis, levels)

        def generating(angle: float) -> np.ndarray:
            def log_characteristic(log_odds: Floats, parts: Floats) -> np.ndarray:
                return measure.sets_at(parts).log_transform(log_odds + log_radius, np.array(angle))

            return np.exp(
                log_on_axis + measure.sums_above(log_characteristic, levels) if angle else log_on_axis
            )

        total = np.zeros(len(levels))
        for angle in 2 * np.pi * np.arange(points // 2 + 1) / points:  # the other half are conjugates
            z = np.exp(log_radius + 1j * angle)
            total += (2 if angle else 1) * (generating(angle) / (1 - z) / z ** (rank - 1)).real
        return total / points

    def _level_log_tail(self, levels: Integers, upper: bool, floor: float) -> Floats | LogChances:
        too_few = np.array([self._rank - 1])
        tails = [
            self._count_above(self._sampled, level)._log_tail(too_few, upper, floor)
            for level in levels.tolist()
        ]
        return LogChances(*np.hstack(tails))

    def _level_log_mass(self, levels: Integers, floor: float) -> Floats | LogChances:
        """Return log P(fewer than `rank` parts lie above the level, and it holds enough
        to make up for that).
        """
        missing = np.arange(1, min(self._rank, self._measure.cap) + 1, dtype=np.int64)
        enough = np.column_stack([self._log_copies(levels, least) for least in missing.tolist()])
        counts = [self._count_above(Sampled(self._measure), level) for level in levels.tolist()]
        logs, errors = np.stack([count._masses(self._rank - missing, floor) for count in counts], axis=1)
        return LogChances(np.logaddexp.reduce(logs + enough, axis=1), errors.max(axis=1))

    def _count_above(self, sampled: Sampled, level: int) -> PartCount:
        count = PartCount(sampled, level)
        count._accuracy = self._accuracy
        return count

    def _values(self, sampler: Sampler, key: np.uint64, draws: range) -> Integers:
        lengths, parts = sampler.parts(key, draws)
        return kth_largest_of(lengths, parts, self._rank)


class Largest(KthLargest):
    """The law of the largest part, whose distribution function has a closed form."""

    _least_error = 1e-11

    def _too_few_above(self, levels: Integers) -> Floats:
        return np.exp(-hazard_above(self._measure, levels))

    def _level_log_tail(self, levels: Integers, upper: bool, floor: float) -> Floats:
        measure, lower = self._careful.measure, self._sampled.lower
        if not upper:
            log_low = log_of_any(log_hazard_up_to(measure, np.minimum(levels, lower))) if lower else 0.0
            return log_low - hazard_above(measure, levels) - self._log_kept
        logs = log_of_any(log_hazard_above(measure, levels))
        if not (lower and self._sampled.rejected_chance):
            return logs
        rejected = log_of_any(log_hazard_above(measure, np.maximum(levels, lower)))
        return log_difference(logs, rejected + math.log(self._sampled.rejected_chance)) - self._log_kept

    def _level_log_mass(self, levels: Integers, floor: float) -> Floats:
        return self._log_copies(levels, 1) - hazard_above(self._careful.measure, levels)

    def _values(self, sampler: Sampler, key: np.uint64, draws: range) -> Integers:
        return sampler.sample(key, draws).largest


def kth_largest_of(lengths: Integers, parts: Integers, rank: int) -> Integers:
    """Return the part of this rank in each draw, or 0 if it has too few. The parts lie in one array."""
    if rank <= _MOST_INSERTED:
        return _by_insertion(lengths, parts, rank)
    draws = np.split(parts, np.cumsum(lengths[:-1]))
    return np.array(
        [np.partition(each, -rank)[-rank] if len(each) >= rank else 0 for each in draws], np.int64
    )


@kernel
def _by_insertion(lengths: Integers, parts: Integers, rank: int) -> Integers:
    found, highest, start = np.empty_like(lengths), np.empty(rank, np.int64), 0
    for draw, length in enumerate(lengths):
        highest[:] = 0
        for part in parts[start : start + length]:
            if part > highest[-1]:
                place = rank - 1
                while place and highest[place - 1] < part:
                    highest[place] = highest[place - 1]
                    place -= 1
                highest[place] = part
        found[draw], start = highest[-1], start + length
    return found

"""The exact laws of the smallest part, the largest, and the k-th largest.

Each is first a law on the levels. With a lower cutoff, a draw is kept if a level up to it is occupied.
"""

import math
from abc import abstractmethod
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._jit import kernel
from powerparts._laws.hazards import hazard_above, hazard_up_to, log_hazard_above, log_odds_at
from powerparts._laws.kinds import Quick, least_quantile
from powerparts._laws.law import UNDERFLOW, LogChances, evaluate
from powerparts._laws.logs import log_complement, log_difference, log_of_any
from powerparts._laws.part_count import PartCount
from powerparts._laws.sampled_law import SampledLaw, log_kept
from powerparts._model import occupancy
from powerparts._model.cutoffs import Sampled
from powerparts._sampling.sampler import Sampler

_MOST_TERMS = 2048  # of a moment; more levels are summed in strides
_MOST_SINGLY = 2**16  # the same for the largest and the smallest part, whose terms cost little
_NEGLIGIBLE = 1e-14  # the tails that it leaves out
_RARE = 1e-3  # a part that exists more rarely needs relative accuracy in its moments
_MOST_INSERTED = 32  # a higher rank is found by partitioning each draw
_MOST_AT_ONCE = 100  # the highest rank whose levels share their transforms
_ALIASING = 1e-11


class _PartLaw(SampledLaw):
    _least_error = 1e-10

    def __init__(self, sampled: Sampled, name: str, rank: int = 1) -> None:
        super().__init__(sampled, name)
        self._measure, self._rank = sampled.measure, rank
        self.error = self._least_error + self._rounding_error

    @property
    def _parts_involved(self) -> float:
        return self._rank

    def _model_errors(self, logs: Floats, upper: bool) -> Floats | float:
        """Only the parts on the smoothed levels count, and an upper tail may put `rank` of them there."""
        measure = self._careful.measure
        if not (share := measure.rounding_error):
            return 0.0
        affected: Floats | float = measure.above(measure.rounded).hazard()
        if upper:
            affected += self._rank * np.minimum(affected * np.exp(-logs.clip(-700) / self._rank), 1)
        return np.minimum(super()._model_errors(logs, upper), share * affected)

    @cached_property
    def _log_kept(self) -> float:
        return log_kept(self._careful)

    @abstractmethod
    def _level_cdf(self, levels: Integers) -> Floats: ...

    @abstractmethod
    def _level_log_tail(self, levels: Integers, upper: bool, floor: float) -> Floats | LogChances: ...

    @abstractmethod
    def _level_log_mass(self, levels: Integers, floor: float) -> Floats | LogChances:
        """For levels from 1 up, as if every draw were kept."""

    def _cdf(self, x: Integers) -> Floats:
        levels, places = np.unique(self._measure.level_of(x), return_inverse=True)
        return self._level_cdf(levels)[places]

    def _log_tail(self, x: Integers, upper: bool, floor: float) -> LogChances:
        levels, places = np.unique(self._measure.level_of(x), return_inverse=True)
        logs, errors = LogChances.of(self._level_log_tail(levels, upper, floor))
        return LogChances(logs[places], errors[places])

    def _log_mass(self, x: Integers, floor: float) -> LogChances:
        levels, logs, errors = self._measure.level_of(x), np.full(len(x), -np.inf), np.zeros(len(x))
        if (is_part := (self._measure.parts(levels) == x) & (x > 0)).any():
            logs[is_part], errors[is_part] = LogChances.of(self._level_log_mass(levels[is_part], floor))
        # A low part passes the lower cutoff by itself, and a high one says nothing about it.
        logs -= np.where(levels <= (self._sampled.lower or 0), self._log_kept, 0.0)
        if (is_zero := x == 0).any():
            logs[is_zero], errors[is_zero] = self._log_chances(x[is_zero], upper=False)
        return LogChances(logs, errors)

    def _inverse(self, p: Floats, upper: bool, floor: float) -> Floats:
        beyond = self._measure.last + 1

        def part_at(levels: Integers) -> Integers:
            return self._measure.parts(np.minimum(levels, beyond - 1))

        levels = least_quantile(self, p, upper, floor, part_at, beyond)
        return np.where(levels < beyond, part_at(levels), np.inf)

    def _log_copies(self, levels: Integers, least: int) -> Floats:
        """log P(the level holds at least so many parts)."""
        log_odds, cap = log_odds_at(self._measure, levels), self._measure.cap
        return least * log_odds + occupancy.hazard(log_odds, cap - least) - occupancy.hazard(log_odds, cap)

    def _moments(self) -> tuple[float, float]:
        """E f(X) = f(a) + Σ (f(next part) − f(part))·P(X > part), over the parts from a low one, a, up."""
        if self.support()[1] == math.inf:
            return math.inf, math.inf
        chance = float(self._chances_above(np.zeros(1, np.int64), in_full=True)[0])
        is_cheap = self._rank == 1 or self._measure.last < _MOST_TERMS // 8
        # A high power of the level can outweigh a tiny chance, so the sum goes far out if it can afford to.
        in_full, least = is_cheap or chance < _RARE, _NEGLIGIBLE**3 if is_cheap else _NEGLIGIBLE
        if chance * least == 0:
            return 0.0, 0.0
        bounds = ((_NEGLIGIBLE, False), (least * chance, True))
        ends = [
            evaluate(partial(self._inverse, upper=upper, floor=math.log(p) - 1), p) for p, upper in bounds
        ]
        low, high = self._measure.level_of(np.array(ends, np.int64)).tolist()
        terms = _MOST_TERMS // 8 if in_full and not is_cheap else _MOST_TERMS
        middle = high if high - low <= (_MOST_SINGLY if self._rank == 1 else terms) else low + terms // 8

        parts = self._measure.parts(np.arange(low, middle + 1))
        start, gaps = float(parts[0]), np.diff(parts).astype(float)
        if middle < high:  # from here on the parts are smoothed
            gaps[-1] += float(self._measure.smooth_parts(np.array(float(middle)))) - float(parts[-1])
        rises = gaps * self._chances_above(parts[:-1], in_full=in_full)
        rise, square = float(rises.sum()), float(rises @ (2 * (parts[:-1] - start) + gaps))
        if middle < high:
            spread = np.append(
                np.linspace(middle, high - 1, terms), np.geomspace(middle, high - 1, terms // 4)
            )
            levels, q = np.unique(spread.round().astype(np.int64).clip(middle, high - 1)), self._measure.q
            gaps = levels ** float(q) * np.expm1(q * np.log1p(1 / levels))
            rises = gaps * self._chances_above(self._measure.parts(levels), in_full=in_full)
            offsets = self._measure.smooth_parts(levels.astype(float)) - start
            rise += _sum_between(levels, rises)
            square += _sum_between(levels, rises * (2 * offsets + gaps))
        return start + rise, square - rise**2

    def _chances_above(self, parts: Integers, *, in_full: bool) -> Floats:
        floor = UNDERFLOW if in_full else math.inf
        return evaluate(lambda points: self._chances(points, True, floor)[0], parts)


class Smallest(_PartLaw):
    def support(self) -> tuple[float, float]:
        return 1, self._measure.part(self._sampled.lower) if self._sampled.lower else math.inf

    def _level_cdf(self, levels: Integers) -> Floats:
        return -np.expm1(-hazard_up_to(self._measure, levels)) / math.exp(self._log_kept)

    def _level_log_tail(self, levels: Integers, upper: bool, floor: float) -> Floats:
        measure = self._careful.measure
        if not upper:
            return log_complement(-hazard_up_to(measure, levels)) - self._log_kept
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
    """The weight given that there is one part. It is the smallest part where hardly any draw has a second."""

    def __init__(self, sampled: Sampled, name: str) -> None:
        measure = replace(sampled.measure, log_z2=sampled.measure.gamma - 80, cap=1)
        super().__init__(Sampled(measure, sampled.lower or measure.last), name)

    def _draw(self, count: int, generator: np.random.Generator) -> Integers:
        return Quick(self).ppf(1 - generator.random(count)).astype(np.int64)


class KthLargest(_PartLaw):
    """It is above a level exactly when `rank` parts are."""

    def support(self) -> tuple[float, float]:
        highest = max(self._measure.last - int((self._rank - 1) // self._measure.cap), 0)
        return int(self._rank == 1 and bool(self._sampled.lower)), self._measure.part(highest)

    def _level_cdf(self, levels: Integers) -> Floats:
        chance, lower = self._sampled.late_chance, self._sampled.lower
        if not lower:
            return self._too_few_above(levels)
        chances = self._too_few_above(np.append(levels, lower))
        late = np.where(levels < lower, chances[-1], chances[:-1])
        return (chances[:-1] - chance * late) / (1 - chance)

    def _too_few_above(self, levels: Integers) -> Floats:
        """P(fewer than `rank` parts lie above each level), whether or not a draw is kept.

        It is a coefficient of G(z)/(1 − z), where G generates their number. On a small circle the later
        coefficients hardly count, so a few points of it suffice, however many parts there may be.
        """
        measure, rank = self._measure, self._rank
        if rank > _MOST_AT_ONCE:
            counts = [PartCount(Sampled(measure), level) for level in levels.tolist()]
            return np.concatenate([count._quick_cdf(np.array([rank - 1])) for count in counts])
        points = 4 * rank + 3
        log_radius = math.log(_ALIASING) / points

        def damping(log_odds: Floats) -> Floats:
            return measure.level_hazard(log_odds + log_radius) - measure.level_hazard(log_odds)

        log_on_axis = measure.sums_above(damping, levels)

        def generating(angle: float) -> np.ndarray:
            def turning(log_odds: Floats) -> np.ndarray:
                return occupancy.log_transform(log_odds + log_radius, measure.cap, np.array(angle))

            return np.exp(log_on_axis + measure.sums_above(turning, levels) if angle else log_on_axis)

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
        """Fewer than `rank` parts lie above the level, and it holds enough to make up for that."""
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
    """No part lies above a level with a chance that has a closed form."""

    _least_error = 1e-11

    def _too_few_above(self, levels: Integers) -> Floats:
        return np.exp(-hazard_above(self._measure, levels))

    def _level_log_tail(self, levels: Integers, upper: bool, floor: float) -> Floats:
        measure, lower = self._careful.measure, self._sampled.lower
        if not upper:
            low_hazard = hazard_up_to(measure, np.minimum(levels, lower)) if lower else np.inf
            return np.log(-np.expm1(-low_hazard)) - hazard_above(measure, levels) - self._log_kept
        logs = log_of_any(log_hazard_above(measure, levels))
        if not (lower and self._sampled.late_chance):
            return logs
        late = log_of_any(log_hazard_above(measure, np.maximum(levels, lower)))
        return log_difference(logs, late + math.log(self._sampled.late_chance)) - self._log_kept

    def _level_log_mass(self, levels: Integers, floor: float) -> Floats:
        return self._log_copies(levels, 1) - hazard_above(self._careful.measure, levels)

    def _values(self, sampler: Sampler, key: np.uint64, draws: range) -> Integers:
        return sampler.sample(key, draws).largest


def _sum_between(levels: Integers, terms: Floats) -> float:
    """Over every level from the first to the last of these, by a spline and the Euler–Maclaurin formula."""
    from scipy.interpolate import CubicSpline  # here, since it would slow every start

    places = (levels - levels[0]).astype(float)
    spline = CubicSpline(places, terms)
    ends = (terms[0] + terms[-1]) / 2 + (spline(places[-1], 1) - spline(0, 1)) / 12
    return float(spline.integrate(0, places[-1]) + ends)


def kth_largest_of(lengths: Integers, parts: Integers, rank: int) -> Integers:
    """For draws of these lengths, whose parts lie in one array. It is 0 where there are too few."""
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

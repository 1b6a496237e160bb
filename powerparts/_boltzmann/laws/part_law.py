"""What the exact laws of one part share. Each is first a law on the levels."""

import math
from abc import abstractmethod
from functools import partial

import numpy as np

from powerparts._boltzmann.laws.hazards import log_odds_at
from powerparts._boltzmann.laws.sampled_law import SampledLaw, log_kept
from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._laws.kinds import least_quantile
from powerparts._laws.law import UNDERFLOW, LogChances, evaluate
from powerparts._laws.tail_moments import moments_from_tail, rest_over_levels
from powerparts._support.arrays import Floats, Integers
from powerparts._support.lazy import cached_property

_MOST_TERMS = 2048  # of a moment; more levels are summed in strides
_MOST_SINGLY = 2**17  # the same for the largest and the smallest part, whose terms cost little
_NEGLIGIBLE = 1e-14  # the tails that it leaves out
_RARE = 1e-3  # a part that exists more rarely needs relative accuracy in its moments


class PartLaw(SampledLaw):
    """The law of one part. A subclass gives the law of its level, and this class turns that into sizes."""

    _least_error = 1e-10

    def __init__(self, sampled: Sampled, name: str, rank: int = 1) -> None:
        super().__init__(sampled, name)
        self._measure, self._rank = sampled.measure, rank
        self.error = self._least_error + self._rounding_error

    @property
    def _parts_involved(self) -> float:
        return self._rank

    def _model_errors(self, logs: Floats, upper: bool) -> Floats | float:
        """Return the errors from rounded parts that were taken as smooth.

        Only the parts on those levels count, and an upper tail may put `rank` of them there.
        """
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
    def _level_cdf(self, levels: Integers) -> Floats:
        """Return P(the part is on this level or below), to within `error`."""

    @abstractmethod
    def _level_log_tail(self, levels: Integers, upper: bool, floor: float) -> Floats | LogChances:
        """Return the log-chance that the part is above each level if `upper`,
        and otherwise that it is not.
        """

    @abstractmethod
    def _level_log_mass(self, levels: Integers, floor: float) -> Floats | LogChances:
        """Return log P(the part is on this level), for levels from 1 up and ignoring the lower cutoff."""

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
        """Return log P(the level holds at least so many parts)."""
        log_odds, sets = (
            log_odds_at(self._measure, levels),
            self._measure.sets_at(self._measure.parts(levels)),
        )
        return sets.log_odds_from(log_odds, least) - sets.hazard(log_odds)

    def _moments(self) -> tuple[float, float]:
        """Return the mean and the variance from the upper tail,
        over the levels where it is neither 0 nor 1.
        """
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

        middle += (high - middle) % self._measure.family.source.period

        parts = self._measure.parts(np.arange(low, middle + 1))
        chances_above = partial(self._chances_above, in_full=in_full)
        rest: Floats | float = 0.0
        if middle < high:
            family, falls = self._measure.family, self._measure.gamma > 0
            rest = rest_over_levels(
                family, range(middle, high), int(parts[0]), chances_above, terms, falls=falls
            )
        return moments_from_tail(parts, chances_above(parts[:-1]), rest)

    def _chances_above(self, parts: Integers, *, in_full: bool) -> Floats:
        floor = UNDERFLOW if in_full else math.inf
        return evaluate(lambda points: self._chances(points, True, floor)[0], parts)

"""The exact laws of one variable of a uniform partition, whatever method computes them."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._conditioned.method import LARGEST, Method, Question
from powerparts._conditioned.methods import Methods
from powerparts._conditioned.summation import moments_from_tail
from powerparts._counting.estimate.problem import Problem
from powerparts._laws.kinds import IntegerLaw, Quick, least_quantile, least_reaching
from powerparts._laws.law import UNDERFLOW, LogChances
from powerparts._laws.logs import log_difference

_ROUNDING = 1e-13  # two tails that differ by a smaller share are equal
_MOST_LOOKED_UP, _MOST_INVERTED = 10**5, 3000  # terms of a moment
_SECONDS_FOR_MOMENTS = 0.5


@dataclass(frozen=True, repr=False)
class Certain(IntegerLaw):
    """A variable that has one value, which may be infinite."""

    _value: float
    _name: str

    def __repr__(self) -> str:
        return f"<exact law of {self._name}>"

    def support(self) -> tuple[float, float]:
        return self._value, self._value

    def _quick_cdf(self, x: Any) -> Floats:
        return (x >= self._value).astype(float)

    def _cdf(self, x: Integers) -> Floats:
        return self._quick_cdf(x)

    def _log_tail(self, x: Integers, upper: bool, floor: float) -> Floats:
        return np.where((x < self._value) == upper, 0.0, -np.inf)

    def _log_mass(self, x: Integers, floor: float) -> Floats:
        return np.where(x == self._value, 0.0, -np.inf)

    def _inverse(self, p: Floats, upper: bool, floor: float) -> Floats:
        return np.full(len(p), float(self._value))

    def _moments(self) -> tuple[float, float]:
        return self._value, 0.0 if self._value < math.inf else math.inf

    def _draw(self, count: int, generator: np.random.Generator) -> np.ndarray:
        return np.full(count, self._value)


class CountLaw(IntegerLaw):
    """The law of the number of parts above a level. Its methods answer by an index, here the number itself.

    Beyond the reach of counting only the absolute `error` is promised, and only the logarithms of chances
    warn of having few digits.
    """

    _accuracy = 1e-6

    def __init__(self, methods: Methods, question: Question, name: str) -> None:
        self._methods, self._question, self._name = methods, question, name
        self._space, self._quick = methods.space, methods.quick(question)
        self.error = self._quick.error(question)

    def __repr__(self) -> str:
        return f"<exact law of {self._name}>"

    def support(self) -> tuple[float, float]:
        low, high = self._values(np.array(self._ends)).tolist()
        return low, high

    def pmf(self, x: Any) -> Floats:
        """P(X = x)."""
        return np.exp(
            self._checked(x, lambda values: (self._masses(values, UNDERFLOW)[0], np.zeros(len(values))))
        )

    def _values(self, indices: Integers) -> Integers:
        return indices

    def _indices(self, values: Integers) -> Integers:
        return values

    def _bounds(self) -> tuple[int, int]:
        """On the index, by size alone."""
        space, level = self._space, self._question.number
        if not level:
            return space.lengths[0], space.lengths[-1]
        above = Problem(space.family, range(level + 1, space.last_level + 1), space.weights, space.lengths)
        counts = range(int(min(above.room, space.lengths[-1])) + 1)
        most = bisect_left(
            counts, True, key=lambda count: above.extreme_weight(count, from_the_top=False) > space.high
        )
        return int(max(space.lengths[0] - level * space.family.cap, 0)), most - 1

    @cached_property
    def _ends(self) -> tuple[int, int]:
        low, high = self._bounds()
        if not self._quick.is_exact:
            return low, high

        def has_begun_and_ended(indices: Integers) -> Floats:
            below, above = self._quick.log_tails(self._question, indices)
            return np.array([below[0] > -np.inf, above[1] == -np.inf], float)

        low, high = least_reaching(has_begun_and_ended, np.ones(2), high).tolist()
        return low, high

    @cached_property
    def _careful(self) -> Method:
        return self._quick if self._quick.is_exact else self._methods.exact(self._question) or self._quick

    def _log_tails(self, method: Method, indices: Integers) -> tuple[Floats, Floats]:
        distinct, where = np.unique(indices, return_inverse=True)
        below, above = method.log_tails(self._question, distinct)
        return below[where], above[where]

    def _cdf(self, x: Integers) -> Floats:
        return np.exp(self._log_tails(self._quick, self._indices(x))[0])

    def _log_tail(self, x: Integers, upper: bool, floor: float) -> LogChances:
        return self._with_errors(self._log_tails(self._careful, self._indices(x))[upper])

    def _with_errors(self, logs: Floats) -> LogChances:
        if self._careful.is_exact:
            return LogChances.of(logs)
        logs = np.maximum(logs, math.log(self.error) - 20)  # what was lost to rounding is not impossible
        return LogChances(logs, self.error * np.exp(-logs))

    def _chances(self, x: Any, upper: bool, floor: float = UNDERFLOW) -> tuple[Floats, Floats]:
        return super()._chances(x, upper, floor)[0], np.zeros(len(x))

    def _quantiles(self, p: Floats, upper: bool) -> tuple[Floats, Floats]:
        x, errors = super()._quantiles(p, upper)
        return x, np.where(errors > 0.1, errors, 0.0)

    def _log_mass(self, x: Integers, floor: float) -> LogChances:
        is_value = self._values(self._indices(x)) == x
        logs, errors = LogChances.of(self._log_differences(self._quick, x[is_value]))
        if not self._quick.is_exact and (logs < math.log(2 * self.error / self._accuracy)).any():
            logs, errors = self._with_errors(self._log_differences(self._careful, x[is_value]))
        found = LogChances(np.full(len(x), -np.inf), np.zeros(len(x)))
        found.logs[is_value], found.errors[is_value] = logs, errors
        return found

    def _log_differences(self, method: Method, x: Integers) -> Floats:
        if not len(x):
            return np.empty(0)
        indices, (low, high) = self._indices(x), self._ends
        below, above = self._log_tails(method, np.append(indices, np.maximum(indices - 1, 0)))
        (below, earlier), (above, from_here) = np.split(below, 2), np.split(above, 2)
        earlier, from_here = (
            np.where(indices > low, earlier, -np.inf),
            np.where(indices > low, from_here, 0.0),
        )
        is_low, above = below < from_here, np.where(indices < high, above, -np.inf)
        larger, smaller = np.where(is_low, below, from_here), np.where(is_low, earlier, above)
        return np.where(smaller < larger - _ROUNDING, log_difference(larger, smaller), -np.inf)

    def _inverse(self, p: Floats, upper: bool, floor: float) -> Floats:
        return self._values(least_quantile(self, p, upper, floor, self._values, self._ends[1])).astype(float)

    def _draw(self, count: int, generator: np.random.Generator) -> Integers:
        return Quick(self).ppf(1 - generator.random(count)).astype(np.int64)

    def _moments(self) -> tuple[float, float]:
        method = self._quick
        if not method.is_exact:  # a rare value may be all that the variance has
            method = self._methods.exact(self._question, _SECONDS_FOR_MOMENTS) or method
        if not method.is_exact and self._question.kind == "count":
            mean, variance = method.moments(np.array([self._question.number]))
            return float(mean[0]), float(variance[0])

        def tail(indices: Integers) -> Floats:
            return np.exp(method.log_tails(self._question, indices)[1])

        return moments_from_tail(
            tail, self._values, *self._ends, _MOST_LOOKED_UP if method.is_exact else _MOST_INVERTED
        )


class PartLaw(CountLaw):
    """The law of the smallest part, or of one by its rank. Its index is the level."""

    def _values(self, indices: Integers) -> Integers:
        return self._space.family.parts(indices)

    def _indices(self, values: Integers) -> Integers:
        return self._space.family.levels_of(values.clip(0, self._space.high))

    def _bounds(self) -> tuple[int, int]:
        space, family, lengths = self._space, self._space.family, self._space.lengths
        rank = self._question.number or lengths[0]
        lower, whole = max(lengths[0] - rank, 0), Problem.of(space)
        levels, spare = range(1, space.last_level + 1), space.high - family.lightest(lower)

        def is_too_heavy(level: int) -> bool:
            upper = replace(whole, levels=levels[level - 1 :])
            return upper.room < rank or upper.extreme_weight(rank, from_the_top=False) > spare

        def is_heavy_enough(level: int) -> bool:
            problem = replace(whole, levels=levels[:level])
            return (
                problem.extreme_weight(int(min(problem.room, lengths[-1])), from_the_top=True) >= space.high
            )

        low = int(lower // family.cap) + 1 if rank <= lengths[0] else 0
        if self._question == LARGEST:
            low = max(low, 1 + _first(levels, is_heavy_enough))
        return low, _first(levels, is_too_heavy)


def _first(levels: range, holds: Any) -> int:
    """How many levels come before the first for which it holds. Low ones are cheaper to try."""
    stop = 1
    while stop < len(levels) and not holds(levels[stop]):
        stop *= 16
    return bisect_left(levels, True, stop // 16, min(stop, len(levels)), key=holds)

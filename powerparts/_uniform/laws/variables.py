"""The exact laws of one variable of a uniform partition, whatever method computes them."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

import numpy as np

from powerparts._laws.kinds import IntegerLaw, Quick, least_quantile, least_reaching
from powerparts._laws.law import UNDERFLOW, LogChances
from powerparts._laws.logs import log_difference
from powerparts._laws.tail_moments import moments_by_index
from powerparts._support.arrays import Floats, Integers
from powerparts._support.errors import ParameterError
from powerparts._support.lazy import cached_property
from powerparts._uniform.laws.far_tails import FEW_POINTS, FarTails, crossing
from powerparts._uniform.laws.method import LARGEST, LawMethod, Question
from powerparts._uniform.laws.methods import MethodChoice

_WORTH_COUNTS = 0.01  # the relative error of a tail, from which a ratio of counts is tried
_MOST_LOOKED_UP, _MOST_INVERTED = 10**5, 3000  # terms of a moment
_SECONDS_FOR_MOMENTS = 0.5


@dataclass(frozen=True, repr=False)
class Certain(IntegerLaw):
    """The law of a variable that has only one value, which may be infinite."""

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


class UniformCountLaw(IntegerLaw):
    """The law of the number of parts above a level. Its methods answer by an index, here the number itself.

    Beyond the reach of counting a chance is right to within the absolute `error`. A logarithm or a quantile
    needs more: it warns of having few digits, and is refused if it would have none.
    """

    _accuracy = 1e-6

    def __init__(self, methods: MethodChoice, question: Question, name: str) -> None:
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
        """Return the least and the greatest index that size alone allows."""
        space, level = self._space, self._question.number
        if not level:
            return space.lengths[0], space.lengths[-1]
        counts = range(int(min(space.family.room(space.last_level, above=level), space.lengths[-1])) + 1)
        most = bisect_left(counts, True, key=lambda count: space.family.lightest(count, level) > space.high)
        return int(max(space.lengths[0] - space.family.room(level), 0)), most - 1

    @cached_property
    def _ends(self) -> tuple[int, int]:
        """Return the least and the greatest possible index, exactly where the method is exact."""
        low, high = self._bounds()
        if not self._quick.is_exact or self._quick.log_loss > -math.inf:
            return low, high

        def has_begun_and_ended(indices: Integers) -> Floats:
            below, above = self._quick.log_tails(self._question, indices)
            return np.array([below[0] > -np.inf, above[1] == -np.inf], float)

        low, high = least_reaching(has_begun_and_ended, np.ones(2), high).tolist()
        return low, high

    @cached_property
    def _careful(self) -> LawMethod:
        """Return the method for the tails: an exact one if it can be afforded at all."""
        return self._quick if self._quick.is_exact else self._methods.exact(self._question) or self._quick

    def _log_tails(self, method: LawMethod, indices: Integers) -> tuple[Floats, Floats]:
        distinct, where = np.unique(indices, return_inverse=True)
        below, above = method.log_tails(self._question, distinct)
        return below[where], above[where]

    def _cdf(self, x: Integers) -> Floats:
        return np.exp(self._log_tails(self._quick, self._indices(x))[0])

    def _log_tail(self, x: Integers, upper: bool, floor: float) -> LogChances:
        most_counted = math.inf if floor == -math.inf else FEW_POINTS if floor <= UNDERFLOW else 0
        found = self._tails(self._indices(x), upper, most_counted)
        return self._with_a_digit(found, x) if floor == -math.inf else found

    def _tails(self, indices: Integers, upper: bool, most_counted: float = math.inf) -> LogChances:
        """Return the tails at these indices.

        Those that are too rough become ratios of counts, if they are few.
        """
        found = self._with_errors(self._careful, self._log_tails(self._careful, indices)[upper])
        if 0 < len(rough := np.flatnonzero(found.errors > _WORTH_COUNTS)) <= most_counted:
            ratios = FarTails(self._space, self._question, self._ends[1]).log_tails(indices[rough], upper)
            is_better = ratios.errors < np.minimum(found.errors[rough], 1)
            found.logs[rough[is_better]] = ratios.logs[is_better]
            found.errors[rough[is_better]] = ratios.errors[is_better]
        return found

    def _log_error(self, method: LawMethod) -> float:
        return method.log_loss if method.is_exact else math.log(self.error)

    def _with_errors(self, method: LawMethod, logs: Floats) -> LogChances:
        """Return these chances with the relative errors that the method's absolute one implies."""
        if (log_error := self._log_error(method)) == -math.inf:
            return LogChances.of(logs)
        logs = np.maximum(logs, log_error - 20)  # what was lost to rounding is not impossible
        return LogChances(logs, np.exp(log_error - logs))

    def _with_a_digit(self, found: LogChances, x: Integers) -> LogChances:
        """Return these chances, or refuse the question if one of them is smaller than its error."""
        if (is_lost := found.errors >= 1).any():
            raise self._lost(
                "x", f"the chance for {x[is_lost][0]:,}", "ask for fewer points, or nearer the middle"
            )
        return found

    def _lost(self, argument: str, subject: str, way: str) -> ParameterError:
        cause = f"{subject} is lost in this law's error of {math.exp(self._log_error(self._careful)):.1g}"
        return ParameterError(argument, f"{cause}, since there are too many partitions to count; {way}")

    def _chances(self, x: Any, upper: bool, floor: float = UNDERFLOW) -> tuple[Floats, Floats]:
        return super()._chances(x, upper, floor)[0], np.zeros(len(x))

    def _quantiles(self, p: Floats, upper: bool) -> tuple[Floats, Floats]:
        tails, is_upper = np.minimum(p, 1 - p), (p < 0.5) == upper
        is_far = (tails > 0) & (tails < self.error)
        for side in np.unique(is_upper[is_far]).tolist():
            is_far &= (is_upper != side) | (np.log(tails) < self._least_log_tail(side))
        if is_far.sum() > FEW_POINTS:
            raise self._lost(
                "p", f"a tail of {tails[is_far].min():.2g}", "ask for fewer such quantiles at once"
            )
        x, errors = np.empty((2, len(p)))
        x[~is_far], errors[~is_far] = super()._quantiles(p[~is_far], upper)
        for place in np.flatnonzero(is_far):
            x[place], errors[place] = self._far_quantile(tails[place], bool(is_upper[place]))
        return x, np.where(errors > 0.1, errors, 0.0)

    def _least_log_tail(self, upper: bool) -> float:
        """Return the least tail that the method can place. A heavy atom at the end takes all smaller ones."""
        log_error = self._log_error(self._careful)
        log_atom = self._careful.log_masses(self._question, np.array([self._ends[upper]]))[0]
        return log_error if log_atom < log_error + 1 else -math.inf

    def _far_quantile(self, chance: float, upper: bool) -> tuple[float, float]:
        """Return the value at which a tail passes this chance, and that tail's relative error."""
        (low, high), errors = self._ends, [0.0]

        def log_tail(index: int) -> float:
            if not low <= index < high:
                return -math.inf
            (log,), (error,) = self._tails(np.array([index]), upper)
            if error >= 1:
                raise self._lost("p", f"a tail of {chance:.2g}", "ask for a larger one")
            errors.append(error)
            return log

        bulk = Quick(self).ppf(np.array([0.5, 0.999 if upper else 0.001])).astype(np.int64)
        middle, further = self._indices(bulk).tolist()
        index = crossing(log_tail, math.log(chance), middle, (further - middle) or (1 if upper else -1))
        return float(self._values(np.array([index]))[0]), errors[-1]

    def _log_mass(self, x: Integers, floor: float) -> LogChances:
        found = LogChances(np.full(len(x), -np.inf), np.zeros(len(x)))
        is_value = self._values(self._indices(x)) == x
        if not len(indices := self._indices(x[is_value])):
            return found
        method, logs = self._quick, self._quick.log_masses(self._question, indices)
        if not method.is_exact and (logs < math.log(2 * self.error / self._accuracy)).any():
            method, logs = self._careful, self._careful.log_masses(self._question, indices)
        logs, errors = self._with_errors(method, logs)
        if floor == -math.inf and (is_lost := errors >= 1).any():
            logs[is_lost], errors[is_lost] = self._differences_of_tails(indices[is_lost])
        found.logs[is_value], found.errors[is_value] = logs, errors
        return self._with_a_digit(found, x) if floor == -math.inf else found

    def _differences_of_tails(self, indices: Integers) -> LogChances:
        """Return the masses far out on either side, each as the difference of two neighbouring tails."""
        found, (low, high) = LogChances(*np.zeros((2, len(indices)))), self._ends
        is_upper = self._log_tails(self._quick, indices)[0] > math.log(0.5)
        for upper in (False, True):
            ends = np.array([indices - 1, indices] if upper else [indices, indices - 1])[:, is_upper == upper]
            logs, errors = np.full(ends.shape, -np.inf), np.zeros(ends.shape)
            if (is_inside := (ends >= low) & (ends < high)).any():
                logs[is_inside], errors[is_inside] = self._tails(ends[is_inside], upper)
            masses = log_difference(*logs)
            shares = np.exp(logs - masses.clip(-1e300)).clip(None, 1e300)
            found.logs[is_upper == upper] = masses
            found.errors[is_upper == upper] = ((errors + 1e-15) * shares).sum(axis=0)
        return found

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

        return moments_by_index(
            tail, self._values, *self._ends, _MOST_LOOKED_UP if method.is_exact else _MOST_INVERTED
        )


class UniformPartLaw(UniformCountLaw):
    """The law of the smallest part, or of one by its rank. Its index is the level."""

    def _values(self, indices: Integers) -> Integers:
        return self._space.family.parts(indices)

    def _indices(self, values: Integers) -> Integers:
        return self._space.family.levels_of(values.clip(0, self._space.high))

    def _bounds(self) -> tuple[int, int]:
        space, family, lengths = self._space, self._space.family, self._space.lengths
        rank = self._question.number or lengths[0]
        lower = max(lengths[0] - rank, 0)
        levels, spare = range(1, space.last_level + 1), space.high - family.lightest(lower)

        def is_too_heavy(level: int) -> bool:
            has_room = family.room(space.last_level, above=level - 1) >= rank
            return not has_room or family.lightest(rank, above=level - 1) > spare

        def is_heavy_enough(level: int) -> bool:
            return family.heaviest(int(min(family.room(level), lengths[-1])), level) >= space.high

        low = (family.level_filled_by(lower + 1, levels) or 1) if rank <= lengths[0] else 0
        if self._question == LARGEST:
            low = max(low, 1 + _first(levels, is_heavy_enough))
        return low, _first(levels, is_too_heavy)


def _first(levels: range, holds: Any) -> int:
    """Return how many levels come before the first for which a test holds. Low ones are cheaper to try."""
    stop = 1
    while stop < len(levels) and not holds(levels[stop]):
        stop *= 16
    return bisect_left(levels, True, stop // 16, min(stop, len(levels)), key=holds)

"""The lightest and the heaviest partition."""

import math

import numpy as np

from powerparts._model.cutoffs import Sampled
from powerparts._model.measure import Measure

_MOST_LISTED = 12_000


def weight_support(sampled: Sampled, length: int | None) -> tuple[float, float]:
    """Exact integers, unless q is not whole and over 12,000 levels are added up."""
    measure, lower = sampled.measure, sampled.lower
    if length is None:
        return int(bool(lower)), measure.cap * _sum_of_parts(measure, 1, measure.last)
    levels, extra = divmod(length, int(min(measure.cap, length + 1)))
    lightest = extra * measure.part(levels + 1)
    if levels:
        lightest += int(measure.cap) * _sum_of_parts(measure, 1, levels)
    lowest_of_heaviest = measure.last - levels + (0 if extra else 1)
    if lower and lowest_of_heaviest > lower:
        return lightest, _heaviest(measure, length - 1) + measure.part(lower)
    return lightest, _heaviest(measure, length)


def _heaviest(measure: Measure, length: int) -> int:
    levels, extra = divmod(length, int(min(measure.cap, length + 1)))
    weight = extra * measure.part(measure.last - levels)
    if levels:
        weight += int(measure.cap) * _sum_of_parts(measure, measure.last - levels + 1, measure.last)
    return weight


def _sum_of_parts(measure: Measure, first: int, last: int) -> int:
    q = measure.q
    if q % 1 == 0:
        return _sum_of_powers(last, int(q)) - _sum_of_powers(first - 1, int(q))
    if last - first < _MOST_LISTED:
        return sum(measure.parts(np.arange(first, last + 1, dtype=np.int64)).tolist())
    return round(((last + 0.5) ** (q + 1) - (first - 0.5) ** (q + 1)) / (q + 1) - (last - first + 1) / 2)


def _sum_of_powers(last: int, q: int) -> int:
    """1^q + … + last^q, by Pascal's recurrence."""
    sums: list[int] = []
    for power in range(q + 1):
        lower_powers = sum(math.comb(power + 1, each) * total for each, total in enumerate(sums))
        sums.append(((last + 1) ** (power + 1) - 1 - lower_powers) // (power + 1))
    return sums[-1]

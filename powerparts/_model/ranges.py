"""Which settings a model accepts, and the nearest ones when it does not."""

import math
from bisect import bisect_left
from decimal import ROUND_CEILING, ROUND_FLOOR

from powerparts._errors import ParameterError, Range
from powerparts._family.family import ENDLESS, Family
from powerparts._model.measure import FLAT, Measure
from powerparts._numbers import format_number, round_to

LONGEST_FREE = 1e5  # the mean length that a free length may reach
MEAN_WEIGHT = Range("mean_weight", 0.5, 1e15)
MEAN_LENGTH = Range("mean_length", 0.5, 1e4)
DELTA = Range("delta", 1e-15, 0.5)

_DIGITS = 3  # of a value that we propose


def staircase_weight(family: Family, mean_length: float) -> float:
    """The mean weight with the lowest levels full. Every measure of this mean length weighs more."""
    if mean_length >= family.cap * family.top_level:
        return math.inf
    if mean_length <= family.cap:
        return mean_length * family.part(1)
    full, share = divmod(mean_length / family.cap, 1)
    parts = family.float_parts(1, int(full) + 2)
    return family.cap * float(parts[:-1].sum() + share * parts[-1])


def heaviest_mean_weight(family: Family, mean_length: float) -> float:
    """The same with the highest levels full, which must have room. Every measure weighs less."""
    if (top := family.top_level) == ENDLESS:
        return mean_length * (family.max_part or math.inf)
    if mean_length <= family.cap:
        return mean_length * family.part(top)
    full, share = divmod(mean_length / family.cap, 1)
    parts = family.float_parts(top - int(full), top + 1)
    return family.cap * float(parts[1:].sum() + share * parts[0])


def sum_of_all_parts(family: Family) -> float:
    """Of a family whose levels have an end."""
    parts, weights = Measure(family, FLAT, -1.0).rule()
    return float((parts * weights).sum())


def full_weight(family: Family, enough: float) -> float:
    """With every level full. It may be given as infinite if it is above `enough`."""
    top = family.top_level
    if top == ENDLESS or family.cap * (top // 2 or 1) * family.float_part(top // 2 + 1) > enough:
        return math.inf
    return family.cap * sum_of_all_parts(family)


def lightest_weight(family: Family, mean_length: float) -> float:
    """A round mean weight just above the staircase. It may be out of range."""
    return round_to(math.nextafter(staircase_weight(family, mean_length), math.inf), _DIGITS, ROUND_CEILING)


def longest_length(family: Family, mean_weight: float) -> float:
    """A round mean length whose staircase is just below this weight. It may be out of range."""
    hundredths = range(round(100 * MEAN_LENGTH.high) + 1)
    too_long = bisect_left(hundredths, mean_weight, key=lambda length: staircase_weight(family, length / 100))
    return round_to((too_long - 1) / 100, _DIGITS, ROUND_FLOOR)


def check_possible(family: Family, mean_weight: float, mean_length: float) -> None:
    staircase = staircase_weight(family, mean_length)
    cap = family.cap
    repeats = "" if cap in (1, math.inf) else f", each at most {cap} times,"
    if mean_weight > staircase:
        return
    least = round_to(staircase, 12 if staircase < 1e9 else _DIGITS, ROUND_FLOOR)
    distinct = "distinct " if cap == 1 else ""
    cause = (
        f"{format_number(mean_length)} {distinct}{family.noun}{repeats} need a mean "
        f"weight above {format_number(least)}, not {format_number(mean_weight)}"
    )
    if staircase < MEAN_WEIGHT.high:
        raise ParameterError(MEAN_WEIGHT.argument, cause, lightest_weight(family, mean_length))
    longest = longest_length(family, mean_weight)
    raise ParameterError(MEAN_LENGTH.argument, cause, longest if longest >= MEAN_LENGTH.low else None)


def kappa(q: float, mean_weight: float, mean_length: float) -> float:
    return mean_length ** (q + 1) / mean_weight


def at_kappa(target: float, family: Family, mean_length: float, *, may_shorten: bool) -> tuple[float, float]:
    """The (mean weight, mean length) with κ as near to the target as the ranges and the staircase allow."""
    q = family.q
    if may_shorten:
        # Rounded up, so that the weight stops at its limit rather than just short of it.
        longest = round_to((target * MEAN_WEIGHT.high) ** (1 / (q + 1)), 2 * _DIGITS, ROUND_CEILING)
        mean_length = min(mean_length, MEAN_LENGTH.clamp(longest))
        if staircase_weight(family, mean_length) >= MEAN_WEIGHT.high:
            mean_length = longest_length(family, MEAN_WEIGHT.high)
    mean_weight = max(
        round_to(mean_length ** (q + 1) / target, _DIGITS + 1), lightest_weight(family, mean_length)
    )
    return MEAN_WEIGHT.clamp(mean_weight), mean_length

"""Which targets ⟨N⟩ and ⟨M⟩ a family can meet, and the nearest ones when it cannot.

The mean weight lies strictly between two limits. One is the staircase, in which ⟨M⟩ parts fill the lowest
levels. If the parts have an end, the other is the top staircase, in which they fill the highest.
"""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR

from scipy.special import gammainccinv

from powerparts._boltzmann.measure.measure import FLAT, Measure
from powerparts._family.family import ENDLESS, Family
from powerparts._family.sources import LARGEST
from powerparts._support.errors import ParameterError, Range
from powerparts._support.numbers import format_number, round_to
from powerparts._support.wording import counted

LONGEST_FREE = 1e5  # the mean length that a free length may reach
MEAN_WEIGHT = Range("mean_weight", 0.5, 1e15)
MEAN_LENGTH = Range("mean_length", 0.5, 1e4)
DELTA = Range("delta", 1e-15, 0.5)

_DIGITS = 3  # of a value that we propose, unless it needs more to work
_HALVINGS = 70
_ROUNDING = 5e-16  # 0.92 × 10 exceeds 9.2 in floats
_THINNING = 0.9  # the primes thin out, which lowers γ by under a tenth where they near the table's end
_MOST_BEYOND = 1e-8  # the chance of a part beyond the table, whatever δ allows


def is_possible(family: Family, mean_weight: float, mean_length: float, delta: float = DELTA.low) -> bool:
    """Tell whether a measure has these means. The default δ asks the most of the table of primes."""
    lightest = staircase_weight(family, mean_length)
    if family.top_level == 1:  # the weight is then a multiple of the length
        return math.isclose(mean_weight, lightest, rel_tol=1e-12)
    return lightest < mean_weight < _weight_limit(family, mean_length, delta)


def lightest_weight(family: Family, mean_length: float) -> float:
    """Return a round mean weight just above the staircase. It may be out of range."""
    staircase = staircase_weight(family, mean_length)
    if family.top_level == 1:
        return round_to(staircase, 14)
    return round_inwards(staircase, ROUND_CEILING, lambda weight: is_possible(family, weight, mean_length))


def heaviest_weight(family: Family, mean_length: float, delta: float = DELTA.low) -> float:
    """Return a round mean weight just below the most that this length allows. It may be out of range."""
    if family.top_level == 1:
        return lightest_weight(family, mean_length)
    limit = _weight_limit(family, mean_length, delta)
    return round_inwards(limit, ROUND_FLOOR, lambda weight: is_possible(family, weight, mean_length, delta))


def longest_length(family: Family, mean_weight: float) -> float:
    """Return a round mean length whose staircase is just below this weight. It may be out of range."""
    if staircase_weight(family, MEAN_LENGTH.high) < mean_weight:
        return MEAN_LENGTH.high
    if family.top_level == 1 and mean_weight < family.room(1) * family.part(1):
        return round_to(mean_weight / family.part(1), 14)
    longest = _length_where(lambda length: staircase_weight(family, length) >= mean_weight)
    return round_inwards(longest, ROUND_FLOOR, lambda length: is_possible(family, mean_weight, length))


def nearest_weight(
    family: Family, mean_weight: float, mean_length: float, delta: float = DELTA.low
) -> float | None:
    """Return the nearest mean weight in range that works with this length, if there is one."""
    if not is_possible(family, weight := MEAN_WEIGHT.clamp(mean_weight), mean_length, delta):
        is_light = weight <= staircase_weight(family, mean_length)
        weight = (
            lightest_weight(family, mean_length) if is_light else heaviest_weight(family, mean_length, delta)
        )
        weight = MEAN_WEIGHT.clamp(weight)
    return weight if is_possible(family, weight, mean_length, delta) else None


def nearest_target(family: Family, mean_weight: float, mean_length: float) -> tuple[float, float] | None:
    """Return a mean weight and a mean length that work, with the length kept if it can be."""
    if nearest_weight(family, mean_weight, mean_length) is None:
        mean_length = MEAN_LENGTH.clamp(longest_length(family, MEAN_WEIGHT.high))
    weight = nearest_weight(family, mean_weight, mean_length)
    return None if weight is None else (weight, mean_length)


def check_possible(family: Family, mean_weight: float, mean_length: float, delta: float) -> None:
    """Refuse targets that no measure meets, and offer the nearest value that works."""
    if is_possible(family, mean_weight, mean_length, delta):
        return
    cause = _why_impossible(family, mean_weight, mean_length)
    if (
        family.top_level < family.last_level
        and not mean_weight <= staircase_weight(family, mean_length) < math.inf
    ):
        cause += " (parts above 2e18 are left out)"
    if (weight := nearest_weight(family, mean_weight, mean_length, delta)) is not None:
        raise ParameterError(MEAN_WEIGHT.argument, cause, weight)
    if nearest_target(family, mean_weight, mean_length) is None:
        smallest = f"the smallest of these parts, {format_number(family.part(1))},"
        raise ParameterError("source", f"{smallest} is too heavy for any mean weight; lower it or q")
    length = MEAN_LENGTH.clamp(longest_length(family, mean_weight))
    if is_possible(family, mean_weight, length, delta):
        raise ParameterError(MEAN_LENGTH.argument, cause, length)
    raise ParameterError(MEAN_LENGTH.argument, f"{cause}; change the mean weight too")


def kappa(exponent: float, mean_weight: float, mean_length: float) -> float:
    """Return κ = ⟨M⟩^(e+1) / ⟨N⟩, where e is the family's `crowding_exponent`."""
    return mean_length ** (exponent + 1) / mean_weight


def at_kappa(target: float, family: Family, mean_length: float, *, may_shorten: bool) -> tuple[float, float]:
    """Return the mean weight and mean length whose κ is as near to the target as the ranges allow.

    The pair is possible, unless the length must be kept and no weight suits it.
    """
    power = family.crowding_exponent + 1
    if may_shorten:
        # Rounded up, so that the weight stops at its limit rather than just short of it.
        longest = round_to((target * MEAN_WEIGHT.high) ** (1 / power), 2 * _DIGITS, ROUND_CEILING)
        mean_length = min(mean_length, MEAN_LENGTH.clamp(longest))
        if nearest := nearest_target(family, MEAN_WEIGHT.high, mean_length):
            mean_length = nearest[1]
    wanted = max(round_to(mean_length**power / target, _DIGITS + 1), lightest_weight(family, mean_length))
    return nearest_weight(family, wanted, mean_length) or MEAN_WEIGHT.clamp(wanted), mean_length


def round_inwards(limit: float, rounding: str, works: Callable[[float], bool]) -> float:
    """Return a number just within a limit, with as few digits as work, or with three if none do."""
    if limit == math.inf:
        return limit
    side = 1 if rounding == ROUND_CEILING else -1
    within = limit * (1 + side * 8 * _ROUNDING)
    rounded = [round_to(within, digits, rounding) for digits in range(_DIGITS, 16)]
    return next(filter(works, [*rounded, limit * (1 + side * _ROUNDING)]), rounded[0])


def _weight_limit(family: Family, mean_length: float, delta: float) -> float:
    heaviest = top_staircase_weight(family, mean_length) * (1 - _ROUNDING)
    return min(heaviest, table_weight(family, mean_length, delta))


def _length_where(is_too_long: Callable[[float], bool]) -> float:
    """Return the least length in range that is too long, by bisection."""
    low, high = MEAN_LENGTH.low / 2, MEAN_LENGTH.high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if is_too_long(middle) else (middle, high)
    return high


def _why_impossible(family: Family, mean_weight: float, mean_length: float) -> str:
    length, weight = format_number(mean_length), format_number(mean_weight)
    if mean_length >= (room := family.room(family.top_level)):
        most = f"at most {counted(int(room), 'part')}"
        return f"a partition into {_described(family)} has {most}, so the mean length must be below that"
    lightest, heaviest = staircase_weight(family, mean_length), top_staircase_weight(family, mean_length)
    if family.top_level == 1:
        return f"the only part is {family.part(1):,}, so it must be that times {length}, not {weight}"
    if lightest < mean_weight < heaviest * (1 - _ROUNDING):
        listed = f"the primes are listed up to {format_number(family.source.limit)}"
        need = f"{length} parts with a mean weight of {weight} may need larger ones"
        return f"{listed}, and {need}; lower the weight, or set a largest part among them"
    side, limit, rounding = (
        ("above", lightest, ROUND_FLOOR) if mean_weight <= lightest else ("below", heaviest, ROUND_CEILING)
    )
    limit = round_to(round_to(limit, 14), 12 if limit < 1e9 else _DIGITS, rounding)
    return f"{length} {_described(family)} need a mean weight {side} {format_number(limit)}, not {weight}"


def _described(family: Family) -> str:
    if family.is_distinct or family.has_sets:
        return family.description
    if family.is_unlimited:
        return family.noun
    return f"{family.noun}, each at most {family.cap:,} times,"


def staircase_weight(family: Family, mean_length: float) -> float:
    """Return the mean weight with the lowest levels full, or infinity if there is no room for this length."""
    return _filled_weight(family, range(1, family.top_level + 1), mean_length)


def top_staircase_weight(family: Family, mean_length: float) -> float:
    """Return the mean weight with the highest levels full, or infinity if there are none or too few."""
    if family.top_level == ENDLESS:
        return math.inf
    return _filled_weight(family, range(family.top_level, 0, -1), mean_length)


def _filled_weight(family: Family, levels: range, mean_length: float) -> float:
    """Return the mean weight if these levels are filled in turn, and infinity unless some room is left.

    Gaps in a set do not matter here, since a level's mean can be anything from 0 to its most copies.
    """
    if mean_length >= family.room(family.top_level):
        return math.inf
    weight = 0.0
    for piece, copies in family.stretches(levels):
        cap = copies.most
        if mean_length >= cap * len(piece):
            weight, mean_length = (
                weight + family.full_weight(piece[:: levels.step]),
                mean_length - cap * len(piece),
            )
            continue
        if mean_length <= cap:
            return weight + mean_length * family.part(piece[0])
        full, share = divmod(mean_length / cap, 1)
        if levels.step > 0:
            parts = family.float_parts(piece[0], piece[0] + int(full) + 1)
            return weight + cap * float(parts[:-1].sum() + share * parts[-1])
        parts = family.float_parts(piece[0] - int(full), piece[0] + 1)
        return weight + cap * float(parts[1:].sum() + share * parts[0])
    return math.inf


def table_weight(family: Family, mean_length: float, delta: float) -> float:
    """Return the mean weight up to which Theorem 4.4 puts the cutoff within the table of primes."""
    if min(family.max_part or LARGEST, LARGEST) <= family.known_part:
        return math.inf
    scales = float(gammainccinv(1 / family.q, min(delta, _MOST_BEYOND) / mean_length))
    return _THINNING * mean_length * family.known_part / (family.q * scales)


def sum_of_parts(family: Family, last: int) -> float:
    """Return the sum of the parts up to a level, to rounding and in bounded work."""
    parts, weights = Measure(family.with_cap(1) if family.has_sets else family, FLAT, -1.0, last=last).rule()
    return float((parts * weights).sum())


def full_weight(family: Family, enough: float) -> float:
    """Return the weight with every level full. Infinity may stand for one that is above `enough`."""
    top = family.top_level
    if family.has_sets:
        return _full_weight_with_sets(family)
    if top == ENDLESS or family.cap * (top // 2 or 1) * family.float_part(top // 2 + 1) > enough:
        return math.inf
    return float(family.cap * (family.total(top) if top < 10**4 else sum_of_parts(family, top)))


def _full_weight_with_sets(family: Family) -> float:
    top = family.top_level
    if top == ENDLESS or family.room(top) == math.inf:
        return math.inf
    if top < 10**4:
        return float(family.full_weight(range(1, top + 1)))
    measure = Measure(family, FLAT, 0.0)
    parts, weights = measure.rule()
    return float((parts * weights) @ measure.sets_at(parts).values(lambda copies: copies.most, len(parts)))

"""Arratia and DeSalvo's self-similar method, for any integers as parts, distinct or freely repeated.

The even parts of a partition, halved, are a partition of the same kind. So the odd parts are drawn freely,
and accepted in proportion to the number of partitions of half of what they leave; then that half is
partitioned in the same way. A round takes about √2 attempts, and each is half as much work as the one before.
"""

import math
from functools import cache

import numpy as np

from powerparts._arrays import Floats, Integers, Words
from powerparts._counting.space import Space
from powerparts._jit import kernel
from powerparts._rejection.scheme import Hits, geometric
from powerparts._sampling.streams import STRIDE, uniform

# From here on the first term of the Rademacher series is right to rounding, for both kinds of count.
_TABLED = 2048
_CONCAVE = 400  # above this weight the best half lies where the counts are log-concave
_DENSE_FALL = 3.0  # up to here each odd part has a trial; beyond it they are skipped over
_BLOCK = 256  # trials whose odds follow from one exponential


class SelfSimilar:
    def __init__(self, space: Space) -> None:
        self._space, self._distinct = space, space.family.is_distinct
        self._corrections = _corrections(self._distinct)
        self.log_chance = float(_log_ratio(0, space.high, 0.0, self._distinct, self._corrections))
        self.steps = 300 + (4 if self._distinct else 12) * math.sqrt(space.high)

    def hits(self, streams: Words) -> Hits:
        space = self._space
        most_sizes = math.isqrt(2 * space.high) + _BLOCK + 2
        sizes, copies = np.empty((2, most_sizes * len(streams)), np.int64)
        lengths = np.empty(len(streams), np.int64)
        used = _draw(space.high, self._distinct, self._corrections, streams, sizes, copies, lengths)
        parts = sizes[:used] if self._distinct else np.repeat(sizes[:used], copies[:used])
        hits = Hits(np.arange(len(streams)), lengths, parts)
        fits = (lengths >= space.shortest) & (lengths <= space.longest)
        return hits if fits.all() else hits.taken(np.flatnonzero(fits))


def suits(space: Space) -> bool:
    family = space.family
    has_every_integer = family.step == family.part(1) == 1 and space.last_level == space.high
    return has_every_integer and space.low == space.high and (family.is_distinct or family.cap >= space.high)


@cache
def _corrections(distinct: bool) -> Floats:
    """The logarithms of the first counts, less their leading term."""
    counts = np.eye(1, _TABLED)[0]
    for part in range(1, _TABLED):
        while part < _TABLED:  # 1/(1 − x) = (1 + x)(1 + x²)(1 + x⁴)…
            counts[part:] += counts[:-part].copy()
            part = _TABLED if distinct else 2 * part
    return np.log(counts) - [_growth(distinct) * _root(n, distinct) for n in range(_TABLED)]


@kernel
def _growth(distinct: bool) -> float:
    return math.pi * math.sqrt(1 / 3 if distinct else 2 / 3)


@kernel
def _root(n: int, distinct: bool) -> float:
    return math.sqrt(n + 1 / 24 if distinct else max(n - 1 / 24, 0.0))


@kernel
def _correction(n: int, distinct: bool, tabled: Floats) -> float:
    if n < tabled.size:
        return tabled[n]
    root = _root(n, distinct)
    power = _growth(distinct) * root
    if not distinct:
        return math.log((1 - 1 / power) / (4 * math.sqrt(3) * root**2))
    term = bessel = 1.0  # I₁(power) · √(2π·power) / exp(power)
    for order in range(1, 13):
        term *= ((2 * order - 1) ** 2 - 4) / (8 * order * power)
        bessel += term
    return math.log(bessel / (4 * 3**0.25 * root**1.5))


@kernel
def _log_ratio(half: int, other: int, rate: float, distinct: bool, tabled: Floats) -> float:
    """Of count(half) · exp(−rate·half) to the same for the other, with no large terms to cancel."""
    roots = _root(half, distinct), _root(other, distinct)
    rise = (half - other) / (roots[0] + roots[1]) if half and other else roots[0] - roots[1]
    corrections = _correction(half, distinct, tabled) - _correction(other, distinct, tabled)
    return _growth(distinct) * rise - rate * (half - other) + corrections


@kernel
def _best_half(n: int, rate: float, distinct: bool, tabled: Floats) -> int:
    low, high = 0, n // 2
    if n <= _CONCAVE:
        for half in range(1, high + 1):
            low = half if _log_ratio(half, low, rate, distinct, tabled) > 0 else low
        return low
    low = n // 8
    while high - low > 2:  # by thirds, since neighbours differ by less than their rounding
        left, right = low + (high - low) // 3, high - (high - low) // 3
        low, high = (left, high) if _log_ratio(right, left, rate, distinct, tabled) > 0 else (low, right)
    for half in range(low + 1, high + 1):
        low = half if _log_ratio(half, low, rate, distinct, tabled) > 0 else low
    return low


@kernel
def _draw(
    weight: int,
    distinct: bool,
    tabled: Floats,
    streams: Words,
    sizes: Integers,
    copies: Integers,
    lengths: Integers,
) -> int:
    """Writes the sizes of the parts and their copies, draw after draw, and returns how many there are."""
    used = 0
    for draw in range(streams.size):
        state, n, scale, lengths[draw] = streams[draw], weight, 1, 0
        while n:
            gamma = _growth(distinct) / (2 * math.sqrt(n))
            best = _best_half(n, 2 * gamma, distinct, tabled)
            while True:
                count, left, state = _odd_parts(n, gamma, distinct, state, sizes[used:], copies[used:])
                ones = 0 if distinct else 2 * geometric(state + STRIDE, 2 * gamma)
                state += np.uint64(3) * STRIDE
                if (left := left - ones) >= 0:
                    log_kept = _log_ratio(left // 2, best, 2 * gamma, distinct, tabled) - gamma * (left % 2)
                    if uniform(state) < math.exp(log_kept):
                        break
            if ones + left % 2:  # the part 1 settles the parity
                sizes[used + count], copies[used + count], count = 1, ones + left % 2, count + 1
            for index in range(used, used + count):
                sizes[index] *= scale
                lengths[draw] += copies[index]
            used, n, scale = used + count, left // 2, 2 * scale
    return used


@kernel
def _odd_parts(
    n: int, gamma: float, distinct: bool, state: np.uint64, sizes: Integers, copies: Integers
) -> tuple[int, int, np.uint64]:
    """Boltzmann's odd parts from 3 to n. Returns their number, what they leave of n, and the last state."""
    count, part, left, fall = np.uint64(0), 3, n, math.exp(-2 * gamma)
    crowding, dense_end = 1.0 if distinct else 0.0, min(n, int(_DENSE_FALL / gamma))
    while part <= dense_end and left >= 0:
        odds = math.exp(-gamma * part)
        for _ in range(min(_BLOCK, (dense_end - part) // 2 + 1)):
            state += STRIDE
            is_kept = uniform(state) * (1 + crowding * odds) < odds
            sizes[count] = part
            count, left = count + np.uint64(is_kept), left - part * is_kept
            part, odds = part + 2, odds * fall
    chance = 1 / (math.exp(gamma * part) + crowding)
    while left >= 0 and chance > 0:  # no later part is likelier than the last candidate
        state += STRIDE + STRIDE
        skipped = math.log(1 - uniform(state - STRIDE)) / math.log1p(-chance)
        if not skipped < (n - part) // 2 + 1:
            break
        part += 2 * int(skipped)
        bound, chance = chance, 1 / (math.exp(gamma * part) + crowding)
        if uniform(state) * bound < chance:
            sizes[count], count, left = part, count + np.uint64(1), left - part
        part += 2
    for index in range(count):
        copies[index] = 1
        if not distinct:
            copies[index] += geometric(state + STRIDE, gamma * sizes[index])
            state, left = state + STRIDE + STRIDE, left - (copies[index] - 1) * sizes[index]
    return int(np.int64(count)), left, state

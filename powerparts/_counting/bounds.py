"""How many parts a weight allows, and how many partitions at most. All of it takes bounded work.

If F(x) generates some partitions by their weight, then at most exp(γn)·F(exp(−γ)) of them weigh n or less,
for any γ > 0. That is the saddle-point bound (Flajolet and Sedgewick 2009, chapter VIII). To keep the work
bounded, each block of levels is given the smallest of its parts, which only raises the bound.
"""

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from scipy.special import betaln

from powerparts._boltzmann.measure import level_sets
from powerparts._boltzmann.measure.level_sets import LevelSets
from powerparts._family.family import Family
from powerparts._support.arrays import Floats
from powerparts._support.memory import kept

_MOST_SUMMED = 2**18  # irregular parts that are added one by one; beyond, each stands for a block
_BLOCKS = np.unique(np.geomspace(1, 1e15, 1200).astype(np.int64))  # the levels at which they start
_ROUNDS, _TRIED = 3, 12  # grids of γ, and points in each


def most_parts(family: Family, weight: int) -> int:
    """Return the greatest length of a partition up to this weight,
    or a little more if the parts are irregular.
    """
    if family.is_unlimited or (family.is_polynomial and not family.has_sets):
        return family.most_parts(weight)
    return _taken_in_turn(family, range(1, family.level_of(weight) + 1), weight)


def fewest_parts(family: Family, weight: int) -> float:
    """Return the least length that reaches this weight: an int,
    or infinite if all the parts are too light.
    """
    last = family.last_level
    if weight == 0 or not family.is_bounded or family.level_of(weight - 1) < last:
        return min(weight, 1)
    if family.is_unlimited:
        return -(-weight // family.part(last))
    room = family.room(last)
    if family.is_polynomial and not family.has_sets:
        lengths = range(int(min(room, weight)) + 1)
        fewest = bisect_left(lengths, weight, key=lambda length: family.heaviest(length, last))
    else:
        fewest = _taken_in_turn(family, range(last, 0, -1), weight - 1) + 1
    return fewest if fewest <= room else math.inf


@kept(256)
def log_of_any_length(family: Family, weight: int) -> float:
    """Return a bound on the logarithm of the number of partitions up to a weight."""
    parts, sizes = _blocks(family, weight)
    own_parts = family.own_sets.parts
    own_sets = LevelSets.of(family.rules, own_parts)

    def log_series(gammas: Floats) -> Floats:
        falls = np.outer(gammas, parts)
        if family.has_sets:  # a part with its own set is counted with the usual one as well
            own_logs = own_sets.hazard(-np.outer(gammas, own_parts)).sum(axis=1)
            return level_sets.hazard(family.rules.usual, -falls) @ sizes + own_logs
        return np.log(np.expm1(-(family.cap + 1) * falls) / np.expm1(-falls)) @ sizes

    return _least_over_gamma(log_series, weight) if parts.size else 0.0


@kept(256)
def log_of_length(family: Family, weight: int, length: int, *, or_fewer: bool = False) -> float:
    """Return a bound on the logarithm of the number of partitions up to a weight that have m parts.

    With S = Σ exp(−γℓ) over the parts, F is at most S^m/m! if they are distinct. With repeats it is at most
    S(S + x)(S + 2x)…/m!, where x is the largest term of S.
    """
    parts, sizes = _blocks(family, weight)
    if not (length and parts.size):
        return 0.0
    if or_fewer:  # parts of size 0 make up the number
        parts, sizes = np.append(0.0, parts), np.append(1.0, sizes)

    def log_series(gammas: Floats) -> Floats:
        sums = np.exp(-np.outer(gammas, parts - parts[0])) @ sizes
        if family.is_distinct and not or_fewer:
            return length * np.log(sums) - math.lgamma(length + 1)
        return -betaln(sums, length) - math.log(length)

    spare = weight - length * int(parts[0])
    return _least_over_gamma(log_series, spare) if spare > 0 else 0.0


def _taken_in_turn(family: Family, levels: range, weight: int) -> int:
    """Return how many parts fit into a weight, if each of these levels is used up before the next."""
    taken = 0
    for piece, copies in family.stretches(levels):
        if not (cap := int(min(copies.most, weight + 1))):
            continue
        fitting = (
            min(weight // family.part(piece[0]), cap)
            if len(piece) == 1
            else _fitting(family, piece, cap, weight)
        )
        taken += fitting
        if fitting < cap * len(piece) or piece[-1] == levels[-1]:
            break
        weight -= cap * family.total(max(piece[0], piece[-1]), min(piece[0], piece[-1]) - 1)
        if weight <= 0:
            break
    return taken


def _fitting(family: Family, levels: range, cap: int, weight: int) -> int:
    """Return `_taken_in_turn` for levels that share a cap."""
    count = 64
    while levels:
        some = levels[:count]
        stride = -(-len(some) // _MOST_SUMMED)
        parts = family.parts(np.arange(some.start, some.stop, some.step * stride))
        totals = np.cumsum(parts * float(cap * stride))  # exact as far as the weight
        full = int(np.searchsorted(totals, weight, "right"))
        if full < len(parts):
            rest = weight - (int(totals[full - 1]) if full else 0)
            return min(full * cap * stride + rest // int(parts[full]), cap * len(levels))
        if some == levels:
            break
        count *= 4
    return cap * len(levels)


def _blocks(family: Family, weight: int) -> tuple[Floats, Floats]:
    """Return the smallest part of each block of levels, and how many levels it has."""
    last = family.level_of(weight)
    starts = np.arange(1, last + 1) if last < len(_BLOCKS) / 4 else _BLOCKS[last >= _BLOCKS]
    return family.parts(starts).astype(float), np.diff(starts, append=last + 1).astype(float)


def _least_over_gamma(log_series: Callable[[Floats], Floats], weight: int) -> float:
    """Return the least value of γ·weight + log F. It is convex in γ, so ever finer grids close in on it."""
    low, high = 0.01 / weight, 40.0
    for _ in range(_ROUNDS):
        gammas = np.exp(np.linspace(math.log(low), math.log(high), _TRIED))
        values = gammas * weight + log_series(gammas)
        best = int(values.argmin())
        low, high = gammas[max(best - 1, 0)], gammas[min(best + 1, _TRIED - 1)]
    return max(float(values[best]), 0.0)

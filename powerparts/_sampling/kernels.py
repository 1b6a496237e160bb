"""The compiled samplers and their random numbers.

They share a file because numba refreshes a cached kernel only when its own file changes.

Both samplers fill columns `begin` to `end` of `statistics` (weight, length, largest and smallest part)
with the draws numbered from `first`. Unless `kept` is None, they also write the parts there, draw after
draw and in no set order.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from powerparts._sampling.jit import kernel

Integers = NDArray[np.int64]
Words = NDArray[np.uint64]
Totals = tuple[int, int, int, int]  # the weight, length, largest and smallest part so far

UNIFORM_BITS = 53
_SPARE_BITS = np.uint64(64 - UNIFORM_BITS)
_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_ONE = np.uint64(1)
_LARGEST = np.iinfo(np.int64).max


class Levels(NamedTuple):
    """A measure and the last level that may be used."""

    q: int
    gamma: float
    log_z2: float
    last: int


class Trials(NamedTuple):
    """The dense levels, each decided by a trial of its own."""

    parts: Integers
    chances: Integers  # in units of 2^-53


class Listed(NamedTuple):
    """Sparse levels that are few enough to list."""

    alias: Words  # of the level that a point falls on
    parts: Integers


class Blocks(NamedTuple):
    """Sparse levels in cells; `tables.py` says how these arise."""

    alias: Words  # of the cell that a point falls in
    starts: Integers  # each cell's first level
    masks: Integers  # each cell's width, a power of two, less one
    first_thinned: int  # a point in a cell from here on may be dropped


class Tables(NamedTuple):
    """What `draw_fast` looks up. One of `listed` and `blocks` is empty."""

    trials: Trials
    point_counts: Words  # alias table of the number of Poisson points
    listed: Listed
    blocks: Blocks
    slots: int  # the size of the set that finds repeats, a power of two


@kernel
def _mix(state: np.uint64) -> np.uint64:
    """The output function of SplitMix64 (Steele, Lea and Flood), whose state advances by `_STRIDE`."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@kernel
def _stream(key: np.uint64, draw: int) -> np.uint64:
    """Each draw starts a stream of its own, so it depends on nothing but the key and its number."""
    return _mix(key + np.uint64(draw) * _STRIDE)


@kernel
def _uniform(state: np.uint64) -> float:
    return np.int64(_mix(state) >> _SPARE_BITS) * 2.0**-UNIFORM_BITS


@kernel
def _pick(table: Words, word: np.uint64) -> np.uint64:
    """Draw from an alias table. The word's low bits choose a column, and its high bits choose within it."""
    mask = np.uint64(table.size - 1)
    entry = table[word & mask]
    return (word if (word | mask) < entry & ~mask else entry) & mask


@kernel
def _power(level: int, q: int) -> int:
    if q <= 2:
        return level if q == 1 else level * level
    return level**q


@kernel
def _rate(levels: Levels, level: int) -> float:
    """The mean of the Poisson variable that is positive when this level is occupied."""
    return math.log1p(math.exp(levels.log_z2 - levels.gamma * float(level) ** levels.q))


@kernel
def _survives(levels: Levels, start: int, mask: int, level: int, uniform: float) -> bool:
    floor = _rate(levels, start + mask)
    return uniform * (_rate(levels, start) - floor) < _rate(levels, level) - floor


@kernel
def _add(totals: Totals, part: int, counts: bool, kept: Integers | None, filled: int) -> Totals:
    """Include a part that is present. It does not count again if it is a repeat."""
    weight, length, largest, smallest = totals
    if kept is not None and counts:
        kept[filled + length] = part
    return weight + (part if counts else 0), length + counts, max(largest, part), min(smallest, part)


@kernel
def draw_fast(
    levels: Levels,
    tables: Tables,
    key: np.uint64,
    first: int,
    statistics: Integers,
    begin: int,
    end: int,
    kept: Integers | None,
) -> None:
    """Trials for the dense levels; for the rest, a Poisson number of points with repeats merged."""
    trials, point_counts, listed, blocks, slots = tables
    # Points are numbered through the whole call, and `seen` holds such numbers. Those below `base` belong
    # to earlier draws, so the set never has to be cleared.
    seen = np.zeros(slots, np.uint32)
    landed = np.zeros(point_counts.size, np.int64)
    slot_mask = np.uint64(slots - 1)
    base = 1
    filled = 0

    for column in range(begin, end):
        state = _stream(key, first + column - begin)
        count = np.int64(_pick(point_counts, _mix(state)))
        totals = (0, 0, 0, _LARGEST)

        for index in range(trials.parts.size):
            state += _STRIDE
            part = trials.parts[index]
            if np.int64(_mix(state) >> _SPARE_BITS) < trials.chances[index]:
                totals = _add(totals, part, True, kept, filled)

        if listed.parts.size:
            for _ in range(count):
                state += _STRIDE
                slot = _pick(listed.alias, _mix(state))
                totals = _add(totals, listed.parts[slot], seen[slot] < base, kept, filled)
                seen[slot] = base
        else:
            for index in range(count):
                state += _STRIDE
                cell = _pick(blocks.alias, _mix(state))
                state += _STRIDE
                level = blocks.starts[cell] + (np.int64(_mix(state)) & blocks.masks[cell])
                if np.int64(cell) >= blocks.first_thinned:
                    state += _STRIDE
                    if not _survives(levels, blocks.starts[cell], blocks.masks[cell], level, _uniform(state)):
                        continue
                slot = np.uint64(level) & slot_mask
                while seen[slot] >= base and landed[seen[slot] - base] != level:
                    slot = (slot + _ONE) & slot_mask
                if seen[slot] < base:
                    seen[slot] = base + index
                    landed[index] = level
                    totals = _add(totals, _power(level, levels.q), True, kept, filled)

        _record(statistics, column, totals)
        filled += totals[1]
        base += count


@kernel
def draw_paper(
    levels: Levels,
    key: np.uint64,
    first: int,
    statistics: Integers,
    begin: int,
    end: int,
    kept: Integers | None,
) -> None:
    """Algorithm 1: a Bernoulli trial for every level, from the cutoff downwards."""
    filled = 0
    for column in range(begin, end):
        state = _stream(key, first + column - begin)
        totals = (0, 0, 0, _LARGEST)
        for level in range(levels.last, 0, -1):
            state += _STRIDE
            part = _power(level, levels.q)
            if _uniform(state) < 1 / (1 + math.exp(levels.gamma * part - levels.log_z2)):
                totals = _add(totals, part, True, kept, filled)
        _record(statistics, column, totals)
        filled += totals[1]


@kernel
def _record(statistics: Integers, column: int, totals: Totals) -> None:
    weight, length, largest, smallest = totals
    statistics[0, column] = weight
    statistics[1, column] = length
    statistics[2, column] = largest
    statistics[3, column] = smallest if length else 0

"""The compiled samplers and their random numbers.

numba refreshes a cached kernel only when its own file changes, so touch this one after editing `powers.py`.

Both samplers make a draw from each of `streams`, and fill its column of `statistics` with its weight,
length, largest and smallest part. Unless `kept` is None, they also write the parts there, draw after draw
and in no set order.

`general` is None for distinct parts and a whole q, and `levels` again otherwise. numba compiles each case
apart, so the strict one pays nothing for the others.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from powerparts._jit import kernel, wide_product
from powerparts._model.powers import Power, part_at, whole_power
from powerparts._model.quadrature import Integers

Words = NDArray[np.uint64]
Totals = tuple[int, int, int, int]  # the weight, length, largest and smallest part so far

UNIFORM_BITS = 53
_SPARE_BITS = np.uint64(64 - UNIFORM_BITS)
_STRIDE = np.uint64(0x9E3779B97F4A7C15)
LAYERS = 2048
_LAYER_MASK = np.uint64(LAYERS - 1)
_LAYER_BITS = np.uint64(LAYERS.bit_length() - 1)
_LEAST_FALL = 1e-14
_ONE = np.uint64(1)
_LARGEST = np.iinfo(np.int64).max


class Levels(NamedTuple):
    """A measure and the last level that may be used."""

    power: Power
    gamma: float
    log_z2: float
    cap: float
    last: int


class Trials(NamedTuple):
    """The dense levels, each decided by a trial of its own."""

    parts: Integers
    chances: Integers  # in units of 2^-53


class Layers(NamedTuple):
    """The sparse levels, under a stack of layers of equal area; `tables.py` says how it is built."""

    first: int  # the level at which every layer starts
    widths: Words  # in levels, from the bottom up, and then a 0
    floors: NDArray[np.float64]  # the rate at which each layer starts, and where the last one ends


class Tables(NamedTuple):
    """What `draw_fast` looks up."""

    trials: Trials
    point_counts: Words  # alias table of the number of Poisson points
    layers: Layers
    slots: int  # the size of the set that finds repeats, a power of two


@kernel
def _mix(state: np.uint64) -> np.uint64:
    """The output function of SplitMix64 (Steele, Lea and Flood), whose state advances by `_STRIDE`."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@kernel
def streams_of(key: np.uint64, draws: Integers) -> Words:
    """Each draw starts a stream of its own, so it depends on nothing but the key and its number."""
    streams = np.empty(draws.size, np.uint64)
    for index, draw in enumerate(draws):
        streams[index] = _mix(key + np.uint64(draw) * _STRIDE)
    return streams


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
def _log_odds(levels: Levels, part: int) -> float:
    return levels.log_z2 - levels.gamma * part


@kernel
def _rate(levels: Levels, level: int) -> float:
    """The mean of the Poisson variable that is positive when this level is occupied."""
    log_odds = _log_odds(levels, part_at(level, levels.power))
    if levels.cap == 1:
        return math.log1p(math.exp(log_odds))
    fall = max(abs(log_odds), _LEAST_FALL)
    full = levels.cap * log_odds if log_odds > 0 else 0.0
    return full + math.log1p(-math.expm1(-levels.cap * fall) / math.expm1(fall))


@kernel
def _copies(levels: Levels, stream: np.uint64, part: int) -> int:
    """How often a part occurs, given that it does: a geometric number, cut at the cap."""
    if levels.cap == 1:
        return 1
    log_odds = _log_odds(levels, part)
    fall = max(abs(log_odds), _LEAST_FALL)
    uniform = _uniform(_mix(stream - _STRIDE) + np.uint64(part) * _STRIDE)
    if uniform < -math.expm1(-1.0) and fall > 1 and log_odds < 0:  # most often, and without a logarithm
        return 1
    extra = min(np.floor(math.log1p(uniform * math.expm1(-levels.cap * fall)) / -fall), levels.cap - 1)
    return int(levels.cap - extra if log_odds > 0 else 1 + extra)


@kernel
def _settle(levels: Levels, layers: Layers, word: np.uint64) -> int:
    """The level of a point that its first word leaves in doubt, or 0 if it lies above the rate."""
    layer = np.int64(word & _LAYER_MASK)
    width, state = layers.widths[layer], word + _STRIDE
    # With 128 bits, the levels of even the widest layer are equally likely.
    offset, rest = wide_product(word ^ (_mix(state) & _LAYER_MASK), width)
    carry, _ = wide_product(_mix(state + _STRIDE), width)
    offset += np.uint64(carry > ~rest)
    level: int = layers.first + np.int64(offset)  # type: ignore[assignment]
    if offset < layers.widths[layer + 1]:
        return level
    floor, ceiling = layers.floors[layer], layers.floors[layer + 1]
    height = floor + (ceiling - floor) * _uniform(state + _STRIDE + _STRIDE)
    return level if width and height < _rate(levels, level) else 0


@kernel
def _add(
    totals: Totals, part: int, general: Levels | None, stream: np.uint64, kept: Integers | None, filled: int
) -> Totals:
    weight, length, largest, smallest = totals
    copies = 1 if general is None else _copies(general, stream, part)
    if kept is not None:
        kept[filled + length : filled + length + copies] = part
    return weight + copies * part, length + copies, max(largest, part), min(smallest, part)


@kernel
def _part(level: int, whole_q: int, general: Levels | None) -> int:
    return whole_power(level, whole_q) if general is None else part_at(level, general.power)


@kernel
def draw_fast(
    levels: Levels,
    tables: Tables,
    general: Levels | None,
    streams: Words,
    statistics: Integers,
    kept: Integers | None,
) -> None:
    """Trials for the dense levels; for the rest, a Poisson number of points with repeats merged.

    Several short loops beat one long one: they keep their state in registers, and some are vectorised.
    """
    trials, point_counts, layers, slots = tables
    widths, lowest = layers.widths, layers.first
    # Below this remainder, no further random bits could move a point to the next level.
    most = ~np.uint64(0) >> _LAYER_BITS
    sure_rest = (most - min(widths[0], most)) << _LAYER_BITS
    landed = np.zeros(point_counts.size, np.int64)
    # Points are numbered through the whole call, and `seen` holds such numbers. Those below `base` belong
    # to earlier draws, so the set never has to be cleared.
    seen = np.zeros(slots, np.uint32)
    slot_mask = np.uint64(slots - 1)
    base = 1
    filled, whole_q = 0, int(levels.power.high)

    for column in range(streams.size):
        state = stream = streams[column]
        count = int(np.int64(_pick(point_counts, _mix(state))))
        totals = (0, 0, 0, _LARGEST)

        for index in range(trials.parts.size):
            state += _STRIDE
            part = trials.parts[index]
            if np.int64(_mix(state) >> _SPARE_BITS) < trials.chances[index]:
                totals = _add(totals, part, general, stream, kept, filled)

        for index in range(count):
            landed[index] = _mix(state + np.uint64(index + 1) * _STRIDE)
        for index in range(count):
            word = np.uint64(landed[index])
            layer = word & _LAYER_MASK
            offset, rest = wide_product(word ^ layer, widths[layer])
            if offset < widths[layer + _ONE] and rest < sure_rest:
                landed[index] = lowest + np.int64(offset)
            else:
                landed[index] = _settle(levels, layers, word)

        if levels.last < slots:  # every level has a slot of its own
            for index in range(count):
                slot = np.uint64(landed[index])
                landed[index] *= seen[slot] < base
                seen[slot] = base
        else:
            for index in range(count):
                level = landed[index]
                slot = np.uint64(level) & slot_mask
                while seen[slot] >= base:
                    if landed[np.uint64(seen[slot] - base)] == level:
                        landed[index] = 0
                        break
                    slot = (slot + _ONE) & slot_mask
                else:
                    seen[slot] = base + index

        for index in range(count):
            if landed[index]:
                totals = _add(totals, _part(landed[index], whole_q, general), general, stream, kept, filled)

        _record(statistics, column, totals)
        filled += totals[1]
        base += count


@kernel
def draw_paper(
    levels: Levels,
    general: Levels | None,
    streams: Words,
    statistics: Integers,
    kept: Integers | None,
) -> None:
    """Algorithm 1: a Bernoulli trial for every level, from the cutoff downwards."""
    filled, whole_q = 0, int(levels.power.high)
    for column in range(streams.size):
        state = stream = streams[column]
        totals = (0, 0, 0, _LARGEST)
        for level in range(levels.last, 0, -1):
            state += _STRIDE
            part = _part(level, whole_q, general)
            chance = (
                1 / (1 + math.exp(-_log_odds(levels, part)))
                if general is None
                else -math.expm1(-_rate(levels, level))
            )
            if _uniform(state) < chance:
                totals = _add(totals, part, general, stream, kept, filled)
        _record(statistics, column, totals)
        filled += totals[1]


@kernel
def _record(statistics: Integers, column: int, totals: Totals) -> None:
    weight, length, largest, smallest = totals
    statistics[0, column] = weight
    statistics[1, column] = length
    statistics[2, column] = largest
    statistics[3, column] = smallest if length else 0

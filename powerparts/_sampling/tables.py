"""The tables of the fast sampler. Their size follows ⟨M⟩ and does not grow with ⟨N⟩.

A level is occupied exactly when a Poisson variable with mean r = log(1 + odds) is positive. So the sparse
levels together are a Poisson number of points from one fixed distribution, with repeats merged.

Where there are too many levels to list, they are grouped into blocks. As r decreases, a block splits into
two cells that are both flat: the floor, r at its last level, whose points all count; and the sliver from
there up to r at its first level, whose points are thinned to the true r. Nothing is approximated.
"""

import math

import numpy as np
from scipy.special import expit

from powerparts._model.measure import Measure
from powerparts._model.quadrature import Floats
from powerparts._sampling.jit import kernel
from powerparts._sampling.kernels import UNIFORM_BITS, Blocks, Integers, Levels, Listed, Tables, Trials, Words

_DENSE_LOG_ODDS = -1.5  # from about here up, a trial for each level is cheaper than points that repeat
_MOST_LISTED = 4096  # sparse levels that get a cell each; more would outgrow the processor's cache
_BLOCK_FALL = 1 / 160  # of the log-odds across a block, and so about the share of points to be thinned
_SLOTS_PER_POINT = 24  # a roomy set keeps collisions, and so mispredicted branches, rare


def build_tables(measure: Measure, last: int) -> Tables:
    dense_count = min(int(measure.level_at(_DENSE_LOG_ODDS)), last)
    dense_parts = np.arange(1, dense_count + 1, dtype=np.int64) ** measure.q
    chances = expit(measure.log_odds(dense_parts.astype(float))) * 2.0**UNIFORM_BITS

    last_listed = last if last - dense_count <= _MOST_LISTED else dense_count
    listed = np.arange(dense_count + 1, last_listed + 1, dtype=np.int64)
    listed_masses = _rates(measure, listed)

    edges = _block_edges(Levels(measure.q, measure.gamma, measure.log_z2, last), last_listed + 1, _BLOCK_FALL)
    starts, widths = edges[:-1], np.diff(edges)
    floors = _rates(measure, edges[1:] - 1)
    block_masses = np.concatenate([floors * widths, (_rates(measure, starts) - floors) * widths])

    mean_points = listed_masses.sum() + block_masses.sum()
    point_counts = alias_table(_poisson_chances(mean_points))
    slots = max(int(_SLOTS_PER_POINT * mean_points), len(point_counts), len(listed))
    return Tables(
        trials=Trials(dense_parts, chances.round().astype(np.int64)),
        point_counts=point_counts,
        listed=Listed(alias_table(listed_masses), listed**measure.q),
        blocks=Blocks(alias_table(block_masses), np.tile(starts, 2), np.tile(widths - 1, 2), len(starts)),
        slots=1 << slots.bit_length(),
    )


def _rates(measure: Measure, levels: Integers) -> Floats:
    return np.logaddexp(0, measure.log_odds(levels.astype(float) ** measure.q))


@kernel
def _block_edges(levels: Levels, first: int, least_fall: float) -> Integers:
    """Blocks whose widths are powers of two. They may fall further where few points land."""
    q, gamma = levels.q, levels.gamma
    edges = [first]
    while edges[-1] <= levels.last:
        start = edges[-1]
        energy = gamma * float(start) ** q
        fall = min(least_fall * math.exp((energy - gamma * float(first) ** q) / 2), 1.0)
        room = min(((energy + fall) / gamma) ** (1 / q) - start, float(levels.last - start))
        width = 1
        while 2 * width <= room:
            width *= 2
        edges.append(start + width)
    return np.array(edges)


def _poisson_chances(mean: float) -> Floats:
    """Proportional to the Poisson law, as far as its tail exceeds 1e-25.

    Ratios taken outwards from the mode keep digits that log-factorials would lose.
    """
    mode = int(mean)
    below = np.cumprod(np.arange(mode, 0, -1) / mean)[::-1]
    above = np.cumprod(mean / np.arange(mode + 1, mean + 11 * math.sqrt(mean) + 30))
    return np.concatenate([below, [1.0], above])


@kernel
def alias_table(masses: Floats) -> Words:
    """Walker's alias table. An entry holds its column's own share in the high bits and its alias in the low."""
    size = 2
    while size < masses.size:
        size *= 2
    table = np.arange(size).astype(np.uint64)  # a column that is its own alias is full
    total = masses.sum()
    if total == 0:
        return table
    shares = np.zeros(size)
    for column in range(masses.size):
        shares[column] = masses[column] / total * size
    short = [column for column in range(size) if shares[column] < 1]
    tall = [column for column in range(size) if shares[column] >= 1]
    while short and tall:
        column, donor = short.pop(), tall[-1]
        table[column] = (np.uint64(shares[column] * 2.0**64) & ~np.uint64(size - 1)) | np.uint64(donor)
        shares[donor] = (shares[donor] - 1) + shares[column]
        if shares[donor] < 1:
            short.append(tall.pop())
    return table

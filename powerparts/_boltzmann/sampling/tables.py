"""The tables of the fast sampler. Their size follows ⟨M⟩ and does not grow with ⟨N⟩.

Level j is occupied exactly when a Poisson variable with the mean h_j = −log P(it is empty), its rate, is
positive. So the sparse levels together are a Poisson(Σ h_j) number of independent points, each on level j
with the chance h_j / Σ h_j, with repeats merged. The dense levels get a Bernoulli trial each.
"""

import math
from typing import NamedTuple

import numpy as np

from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.sampling.levels import Levels, for_kernels
from powerparts._boltzmann.sampling.ziggurat import Layers, cover
from powerparts._support.arrays import Floats, Integers, Words
from powerparts._support.streams import UNIFORM_BITS, alias_table

_DENSE_LOG_ODDS = -2.0  # from about here up, a trial for each level is cheaper than points that repeat
_NEVER = 100.0  # a fall in log-odds far beyond what the bits of a random word can tell from no chance
_MOST_SLOTS = 2**15  # for a slot per level; more would outgrow the processor's cache
_SLOTS_PER_POINT = 32  # a roomy set keeps collisions, and so mispredicted branches, rare


class Trials(NamedTuple):
    """The dense levels, each decided by a trial of its own."""

    parts: Integers
    chances: Integers  # in units of 2^-53


class SamplerTables(NamedTuple):
    trials: Trials
    sparse: Levels
    layers: Layers
    area: float  # that the points fall in, and so their mean number
    point_counts: Words  # an alias table
    slots: int  # the size of the set that finds repeats, a power of two


def build_tables(measure: Measure) -> SamplerTables:
    sparse, dense = measure.split(_DENSE_LOG_ODDS)
    parts = measure.parts(np.arange(dense.start, dense.stop, dtype=np.int64))
    chances = measure.occupied_chances(parts)
    trials = Trials(parts, (chances * 2.0**UNIFORM_BITS).round().astype(np.int64))

    levels = for_kernels(sparse.within(_NEVER))
    layers, area = cover(levels, levels.first, sparse.hazard())
    counts = alias_table(_poisson_chances(area))
    a_slot_each = levels.last if levels.last < _MOST_SLOTS else 0
    least_slots = max(int(_SLOTS_PER_POINT * area), len(counts), a_slot_each)
    return SamplerTables(trials, levels, layers, area, counts, 1 << least_slots.bit_length())


def _poisson_chances(mean: float) -> Floats:
    """Return multiples of the Poisson chances from 0 up, as far as the tail exceeds 1e-25.

    Ratios taken outwards from the mode keep digits that log-factorials would lose.
    """
    mode = int(mean)
    below = np.cumprod(np.arange(mode, 0, -1) / mean)[::-1]
    above = np.cumprod(mean / np.arange(mode + 1, mean + 11 * math.sqrt(mean) + 30))
    return np.concatenate([below, [1.0], above])

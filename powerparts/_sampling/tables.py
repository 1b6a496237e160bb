"""The tables of the fast sampler. Their size follows ⟨M⟩ and does not grow with ⟨N⟩.

A level is occupied exactly when a Poisson variable with mean r = −log P(it is empty) is positive. So the
sparse levels together are a Poisson number of points from one fixed distribution, with repeats merged.

That distribution is drawn as in Marsaglia and Tsang's ziggurat. The graph of r over the levels is covered
by a stack of layers of equal area. A point picks a layer and a level in it, and counts if it lies under
the graph, which is certain wherever the next layer lies above it. Nothing is approximated.
"""

import math

import numpy as np

from powerparts._jit import kernel
from powerparts._model.measure import Measure
from powerparts._model.powers import level_at, power_of
from powerparts._model.quadrature import Floats
from powerparts._sampling.kernels import LAYERS, UNIFORM_BITS, Layers, Levels, Tables, Trials, Words

_DENSE_LOG_ODDS = -1.5  # from about here up, a trial for each level is cheaper than points that repeat
_INVERSE_STEPS = 20  # each gains a digit, for odds as low as these
_NO_POINTS = 1e-200  # a mean that no sample will ever tell from 0
_MOST_SLOTS = 2**15  # for a slot per level; more would outgrow the processor's cache
_SLOTS_PER_POINT = 32  # a roomy set keeps collisions, and so mispredicted branches, rare


def levels_of(measure: Measure) -> Levels:
    return Levels(power_of(measure.q), measure.gamma, measure.log_z2, float(measure.cap), measure.last)


def build_tables(measure: Measure, points: int | None = None) -> Tables:
    """With `points`, every draw has exactly that many, and not a Poisson number."""
    last = measure.last
    dense_count = min(int(measure.level_at(_DENSE_LOG_ODDS)), last)
    dense_parts = measure.parts(np.arange(1, dense_count + 1, dtype=np.int64))
    chances = (
        -np.expm1(-measure.level_hazard(measure.log_odds(dense_parts.astype(float)))) * 2.0**UNIFORM_BITS
    )

    levels, first = levels_of(measure), dense_count + 1
    widths, floors = np.zeros(LAYERS + 1, np.uint64), np.zeros(LAYERS + 1)
    mean_points = measure.above(dense_count).hazard()
    while mean_points > _NO_POINTS:  # the layers overhang the graph, so they need a little more area than it
        mean_points *= 1 + 2 / LAYERS
        if _stack(levels, first, mean_points / LAYERS, widths, floors):
            break

    point_counts = alias_table(
        _poisson_chances(mean_points) if points is None else np.eye(1, points + 1, points)[0]
    )
    return Tables(
        trials=Trials(dense_parts, chances.round().astype(np.int64)),
        point_counts=point_counts,
        layers=Layers(first, widths, floors),
        slots=1
        << max(
            int(_SLOTS_PER_POINT * (points or mean_points)), len(point_counts), last * (last < _MOST_SLOTS)
        ).bit_length(),
    )


@kernel
def _stack(levels: Levels, first: int, area: float, widths: Words, floors: Floats) -> bool:
    """Fill in layers of this area, each as wide as the graph at its floor. True if they reach its top."""
    width = levels.last - first + 1
    for layer in range(LAYERS):
        widths[layer] = width
        floors[layer + 1] = floors[layer] + area / max(width, 1)
        odds = grown = math.expm1(floors[layer + 1])
        for _ in range(_INVERSE_STEPS if levels.cap > 1 else 0):  # solves odds + … + odds^cap = grown
            odds = (grown + min(odds, 0.5) ** (levels.cap + 1)) / (1 + grown)
        heaviest = min(max(levels.log_z2 - math.log(odds), 0.0) / levels.gamma, 2.0**61)
        width = max(min(level_at(int(heaviest), levels.power) - first + 1, width), 0)
    return width == 0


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
    """Walker's alias table. An entry's high bits hold its column's own share, its low bits the alias."""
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

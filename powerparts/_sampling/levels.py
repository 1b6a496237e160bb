"""One level of a measure, as the kernels see it. `_model/occupancy.py` has the same laws for arrays."""

import math
from typing import NamedTuple

import numpy as np

from powerparts._family.powers import Power, power_of
from powerparts._jit import kernel
from powerparts._model.measure import Measure
from powerparts._model.occupancy import LEAST_FALL
from powerparts._sampling.streams import STRIDE, mix, uniform


class Levels(NamedTuple):
    """A measure and the last level that may be used."""

    power: Power
    gamma: float
    log_z2: float
    cap: float
    last: int


def for_kernels(measure: Measure) -> Levels:
    return Levels(power_of(measure.q), measure.gamma, measure.log_z2, float(measure.cap), measure.last)


@kernel
def log_odds_at(levels: Levels, part: int) -> float:
    return levels.log_z2 - levels.gamma * part


@kernel
def rate_at(levels: Levels, part: int) -> float:
    """The mean of the Poisson variable that is positive when this part occurs."""
    log_odds = log_odds_at(levels, part)
    if levels.cap == 1:
        return math.log1p(math.exp(log_odds))
    fall = max(abs(log_odds), LEAST_FALL)
    full = levels.cap * log_odds if log_odds > 0 else 0.0
    return full + math.log1p(-math.expm1(-levels.cap * fall) / math.expm1(fall))


@kernel
def copies_of(levels: Levels, stream: np.uint64, part: int) -> int:
    """How often a part occurs, given that it does: a geometric number, cut at the cap."""
    if levels.cap == 1:
        return 1
    log_odds = log_odds_at(levels, part)
    fall = max(abs(log_odds), LEAST_FALL)
    share = uniform(mix(stream - STRIDE) + np.uint64(part) * STRIDE)
    # A second copy has a chance below exp(−fall), and so below this. Most parts then need no logarithm.
    if log_odds < 0 and (1 - share) * (1 + fall * (1 + fall / 2 * (1 + fall / 3))) > 1:
        return 1
    extra = min(np.floor(math.log1p(share * math.expm1(-levels.cap * fall)) / -fall), levels.cap - 1)
    return int(levels.cap - extra if log_odds > 0 else 1 + extra)

"""The exact law of the number of parts, by a discrete Fourier transform."""

import math

import numpy as np

from powerparts._laws.law import IntegerLaw, tabulated
from powerparts._model.measure import Measure, mean_count
from powerparts._model.quadrature import Floats

_FULL = 45.0  # log-odds above which a level counts as occupied
_FALL = 36.0  # chances below exp(−_FALL) are neglected


def length_law(measure: Measure) -> IntegerLaw:
    measure, full = without_full_levels(measure, _FULL)
    moments = measure.moments()
    reach = count_reach(moments.cov[1, 1], _FALL)
    low, size = max(round(moments.mean[1]) - reach, 0), 2 * reach + 1
    turns = count_turns(size, moments.cov[1, 1], _FALL)
    turns = turns[turns >= 0]
    parts, weights = measure.rule()
    logs = log_transform(measure.log_odds(parts), weights, turns[:, None]) - 1j * turns * low
    return tabulated(low + len(full), np.fft.irfft(np.exp(logs).conj(), size), 1e-11)


def without_full_levels(measure: Measure, log_odds: float) -> tuple[Measure, range]:
    """The levels with log-odds below this, and those above."""
    last_full = min(int(measure.level_at(log_odds)), measure.last)
    return measure.above(last_full), range(measure.first, last_full + 1)


def count_reach(variance: float, fall: float) -> int:
    """By Bernstein's inequality, the length is this far from its mean with a chance below exp(−fall)."""
    return math.ceil(fall / 3 + math.sqrt(fall**2 / 9 + 2 * fall * variance))


def count_turns(size: int, variance: float, fall: float) -> Floats:
    """The angles of a transform of odd size at which the length's transform may exceed exp(−fall)."""
    turns = 2 * np.pi * np.arange(-(size // 2), size // 2 + 1) / size
    return turns[variance * (1 - np.cos(turns)) < fall]


def log_transform(log_odds: Floats, weights: Floats, angles: Floats) -> np.ndarray:
    """log E exp(i·Σ angle·count), with the levels along the last axis."""
    # A likely level turns for sure, and then back with a small chance. So the logarithm never wraps.
    likely = log_odds > 0
    chance = mean_count(-np.abs(log_odds))
    dip, rise = -2 * chance * np.sin(angles / 2) ** 2, chance * np.sin(angles)
    size = np.log1p(np.maximum(dip * (2 + dip) + rise**2, -1 + 1e-16)) / 2
    turn = np.arctan2(rise, 1 + dip)
    return (size * weights).sum(axis=-1) + 1j * (np.where(likely, angles - turn, turn) * weights).sum(axis=-1)

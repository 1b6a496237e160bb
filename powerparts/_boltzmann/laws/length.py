"""The likely numbers of parts and their chances, by a discrete Fourier transform.

The characteristic function of the length M is the product of the levels' ones. At T angles t = 2πk/T,

    (1/T)·Σ E[exp(itM)]·exp(−itm) = P(M ≡ m modulo T),

which is P(M = m) if T exceeds the range of the likely lengths. A concentration inequality gives that range.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import fft

from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.measure.saddle_point import with_length
from powerparts._laws.approximation import Approximation, tabulated
from powerparts._support.arrays import Floats
from powerparts._support.budget import heed
from powerparts._support.memory import make_room_for

_FULL = 45.0  # log-odds above which a level counts as full
_FALL = 34.0  # chances below exp(−_FALL) are neglected
_CROWD = 16  # parts on one level
_BYTES_A_LENGTH = 50  # of a table, while it is made
_MOST_TERMS = 2**19  # at once


def length_table(measure: Measure) -> Approximation:
    """Return the distribution function of the length."""
    measure, full = measure.split(_FULL)
    low, high = count_window(measure, _FALL)
    size = fft.next_fast_len(high - low + 2, real=True)
    make_room_for(_BYTES_A_LENGTH * size)
    rule, values = measure.rule(), np.zeros(size // 2 + 1, complex)
    start, stop = 0, 32
    may_revive = not all(copies.is_cap for copies in measure.family.sets_on(measure.within(_FALL).levels))
    while start < len(values):  # the transform falls off from 0, and mostly soon
        angles = 2 * np.pi / size * np.arange(start, min(stop, len(values)))
        values[start:stop] = np.exp(log_transform(measure, rule, angles[:, None]) - 1j * angles * low)
        if not may_revive and np.abs(values[(start + stop) // 2 : stop]).max(initial=0) < 1e-14:
            break
        start, stop = stop, stop + max(min(stop, _MOST_TERMS // (len(rule[0]) + 1)), 32)
    return tabulated(
        low + parts_in(measure, full),
        fft.irfft(values.conj(), size),
        1e-11 if measure.family.is_distinct else 1e-10,
    )


def chance_of_length(measure: Measure, length: int) -> float:
    """Return P(M = length). A level with many copies would widen the table greatly, so it is added apart."""
    is_crowded = measure.cap >= _CROWD and -1 / _CROWD < measure.peak < 0 and not measure.family.has_sets
    if measure.first >= measure.last or not is_crowded:
        return length_table(measure).mass(length)
    others = measure.above(measure.first) if measure.gamma > 0 else measure.up_to(measure.last - 1)
    copies = np.arange(int(min(length, measure.cap)) + 1)
    chances = np.exp(copies * measure.peak - measure.level_hazard(np.array(measure.peak)))
    return float(chances @ length_table(others).masses(length - copies))


def centred_on(measure: Measure, length: int) -> Measure:
    """Return the measure with the z₂ that makes this length likely. Given the length, z₂ does not matter."""
    return with_length(measure, min(length, measure.room - 0.25), slack=1e-3)


def parts_in(measure: Measure, full: range) -> int:
    """Return the number of parts on these full levels."""
    return int(measure.family.room(full.stop - 1, above=full.start - 1))


def count_window(measure: Measure, fall: float) -> tuple[int, int]:
    """Return the least and the greatest length, beyond each of which the chance is about exp(−fall) at most.

    They come from Bernstein's inequality or Chernoff's bound (Boucheron, Lugosi and Massart 2013).
    """
    moments = measure.moments()
    mean, variance = moments.mean[1], moments.cov[1, 1]
    if measure.family.is_distinct:  # Bernstein's inequality
        reach = fall / 3 + math.sqrt(fall**2 / 9 + 2 * fall * variance)
        return max(math.floor(mean - reach), 0), math.ceil(mean + reach)
    hazard, normal_tilt = measure.hazard(), math.sqrt(2 * fall / max(variance, 1))

    def chernoff(tilt: float) -> float:
        return (measure.tilted(length=tilt).hazard() - hazard + fall) / tilt

    if measure.family.has_sets:
        low, high = (tightest(chernoff, sign * normal_tilt) for sign in (-1, 1))
        return max(math.floor(low), 0), math.ceil(min(high, measure.room))
    # A high cap acts like none until the fullest level nears even odds, and then that level fills at once.
    is_far_from_full = -measure.peak * measure.cap > fall
    upward = min(normal_tilt, -0.95 * measure.peak) if is_far_from_full else normal_tilt
    low = max(chernoff(-normal_tilt * share) for share in (1, 0.3))
    return max(math.floor(low), 0), math.ceil(min(chernoff(upward * share) for share in (1, 0.7, 0.4, 0.15)))


def tightest(bound: Callable[[float], float], tilt: float) -> float:
    """Return the best of Chernoff's bounds at ever smaller tilts of one sign, until they get worse again."""
    best = math.copysign(math.inf, tilt)
    while math.isinf(value := bound(tilt)) or (value - best) * tilt < 0:
        best, tilt = value, 0.6 * tilt
    return best


def log_transform(measure: Measure, rule: tuple[Floats, Floats], angles: Floats) -> np.ndarray:
    """Return log E exp(i·Σ angle·ν), where `angles` has the rule's levels along its last axis."""
    heed()
    parts, weights = rule
    return (measure.sets_at(parts).log_transform(measure.log_odds(parts), angles) * weights).sum(axis=-1)

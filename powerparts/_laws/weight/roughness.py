"""How far the weight's point masses stray from a smooth curve.

There are two causes. Few partitions may share a weight, and then their number varies by chance. And powers
favour some remainders: a fourth power leaves 0 or 1 when divided by 16.
"""

import math
from functools import lru_cache

import numpy as np

from powerparts._arrays import Floats
from powerparts._laws.weight.problem import Problem
from powerparts._model import occupancy
from powerparts._model.measure import Measure

_MOST_LISTED = 2**11  # more levels than this are spread evenly over the remainders
_LARGEST_MODULUS = 256
_FEW_LEVELS = 512
_MODULI = (16, 9, 5, 7)  # they have the strongest waves of every q
_COMMON_MODULUS = math.prod(_MODULI)
_STRONGEST_WAVES = np.concatenate([np.arange(1, modulus // 2 + 1) / modulus for modulus in _MODULI])


def of_masses(problem: Problem) -> float:
    """A generous estimate of the largest departure, as a share of a mass."""
    by_chance = 5 * math.sqrt(_collision_chance(problem) / _typical_mass(problem))
    if by_chance > 1:
        return by_chance
    waves = 0.0
    for modulus in range(2, _LARGEST_MODULUS + 1):
        is_new = np.gcd(np.arange(modulus), modulus) == 1
        waves += float(_wave_heights(problem, modulus)[is_new].sum())
    return by_chance + waves


def of_cdf_by_chance(problem: Problem, blur: float) -> float:
    """The error of a distribution function that is smoothed over `blur` weights, from the first cause."""
    both_empty = math.exp(-2 * problem.measure.hazard()) / problem.chance  # that is one atom, and no noise
    collisions = max(_collision_chance(problem) - both_empty, 0)
    return 3 * math.sqrt(collisions * min(blur * _typical_mass(problem), 1))


def of_cdf_by_remainders(problem: Problem, *, without_singles: bool = False) -> float:
    """The same from the second cause, by the transform at its strongest waves. Many levels make it slight."""
    measure = problem.measure
    if measure.q == 1 or measure.q % 1 or problem.level_count > _FEW_LEVELS:
        return 0.0
    parts = measure.parts(np.arange(measure.first, measure.last + 1, dtype=np.int64))
    log_odds = measure.log_odds(parts.astype(float))
    angles = np.outer(2 * np.pi * _STRONGEST_WAVES, (parts % _COMMON_MODULUS).astype(float))
    if problem.length is not None:  # then a turn that all parts share does not damp a wave
        angles -= np.angle(np.exp(1j * angles) @ measure.count_variance(log_odds))[:, None]
    waves = np.exp(occupancy.log_transform(log_odds, measure.cap, angles).sum(axis=1))
    if without_singles:
        waves -= math.exp(-measure.hazard()) * (1 + np.exp(log_odds + 1j * angles).sum(axis=1))
    return 2 * _typical_mass(problem) * float(np.abs(waves) @ (1 / np.sin(np.pi * _STRONGEST_WAVES)))


def _collision_chance(problem: Problem) -> float:
    """That two draws are the same partition, or somewhat more."""
    measure = problem.measure
    parts, weights = measure.rule()
    return math.exp((weights * _log_agreement(measure, parts)).sum()) / problem.chance


def _wave_heights(problem: Problem, modulus: int) -> Floats:
    """For each a, a bound on |E exp(2πi·a·N / modulus)|."""
    measure = problem.measure
    if problem.level_count <= _MOST_LISTED:
        parts = measure.parts(np.arange(measure.first, measure.last + 1, dtype=np.int64))
        by_remainder: np.ndarray = np.bincount(
            parts % modulus, _mobility(measure, parts.astype(float)), modulus
        )
    else:
        nodes, weights = measure.rule()
        by_remainder = _shares_of_remainders(measure.q, modulus) * (weights * _mobility(measure, nodes)).sum()
    sums = np.fft.fft(by_remainder)
    # Given the length, a turn that all parts share does not damp a wave.
    aligned = sums.real if problem.length is None else np.abs(sums)
    return np.exp(aligned - by_remainder.sum())


def _typical_mass(problem: Problem) -> float:
    return 1 / (1 + math.sqrt(2 * math.pi) * problem.deviation)


@lru_cache(maxsize=512)
def _shares_of_remainders(q: float, modulus: int) -> Floats:
    if q % 1:
        return np.full(modulus, 1 / modulus)
    return np.bincount([pow(level, int(q), modulus) for level in range(modulus)], minlength=modulus) / modulus


def _log_agreement(measure: Measure, parts: Floats) -> Floats:
    """log P(two draws have equally many of this part)."""
    log_odds = -occupancy.fall_of(measure.log_odds(parts))
    return measure.level_hazard(2 * log_odds) - 2 * measure.level_hazard(log_odds)


def _mobility(measure: Measure, parts: Floats) -> Floats:
    """At most Σ P(k copies)·P(k + 1 copies). A level damps a wave by exp(−this·(1 − cos(its turn)))."""
    odds = np.exp(-occupancy.fall_of(measure.log_odds(parts)))
    return odds / (1 + odds**2) * np.exp(_log_agreement(measure, parts))

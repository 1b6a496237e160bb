"""The law of the weight as a Fourier series. It suits many parts, whose law is smooth.

Let the likely weights be the W integers from a. With u = (x − a + 1)/W and ψ_k = E exp(2πi·k·(N − a + ½)/W),

    P(N ≤ x) = u + Σ_(k≥1) Im[ψ_k·(1 − exp(−2πi·k·u))] / (πk).

This is the inversion formula on a lattice of frequencies (compare Davies 1973). The series ends where ψ_k has
died out, after a few dozen terms. It then misses any structure on the scale of single weights, which
`smoothing.py` estimates.
"""

import math
from functools import partial

import numpy as np

from powerparts._boltzmann.laws.length import log_transform
from powerparts._boltzmann.laws.weight import smoothing
from powerparts._boltzmann.laws.weight.problem import WeightProblem
from powerparts._laws.approximation import Approximation
from powerparts._support import rates
from powerparts._support.arrays import Floats, Integers

LEAST_ERROR = 1e-8  # it treats the weight as continuous, so it claims no better
_SMALL = 1e-6  # the series may end where the transform is below this
_MOST_TERMS = 2e6
_BUMPS_APART = 8.0  # with 2π·deviation below so many typical parts, each length makes a bump of its own


def law(problem: WeightProblem, seconds: float) -> Approximation | None:
    """Return the distribution function, or None unless the characteristic function dies out soon."""
    deviation, given = problem.moments._residual_deviation, problem.length is not None
    # Near the ground state the weight has a bump for each length, and ψ grows again after it has fallen.
    gap = problem.widest_gap
    if deviation < 1 or (not given and 2 * math.pi * deviation < _BUMPS_APART * problem.typical_part * gap):
        return None
    step = 2 * math.pi / problem.width
    count = math.ceil(7 / problem.deviation / step)
    # The floor of the transform is about the chance of the likeliest partition, at least exp(−2·Var M).
    if 2 * problem.moments.cov[1, 1] / gap**2 < -math.log(_SMALL * problem.chance) and not given:
        return None
    period = problem.count_period
    length_angles = 2 * np.pi * np.arange(-(period // 2), period // 2 + 1) / period
    if problem.measure.family.is_distinct:  # at the other angles the transform is negligible
        length_angles = length_angles[problem.moments.cov[1, 1] * (1 - np.cos(length_angles)) < problem.fall]
    values, terms = np.empty(0, complex), 0
    while True:
        frequencies: Floats = step * np.arange(len(values) + 1, count + 1, dtype=float)
        rule = problem.measure.rule(frequencies[-1])
        terms += len(frequencies) * len(length_angles) * len(rule[0])
        if terms > min(seconds * rates.INVERSION_TERMS, _MOST_TERMS):
            return None
        values = np.append(values, _transform(problem, rule, frequencies, length_angles))
        if (rest := np.abs(values[count * 3 // 4 :]).max()) < min(_SMALL, problem.tolerance / 10):
            break
        count = count * 3 // 2

    orders = np.arange(1, count + 1)
    coefficients = values / (np.pi * orders)
    start = problem.offset + problem.window[0]
    # One weight has a chance of about 1/deviation, and even a smooth law misplaces a small share of that.
    lattice_error = (1e-3 if problem.measure.family.step == 1 else 1 / 50) / deviation
    lattice_error += smoothing.scatter_error(problem, problem.width / (2 * count))
    lattice_error += smoothing.congruence_error(problem) + smoothing.bunching_error(problem, math.inf)
    cdf = partial(_series, start, problem.width, coefficients)
    return Approximation(cdf, LEAST_ERROR + problem.neglected + rest + lattice_error)


def _series(start: int, width: int, coefficients: np.ndarray, x: Integers) -> Floats:
    """Return the sum of the series at each x, where the coefficients are ψ_k/(πk)."""
    share = ((x - start + 1) / width).clip(0, 1)
    oscillating = np.polynomial.polynomial.polyval(np.exp(-2j * np.pi * share), np.append(0, coefficients))
    return share + (coefficients.sum() - oscillating).imag


def _transform(
    problem: WeightProblem, rule: tuple[Floats, Floats], frequencies: Floats, length_angles: Floats
) -> np.ndarray:
    """Return ψ at these frequencies. A sum over the angles of the length picks out the given length."""
    parts, length = rule[0], problem.length or 0
    centre = 0.0 if problem.length is None else problem.typical_part
    angles = frequencies[:, None] * (parts - centre)
    shift = frequencies * (centre * length - problem.window[0] + 0.5)
    total = sum(
        np.exp(
            log_transform(problem.measure, rule, angles + length_angle) + 1j * (shift - length_angle * length)
        )
        for length_angle in length_angles
    )
    return np.asarray(total) / (problem.count_period * problem.chance)

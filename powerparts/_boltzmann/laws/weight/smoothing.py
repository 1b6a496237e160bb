"""Estimates of how far the weight's law departs from a smooth curve, which a smooth method cannot see.

There are three causes.

- Scatter: few partitions may share a weight, and their number then varies as if by chance. If two draws are
  the same partition with the chance C, a range of weights with the mass p is off by about √(Cp).
- Congruences: powers favour some remainders, as a fourth power is 0 or 1 modulo 16. The characteristic
  function then has peaks at the angles 2πa/k, and each adds an oscillation of its own relative size to the
  masses.
- Bunching: the parts may lie on a coarse lattice or in clusters, as coins do.

These estimates are our own, and are no bounds. Tests compare them with true errors.
"""

import math

import numpy as np

from powerparts._boltzmann.laws.weight.problem import WeightProblem
from powerparts._boltzmann.laws.weight.support import Lattice, weight_lattice
from powerparts._boltzmann.measure import level_sets, occupancy
from powerparts._boltzmann.measure.measure import Measure
from powerparts._family.exponential_sums import exponential_sums
from powerparts._support.arrays import Complexes, Floats

_MOST_LISTED = 2**11  # more levels than this share the remainders of so many
_LARGEST_MODULUS = 256  # of the congruences that are checked for a point mass
_FEW_LEVELS = 512
_TELLING = 16  # levels of one class, whose differences have no more in common than all of them
_MODULI = (16, 9, 5, 7)  # the denominators of the highest peaks for q ≤ 4
_COMMON_MODULUS = math.prod(_MODULI)
_PEAK_FRACTIONS = np.concatenate([np.arange(1, modulus // 2 + 1) / modulus for modulus in _MODULI])


def mass_irregularity(problem: WeightProblem, lattice: Lattice) -> float:
    """Estimate generously the largest share by which a mass on this lattice departs
    from the local average.
    """
    measure = problem.measure
    by_chance = 5 * math.sqrt(_collision_chance(problem) / (lattice.span * _typical_mass(problem)))
    if by_chance > 1 or not problem.level_count:
        return by_chance
    is_ragged = measure.family.source.is_finite or problem.widest_gap > 1
    if is_ragged or bunching_period(problem) > _LARGEST_MODULUS * lattice.span:
        return math.inf  # the masses may oscillate with any period
    nodes, weights = measure.rule()
    damping, peaks = float(weights @ _damping(measure, nodes)), 0.0
    shifts = _shifts(measure) if problem.length is None else None
    for modulus in range(2, _LARGEST_MODULUS + 1):
        is_new = np.gcd(np.arange(modulus), modulus) == 1
        sums = _damping_sums(problem, lattice, modulus, damping)
        # Given the length, a phase that all parts share does not lower a peak.
        aligned = np.abs(sums) if shifts is None else np.outer(sums, shifts).real.max(axis=1)
        peaks += float(np.exp(aligned - damping)[is_new].sum())  # bounds on |E exp(2πi·a·N / modulus)|
    return by_chance + peaks


def bunching_period(problem: WeightProblem) -> float:
    """Estimate the longest period with which the parts or their sets may make the weights bunch."""
    period = _period_of_the_parts(problem)
    return period if problem.widest_gap == 1 else problem.widest_gap * max(period, 1)


def _period_of_the_parts(problem: WeightProblem) -> float:
    """Estimate the longest period with which the source makes the weights bunch; 0 without gaps."""
    measure, source = problem.measure, problem.measure.family.source
    if source.is_consecutive or not problem.level_count:
        return 0.0
    if source.is_finite:  # parts that bunch leave wide gaps
        parts = measure.family.float_parts(measure.first, measure.last + 1)
        gaps = np.diff(parts, prepend=parts[0] if problem.length else 0.0)
        weights = gaps * np.maximum(_damping(measure, parts), 1e-300)
        return float(weights @ gaps / weights.sum()) if weights.any() else 0.0
    period, modulus = source.period, source.modulus
    if measure.family.is_rounded:
        return modulus
    # The highest levels of each class: the first few primes are unlike the others.
    rows = min(problem.level_count // period, _TELLING)
    table = measure.parts(np.arange(measure.last - rows * period, measure.last) + 1).reshape(rows, period)
    return float(np.gcd.reduce(np.diff(table, axis=0), axis=0).max(initial=modulus))


def bunching_error(problem: WeightProblem, blur: float) -> float:
    """Estimate the error from bunching, in a distribution function that is smoothed over `blur` weights."""
    return min(bunching_period(problem), blur) * _typical_mass(problem)


def scatter_error(problem: WeightProblem, blur: float) -> float:
    """Estimate the error from scatter, in a distribution function that is smoothed over `blur` weights."""
    both_empty = math.exp(-2 * problem.measure.hazard()) / problem.chance  # that is one atom, and no noise
    collisions = max(_collision_chance(problem) - both_empty, 0)
    return 3 * math.sqrt(collisions * min(blur * _typical_mass(problem), 1))


def congruence_error(problem: WeightProblem, *, without_singles: bool = False) -> float:
    """Estimate the error from congruences, in a smoothed distribution function.

    If the characteristic function is ψ at the angle 2πa/k, the masses oscillate by 2|ψ| of their size, and
    their sum by that over 2·sin(πa/k) times one mass. This adds up twice that for the moduli with the highest
    peaks. With many levels, a single mass is too small for it to matter.
    """
    measure = problem.measure
    if measure.family.step or measure.family.is_rounded or problem.level_count > _FEW_LEVELS:
        return 0.0
    parts = measure.parts(np.arange(measure.first, measure.last + 1, dtype=np.int64))
    log_odds, lattice = measure.log_odds(parts.astype(float)), weight_lattice(measure, problem.length)
    angles = np.outer(2 * np.pi * _PEAK_FRACTIONS, (lattice.reduced(parts) % _COMMON_MODULUS).astype(float))
    if problem.length is not None:  # then a phase that all parts share does not lower a peak
        angles -= np.angle(np.exp(1j * angles) @ measure.count_variance(log_odds, parts))[:, None]
    sets = measure.sets_at(parts)
    peaks = np.exp(sets.log_transform(log_odds, angles).sum(axis=1))
    if without_singles:
        peaks -= math.exp(-measure.hazard()) * (
            1 + np.exp(1j * angles) @ sets.each(level_sets.odds_of_one, log_odds)
        )
    return (
        2
        * lattice.span
        * _typical_mass(problem)
        * float(np.abs(peaks) @ (1 / np.sin(np.pi * _PEAK_FRACTIONS)))
    )


def _collision_chance(problem: WeightProblem) -> float:
    """Return the chance that two draws are the same partition, or somewhat more."""
    measure = problem.measure
    parts, weights = measure.rule()
    return math.exp((weights * _log_agreement(measure, parts)).sum()) / problem.chance


def _shifts(measure: Measure) -> np.ndarray:
    """Return the parts' mean phase factor exp(itℓ) for small t.

    A peak lies where it offsets that of a fraction.
    """
    weight, length = measure.moments().mean
    frequencies = np.linspace(-np.pi, np.pi, 129) * length / weight
    nodes, weights = measure.rule(frequencies[-1])
    shares = weights * _damping(measure, nodes)
    return np.exp(1j * np.outer(frequencies, nodes)) @ shares / shares.sum()


def _damping_sums(problem: WeightProblem, lattice: Lattice, modulus: int, total: float) -> Complexes:
    """Return the exponential sums of the parts, weighted by their levels' damping, which has this `total`."""
    measure, source = problem.measure, problem.measure.family.source
    if problem.level_count <= _MOST_LISTED:
        parts = measure.parts(np.arange(measure.first, measure.last + 1, dtype=np.int64))
        return exponential_sums(lattice.reduced(parts), modulus, _damping(measure, parts.astype(float)))
    if measure.family.is_rounded and source.is_all_integers:  # rounded powers fall evenly into the classes
        return total * exponential_sums(np.arange(modulus), modulus)
    cycle = modulus * source.period
    count = _MOST_LISTED // cycle * cycle or min(cycle, problem.level_count)
    parts = measure.parts(np.arange(measure.last - count, measure.last) + 1)
    return total * exponential_sums(lattice.reduced(parts), modulus)


def _typical_mass(problem: WeightProblem) -> float:
    """Return about the largest mass of one weight, by the normal law."""
    return 1 / (1 + math.sqrt(2 * math.pi) * problem.deviation)


def _log_agreement(measure: Measure, parts: Floats) -> Floats:
    """Return log P(two draws have equally many copies of this part)."""
    log_odds = measure.log_odds(parts)
    if not measure.family.has_sets:  # vacancies then have the same law, and keep more digits
        log_odds = -occupancy.fall_of(log_odds)
    return measure.level_hazard(2 * log_odds, parts) - 2 * measure.level_hazard(log_odds, parts)


def _damping(measure: Measure, parts: Floats) -> Floats:
    """Return each level's damping D, for which |E exp(itν)| ≤ exp(−D·(1 − cos t)).

    Any D up to Σ P(ν = k)·P(ν = k + 1) will do, and this one equals that for distinct parts. A set
    that is no cap gets 0.
    """
    odds = np.exp(-occupancy.fall_of(measure.log_odds(parts)))
    damps = measure.sets_at(parts).values(lambda copies: copies.is_cap and copies.most > 0, len(parts))
    return damps * odds / (1 + odds**2) * np.exp(_log_agreement(measure, parts))

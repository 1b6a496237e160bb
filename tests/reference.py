"""Slow, plain twins of the library's numerics. They use only a model's q, γ and log z₂."""

import math

import mpmath
import numpy as np
from scipy import stats
from scipy.special import expit

REJECT = 1e-4  # the p-value below which a seeded statistical test fails


def members_of(source, limit):
    """Straight from their definitions."""
    if not isinstance(source, str):
        return sorted(member for member in source if member <= limit)
    if source == "triangular":
        return [k * (k + 1) // 2 for k in range(1, math.isqrt(2 * limit) + 1) if k * (k + 1) <= 2 * limit]
    if source == "fibonacci":
        numbers = [1, 2]
        while numbers[-1] <= limit:
            numbers.append(numbers[-1] + numbers[-2])
        return members_of(numbers, limit)
    if source == "primes":
        is_prime = np.arange(limit + 1) > 1
        for divisor in range(2, math.isqrt(limit) + 1):
            is_prime[divisor * divisor :: divisor] = False
        return np.flatnonzero(is_prime).tolist()
    residues, modulus = {"all": "0 mod 1", "odd": "1 mod 2"}.get(source, source).split(" mod ")
    classes = (range(int(each) or int(modulus), limit + 1, int(modulus)) for each in residues.split(","))
    return sorted(member for each in classes for member in each)


def allowed_parts(q, source, largest):
    members = members_of(source, int((largest + 1) ** (1 / q)) + 1)
    parts = (member**q if q % 1 == 0 else math.floor(member**q + 1e-9) for member in members)
    return [part for part in parts if part <= largest]


def levels_of(model, last=None):
    """Every part that matters, and the chance that it is present."""
    if last is None:
        last = math.ceil(((max(model.log_z2, 0) + 80) / model.gamma) ** (1 / model.q))
    parts = np.arange(1, last + 1, dtype=float) ** model.q
    return parts, expit(model.log_z2 - model.gamma * parts)


def last_level(model):
    near = round(model.cutoff ** (1 / model.q)) if model.q > 1 else model.cutoff
    assert near**model.q == model.cutoff
    return near


def direct_moments(model, last=None):
    parts, chances = levels_of(model, last)
    variances = chances * expit(model.gamma * parts - model.log_z2)
    cross = np.sum(parts * variances)
    mean = [np.sum(parts * chances), np.sum(chances)]
    return np.array(mean), np.array([[np.sum(parts**2 * variances), cross], [cross, np.sum(variances)]])


def mpmath_sum(model, term, first=1):
    """Σ term(part, odds) from this level on, by Euler–Maclaurin in 30 digits, for millions of levels."""
    with mpmath.workdps(30):
        gamma, log_z2 = mpmath.mpf(model.gamma), mpmath.mpf(model.log_z2)

        def at(level):
            return term(level**model.q, mpmath.exp(log_z2 - gamma * level**model.q))

        first = mpmath.mpf(first)
        edges = [
            (first**model.q + fall / gamma) ** (mpmath.mpf(1) / model.q) for fall in (0, 1, 3, 9, 27, 90)
        ]
        return float(mpmath.quad(at, edges) + at(first) / 2 - mpmath.diff(at, first) / 12)


def chi_squared(observed, expected):
    """The p-value of counts against expected counts, with the rare outcomes pooled."""
    order = np.argsort(expected)
    observed, expected = np.asarray(observed)[order], np.asarray(expected)[order]
    rare = max(np.searchsorted(expected, 10), np.searchsorted(np.cumsum(expected), 10) + 1)
    pooled = [np.append(counts[rare:], counts[:rare].sum()) for counts in (observed, expected)]
    return stats.chisquare(*pooled).pvalue


def every_partition(q, heaviest, smallest=1):
    """All partitions into distinct q-th powers up to this weight, with roots from `smallest` up."""
    yield ()
    root = smallest
    while root**q <= heaviest:
        yield from ((*larger, root**q) for larger in every_partition(q, heaviest - root**q, root + 1))
        root += 1

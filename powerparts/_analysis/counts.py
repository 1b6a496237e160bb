"""The formulas that counts of partitions approach as the weight n grows.

With a fixed number m of parts, the partitions of weight up to n are lattice points in a body, and their
number is close to its volume (Theorem 4.3):

    V(n) = Γ(1 + 1/q)^m · n^(m/q) / (m! · Γ(1 + m/q)).

The average count at the one weight n is the slope V′(n) = V(n)·m/(qn). Hardy and Littlewood's singular series
is the factor by which the remainders of n change that average.

With any number of parts, Hardy and Ramanujan's formulas apply to the q-th powers (section 1.1). For only k
allowed parts a₁, …, a_k, each used any number of times, the count approaches Schur's

    n^(k−1) / ((k − 1)! · a₁⋯a_k).
"""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from powerparts._boltzmann.laws.classical import log_total
from powerparts._counting.circle_method.singular_series import singular_series
from powerparts._counting.space import Space, log_volume
from powerparts._family.family import Family
from powerparts._support.arrays import Floats, Integers

_MOST_COINS = 1000
_FAINTEST_BAND = 0.005  # a singular series that stays nearer to 1 is left out


class Formula(NamedTuple):
    """An asymptotic count at some weights."""

    kind: Literal["volume", "total", "coins"]
    logs: Floats
    is_proved: bool  # by the paper, or classical
    singular: Floats | None = None  # a factor for the remainders of each weight

    @property
    def best_logs(self) -> Floats:
        """Return the logarithms with the singular series included, if there is one, and NaN where it is 0."""
        if self.singular is None:
            return self.logs
        return self.logs + np.log(np.where(self.singular > 0, self.singular, np.nan))


def formula_at(space: Space, weights: Integers, *, cumulative: bool) -> Formula | None:
    """Return the asymptotic count for a space's family and lengths, or None if no formula applies."""
    family, length = space.family, space.shortest
    is_cut = family.max_part is not None and family.max_part < space.high
    # Nearly all the points of the body have distinct coordinates, so the volume needs single copies.
    if length == space.longest > 0 and family.exponent and family.rules.usual.least == 1 and not is_cut:
        return _volume(family, length, weights, cumulative=cumulative)
    if length > 1 or space.longest < space.high or family.has_sets:
        return None
    if Family(family.q, family.source).has_every_power and not is_cut:
        logs = None if cumulative else log_total(int(family.q), family.cap, weights)
        return None if logs is None else Formula("total", logs, True)
    if family.is_unlimited and family.last_level <= min(space.last_level, _MOST_COINS):
        return _coins(family, weights, cumulative=cumulative)
    return None


def _volume(family: Family, length: int, weights: Integers, *, cumulative: bool) -> Formula:
    """Return V(n) if `cumulative`, and otherwise V′(n), for parts that are close to scale·j^exponent."""
    source, exponent = family.source, family.exponent or family.q
    scale = source.leading_coefficient**family.q
    up_to = np.asarray(log_volume(exponent, length, weights / scale))
    is_the_papers = replace(family, max_part=None).is_the_papers
    if cumulative:
        return Formula("volume", up_to, is_the_papers)
    singular = singular_series(family, length, weights)
    if singular is not None and np.abs(singular - 1).max() < _FAINTEST_BAND:
        singular = None
    return Formula("volume", up_to + np.log(length / (exponent * weights)), is_the_papers, singular)


def _coins(family: Family, weights: Integers, *, cumulative: bool) -> Formula:
    """Return Schur's formula, or its integral. If the parts have a common divisor, it holds on average."""
    degree = family.last_level - (not cumulative)
    product = np.log(family.parts(np.arange(1, family.last_level + 1))).sum()
    return Formula("coins", degree * np.log(weights) - math.lgamma(degree + 1) - product, True)


def lattice_region(q: float, weight: int) -> tuple[Floats, Floats]:
    """Return points (j₁, j₂) of the curve j₁^q + j₂^q = weight, from the axis to the diagonal (Figure 2)."""
    j2 = np.linspace(0, weight ** (1 / q) / 2 ** (1 / q), 80)
    return (weight - j2**q) ** (1 / q), j2


def lattice_points(family: Family, weight: int) -> Integers:
    """Return a row for each pair of levels j₁ > j₂ > 0 whose two parts add up to at most the weight."""
    parts = family.parts(np.arange(1, family.level_of(weight) + 1))
    return np.argwhere(np.tril(np.add.outer(parts, parts) <= weight, -1)) + 1

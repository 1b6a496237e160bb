"""How far an exact law is from a limit law, and how well a sample fits an exact one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr, chdtrc

from powerparts._arrays import Floats, Integers
from powerparts._laws.law import DensityLaw, Law, least_reaching

_COARSEST_MASS = 1 / 128  # of the exact law, between two neighbouring probes
_LEAST_EXPECTED = 10
_UNNOTICED_SHIFT = 0.05  # standard deviations of χ²; it moves the law of the p-value by 0.02 at most


class Fit(NamedTuple):
    statistic: float
    freedom: int
    p_value: float


def kolmogorov(exact: Law, limits: Sequence[Law], top: int) -> list[float]:
    """sup |F − G| for each limit law. The exact one lives on the integers from 0 to `top`, and on ∞."""
    probes = np.array([0, top])
    while True:  # this finds the bulk of the law and its heavy atoms, at any scale
        heavy = np.flatnonzero((np.diff(exact.cdf(probes)) > _COARSEST_MASS) & (np.diff(probes) > 1))
        if not heavy.size:
            break
        probes = _split(probes, heavy, 4)
    return [_largest_gap(exact, limit, probes) for limit in limits]


def gaps_at(exact: Law, limits: Sequence[Law], probes: Integers) -> list[Floats]:
    """|F − G| at each probe or just below it, whichever is larger, for each limit law."""
    at, below = exact.cdf([probes, probes - 1])
    gaps = []
    for law in limits:
        limit_at = law.cdf(probes)
        if isinstance(law, DensityLaw):  # it jumps nowhere but at 0
            limit_below = np.where(probes > 0, limit_at, 0.0)
        else:
            limit_below = law.cdf(np.nextafter(probes.astype(float), -np.inf).clip(None, probes - 1e-9))
        gaps.append(np.maximum(np.abs(at - limit_at), np.abs(below - limit_below)))
    return gaps


def chi_squared(counts: Integers, chances: Floats, error: float) -> Fit | None:
    """Pearson's test, which holds for discrete data. None if no two cells can be tested.

    Neighbouring cells are pooled until each expects ten draws, and further until the law's `error` cannot
    shift the statistic noticeably. So the p-value is nearly uniform for a right sampler.
    """
    size, least = counts.sum(), float(_LEAST_EXPECTED)
    while len(starts := _pool_starts(size * chances, least)) > 1:
        observed, expected = np.add.reduceat(counts, starts), size * np.add.reduceat(chances, starts)
        freedom = len(starts) - 1
        # A cell's chance is a difference of two values of the distribution function.
        worst_shift = ((2 * error * size) ** 2 / expected).sum()
        if worst_shift <= _UNNOTICED_SHIFT * np.sqrt(2 * freedom):
            statistic = float(((observed - expected) ** 2 / expected).sum())
            return Fit(statistic, freedom, float(chdtrc(freedom, statistic)))
        least *= 1.5
    return None


def noise_band(chances: Floats, size: int, share: float = 0.95) -> tuple[Integers, Integers]:
    """For each cell, the least and the greatest count of a central interval with at least this chance."""
    tail, chances = (1 - share) / 2, chances.clip(0, 1)

    def quantile(level: float) -> Integers:
        return least_reaching(lambda counts: bdtr(counts, size, chances), np.full(len(chances), level), size)

    return quantile(tail), quantile(1 - tail)


def _pool_starts(expected: Floats, least: float) -> list[int]:
    starts, pooled = [0], 0.0
    for index, (own, left) in enumerate(zip(expected, expected[::-1].cumsum()[::-1], strict=True)):
        if min(pooled, left) >= least:
            starts.append(index)
            pooled = 0.0
        pooled += own
    return starts


def _largest_gap(exact: Law, limit: Law, probes: Integers) -> float:
    largest = 0.0
    for _ in range(4):  # each round looks closer around the widest gaps so far
        (gaps,) = gaps_at(exact, [limit], probes)
        largest = max(largest, float(gaps.max()))
        widest = np.argsort(gaps)[-4:]
        around = np.unique(np.append(widest - 1, widest).clip(0, max(len(probes) - 2, 0)))
        if len(probes) < 2:
            break
        probes = np.unique(_between(probes, around, 12))
    return largest


def _between(probes: Integers, intervals: Integers, pieces: int) -> Integers:
    lows, widths = probes[intervals, None], np.diff(probes)[intervals, None]
    steps = np.arange(pieces + 1)
    return (lows + widths // pieces * steps + widths % pieces * steps // pieces).ravel()


def _split(probes: Integers, intervals: Integers, pieces: int) -> Integers:
    return np.union1d(probes, _between(probes, intervals, pieces))

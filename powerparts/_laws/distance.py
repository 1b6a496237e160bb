"""How far an exact law is from a limit law, and how well a sample fits an exact one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from powerparts._arrays import Floats, Integers
from powerparts._laws.law import Law

_COARSEST_MASS = 1 / 128  # of the exact law, between two neighbouring probes
_LEAST_EXPECTED = 10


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


def chi_squared(counts: Integers, chances: Floats, error: float) -> Fit | None:
    """Pearson's test, which holds for discrete data. None if there are too few draws for two cells.

    Neighbouring cells are pooled until each expects ten draws. The law's own `error` is forgiven.
    """
    size = counts.sum()
    starts, expected_so_far = [0], 0.0
    for index, (expected, left) in enumerate(
        zip(size * chances, size * chances[::-1].cumsum()[::-1], strict=True)
    ):
        if min(expected_so_far, left) >= _LEAST_EXPECTED:
            starts.append(index)
            expected_so_far = 0.0
        expected_so_far += expected
    if len(starts) < 2:
        return None
    observed, expected = np.add.reduceat(counts, starts), size * np.add.reduceat(chances, starts)
    statistic = float(((np.abs(observed - expected) - size * error).clip(0) ** 2 / expected).sum())
    return Fit(statistic, len(starts) - 1, float(chdtrc(len(starts) - 1, statistic)))


def _largest_gap(exact: Law, limit: Law, probes: Integers) -> float:
    largest = 0.0
    for _ in range(4):  # each round looks closer around the widest gaps so far
        before = np.nextafter(probes.astype(float), -np.inf).clip(None, probes - 1e-9)
        gaps = np.maximum(
            np.abs(exact.cdf(probes) - limit.cdf(probes)), np.abs(exact.cdf(probes - 1) - limit.cdf(before))
        )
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

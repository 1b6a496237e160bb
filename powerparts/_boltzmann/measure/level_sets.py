"""The number ν of parts on a level with any set B of multiplicities: P(ν = k) = w^k / F(w) (Lemma 2.1).

Here F(w) = Σ w^k over the k in B. Given that ν lies in the run s, s + d, …, s + Kd, it is s + d·ν′, where
ν′ has the odds w^d and the cap K. So ν is a mixture of 0 and of the laws in `occupancy.py`, one for
each run.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from powerparts._boltzmann.measure import occupancy
from powerparts._family.copies import CopyRules, CopySet
from powerparts._support.arrays import Complexes, Floats, Integers
from powerparts._support.memory import kept

_LEAST_LOG = -37.0  # of the modulus of one level's characteristic function; less is rounding
_ALIASING = 45.0  # the fall of a series' terms within one period of its Fourier transform
_INSIDE = 0.025  # how far a series is evaluated within its radius, in logarithms, for a least member of 1


@dataclass(frozen=True, eq=False)
class LevelSets:
    """The sets of some levels. `kinds` has the place of each level's set, unless there is only one.

    The methods take arrays whose last axes are those of the levels.
    """

    sets: tuple[CopySet, ...]
    kinds: Integers | None = None

    @classmethod
    def of(cls, rules: CopyRules, parts: np.ndarray | None) -> "LevelSets":
        if not rules.own:
            return cls((rules.usual,))
        assert parts is not None
        return cls(rules.sets, rules.kinds_of(parts))

    def mean(self, log_odds: Floats) -> Floats:
        return self.each(_mean, log_odds)

    def variance(self, log_odds: Floats) -> Floats:
        return self.each(_variance, log_odds)

    def hazard(self, log_odds: Floats) -> Floats:
        """Return log F(w), which is −log P(the level is empty)."""
        return self.each(hazard, log_odds)

    def log_transform(self, log_odds: Floats, angles: Floats) -> Complexes:
        """Return log E exp(itν) at the angles t."""
        return self.each(log_transform, log_odds, angles)

    def log_odds_from(self, log_odds: Floats, least: int) -> Floats:
        """Return log Σ w^k over the members k from `least` ≥ 1 up."""
        return self.each(lambda copies, logs: log_odds_from(copies, logs, least), log_odds)

    def values(self, value_of: Callable[[CopySet], float], count: int) -> Floats:
        """Return a number that depends on the set alone, for each of so many levels."""
        values = np.array([value_of(copies) for copies in self.sets], float)
        return np.full(count, values[0]) if self.kinds is None else values[self.kinds]

    def at(self, place: int) -> CopySet:
        return self.sets[0 if self.kinds is None else self.kinds[place]]

    def taken(self, places: np.ndarray) -> "LevelSets":
        return self if self.kinds is None else LevelSets(self.sets, self.kinds[places])

    def each(self, formula: Callable[..., np.ndarray], *arrays: np.ndarray) -> np.ndarray:
        """Return formula(set, *arrays), with each level's own set."""
        if self.kinds is None or not self.kinds.any():
            return formula(self.sets[0], *arrays)
        kinds, *spread = np.broadcast_arrays(self.kinds, *arrays)
        if not kinds.size:
            return formula(self.sets[0], *spread)
        order = np.argsort(kinds, axis=None, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(kinds.ravel()[order])) + 1)
        flat = [each.ravel() for each in spread]
        found = np.concatenate(
            [formula(self.sets[kinds.flat[at[0]]], *(each[at] for each in flat)) for at in groups]
        )
        values = np.empty_like(found)
        values[order] = found
        return values.reshape(kinds.shape)


def _is_plain(copies: CopySet) -> bool:
    return copies.is_cap and bool(copies.runs)


def _log_runs(copies: CopySet, log_odds: Floats) -> list[Floats]:
    """Return log Σ w^k over each run."""
    return [
        run.start * log_odds + (occupancy.hazard(run.step * log_odds, run.size - 1) if run.size > 1 else 0.0)
        for run in copies.runs
    ]


def log_odds_from(copies: CopySet, log_odds: Floats, least: int) -> Floats:
    total = np.full(np.shape(log_odds), -np.inf)
    for logs in _log_runs(copies.at_least(least), log_odds):
        total = np.logaddexp(total, logs)
    return total


def hazard(copies: CopySet, log_odds: Floats) -> Floats:
    if _is_plain(copies):
        return occupancy.hazard(log_odds, copies.most)
    return np.logaddexp(0, log_odds_from(copies, log_odds, 1))


def odds_of_one(copies: CopySet, log_odds: Floats) -> Floats:
    """Return P(ν = 1) / P(ν = 0)."""
    return np.exp(log_odds) * (copies.least == 1)


def _shares(copies: CopySet, log_odds: Floats) -> tuple[Floats, list[Floats]]:
    """Return P(ν = 0), and the chance of each run. They are scaled last, so that they add up to 1."""
    logs = [np.zeros(np.shape(log_odds)), *_log_runs(copies, log_odds)]
    odds = np.exp(logs - np.max(logs, axis=0))
    empty, *runs = odds / odds.sum(axis=0)
    return empty, runs


def _run_means(copies: CopySet, log_odds: Floats) -> list[Floats | int]:
    return [
        run.start + run.step * occupancy.mean(run.step * log_odds, run.size - 1)
        if run.size > 1
        else run.start
        for run in copies.runs
    ]


def _mean(copies: CopySet, log_odds: Floats) -> Floats:
    if _is_plain(copies):
        return occupancy.mean(log_odds, copies.most)
    empty, shares = _shares(copies, log_odds)
    return sum(
        (share * mean for share, mean in zip(shares, _run_means(copies, log_odds), strict=True)), 0 * empty
    )


def _variance(copies: CopySet, log_odds: Floats) -> Floats:
    """Return Var ν, as the variance between the runs plus that within them."""
    if _is_plain(copies):
        return occupancy.variance(log_odds, copies.most)
    (empty, shares), means = _shares(copies, log_odds), _run_means(copies, log_odds)
    mean = sum(share * own for share, own in zip(shares, means, strict=True))
    variance = empty * mean**2
    for run, share, own in zip(copies.runs, shares, means, strict=True):
        within = run.step**2 * occupancy.variance(run.step * log_odds, run.size - 1) if run.size > 1 else 0.0
        variance = variance + share * ((own - mean) ** 2 + within)
    return variance


def log_transform(copies: CopySet, log_odds: Floats, angles: Floats) -> Complexes:
    """Return log E exp(itν), with all its digits where the level is nearly always empty or full.

    The phase is measured from that of the likeliest ν. It can then wrap only where the modulus is well below
    1, and the product over a run of levels that is long enough to be integrated is negligible there.
    """
    if _is_plain(copies):
        return occupancy.log_transform(log_odds, copies.most, angles)
    empty, shares = _shares(copies, log_odds)
    usual = np.where(log_odds > 0, copies.most if copies.most < math.inf else 0, 0)
    rise = empty * special.expm1(-1j * angles * usual)
    for run, share in zip(copies.runs, shares, strict=True):
        logs = 1j * angles * (run.start - usual)
        if run.size > 1:
            logs = logs + occupancy.log_transform(run.step * log_odds, run.size - 1, run.step * angles)
        rise = rise + share * special.expm1(logs)
    logs = special.log1p(rise)
    return np.maximum(logs.real, _LEAST_LOG) + 1j * (logs.imag + angles * usual)


@kept(256)
def log_odds_for(copies: CopySet, occupied_odds: float) -> float:
    """Return the log w ≤ 0 up to which F(w) − 1 is at most these odds, by bisection."""
    low, high = -math.log1p(1 / occupied_odds), 0.0  # the first would do even without any limit
    for _ in range(50):
        middle = (low + high) / 2
        is_within = log_odds_from(copies, np.array(middle), 1) <= math.log(occupied_odds)
        low, high = (middle, high) if is_within else (low, middle)
    return low


def log_radius(copies: CopySet) -> float:
    """Return a log r within which the series of log F(w) converges.

    For a cap r is 1. Otherwise F may have zeros in the unit disc, but none where |F − 1| < 1.
    """
    return 0.0 if copies.is_cap else log_odds_for(copies, 1.0) - _INSIDE / copies.least


def series_factors(copies: CopySet, orders: Integers) -> Floats:
    """Return the c_k in log F(w) = Σ c_k·(w/r)^k/k, for the r of `log_radius`."""
    if copies.is_cap:
        return occupancy.series_factors(orders, copies.most) * bool(copies.runs)
    size = fft.next_fast_len(int(orders.max(initial=0) + _ALIASING * copies.least / _INSIDE), real=True)
    radius = np.array(log_radius(copies))
    values = hazard(copies, radius) + log_transform(
        copies, radius, -2 * np.pi / size * np.arange(size // 2 + 1)
    )
    is_term = (orders >= copies.least) & (orders % copies.divisor == 0)  # the others would hold only rounding
    return np.where(is_term, orders * fft.irfft(values, size)[orders], 0.0)

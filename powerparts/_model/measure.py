"""The Boltzmann measure for given parameters, and the sums over its levels."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from powerparts._model.quadrature import Floats, Integers, summation_rule, sums_from

_NEGLIGIBLE = 55.0  # a sum ends where the log-odds have fallen this far
_SHORT_SUM = 1000  # terms that cost less to add up than to integrate
_SMOOTH_STEP = 0.05  # the largest change in log-odds from level to level that the quadrature resolves
_PANEL_FALL = 2.0  # the largest change in log-odds across one quadrature panel
_TURN_PER_FALL = 4.0  # radians that are as hard to integrate as a fall of 1
_LEAST_PANELS = 16
_ENDLESS = 2**62


@dataclass(frozen=True, eq=False)
class Moments:
    """`mean` is (E N, E M), and `cov` is the 2×2 covariance matrix of the weight N and the length M."""

    mean: Floats
    cov: Floats

    @property
    def deviation(self) -> Floats:
        """The standard deviations of N and M."""
        return np.sqrt(np.diag(self.cov))

    @property
    def _residual_deviation(self) -> float:
        """Of the weight, about its regression on the length."""
        (var_weight, cross), (_, var_length) = self.cov
        return math.sqrt(max(var_weight - (cross**2 / var_length if var_length > 0 else 0), 0))

    @property
    def correlation(self) -> float:
        """NaN if N or M does not vary."""
        spread = self.deviation.prod()
        return float(np.clip(self.cov[0, 1] / spread, -1, 1)) if spread > 0 else math.nan


@dataclass(frozen=True)
class Measure:
    """Level j holds the part j^q with odds z₂·exp(−γ·j^q), independently of the others (Lemma 3.1).

    The parameters are γ = −log z₁ and log z₂, because z₁ rounds to 1 at large weights and z₂ overflows
    when the low levels fill up. Only the levels from `first` to `last` are used.
    """

    q: int
    gamma: float
    log_z2: float
    first: int = 1
    last: int = _ENDLESS

    def above(self, level: int) -> "Measure":
        return replace(self, first=max(self.first, level + 1))

    def up_to(self, level: int) -> "Measure":
        return replace(self, last=min(self.last, level))

    def log_odds(self, parts: Floats) -> Floats:
        return self.log_z2 - self.gamma * parts

    def level_at(self, log_odds: float) -> float:
        """Where the log-odds fall to this value, as a real level; 0 if they start below it."""
        return (max(self.log_z2 - log_odds, 0.0) / self.gamma) ** (1 / self.q)

    def level_of(self, parts: Integers) -> Integers:
        """The highest level whose part is at most this, from 0 to `last`."""
        parts = parts.clip(0, self.last**self.q)
        if self.q == 1:
            return parts
        near = (parts ** (1 / self.q)).round().astype(np.int64)
        return near - (near**self.q > parts)

    def reach(self, fall: float = _NEGLIGIBLE) -> int:
        """The last level before the chance of a part has fallen by the factor exp(fall)."""
        at_first = self.log_z2 - self.gamma * float(self.first) ** self.q
        return min(math.ceil(self.level_at(min(at_first, 0.0) - fall)), self.last)

    def moments(self) -> Moments:
        parts, weights = self.rule()
        log_odds = self.log_odds(parts)
        means, variances = weights * mean_count(log_odds), weights * count_variance(log_odds)
        cross = (variances * parts).sum()
        return Moments(
            mean=np.array([(means * parts).sum(), means.sum()]),
            cov=np.array([[(variances * parts**2).sum(), cross], [cross, variances.sum()]]),
        )

    def hazard(self) -> float:
        """−log P(there is no part), which is also the logarithm of the generating function."""
        parts, weights = self.rule()
        return float((weights * level_hazard(self.log_odds(parts))).sum())

    def rule(self, frequency: float = 0.0) -> tuple[Floats, Floats]:
        """Parts and weights that sum a smooth function of the part over the levels, in bounded work.

        The function may also turn like exp(i·frequency·part).
        """
        edges = self._panel_edges(max(self.gamma, frequency / _TURN_PER_FALL))
        if edges is None:
            levels = np.arange(self.first, self.reach() + 1).astype(float)
            return levels**self.q, np.ones_like(levels)
        levels, weights = summation_rule(edges)
        return levels**self.q, weights

    def sums_above(self, term: Callable[[Floats], Floats], levels: Integers) -> Floats:
        """For each of these levels, the sum of term(log-odds) over the levels above it."""
        last = self.reach()

        def at(real_levels: Floats) -> Floats:
            return term(self.log_odds(real_levels**self.q))

        starts = np.clip(levels + 1, self.first, max(last + 1, self.first))
        edges = self._panel_edges(self.gamma)
        if edges is None:
            terms = at(np.arange(last, self.first - 1, -1).astype(float))
            return np.append(np.cumsum(terms)[::-1], 0.0)[starts - self.first]
        return np.where(starts > last, 0.0, sums_from(at, np.minimum(starts, last).astype(float), edges))

    def _panel_edges(self, rate: float) -> Floats | None:
        """Panels for a function that changes at this rate with the part; None if it is better summed."""
        first, last = float(self.first), float(self.reach())
        if last - first < _SHORT_SUM or rate * self.q * last ** (self.q - 1) > _SMOOTH_STEP:
            return None
        even_in_odds = np.arange(first**self.q, last**self.q, _PANEL_FALL / rate)
        even_in_level = np.linspace(first, last, _LEAST_PANELS + 1)
        return np.sort(np.concatenate([even_in_odds[1:] ** (1 / self.q), even_in_level]))


def mean_count(log_odds: Floats) -> Floats:
    """The mean number of parts on a level."""
    return expit(log_odds)


def count_variance(log_odds: Floats) -> Floats:
    return expit(log_odds) * expit(-log_odds)


def level_hazard(log_odds: Floats) -> Floats:
    """−log P(a level is empty)."""
    return np.logaddexp(0, log_odds)

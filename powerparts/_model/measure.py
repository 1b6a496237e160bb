"""The Boltzmann measure for given parameters, and the sums over its levels."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from powerparts._model.quadrature import Floats, summation_rule

_NEGLIGIBLE = 55.0  # a sum ends where the log-odds have fallen this far
_SHORT_SUM = 1000  # terms that cost less to add up than to integrate
_SMOOTH_STEP = 0.05  # the largest change in log-odds from level to level that the quadrature resolves
_PANEL_FALL = 2.0  # the largest change in log-odds across one quadrature panel
_LEAST_PANELS = 16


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
    def correlation(self) -> float:
        """NaN if N or M does not vary."""
        spread = self.deviation.prod()
        return float(np.clip(self.cov[0, 1] / spread, -1, 1)) if spread > 0 else math.nan


@dataclass(frozen=True)
class Measure:
    """Level j holds the part j^q with odds z₂·exp(−γ·j^q), independently of the others (Lemma 3.1).

    The parameters are γ = −log z₁ and log z₂, because z₁ rounds to 1 at large weights and z₂ overflows
    when the low levels fill up.
    """

    q: int
    gamma: float
    log_z2: float

    def log_odds(self, parts: Floats) -> Floats:
        return self.log_z2 - self.gamma * parts

    def level_at(self, log_odds: float) -> float:
        """Where the log-odds fall to this value, as a real level; 0 if they start below it."""
        return (max(self.log_z2 - log_odds, 0.0) / self.gamma) ** (1 / self.q)

    def moments(self, first: int = 1, last: int | None = None) -> Moments:
        """The moments of the weight and length that these levels hold."""
        parts, weights = self.rule(first, last)
        log_odds = self.log_odds(parts)
        means = weights * expit(log_odds)
        variances = means * expit(-log_odds)
        cross = (variances * parts).sum()
        return Moments(
            mean=np.array([(means * parts).sum(), means.sum()]),
            cov=np.array([[(variances * parts**2).sum(), cross], [cross, variances.sum()]]),
        )

    def hazard(self, first: int = 1, last: int | None = None) -> float:
        """−log P(these levels are all empty)."""
        parts, weights = self.rule(first, last)
        return float((weights * np.logaddexp(0, self.log_odds(parts))).sum())

    def cutoff_level(self, delta: float) -> int:
        """The least level j ≥ 1 with P(largest part > j^q) ≤ δ."""
        allowed = -math.log1p(-delta)
        levels = range(1, self._last_relevant(1) + 1)
        return 1 + bisect_left(levels, True, key=lambda level: self.hazard(level + 1) <= allowed)

    def rule(self, first: int, last: int | None) -> tuple[Floats, Floats]:
        """Parts and weights that sum a smooth function of the part over these levels, in bounded work."""
        last = self._last_relevant(first) if last is None else min(last, self._last_relevant(first))
        steepest_step = self.gamma * self.q * float(last) ** (self.q - 1)
        if last - first < _SHORT_SUM or steepest_step > _SMOOTH_STEP:
            levels = np.arange(first, last + 1).astype(float)
            return levels**self.q, np.ones_like(levels)
        even_in_odds = np.arange(float(first) ** self.q, float(last) ** self.q, _PANEL_FALL / self.gamma)
        even_in_level = np.linspace(float(first), float(last), _LEAST_PANELS + 1)
        edges = np.sort(np.concatenate([even_in_odds[1:] ** (1 / self.q), even_in_level]))
        levels, weights = summation_rule(edges)
        return levels**self.q, weights

    def _last_relevant(self, first: int) -> int:
        at_first = self.log_z2 - self.gamma * float(first) ** self.q
        return math.ceil(self.level_at(min(at_first, 0.0) - _NEGLIGIBLE))

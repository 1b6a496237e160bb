"""The Boltzmann measure for given parameters, and the sums over its levels."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._family.family import ENDLESS, Family
from powerparts._model import occupancy
from powerparts._model.quadrature import summation_rule, sums_from

NEGLIGIBLE = 55.0  # a sum ends where the log-odds have fallen this far
SHORT_SUM = 1000  # terms that cost less to add up than to integrate
SMOOTH_STEP = 0.05  # the largest change in log-odds from level to level that the quadrature resolves
PANEL_FALL = 2.0  # the largest change in log-odds across one quadrature panel
TURN_PER_FALL = 4.0  # radians that are as hard to integrate as a fall of 1
_EVEN_PANELS = np.arange(16) / 16  # where these start, whatever the log-odds
NEAR_POLE = 200  # levels, past the crowded ones, that a repeated part makes too steep to integrate
ROUNDED, MOST_ROUNDED = 10_000, 2**17


@dataclass(frozen=True, eq=False)
class Moments:
    """The first two moments of the weight N and the length M.

    Attributes
    ----------
    mean
        The array (E N, E M).
    cov
        The 2×2 covariance matrix, with Var N and Var M on its diagonal.

    Examples
    --------
    >>> import powerparts as pp
    >>> moments = pp.Boltzmann(q=2, mean_weight=1e7, mean_length=50).moments()
    >>> round(float(moments.mean[1])), round(float(moments.cov[1, 1]), 3)
    (50, 46.855)
    """

    mean: Floats
    cov: Floats

    @property
    def deviation(self) -> Floats:
        """The standard deviations (√Var N, √Var M)."""
        return np.sqrt(np.diag(self.cov))

    @property
    def _residual_deviation(self) -> float:
        """Of the weight, about its regression on the length."""
        (var_weight, cross), (_, var_length) = self.cov
        return math.sqrt(max(var_weight - (cross**2 / var_length if var_length > 0 else 0), 0))

    @property
    def correlation(self) -> float:
        """Cov(N, M) / √(Var N · Var M), or NaN if N or M does not vary."""
        spread = self.deviation.prod()
        return float(np.clip(self.cov[0, 1] / spread, -1, 1)) if spread > 0 else math.nan


@dataclass(frozen=True)
class Measure:
    """Level j holds the part ℓ = ⌊j^q⌋ up to `cap` times, independently of the others (Lemma 2.1).

    Each further copy has the odds z₂·exp(−γℓ).

    The parameters are γ = −log z₁ and log z₂, because z₁ rounds to 1 at large weights and z₂ overflows
    when the low levels fill up. Only the levels from `first` to `last` are used.
    """

    family: Family
    gamma: float
    log_z2: float
    first: int = 1
    last: int = ENDLESS
    rounded: int = ROUNDED  # levels whose parts are rounded down one by one when q is not whole

    @property
    def q(self) -> float:
        return self.family.q

    @property
    def cap(self) -> float:
        return self.family.cap

    def above(self, level: int) -> "Measure":
        return replace(self, first=max(self.first, level + 1))

    def up_to(self, level: int) -> "Measure":
        return replace(self, last=min(self.last, level))

    def log_odds(self, parts: Floats) -> Floats:
        return self.log_z2 - self.gamma * parts

    def mean_count(self, log_odds: Floats) -> Floats:
        return occupancy.mean(log_odds, self.cap)

    def count_variance(self, log_odds: Floats) -> Floats:
        return occupancy.variance(log_odds, self.cap)

    def level_hazard(self, log_odds: Floats) -> Floats:
        return occupancy.hazard(log_odds, self.cap)

    def part(self, level: int) -> int:
        return self.family.part(level)

    def parts(self, levels: Integers) -> Integers:
        return self.family.parts(levels)

    def smooth_parts(self, levels: Floats) -> Floats:
        """Between the levels too. Rounding down takes off a half on average."""
        return levels**self.q - (0.5 if self.q % 1 else 0.0)

    @property
    def rounding_error(self) -> float:
        """About the largest share by which that average can move a sum over a run of levels."""
        last, whole = self.reach(), round(self.q)
        if self.q == whole or last < self.rounded + SHORT_SUM:
            return 0.0
        run = min(max(1 / (self.gamma * self.q * float(last) ** (self.q - 1)), 1), last - self.rounded)
        # Near a whole q the fractions drift slowly, and do not average out within this many levels.
        drift = 1 / (abs(self.q - whole) * self.rounded ** (whole - 1) * math.log(self.rounded))
        return self.gamma * min((2 * math.sqrt(run) + drift / 4) / run, 0.5)

    @property
    def headroom(self) -> float:
        """How far the log-odds may rise before the first level holds infinitely many parts."""
        return (
            self.gamma * float(self.family.float_parts(self.first, self.first + 1)[0]) - self.log_z2
            if self.cap == math.inf
            else math.inf
        )

    def level_at(self, log_odds: float) -> float:
        """Where the log-odds fall to this value, as a real level; 0 if they start below it."""
        return (max(self.log_z2 - log_odds, 0.0) / self.gamma) ** (1 / self.q)

    def level_of(self, parts: Integers) -> Integers:
        """The highest level whose part is at most this, from 0 to `last`."""
        return self.family.levels_of(parts.clip(0, self.part(self.last)))

    def reach(self, fall: float = NEGLIGIBLE) -> int:
        """The last level before the chance of a part has fallen by the factor exp(fall)."""
        at_first = self.log_z2 - self.gamma * float(self.first) ** self.q
        rounding = self.gamma if self.q % 1 else 0.0
        return min(math.ceil(self.level_at(min(at_first, 0.0) - fall - rounding)), self.last)

    def moments(self) -> Moments:
        weight, length, var_weight, cross, var_length = self._moment_sums
        return Moments(np.array([weight, length]), np.array([[var_weight, cross], [cross, var_length]]))

    @cached_property
    def _moment_sums(self) -> list[float]:
        parts, weights = self.rule()
        log_odds = self.log_odds(parts)
        means, variances = weights * self.mean_count(log_odds), weights * self.count_variance(log_odds)
        return [
            terms.sum()
            for terms in (means * parts, means, variances * parts**2, variances * parts, variances)
        ]

    def hazard(self) -> float:
        """−log P(there is no part), which is also the logarithm of the generating function."""
        parts, weights = self.rule()
        return float((weights * self.level_hazard(self.log_odds(parts))).sum())

    def rule(self, frequency: float = 0.0) -> tuple[Floats, Floats]:
        """Parts and weights that sum a smooth function of the part over the levels, in bounded work.

        The function may also turn like exp(i·frequency·part).
        """
        listed, edges = self._layout(max(self.gamma, frequency / TURN_PER_FALL))
        if edges is None:
            return listed, np.ones_like(listed)
        levels, weights = summation_rule(edges)
        parts = np.concatenate([listed, self.smooth_parts(levels)])
        return parts, np.concatenate([np.ones(len(listed)), weights])

    def sums_above(self, term: Callable[[Floats], Floats], levels: Integers) -> Floats:
        """For each of these levels, the sum of term(log-odds) over the levels above it."""
        listed, edges = self._layout(self.gamma)
        from_each = np.append(np.cumsum(term(self.log_odds(listed))[::-1])[::-1], 0.0)
        sums = from_each[np.clip(levels + 1 - self.first, 0, len(listed))]
        if edges is None:
            return sums
        starts = np.clip((levels + 1).astype(float), edges[0], edges[-1])
        rest = sums_from(lambda at: term(self.log_odds(self.smooth_parts(at))), starts, edges)
        return sums + np.where(levels >= self.reach(), 0.0, rest)

    def _layout(self, rate: float) -> tuple[Floats, Floats | None]:
        """The parts to add one by one, and panels of levels for the rest, at this rate of change."""
        last, start = self.reach(), self.first
        if self.cap > 1:
            start = max(start, int(2 * self.level_at(0)) + NEAR_POLE)
        if self.q % 1:
            start = max(start, self.rounded)
        if last - start < SHORT_SUM or rate * self.q * float(last) ** (self.q - 1) > SMOOTH_STEP:
            return self.family.float_parts(self.first, last + 1), None
        low, high = float(start), float(last)
        edges = [
            np.arange(low**self.q, high**self.q, PANEL_FALL / rate)[1:] ** (1 / self.q),
            np.append(low + (high - low) * _EVEN_PANELS, high),
        ]
        if self.cap > 1 or self.q % 1:  # these have a singularity near the level 0
            edges.append(low * 1.5 ** np.arange(1, math.log(high / low, 1.5)))
        return self.family.float_parts(self.first, start), np.sort(np.concatenate(edges))

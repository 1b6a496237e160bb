"""The Boltzmann measure for given parameters, and the sums over its levels.

A partition with the weight N and the length M has the chance z₁^N·z₂^M / F. The levels are then independent
(Lemma 2.1). With the odds w = z₂·exp(−γℓ) of the part ℓ, its number ν of copies has P(ν = k) ∝ w^k for k up
to the cap K, and

    log F = Σ log(1 + w + … + w^K),    E N = Σ ℓ·E ν,    E M = Σ E ν,
    Var N = Σ ℓ²·Var ν,    Cov(N, M) = Σ ℓ·Var ν,    Var M = Σ Var ν.

With sets of multiplicities, k runs over the level's set instead. We call log F the hazard, since it is −log
P(there is no part). A fall of f is a factor exp(−f).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from powerparts._boltzmann.measure.level_sets import LevelSets
from powerparts._boltzmann.measure.sums import SHORT_SUM, LevelRun, Rule, SumLayout
from powerparts._family.family import ENDLESS, Family
from powerparts._family.sources import LARGEST
from powerparts._support.arrays import Floats, Integers
from powerparts._support.budget import heed
from powerparts._support.lazy import cached_property

NEGLIGIBLE = 55.0  # a sum ends where the log-odds have fallen this far
FLAT = 1e-100  # it stands for γ = 0, which cannot be divided by
_RADIANS_PER_FALL = 4.0  # an oscillation by so many is as hard to integrate as a fall of 1
ROUNDED, MOST_ROUNDED = 10_000, 2**17  # parts that are rounded down one by one: usually, and for tails

LevelTerm = Callable[[Floats, Floats], np.ndarray]  # of the log-odds and the parts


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
        """Return the weight's standard deviation about its regression on the length."""
        (var_weight, cross), (_, var_length) = self.cov
        return math.sqrt(max(var_weight - (cross**2 / var_length if var_length > 0 else 0), 0))

    @property
    def correlation(self) -> float:
        """Cov(N, M) / √(Var N · Var M), or NaN if N or M does not vary."""
        spread = self.deviation.prod()
        return float(np.clip(self.cov[0, 1] / spread, -1, 1)) if spread > 0 else math.nan


@dataclass(frozen=True)
class Measure:
    """The Boltzmann measure of a family, on the levels from `first` to `last`.

    The parameters are γ = −log z₁ and log z₂, because z₁ rounds to 1 at large weights and z₂ overflows when
    the low levels fill up. If the levels have an end, γ may be negative, and then the highest levels are the
    fullest.
    """

    family: Family
    gamma: float
    log_z2: float
    first: int = 1
    last: int = ENDLESS
    rounded: int = ROUNDED  # levels whose parts are rounded down one by one when q is not whole

    def __post_init__(self) -> None:
        if self.last > self.family.top_level:
            object.__setattr__(self, "last", self.family.top_level)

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

    def tilted(self, *, weight: float = 0.0, length: float = 0.0) -> "Measure":
        """Return the measure in which each partition's chance is multiplied by exp(weight·N + length·M)."""
        return replace(self, gamma=self.gamma - weight or FLAT, log_z2=self.log_z2 + length)

    def within(self, fall: float) -> "Measure":
        """Return the measure without the levels whose odds are below exp(−fall) times min(1, the highest
        odds).
        """
        levels = self._levels_within(fall)
        return replace(self, first=levels.start, last=levels.stop - 1)

    def split(self, log_odds: float) -> tuple["Measure", range]:
        """Return the measure on the levels with log-odds below this, and the range of the other levels."""
        edge = min(max(int(self.level_at(log_odds)), self.first - 1), self.last)
        if self.gamma > 0:
            return self.above(edge), range(self.first, edge + 1)
        return self.up_to(edge), range(edge + 1, self.last + 1)

    def log_odds(self, parts: Floats) -> Floats:
        return self.log_z2 - self.gamma * parts

    @property
    def levels(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def room(self) -> float:
        """Return the most parts that the levels can hold."""
        return self.family.room(self.last, above=self.first - 1)

    def sets_at(self, parts: np.ndarray | None) -> LevelSets:
        """Return the multiplicities of these parts. They may be left out if no part has a set of its own."""
        return LevelSets.of(self.family.rules, parts)

    def mean_count(self, log_odds: Floats, parts: np.ndarray | None = None) -> Floats:
        return self.sets_at(parts).mean(log_odds)

    def count_variance(self, log_odds: Floats, parts: np.ndarray | None = None) -> Floats:
        return self.sets_at(parts).variance(log_odds)

    def level_hazard(self, log_odds: Floats, parts: np.ndarray | None = None) -> Floats:
        return self.sets_at(parts).hazard(log_odds)

    def occupied_chances(self, parts: np.ndarray) -> Floats:
        """Return the chance that each of these parts occurs."""
        return -np.expm1(-self.level_hazard(self.log_odds(parts.astype(float)), parts))

    def part(self, level: int) -> int:
        return self.family.part(level)

    def parts(self, levels: Integers) -> Integers:
        return self.family.parts(levels)

    def smooth_parts(self, levels: Floats) -> Floats:
        """Return the parts at real levels: on the source's curve,
        or else straight from one part to the next.
        """
        curve = self.family.source.curve
        if curve and curve.period == 1:
            return self.family.smooth_parts(levels + (curve.place_of(1) - 1))
        below = np.minimum(levels.astype(np.int64), self.last - 1)
        low, high = self.parts(below), self.parts(below + 1)
        return np.asarray(low + (high - low) * (levels - below), float)

    @property
    def rounding_error(self) -> float:
        """Estimate the largest share by which a sum over levels moves if a half stands in for rounding down.

        The fractional parts are taken to average out like random numbers over the levels that matter. The
        estimate is our own, and is never above |γ|/2, which is a bound.
        """
        curve = self.family.source.curve
        if not (self.family.is_rounded and curve):
            return 0.0
        if (last := self.reach()) < self.rounded + SHORT_SUM:
            return 0.0
        rate, whole = abs(self.gamma), round(self.q)
        run = min(max(curve.period / (rate * self.family.slope(last)), 1), last - self.rounded)
        # Near a whole q the fractions drift slowly, and do not average out within this many levels.
        root = curve.root_at(curve.place_of(self.rounded))
        drift = self.rounded / (abs(self.q - whole) * root**whole * math.log(root))
        return rate * min((2 * math.sqrt(run) + drift / 4) / run, 0.5)

    @property
    def fullest_part(self) -> float:
        return self.family.float_part(self.first if self.gamma > 0 else self.last)

    @property
    def peak(self) -> float:
        """Return the log-odds of the fullest level."""
        return self.log_z2 - self.gamma * self.fullest_part

    @property
    def headroom(self) -> float:
        """Return how far the log-odds may rise before some level holds infinitely many parts."""
        level = self.fullest_unlimited_level
        return math.inf if level is None else self.gamma * self.family.float_part(level) - self.log_z2

    @property
    def inwards(self) -> range:
        """Return the levels from the fullest to the emptiest."""
        return self.levels if self.gamma > 0 else self.levels[::-1]

    @property
    def fullest_unlimited_level(self) -> int | None:
        if self.cap < math.inf:
            return None
        stretches = self.family.stretches(self.inwards)
        return next((piece[0] for piece, copies in stretches if copies.most == math.inf), None)

    def level_at(self, log_odds: float) -> float:
        """Return the real level at which the log-odds pass this value, from 0 to just above the last."""
        return min(self.family.level_near((self.log_z2 - log_odds) / self.gamma), self.last + 1)

    def level_of(self, parts: Integers) -> Integers:
        """Return the highest level whose part is at most each of these sizes, from 0 to `last`."""
        largest = LARGEST if self.last == ENDLESS else self.part(self.last)
        return self.family.levels_of(parts.clip(0, min(largest, self.family.known_part)))

    def reach(self, fall: float = NEGLIGIBLE) -> int:
        """Return the last level that `within` keeps for this fall."""
        return self._levels_within(fall).stop - 1

    def moments(self) -> Moments:
        weight, length, var_weight, cross, var_length = self._moment_sums
        return Moments(np.array([weight, length]), np.array([[var_weight, cross], [cross, var_length]]))

    @cached_property
    def _moment_sums(self) -> list[float]:
        parts, weights = self.rule()
        log_odds = self.log_odds(parts)
        sets = self.sets_at(parts)
        means, variances = weights * sets.mean(log_odds), weights * sets.variance(log_odds)
        return [
            terms.sum()
            for terms in (means * parts, means, variances * parts**2, variances * parts, variances)
        ]

    def hazard(self) -> float:
        """Return log F, which is −log P(there is no part)."""
        if self.headroom <= 0:
            return math.inf
        parts, weights = self.rule()
        return float((weights * self.level_hazard(self.log_odds(parts), parts)).sum())

    def rule(self, frequency: float = 0.0) -> Rule:
        """Return parts and weights such that Σ weight·f(part) is the sum of a smooth f over all the levels.

        Their number is bounded. The function may also oscillate like exp(i·frequency·part).
        """
        rules = [run.rule() for run in self._runs(frequency)]
        if len(rules) == 1:
            return rules[0]
        parts, weights = zip((np.empty(0), np.empty(0)), *rules, strict=True)
        return np.concatenate(parts), np.concatenate(weights)

    def sums_above(self, term: LevelTerm, levels: Integers) -> Floats:
        """Return for each of these levels the sum of term(log-odds, part) over the levels above it."""
        sums = (
            run.sums_above(lambda parts: term(self.log_odds(parts), parts), levels) for run in self._runs()
        )
        return sum(sums, np.zeros(levels.shape))

    def sums_up_to(self, term: LevelTerm, levels: Integers) -> Floats:
        """Return for each of these levels the sum of term(log-odds, part) up to that level."""
        sums = (
            run.sums_up_to(lambda parts: term(self.log_odds(parts), parts), levels) for run in self._runs()
        )
        return sum(sums, np.zeros(levels.shape))

    def _levels_within(self, fall: float) -> range:
        if self.first > self.last:
            return range(self.first, self.last + 1)
        edge = (
            self._edge_with_sets(fall) if self.family.has_sets else self.level_at(min(self.peak, 0.0) - fall)
        )
        if self.gamma > 0:
            return range(self.first, min(max(math.ceil(edge), self.first), self.last) + 1)
        return range(max(min(math.floor(edge), self.last), self.first), self.last + 1)

    def _edge_with_sets(self, fall: float) -> float:
        """Return the level beyond which no level is occupied with odds within this fall of the greatest.

        A level whose fewest copies are k is occupied with about the odds w^k.
        """
        usual, own = self.family.rules.usual, self.family.own_sets
        is_usable = (own.levels >= self.first) & (own.levels <= self.last) & (own.least < math.inf)
        scores = own.least[is_usable] * np.minimum(self.log_odds(own.parts[is_usable]), 0)
        fullest = next((level for level in self.inwards if level not in own.level_set), None)
        score = -math.inf
        if fullest is not None:
            score = usual.least * min(self.log_z2 - self.gamma * self.family.float_part(fullest), 0.0)
        lowest = max(score, scores.max(initial=-math.inf)) - fall
        edges = [self.inwards[0], *own.levels[is_usable][scores >= lowest].tolist()]
        if fullest is not None and score >= lowest:
            edges += [fullest, self.level_at(lowest / usual.least)]
        return max(edges) if self.gamma > 0 else min(edges)

    def _runs(self, frequency: float = 0.0) -> list[LevelRun]:
        """Return the levels that matter, in runs that are each summed by one method."""
        heed()
        levels, rate = self._levels_within(NEGLIGIBLE), max(abs(self.gamma), frequency / _RADIANS_PER_FALL)
        rate *= self.family.rules.usual.least  # a level's terms start with this power of its odds
        changing = levels
        if levels and self.peak > NEGLIGIBLE:
            full = min(max(round(self.level_at(NEGLIGIBLE)), levels.start), levels.stop)
            changing = range(full, levels.stop) if self.gamma > 0 else range(levels.start, full)
        layout = SumLayout(self.family, levels, changing, rate, self.log_z2 / self.gamma, self.rounded)
        runs, known = layout.runs(), self.family.known_part
        if self.last == ENDLESS and known < LARGEST:
            heaviest = max(min(self.fullest_part, known), layout.even_part) + NEGLIGIBLE / self.gamma
            if (heaviest := min(heaviest, self.family.max_part or heaviest)) > known:
                runs.append(layout.beyond_the_table(heaviest))
        return runs

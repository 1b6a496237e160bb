"""The cutoffs of section 6.1.2, as levels: L on the largest part, and L₀ on the smallest.

The levels are independent, so both follow from sums of their hazards h_j = −log P(level j is empty):

    P(largest part > ℓ_i) = 1 − exp(−Σ_(j>i) h_j),    P(smallest part > ℓ_i) = exp(−Σ_(j≤i) h_j).

The exact rule sets these to δ. The paper's two rules put a limit law in their place.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from powerparts._boltzmann.measure.measure import Measure, Moments
from powerparts._support.arrays import Floats, Integers
from powerparts._support.errors import ParameterError
from powerparts._support.lazy import cached_property

# From the exact tail, from Theorem 4.4 (fixed ⟨M⟩), and from Theorem 5.8 (growing ⟨M⟩).
RULES = ("exact", "fixed", "growing")
_NEWTON_STEPS = 8


def upper_level(measure: Measure, delta: float) -> int:
    """Return the least level j ≥ 1 with P(the largest part is above level j) ≤ δ."""
    allowed = -math.log1p(-delta)
    low, high = 0, measure.reach()  # the answer is above the one, and at most the other
    guess, step = measure.level_at(math.log(allowed)), 0
    while high - low > 1:
        # The tail's logarithm is nearly straight, so Newton's method mostly ends long before bisection would.
        level = min(max(math.ceil(guess), low + 1), high - 1) if step < _NEWTON_STEPS else (low + high) // 2
        tail = measure.above(level).hazard()
        low, high = (low, level) if tail <= allowed else (level, high)
        part = np.array([measure.family.float_part(level)])
        rate = float(measure.level_hazard(measure.log_odds(part), part)[0])
        fall = math.log1p(rate / tail) if tail else 0.0
        guess = min(level + math.log(tail / allowed) / fall, high) if fall > 1e-200 else low
        step += 1
    return high


def lower_level(measure: Measure, delta: float) -> int | None:
    """Return the least level j with P(the smallest part is above level j) ≤ δ.

    There is none if the empty partition is likelier than δ.
    """
    needed = -math.log(delta)
    if measure.hazard() < needed:
        return None
    levels = range(1, measure.reach() + 1)
    return 1 + bisect_left(levels, True, key=lambda level: measure.up_to(level).hazard() >= needed)


def exact_tails(measure: Measure, levels: Integers) -> tuple[Floats, Floats]:
    """Return the chances that the largest part, and that the smallest, lies above each of these levels."""
    hazards = measure.sums_above(measure.level_hazard, np.append(0, levels))
    return -np.expm1(-hazards[1:]), np.exp(hazards[1:] - hazards[0])


def gumbel_shift(q: float, mean_length: float) -> float | None:
    """Return B_q = log ⟨M⟩ − (1 − 1/q)·log log ⟨M⟩ − log Γ(1/q) of Theorem 5.8,
    or None if it has no value.
    """
    if q == 1:
        return math.log(mean_length)
    if mean_length <= 1:
        return None
    return math.log(mean_length) - (1 - 1 / q) * math.log(math.log(mean_length)) - math.lgamma(1 / q)


@dataclass(frozen=True)
class Cutoffs:
    """Both cutoffs by one of the `RULES`. The paper's are rounded down to a q-th power, but not below 1."""

    measure: Measure
    mean_weight: float
    mean_length: float
    rule: str

    def upper(self, delta: float) -> int:
        if self.rule == "exact":
            return upper_level(self.measure, delta)
        q, allowed = self.measure.q, -math.log1p(-delta)
        if self.rule == "fixed":
            return self._level(gammainccinv(1 / q, min(allowed / self.mean_length, 1)))
        if (shift := gumbel_shift(q, self.mean_length)) is None:
            raise ParameterError("cutoff_rule", "the cutoff of Theorem 5.8 needs ⟨M⟩ above 1", "fixed")
        return self._level(shift - math.log(allowed))

    def lower(self, delta: float) -> int | None:
        if self.rule == "exact":
            return lower_level(self.measure, delta)
        q, share = self.measure.q, -math.log(delta) / self.mean_length
        if self.rule == "fixed":
            return self._level(gammaincinv(1 / q, share)) if share < 1 else None
        return self._level((math.gamma(1 + 1 / q) * share) ** q)

    def _level(self, scaled_part: float) -> int:
        """Return the level of the part that is this multiple of the scale q⟨N⟩/⟨M⟩."""
        q = self.measure.q
        return max(int((max(scaled_part, 0) * q * self.mean_weight / self.mean_length) ** (1 / q)), 1)


@dataclass(frozen=True)
class Sampled:
    """What is sampled: a measure up to its cutoff, given that some level up to `lower` is occupied.

    A draw with none of those levels is rejected. If that has the chance r and leads to the measure P_r, a
    probability of what is sampled is (P − r·P_r) / (1 − r). With `lower` at None there is no condition.
    """

    measure: Measure
    lower: int | None = None

    @property
    def rejected(self) -> Measure:
        """Return the measure of the rejected draws."""
        return self.measure.above(self.lower or 0)

    @cached_property
    def rejected_chance(self) -> float:
        return math.exp(-self.measure.up_to(self.lower).hazard()) if self.lower else 0.0

    def moments(self) -> Moments:
        """Return the moments of the draws that are kept, from those of a mixture of two laws."""
        whole = self.measure.moments()
        if not self.lower:
            return whole
        rejected, odds = self.rejected.moments(), self.rejected_chance / (1 - self.rejected_chance)
        gap = rejected.mean - whole.mean
        cov = whole.cov + odds * (whole.cov - rejected.cov) - odds * (1 + odds) * np.outer(gap, gap)
        np.fill_diagonal(cov, cov.diagonal().clip(0))
        return Moments(whole.mean - odds * gap, cov)

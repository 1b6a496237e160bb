"""A measure's levels as the nodes of one quadrature rule, for sums of many different functions over them.

A function v of the part gives the variable V = Σ v(ℓ)·ν_ℓ, the sum of v over the parts of a partition. The
weight has v(ℓ) = ℓ, and the length v(ℓ) = 1. The methods take v by its `values` at the nodes.
"""

import math
from dataclasses import dataclass

import numpy as np

from powerparts._boltzmann.measure.measure import Measure
from powerparts._support.arrays import Floats
from powerparts._support.lazy import cached_property

_TILTS = np.array([4, 2, 1, 0.7, 0.45, 0.25, 0.1, 0.03, 0.003])  # as shares of the best for a normal law


@dataclass(frozen=True, eq=False)
class Nodes:
    """The parts and weights of `Measure.rule`.

    The means, variances and hazards include each node's weight.
    """

    measure: Measure
    parts: Floats
    weights: Floats

    @classmethod
    def of(cls, measure: Measure, frequency: float = 0.0) -> "Nodes":
        return cls(measure, *measure.rule(frequency))

    @cached_property
    def is_single(self) -> np.ndarray:
        """Tell whether each node is one level, rather than a point of a quadrature."""
        return (self.weights == 1) & (self.parts % 1 == 0)

    @cached_property
    def log_odds(self) -> Floats:
        return self.measure.log_odds(self.parts)

    @cached_property
    def means(self) -> Floats:
        return self.weights * self.measure.mean_count(self.log_odds, self.parts)

    @cached_property
    def variances(self) -> Floats:
        return self.weights * self.measure.count_variance(self.log_odds, self.parts)

    @cached_property
    def hazards(self) -> Floats:
        return self.weights * self.measure.level_hazard(self.log_odds, self.parts)

    @cached_property
    def ones(self) -> Floats:
        return np.ones(len(self.parts))

    @property
    def slope(self) -> float:
        """Return Cov(N, M) / Var M, the slope of the weight's regression on the length."""
        total = self.variances.sum()
        return float(self.variances @ self.parts / total) if total > 0 else 0.0

    def mean(self, values: Floats) -> float:
        """Return E V."""
        return float(self.means @ values)

    def deviation(self, values: Floats) -> float:
        """Return the standard deviation of V."""
        return math.sqrt(max(float(self.variances @ values**2), 0))

    def extent(self, values: Floats, fall: float) -> tuple[int, int]:
        """Return a lower and an upper end, each of which V passes with a chance of at most exp(−fall)."""
        return math.floor(-self._upper_end(-values, fall)), math.ceil(self._upper_end(values, fall))

    def _upper_end(self, values: Floats, fall: float) -> float:
        """Return the least of Chernoff's bounds (log E exp(tV) + fall) / t, over a few tilts t."""
        best = math.sqrt(2 * fall) / max(self.deviation(values), 1e-3)
        rising = values > 0
        if rising.any():  # beyond this tilt the levels that are nearly empty would take over
            room = 0.0 if self.measure.family.is_unlimited else math.inf
            best = min(best, (np.maximum(-self.log_odds[rising], room) / values[rising]).min() / 1.02)
            shares = _TILTS[_TILTS <= 1] if self.measure.family.is_unlimited else _TILTS
        else:
            shares = _TILTS
        tilts = best * shares
        hazards = self.measure.level_hazard(self.log_odds + tilts[:, None] * values) @ self.weights
        return float(((hazards - self.hazards.sum() + fall) / tilts).min())

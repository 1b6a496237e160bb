"""The paper's limit laws, in the units of the partition itself."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from powerparts._laws.poisson_gamma import PoissonGamma
from powerparts._model.measure import Moments
from powerparts._model.quadrature import Floats


@dataclass(frozen=True)
class LimitLaws:
    """They depend on the targets alone: the scale is 1/γ₀ = q⟨N⟩/⟨M⟩, whatever the calibration."""

    q: int
    mean_weight: float
    mean_length: float

    @property
    def scale(self) -> float:
        return self.q * self.mean_weight / self.mean_length

    def moments(self) -> Moments:
        """Theorem 3.9."""
        weight, length = self.mean_weight, self.mean_length
        cov = [[(self.q + 1) * weight**2 / length, weight], [weight, length]]
        return Moments(np.array([weight, length]), np.array(cov))

    @property
    def weight(self) -> PoissonGamma:
        """Theorem 4.1(c)."""
        return PoissonGamma(self.mean_length, 1 / self.q, self.scale)

    @property
    def length(self) -> Any:
        """Theorem 4.1(a)."""
        return stats.poisson(self.mean_length)

    @property
    def weight_normal(self) -> Any:
        """Theorem 5.1."""
        return stats.norm(self.mean_weight, math.sqrt(self.moments().cov[0, 0]))

    @property
    def length_normal(self) -> Any:
        """Theorems 5.1 and 5.3(a)."""
        return stats.norm(self.mean_length, math.sqrt(self.mean_length))

    @property
    def weight_mean_gamma(self) -> Any:
        """The weight's law if the length were exactly ⟨M⟩ (section 4.1)."""
        return stats.gamma(self.mean_length / self.q, scale=self.scale)

    def shape(self, x: ArrayLike) -> Floats:
        """ω*_q(x), the limit of a Young diagram whose parts are divided by `scale` (Theorem 5.5)."""
        return special.gammaincc(1 / self.q, x)

    def shape_deviation(self, x: ArrayLike) -> Floats:
        """The standard deviation of the scaled diagram at x (Theorem 5.6)."""
        return np.sqrt(self.shape(x) / self.mean_length)

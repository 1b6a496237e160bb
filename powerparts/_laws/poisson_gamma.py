"""The compound Poisson-Gamma law of Theorem 4.1."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaln

from powerparts._model.quadrature import Floats


@dataclass(frozen=True)
class PoissonGamma:
    """The sum of a Poisson(count) number of independent Gamma(shape, scale) variables.

    G(x) = π₀ + Σ π_m · G_{m·shape}(x / scale), where π_m are the Poisson probabilities. It has the atom
    π₀ at zero, and its density is unbounded there if shape < 1.
    """

    count: float
    shape: float
    scale: float

    @property
    def atom(self) -> float:
        return math.exp(-self.count)

    def pdf(self, x: ArrayLike) -> Floats:
        """The density of the continuous part; 0 for x ≤ 0."""
        scaled = np.asarray(x, float)[..., None] / self.scale
        positive = np.where(scaled > 0, scaled, 1.0)
        # Summing around each x's own largest term keeps the relative accuracy in both tails.
        counts = _around((self.count * (positive / self.shape) ** self.shape) ** (1 / (1 + self.shape)))
        shapes = counts * self.shape
        terms = np.exp(
            self._log_poisson(counts) + (shapes - 1) * np.log(positive) - positive - gammaln(shapes)
        )
        return np.where(scaled > 0, terms, 0.0).sum(axis=-1) / self.scale

    def cdf(self, x: ArrayLike) -> Floats:
        scaled = np.asarray(x, float) / self.scale
        counts = _around(np.array([self.count]))
        terms = np.exp(self._log_poisson(counts)) * gammainc(counts * self.shape, scaled.clip(0)[..., None])
        return np.where(scaled >= 0, np.minimum(self.atom + terms.sum(axis=-1), 1.0), 0.0)

    def _log_poisson(self, counts: Floats) -> Floats:
        return counts * math.log(self.count) - self.count - gammaln(counts + 1)


def _around(centres: Floats) -> Floats:
    """The positive counts within eight Poisson deviations of each centre, along the last axis."""
    reach = math.ceil(8 * math.sqrt(centres.max(initial=0)) + 12)
    return np.maximum(np.floor(centres) - reach, 1) + np.arange(2 * reach + 1)

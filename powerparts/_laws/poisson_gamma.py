"""The compound Poisson-Gamma law of Theorem 4.1."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaln

from powerparts._arrays import Floats
from powerparts._laws.law import DensityLaw

_SINGLE_STEPS = 81  # below this count, the bell leans on the count 0


@dataclass(frozen=True)
class PoissonGamma(DensityLaw):
    """The sum of a Poisson(count) number of independent Gamma(shape, scale) variables.

    G(x) = π₀ + Σ π_m · G_{m·shape}(x / scale), where π_m are the Poisson probabilities. It has the atom
    π₀ at zero, and its density is unbounded there if shape < 1.
    """

    _count: float
    _shape: float
    _scale: float
    error = 1e-10

    def _pdf(self, x: Floats) -> Floats:
        scaled = x[:, None] / self._scale
        # Summing around each x's own largest term keeps the relative accuracy in both tails.
        counts, stride = _around(
            (self._count * (scaled / self._shape) ** self._shape) ** (1 / (1 + self._shape))
        )
        terms = np.exp(self._log_coefficients(counts) + (counts * self._shape - 1) * np.log(scaled) - scaled)
        return stride[:, 0] * terms.sum(axis=-1) / self._scale

    def _log_coefficients(self, counts: Floats) -> Floats:
        """Neighbouring points share most of their counts, so a table of them is usually the shorter work."""

        def logs(each: Floats) -> Floats:
            return self._log_poisson(each) - gammaln(each * self._shape)

        if counts.max() >= counts.size:
            return logs(counts)
        return logs(np.arange(1, counts.max() + 1))[counts.astype(np.intp) - 1]

    def _up_to(self, x: Floats) -> Floats:
        counts, stride = _around(np.array([self._count]))
        terms = np.exp(self._log_poisson(counts)) * gammainc(counts * self._shape, x[:, None] / self._scale)
        return math.exp(-self._count) + (stride * terms).sum(axis=-1)

    def _log_poisson(self, counts: Floats) -> Floats:
        return counts * math.log(self._count) - self._count - gammaln(counts + 1)


def _around(centres: Floats) -> tuple[Floats, Floats]:
    """Positive counts around each centre, along the last axis, and the stride between them.

    The terms form a smooth bell, so a sum in strides of a third of its width loses nothing.
    """
    stride = np.where(centres < _SINGLE_STEPS, 1, np.floor(np.sqrt(centres) / 3))
    reach = math.ceil(((8 * np.sqrt(centres) + 12) / stride).max())
    return np.maximum(np.floor(centres) - reach * stride, 1) + stride * np.arange(2 * reach + 1), stride

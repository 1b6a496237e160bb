"""The paper's limit laws, in the units of the partition itself."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc

from powerparts._arrays import Floats
from powerparts._errors import ParameterError
from powerparts._laws.exact import GIVEN_LENGTH
from powerparts._laws.families import Gamma, Gumbel, Normal, Weibull, poisson
from powerparts._laws.law import DensityLaw, IntegerLaw, Law
from powerparts._laws.poisson_gamma import PoissonGamma
from powerparts._laws.truncated import TruncatedSum
from powerparts._model.cutoffs import gumbel_shift
from powerparts._model.measure import Moments


@dataclass(frozen=True)
class LimitLaws:
    """Each law has `cdf`, `sf`, `ppf`, and `pdf` or `pmf`. Plain names are the limits at a fixed ⟨M⟩.

    The scale is 1/γ₀ = q⟨N⟩/⟨M⟩ whatever the calibration, except that Theorem 5.8 asks for the true γ.
    """

    _q: float
    _mean_weight: float
    _mean_length: float
    _gamma: float
    _cutoff: int

    @property
    def scale(self) -> float:
        return self._q * self._mean_weight / self._mean_length

    def moments(self) -> Moments:
        """Theorem 3.9."""
        weight, length = self._mean_weight, self._mean_length
        cov = [[(self._q + 1) * weight**2 / length, weight], [weight, length]]
        return Moments(np.array([weight, length]), np.array(cov))

    @property
    def length(self) -> IntegerLaw:
        """Poisson, Theorem 4.1(a)."""
        return poisson(self._mean_length)

    def weight_given_length(self, length: int) -> Law:
        """Gamma, Theorem 4.1(b)."""
        return Gamma(GIVEN_LENGTH.check(length) / self._q, self.scale)

    @property
    def weight(self) -> DensityLaw:
        """Compound Poisson-Gamma, Theorem 4.1(c)."""
        return PoissonGamma(self._mean_length, 1 / self._q, self.scale)

    @property
    def weight_mean_gamma(self) -> Law:
        """The weight's law if the length were exactly ⟨M⟩ (section 4.1)."""
        return Gamma(self._mean_length / self._q, self.scale)

    @property
    def length_below_cutoff(self) -> IntegerLaw:
        """Theorem 4.2(a), at the model's cutoff."""
        return poisson(self._mean_length * gammainc(1 / self._q, self._cutoff / self.scale))

    def weight_given_length_below_cutoff(self, length: int) -> Law:
        """Theorem 4.2(b)."""
        return TruncatedSum(GIVEN_LENGTH.check(length), False, 1 / self._q, self.scale, self._cutoff)

    @property
    def weight_below_cutoff(self) -> Law:
        """Theorem 4.2(c)."""
        return TruncatedSum(self._mean_length, True, 1 / self._q, self.scale, self._cutoff)

    @property
    def largest(self) -> Law:
        """Theorem 4.4. It is 0 for the empty partition."""
        return _Extreme(self._mean_length, 1 / self._q, self.scale, True)

    @property
    def smallest(self) -> Law:
        """Theorem 4.4. It is infinite for the empty partition."""
        return _Extreme(self._mean_length, 1 / self._q, self.scale, False)

    @property
    def length_normal(self) -> Law:
        """Theorems 5.1 and 5.3(a)."""
        return Normal(self._mean_length, math.sqrt(self._mean_length))

    @property
    def weight_normal(self) -> Law:
        """Theorem 5.1."""
        return Normal(self._mean_weight, self.moments().deviation[0])

    def weight_given_length_normal(self, length: int) -> Law:
        """Theorem 5.3(b)."""
        part = self._mean_weight / self._mean_length
        deviation = part * math.sqrt(self._q * self._mean_length)
        return Normal(GIVEN_LENGTH.check(length) * part, deviation)

    @property
    def largest_gumbel(self) -> Law:
        """Theorem 5.8."""
        if (shift := gumbel_shift(self._q, self._mean_length)) is None:
            raise ParameterError("mean_length", "the Gumbel law of Theorem 5.8 needs it above 1", 1.1)
        return Gumbel(shift / self._gamma, 1 / self._gamma)

    @property
    def smallest_weibull(self) -> Law:
        """Theorem 5.8."""
        b_q = (self._mean_length / math.gamma(1 + 1 / self._q)) ** self._q
        return Weibull(1 / self._q, 1 / (self._gamma * b_q))

    def shape(self, x: ArrayLike) -> Floats:
        """ω*_q(x), the limit of a Young diagram with its parts divided by `scale` and its height by ⟨M⟩."""
        return gammaincc(1 / self._q, np.maximum(x, 0))

    def boundary_mean(self, x: ArrayLike) -> Floats:
        """The mean number of parts of at least x (Theorem 5.4)."""
        return self._mean_length * self.shape(np.asarray(x, float) / self.scale)

    def boundary_variance(self, x: ArrayLike) -> Floats:
        """It equals the mean (Theorem 5.6)."""
        return self.boundary_mean(x)


@dataclass(frozen=True)
class _Extreme(DensityLaw):
    """The largest or the smallest of a Poisson(count) number of Gamma(shape, scale) variables."""

    _count: float
    _shape: float
    _scale: float
    _is_largest: bool

    def _up_to(self, x: Floats) -> Floats:
        return np.exp(-self._beyond(x)) if self._is_largest else -np.expm1(-self._beyond(x))

    def _pdf(self, x: Floats) -> Floats:
        return self._count * Gamma(self._shape, self._scale).pdf(x) * np.exp(-self._beyond(x))

    def _beyond(self, x: Floats) -> Floats:
        """The mean number of variables more extreme than x."""
        return self._count * (gammaincc if self._is_largest else gammainc)(self._shape, x / self._scale)

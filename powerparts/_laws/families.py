"""The textbook laws, from SciPy's special functions.

`scipy.stats` has them too, but takes half a second to import and a tenth of a millisecond for each call.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from powerparts._arrays import Floats
from powerparts._laws.law import BEYOND, Computed, IntegerLaw, Law, evaluate


def poisson(mean: float) -> IntegerLaw:
    return Computed(lambda x: special.pdtr(x.clip(0), mean))


@dataclass(frozen=True)
class _Family(Law):
    """The law of shift + scale·Z. A subclass gives that of Z."""

    _shift: float
    _scale: float

    def pdf(self, x: ArrayLike) -> Floats:
        def density(values: Any) -> Floats:
            return self._density(self._standard(values.clip(-BEYOND, BEYOND))) / self._scale

        with np.errstate(over="ignore", divide="ignore"):  # far tails, and poles at 0
            return evaluate(density, x)

    def _cdf(self, x: Any) -> Floats:
        with np.errstate(over="ignore"):
            return self._share_up_to(self._standard(x))

    def _ppf(self, p: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return self._shift + self._scale * self._quantile(p)

    def _standard(self, x: Any) -> Floats:
        return (x - self._shift) / self._scale

    @abstractmethod
    def _density(self, z: Floats) -> Floats: ...

    @abstractmethod
    def _share_up_to(self, z: Floats) -> Floats: ...

    @abstractmethod
    def _quantile(self, p: Floats) -> Floats: ...


class Normal(_Family):
    def _density(self, z: Floats) -> Floats:
        return np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)

    def _share_up_to(self, z: Floats) -> Floats:
        return special.ndtr(z)

    def _quantile(self, p: Floats) -> Floats:
        return special.ndtri(p)


class Gumbel(_Family):
    """P(Z ≤ z) = exp(−exp(−z))."""

    def _density(self, z: Floats) -> Floats:
        return np.exp(-z - np.exp(-z))

    def _share_up_to(self, z: Floats) -> Floats:
        return np.exp(-np.exp(-z))

    def _quantile(self, p: Floats) -> Floats:
        return -np.log(-np.log(p))


class _Positive(_Family):
    def __init__(self, shape: float, scale: float) -> None:
        super().__init__(0.0, scale)
        self._shape = shape


class Gamma(_Positive):
    def _density(self, z: Floats) -> Floats:
        logs = special.xlogy(self._shape - 1, z.clip(0)) - z - math.lgamma(self._shape)
        return np.exp(np.where(z < 0, -np.inf, logs))

    def _share_up_to(self, z: Floats) -> Floats:
        return special.gammainc(self._shape, z.clip(0))

    def _quantile(self, p: Floats) -> Floats:
        return special.gammaincinv(self._shape, p)


class Weibull(_Positive):
    """P(Z > z) = exp(−z^shape)."""

    def _density(self, z: Floats) -> Floats:
        above = z.clip(0)
        return np.where(z < 0, 0.0, self._shape * above ** (self._shape - 1) * np.exp(-(above**self._shape)))

    def _share_up_to(self, z: Floats) -> Floats:
        return -np.expm1(-(z.clip(0) ** self._shape))

    def _quantile(self, p: Floats) -> Floats:
        return (-np.log1p(-p)) ** (1 / self._shape)

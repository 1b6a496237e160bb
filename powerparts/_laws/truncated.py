"""The limit laws of the weight below a cutoff (Theorem 4.2)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft
from scipy.special import gammainc

from powerparts._arrays import Floats
from powerparts._laws.families import Gamma
from powerparts._laws.law import DensityLaw
from powerparts._laws.poisson_gamma import PoissonGamma


@dataclass(frozen=True)
class TruncatedSum(DensityLaw):
    """A sum of independent Gamma(shape, scale) variables, given that none exceeds `top`.

    There are `count` of them, or if `poisson`, a Poisson number with that mean before the condition. Up to
    `top` the law is a multiple of the untruncated one, singularity and all. The rest comes from a grid.
    """

    _count: float
    _poisson: bool
    _shape: float
    _scale: float
    _top: float
    error = 1e-4

    def _pdf(self, x: Floats) -> Floats:
        places, heights = self._knots
        beyond = np.interp(x, (places[1:] + places[:-1]) / 2, np.diff(heights) / np.diff(places), 0, 0)
        return np.where(x <= self._top, self._untruncated("pdf", x), beyond)

    def _up_to(self, x: Floats) -> Floats:
        below = self._untruncated("cdf", x)
        return np.where(x <= self._top, below, np.maximum(np.interp(x, *self._knots), below))

    def _untruncated(self, method: str, x: Floats) -> Floats:
        x, kept = np.minimum(x, self._top), gammainc(self._shape, self._top / self._scale)
        if self._poisson:
            values = getattr(PoissonGamma(self._count, self._shape, self._scale), method)(x)
            log_chance = self._count * (kept - 1)
        else:
            values = getattr(Gamma(self._count * self._shape, self._scale), method)(x)
            log_chance = self._count * math.log(kept)
        return values * math.exp(min(-log_chance, 700))

    @cached_property
    def _knots(self) -> tuple[Floats, Floats]:
        shape, top = self._shape, min(self._top / self._scale, 45)
        kept = gammainc(shape, top)
        count = self._count * (kept if self._poisson else 1)
        mean = count * shape * gammainc(shape + 1, top) / kept
        reach = 6 * math.sqrt(count * shape * (shape + 1) * gammainc(shape + 2, top) / kept)
        low, high = max(mean - reach, 0), mean + reach + min(16, 6 * top)
        size = 2**13 if count < 60 else 2**16
        spacing = top / math.ceil(top * size / (high - low) - 1)  # the cutoff falls on the grid

        # One term, with the mass between two grid points shared so as to keep its mean.
        points = spacing * np.arange(round(top / spacing) + 1)
        masses, moments = np.diff(gammainc(shape, points)), shape * np.diff(gammainc(shape + 1, points))
        upper = (moments - points[:-1] * masses) / spacing
        shared = (np.append(masses - upper, 0) + np.append(0, upper)) / kept
        one = fft.rfft(np.bincount(np.arange(len(shared)) % size, shared, size))

        first = math.floor(low / spacing)
        total = np.roll(fft.irfft(np.exp(count * (one - 1)) if self._poisson else one**count, size), -first)
        return (first + 0.5 + np.arange(size)) * spacing * self._scale, np.maximum.accumulate(total.cumsum())

"""The limit laws of a uniform partition with a fixed length. All of them are conjectures."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincc

from powerparts._boltzmann.laws.limit import why_no_limit
from powerparts._boltzmann.measure.cutoffs import gumbel_shift
from powerparts._counting.space import Space
from powerparts._laws.kinds import DensityLaw
from powerparts._laws.law import RANK, evaluate
from powerparts._laws.standard import Gumbel, Weibull
from powerparts._support.arrays import Floats
from powerparts._support.errors import ParameterError
from powerparts._support.origins import Reproducible, with_origin
from powerparts._uniform.laws.dirichlet import OrderedShare


class UniformLimitLaws(Reproducible):
    """The limit laws for m parts as the weight n grows, in the units of the partition. It is `fixed.limit`.

    They are conjectures: the paper's theorems for the Boltzmann measure, conditioned on N = n and M = m,
    which the paper does not prove. With few parts, congruences can defeat them. Here e is the power with
    which the allowed parts grow: q, or 2q for triangular numbers.

    Each has the methods of a SciPy distribution. Plain names are the limits at a fixed m, where the parts
    are n times a Dirichlet(1/e, …, 1/e) vector.

    Examples
    --------
    >>> import powerparts as pp
    >>> limit = pp.Uniform(1200, 3).limit
    >>> round(limit.smallest.mean(), 3), round(float(limit.largest.sf(600)), 6)
    (133.333, 0.75)
    """

    def __init__(self, space: Space) -> None:
        if space.family.rules.usual.least > 1:
            raise why_no_limit(space.family)
        if (exponent := space.family.limit_exponent) is None:
            argument = "max_part" if space.family.max_part else "source"
            raise ParameterError(argument, "the limit laws need parts without end; use the exact laws")
        if space.shortest != space.longest or not space.shortest:
            raise ParameterError(
                "m", "the limit laws need one length, from 1 up; give one, or use the exact laws"
            )
        if not space.high:
            raise ParameterError("n", "the limit laws need a weight above 0")
        self._exponent, self._weight, self._length = exponent, space.high, space.shortest
        self._description = f"{space.high:,} into {space.shortest:,} {space.family.description}"

    def __repr__(self) -> str:
        return f"<conjectured limit laws for the partitions of {self._description}>"

    @property
    def scale(self) -> float:
        """e·n/m, which stands for 1/γ."""
        return self._exponent * self._weight / self._length

    def shape(self, x: ArrayLike) -> Floats:
        """ω*(x) = P(a Gamma(1/e) variable exceeds x), for a number x or an array of them.

        It is the conjectured limit of a Young diagram with its parts divided by `scale` and its height by m.
        """
        return evaluate(lambda values: gammaincc(1 / self._exponent, np.maximum(values, 0)), x)

    def boundary_mean(self, x: ArrayLike) -> Floats:
        """m·ω*(x/scale), the conjectured mean number of parts of at least x as m grows too."""
        return evaluate(lambda values: self._length * self.shape(values / self.scale), x)

    def boundary_variance(self, x: ArrayLike) -> Floats:
        """m·(ω(1 − ω) − e·c²), with u = x/scale, ω = ω*(u) and c = u^(1/e)·exp(−u)/Γ(1/e).

        It is the variance of Theorem 5.7's Brownian motion given both N and M, a pinned bridge. A conjecture.
        """

        def variance(values: Floats) -> Floats:
            scaled, power = (values / self.scale).clip(0, 1e4), 1 / self._exponent
            share, pull = self.shape(scaled), scaled**power * np.exp(-scaled) / math.gamma(power)
            return self._length * (share * (1 - share) - self._exponent * pull**2).clip(0)

        return evaluate(variance, x)

    @property
    @with_origin
    def largest(self) -> DensityLaw:
        """n times the largest share of the Dirichlet vector. A conjecture."""
        return self.kth_largest(1)

    @with_origin
    def kth_largest(self, k: int) -> DensityLaw:
        """n times its k-th largest share, for k from 1 to 12,000. It is 0 for k > m. A conjecture."""
        return OrderedShare(self._length, 1 / self._exponent, int(RANK.check(k)), self._weight)

    @property
    @with_origin
    def smallest(self) -> DensityLaw:
        """n times its smallest share. A conjecture."""
        return OrderedShare(self._length, 1 / self._exponent, self._length, self._weight)

    @property
    @with_origin
    def largest_gumbel(self) -> DensityLaw:
        """P(X ≤ x) = exp(−exp(B − x/scale)), with the B of Theorem 5.8, as m grows too. A conjecture."""
        if (shift := gumbel_shift(self._exponent, self._length)) is None:
            raise ParameterError("m", "the Gumbel law needs it above 1", 2)
        return Gumbel(shift * self.scale, self.scale)

    @property
    @with_origin
    def smallest_weibull(self) -> DensityLaw:
        """P(X > x) = exp(−m·(x/scale)^(1/e) / Γ(1 + 1/e)), as m grows too. A conjecture."""
        power = 1 / self._exponent
        return Weibull(power, self.scale * (math.gamma(1 + power) / self._length) ** self._exponent)

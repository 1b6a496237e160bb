"""The paper's limit laws, in the units of the partition itself."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc

from powerparts._boltzmann.laws.compound import LargestOfGammas, PoissonGamma, SmallestOfGammas
from powerparts._boltzmann.laws.exact import GIVEN_LENGTH
from powerparts._boltzmann.laws.truncated import TruncatedSum
from powerparts._boltzmann.measure.cutoffs import gumbel_shift
from powerparts._boltzmann.measure.measure import Moments
from powerparts._family.family import Family
from powerparts._laws.kinds import DensityLaw, IntegerLaw
from powerparts._laws.law import RANK
from powerparts._laws.standard import Gamma, Gumbel, Normal, Poisson, Weibull
from powerparts._support.arrays import Floats
from powerparts._support.errors import ParameterError
from powerparts._support.origins import Reproducible, with_origin


@dataclass(frozen=True, repr=False)
class LimitLaws(Reproducible):
    """The paper's limit laws, in the units of the partition. It is `model.limit`.

    Each has the methods of a SciPy distribution. Plain names are the limits at a fixed ⟨M⟩: the parts are
    then a Poisson(⟨M⟩) number of independent Gamma(1/q, `scale`) variables. The scale is that whatever the
    calibration, except that Theorem 5.8 asks for the true γ.

    They are theorems for all distinct q-th powers and a whole q, and conjectures for every other family.
    For powers of the triangular numbers, which grow like squares, read 2q for q throughout.

    Examples
    --------
    >>> import powerparts as pp
    >>> limit = pp.Boltzmann(q=2, mean_weight=1e7, mean_length=50).limit
    >>> limit.weight
    PoissonGamma(mean_count=50, shape=0.5, scale=400000)
    >>> print(f"{limit.weight.sf(3e7):.1e} {limit.weight_normal.sf(3e7):.1e}")
    2.4e-09 1.6e-16
    """

    _q: float
    _mean_weight: float
    _mean_length: float
    _gamma: float
    _cutoff: int
    _model_name: str
    _non_empty: bool = False

    def __repr__(self) -> str:
        given = "the non-empty partitions of " if self._non_empty else ""
        return f"<limit laws for {given}{self._model_name}>"

    @property
    @with_origin
    def non_empty(self) -> "LimitLaws":
        """The same, with the laws for a fixed ⟨M⟩ given that the partition has a part.

        The laws for a growing ⟨M⟩ have no empty partition. They stay as they are, and so do the means.
        """
        return replace(self, _non_empty=True)

    @property
    def scale(self) -> float:
        """1/γ₀ = q⟨N⟩/⟨M⟩."""
        return self._q * self._mean_weight / self._mean_length

    def moments(self) -> Moments:
        """Theorem 3.9: the means ⟨N⟩ and ⟨M⟩, Var N = (q+1)⟨N⟩²/⟨M⟩, Cov(N, M) = ⟨N⟩ and Var M = ⟨M⟩."""
        weight, length = self._mean_weight, self._mean_length
        cov = [[(self._q + 1) * weight**2 / length, weight], [weight, length]]
        return Moments(np.array([weight, length]), np.array(cov))

    @property
    @with_origin
    def length(self) -> IntegerLaw:
        """Theorem 4.1(a): Poisson, with the mean ⟨M⟩."""
        return Poisson(self._mean_length, self._non_empty)

    @with_origin
    def weight_given_length(self, length: int) -> DensityLaw:
        """Theorem 4.1(b): given M = `length`, from 1 to 12,000, N is gamma with the shape length/q."""
        return Gamma(GIVEN_LENGTH.check(length) / self._q, self.scale)

    @property
    @with_origin
    def weight(self) -> DensityLaw:
        """Theorem 4.1(c): Poisson-Gamma, the sum of all the parts. It has the atom exp(−⟨M⟩) at 0."""
        return PoissonGamma(self._mean_length, 1 / self._q, self.scale, _non_empty=self._non_empty)

    @property
    @with_origin
    def weight_mean_gamma(self) -> DensityLaw:
        """The weight's law if the length were exactly ⟨M⟩: gamma with the shape ⟨M⟩/q (section 4.1)."""
        return Gamma(self._mean_length / self._q, self.scale)

    @property
    @with_origin
    def length_below_cutoff(self) -> IntegerLaw:
        """Theorem 4.2(a): Poisson, with the mean ⟨M⟩·P(a part is at most the model's cutoff)."""
        share = float(gammainc(1 / self._q, self._cutoff / self.scale))
        return Poisson(self._mean_length * share, self._non_empty)

    @with_origin
    def weight_given_length_below_cutoff(self, length: int) -> DensityLaw:
        """Theorem 4.2(b): the sum of `length` parts, given that none exceeds the cutoff."""
        return TruncatedSum(GIVEN_LENGTH.check(length), False, 1 / self._q, self.scale, self._cutoff)

    @property
    @with_origin
    def weight_below_cutoff(self) -> DensityLaw:
        """Theorem 4.2(c): the sum of all the parts, given that none exceeds the cutoff."""
        return TruncatedSum(self._mean_length, True, 1 / self._q, self.scale, self._cutoff, self._non_empty)

    @property
    @with_origin
    def largest(self) -> DensityLaw:
        """Theorem 4.4: P(X ≤ x) = exp(−⟨M⟩·ω*(x/scale)). It is 0 for the empty partition."""
        return self.kth_largest(1)

    @with_origin
    def kth_largest(self, k: int) -> DensityLaw:
        """P(X ≤ x) = P(a Poisson variable of mean ⟨M⟩·ω*(x/scale) is below k), for k from 1 to 12,000.

        It is 0 where there are fewer than k parts. The paper states the case k = 1 only.
        """
        rank = int(RANK.check(k))
        return LargestOfGammas(self._mean_length, 1 / self._q, self.scale, rank, _non_empty=self._non_empty)

    @property
    @with_origin
    def smallest(self) -> DensityLaw:
        """Theorem 4.4: P(X > x) = exp(−⟨M⟩·(1 − ω*(x/scale))). It is infinite for the empty partition."""
        return SmallestOfGammas(self._mean_length, 1 / self._q, self.scale, _non_empty=self._non_empty)

    @property
    @with_origin
    def length_normal(self) -> DensityLaw:
        """Theorems 5.1 and 5.3(a): normal, with the mean and the variance ⟨M⟩."""
        return Normal(self._mean_length, math.sqrt(self._mean_length))

    @property
    @with_origin
    def weight_normal(self) -> DensityLaw:
        """Theorem 5.1: normal, with the mean ⟨N⟩ and the variance (q+1)⟨N⟩²/⟨M⟩."""
        return Normal(self._mean_weight, self.moments().deviation[0])

    @with_origin
    def weight_given_length_normal(self, length: int) -> DensityLaw:
        """Theorem 5.3(b): normal, with the mean `length`·⟨N⟩/⟨M⟩ and the variance q⟨N⟩²/⟨M⟩."""
        part = self._mean_weight / self._mean_length
        deviation = part * math.sqrt(self._q * self._mean_length)
        return Normal(GIVEN_LENGTH.check(length) * part, deviation)

    @property
    @with_origin
    def largest_gumbel(self) -> DensityLaw:
        """Theorem 5.8: P(X ≤ x) = exp(−exp(B − γx)), B = log ⟨M⟩ − (1 − 1/q)·log log ⟨M⟩ − log Γ(1/q)."""
        if (shift := gumbel_shift(self._q, self._mean_length)) is None:
            raise ParameterError("mean_length", "the Gumbel law of Theorem 5.8 needs it above 1", 1.1)
        return Gumbel(shift / self._gamma, 1 / self._gamma)

    @property
    @with_origin
    def smallest_weibull(self) -> DensityLaw:
        """Theorem 5.8: P(X > x) = exp(−⟨M⟩·(γx)^(1/q) / Γ(1 + 1/q))."""
        b_q = (self._mean_length / math.gamma(1 + 1 / self._q)) ** self._q
        return Weibull(1 / self._q, 1 / (self._gamma * b_q))

    def shape(self, x: ArrayLike) -> Floats:
        """ω*(x) = P(a Gamma(1/q) variable exceeds x), for a number x or an array of them.

        It is the limit of a Young diagram with its parts divided by `scale` and its height by ⟨M⟩.
        """
        return gammaincc(1 / self._q, np.maximum(x, 0))

    def boundary_mean(self, x: ArrayLike) -> Floats:
        """⟨M⟩·ω*(x/scale), the mean number of parts of at least x (Theorem 5.4)."""
        return self._mean_length * self.shape(np.asarray(x, float) / self.scale)

    def boundary_variance(self, x: ArrayLike) -> Floats:
        """It equals the mean (Theorem 5.6)."""
        return self.boundary_mean(x)


def why_no_limit(family: Family) -> ParameterError:
    """Return the error that names the argument for which a family has no limit laws."""
    if family.rules.usual.least > 1:
        cause = "the limit laws are for parts that occur once, and these multiplicities rule that out"
        return ParameterError("multiplicities", f"{cause}; allow 1, or use the exact laws")
    cause = "the limit laws need parts that grow like a power without end"
    if replace(family, max_part=None).limit_exponent is not None:
        return ParameterError("max_part", f"{cause}; leave it out, or use the exact laws")
    if family.max_part:
        return ParameterError(
            "source", f"{cause}; use the source 'all' and no largest part, or the exact laws"
        )
    return ParameterError(
        "source", f"{cause}, and the {family.source.noun} do not; use the exact laws", "all"
    )

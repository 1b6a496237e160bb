"""The exact laws of what a model samples."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from powerparts._boltzmann.laws.extremes import KthLargest, Largest, OnlyPart, Smallest
from powerparts._boltzmann.laws.part_count import PartCount, count_moments
from powerparts._boltzmann.laws.weight.law import WeightLaw
from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._boltzmann.measure.measure import Measure
from powerparts._laws.kinds import IntegerLaw
from powerparts._laws.law import BEYOND, PLACE, RANK, evaluate
from powerparts._support.arrays import Floats, Integers
from powerparts._support.errors import ParameterError, Range, warn
from powerparts._support.lazy import cached_property
from powerparts._support.origins import Reproducible, with_origin

GIVEN_LENGTH = Range("length", 1, 12_000, whole=True)  # twenty deviations above the largest ⟨M⟩
_SECONDS = 20.0  # for each method that the weight may need


class ExactLaws(Reproducible):
    """The laws of a sampled partition, with the model's calibration and cutoffs. It is `model.exact`.

    Each has the methods of a SciPy distribution, and `error`. Small chances are right to a relative 10⁻⁶,
    and those of the weight to 1%. A `RuntimeWarning` says where a law misses its accuracy.

    Examples
    --------
    >>> import powerparts as pp
    >>> exact = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5).exact
    >>> exact.weight.cdf([0, 12_500]).round(4).tolist()
    [0.0058, 0.5858]
    >>> exact.kth_largest(2)
    <exact law of part number 2 from the largest, for Boltzmann(q=2, mean_weight=12500, mean_length=5)>
    """

    def __init__(self, sampled: Sampled, tolerance: float, model_name: str) -> None:
        self._sampled, self._tolerance, self._model_name = sampled, tolerance, model_name

    def __repr__(self) -> str:
        return f"<exact laws for {self._model_name}>"

    @cached_property
    @with_origin
    def non_empty(self) -> "ExactLaws":
        """The same laws, given that the partition has a part.

        >>> import powerparts as pp
        >>> exact = pp.Boltzmann(q=2, mean_weight=900, mean_length=2).exact
        >>> exact.smallest.mean(), round(exact.non_empty.smallest.mean())
        (inf, 213)
        """
        if self._sampled.lower:
            return self
        sampled = Sampled(self._sampled.measure, self._sampled.measure.last)
        return ExactLaws(sampled, self._tolerance, f"the non-empty partitions of {self._model_name}")

    @cached_property
    @with_origin
    def weight(self) -> IntegerLaw:
        """The law of N, the sum of the parts: P(N = n) ∝ z₁ⁿ · Σ z₂^M over the partitions of n."""
        return self._checked(self._weight(None, self._tolerance, _SECONDS))

    @with_origin
    def weight_given_length(self, length: int) -> IntegerLaw:
        """The law of N given M: P(N = n | M = m) ∝ z₁ⁿ · (the number of partitions of n into m parts).

        Parameters
        ----------
        length
            The number m of parts, up to 12,000.

        Examples
        --------
        >>> import powerparts as pp
        >>> law = pp.Boltzmann(q=2, mean_weight=900, mean_length=3).exact.weight_given_length(3)
        >>> law.support()[0], float(law.pmf(15))
        (14, 0.0)
        """
        return self._checked(self._weight(length, self._tolerance, _SECONDS))

    @cached_property
    @with_origin
    def length(self) -> IntegerLaw:
        """The law of M, the number of parts. For distinct parts, E s^M = Π (1 + s·z₂z₁^ℓ) / (1 + z₂z₁^ℓ)."""
        return PartCount(self._sampled, 0, self._name("the length M"))

    @cached_property
    @with_origin
    def largest(self) -> IntegerLaw:
        """P(largest part ≤ x) = Π P(ℓ is absent) over the parts ℓ > x. It is 0 for the empty partition."""
        return Largest(self._sampled, self._name("the largest part"))

    @with_origin
    def kth_largest(self, k: int) -> IntegerLaw:
        """The law of the k-th part in decreasing order. It is at least x exactly when k parts are.

        It is 0 where there are fewer than k parts. A repeated part counts each time.

        Parameters
        ----------
        k
            From 1, for the largest part, to 12,000.

        Examples
        --------
        >>> import powerparts as pp
        >>> exact = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5).exact
        >>> [exact.kth_largest(k).median() for k in (1, 2, 3, 9)]
        [5476.0, 2401.0, 1024.0, 0.0]
        """
        if (k := int(RANK.check(k))) == 1:
            return self.largest
        return KthLargest(self._sampled, self._name(f"part number {k} from the largest"), k)

    @cached_property
    @with_origin
    def smallest(self) -> IntegerLaw:
        """P(smallest part > x) = Π P(ℓ is absent) over ℓ ≤ x. It is infinite for the empty partition."""
        return Smallest(self._sampled, self._name("the smallest part"))

    @with_origin
    def boundary(self, x: float) -> IntegerLaw:
        """The law of the Young boundary Y(x), the number of parts of at least x.

        Parameters
        ----------
        x
            One size of a part, from 0 up.

        Examples
        --------
        >>> import powerparts as pp
        >>> pp.Boltzmann(q=2, mean_weight=1e7, mean_length=50).exact.boundary(200_000).median()
        16.0
        """
        PLACE.check(x)
        below = int(self._levels_below(np.array([x]))[0])
        return PartCount(self._sampled, below, self._name(f"the number of parts of at least {x:.16g}"))

    def boundary_mean(self, x: ArrayLike) -> Floats:
        """E Y(x), for a size x or an array of them: the mean copies of each part ℓ ≥ x, added up."""
        return evaluate(lambda values: count_moments(self._sampled, self._levels_below(values))[0], x)

    def boundary_variance(self, x: ArrayLike) -> Floats:
        """Var Y(x), likewise."""
        return evaluate(lambda values: count_moments(self._sampled, self._levels_below(values))[1], x)

    def _name(self, variable: str) -> str:
        return f"{variable}, for {self._model_name}"

    def _weight(self, length: int | None, tolerance: float, seconds: float) -> IntegerLaw:
        """Return the law of the weight, given the length if there is one, without checking its error."""
        sampled, variable = self._sampled, "the weight N"
        if length is not None:
            length = int(replace(given_lengths(sampled.measure), low=int(bool(sampled.lower))).check(length))
            variable += f" given M = {length}"
        if length == 1 and not sampled.measure.family.has_sets:
            return OnlyPart(sampled, self._name(variable))
        return WeightLaw(sampled, length, self._name(variable), tolerance, seconds)

    def _checked(self, law: IntegerLaw) -> IntegerLaw:
        """Return the law, after a warning if it misses its accuracy or a refusal
        if no method could compute it.
        """
        if law.error >= 1 and self._sampled.measure.family.has_sets:
            cause = "with these, the law of the weight is out of reach; estimate it from a sample"
            raise ParameterError("multiplicities", cause)
        if law.error >= 1:
            raise ParameterError("length", "with so many parts on the lowest level, this law is out of reach")
        if law.error > self._tolerance:
            message = f"this law is accurate to about {law.error:.2g} only, not to {self._tolerance:g}"
            warn(message)
        return law

    def _levels_below(self, x: Floats) -> Integers:
        """Return the number of levels whose parts are below each x."""
        whole = (x.astype(np.int64) if x.dtype.kind == "i" else np.ceil(x)).clip(0, BEYOND)
        return self._sampled.measure.level_of(whole.astype(np.int64) - 1)


def given_lengths(measure: Measure) -> Range:
    """Return the lengths that the weight may be conditioned on."""
    return replace(GIVEN_LENGTH, high=min(measure.room, GIVEN_LENGTH.high))

"""The public Boltzmann model. It checks its arguments, and leaves the work to the three folders beside it."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import KW_ONLY, dataclass, fields
from functools import partial
from typing import Any

import numpy as np

from powerparts._boltzmann.laws.exact import ExactLaws
from powerparts._boltzmann.laws.limit import LimitLaws, why_no_limit
from powerparts._boltzmann.measure import calibration, ranges
from powerparts._boltzmann.measure.calibration import CALIBRATIONS
from powerparts._boltzmann.measure.cutoffs import RULES, Cutoffs, Sampled
from powerparts._boltzmann.measure.measure import FLAT, Measure, Moments
from powerparts._boltzmann.sampling.sampler import BoltzmannSampler
from powerparts._family.family import Family
from powerparts._family.naming import model_in_python
from powerparts._family.reading import SourceArgument
from powerparts._family.reading_copies import MultiplicitiesArgument
from powerparts._support.batch import in_order
from powerparts._support.draws import METHODS, SIZE, WORKERS, Sample, Sampler, joined
from powerparts._support.errors import ParameterError, check_choice
from powerparts._support.lazy import cached_property
from powerparts._support.numbers import quote
from powerparts._support.offers import offers_confirmed_for, with_offers_confirmed_by
from powerparts._support.origins import with_origin
from powerparts._support.streams import Seed, key_of
from powerparts._support.wording import short_call

_MOST_REPEATED = 0.95  # the share of the draws that the lower cutoff may reject


@dataclass(frozen=True)
class Boltzmann:
    """The Boltzmann distribution on partitions into q-th powers, by default distinct ones.

    A partition with weight N (the sum of its parts) and length M (their number) has a probability
    proportional to z₁^N · z₂^M. So distinct parts ℓ = k^q occur independently, each with the probability
    z₂z₁^ℓ / (1 + z₂z₁^ℓ). Parts above `cutoff` are left out.

    Parameters
    ----------
    q
        The power, from 1 to 10. If it is not whole, the parts are ⌊j^q⌋.
    mean_weight, mean_length
        The targets ⟨N⟩ (up to 1e15) and ⟨M⟩ (from 0.5 to 1e4). None frees the length, with z₂ = 1.
    source
        The numbers k: "all", "odd", "primes" (up to 2.5e8), "triangular", "fibonacci", residues such as
        "2,3 mod 5", or a list.
    max_multiplicity
        How often a part may occur: 1 for distinct parts, any larger number, or None for no limit.
    max_part
        No part is larger. With this or a list, a mean part above the average one makes z₁ exceed 1.
    multiplicities
        The paper's sets B_ℓ: the numbers of copies that a part may have, where 0 is always allowed. One set,
        such as {0, 2, 3} or "2..any", holds for every part. A dict gives a cap, None or a set for each part
        that it names, and the others keep `max_multiplicity`. Text may have both, as in "2,3; 1:any".
    min_part
        No part is smaller.
    delta
        The cutoff is placed so that a larger part would occur with at most this probability.
    calibration
        How z₁ and z₂ follow from the targets: "exact", or the paper's "corrected" or "crude" formulas.
    cutoff_rule
        How the cutoffs follow from δ: from the "exact" tail, or by the paper's formula for a "fixed" or a
        "growing" ⟨M⟩. The paper's formulas, here and above, need the source "all", and none of
        `max_part`, `min_part` and `multiplicities`.
    use_lower_cutoff
        Whether a draw with no part up to `lower_cutoff` is made again.

    Raises
    ------
    ParameterError
        If an argument is out of range, or ⟨M⟩ of these parts cannot have the mean weight ⟨N⟩.

    Examples
    --------
    >>> import powerparts as pp
    >>> model = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5)
    >>> round(model.z2, 6), model.kappa
    (0.086931, 0.01)
    >>> sum(model.partitions(1, rng=1)[0]) == int(model.sample(1000, rng=1).weight[0])
    True
    >>> coins = pp.Boltzmann(1, 100, 10, source=[1, 5, 10, 25, 50], max_multiplicity=None)
    >>> coins.moments().mean.round(6).tolist(), coins.cutoff
    ([100.0, 10.0], 50)
    """

    q: float
    mean_weight: float
    mean_length: float | None
    _: KW_ONLY
    source: SourceArgument = "all"
    max_multiplicity: int | None = 1
    max_part: int | None = None
    multiplicities: MultiplicitiesArgument = None
    min_part: int | None = None
    delta: float = 1e-8
    calibration: str = "exact"
    cutoff_rule: str = "exact"
    use_lower_cutoff: bool = False

    def __repr__(self) -> str:
        return model_in_python(self)

    def __post_init__(self) -> None:
        with offers_confirmed_for(self):
            self._check_arguments()

    def _check_arguments(self) -> None:
        for name, value in self._family.arguments.items():
            object.__setattr__(self, name, value)
        for allowed in (ranges.MEAN_WEIGHT, ranges.MEAN_LENGTH, ranges.DELTA):
            value = getattr(self, allowed.argument)
            if value is not None or allowed in (ranges.MEAN_WEIGHT, ranges.DELTA):
                object.__setattr__(self, allowed.argument, allowed.check(value))
        check_choice("calibration", self.calibration, CALIBRATIONS)
        check_choice("cutoff_rule", self.cutoff_rule, RULES)
        if not isinstance(self.use_lower_cutoff, bool | np.bool_):
            raise ParameterError("use_lower_cutoff", f"{quote(self.use_lower_cutoff)} is not True or False")
        self._check_the_papers_formulas()
        if not self._family.top_level:
            raise ParameterError("source", "the powers of all its members exceed 2e18; lower them or q")
        if self.mean_length is not None:
            ranges.check_possible(self._family, self.mean_weight, self.mean_length, self.delta)
        if self.cutoff_rule == "growing" or self.use_lower_cutoff or self.mean_length is None:
            self._sampled  # noqa: B018  (these may be refused, and should be now)

    @property
    def gamma(self) -> float:
        """γ = −log z₁, the rate at which the odds z₂ · exp(−γℓ) of a part ℓ fall.

        Where the parts have an end, it may be 0 or negative.
        """
        return 0.0 if self._measure.gamma == FLAT else self._measure.gamma

    @property
    def z1(self) -> float:
        """z₁ = exp(−γ). It rounds to 1.0 at large weights, where `gamma` keeps its digits."""
        return _exp(-self.gamma)

    @property
    def log_z2(self) -> float:
        """log z₂, so that a part ℓ has the log-odds log z₂ − γℓ. It is 0 for a free length."""
        return self._measure.log_z2

    @property
    def z2(self) -> float:
        """z₂ = exp(log z₂). It is infinite when too large for a float, where `log_z2` keeps its digits."""
        return _exp(self.log_z2)

    @property
    def kappa(self) -> float:
        """The crowding κ = ⟨M⟩^(q+1) / ⟨N⟩. The paper's theorems hold as it tends to 0.

        The triangular numbers grow like squares, so for them 2q stands for q.
        """
        return ranges.kappa(self._family.crowding_exponent, self.mean_weight, self._length)

    @property
    def cutoff(self) -> int:
        """L. By the exact rule, the least allowed part with P(largest part > L) ≤ δ."""
        return self._measure.part(self._sampled.measure.last)

    @property
    def lower_cutoff(self) -> int | None:
        """L₀, or None if it is not used.

        By the exact rule, the least allowed part with P(smallest part > L₀) ≤ δ. Where there is none, or it
        would exceed L, it is L: only empty partitions are then drawn again.
        """
        return self._sampled.lower and self._measure.part(self._sampled.lower)

    @cached_property
    @with_origin
    def exact(self) -> ExactLaws:
        """The laws of what is sampled, computed without sampling.

        They are `weight`, `weight_given_length(m)`, `length`, `largest`, `kth_largest(k)`, `smallest` and
        `boundary(x)`, the number of parts of at least x. `non_empty` has the same laws given a part.

        Examples
        --------
        >>> import powerparts as pp
        >>> model = pp.Boltzmann(q=2, mean_weight=1e7, mean_length=50)
        >>> round(float(model.exact.largest.cdf(2e6)), 3)
        0.933
        """
        return ExactLaws(self._sampled, 1e-9 if self.mean_weight <= 1e5 else 1e-4, short_call(self))

    @cached_property
    @with_origin
    def limit(self) -> LimitLaws:
        """The paper's limit laws. They are proved for all distinct q-th powers, a whole q and a small κ only.

        For other families they are conjectures, with 2q in the place of q for the triangular numbers. The
        primes approach them very slowly. With a list, the Fibonacci numbers, a `max_part`, or
        `multiplicities` that let no part occur just once, there is no such limit, and this raises a
        `ParameterError`.

        The names of `exact` are here the limits at a fixed ⟨M⟩. Others, such as `weight_normal` and
        `largest_gumbel`, are the limits as ⟨M⟩ grows.

        Examples
        --------
        >>> import powerparts as pp
        >>> model = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5)
        >>> round(float(model.limit.length.pmf(0)), 5)  # Poisson: exp(−5)
        0.00674
        """
        if (exponent := self._family.limit_exponent) is None:
            raise why_no_limit(self._family)
        targets = self.mean_weight, self._length
        return LimitLaws(exponent, *targets, self.gamma, self.cutoff, short_call(self))

    def moments(self) -> Moments:
        """The exact mean and covariance of (N, M) for what is sampled: parts up to the cutoff.

        If the part ℓ occurs ν_ℓ times, then N = Σ ℓ·ν_ℓ and M = Σ ν_ℓ.

        Examples
        --------
        >>> import powerparts as pp
        >>> model = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5)
        >>> model.moments().mean.round().tolist()
        [12500.0, 5.0]
        """
        return self._sampled.moments()

    def _check_sample(self, size: int, method: str, **_: object) -> None:
        self._sampler(method).check_work(int(SIZE.check(size)))

    def _check_list(self, size: int, method: str, **_: object) -> None:
        self._sampler(method).check_list(int(SIZE.check(size)))
        self._check_sample(size, method)

    @with_offers_confirmed_by(_check_sample)
    def sample(
        self,
        size: int,
        *,
        rng: Seed = None,
        workers: int = 1,
        method: str = "fast",
        executor: Executor | None = None,
    ) -> Sample:
        """Draw the weight, length, largest part and smallest part of `size` partitions.

        Draw i depends only on the model, `rng`, `method` and i. So a smaller sample is a prefix of a
        larger one, and neither `workers` nor an `executor` changes it.

        Parameters
        ----------
        size
            The number of draws, up to 1e8.
        rng
            An integer, a NumPy `Generator` or `SeedSequence`, or None for a fresh seed.
        workers
            The number of threads.
        method
            "fast", or "paper" for Algorithm 1: the same law, at the cost of a trial for every possible part.
        executor
            It is given pieces of the sample, to draw in other processes or on a cluster.

        Examples
        --------
        >>> import powerparts as pp
        >>> model = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5)
        >>> sample = model.sample(100_000, rng=1)
        >>> len(sample), round(float(sample.length.mean()), 1)
        (100000, 5.0)
        """
        size, workers = int(SIZE.check(size)), int(WORKERS.check(workers))
        sampler = self._sampler(method)
        sampler.check_work(size)
        if executor is None or not size:
            return sampler.sample(key_of(rng), range(size), workers)
        return joined(piece for _, piece in self._in_pieces(size, key_of(rng), method, workers, executor))

    @with_offers_confirmed_by(_check_list)
    def partitions(self, size: int, *, rng: Seed = None, method: str = "fast") -> list[tuple[int, ...]]:
        """The same draws as `sample`, each as a tuple of its parts in decreasing order.

        Parameters
        ----------
        size
            The number of draws. A list that would need over 2 GB is refused.
        rng, method
            As for `sample`.

        Examples
        --------
        >>> import powerparts as pp
        >>> model = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5)
        >>> [sum(parts) for parts in model.partitions(3, rng=1)] == model.sample(3, rng=1).weight.tolist()
        True
        """
        self._check_list(size, method)
        draws = self._sampler(method).partitions(key_of(rng), range(int(size)))
        return [tuple(parts.tolist()) for parts in draws]

    def __getstate__(self) -> dict[str, Any]:
        """Return the arguments alone, so that a pickle holds nothing private."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def _check_the_papers_formulas(self) -> None:
        if self.calibration != "exact" and (not self._family.is_distinct or self.mean_length is None):
            raise ParameterError(
                "calibration", "the paper's formulas are for distinct parts and a chosen ⟨M⟩", "exact"
            )
        for argument in ("calibration", "cutoff_rule"):
            if getattr(self, argument) != "exact" and (self.source != "all" or self.max_part):
                cause = "the paper's formulas are for the powers of all integers, with no largest part"
                raise ParameterError(argument, cause, "exact")
            if getattr(self, argument) != "exact" and (self.multiplicities or self.min_part):
                cause = "the paper's formulas allow for neither a least part nor sets of multiplicities"
                raise ParameterError(argument, cause, "exact")

    def _in_pieces(
        self, size: int, key: np.uint64, method: str, workers: int, executor: Executor | None
    ) -> Iterator[tuple[range, Sample]]:
        return in_order(
            partial(self._piece, key, method, workers), self._sampler(method).pieces(size), executor
        )

    def _piece(self, key: np.uint64, method: str, workers: int, draws: range) -> tuple[range, Sample]:
        return draws, self._sampler(method).sample(key, draws, workers)

    @cached_property
    def _family(self) -> Family:
        return Family.of(
            self.q, self.source, self.max_multiplicity, self.max_part, self.multiplicities, self.min_part
        )

    @cached_property
    def _length(self) -> float:
        """Return ⟨M⟩, as it was chosen or as a free length makes it."""
        return self.mean_length or float(self._measure.moments().mean[1])

    @cached_property
    def _measure(self) -> Measure:
        """Return the calibrated measure, without a cutoff."""
        if self.mean_length is None:
            return calibration.free_within_range(self._family, self.mean_weight)
        return CALIBRATIONS[self.calibration](self._family, self.mean_weight, self.mean_length)

    @cached_property
    def _sampled(self) -> Sampled:
        """Return the measure with its cutoffs."""
        cutoffs = Cutoffs(self._measure, self.mean_weight, self._length, self.cutoff_rule)
        measure = self._measure.up_to(cutoffs.upper(self.delta))
        if not self.use_lower_cutoff:
            return Sampled(measure)
        sampled = Sampled(measure, min(cutoffs.lower(self.delta) or measure.last, measure.last))
        if sampled.rejected_chance > _MOST_REPEATED:
            cause = f"the lower cutoff would turn away over {_MOST_REPEATED:.0%} of the draws; lower δ"
            raise ParameterError("use_lower_cutoff", cause, False)
        return sampled

    @cached_property
    def _samplers(self) -> dict[str, Sampler]:
        return {}

    def _sampler(self, method: str) -> Sampler:
        if check_choice("method", method, METHODS) not in self._samplers:
            self._samplers[method] = BoltzmannSampler(self._sampled, method)
        return self._samplers[method]


def _exp(value: float) -> float:
    try:
        return math.exp(value)
    except OverflowError:
        return math.inf

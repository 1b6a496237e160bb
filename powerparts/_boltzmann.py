"""The public face of the model: it checks arguments and leaves the work to the private modules."""

import math
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

import numpy as np

from powerparts._errors import ParameterError, check_choice
from powerparts._laws.exact import ExactLaws
from powerparts._laws.limit import LimitLaws
from powerparts._model import ranges
from powerparts._model.calibration import CALIBRATIONS
from powerparts._model.cutoffs import RULES, Cutoffs, Sampled
from powerparts._model.measure import Measure, Moments
from powerparts._numbers import format_number, quote
from powerparts._sampling.sampler import METHODS, SIZE, WORKERS, Sample, Sampler, Seed, key_of

_MOST_PARTS = 5e7  # as Python objects in one list: about 2 GB
_MOST_REPEATED = 0.95


@dataclass(frozen=True)
class Boltzmann:
    """The Boltzmann distribution on partitions into distinct q-th powers.

    A partition with weight N (the sum of its parts) and length M (their number) has a probability
    proportional to z₁^N · z₂^M. Parts above `cutoff` are left out.

    Parameters
    ----------
    q
        The power, from 1 to 10.
    mean_weight, mean_length
        The targets ⟨N⟩ (up to 1e15) and ⟨M⟩ (from 0.5 to 1e4).
    delta
        The cutoff is placed so that a larger part would occur with at most this probability.
    calibration
        How z₁ and z₂ follow from the targets: "exact", or the paper's "corrected" or "crude" formulas.
    cutoff_rule
        How the cutoffs follow from δ: from the "exact" tail, or by the paper's formula for a "fixed" or a
        "growing" ⟨M⟩.
    use_lower_cutoff
        Whether a draw with no part up to `lower_cutoff` is made again.

    Examples
    --------
    >>> model = Boltzmann(q=2, mean_weight=12_500, mean_length=5)
    >>> round(model.z2, 6), model.kappa
    (0.086931, 0.01)
    >>> sum(model.partitions(1, rng=1)[0]) == int(model.sample(1000, rng=1).weight[0])
    True
    """

    q: int
    mean_weight: float
    mean_length: float
    _: KW_ONLY
    delta: float = 1e-8
    calibration: str = "exact"
    cutoff_rule: str = "exact"
    use_lower_cutoff: bool = False
    _samplers: dict[str, Sampler] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for allowed in (ranges.POWER, ranges.MEAN_WEIGHT, ranges.MEAN_LENGTH, ranges.DELTA):
            object.__setattr__(self, allowed.argument, allowed.check(getattr(self, allowed.argument)))
        check_choice("calibration", self.calibration, CALIBRATIONS)
        check_choice("cutoff_rule", self.cutoff_rule, RULES)
        if not isinstance(self.use_lower_cutoff, bool | np.bool_):
            raise ParameterError("use_lower_cutoff", f"{quote(self.use_lower_cutoff)} is not True or False")
        ranges.check_possible(self.q, self.mean_weight, self.mean_length)
        if self.cutoff_rule == "growing" or self.use_lower_cutoff:
            self._sampled  # noqa: B018  (these may be refused, and should be now)

    @property
    def gamma(self) -> float:
        """γ = −log z₁."""
        return self._measure.gamma

    @property
    def z1(self) -> float:
        """It rounds to 1.0 at large weights, where `gamma` keeps its digits."""
        return math.exp(-self.gamma)

    @property
    def log_z2(self) -> float:
        return self._measure.log_z2

    @property
    def z2(self) -> float:
        """It is infinite when too large for a float, where `log_z2` keeps its digits."""
        try:
            return math.exp(self.log_z2)
        except OverflowError:
            return math.inf

    @property
    def kappa(self) -> float:
        """κ = ⟨M⟩^(q+1) / ⟨N⟩. The paper's theorems hold as it tends to 0."""
        return ranges.kappa(self.q, self.mean_weight, self.mean_length)

    @property
    def cutoff(self) -> int:
        """L. By the exact rule, the least positive q-th power with P(largest part > L) ≤ δ."""
        return self._sampled.measure.last**self.q

    @property
    def lower_cutoff(self) -> int | None:
        """L₀, or None if it is not used.

        By the exact rule, the least q-th power with P(smallest part > L₀) ≤ δ. Where there is none, or it
        would exceed L, it is L: only empty partitions are then drawn again.
        """
        return self._sampled.lower and self._sampled.lower**self.q

    @cached_property
    def exact(self) -> ExactLaws:
        """The laws of what is sampled, computed without sampling."""
        return ExactLaws(self._sampled, 1e-9 if self.mean_weight <= 1e5 else 1e-4)

    @cached_property
    def limit(self) -> LimitLaws:
        """The paper's limit laws."""
        return LimitLaws(self.q, self.mean_weight, self.mean_length, self.gamma, self.cutoff)

    def moments(self) -> Moments:
        """The exact mean and covariance of (N, M) for what is sampled: parts up to the cutoff."""
        return self._sampled.moments()

    def sample(self, size: int, *, rng: Seed = None, workers: int = 1, method: str = "fast") -> Sample:
        """Draw the weight, length, largest part and smallest part of `size` partitions.

        Draw i depends only on the model, `rng`, `method` and i. So a smaller sample is a prefix of a
        larger one, and the number of threads, `workers`, does not change it. The method "paper" is
        Algorithm 1: the same law, at the cost of a trial for every possible part.
        """
        size, workers = int(SIZE.check(size)), int(WORKERS.check(workers))
        sampler = self._sampler(method)
        sampler.check_work(size)
        return sampler.sample(key_of(rng), range(size), workers)

    def partitions(self, size: int, *, rng: Seed = None, method: str = "fast") -> list[tuple[int, ...]]:
        """The same draws as `sample`, each as a tuple of its parts in decreasing order."""
        size = int(SIZE.check(size))
        sampler = self._sampler(method)
        if size > (most := int(_MOST_PARTS / (sampler.mean_length + 2))):
            cause = f"a list of {format_number(size)} such partitions would need over 2 GB"
            raise ParameterError(SIZE.argument, cause, most)
        sampler.check_work(size)
        return [tuple(parts.tolist()) for parts in sampler.partitions(key_of(rng), range(size))]

    @cached_property
    def _measure(self) -> Measure:
        return CALIBRATIONS[self.calibration](self.q, self.mean_weight, self.mean_length)

    @cached_property
    def _sampled(self) -> Sampled:
        cutoffs = Cutoffs(self._measure, self.mean_weight, self.mean_length, self.cutoff_rule)
        measure = self._measure.up_to(cutoffs.upper(self.delta))
        if not self.use_lower_cutoff:
            return Sampled(measure)
        sampled = Sampled(measure, min(cutoffs.lower(self.delta) or measure.last, measure.last))
        if sampled.late_chance > _MOST_REPEATED:
            cause = f"the lower cutoff would turn away over {_MOST_REPEATED:.0%} of the draws; lower δ"
            raise ParameterError("use_lower_cutoff", cause, False)
        return sampled

    def _sampler(self, method: str) -> Sampler:
        if check_choice("method", method, METHODS) not in self._samplers:
            self._samplers[method] = Sampler(self._sampled, method)
        return self._samplers[method]

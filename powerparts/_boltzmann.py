"""The public face of the model: it checks arguments and leaves the work to the private modules."""

import math
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

from powerparts._errors import ParameterError, check_choice
from powerparts._model import ranges
from powerparts._model.calibration import CALIBRATIONS
from powerparts._model.measure import Measure, Moments
from powerparts._numbers import format_number
from powerparts._sampling.sampler import METHODS, SIZE, WORKERS, Sample, Sampler, Seed, key_of

_MOST_PARTS = 5e7  # as Python objects in one list: about 2 GB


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
    _samplers: dict[str, Sampler] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for allowed in (ranges.POWER, ranges.MEAN_WEIGHT, ranges.MEAN_LENGTH, ranges.DELTA):
            object.__setattr__(self, allowed.argument, allowed.check(getattr(self, allowed.argument)))
        check_choice("calibration", self.calibration, CALIBRATIONS)
        ranges.check_possible(self.q, self.mean_weight, self.mean_length)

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
        """L, the least positive q-th power with P(largest part > L) ≤ δ."""
        return self._last_level**self.q

    def moments(self) -> Moments:
        """The exact mean and covariance of (N, M) for what is sampled: parts up to the cutoff."""
        return self._measure.moments(1, self._last_level)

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
    def _last_level(self) -> int:
        return self._measure.cutoff_level(self.delta)

    def _sampler(self, method: str) -> Sampler:
        if check_choice("method", method, METHODS) not in self._samplers:
            self._samplers[method] = Sampler(self._measure, self._last_level, method)
        return self._samplers[method]

"""What the exact laws share: the model that they belong to, and its sampler."""

import math
from abc import abstractmethod
from typing import Any

import numpy as np

from powerparts._laws.kinds import IntegerLaw
from powerparts._model.cutoffs import Sampled
from powerparts._sampling.sampler import Sampler, key_of


class SampledLaw(IntegerLaw):
    """The exact law of something about a sampled partition."""

    _accuracy = 1e-6

    def __init__(self, sampled: Sampled, name: str) -> None:
        self._sampled, self._name = sampled, name

    def __repr__(self) -> str:
        return f"<exact law of {self._name}>"

    def __getstate__(self) -> dict[str, Any]:
        """The work on the tails stays behind."""
        return {name: value for name, value in vars(self).items() if name not in ("_tilts", "_listings")}

    @abstractmethod
    def _values(self, sampler: Sampler, key: np.uint64, draws: range) -> np.ndarray:
        """The variable, for each of these draws."""

    def _draw(self, count: int, generator: np.random.Generator) -> np.ndarray:
        sampler, key = Sampler(self._sampled, "fast").listing(), key_of(generator)
        sampler.check_work(count)
        slices = [self._values(sampler, key, draws) for draws in sampler.slices(range(max(count, 1)))]
        return np.concatenate(slices)[:count]


def log_kept(sampled: Sampled) -> float:
    """The logarithm of the chance that a draw passes the lower cutoff."""
    if not sampled.lower:
        return 0.0
    return math.log(-math.expm1(-sampled.measure.up_to(sampled.lower).hazard()))

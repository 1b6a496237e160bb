"""A sample in slices, for those who cannot wait for the whole of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from powerparts._arrays import Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws.extremes import kth_largest_of
from powerparts._laws.part_count import counts_from
from powerparts._sampling.sampler import Sample, Sampler


def sampler_of(model: Boltzmann, method: str) -> Sampler:
    """The one behind `model.sample`. It knows what a draw costs, and can make any range of draws."""
    return model._sampler(method)


@dataclass(frozen=True)
class Draws:
    """A slice of the sample, drawn when it is asked for."""

    sampler: Sampler
    key: np.uint64
    numbers: range

    @cached_property
    def sample(self) -> Sample:
        return self.sampler.sample(self.key, self.numbers)

    @cached_property
    def parts(self) -> tuple[Integers, Integers]:
        """The length of each draw, and all their parts."""
        return self.sampler.parts(self.key, self.numbers)

    def kth_largest(self, rank: int) -> Integers:
        return self.sample.largest if rank == 1 else kth_largest_of(*self.parts, rank)

    def heights(self, least: float) -> Integers:
        return counts_from(*self.parts, least)

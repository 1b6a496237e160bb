"""Probabilistic divide and conquer (Arratia and DeSalvo 2011): draw most levels freely,
and complete the rest.

The first half is a Boltzmann draw on most levels, with the chance z₁^N·z₂^M / F for its weight N and length
M. The second half, on the other levels, must make up the target. A subclass proposes one, and accepts it so
that the chance of each possible second half is a constant over z₁^N·z₂^M. Every partition is then hit with
the same chance. So any z₁ and z₂ are exact, and well-tuned ones are quick.
"""

from abc import ABC, abstractmethod

import numpy as np

from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.sampling.sampler import SET_COST, BoltzmannSampler
from powerparts._counting.space import Space
from powerparts._support.arrays import Integers, Words
from powerparts._support.lazy import cached_property
from powerparts._uniform.sampling.scheme import Hits, branched

_STEPS_OF_ANY_ATTEMPT = 6


class Completion(ABC):
    """A scheme whose first half is a Boltzmann draw. `log_chance` is that of hitting one given partition."""

    log_chance: float

    def __init__(self, space: Space, first_half: Measure, second_steps: float) -> None:
        self._space = space
        self._first_half = first_half
        self._has_first_half = first_half.first <= first_half.last
        self._first_hazard = first_half.hazard() if self._has_first_half else 0.0
        self.steps = (
            _STEPS_OF_ANY_ATTEMPT + second_steps + (_steps_of(first_half) if self._has_first_half else 0)
        )

    def hits(self, streams: Words) -> Hits:
        if not self._has_first_half:
            return self._second_halves(
                streams, np.full(len(streams), self._space.high), np.zeros(len(streams), np.int64)
            )
        weights, lengths = self._sampler.statistics_from(streams)[:2]
        second_halves = self._second_halves(branched(streams, 0), self._space.high - weights, lengths)
        lengths = lengths[second_halves.numbers]
        return second_halves.with_more_parts(
            lengths, self._sampler.parts_from(streams[second_halves.numbers], lengths)
        )

    @abstractmethod
    def _second_halves(self, streams: Words, room: Integers, first_lengths: Integers) -> Hits:
        """Return the accepted second halves, for first halves
        that leave so much room below the highest weight.
        """

    @cached_property
    def _sampler(self) -> BoltzmannSampler:
        return BoltzmannSampler(Sampled(self._first_half), "fast")

    @property
    def _rarest_length(self) -> int:
        """Return the allowed length at which z₂^length is least."""
        return self._space.lengths[0 if self._first_half.log_z2 > 0 else -1]


def _steps_of(first_half: Measure) -> float:
    """Return roughly the steps of one Boltzmann draw, without building its sampler."""
    levels = min(float(first_half.moments().mean[1]), first_half.reach(5) - first_half.first + 1)
    if first_half.family.has_sets:
        return (
            20
            + SET_COST * len(first_half.family.rules.usual.runs) * levels
            + len(first_half.family.own_levels)
        )
    if first_half.family.is_rounded:
        return 8 + 12 * levels
    return 8 + (1 if first_half.family.is_distinct else 6) * levels

"""What a search asks of a method of rejection, and the two proposals of the default method."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from powerparts._boltzmann.model import Boltzmann
from powerparts._counting.iterating import Partition
from powerparts._counting.space import Space
from powerparts._support.arrays import Integers
from powerparts._support.draws import Sampler
from powerparts._support.streams import key_of, streams_of
from powerparts._uniform.sampling.choice import choose

Filter = Callable[[Integers], np.ndarray]  # which of these weights are still of interest


class Batch(NamedTuple):
    attempts: int
    hits: list[tuple[int, Partition]]  # each with the number of its attempt in the batch, from 1


class Proposal(Protocol):
    """A way to make random attempts at a space."""

    law: str  # of a hit, in words
    steps_per_attempt: float

    def log_chance(self, weight: int) -> float:
        """Return a lower bound on the log-chance that an attempt hits one given partition of this weight."""

    def attempt(self, rng: np.random.Generator, steps: float, most_hits: int, wanted: Filter) -> Batch:
        """Make attempts for this much work, or up to the last of `most_hits`."""


class ByScheme:
    """Exactly uniform rejection, with tables that are sized for so many hits."""

    law = "uniform"

    def __init__(self, space: Space, hits: int, most_parts: float) -> None:
        choice = choose(space, hits, most_parts)
        self._scheme, self.steps_per_attempt = choice.scheme, choice.steps_per_attempt

    def log_chance(self, weight: int) -> float:
        return self._scheme.log_chance

    def attempt(self, rng: np.random.Generator, steps: float, most_hits: int, wanted: Filter) -> Batch:
        attempts = max(int(steps / self.steps_per_attempt), 1)
        hits = self._scheme.hits(streams_of(key_of(rng), np.arange(attempts)))
        hits = hits.taken(np.flatnonzero(wanted(hits.statistics()[0]))[:most_hits])
        numbered = list(zip((hits.numbers + 1).tolist(), hits.tuples(), strict=True))
        return Batch(numbered[-1][0] if len(numbered) == most_hits else attempts, numbered)


class NoAttempts:
    """The proposal of a search that cannot draw, and relies on its other kinds of work."""

    law, steps_per_attempt = "", math.inf

    def log_chance(self, weight: int) -> float:
        return -math.inf

    def attempt(self, rng: np.random.Generator, steps: float, most_hits: int, wanted: Filter) -> Batch:
        return Batch(0, [])


class ByLength:
    """The proposal for a target on the length alone: Boltzmann draws, until one has it."""

    law = "Boltzmann, given the length"

    def __init__(self, model: Boltzmann, space: Space, method: str) -> None:
        self._sampler, self._lengths = model._sampler(method), range(space.shortest, space.longest + 1)
        self._sampler.check_work(1)
        self.steps_per_attempt = self._sampler.steps_per_draw

    def log_chance(self, weight: int) -> float:
        return -math.inf

    def attempt(self, rng: np.random.Generator, steps: float, most_hits: int, wanted: Filter) -> Batch:
        key, attempts = key_of(rng), self._sampler.draws_within(steps)
        lengths = self._sampler.sample(key, range(attempts)).length
        fits = (lengths >= self._lengths.start) & (lengths < self._lengths.stop)
        numbers = np.flatnonzero(fits)[:most_hits]
        partitions = [tuple(sorted(parts, reverse=True)) for parts in _listed(self._sampler, key, numbers)]
        hits = list(zip((numbers + 1).tolist(), partitions, strict=True))
        return Batch(hits[-1][0] if len(hits) == most_hits else attempts, hits)


def _listed(sampler: Sampler, key: np.uint64, numbers: Integers) -> list[list[int]]:
    lengths, parts = sampler.parts(key, numbers)
    flat, ends = parts.tolist(), lengths.cumsum().tolist()
    return [flat[start:end] for start, end in zip([0, *ends], ends, strict=False)]

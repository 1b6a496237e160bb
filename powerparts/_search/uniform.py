"""Exactly uniform rejection: draw all parts but one, and let the remainder be the last.

This is Arratia and DeSalvo's divide and conquer. A set of parts is drawn with a chance proportional to
z₁^weight. Accepting it with the chance z₁^(high − weight) cancels that, and so every partition of the
space is hit with one and the same chance.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaln

from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._counting.space import Space, staircase
from powerparts._errors import ParameterError
from powerparts._family.powers import levels_of, whole_root
from powerparts._model import calibration
from powerparts._model.cutoffs import Sampled
from powerparts._model.measure import Measure
from powerparts._model.ranges import MEAN_LENGTH
from powerparts._sampling.sampler import Sampler, key_of
from powerparts._search.proposal import Batch, Filter

_LONE_LOG_Z2 = -60.0  # so small that a level's rate is its odds


@dataclass(frozen=True)
class _Scheme:
    """Draw from `measure`, or exactly `points` points from it; then add a last part if `completes`."""

    measure: Measure
    completes: bool
    points: int | None = None

    def log_ways(self, lengths: Integers, choices: int, total: float) -> Floats:
        """The log-chance of reaching a partition of this length, less the factor z₁^weight.

        `total` is the measure's hazard, or the area that its points are drawn from.
        """
        drawn = lengths - self.completes
        if self.points is None:
            ways = drawn * self.measure.log_z2 - total
        else:
            ways = gammaln(drawn + 1) + drawn * (self.measure.log_z2 - math.log(total))
        return ways + np.log(lengths / choices) if self.completes else ways


class Uniform:
    law = "uniform"

    def __init__(self, space: Space) -> None:
        self._space = space
        self._choices = whole_root(len(space.weights), space.q)  # the most powers that the window can hold
        measure = tuned(space)
        lengths = space.lengths
        schemes = [_Scheme(measure, completes=False)]
        if lengths.start:
            schemes.append(_Scheme(measure, completes=True))
        if len(lengths) == 1 and lengths.start:
            lone = replace(calibration.crude(space.family, space.high, lengths.start), log_z2=_LONE_LOG_Z2)
            schemes.append(_Scheme(lone.up_to(space.last_level), completes=True, points=lengths.start - 1))
        self._scheme = max(schemes, key=lambda scheme: self._log_chance(scheme, scheme.measure.hazard()))

        scheme = self._scheme
        self._sampler = Sampler(Sampled(scheme.measure), "fast", scheme.points)
        self._total = scheme.measure.hazard() if scheme.points is None else self._sampler.area
        self._each = self._log_chance(scheme, self._total)
        self.steps_per_attempt = self._sampler.steps_per_draw

    def log_chance(self, weight: int) -> float:
        return self._each

    def attempt(self, rng: np.random.Generator, steps: float, most_hits: int, wanted: Filter) -> Batch:
        space, scheme, key = self._space, self._scheme, key_of(rng)
        attempts = self._sampler.draws_within(steps)
        sample = self._sampler.sample(key, range(attempts))
        lengths = sample.length + scheme.completes
        fits = (sample.weight <= space.high) & (lengths >= space.shortest) & (lengths <= space.longest)
        numbers = np.flatnonzero(fits)
        drawn = sample.weight[numbers]
        last = np.zeros_like(drawn)
        if scheme.completes:
            levels = levels_of((space.low - 1 - drawn).clip(0), space.q) + 1
            if self._choices > 1:
                levels += rng.integers(self._choices, size=len(levels))
            last = np.minimum(levels, space.last_level + 1) ** space.q
        inside = (drawn + last >= space.low) & (drawn + last <= space.high)
        numbers, drawn, last = numbers[inside], drawn[inside], last[inside]

        reached = scheme.log_ways(lengths[numbers], self._choices, self._total) - scheme.measure.gamma * drawn
        accepted = (-rng.standard_exponential(len(numbers)) < self._each - reached) & wanted(drawn + last)
        numbers, last = numbers[accepted], last[accepted]
        hits = []
        for number, part, others in zip(
            numbers.tolist(), last.tolist(), _listed(self._sampler, key, numbers), strict=True
        ):
            if part not in others:
                hits.append((number + 1, tuple(sorted([*others, part] if part else others, reverse=True))))
                if len(hits) == most_hits:
                    return Batch(number + 1, hits)
        return Batch(attempts, hits)

    def _log_chance(self, scheme: _Scheme, total: float) -> float:
        # The ways are concave in the length, so they are least at an end.
        ends = np.array([self._space.lengths[0], self._space.lengths[-1]])
        least = scheme.log_ways(ends, self._choices, total).min()
        return float(least - scheme.measure.gamma * self._space.high)


class ByLength:
    """A target on the length alone: Boltzmann draws, until one has it."""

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


def usual_length(space: Space) -> float:
    """The mean length at the top of the window, if any were allowed."""
    return float(calibration.free(space.family, space.high + 0.5).moments().mean[1])


def tuned(space: Space) -> Measure:
    """The measure that aims at the top of the window, and at the allowed length that has most partitions."""
    q, weight = space.q, space.high + 0.5
    free = calibration.free(space.family, weight)
    usual = float(free.moments().mean[1])
    length = min(max(usual, space.lengths[0]), space.lengths[-1])
    if length > MEAN_LENGTH.high:
        cause = f"these partitions have about {length:,.0f} parts, above the limit of {MEAN_LENGTH.high:,.0f}"
        raise ParameterError("m", cause, int(MEAN_LENGTH.high))
    aimed = free
    if length != usual:
        aimed = calibration.exact(
            space.family, max(weight, staircase(q, int(length)) + 0.5), max(length, 0.25)
        )
    return aimed.up_to(max(space.last_level, 1))


def _listed(sampler: Sampler, key: np.uint64, numbers: Integers) -> list[list[int]]:
    lengths, parts = sampler.parts(key, numbers)
    flat, ends = parts.tolist(), lengths.cumsum().tolist()
    return [flat[start:end] for start, end in zip([0, *ends], ends, strict=False)]

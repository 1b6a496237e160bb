"""The smallest part and its copies complete the draw. This suits a few large parts with any multiplicities.

An attempt aims at a weight and a length of the space, chosen uniformly, and makes a Boltzmann draw on all the
levels. If that lacks k parts and the weight k·ℓ, for a part ℓ below all of its own that may occur k times,
then those complete it. So a partition λ has one way to come up, with the chance z₁^N·z₂^M / (F·w^k), where w
is the odds of its smallest part. It is accepted in proportion to w^k / (z₁^N·z₂^M), which evens that out.
"""

import math

import numpy as np

from powerparts._boltzmann.measure.measure import Measure
from powerparts._counting.space import Space
from powerparts._support.arrays import Integers, Words
from powerparts._uniform.sampling.completion import Completion
from powerparts._uniform.sampling.scheme import Hits, branched, uniforms, whole_numbers


class SmallestPart(Completion):
    """The scheme for a space without the empty partition."""

    def __init__(self, space: Space, measure: Measure) -> None:
        super().__init__(space, measure, 6)
        self._log_peak = _log_peak(space, measure)
        self._rarest = space.high if measure.gamma > 0 else space.low, self._rarest_length
        log_odds = measure.log_z2 * self._rarest[1] - measure.gamma * self._rarest[0]
        log_aims = math.log(len(space.weights) * len(space.lengths))
        self.log_chance = log_odds - self._first_hazard - self._log_peak - log_aims

    def _second_halves(self, streams: Words, room: Integers, first_lengths: Integers) -> Hits:
        space, measure, family = self._space, self._first_half, self._space.family
        below_the_top = whole_numbers(streams, 1, len(space.weights))
        lengths = space.lengths.start + whole_numbers(streams, 2, len(space.lengths))
        room, copies = room - below_the_top, lengths - first_lengths
        numbers = np.flatnonzero((copies > 0) & (room > 0) & (room % copies.clip(1) == 0))
        copies, parts = copies[numbers], room[numbers] // copies[numbers]
        fits = family.parts(family.levels_of(parts)) == parts
        fits &= measure.sets_at(parts).each(lambda allowed, counts: allowed.holds(counts), copies)
        lighter, longer = (
            self._rarest[0] - space.high + below_the_top[numbers],
            lengths[numbers] - self._rarest[1],
        )
        log_kept = copies * measure.log_odds(parts.astype(float)) - self._log_peak
        log_kept -= measure.gamma * lighter + measure.log_z2 * longer
        fits &= uniforms(streams[numbers], 3) < np.exp(log_kept.clip(None, 0))
        return Hits(numbers[fits], copies[fits], np.repeat(parts[fits], copies[fits]))

    def hits(self, streams: Words) -> Hits:
        """Return the hits among these attempts, less those whose last part is not their one smallest."""
        weights, lengths, _, smallest = self._sampler.statistics_from(streams)
        last = self._second_halves(branched(streams, 0), self._space.high - weights, lengths)
        is_smallest = (lengths[last.numbers] == 0) | (last.parts[last.starts] < smallest[last.numbers])
        last = last.taken(np.flatnonzero(is_smallest))
        lengths = lengths[last.numbers]
        return last.with_more_parts(lengths, self._sampler.parts_from(streams[last.numbers], lengths))


def _log_peak(space: Space, measure: Measure) -> float:
    """Return a bound on log w^k, over the parts and their multiplicities k from 1 up."""
    logs = []
    for piece, copies in space.family.stretches(measure.inwards):
        log_odds = measure.log_z2 - measure.gamma * space.family.float_part(piece[0])
        if copies.runs:
            logs.append(log_odds * (copies.least if log_odds < 0 else min(copies.most, space.lengths[-1])))
    return max(logs, default=0.0)

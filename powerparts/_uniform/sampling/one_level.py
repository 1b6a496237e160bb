"""The fullest level takes what the first half leaves.

This suits parts that pile up, as the smallest coin does.

One of the numbers of copies that could fit is picked uniformly. It is accepted with the chance of the least
likely first half that can be completed, over that of this one.
"""

import numpy as np

from powerparts._boltzmann.measure.measure import Measure
from powerparts._counting.space import Space
from powerparts._family.copies import at_most
from powerparts._support.arrays import Integers, Words
from powerparts._uniform.sampling.completion import Completion
from powerparts._uniform.sampling.scheme import Hits, uniforms, whole_numbers


class OneLevel(Completion):
    """The scheme with one level as its second half, or without `completes` none,
    which suits a wide window.
    """

    def __init__(self, space: Space, measure: Measure, *, completes: bool) -> None:
        first_half, self._part, self._most, self._allowed = measure, 1, 0, at_most(0)
        if completes:
            falls = measure.gamma > 0
            first_half = measure.above(1) if falls else measure.up_to(measure.last - 1)
            self._part = measure.part(1 if falls else measure.last)
            fitting = min(space.high // self._part, space.lengths[-1])
            self._allowed = space.family.rules.of_part(self._part).up_to(fitting)
            self._most = int(self._allowed.most)
        super().__init__(space, first_half, 3)
        self._width = space.high - space.low
        self._choices = min(self._most + 1, self._width // self._part + 1, len(space.lengths))
        # The least likely first half that can be completed. Each copy in the second takes its odds away.
        weight, length = space.high if measure.gamma > 0 else space.low, self._rarest_length
        copies = self._most if measure.log_z2 > measure.gamma * self._part else 0
        self._rarest = weight - copies * self._part, length - copies
        log_odds = measure.log_z2 * self._rarest[1] - measure.gamma * self._rarest[0]
        self.log_chance = log_odds - self._first_hazard - float(np.log(self._choices))

    def _second_halves(self, streams: Words, room: Integers, first_lengths: Integers) -> Hits:
        """Pick a number of copies, and accept it if it fits,
        with the chance that evens out the first halves.
        """
        space, first_half = self._space, self._first_half
        copies = np.maximum(-((self._width - room) // self._part), space.shortest - first_lengths).clip(0)
        if self._choices > 1:
            copies += whole_numbers(streams, 1, self._choices)
        fits = (
            self._allowed.holds(copies)
            & (copies <= room // self._part)
            & (copies <= space.longest - first_lengths)
        )
        numbers = np.flatnonzero(fits)
        lighter = self._rarest[0] - (space.high - room[numbers])
        longer = first_lengths[numbers] - self._rarest[1]
        numbers = numbers[
            uniforms(streams[numbers], 2) < np.exp(-first_half.gamma * lighter - first_half.log_z2 * longer)
        ]
        return Hits(numbers, copies[numbers], np.full(copies[numbers].sum(), self._part))

"""A table of the lowest levels completes the weight. This suits a crowded space, or a free length.

Row k has the Boltzmann law Q_k of the weight on the levels up to k. The room r that a first half leaves is
accepted with the chance Q(r)/max Q of the top row, and the copies on each level are then drawn given their
weight. A last trial, with a chance proportional to z₂^(−length), evens out the lengths. In a window, the
table's weight includes the slack below the window's top, as one more level with the part 1 and z₂ = 1.
"""

import math

import numpy as np

from powerparts._boltzmann.measure.level_sets import LevelSets
from powerparts._boltzmann.measure.measure import Measure
from powerparts._counting.space import Space
from powerparts._family.copies import CopyTable, member_from
from powerparts._support.arrays import Floats, Integers, Words
from powerparts._support.jit import kernel
from powerparts._support.streams import STRIDE, uniform
from powerparts._uniform.sampling.completion import Completion
from powerparts._uniform.sampling.scheme import Hits, uniforms

_MOST_LEVELS = 500
_STEPS_PER_LEVEL = 5  # of tracing back


class LevelTable(Completion):
    def __init__(self, space: Space, measure: Measure, levels: int) -> None:
        deviation, whole = (each.moments().deviation[0] for each in (measure.up_to(levels), measure))
        traced_share = (deviation + 1) / (whole + 1)
        super().__init__(space, measure.above(levels), 3 + _STEPS_PER_LEVEL * levels * traced_share)
        self._parts, self._most, sizes = _layout(space, levels)
        self._log_odds = measure.log_odds(self._parts.astype(float))
        self._log_empty = -measure.level_hazard(self._log_odds, self._parts)
        self._starts = np.append(0, sizes.cumsum())
        self._cells = np.zeros(self._starts[-1])
        log_slack = -measure.gamma * np.arange(sizes[0])
        self._cells[: sizes[0]] = np.exp(log_slack - log_slack.max())
        for level, part in enumerate(self._parts.tolist()):
            below, row = self._row(level), self._row(level + 1)
            for copies in (0, *space.family.rules.of_part(part).members(self._most[level])):
                shifted = row[copies * part : copies * part + len(below)]
                shifted += (
                    math.exp(self._log_empty[level] + copies * self._log_odds[level]) * below[: len(shifted)]
                )
        self._top = self._row(levels)
        self._peak = max(float(self._top.max()), 1e-300)
        log_odds = measure.log_z2 * self._rarest_length - measure.gamma * space.high
        log_scale = float(self._log_empty.sum() - log_slack.max())
        self.log_chance = log_odds - self._first_hazard + log_scale - math.log(self._peak)

    def _row(self, level: int) -> Floats:
        return self._cells[self._starts[level] : self._starts[level + 1]]

    def _second_halves(self, streams: Words, room: Integers, first_lengths: Integers) -> Hits:
        space = self._space
        numbers = np.flatnonzero((room >= 0) & (room < len(self._top)) & (first_lengths <= space.longest))
        numbers = numbers[uniforms(streams[numbers], 1) * self._peak < self._top[room[numbers]]]
        copies = np.empty((len(numbers), len(self._parts)), np.int64)
        levels = self._parts, self._most, self._log_odds, self._log_empty
        sets = space.family.sets and space.family.sets.for_kernels
        _trace_back(self._cells, self._starts, levels, sets, streams[numbers], room[numbers], copies)
        lengths = first_lengths[numbers] + copies.sum(axis=1)
        log_kept = np.minimum(self._first_half.log_z2 * (self._rarest_length - lengths), 0)
        fits = (lengths >= space.shortest) & (lengths <= space.longest)
        kept = fits & (uniforms(streams[numbers], 2) < np.exp(log_kept))
        copies = copies[kept]
        return Hits(
            numbers[kept], copies.sum(axis=1), np.repeat(np.tile(self._parts, len(copies)), copies.ravel())
        )


def affordable_levels(space: Space, most_cells: float, most_additions: float) -> int:
    """Return how many of the lowest levels a table can have within these limits."""
    _, most, sizes = _layout(space, min(space.last_level, _MOST_LEVELS))
    cells = sizes.cumsum(dtype=float)[1:]
    additions = ((most + 1.0) * (sizes[:-1] + 2000.0)).cumsum()  # NumPy's own cost is that of 2,000
    return int(np.count_nonzero((cells <= most_cells) & (additions <= most_additions)))


def _layout(space: Space, levels: int) -> tuple[Integers, Integers, Integers]:
    """Return the parts, the most copies of each, and the sizes of the rows from 0."""
    parts = space.family.parts(np.arange(1, levels + 1))
    caps = LevelSets.of(space.family.rules, parts).values(lambda copies: copies.most, levels)
    most = np.minimum(space.high // parts, np.minimum(caps, space.lengths[-1]).astype(np.int64))
    heaviest = np.append(space.high - space.low, most * parts).cumsum()
    return parts, most, np.minimum(heaviest, space.high) + 1


@kernel
def _trace_back(
    cells: Floats,
    starts: Integers,
    levels: tuple[Integers, Integers, Floats, Floats],
    sets: CopyTable | None,
    streams: Words,
    weights: Integers,
    found: Integers,
) -> None:
    """Draw the copies on each level from the top row down, given the weight that the levels up to it hold."""
    parts, most, log_odds, log_empty = levels
    for draw in range(streams.size):
        state, weight = streams[draw], weights[draw]
        for level in range(parts.size - 1, -1, -1):
            state += STRIDE
            left, chosen = uniform(state) * cells[starts[level + 1] + weight], 0
            for copies in range(min(most[level], weight // parts[level]) + 1):
                if sets is not None and copies and member_from(sets, parts[level], copies) != copies:
                    continue
                place = starts[level] + weight - copies * parts[level]
                if place < starts[level + 1] and cells[place] > 0:
                    chosen = copies  # the last possible one also takes what rounding leaves
                    left -= math.exp(log_empty[level] + copies * log_odds[level]) * cells[place]
                    if left < 0:
                        break
            found[draw, level] = chosen
            weight -= chosen * parts[level]

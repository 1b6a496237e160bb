"""Spaces with few levels and long partitions, listed by how many copies of each part they have.

A `Walk` takes a step for each part and starts anew at each length. Here the work does not depend on the
lengths at all.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from powerparts._counting.space import Space
from powerparts._counting.walk import BUFFER, EVERY_WEIGHT, LONGEST, STEPS_A_CALL, Walk
from powerparts._support.arrays import Integers

_MOST_LEVELS = 200
_MOST_CELLS = 2**20  # 8 MB
_MOST_BEGINNINGS = 2**18  # on all the levels together; about 20 ms


class Tallies(NamedTuple):
    """The parts in decreasing order, and their numbers of copies with a row for each partition.

    The rows are in the order of a `Walk`: shorter partitions first, and then by decreasing parts.
    """

    parts: Integers
    copies: Integers

    def parts_of(self, rows: Integers) -> Integers:
        """Return the parts of these partitions, one partition after another."""
        return np.repeat(np.tile(self.parts, len(rows)), self.copies[rows].ravel())


def tallies_of(space: Space) -> Tallies | None:
    """Return all the partitions of a space, or None if they are too many or a walk suits them better."""
    if space.family.is_distinct or not (space.lengths and space.weights):
        return None
    levels = space.family.level_of(space.largest_part)
    if not 0 < levels < space.lengths[-1] or levels > _MOST_LEVELS:
        return None
    parts = space.family.parts(np.arange(1, levels + 1)).tolist()
    weights, lengths = np.zeros((2, 1), np.int64)  # of the beginnings, which have the levels above
    choices, beginnings = [], 0
    for level in range(levels, 0, -1):
        most, step, counts = _choices(space, parts[:level], weights, lengths)
        size = counts.sum(dtype=float)
        if (beginnings := beginnings + size) > _MOST_BEGINNINGS or size * levels > _MOST_CELLS:
            return None
        before = np.repeat(np.arange(len(counts)), counts)
        copies = most[before] - step * (np.arange(len(before)) - (counts.cumsum() - counts)[before])
        if space.family.has_sets:
            is_allowed = space.family.rules.of_part(parts[level - 1]).holds(copies)
            before, copies = before[is_allowed], copies[is_allowed]
        weights, lengths = weights[before] + copies * parts[level - 1], lengths[before] + copies
        choices.append((before, copies))

    rows, columns = np.argsort(lengths, kind="stable"), []
    for before, copies in reversed(choices):
        columns.append(copies[rows])
        rows = before[rows]
    return Tallies(np.array(parts[::-1], np.int64), np.column_stack(columns[::-1]))


def _choices(
    space: Space, parts: list[int], weights: Integers, lengths: Integers
) -> tuple[Integers, int, Integers]:
    """Return the copies of the last part that may follow each beginning: the most,
    a step down, and how many.
    """
    *lower, part = parts
    *lower_caps, cap = (int(min(space.family.rules.of_part(each).most, space.high)) for each in parts)
    lower_weight = sum(copies * each for copies, each in zip(lower_caps, lower, strict=True))
    missing, room = space.low - weights, space.high - weights
    needed, allowed = space.lengths[0] - lengths, space.lengths[-1] - lengths
    most = np.minimum(np.minimum(room // part, allowed), cap)
    # With every lower level full, the partition must be heavy enough and long enough.
    least = -((min(lower_weight, space.high) - missing) // part)
    least = np.maximum(least, needed - min(sum(lower_caps), space.high)).clip(0)
    step = 1
    if lower:
        # The parts that follow weigh from lower[0] to lower[-1] each.
        heaviest_rest = np.minimum(allowed, room // lower[-1] + 1) * lower[-1]
        least = np.maximum(least, -((heaviest_rest - missing) // (part - lower[-1])))
        most = np.minimum(most, (room - needed.clip(0) * lower[0]) // (part - lower[0]))
    if lower and space.low == space.high:
        # What the copies leave must be a multiple of the lower parts' common divisor.
        divisor = math.gcd(*lower)
        shared = math.gcd(divisor, part)
        if (step := divisor // shared) > 1:
            one = (room // shared).astype(object) * pow(part // shared, -1, step) % step  # it may overflow
            most -= (most - one.astype(np.int64)) % step
    return most, step, ((most - least) // step + 1).clip(0)


class TallyWalk:
    """A walk through tallies, with the interface of a `Walk`. It can count partitions of any length."""

    def __init__(self, space: Space, tallies: Tallies) -> None:
        self._low, self._tallies, self._place = space.low, tallies, 0
        self._lengths = tallies.copies.sum(axis=1)
        self.longest = int(self._lengths.max(initial=0))
        self.steps = 0

    @property
    def done(self) -> bool:
        return self._place == len(self._lengths)

    @property
    def length(self) -> int:
        return int(self._lengths[self._place])

    def rows(self, steps: int, wanted: NDArray[np.bool_] = EVERY_WEIGHT) -> Integers:
        """Return the next partitions of one length, a row each, as `Walk.rows` does."""
        if self.done or (length := self.length) > LONGEST:
            self.steps += steps
            return np.empty((0, 0), np.int64)
        stop = min(self._place + BUFFER // (length + 1) + 1, int(self._lengths.searchsorted(length, "right")))
        rows, self._place = np.arange(self._place, stop), stop
        if wanted.size:
            weights = self._tallies.copies[rows] @ self._tallies.parts
            places, firsts = np.unique(weights - self._low, return_index=True)
            rows = rows[np.sort(firsts[wanted[places]])]
            wanted[places] = False
        self.steps += STEPS_A_CALL + len(rows) * length // 4
        return self._tallies.parts_of(rows).reshape(len(rows), length)

    def count(self, steps: int) -> int:
        """Pass all the partitions that are left, and return their number."""
        passed, self._place = len(self._lengths) - self._place, len(self._lengths)
        return passed


def walk_through(space: Space) -> Walk | TallyWalk:
    """Return the exhaustive search that suits a space."""
    tallies = tallies_of(space)
    return Walk(space) if tallies is None else TallyWalk(space, tallies)

"""Searches whose time cannot be foreseen. Each gives up, with None, when its share of work is spent."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from powerparts._counting.space import Space
from powerparts._counting.tallies import TallyWalk, walk_through
from powerparts._counting.walk import LONGEST, Walk
from powerparts._support import rates
from powerparts._support.arrays import Integers
from powerparts._support.budget import heed
from powerparts._support.lazy import cached_property

SLICE = 10**6  # steps; Ctrl-C is heard between slices
_MOST_LEVELS = 200


def walked(
    space: Space, seconds: float, *, steps_at_once: int = SLICE, enough: float = math.inf
) -> int | None:
    """Count a space by exhaustive search, or return None once this much counted work is spent.

    The count may end early, as soon as it reaches `enough`.
    """
    walk, size = walk_through(space), 0
    if isinstance(walk, Walk) and walk.longest > LONGEST:
        return None
    while not walk.done and size < enough:
        if walk.steps > seconds * rates.WALK_STEPS:
            return None
        size += walk.count(steps_at_once)
    return size


class PartitionList:
    """The partitions of a space, listed a stretch at a time until they hold more than `most_parts` parts.

    Each of the `blocks` has partitions of one length, a row each.
    """

    def __init__(
        self, space: Space, most_parts: float, search: Callable[[Space], Walk | TallyWalk] = walk_through
    ) -> None:
        self._space, self._most_parts, self._search = space, most_parts, search
        self.blocks: list[Integers] = []
        self.parts = 0

    @cached_property
    def walk(self) -> Walk | TallyWalk:
        return self._search(self._space)

    @property
    def is_full(self) -> bool:
        return self.parts > self._most_parts

    @property
    def is_complete(self) -> bool:
        return self.walk.done and not self.is_full

    @property
    def can_grow(self) -> bool:
        return not (self.is_full or self.walk.done)

    def extend(self, steps: int) -> None:
        """Add the next block, or what so many steps find of it."""
        if len(rows := self.walk.rows(steps)):
            self.blocks.append(rows.copy())  # which frees the rest of the walk's buffer
            self.parts += rows.size


def merged(space: Space, seconds: float) -> int | None:
    """Count a space from its largest part down, with equal partial sums merged, or give up with None.

    The sums stay few if the parts grow fast, as the Fibonacci numbers do.
    """
    family, is_free = space.family, space.any_length
    if space.last_level > _MOST_LEVELS:
        return None
    parts = family.parts(np.arange(1, space.last_level + 1)).tolist()
    most = [int(min(family.rules.of_part(part).most, space.high // part, space.longest)) for part in parts]
    to_come = sum(copies * part for copies, part in zip(most, parts, strict=True))
    ways, work = Counter({(0, 0): 1}), 0  # by weight and length
    for part, cap in zip(reversed(parts), reversed(most), strict=True):
        heed()
        to_come -= cap * part
        before, ways, allowed = ways, Counter(), family.rules.of_part(part)
        for (weight, length), number in before.items():
            least = max(-((weight + to_come - space.low) // part), 0)
            choices = range(least, min(cap, (space.high - weight) // part, space.longest - length) + 1)
            if (work := work + 1 + len(choices)) > seconds * rates.MERGED_SUMS:
                return None
            for copies in filter(allowed.__contains__, choices) if family.has_sets else choices:
                total = weight + copies * part
                is_settled = space.low <= total <= space.high - to_come  # whatever follows
                ways[space.low if is_settled else total, 0 if is_free else length + copies] += number
    return sum(
        number
        for (weight, length), number in ways.items()
        if weight >= space.low and (is_free or length >= space.shortest)
    )

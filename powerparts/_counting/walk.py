"""An exhaustive search, largest part first, that can pause and resume."""

import math

import numpy as np
from numpy.typing import NDArray

from powerparts._arrays import Integers
from powerparts._counting.space import Space
from powerparts._family.powers import whole_power, whole_root
from powerparts._jit import kernel

STEPS_A_SECOND = 1.2e8
_BUFFER = 2**18  # parts
_EVERY_WEIGHT = np.empty(0, np.bool_)


class Walk:
    """Goes through the partitions of a space, one length after another."""

    def __init__(self, space: Space) -> None:
        self._space, self._lengths = space, space.lengths
        self._start()

    @property
    def done(self) -> bool:
        return not self._lengths

    def rows(self, steps: int, wanted: NDArray[np.bool_] = _EVERY_WEIGHT) -> Integers:
        """The next partitions, a row each.

        With `wanted`, one for each weight marked there, which it unmarks.
        """
        found = np.empty((_BUFFER // (self._lengths[0] + 1) + 1, self._lengths[0]), np.int64)
        return found[: self._go(steps, wanted, found)]

    def count(self, steps: int) -> int:
        """How many partitions the next steps pass."""
        return self._go(steps, _EVERY_WEIGHT, np.empty((0, 0), np.int64))

    def _go(self, steps: int, wanted: NDArray[np.bool_], found: Integers) -> int:
        space = self._space
        if self._lengths[0] == 0:
            passed, self._depth = 1, -1
        else:
            passed, self._depth = _walk(
                space.q, space.low, space.high, self._stack, self._depth, steps, wanted, found
            )
        if self._depth < 0:
            self._lengths = self._lengths[1:]
            self._start()
        return passed

    def _start(self) -> None:
        length, q = self._lengths[0] if self._lengths else 0, self._space.q
        self._stack, self._depth = np.zeros((3, length), np.int64), 0
        if length:
            self._stack[2] = np.cumsum(np.arange(length, dtype=np.int64) ** q)[::-1]
            self._stack[0, 0] = whole_root(self._space.high - self._stack[2, 0], q)


def estimated_steps(space: Space) -> float:
    """At most about this many steps count a space: a few for each choice of all parts but the last."""
    return 3.0 * len(space.lengths) * math.exp(min(max(map(space.log_bound, _shorter(space))), 200))


def _shorter(space: Space) -> list[int | None]:
    return [max(length - 1, 0) for length in space.lengths] if len(space.lengths) < 8 else [None]


@kernel
def _walk(
    q: int,
    low: int,
    high: int,
    stack: Integers,
    depth: int,
    steps: int,
    wanted: NDArray[np.bool_],
    found: Integers,
) -> tuple[int, int]:
    """Returns how many partitions it passed and its new depth, −1 at the end. Without rows it only counts.

    At each depth the stack holds the level to try, the weight above it, and the least weight that can follow.
    """
    levels, before, least_after = stack[0], stack[1], stack[2]
    length, passed = levels.size, 0
    while depth >= 0 and steps > 0:
        level, left = levels[depth], length - depth
        missing, taken = low - before[depth], 0
        while taken < left <= level and missing > 0:  # even the largest parts from here on may be too light
            missing -= whole_power(level - taken, q)
            taken += 1
        steps -= 1 + taken // 4
        if level < left or missing > 0:
            depth -= 1
            levels[max(depth, 0)] -= 1
        elif left > 1:
            depth += 1
            before[depth] = before[depth - 1] + whole_power(level, q)
            levels[depth] = min(level - 1, whole_root(high - before[depth] - least_after[depth], q))
        elif not found.size:
            passed += level - whole_root(low - before[depth] - 1, q)
            levels[depth] = 0
        else:
            place = before[depth] + whole_power(level, q) - low
            if not wanted.size or wanted[place]:
                if wanted.size:
                    wanted[place] = False
                for index in range(length):
                    found[passed, index] = whole_power(levels[index], q)
                passed += 1
                steps = steps - length // 4 if passed < len(found) else 0
            levels[depth] -= 1
    return passed, depth

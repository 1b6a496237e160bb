"""An exhaustive search, largest part first, that can pause and resume."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from powerparts._counting.congruences import agreeing_lengths
from powerparts._counting.space import Space
from powerparts._family.copies import CopyTable, member_from, most_copies
from powerparts._family.family import Family, Parts, level_under, part_on
from powerparts._family.powers import whole_power, whole_root
from powerparts._support.arrays import Integers
from powerparts._support.budget import heed
from powerparts._support.jit import kernel

LONGEST = 10**6  # parts
STEPS_A_CALL = 3000  # what one call of the kernel costs
_MOST_SKIPPED = 4096
BUFFER = 2**18  # parts
EVERY_WEIGHT = np.empty(0, np.bool_)
EXHAUSTED = "exhaustive search: every choice of parts was ruled out"


class Walk:
    """A depth-first search through the partitions of a space, one length after another.

    It stands still at a length above `LONGEST`, and so is never done.
    """

    def __init__(self, space: Space) -> None:
        self._space, self._lengths = space, agreeing_lengths(space.family, space.lengths, space.weights)
        self._effort = _effort(space)
        self.longest = self._lengths[-1] if self._lengths else 0  # at most
        self.steps = 0  # so far
        self._start()

    @property
    def done(self) -> bool:
        return not self._lengths

    @property
    def length(self) -> int:
        """Return the length of the partitions that come next, unless it is done."""
        return self._lengths[0]

    def rows(self, steps: int, wanted: NDArray[np.bool_] = EVERY_WEIGHT) -> Integers:
        """Return the partitions that the next steps find, a row each.

        With `wanted`, it returns one for each weight that is marked there, and unmarks that weight.
        """
        length = self._stack.shape[1]
        found = np.empty((BUFFER // (length + 1) + 1, length), np.int64)
        return found[: self._go(steps, wanted, found)]

    def count(self, steps: int) -> int:
        """Return how many partitions the next steps pass."""
        return self._go(steps, EVERY_WEIGHT, np.empty((0, 0), np.int64))

    def _go(self, steps: int, wanted: NDArray[np.bool_], found: Integers) -> int:
        """Take so many steps, write what is wanted into `found`,
        and return how many partitions were passed.
        """
        heed()
        space, family, length = self._space, self._space.family, self._lengths[0]
        if length > LONGEST:
            self.steps += steps
            return 0
        if length == 0:
            passed, self._depth = int(not wanted.size or wanted[0]), -1
            wanted[:1] = False
        else:
            plain_q = int(family.q) if family.is_plain else 0
            rules = (plain_q, int(min(family.cap, length)), space.low, space.high)
            parts, allowed = family.for_kernels(space.high), steps // self._effort + 1
            sets = family.sets and family.sets.for_kernels
            passed, self._depth, unused = _walk(
                rules, parts, sets, self._stack, self._depth, allowed, wanted, found
            )
            self.steps += (allowed - unused) * self._effort + STEPS_A_CALL
        if self._depth < 0:
            self._lengths = self._lengths[1:]
            self._start()
        return passed

    def _start(self) -> None:
        length = self._lengths[0] if self._lengths and self._lengths[0] <= LONGEST else 0
        self._stack, self._depth = np.zeros((4, length), np.int64), 0
        if length:
            family = self._space.family
            self._stack[2, :-1] = np.cumsum(smallest_parts(family, length - 1))[::-1]
            self._stack[0, 0] = family.level_of(self._space.high - int(self._stack[2, 0]))
            self.steps += 2 * length


def smallest_parts(family: Family, count: int) -> Integers:
    """Return so many parts in increasing order, with each level as full as it can be."""
    levels = [np.empty(0, np.int64)]
    for piece, copies in family.stretches(range(1, family.last_level + 1)):
        if count and (cap := int(min(copies.most, count))):
            levels.append(piece.start + np.arange(min(count, cap * len(piece))) // cap)
            count -= len(levels[-1])
    return family.parts(np.concatenate(levels))


def estimated_steps(space: Space) -> float:
    """Return about the most steps that counting a space takes: a few for each choice of all parts but one."""
    lengths = agreeing_lengths(space.family, space.lengths, space.weights)
    if not lengths:
        return 0.0
    if lengths[-1] > LONGEST:
        return math.inf
    if space.family.has_sets:  # a walk then tries the last part too, and may meet dead ends at any depth
        choices = _choices(space, range(lengths.stop), left_out=int(space.low == space.high))
        return len(lengths) * (3.0 * _effort(space) * choices * lengths[-1] + STEPS_A_CALL)
    choices = _choices(space, lengths, left_out=1)
    # Those that are too light are passed over, but the choices of one part fewer are still gone through.
    choices = min(choices, choices * _heavy_share(space, lengths[-1]) + _choices(space, lengths, left_out=2))
    # Each choice may take a way down of its own, if the small parts are few.
    is_deep = lengths[-1] > space.last_level
    steps = 3.0 * _effort(space) * choices * (lengths[-1] if is_deep else 1)
    return len(lengths) * (steps + STEPS_A_CALL + 4 * lengths[-1])


def _choices(space: Space, lengths: range, left_out: int) -> float:
    """Return a bound on the ways to choose all parts but the last few."""
    shorter = space.with_lengths(max(lengths[0] - left_out, 0), max(lengths[-1] - left_out, 0))
    return math.exp(min(shorter.log_size_bound(), 200))


def _heavy_share(space: Space, length: int) -> float:
    """Return the share of the choices of m − 1 parts that are heavy enough to be the largest m − 1.

    They must weigh (m − 1)/m of the target. If the parts grow like j^e, the number of choices up to a weight
    w grows like w^((m − 1)/e) (Theorem 4.3).
    """
    if length < 2 or space.family.exponent is None or space.family.is_bounded:
        return 1.0
    return 1 - (space.low / space.high * (length - 1) / length) ** ((length - 1) / space.family.exponent)


def _effort(space: Space) -> int:
    """Return the time of one step, as a multiple of that for whole powers of all integers."""
    family = space.family
    if family.has_sets:
        return 3 + _effort(replace(space, family=family.with_cap(1)))
    if family.is_rounded:
        return 8 + int(min(space.high / 2e11, 200))  # large parts often need pairs of floats
    if family.exponent is None:
        return 4 + space.last_level.bit_length() // 3
    return 1 if family.is_plain else 5


@kernel
def _walk(
    rules: tuple[int, int, int, int],
    parts: Parts,
    sets: CopyTable | None,
    stack: Integers,
    depth: int,
    steps: int,
    wanted: NDArray[np.bool_],
    found: Integers,
) -> tuple[int, int, int]:
    """Walk on, and return how many partitions were passed, the new depth (−1 at the end) and the steps left.

    Without rows it only counts. At each depth the stack holds the level to try, the weight above it, the
    least weight that can follow, and how many copies of the part just above have been used. `sets` is None
    where one cap holds for all parts, and numba then compiles away all that concerns them.
    """
    q, cap, low, high = rules  # q is 0 unless the parts are the whole powers of all integers
    levels, before, least_after, used = stack[0], stack[1], stack[2], stack[3]
    length, passed = levels.size, 0
    while depth >= 0 and steps > 0 and (passed < len(found) or not found.size):
        level, left = levels[depth], length - depth
        if left == 2 and q > 1:
            skipped = _hopeless(level, low - before[depth], high - before[depth], q)
            level, steps = level - skipped, steps - skipped
            levels[depth] = level
        copies = used[depth] if depth and level == levels[depth - 1] else 0
        part = whole_power(level, q) if q else part_on(level, parts)
        # Even the largest parts from here on may be too light.
        own_cap = cap if sets is None else min(most_copies(sets, part), cap)
        taken = min(own_cap - copies, left)
        missing, lower = low - before[depth] - _times(taken, part), level - 1
        while taken < left and lower > 0 and missing > 0:
            lower_part = whole_power(lower, q) if q else part_on(lower, parts)
            more = min(cap if sets is None else most_copies(sets, lower_part), left - taken)
            missing -= _times(more, lower_part)
            taken, lower = taken + more, lower - 1
        steps -= 1 + (level - lower) // 4
        is_over = min(level, left + 1) * cap - copies < left or missing > 0
        is_barred = False
        if sets is not None:
            if depth and not copies:  # the part above has had its last copy
                is_over |= member_from(sets, before[depth] - before[depth - 1], used[depth]) != used[depth]
            # This part needs so many copies in all, and they must fit.
            needed = member_from(sets, part, copies + 1) - copies
            is_barred = needed > left or _times(needed, part) > high - before[depth]
        # Where parts may repeat freely, a rest with no weight to spare is all smallest parts.
        is_last = left == 1 or (
            sets is None and cap == length and before[depth] + part + least_after[depth] == high
        )
        if is_over:
            depth -= 1
            levels[max(depth, 0)] -= 1
        elif is_barred:
            levels[depth] -= 1
        elif not is_last:
            depth += 1
            before[depth], used[depth] = before[depth - 1] + part, copies + 1
            room = high - before[depth] - least_after[depth]
            fitting = whole_root(room, q) if q else level_under(room, parts)
            levels[depth] = min(level - (copies + 1 == own_cap), fitting)
        elif (sets is not None or left > 1) and not found.size:
            passed, levels[depth] = passed + 1, level - 1
        elif not found.size:
            short = low - before[depth] - 1
            passed += level - (whole_root(short, q) if q else level_under(short, parts))
            levels[depth] = 0
            if passed > 2**62:  # before it overflows
                break
        else:
            place = before[depth] + part + least_after[depth] - low
            if not wanted.size or wanted[place]:
                if wanted.size:
                    wanted[place] = False
                for index in range(depth):
                    found[passed, index] = before[index + 1] - before[index]
                found[passed, depth] = part
                for index in range(depth + 1, length):
                    found[passed, index] = least_after[length - 2]
                passed += 1
                steps -= length // 4
            levels[depth] -= 1
    return passed, depth, steps


@kernel
def _hopeless(level: int, low: int, high: int, q: int) -> int:
    """Return how many levels from this one down leave no last part.

    Most of a walk is spent on such levels.
    """
    for skipped in range(_MOST_SKIPPED):
        part = whole_power(level - skipped, q)
        if 2 * part < low or whole_power(whole_root(high - part, q), q) >= low - part:
            return skipped
    return _MOST_SKIPPED


@kernel
def _times(copies: int, part: int) -> int:
    """Return copies·part, or more than any weight where that product could overflow."""
    return copies * part if copies < 1024 or float(copies) * part < 2.0**60 else 2**60

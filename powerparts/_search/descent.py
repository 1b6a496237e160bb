"""Any partition, quickly: a random greedy descent that gives up uniformity.

Taking the largest part that fits leaves a rest of about q·n^(1 − 1/q). After a few such steps the rest is so
small that the chance of finishing it is fair, whatever n was. So the first parts are spread evenly, with a
little chance, and only the last few are greedy. A part is passed over if the rest could not be a sum of the
parts to come, by its size or by its remainders. After a dead end a few parts are taken back, and now and then
all of them.
"""

from typing import NamedTuple

import numpy as np

from powerparts._counting.congruences import remainder_masks
from powerparts._counting.iterating import Partition
from powerparts._counting.space import Space
from powerparts._counting.walk import LONGEST, smallest_parts
from powerparts._family.copies import CopyTable, member_from
from powerparts._family.family import Family, Parts, level_under, part_on
from powerparts._support.arrays import Integers, Words
from powerparts._support.jit import kernel
from powerparts._support.memory import kept
from powerparts._support.streams import STRIDE, uniform

_DEARER_IF_ROUNDED = 16  # a step, since rounding a large power takes 104-bit arithmetic
_FEW_PARTS = 64  # up to so many, the remainders are followed
_LENGTHS_TRIED = 128  # times the fewest copies of a part
_MOST_PASSED = 64  # levels, in search of one whose rest may be finished
_MOST_RETRIES = 256  # before all the parts are taken back
_TOO_HEAVY = 2**61


class _Guide(NamedTuple):
    """What steers a descent. The arrays tell a hopeless rest, by the number of parts to come."""

    exponent: float  # e, with which the parts grow
    fewest: int  # copies of a usual part
    lightest: Integers
    moduli: Integers
    masks: Words  # for each modulus, the remainders that are possible, as bits


def descend(asked: Space, key: np.uint64, steps: int) -> Partition | None:
    """Return a partition of the space that is not the empty one, or None if so many steps find none."""
    space, factor = asked.fully_halved()
    family = space.family
    lengths = range(space.shortest, space.longest + 1)
    if space.longest > _FEW_PARTS:  # for fewer, working out the possible lengths would take most of the time
        lengths = space.lengths[: _LENGTHS_TRIED * int(family.rules.usual.least)]
    shortest, longest = max(lengths.start, 1), min(lengths.stop - 1, LONGEST)
    if shortest > longest or not space.weights or not space.high:
        return None
    found, largest = np.empty(longest, np.int64), min(space.high, family.max_part or space.high)
    limits = max(space.low, 1), space.high, shortest, longest, largest
    parts, guide = family.for_kernels(space.high), _guide_for(family, longest, space.high.bit_length())
    steps //= _DEARER_IF_ROUNDED if family.is_rounded else 1
    length = _descend(limits, parts, family.rules.for_kernels, guide, np.uint64(key), steps, found)
    return tuple((factor * found[:length]).tolist()) or None


@kept(16)
def _guide_for(family: Family, longest: int, bits: int) -> _Guide:
    """Return the guide for the weights with so many bits."""
    last = family.level_of(min(2**bits, family.known_part))
    sums = smallest_parts(family, int(min(longest, family.room(last)))).cumsum(dtype=float)
    lightest = np.append(0, np.full(longest, _TOO_HEAVY))
    lightest[1 : len(sums) + 1] = sums.clip(max=_TOO_HEAVY)
    growth = float(family.crowding_exponent), int(family.rules.usual.least)
    return _Guide(*growth, lightest, *remainder_masks(family, min(longest, _FEW_PARTS)))


@kernel
def _descend(
    limits: tuple[int, int, int, int, int],
    parts: Parts,
    sets: CopyTable,
    guide: _Guide,
    state: np.uint64,
    steps: int,
    found: Integers,
) -> int:
    """Write a partition into `found` and return its length, or return 0 once the steps are spent."""
    low, high, shortest, longest, largest = limits
    most_greedy = int(2 * guide.exponent + 3) * guide.fewest
    # At each depth: the rest, the parts that are to come, and the highest level that they may use.
    rests, lefts, tops = np.empty((3, longest + 1), np.int64)
    tops[0], restarts = level_under(largest, parts), 0
    while steps > 0:
        state += STRIDE + STRIDE
        if restarts % 4 < 3:  # a few more parts than are greedy give the best chance
            lefts[0] = min(max(int(most_greedy * (0.8 + uniform(state))), shortest + restarts % 4), longest)
        else:
            lefts[0] = shortest + int((longest - shortest + 2) ** uniform(state)) - 1
        rests[0] = low + int(uniform(state - STRIDE) * (high - low + 1))
        depth, restarts, steps = 0, restarts + 1, steps - 4
        for _ in range(min(4 * restarts, _MOST_RETRIES) if _may_finish(guide, rests[0], lefts[0]) else 0):
            state += STRIDE + STRIDE
            greedy, slack = 1 + int(most_greedy * uniform(state)), 2 ** int(7 * uniform(state - STRIDE))
            while lefts[depth]:
                state += np.uint64(4) * STRIDE
                choice = rests[depth], lefts[depth], tops[depth], greedy, slack
                level, copies, passed = _next_part(choice, parts, sets, guide, state)
                steps -= 4 + passed
                if not copies:
                    break
                part, filled = part_on(level, parts), lefts[0] - lefts[depth]
                found[filled : filled + copies] = part
                depth += 1
                rests[depth], lefts[depth] = rests[depth - 1] - copies * part, lefts[depth - 1] - copies
                tops[depth] = level - 1
            if not lefts[depth]:
                return lefts[0]
            state += STRIDE
            depth = max(depth - 1 + int(1.5 * np.log(1 - uniform(state))), 0)
            if steps <= 0:
                break
    return 0


@kernel
def _next_part(
    choice: tuple[int, int, int, int, int], parts: Parts, sets: CopyTable, guide: _Guide, state: np.uint64
) -> tuple[int, int, int]:
    """Return the next part's level, its copies or 0 at a dead end, and how many levels were passed."""
    rest, left, top, greedy, slack = choice
    luck = uniform(state)  # mostly the fewest copies, and otherwise any number
    wanted = 1 if luck < 0.7 else int((left + 1) ** ((luck - 0.7) / 0.3))
    copies = min(_copies_of(sets, 0, wanted, left), left)
    size = (rest - guide.lightest[left - copies]) // copies
    if left - copies >= greedy:  # on evenly spaced levels, the largest part is e + 1 times the mean one
        jitter = 1 + (2 * uniform(state - STRIDE) - 1) * min(0.4, 4 / left)
        least, slack = guide.lightest[left] - guide.lightest[left - 1], 2
        size = min(size, least + int(jitter * (guide.exponent + 1) / left * (rest - guide.lightest[left])))
    start = min(level_under(size, parts), top)
    if copies < left:
        start -= int(min(slack, start // 2) * uniform(state - STRIDE - STRIDE))
    for level in range(start, max(start - _MOST_PASSED, 0), -1):
        part = part_on(level, parts)
        if part < (rest - 1) // left + 1:  # even so many of these would be too light
            return level, 0, start - level
        copies = _copies_of(sets, part, wanted, left)
        if copies <= min(left, rest // part):
            smaller = rest - copies * part
            if left - copies == guide.fewest:
                last, spare = divmod(smaller, guide.fewest)
                may_finish = (
                    not spare and 0 < last < part and part_on(level_under(last, parts), parts) == last
                )
            else:
                may_finish = _may_finish(guide, smaller, left - copies)
            if may_finish:
                return level, copies, start - level
    return 0, 0, min(max(start, 0), _MOST_PASSED)


@kernel
def _copies_of(sets: CopyTable, part: int, wanted: int, left: int) -> int:
    """Return the least multiplicity of a part from `wanted` up, or its least of all if that is too many."""
    copies = member_from(sets, part, wanted)
    return copies if copies <= left else member_from(sets, part, 1)


@kernel
def _may_finish(guide: _Guide, rest: int, left: int) -> bool:
    if rest < guide.lightest[left] or (rest > 0 and left == 0):
        return False
    for index in range(guide.moduli.size if left < len(guide.masks) else 0):
        mask = guide.masks[left, index]
        if ~mask and not mask >> np.uint64(rest % guide.moduli[index]) & np.uint64(1):
            return False
    return True

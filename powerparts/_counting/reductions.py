"""Bijections that turn a space into a simpler one of the same size."""

import math
from dataclasses import replace

import numpy as np

from powerparts._counting.normal_form import with_lean_family
from powerparts._counting.space import Space
from powerparts._family.family import Family

ORDINARY = Family(cap=math.inf)
_INTO_ODD_PARTS = Family.of(source="odd", max_multiplicity=None)


def simplest(space: Space) -> Space:
    """Return a space of the same size, without a common factor of the parts or any
    limit that has no effect.
    """
    while not space.why_empty() and (simpler := _simpler(space)) != space:
        space = simpler
    return space


def is_box(space: Space) -> bool:
    """Tell whether the space has the ordinary partitions with at most so many parts
    of at most such a size.
    """
    return replace(space.family, max_part=None) == ORDINARY and space.shortest <= min(space.low, 1)


def columns_of(space: Space, length: int) -> Space:
    """Return the ordinary partitions that are left of those with this length, less the lightest of them.

    The parts must be evenly spaced, and distinct or free to repeat. What is left is counted in their steps,
    and has at most `length` parts.
    """
    family, step = space.family, space.family.step or 1
    lightest = int(family.lightest(length))
    low, high = max(-((lightest - space.low) // step), 0), (space.high - lightest) // step
    rise = space.last_level - (length if family.is_distinct else 1) if family.is_bounded else high
    return _box(low, high, length, rise)


def above_the_smallest(space: Space, most_levels: int) -> Space | None:
    """Return the space that is left when the smallest allowed part is taken off every part.

    That needs one length m and unlimited repeats, and leaves at most m parts. They come as a list, so the
    result is None also if there would be more than `most_levels` of them.
    """
    family, length = space.family, space.lengths[0]
    if not family.is_unlimited or len(space.lengths) > 1:
        return None
    smallest = family.part(1)
    excess = space.high - length * smallest
    if not 1 < (last := family.level_of(excess + smallest)) <= most_levels:
        return None
    rises = Family.of_parts(family.parts(np.arange(2, last + 1)) - smallest, math.inf)
    return Space(rises, max(space.low - length * smallest, 0), excess, 0, length)


def _simpler(space: Space) -> Space:
    """Return the space after one bijection that simplifies it, or the same space if there is none."""
    if (lean := with_lean_family(space)) != space:
        return lean
    family = space.family
    if space.any_length:
        space = space.with_lengths()
        if family == _INTO_ODD_PARTS:  # by Euler's theorem
            return replace(space, family=Family())
    if is_box(space) and space.high:
        return _box(space.low, space.high, space.longest, family.max_part or space.high)
    return space.halved() or _divided(space)


def _box(low: int, high: int, rows: int, columns: int) -> Space:
    """Return the partitions in a box, conjugated so that the shorter side bounds the parts.

    Their complements in the box stand for them if those are lighter.
    """
    narrow, wide = sorted((min(rows, high), min(columns, high)))
    high = min(high, narrow * wide)
    if 0 <= narrow * wide - low < high:
        return _box(narrow * wide - high, narrow * wide - low, narrow, wide)
    box = Space(replace(ORDINARY, max_part=narrow if 0 < narrow < high else None), low, high, 0, wide)
    return box.with_lengths() if wide >= high else box


def _divided(space: Space) -> Space:
    """Return the space with every root divided by the roots' common factor."""
    family = space.family
    smaller, factor = family.source.without_common_factor()
    if factor == 1 or family.is_rounded or family.own_levels:
        return space
    unit = factor ** int(family.q)
    family = replace(family, source=smaller, max_part=family.max_part and family.max_part // unit)
    return replace(space, family=family, low=-(-space.low // unit), high=space.high // unit)

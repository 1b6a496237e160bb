"""The normal form of a space: the same partitions, without the limits that exclude none of them.

Counts, lists, estimates, laws, draws and searches all start from it, so that a space costs the same however
it is asked for. What a person reads comes from the space as it was asked for.
"""

import math
from dataclasses import replace

from powerparts._counting.congruences import agreeing_lengths
from powerparts._counting.space import Space
from powerparts._counting.trials import walked
from powerparts._family.copies import CopySet
from powerparts._family.family import Family
from powerparts._support import rates
from powerparts._support.memory import kept

_GLANCE, _SLICE = 10**6, 20_000  # steps of a walk


@kept(64)
def normal(asked: Space) -> Space:
    """Return the same partitions, on the same levels. It says nothing about any other weight."""
    space = asked.within_reach
    # Each limit that is dropped may show that another excludes nothing.
    for simplify in (with_lean_family, _with_lean_lengths, with_lean_family):
        if not space.why_empty():
            space = simplify(space)
    return space


def with_lean_family(space: Space) -> Space:
    """Drop a largest part or a limit on repeats that excludes nothing, in a space that has a length."""
    lean = _with_lean_sets(space) if space.family.has_sets else space.family
    if not lean.has_sets:
        most_copies = min(space.longest, space.high // lean.part(1))
        lean = lean.with_cap(1 if most_copies <= 1 else math.inf if lean.cap >= most_copies else lean.cap)
    lean = replace(lean, max_part=_lean_max_part(space))
    return space if lean == space.family else replace(space, family=lean)


def _with_lean_sets(space: Space) -> Family:
    """Drop each set that agrees with the usual one, or with a cap, for as many copies as can fit."""
    family, usual = space.family, space.family.rules.usual

    def fitting(copies: CopySet, part: int) -> CopySet:
        return copies.up_to(min(space.longest, space.high // part))

    own = {part: copies for part, copies in family.rules.own if fitting(copies, part) != fitting(usual, part)}
    if not usual.is_cap and (fewer := fitting(usual, family.part(1))).is_cap and fewer.runs:
        usual = fewer
    return family.with_sets(usual, own)


def _lean_max_part(space: Space) -> int | None:
    """Return the largest part that can occur, or None where the weight alone enforces that limit."""
    family, endless = space.family, replace(space.family, max_part=None)
    is_listed = family.source.is_finite
    if family.max_part is None and not is_listed:
        return None
    largest = space.largest_part
    level = max(family.level_of(largest), 1)
    if is_listed:  # a list has an end anyway, and members that cannot occur would only mislead a measure
        is_idle = level == endless.last_level
    else:
        is_idle = _is_known(endless, space.high) and level >= endless.level_of(largest)
    return None if is_idle else family.part(level)


def _is_known(family: Family, part: int) -> bool:
    """Tell whether the parts are known up to this one.

    A largest part keeps a question within the primes' table.
    """
    return family.root_of(part) <= family.source.limit


def _with_lean_lengths(space: Space) -> Space:
    """Drop the bounds on the length that exclude nothing, and move the others to a length that may occur."""
    lengths = agreeing_lengths(space.family, space.lengths, space.weights)
    if not lengths:
        return space
    if len(lengths) == 1:
        return space.with_lengths(lengths[0], lengths[0])
    free = space.with_lengths()
    has_no_shorter = space.shortest == 0 or _is_plainly_empty(free.with_lengths(0, space.shortest - 1))
    has_no_longer = _is_plainly_empty(free.with_lengths(space.longest + 1))
    return space.with_lengths(
        free.shortest if has_no_shorter else lengths[0], free.longest if has_no_longer else lengths[-1]
    )


def _is_plainly_empty(space: Space) -> bool:
    """Tell whether size, a congruence or a walk of some milliseconds proves the space empty."""
    if not space.lengths or space.why_empty():
        return True
    return walked(space, _GLANCE / rates.WALK_STEPS, steps_at_once=_SLICE, enough=1) == 0


def reduced(asked: Space) -> tuple[Space, int]:
    """Return the lightest space with the same partitions,
    and the factor from its parts to those asked for.
    """
    return normal(asked).fully_halved()


def proof_of(space: Space) -> str | None:
    """Return why a space is empty, if that takes no search."""
    if proof := space.why_empty():
        return proof
    lighter, factor = reduced(space)
    proof = lighter.why_empty()
    if proof and factor > 1:
        return f"{proof} (every part must be a multiple of {factor:,}, which leaves {lighter.high:,})"
    return proof

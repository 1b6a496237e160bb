"""Which methods find the exceptions of a range, within limits on counted work and on memory."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from powerparts._counting.sieve import cover, richert
from powerparts._counting.sieve.bits import STRETCH, Marks, stretches_of
from powerparts._counting.sieve.richert import Induction
from powerparts._counting.sieve.table import SumTable, bytes_needed, seconds_needed, widest_within
from powerparts._counting.space import Space
from powerparts._counting.trials import SLICE
from powerparts._counting.walk import Walk, estimated_steps
from powerparts._support import rates

_AT_ONCE = 0.003  # seconds that are not worth saving
_WIDTHS_OF_A_PROOF = (2**16, 2**22, 2**28)  # and then the widest that fits
_WIDTHS_OF_A_COVER = [4**power for power in range(7, 16)]
_WORTH_TRYING = 8  # a shortcut may cost one part in so many of the exact method
_SHARE_OF_A_PROOF = 4  # and a proof, whose work cannot be foreseen, one part in so many of the limit
_LONGEST_WALKED = 8  # parts


class Limits(NamedTuple):
    seconds: float
    bytes: float


@dataclass(frozen=True)
class Sieved:
    """The exceptions among a space's weights, and the proof that there are none beyond if one turned up."""

    marks: Iterator[Marks]  # in increasing order; they can be read once
    induction: Induction | None = None


class ExactPlan(NamedTuple):
    seconds: float
    run: Callable[[], Sieved]


def sieved(space: Space, limits: Limits) -> Sieved | None:
    """Return the exceptions among a space's positive weights, or None if that passes the limits."""
    space = space.within_reach
    if not space.weights:
        return Sieved(iter(()))
    plan = exact_plan(space, limits)
    if plan.seconds < _AT_ONCE or not space.lengths:
        return plan.run() if plan.seconds <= limits.seconds else None
    most_width = space.high if plan.seconds > limits.seconds else space.high // _WORTH_TRYING
    if found := by_induction(space, limits._replace(seconds=min(limits.seconds, plan.seconds)), most_width):
        return found
    rest = _without_the_covered(space, limits, plan.seconds)
    if rest.high < space.high:
        plan = exact_plan(rest, limits) if rest.weights else ExactPlan(0.0, lambda: Sieved(iter(())))
    if plan.seconds > limits.seconds:
        return None
    found = plan.run()
    return replace(
        found, marks=chain(found.marks, cover.ruled_out(space, range(rest.high + 1, space.high + 1)))
    )


def by_induction(space: Space, limits: Limits, most_width: float = math.inf) -> Sieved | None:
    """Return a space's exceptions, if a table of at most this width proves them complete."""
    if richert.why_no_induction(space):
        return None
    seconds = limits.seconds / _SHARE_OF_A_PROOF
    family, least = space.family, richert.least_width(space.family)
    widest = min(widest_within(space, limits.bytes), family.known_part)
    for width in (*(each for each in _WIDTHS_OF_A_PROOF if each < widest), int(widest)):
        narrow = Space(family, 1, width, space.shortest, space.longest)
        if least < width <= most_width and narrow.lengths:
            table = SumTable(narrow)
            if induction := richert.induced(table, family, seconds):
                return Sieved(table.exceptions(space.weights), induction) if table.settle(seconds) else None
            if table.work > seconds * rates.SIEVE_WORDS:
                break
            del table  # before a wider one is made
    return None


def exact_plan(space: Space, limits: Limits) -> ExactPlan:
    """Return the quicker of a table and an exhaustive search. Its work is infinite if neither fits."""
    if not space.lengths:
        seconds = cover.USUAL_SHIFTS * len(space.weights) / 64 / rates.SIEVE_WORDS
        return ExactPlan(seconds, lambda: Sieved(map(Marks.of_all, stretches_of(space.weights))))
    lighter = replace(space, low=1)
    by_table = seconds_needed(lighter) if bytes_needed(lighter) <= limits.bytes else math.inf
    by_walk = _walking_seconds(space) if by_table > _AT_ONCE else math.inf
    if by_walk < by_table:
        return ExactPlan(by_walk, lambda: Sieved(_walked(space)))
    return ExactPlan(by_table, partial(_by_a_table, space))


def _by_a_table(space: Space) -> Sieved:
    table = SumTable(replace(space, low=1))
    may_end_early = not richert.why_no_induction(space)
    induction = richert.induced(table, space.family, math.inf) if may_end_early else None
    return Sieved(table.exceptions(space.weights), induction)


def _without_the_covered(space: Space, limits: Limits, exact_seconds: float) -> Space:
    """Return the space without the heavy weights that ever wider tables of small sums cover."""
    rest = space
    for width in _WIDTHS_OF_A_COVER:
        small = cover.small_sums_of(space, width)
        if small is None or width > rest.high // 2 or not rest.weights:
            break
        seconds = seconds_needed(small) + cover.USUAL_SHIFTS * len(rest.weights) / 64 / rates.SIEVE_WORDS
        if (
            seconds > min(limits.seconds, exact_seconds / _WORTH_TRYING)
            or 2 * bytes_needed(small) > limits.bytes
        ):
            break
        rest = replace(rest, high=cover.last_uncovered(space, rest.weights, small, limits.seconds))
        exact_seconds = exact_plan(rest, limits).seconds if rest.weights else 0.0
    return rest


def _walking_seconds(space: Space) -> float:
    """Return roughly the work of meeting every partition, which suits a few parts that lie far apart."""
    if space.lengths[-1] > _LONGEST_WALKED:
        return math.inf
    share = min(space.lengths[-1] * len(space.weights) / space.high, 1)
    heaviest = replace(space, low=max(space.high - STRETCH, space.low))
    steps = (len(space.weights) // STRETCH + 1) * estimated_steps(heaviest) + len(space.weights) / 8
    return (steps + 2 * share * math.exp(min(space.log_size_bound(), 200))) / rates.WALK_STEPS


def _walked(space: Space) -> Iterator[Marks]:
    for weights in stretches_of(space.weights):
        is_open, walk = np.ones(len(weights), bool), Walk(replace(space, low=weights[0], high=weights[-1]))
        while not walk.done:
            walk.rows(SLICE, is_open)
        yield Marks.of_flags(weights, is_open)

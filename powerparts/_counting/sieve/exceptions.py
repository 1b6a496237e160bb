"""The public function that lists exceptions."""

from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np

from powerparts._counting.count import ROUND_WEIGHTS
from powerparts._counting.sieve import richert
from powerparts._counting.sieve.bits import write_weights
from powerparts._counting.sieve.methods import Limits, Sieved, by_induction, exact_plan, sieved
from powerparts._counting.space import WEIGHT, Lengths, Space
from powerparts._family.family import Family
from powerparts._family.reading import SourceArgument
from powerparts._family.reading_copies import MultiplicitiesArgument
from powerparts._support.arrays import Integers
from powerparts._support.budget import heed
from powerparts._support.errors import ParameterError
from powerparts._support.offers import with_offers_confirmed_by

UP_TO = replace(WEIGHT, argument="up_to")
LIMITS = Limits(seconds=120.0, bytes=2.5e9)
_LIMITS_IN_WORDS = "the limit of about two minutes or 2.5 GB"
_MOST_LISTED = 2.5e8  # 2 GB


def _check_exceptions(up_to: int | None, m: Lengths, **family: Any) -> None:
    space = range_of(up_to, m, Family.of(**family))
    if up_to is not None and space.weights and exact_plan(space, LIMITS).seconds > LIMITS.seconds:
        raise ParameterError(UP_TO.argument, "it may take too long", _greatest_round_bound(space))
    if up_to is not None and up_to > _MOST_LISTED:
        raise ParameterError(UP_TO.argument, "its exceptions may not fit an array", int(_MOST_LISTED))


@with_offers_confirmed_by(_check_exceptions)
def exceptions(
    up_to: int | None = None,
    m: Lengths = None,
    *,
    q: float = 1,
    source: SourceArgument = "all",
    max_multiplicity: int | None = 1,
    max_part: int | None = None,
    multiplicities: MultiplicitiesArgument = None,
    min_part: int | None = None,
) -> Integers:
    """The weights from 1 that have no partition, as an increasing array of int64.

    They are found by a sieve, which keeps one bit for each weight.

    Parameters
    ----------
    up_to
        The greatest weight. With None the array has all the exceptions, and Richert's induction proves that.
    m, q, source, max_multiplicity, max_part, multiplicities, min_part
        The length and the allowed parts, as for `count`.

    Raises
    ------
    ParameterError
        If there is no bound and no proof, with the reason. Also if the sieve would take over about two
        minutes or 2.5 GB, or the array over 2 GB.

    Examples
    --------
    >>> import powerparts as pp
    >>> squares = pp.exceptions(q=2)
    >>> len(squares), int(squares[-1])
    (31, 128)
    >>> pp.exceptions(up_to=30, m=(1, 3), q=2, max_multiplicity=None).tolist()
    [7, 15, 23, 28]
    """
    family = Family.of(q, source, max_multiplicity, max_part, multiplicities, min_part)
    held, size = [], 0
    for marks in exceptions_of(up_to, m, family).marks:
        if more := marks.size:
            if (size := size + more) > _MOST_LISTED:
                cause = "an array of so many exceptions would need over 2 GB; set a lower bound"
                raise ParameterError(UP_TO.argument, f"{cause}, or let the command exceptions write them out")
            held.append((marks, size - more))
    found = np.empty(size, np.int64)
    for marks, start in held:
        heed()
        write_weights(marks.first, marks.words, found[start:])
    return found


def exceptions_of(up_to: int | None, m: Lengths, family: Family) -> Sieved:
    """Return the exceptions up to a bound or all of them, or refuse the question with the reason."""
    space = range_of(up_to, m, family)
    if up_to is not None:
        if found := sieved(space, LIMITS):
            return found
        cause = f"sieving up to {space.high:,} would pass {_LIMITS_IN_WORDS}"
        raise ParameterError(UP_TO.argument, cause, _greatest_round_bound(space))
    if reason := richert.why_no_induction(space):
        raise ParameterError(UP_TO.argument, f"the exceptions cannot all be listed: {reason}; set a bound")
    if found := by_induction(space, LIMITS):
        return found
    cause = "Richert's induction needs a long run of sums, and none is found within 2.5 GB and half a minute"
    raise ParameterError(UP_TO.argument, f"{cause}; set a bound")


def range_of(up_to: int | None, m: Lengths, family: Family) -> Space:
    """Return the space of the weights from 1 to a bound, or to the greatest whose parts are known."""
    high = min(WEIGHT.high, family.known_part) if up_to is None else UP_TO.check_limit(up_to)
    try:
        return replace(Space.of(int(high), m, family), low=1)
    except ParameterError as error:
        if error.argument != WEIGHT.argument:
            raise
        raise ParameterError(UP_TO.argument, error.cause, error.nearest) from None


def _greatest_round_bound(space: Space) -> int:
    def is_too_slow(high: int) -> bool:
        return exact_plan(replace(space, high=high), LIMITS).seconds > LIMITS.seconds

    bounds = [weight for weight in ROUND_WEIGHTS if 0 < weight < space.high]
    return bounds[max(bisect_left(bounds, True, key=is_too_slow) - 1, 0)]

"""The logarithm of a count, exact where that is quick and estimated elsewhere."""

import math

from powerparts._counting.circle_method.pieces import Effort, pieces_of, total_of
from powerparts._counting.count import size_if_quick
from powerparts._counting.normal_form import normal
from powerparts._counting.reductions import above_the_smallest
from powerparts._counting.space import Lengths, Space, space_of
from powerparts._counting.subspace import Subspace
from powerparts._family.family import Family
from powerparts._family.reading import SourceArgument
from powerparts._family.reading_copies import MultiplicitiesArgument
from powerparts._support.errors import ParameterError
from powerparts._support.offers import with_offers_confirmed_by

_EFFORT, _GREAT_EFFORT = Effort(fall=25.0, covering_seconds=0.1), Effort(fall=25.0, covering_seconds=1.5)
_QUICK_SECONDS, _PATIENT_SECONDS = 0.2, 5.0
_MOST_LISTED = 10_000
ROUGH = 1e-3  # an estimate that is worse than this is worth some seconds of counting


@with_offers_confirmed_by(space_of)
def log_count(
    n: int,
    m: Lengths = None,
    *,
    q: float = 1,
    source: SourceArgument = "all",
    max_multiplicity: int | None = 1,
    max_part: int | None = None,
    multiplicities: MultiplicitiesArgument = None,
    min_part: int | None = None,
) -> tuple[float, float]:
    """The natural logarithm of the number of partitions, and the error of that logarithm.

    It answers where `count` would take too long, by the circle method done numerically. The error is a
    cautious estimate, not a proved bound. For q ≤ 2 it is below 10⁻³ from about 30 parts and 1.5 times their
    least weight, unless the parts are sparser than the squares. It is large or infinite where the count is
    erratic: with very few or very sparse parts, or near the least possible weight. The space may then even be
    empty. One that is proved empty gives (−inf, 0), and so does one whose integral is taken in full and is
    below 1/e, error included.

    Parameters
    ----------
    n
        The weight, which is the sum of the parts, up to 1e15.
    m
        The length, a pair (least, greatest) whose second may be None, or None for any length.
    q, source, max_multiplicity, max_part, multiplicities, min_part
        The allowed parts and their repeats, as for `count`.

    Raises
    ------
    ParameterError
        If `multiplicities` leave the parts without a common cap, and a count would take over some seconds.

    Examples
    --------
    >>> import powerparts as pp
    >>> value, error = pp.log_count(10**7, 50, q=2)
    >>> round(value, 4), error < 1e-6
    (175.9303, True)
    >>> pp.log_count(1007, 3, q=2)
    (-inf, 0.0)
    """
    space = normal(Space.of(n, m, Family.of(q, source, max_multiplicity, max_part, multiplicities, min_part)))
    if (size := size_if_quick(space, _PATIENT_SECONDS if space.family.has_sets else _QUICK_SECONDS)) is None:
        if space.family.has_sets:
            cause = "the estimate needs one cap for all parts, and an exact count is slow here"
            raise ParameterError("multiplicities", f"{cause}; lower n")
        value, error = estimate_of(space)
        if error < ROUGH:
            return value, error
        if (size := size_if_quick(_without_the_length(space), _PATIENT_SECONDS)) is None:
            return estimate_of(space, _GREAT_EFFORT) if len(space.lengths) == 1 else (value, error)
    return (math.log(size), 2 * math.ulp(math.log(size)) if size > 1 else 0.0) if size else (-math.inf, 0.0)


def estimate_of(space: Space, effort: Effort = _EFFORT) -> tuple[float, float]:
    """Return the logarithm of a space's size and the error of that, by the circle method alone."""
    if space.why_empty():
        return -math.inf, 0.0
    if space.family.has_sets:  # the circle method takes one cap for all parts
        return math.nan, math.inf
    return total_of(pieces_of(Subspace.of(space), effort))


def _without_the_length(space: Space) -> Space:
    """Return a space of the same size with a free length, if taking off the smallest part leaves one."""
    lighter = above_the_smallest(space, _MOST_LISTED)
    if lighter is None or lighter.longest * lighter.family.part(1) < lighter.high:
        return space
    return lighter.with_lengths()

"""Exact counts and lists, by whichever method is quickest."""

from dataclasses import replace

from powerparts._counting import series
from powerparts._counting.space import Lengths, Space, Window
from powerparts._counting.walk import STEPS_A_SECOND, Walk, estimated_steps
from powerparts._errors import ParameterError
from powerparts._family.family import Family
from powerparts._numbers import round_to

MOST_SECONDS = 60.0
_SLICE = 10**6  # steps; Ctrl-C is heard between slices
_TRIAL_SECONDS = 0.3  # a crowded space takes far fewer steps than estimated, so it is worth a try
_MOST_LISTED_PARTS = 10**7


def count(
    n: int, m: Lengths = None, *, q: int = 1, cumulative: bool = False, max_multiplicity: int | None = 1
) -> int:
    """The number of partitions of n into m distinct q-th powers, exactly.

    It is the coefficient of xⁿ·yᵐ in the product of (1 + y·x^(k^q)) over k = 1, 2, …

    Parameters
    ----------
    n
        The weight, which is the sum of the parts, up to 1e15.
    m
        The length, a pair (least, greatest), or None for any.
    q
        The power, a whole number from 1 to 10.
    cumulative
        Whether all weights from 0 to n are counted.
    max_multiplicity
        How often a part may occur: 1 for distinct parts, any larger number, or None for no limit.

    Raises
    ------
    ParameterError
        At once, if the count would take more than about a minute or 500 MB.

    Examples
    --------
    >>> import powerparts as pp
    >>> pp.count(1729, 2, q=3), pp.count(100, q=2), pp.count(20, 2, cumulative=True)
    (2, 3, 90)
    >>> pp.count(100, max_multiplicity=None)
    190569292
    """
    space = Space.of(n, m, Family.of(q, max_multiplicity=max_multiplicity))
    return size_of(replace(space, low=0) if cumulative else space)


def list_partitions(n: int, m: Lengths = None, *, q: int = 1, theta: Window = 1) -> list[tuple[int, ...]]:
    """All the partitions of n into m distinct q-th powers, shorter ones first and then by decreasing parts.

    Parameters
    ----------
    n, m, q
        The weight, the length and the power, as for `count`.
    theta
        The weight may be anything from n to θ·n, or from θ₁·n to θ₂·n for a pair.

    Raises
    ------
    ParameterError
        If listing would take over a minute, or the list would hold over 1e7 parts.

    Examples
    --------
    >>> import powerparts as pp
    >>> pp.list_partitions(1729, 2, q=3)
    [(1728, 1), (1000, 729)]
    """
    space = Space.of(n, m, Family.of(q), theta)
    if space.why_empty():
        return []
    if estimated_steps(space) > MOST_SECONDS * STEPS_A_SECOND and _walked(space, _TRIAL_SECONDS) is None:
        raise ParameterError("n", "listing these partitions would take over a minute; lower n or m")
    return _listed(space)


def size_of(asked: Space, most_seconds: float = MOST_SECONDS) -> int:
    if asked.why_empty():
        return 0
    space = _lightest_equivalent(asked)
    if not space.lengths:
        return 0
    seconds = _seconds(space)
    method = min(seconds, key=seconds.__getitem__)
    if seconds[method] > most_seconds:
        if (size := _walked(space, min(_TRIAL_SECONDS, most_seconds / 4))) is None:
            raise _too_large(asked, most_seconds)
        return size
    if method == "table":
        return series.exact(space, lambda table: series.running_totals(table[space.low :], [-1]))[0]
    if method == "halving":
        ends = [(space.high, 1), (space.low - 1, -1)] if space.low < space.high else [(space.high, 1)]
        cumulative = len(ends) > 1
        return sum(
            sign * series.far_coefficient(length, end, cumulative=cumulative)
            for length in space.lengths
            for end, sign in ends
        )
    return _walked(space, float("inf")) or 0


def size_if_quick(space: Space, seconds: float) -> int | None:
    try:
        return size_of(space, seconds)
    except ParameterError:
        return None


def list_if_quick(space: Space, seconds: float) -> list[tuple[int, ...]] | None:
    """In the order of `list_partitions`, for distinct parts and a space that is known to be small."""
    if half := space.halved():
        halves = list_if_quick(half, seconds)
        return halves and [tuple(part << space.q for part in parts) for parts in halves]
    if _walked(space, seconds) is None:
        return None
    return _listed(space)


def _listed(space: Space) -> list[tuple[int, ...]]:
    walk, parts = Walk(space), 0
    listed: list[tuple[int, ...]] = []
    while not walk.done:
        rows = walk.rows(_SLICE)
        if (parts := parts + rows.size) > _MOST_LISTED_PARTS:
            raise ParameterError("n", "the list would hold over 1e7 parts; use count or sample_uniform")
        listed += map(tuple, rows.tolist())
    return listed


def _lightest_equivalent(space: Space) -> Space:
    while half := space.halved():
        space = half
    return space


def _too_large(space: Space, most_seconds: float) -> ParameterError:
    """Names the greatest round weight that can be counted."""
    weight = space.high
    while weight > 1:
        weight = int(round_to(weight * 0.7, 1))
        smaller = _lightest_equivalent(replace(space, low=min(space.low, weight), high=weight))
        if not smaller.lengths or min(_seconds(smaller).values()) <= most_seconds:
            break
    cause = f"counting up to {space.high:,} would pass the limit of about {most_seconds:g} s or 500 MB"
    return ParameterError("n", cause, weight)


def _seconds(space: Space) -> dict[str, float]:
    if space.cap > 1:
        return {"table": series.seconds(space)}
    seconds = {"table": series.seconds(space), "walk": estimated_steps(space) / STEPS_A_SECOND}
    if space.q == 1:
        seconds["halving"] = len(space.lengths) * (1e-3 + 3e-7 * space.lengths[-1] ** 5)
    return seconds


def _walked(space: Space, seconds: float) -> int | None:
    if space.cap > 1 or len(space.lengths) > _SLICE or space.lengths[-1] > _SLICE:
        return None
    walk, size, steps = Walk(space), 0, 0
    while not walk.done:
        if (steps := steps + _SLICE) > seconds * STEPS_A_SECOND + _SLICE * len(space.lengths[:8]):
            return None
        size += walk.count(_SLICE)
    return size

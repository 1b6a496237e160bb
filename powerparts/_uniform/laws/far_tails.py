"""Tails that are too small for a method's absolute error, as ratios of two counts.

Some events are spaces of their own: the largest part is at most ℓ, the smallest is above ℓ, or the length is
on one side of k. The estimate of such a count tunes its measure to the event, so its error is a relative one.
The upper tail of the largest part is a sum over the partitions of n − ℓ that ℓ completes.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev

from powerparts._counting.circle_method.log_count import estimate_of
from powerparts._counting.circle_method.pieces import Effort, pieces_of, total_of
from powerparts._counting.count import size_if_quick
from powerparts._counting.space import Space
from powerparts._counting.subspace import Subspace
from powerparts._laws.law import LogChances
from powerparts._support.arrays import Floats, Integers
from powerparts._support.lazy import cached_property
from powerparts._uniform.laws.method import LARGEST, LENGTH, SMALLEST, Question

LogCount = tuple[float, float]  # the logarithm of a count, and its error

FEW_POINTS = 12  # are taken one by one
_EFFORT = Effort(fall=25.0, covering_seconds=0.1)
_COUNTING_SECONDS = 0.05
_MOST_COUNTS = 300  # for one sum, or one array of points
_NODES = (1 - np.cos(np.linspace(0, np.pi, FEW_POINTS))) / 2  # Chebyshev's, from 0 to 1
_MISFIT = 1e-5  # the error that a polynomial may add to the logarithm of a count
_FALL = 20.0  # a sum ends where its terms have fallen by the factor exp(−_FALL)
_MOST_TERMS = 2**16  # beyond these, a term stands for a geometric series
_FLOOR = 1e4  # below a target, it stands for the logarithm of 0
_UNKNOWN = 50.0  # a count with no error bound is taken to be at most so many times its estimate


class _TooUnevenError(Exception):
    """The signal that the counts cannot be interpolated, and are too many to take one by one."""


class FarTails:
    """The tails of a variable whose index, which is a level or a length, is at most `top`."""

    def __init__(self, space: Space, question: Question, top: int) -> None:
        self._space, self._question, self._top = space, question, top

    def log_tails(self, indices: Integers, upper: bool) -> LogChances:
        """Return log P(X > index) or log P(X ≤ index). The error is infinite where no count gives it."""
        points, where = np.unique(indices, return_inverse=True)
        count_at = {
            (LARGEST, False): self._with_parts_up_to,
            (LARGEST, True): self._with_largest,
            (SMALLEST, True): self._with_parts_above,
            (LENGTH, False): self._no_longer_than,
            (LENGTH, True): self._longer_than,
        }.get((self._question, upper))
        unknown = LogChances(np.zeros(len(indices)), np.full(len(indices), np.inf))
        if count_at is None or self._space.family.has_sets:
            return unknown
        try:
            if count_at == self._with_largest:
                groups = points[:, None] if len(points) <= FEW_POINTS else [points]
                logs, errors = np.hstack(
                    [_sums_above(_rationed(count_at), each, self._top) for each in groups]
                )
            else:
                logs, errors = _interpolated(_rationed(count_at), points)
        except _TooUnevenError:
            return unknown
        logs, errors = logs[where] - self._all[0], errors[where] + self._all[1]
        if count_at == self._with_largest and 1 < self._space.family.cap < math.inf:
            errors += np.exp(logs.clip(None, 0))  # the rest may hold all the allowed copies of that part
        return LogChances(logs, np.expm1(errors.clip(None, _UNKNOWN)))

    @cached_property
    def _all(self) -> LogCount:
        return _log_count(self._space)

    def _with_parts_up_to(self, level: int) -> LogCount:
        return _log_count(_up_to(self._space, level))

    def _with_largest(self, level: int) -> LogCount:
        """Count the partitions whose largest part is on this level, by what the other parts make up."""
        space, part = self._space, self._space.family.part(level)
        rest = space.at(space.high - part).with_lengths(max(space.shortest - 1, 0), space.longest - 1)
        return _log_count(_up_to(rest, level - space.family.is_distinct))

    def _with_parts_above(self, level: int) -> LogCount:
        subspace = Subspace.of(self._space)
        return total_of(pieces_of(subspace.settle(subspace.levels[:level], 0), _EFFORT))

    def _no_longer_than(self, length: int) -> LogCount:
        return _log_count(replace(self._space, longest=length))

    def _longer_than(self, length: int) -> LogCount:
        return _log_count(replace(self._space, shortest=length + 1))


def crossing(log_tail: Callable[[int], float], target: float, start: int, step: int) -> int:
    """Return the higher of the two neighbouring indices between which a tail's logarithm passes a target.

    It is above the target at `start`, and falls in the direction of `step`. Each value may take a second, but
    they lie on a smooth curve, so Brent's method needs few.
    """
    from scipy.optimize import brentq  # here, since it would slow every start

    @cache
    def excess(index: int) -> float:
        gap = max(log_tail(index) - target, -_FLOOR)
        if gap == 0:  # the search would stop here, so a tie counts as the side of the higher index
            return -_MISFIT if step > 0 else _MISFIT
        return gap

    inner, outer = start, start + 2 * step
    while excess(outer) > 0:
        inner, outer = outer, start + 2 * (outer - start)
    return round(brentq(lambda place: excess(math.floor(place)), inner, outer, xtol=0.25))


def _up_to(space: Space, level: int) -> Space:
    if not level:
        return replace(space, longest=0)
    return replace(space, family=replace(space.family, max_part=space.family.part(level))).within_reach


def _log_count(space: Space) -> LogCount:
    size = 0 if space.why_empty() else size_if_quick(space, _COUNTING_SECONDS)
    if size is None:
        return estimate_of(space, _EFFORT)
    return math.log(size) if size else -math.inf, 0.0


def _rationed(count_at: Callable[[int], LogCount]) -> Callable[[int], LogCount]:
    """Return the function with a memory, and with a limit on how often it may be computed."""

    @cache
    def once(index: int) -> LogCount:
        if once.cache_info().misses > _MOST_COUNTS:
            raise _TooUnevenError
        return count_at(index)

    return once


def _interpolated(count_at: Callable[[int], LogCount], points: Integers) -> Floats:
    """Return a row of logarithms and one of errors, by a polynomial over each stretch where one fits."""
    if len(points) <= FEW_POINTS:
        return np.array([count_at(point) for point in points.tolist()]).T
    nodes = np.unique(points[0] + np.round(_NODES * (points[-1] - points[0])).astype(np.int64))
    logs, errors = np.array([count_at(node) for node in nodes.tolist()]).T
    if np.isfinite([logs, errors]).all():
        fit = Chebyshev.fit(nodes - points[0], logs - logs[0], len(nodes) - 1)
        misfit = np.abs(fit.coef[-2:]).sum()
        if misfit < _MISFIT + errors.min():
            error = misfit + 3 * errors.max()
            return np.array([logs[0] + fit(points - points[0]), np.full(len(points), error)])
    return np.hstack([_interpolated(count_at, half) for half in np.array_split(points, 2)])


def _sums_above(count_at: Callable[[int], LogCount], points: Integers, top: int) -> Floats:
    """Return a row of logarithms and one of errors, for the sums of falling counts above each point."""
    first, last = int(points[0]) + 1, int(points[-1]) + 1
    reach = 16
    while last + reach < top and not -math.inf < count_at(last + reach)[0] < count_at(last)[0] - _FALL:
        reach *= 2
    stop = min(last + reach, top)
    spread = np.linspace(first, stop, min(stop - first + 1, _MOST_TERMS)).round().astype(np.int64)
    levels = np.union1d(spread, points + 1)
    logs, errors = _interpolated(count_at, levels)
    widths = np.diff(levels, append=stop + 1)
    if (is_wide := widths > 1).any():
        if not np.isfinite(logs[:-1]).all():
            raise _TooUnevenError
        slopes = np.diff(logs, append=logs[-1]).clip(-1e9, -1e-12) / widths
        logs = logs + np.log(np.expm1(slopes * widths) / np.expm1(slopes))
        bends = np.abs(np.diff(slopes, append=slopes[-1]))
        errors = errors + is_wide * bends * np.minimum(widths, -1 / slopes)
    terms = np.array([logs, logs + np.log(errors.clip(1e-16, _UNKNOWN))])
    from_the_top = np.logaddexp.accumulate(terms[:, ::-1], axis=1)[:, ::-1]
    sums, doubts = from_the_top[:, levels.searchsorted(points + 1)]
    return np.array([sums, np.exp(doubts - np.where(sums > -np.inf, sums, 0.0))])

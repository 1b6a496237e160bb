"""The number of partitions as a function of the weight, at the points that a plot needs.

A table of exact counts is filled as far as that is quick, and is read at up to 700 weights. Beyond it a few
weights are counted one by one, exactly if that is quick and otherwise by the circle method. Those counts are
kept as natural logarithms, since they may be too large for a float. A sieve finds the zeros, so that none
is lost between the weights that are read.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from powerparts._analysis.exceptions import LIMITS, is_sieved_at_once
from powerparts._counting import series
from powerparts._counting.circle_method.log_count import estimate_of
from powerparts._counting.count import size_if_quick
from powerparts._counting.sieve.methods import sieved
from powerparts._counting.space import Space
from powerparts._support.arrays import Floats, Integers
from powerparts._support.memory import kept
from powerparts._support.numbers import round_to

_LARGEST_LOG = 650  # of a count that a float can plot
ANSWER_SECONDS = 0.5  # for an exact count at n itself
_TABLE_SECONDS, _POINT_SECONDS = 0.15, 0.03
_POINTS = 700
_MOST_SIEVED = 2 * 10**6
_WIDE = 5  # a curve that goes so many times further than its table needs a logarithmic axis
_GOLDEN = 0.6180339887  # its multiples spread evenly
# Round numbers have unusual counts. These do not move with n, so that they are worked out only once.
_FAR_WEIGHTS = [int(_GOLDEN * 10**power) for power in range(3, 16)]


class Count(NamedTuple):
    """The logarithm of a count, and its error, which is 0 for an exact count and infinite for none."""

    log: float
    error: float = 0.0

    @classmethod
    def exactly(cls, size: int) -> "Count":
        return cls(math.log(size) if size else -math.inf)

    @classmethod
    def estimated(cls, space: Space) -> "Count":
        """Return the circle method's estimate for a space."""
        value, error = estimate_of(space)
        return cls(value, max(error, 1e-15)) if math.isfinite(value) else cls(0.0, math.inf)

    @classmethod
    def averaged(cls, space: Space) -> "Count":
        """Return the estimated mean count over the last hundredth of the weights up to the space's own.

        That mean is smooth even where the count itself is erratic.
        """
        window = replace(space, low=space.high - space.high // 100)
        total = cls.estimated(window)
        return cls(total.log - math.log(len(window.weights)), total.error)


class Zeros(NamedTuple):
    """The weights up to `reach` that have no partition."""

    reach: int
    size: int
    marked: Integers  # the last one of each stretch of the axis, which is as wide as a mark


@dataclass(frozen=True)
class CountCurve:
    """The counts at the weights up to n, for the family and the lengths of a space of the one weight n."""

    space: Space
    cumulative: bool

    @property
    def tabled(self) -> Space:
        """Return the space of all the weights that the table holds."""
        return _tabled(replace(self.space, low=1, high=min(self.space.high, 10**6)))

    @property
    def is_wide(self) -> bool:
        """Return whether n lies so far beyond the table that the plot needs a logarithmic axis."""
        return self.space.high > _WIDE * self.tabled.high

    @property
    def weights(self) -> Integers:
        """Return the weights at which the table is read, which are spread evenly along the plot's axis."""
        shares, last = np.arange(_POINTS) * _GOLDEN % 1, self.tabled.high
        scattered = last ** np.sqrt(shares) if self.is_wide else shares * last + 1
        if last > 10 * _POINTS:  # a jitter, or slowly drifting remainders would draw a false pattern
            scattered -= np.random.default_rng(0).random(_POINTS) * np.minimum(scattered - 1, 48)
        return np.unique(np.append(scattered, last).astype(np.int64))

    @property
    def far_weights(self) -> list[int]:
        """Return the weights beyond the table, and short of n, that are counted one by one."""
        return [each for each in _FAR_WEIGHTS if 1.5 * self.tabled.high < each < self.space.high / 2]

    @property
    def rough_log(self) -> float:
        """Return roughly the logarithm of the count at n, to scale an axis before that is known."""
        return self.space.log_size_bound() - (0 if self.cumulative else math.log(self.space.high))

    def at(self, weight: int) -> Space:
        """Return the space whose size is the curve's value at a weight."""
        return replace(self.space, low=0 if self.cumulative else weight, high=weight)

    def counts(self) -> Floats:
        """Return the table's counts at `weights`, as floats."""
        return _counts(self.tabled, tuple(self.weights.tolist()), self.cumulative)

    def counts_in_full(self) -> list[int]:
        """Return the table's counts at `weights`, with all their digits."""
        return series.exact_at_weights(self.tabled, self.weights, cumulative=self.cumulative)

    def zeros(self) -> Zeros | None:
        """Return the weights without a partition, among all that a quick sieve reaches on the way to n."""
        return None if self.cumulative else _zeros(replace(self.space, low=1), self.tabled.high, self.is_wide)

    def far_count(self, weight: int) -> Count:
        """Return the count at one weight: exact if that is quick, and otherwise estimated."""
        size = size_if_quick(self.at(weight), _POINT_SECONDS)
        return Count.estimated(self.at(weight)) if size is None else Count.exactly(size)


@kept(64)
def _tabled(space: Space) -> Space:
    """Return the space cut down to the weights that a quick table of floats can hold."""
    while space.lengths and (
        min(series.seconds(space, floats=True), series.seconds(space)) > _TABLE_SECONDS
        or space.log_size_bound() > _LARGEST_LOG
    ):
        space = replace(space, high=int(round_to(0.7 * space.high, 1)))
    return space


@kept(16)
def _zeros(space: Space, tabled: int, is_wide: bool) -> Zeros | None:
    is_quick = space.high <= _MOST_SIEVED and is_sieved_at_once(space)
    reach = space.high if is_quick else tabled
    if not reach or (found := sieved(replace(space, high=reach), LIMITS)) is None:
        return None
    weights = np.concatenate([np.zeros(0, np.int64), *(marks.weights() for marks in found.marks)])
    ends = (np.geomspace if is_wide else np.linspace)(1, space.high, _POINTS)
    lasts = np.unique(weights.searchsorted(ends.round(), "right"))
    return Zeros(reach, len(weights), weights[lasts[lasts > 0] - 1])


@kept(16)
def _counts(space: Space, weights: tuple[int, ...], cumulative: bool) -> Floats:
    """Return the counts at these weights. A drag beyond the table asks for the same ones again and again."""
    return series.at_weights(space, np.array(weights), cumulative=cumulative)

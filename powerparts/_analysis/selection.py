"""The draws whose weight and length lie in a rectangle, found without going through the sample again.

The plane of (N, M) is cut into cells. Each cell records how many draws it has, the sums of their N and their
M, and the numbers of a few of them. A rectangle of whole cells is then summed from those records, whatever
the size of the sample. Moritz, Howe and Heer (2019) link the plots of Falcon by such an index.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from powerparts._analysis.draws import Bins, Draws, MeanAndDeviation
from powerparts._support.arrays import Floats, Integers
from powerparts._support.lazy import cached_property

Records = dict[str, np.ndarray]

_SUMMED = ("count", "weight", "length")
_LEAST_DEVIATION = 0.5  # a variable that never varies still fills the unit around its value


class Interval(NamedTuple):
    """The integers from `low` to `high`, or from `low` on if `high` is None."""

    low: int = 0
    high: int | None = None

    @property
    def is_everything(self) -> bool:
        return self == Interval()

    def holds(self, values: Integers) -> np.ndarray:
        """Return whether each value lies in the interval."""
        return values >= self.low if self.high is None else (self.low <= values) & (values <= self.high)

    def moved(self, old: MeanAndDeviation, new: MeanAndDeviation, width: int) -> "Interval":
        """Return the interval that lies as many standard deviations from the new mean as this from the old.

        It is rounded to whole bins of this width, and has one at least. An open end stays open.
        """
        stretch = max(new[1], _LEAST_DEVIATION) / max(old[1], _LEAST_DEVIATION)

        def bins_below(first: int) -> float:
            """Return how many new bins lie below the border before this integer, once it has moved."""
            return max((new[0] + (first - 0.5 - old[0]) * stretch + 0.5) / width, 0)

        start = bins_below(self.low) if self.low else 0
        if self.high is None:
            return Interval(round(start) * width)
        stop = bins_below(self.high + 1)
        first, count = round(start), round(stop) - round(start)
        if count < 1:
            first, count = math.floor((start + stop) / 2), 1
        return Interval(first * width, (first + count) * width - 1)


class Selection(NamedTuple):
    """A rectangle of weights and lengths. By default it holds every draw."""

    weight: Interval = Interval()
    length: Interval = Interval()

    @property
    def is_everything(self) -> bool:
        return self == Selection()

    def holds(self, weights: Integers, lengths: Integers) -> np.ndarray:
        """Return whether each draw lies in the rectangle."""
        return self.weight.holds(weights) & self.length.holds(lengths)


class Selected(NamedTuple):
    """What is known of the selected draws."""

    counts: Integers  # with a row for each bin of M and a column for each of N, and a border for the rest
    mean: Floats  # of N and of M; NaN if no draw is selected
    first: Integers  # the numbers of the first few
    last: Integers  # that of the last one, if there is any

    @property
    def size(self) -> int:
        return int(self.counts.sum())


@dataclass(frozen=True)
class _Strips:
    """Some bins and the stretches beyond them, cut again where an interval ends inside one."""

    bins: Bins
    interval: Interval

    @cached_property
    def starts(self) -> Integers:
        low, high = self.interval
        return np.union1d(self.bins.ends + 1, [0, low] if high is None else [0, low, high + 1])

    def place(self, values: Integers) -> Integers:
        return self.starts.searchsorted(values, side="right") - 1

    @property
    def to_bins(self) -> Integers:
        """Return the matrix that adds counts in the strips up to those of `Bins.tally`."""
        return np.equal.outer(np.arange(self.bins.count + 2), self.bins.place(self.starts)).astype(np.int64)


class CellIndex:
    """The cells of a sample for one selection. Each keeps its first `kept` draws, and its last one.

    All selections of whole bins have the same cells, and so the same `name` and the same records.
    """

    def __init__(self, weights: Bins, lengths: Bins, selection: Selection, kept: int) -> None:
        self._columns, self._rows = _Strips(weights, selection.weight), _Strips(lengths, selection.length)
        self._shape, self._kept = (len(self._rows.starts), len(self._columns.starts)), kept
        self._is_selected = selection.holds(self._columns.starts, self._rows.starts[:, None])
        self.name = f"cells {self._columns.starts.tolist()} {self._rows.starts.tolist()} {kept}"

    def records_of(self, draws: Draws) -> Records:
        """Return the records of a slice of the sample."""
        weight, length, count = draws.sample.weight, draws.sample.length, math.prod(self._shape)
        # A stable sort of short integers takes linear time.
        cells = (self._rows.place(length) * self._shape[1] + self._columns.place(weight)).astype(np.uint16)
        terms = zip(_SUMMED, (None, weight, length), strict=True)
        sums = {name: np.bincount(cells, values, count).reshape(self._shape) for name, values in terms}
        return sums | self._few_of_each(np.arange(draws.numbers.start, draws.numbers.stop), cells)

    def merged(self, earlier: Records, later: Records) -> Records:
        """Return the records of two slices together."""
        numbers, cells = (np.concatenate([earlier[name], later[name]]) for name in ("numbers", "cells"))
        return {name: earlier[name] + later[name] for name in _SUMMED} | self._few_of_each(numbers, cells)

    def all_counts(self, records: Records) -> Integers:
        """Return the counts of all draws, laid out as `Selected.counts`."""
        return self._in_bins(records["count"])

    def selected(self, records: Records) -> Selected:
        """Return what the records say of the selected draws."""
        size, *sums = (records[name].sum(where=self._is_selected) for name in _SUMMED)
        mean = np.array(sums) / size if size else np.full(2, np.nan)
        numbers = records["numbers"][self._is_selected.ravel()[records["cells"]]].astype(np.int64)
        counts = self._in_bins(records["count"] * self._is_selected)
        return Selected(counts, mean, numbers[: self._kept], numbers[-1:])

    def _in_bins(self, counts: Integers) -> Integers:
        return self._rows.to_bins @ counts @ self._columns.to_bins.T

    def _few_of_each(self, numbers: Integers, cells: np.ndarray) -> Records:
        """Return those of these draws that their cells keep, in the same order."""
        order, counts = np.argsort(cells, kind="stable"), np.bincount(cells)
        ends = counts.cumsum()
        ranks = np.arange(len(cells)) - np.repeat(ends - counts, counts)
        is_kept = np.zeros(len(cells), bool)
        is_kept[order[ranks < self._kept]] = True
        is_kept[order[ends[counts > 0] - 1]] = True
        return {"numbers": numbers[is_kept].astype(np.int32), "cells": cells[is_kept]}

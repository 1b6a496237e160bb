"""The laws from tables of counts by weight, which take in one level after another.

They hold floats, and only ever add positive numbers, so that the smallest count keeps its digits.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from powerparts import _rates
from powerparts._arrays import Floats, Integers
from powerparts._budget import heed
from powerparts._conditioned.method import (
    LARGEST,
    SMALLEST,
    Method,
    Question,
    log_shares,
    log_tails_of,
    moments_of,
)
from powerparts._counting.estimate.problem import Problem
from powerparts._counting.estimate.tuning import tuned
from powerparts._counting.space import Space
from powerparts._jit import kernel

_MOST_CELLS, _STORED_CELLS = 1.5e7, 1e7
_LARGEST_LOG = 690.0  # of a float
_RESCALE = 200.0  # the growth, as a logarithm, after which a table is scaled down

# A further part adds (coefficient × the source row) to the target row: (target, source, coefficient).
_PLAIN = np.array([[0, 0, 1]])
_POWERS = np.array([[0, 0, 1], [1, 0, 1], [1, 1, 1], [2, 0, 1], [2, 1, 2], [2, 2, 1]])  # Σ 1, Σ M and Σ M²


def _by_length(rows: int, *, last_takes_more: bool) -> Integers:
    rules = [[row, row - 1, 1] for row in range(1, rows)]
    if last_takes_more:
        rules.append([rows - 1, rows - 1, 1])
    return np.array(rules)


@dataclass
class _Table:
    """The counts are exp(`log_scale` + γ·weight) times its cells. They are at most exp(`growth`)."""

    cells: Floats
    rules: Integers
    log_scale: float = 0.0
    growth: float = 0.0

    def copy(self) -> "_Table":
        return _Table(self.cells.copy(), self.rules, self.log_scale, self.growth)


class Tables(Method):
    """Where the length is free, the rows keep only what is asked about the parts above a level."""

    def __init__(self, space: Space) -> None:
        self._space, self._family = space, space.family
        self._last = space.family.level_of(
            space.high - int(space.family.lightest(max(space.lengths[0] - 1, 0)))
        )
        self._lengths = None if space.any_length else space.lengths
        self._found: dict[Question | int, Floats] = {}

    def seconds(self, question: Question) -> float:
        size, cap = self._space.high + 1, self._family.cap
        is_one_pass = question in (LARGEST, SMALLEST)
        below = self._lengths.stop if self._lengths else 1
        rows = below if is_one_pass else self._rows_above(question)
        if rows * size > _MOST_CELLS or self._last * rows > _MOST_CELLS:
            return math.inf
        if self._lengths and self._may_overflow:
            return math.inf
        capped = self._family.level_of(int(size // cap)) if 1 < cap < self._space.lengths[-1] else 0
        cells = (self._last + (capped and 3 * cap * capped)) * size
        if is_one_pass:
            return 0.6 * cells * rows / _rates.TABLE_CELLS + self._last / _rates.TABLE_LEVELS
        rounds = 3 + math.log2(max(self._last * below * size / _STORED_CELLS, 1)) / 2
        pairs = rows * below / 8 if self._lengths and len(self._lengths) > 1 else 0
        passes = 2 * rows + rounds * below + pairs
        return cells * passes / _rates.TABLE_CELLS + 2 * self._last / _rates.TABLE_LEVELS

    def log_tails(self, question: Question, points: Integers) -> tuple[Floats, Floats]:
        if question in (LARGEST, SMALLEST):
            return log_tails_of(self._extreme(question), points)
        counts = self._counts_above(question)
        if question.kind == "count":
            return log_tails_of(counts[min(question.number, self._last)], points)
        counts = counts[points.clip(0, self._last)]
        return log_shares(counts[:, : question.number].sum(axis=1), counts[:, question.number :].sum(axis=1))

    def moments(self, levels: Integers) -> tuple[Floats, Floats]:
        counts = self._counts_above(Question("moments"))[levels.clip(0, self._last)]
        if self._lengths:
            return moments_of(counts)
        means = counts[:, 1] / counts[:, 0]
        return means, (counts[:, 2] / counts[:, 0] - means**2).clip(0)

    def is_empty(self, question: Question) -> bool:
        found = self._extreme(question) if question in (LARGEST, SMALLEST) else self._counts_above(question)
        return not found.any()

    @cached_property
    def _may_overflow(self) -> bool:
        space = self._space
        lighter = Space(space.family, 0, space.high, 0, space.longest)
        return lighter.log_size_bound() + 2 * math.log(space.high) > _LARGEST_LOG

    @cached_property
    def _gamma(self) -> float:
        return max(tuned(Problem.of(self._space)).gamma, 0.0) if self._may_overflow else 0.0

    @cached_property
    def _parts(self) -> list[int]:
        return [0, *self._family.parts(np.arange(1, self._last + 1)).tolist()]

    def _rows_above(self, question: Question) -> int:
        most = self._space.lengths[-1]
        if self._lengths or question.kind == "count":
            return most + 1
        return 3 if question.kind == "moments" else min(question.number, most + 1) + 1

    def _start(self, rules: Integers) -> _Table:
        cells = np.zeros((rules[-1, 0] + 1, self._space.high + 1))
        cells[0, 0] = 1
        return _Table(cells, rules)

    def _start_below(self) -> _Table:
        return self._start(_by_length(self._lengths.stop, last_takes_more=False) if self._lengths else _PLAIN)

    def _take_in(self, table: _Table, level: int, *, upwards: bool) -> None:
        heed()
        part, cap, cells = self._parts[level], self._family.cap, table.cells
        odds, most = math.exp(-self._gamma * part), min(self._space.high // part, self._space.lengths[-1])
        # Where a row has one length, its parts so far bound its weights.
        side = (1 if upwards else -1) if self._lengths else 0
        if cap == 1 or cap >= most:
            _add_copies(cells, cells, table.rules, part, odds, side, cap > 1)
        else:
            latest = cells.copy()
            for _ in range(int(cap)):
                heed()
                latest, earlier = np.zeros_like(cells), latest
                _add_copies(latest, earlier, table.rules, part, odds, side, False)
                cells += latest
        if self._may_overflow:
            table.growth += math.log(min(min(cap, most) + 1, 1 / (1 - odds) if odds < 1 else math.inf))
            if table.growth > _RESCALE:
                largest = cells[0].max()
                cells /= largest
                table.log_scale, table.growth = table.log_scale + math.log(largest), 0.0

    def _extreme(self, question: Question) -> Floats:
        """For each level, the share of the partitions that have it as the last to be taken in."""
        if question not in self._found:
            table, upwards = self._start_below(), question == LARGEST
            counts, scales = np.zeros(self._last + 1), np.zeros(self._last + 1)
            lengths = self._lengths or range(0)
            for level in range(1, self._last + 1)[:: 1 if upwards else -1]:
                part, cap = self._parts[level], float(self._family.cap)
                odds, scales[level] = math.exp(-self._gamma * part), table.log_scale
                counts[level] = _with_the_part(table.cells, part, odds, cap, lengths.start, lengths.stop)
                self._take_in(table, level, upwards=upwards)
            self._found[question] = counts * np.exp(scales - scales.max())
        return self._found[question]

    def _counts_above(self, question: Question) -> Floats:
        """A row for each level from 0: the counts by the number of parts above it, up to a factor."""
        has_powers = question.kind == "moments" and not self._lengths
        rows = self._rows_above(question)
        if (key := 0 if has_powers else rows) not in self._found:
            above = self._start(
                _POWERS if has_powers else _by_length(rows, last_takes_more=not self._lengths)
            )
            counts = np.zeros((self._last + 1, rows))
            for level, below in self._downwards(self._start_below(), 0, self._last):
                counts[level] = self._pair(above.cells, below.cells)
                if level:
                    self._take_in(above, level, upwards=False)
            self._found[key] = counts
        return self._found[key]

    def _pair(self, above: Floats, below: Floats) -> Floats:
        if not self._lengths:
            return above @ below[0, ::-1].copy()
        if len(self._lengths) == 1:
            return np.einsum("ij,ij->i", above, below[::-1, ::-1])
        lengths = np.add.outer(np.arange(len(above)), np.arange(len(below)))
        is_allowed = (lengths >= self._lengths[0]) & (lengths <= self._lengths[-1])
        return ((above @ below[:, ::-1].T.copy()) * is_allowed).sum(axis=1)

    def _downwards(self, table: _Table, low: int, high: int) -> Iterator[tuple[int, _Table]]:
        """The tables of the levels up to high, …, low, from that of low. Where memory is short, by halves."""
        if low < high and (high - low) * table.cells.size > _STORED_CELLS:
            middle, later = (low + high + 1) // 2, table.copy()
            for level in range(low + 1, middle + 1):
                self._take_in(later, level, upwards=True)
            yield from self._downwards(later, middle, high)
            del later
            yield from self._downwards(table, low, middle - 1)
            return
        stored = [table]
        for level in range(low + 1, high + 1):
            stored.append(stored[-1].copy())
            self._take_in(stored[-1], level, upwards=True)
        yield from zip(range(high, low - 1, -1), reversed(stored), strict=True)


@kernel
def _add_copies(
    cells: Floats, source: Floats, rules: Integers, part: int, odds: float, side: int, again: bool
) -> None:
    """Add the part to each partition of the source. In place, the order decides whether it comes `again`."""
    size = cells.shape[1]
    for index in range(len(rules)):
        row, source_row, coefficient = rules[index if again else len(rules) - 1 - index]
        start = part * row if side < 0 else part
        stop = min(part * row + 1, size) if side > 0 else size
        factor = odds * coefficient
        # A stretch as long as the part does not feed itself.
        stretch = part if row == source_row else size
        count = max(stop - start + stretch - 1, 0) // stretch
        for number in range(count):
            low = start + stretch * (number if again else count - 1 - number)
            high = min(low + stretch, stop)
            target, terms = cells[row, low:high], source[source_row, low - part : high - part]
            for place in range(high - low):
                target[place] += factor * terms[place]


@kernel
def _with_the_part(cells: Floats, part: int, odds: float, cap: float, shortest: int, beyond: int) -> float:
    """The partitions of the full weight that add copies of the part. No lengths at all stand for any."""
    total, factor, weight = 0.0, 1.0, cells.shape[1] - 1
    for copies in range(1, int(min(cap, weight // part)) + 1):
        factor *= odds
        if not beyond:
            total += factor * cells[0, weight - copies * part]
        for length in range(max(shortest, copies), beyond):
            total += factor * cells[length - copies, weight - copies * part]
    return total

"""The laws from tables of counts by weight, which take in one level after another.

Let A_i(j, x) count the partitions of x into j parts above the level i, and B_i(j, x) those on the levels up
to i that j more parts bring to an allowed length. The partitions of n with j parts above level i then number

    Σ A_i(j, x)·B_i(j, n − x) over x.

The tables hold floats, and only ever add positive numbers, so that the smallest count keeps its digits. Since
j parts above a level weigh at least j times the next part, all but the lowest levels need only a few rows.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from powerparts._counting.space import Space
from powerparts._counting.subspace import Subspace
from powerparts._counting.tuning import roughly_tuned, tuned
from powerparts._family.copies import CopySet
from powerparts._support import rates
from powerparts._support.arrays import Floats, Integers
from powerparts._support.budget import heed
from powerparts._support.jit import kernel
from powerparts._support.lazy import cached_property
from powerparts._support.memory import make_room_for
from powerparts._uniform.laws.method import (
    LARGEST,
    SMALLEST,
    LawMethod,
    Question,
    log_shares,
    log_tails_of,
    moments_of,
)

_MOST_CELLS, _STORED_CELLS = 1.5e7, 1e7  # of one table, and of all the tables that are kept
_LARGEST_LOG = 690.0  # of a float
_RESCALE = 200.0  # the growth, as a logarithm, after which a table is scaled down
_LOG_UNDERFLOW = -600.0  # of the share of the partitions that scaled tables may lose

# A further part adds (coefficient × the source row) to the target row: (target, source, coefficient).
_PLAIN = np.array([[0, 0, 1]])
_POWERS = np.array([[0, 0, 1], [1, 0, 1], [1, 1, 1], [2, 0, 1], [2, 1, 2], [2, 2, 1]])  # Σ 1, Σ M and Σ M²

# What the number of a row tells: nothing, the parts that are taken in, or those that are still to come.
_UNCOUNTED, _TAKEN, _TO_COME = range(3)


@dataclass
class _CountTable:
    """A table whose counts are exp(`log_scale` + γ·weight) times its cells,
    which are at most exp(`growth`).
    """

    cells: Floats
    rules: Integers
    meaning: int
    log_scale: float = 0.0
    growth: float = 0.0


class CountTables(LawMethod):
    """The laws by these tables. Where the length is free, the rows keep only what the question needs."""

    def __init__(self, space: Space) -> None:
        self._space, self._family = space, space.family
        self._last = space.family.level_of(
            space.high - int(space.family.lightest(max(space.lengths[0] - 1, 0)))
        )
        self._lengths = None if space.any_length else space.lengths
        self._found: dict[Question | int, Floats] = {}

    @property
    def log_loss(self) -> float:
        return _LOG_UNDERFLOW if self._may_overflow else -math.inf

    def seconds(self, question: Question) -> float:
        is_one_pass = question in (LARGEST, SMALLEST)
        rows = self._rows_below if is_one_pass else self._rows_above(question)
        if rows * (self._space.high + 1) > _MOST_CELLS or (self._lengths and self._may_overflow):
            return math.inf
        for_levels = self._last / rates.TABLE_LEVELS
        stored, below = self._cells_of(self._rows_below)
        if is_one_pass:
            return below / rates.TABLE_CELLS + for_levels / 2
        rounds = 1 + math.log2(max(stored / _STORED_CELLS, 1)) / 2
        paired, above = self._cells_of(rows)
        return (rounds * below + above + 2 * stored + paired) / rates.TABLE_CELLS + 2 * for_levels

    def log_tails(self, question: Question, points: Integers) -> tuple[Floats, Floats]:
        if question in (LARGEST, SMALLEST):
            return log_tails_of(self._extreme(question), points)
        counts = self._counts_above(question)
        if question.kind == "count":
            return log_tails_of(counts[min(question.number, self._last)], points)
        counts = counts[points.clip(0, self._last)]
        return log_shares(counts[:, : question.number].sum(axis=1), counts[:, question.number :].sum(axis=1))

    def log_masses(self, question: Question, points: Integers) -> Floats:
        if question in (LARGEST, SMALLEST):
            masses = self._extreme(question)
        elif question.kind == "count":
            masses = self._counts_above(question)[min(question.number, self._last)]
        else:
            return super().log_masses(question, points)
        with np.errstate(divide="ignore"):
            return np.log(np.append(masses, 0)[points.clip(0, len(masses))] / masses.sum())

    def moments(self, levels: Integers) -> tuple[Floats, Floats]:
        counts = self._counts_above(Question("moments"))[levels.clip(0, self._last)]
        if self._lengths:
            return moments_of(counts)
        means = counts[:, 1] / counts[:, 0]
        return means, (counts[:, 2] / counts[:, 0] - means**2).clip(0)

    def is_empty(self, question: Question) -> bool:
        found = self._extreme(question) if question in (LARGEST, SMALLEST) else self._counts_above(question)
        return not found.any()

    def _cells_of(self, rows: int) -> tuple[float, float]:
        """Return the cells in use, summed over the levels,
        and the additions that taking the levels in needs.
        """
        family, weight = self._family, self._space.high
        levels = family.levels_of(weight // np.arange(rows).clip(1)).clip(0, self._last)
        in_use = additions = float(levels.sum())
        if family.has_sets:
            additions += 3 * self._passes_with_sets * float(levels.sum()) / max(self._last, 1)
        elif 1 < family.cap < self._most_copies(1):
            additions += (
                3 * family.cap * float(levels.clip(0, family.level_of(int(weight // family.cap))).sum())
            )
        return in_use * (weight + 1), additions * (weight + 1) / 2

    @cached_property
    def _passes_with_sets(self) -> float:
        """Return roughly the copies that are added one by one, over all the levels."""
        family = self._family
        levels = np.unique(np.geomspace(1, max(self._last, 1), 30).astype(np.int64))
        passes = [self._one_by_one(family.rules.usual, level) for level in levels.tolist()]
        own = (self._one_by_one(family.rules.of_part(family.part(at)), at) for at in family.own_levels)
        return float(np.diff(levels, append=self._last + 1) @ passes) + sum(own)

    def _one_by_one(self, copies: CopySet, level: int) -> int:
        """Return the copies of a level that are added singly. A run that leaves out no more comes at once."""
        most = self._most_copies(level)
        if not (runs := copies.up_to(most).runs):
            return 0
        start, step, last = runs[-1]
        return start - 1 if step == 1 and last == most else int(last)

    @cached_property
    def _may_overflow(self) -> bool:
        space = self._space
        lighter = Space(space.family, 0, space.high, 0, space.longest)
        return lighter.log_size_bound() + 2 * math.log(space.high) > _LARGEST_LOG

    @cached_property
    def _gamma(self) -> float:
        """Return the γ that scales the cells, which is 0 unless the counts could overflow."""
        if not self._may_overflow:
            return 0.0
        measure = tuned(self._space) if self._family.has_sets else roughly_tuned(Subspace.of(self._space))
        return max(measure.gamma, 0.0)

    @cached_property
    def _part_on(self) -> list[int]:
        """Return the part on each level from 0, and then one that is too heavy to occur."""
        return [0, *self._family.parts(np.arange(1, self._last + 1)).tolist(), self._space.high + 1]

    @property
    def _rows_below(self) -> int:
        return self._lengths.stop if self._lengths else 1

    def _rows_above(self, question: Question) -> int:
        most = self._space.lengths[-1]
        if self._lengths or question.kind == "count":
            return most + 1
        return 3 if question.kind == "moments" else min(question.number, most + 1) + 1

    def _start(self, rows: int, rules: Integers, meaning: int) -> _CountTable:
        cells = np.zeros((rows, self._space.high + 1))
        cells[slice(self._space.lengths[0], None) if meaning == _TO_COME else 0, 0] = 1
        return _CountTable(cells, rules, meaning)

    def _start_below(self) -> _CountTable:
        """Return the table B before any level.

        Its rows are the parts still to come, for any allowed length.
        """
        if not self._lengths:
            return self._start(1, _PLAIN, _UNCOUNTED)
        rules = [[row - 1, row, 1] for row in range(self._lengths[-1], 0, -1)]
        return self._start(self._rows_below, np.array(rules), _TO_COME)

    def _start_above(self, rows: int) -> _CountTable:
        """Return the table A before any level.

        Where the length is free, the last row also takes any more parts.
        """
        rules = [[row, row - 1, 1] for row in range(1, rows)]
        if not self._lengths:
            rules.append([rows - 1, rows - 1, 1])
        return self._start(rows, np.array(rules), _TAKEN if rows > 1 else _UNCOUNTED)

    def _in_use(self, table: _CountTable, level: int) -> Floats:
        """Return the rows for as many parts above a level as the weight has room for."""
        if table.meaning == _UNCOUNTED:
            return table.cells
        return table.cells[: self._space.high // self._part_on[level + 1] + 1]

    def _most_copies(self, level: int) -> int:
        """Return how often a table would take a level in, if no cap held. Only rows by length bound that."""
        by_weight = self._space.high // self._family.part(level)
        return min(by_weight, self._lengths[-1]) if self._lengths else by_weight

    def _take_in(self, table: _CountTable, level: int) -> None:
        """Add a level's part to a table, as often as it may occur."""
        heed()
        part, cells = self._part_on[level], self._in_use(table, level - 1)
        allowed = self._family.rules.of_part(part)
        odds, most, cap = math.exp(-self._gamma * part), self._most_copies(level), allowed.most
        if allowed.is_cap and (cap == 1 or cap >= max(most, 1)):
            _add_copies(cells, cells, table.rules, table.meaning, part, odds, cap > 1)
        elif allowed.least <= most:
            latest, singly = cells.copy(), self._one_by_one(allowed, level)
            has_a_tail = allowed.up_to(most).most > singly
            for copies in range(1, singly + has_a_tail + 1):
                heed()
                latest, earlier = np.zeros_like(cells), latest
                _add_copies(latest, earlier, table.rules, table.meaning, part, odds, False)
                if copies > singly:
                    _add_copies(latest, latest, table.rules, table.meaning, part, odds, True)
                if copies in allowed:
                    cells += latest
        if self._may_overflow:
            table.growth += math.log(min(min(cap, most) + 1, 1 / (1 - odds) if odds < 1 else math.inf))
            if table.growth > _RESCALE:
                largest = cells.max()
                cells /= largest
                table.log_scale, table.growth = table.log_scale + math.log(largest), 0.0

    def _extreme(self, question: Question) -> Floats:
        """Return for each level a multiple of the number
        of partitions whose largest or smallest part is on it.
        """
        if question not in self._found:
            make_room_for(8 * 3 * self._rows_below * self._space.high)  # a cap needs two more tables
            levels, rows = range(1, self._last + 1), self._lengths or range(1)
            if question == LARGEST:
                table, rows = self._start_below(), range(1)
            else:
                table, levels = self._start_above(self._rows_below), levels[::-1]
            complete = table.cells[rows.start : rows.stop, -1]  # no further part is added to these
            counts, scales = np.zeros((2, self._last + 1))
            for level in levels:
                complete[:] = 0
                self._take_in(table, level)
                counts[level], scales[level] = complete.sum(), table.log_scale
            self._found[question] = counts * np.exp(scales - scales.max())
        return self._found[question]

    def _counts_above(self, question: Question) -> Floats:
        """Return a row for each level from 0, with a multiple of the counts by the
        number of parts above it.
        """
        has_powers = question.kind == "moments" and not self._lengths
        rows = self._rows_above(question)
        if (key := 0 if has_powers else rows) not in self._found:
            make_room_for(8 * (min(self._cells_up_to[-1], _STORED_CELLS) + 4 * rows * self._space.high))
            above = self._start(rows, _POWERS, _UNCOUNTED) if has_powers else self._start_above(rows)
            counts = np.zeros((self._last + 1, rows))
            for level, below in self._downwards(self._start_below(), 0, self._last):
                lightest = 0 if has_powers else self._part_on[level + 1]
                _pair(self._in_use(above, level), below.cells, lightest, counts[level])
                if level:
                    self._take_in(above, level)
            self._found[key] = counts
        return self._found[key]

    @cached_property
    def _cells_up_to(self) -> list[int]:
        """Return the cells that the tables B need, summed over the levels up to each."""
        rows = np.minimum(self._space.high // np.array(self._part_on[1:]) + 1, self._rows_below)
        return list((rows.cumsum() * (self._space.high + 1)).tolist())

    def _downwards(self, table: _CountTable, low: int, high: int) -> Iterator[tuple[int, _CountTable]]:
        """Yield the tables B for the levels high, …, low, given that of low.

        Where they cannot all be stored, each half is made again when it is needed.
        """
        cells = self._cells_up_to
        if cells[high] - cells[low] > _STORED_CELLS:
            middle = bisect_left(cells, (cells[low] + cells[high]) / 2, low + 1, high)
            later = replace(table, cells=table.cells.copy())
            for level in range(low + 1, middle + 1):
                self._take_in(later, level)
            later.cells = self._in_use(later, middle).copy()
            yield from self._downwards(later, middle, high)
            del later
            yield from self._downwards(table, low, middle - 1)
            return
        stored = [table]
        for level in range(low + 1, high + 1):
            stored.append(replace(stored[-1], cells=self._in_use(stored[-1], level - 1).copy()))
            self._take_in(stored[-1], level)
        yield from zip(range(high, low - 1, -1), reversed(stored), strict=True)


@kernel
def _add_copies(
    cells: Floats, source: Floats, rules: Integers, meaning: int, part: int, odds: float, again: bool
) -> None:
    """Add the part to each partition of the source. In place, the order decides whether it comes `again`."""
    rows, size = cells.shape
    for index in range(len(rules)):
        row, source_row, coefficient = rules[index if again else len(rules) - 1 - index]
        if max(row, source_row) >= rows:
            continue
        start, stop = part * row if meaning == _TAKEN else part, size
        if meaning == _TO_COME:  # the parts so far are at most this one, and those to come at least
            stop = min(part * (len(rules) - row) + 1, size - part * row)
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
def _pair(above: Floats, below: Floats, lightest: int, counts: Floats) -> None:
    """Fill in Σ A(j, x)·B(j, n − x) for each row j. A single row of B serves every j."""
    for row in range(len(above)):
        upper, lower = above[row, row * lightest :], below[min(row, len(below) - 1)]
        total = 0.0
        for weight in range(upper.size):
            total += lower[weight] * upper[upper.size - 1 - weight]
        counts[row] = total

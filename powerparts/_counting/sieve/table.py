"""The sums of a family's parts, as a table of bits that takes in one part after another.

Row j marks the sums of j parts. To allow k more copies of the part ℓ, each row is shifted by k·ℓ bits and
joined to the row k further on. Where the length has no upper bound, the last row also takes all longer sums.
So a free length needs one row.
"""

import math
from collections.abc import Iterator

import numpy as np

from powerparts._counting.sieve.bits import FULL, Marks, stretches_of, words_of
from powerparts._counting.space import Space
from powerparts._family.copies import OPEN, CopySet
from powerparts._support import rates
from powerparts._support.arrays import Integers, Words
from powerparts._support.budget import heed
from powerparts._support.jit import kernel
from powerparts._support.memory import make_room_for

_BLOCK = 512  # words, which stay in the processor's nearest cache
_WORDS_A_ROW = 40  # what a shift costs apart from its words
_WORDS_A_CALL = 10_000  # and what a call from Python costs
_WORDS_AT_ONCE = 2**25
_MOST_AT_ONCE = 2**14  # levels
_ONE = np.uint64(1)


class SumTable:
    """The sums with a space's lengths, up to its greatest weight, of the parts up to `level`."""

    def __init__(self, space: Space) -> None:
        self._family, self._shortest, self._last = space.family, space.shortest, space.last_level
        self.high, self.level, self.work = space.high, 0, 0
        rows, self._is_open = _rows(space)
        make_room_for(bytes_needed(space))
        # Each row starts with an empty word, so that every word has one before it. Untouched pages cost
        # nothing.
        self._bits = np.zeros((rows, space.high // 64 + 2), np.uint64)
        self._spans = np.tile(np.array([OPEN, -1]), (rows, 1))  # the least and the greatest sum in each row
        self._bits[0, 1], self._spans[0] = 1, 0

    @property
    def is_complete(self) -> bool:
        return self.level >= self._last

    @property
    def longest_sums(self) -> Words:
        """Return the last row, as far as it has any sum."""
        return self._bits[-1, 1 : min(self._spans[-1, 1] + 64, self.high + 1) // 64 + 1]

    def cut_at(self, high: int) -> None:
        """Give up the sums above this weight, which saves their work from now on."""
        self.high = min(self.high, high)
        self._last = min(self._last, self._family.level_of(self.high))

    def end_at(self, level: int) -> None:
        self._last = min(self._last, level)

    def complete(self) -> None:
        while not self.is_complete:
            self.advance(_MOST_AT_ONCE)

    def settle(self, seconds: float = math.inf) -> bool:
        """Complete the table, and tell whether this counted work sufficed.

        Whenever its heaviest weights are all sums, it is cut off below them.
        """
        while not self.is_complete and self.work < seconds * rates.SIEVE_WORDS:
            self.advance(self.level // 4 + 1)
            if self._shortest < len(self._bits) + self._is_open:
                self.cut_at(max(_last_missing(self._bits[-1, 1:], self.high), 0))
        return self.is_complete

    def advance(self, most_levels: int) -> None:
        """Take in the next level, and further ones up to this number while that is quick."""
        heed()
        levels = range(self.level + 1, min(self.level + min(most_levels, _MOST_AT_ONCE), self._last) + 1)
        piece, copies = next(self._family.stretches(levels))
        fitting = copies.up_to(_room(self._family.part(piece[0]), self.high, len(self._bits), self._is_open))
        if not fitting.is_progression:
            self._take_in_with_gaps(self._family.part(piece[0]), fitting)
            self.level += 1
        elif fitting.runs:
            parts = self._family.parts(np.arange(piece.start, piece.stop))
            taken, work = _take_in(self._bits, self._spans, self._limits, parts, fitting.least, fitting.most)
            self.level, self.work = self.level + taken, self.work + work + _WORDS_A_CALL
        else:
            self.level = piece[-1]

    def sums(self) -> Words:
        """Return the bits of all the sums with an allowed length. The table is spent after that."""
        if self._shortest >= len(self._bits) and not (self._is_open and self._shortest == 1):
            return np.zeros(self.high // 64 + 1, np.uint64)
        sums = self._bits[-1, 1 : self.high // 64 + 2]
        for row in self._bits[self._shortest : -1]:
            heed()
            sums |= row[1 : len(sums) + 1]
        if self._shortest:
            sums[0] &= ~_ONE
        return sums

    def exceptions(self, weights: range) -> Iterator[Marks]:
        """Yield those of these weights that are no sum."""
        self.settle()
        sums = self.sums()
        for some in stretches_of(range(weights.start, min(weights.stop, self.high + 1))):
            yield Marks.within(some, ~sums[words_of(some)])

    @property
    def _limits(self) -> tuple[int, int, bool]:
        return self.high, min(self._shortest, len(self._bits) - 1), self._is_open

    def _take_in_with_gaps(self, part: int, copies: CopySet) -> None:
        before = self._bits.copy(), self._spans.copy()
        for doubles, shift in copies.moves(int(copies.most)):
            heed()
            source = self._bits, self._spans
            if not doubles:
                self._bits, self._spans = before[0].copy(), before[1].copy()
            self.work += _join_shifted(self._bits, self._spans, *source, self._limits, part, shift)
            self.work += 2 * self._bits.size + _WORDS_A_CALL


def _rows(space: Space) -> tuple[int, bool]:
    """Return the number of rows, and whether the last one takes all longer sums."""
    if space.longest < space.most_parts or space.shortest > space.most_parts:
        return (min(space.longest, space.most_parts) if space.shortest <= space.most_parts else 0) + 1, False
    return (1 if space.shortest <= 1 else space.shortest + 1), True


def _room(part: int, high: int, rows: int, is_open: bool) -> int:
    return high // part if is_open else min(high // part, rows - 1)


def bytes_needed(space: Space) -> float:
    """Return the memory that a table touches. A row for j of at least m parts reaches j/m of the weight."""
    rows, _ = _rows(space)
    return _bytes_a_weight(space, rows) * space.high + 8192 * rows


def widest_within(space: Space, most_bytes: float) -> int:
    """Return the greatest weight whose table fits this memory, for a space with open lengths."""
    rows = 1 if space.shortest <= 1 else space.shortest + 1
    return int(most_bytes / _bytes_a_weight(space, rows))


def _bytes_a_weight(space: Space, rows: int) -> float:
    if not all(copies.is_progression for copies in space.family.rules.sets):
        return 3 * rows / 8
    shorter = min(space.shortest, rows - 1)
    return (rows - shorter + max(shorter - 1, 0) / 2) / 8


def seconds_needed(space: Space) -> float:
    """Return roughly the counted work of a complete table, from the work for a sample of its levels."""
    (rows, is_open), high, last = _rows(space), space.high, space.last_level
    if not last or rows > 10**6:
        return math.inf if last else 0.0
    count, lengths = min(last, 24), np.arange(min(2, rows - 1), rows, dtype=float)
    costs = []
    for part in space.family.parts(((np.arange(count) + 0.5) * last / count).astype(np.int64) + 1).tolist():
        reach = np.minimum(lengths * part, high - np.maximum(space.shortest - lengths, 0) * part)
        reach[-1:] = high if is_open else reach[-1:]
        words = np.maximum(reach - part, 0).sum() / 64 + _WORDS_A_ROW * rows
        copies = space.family.rules.usual.up_to(room := _room(part, high, rows, is_open))
        if copies.is_progression:
            costs.append(words * copies.count(room).bit_length() + _WORDS_A_ROW)
        else:
            costs.append((words + rows * high / 32 + _WORDS_A_CALL) * len(copies.moves(room)))
    return (last * float(np.mean(costs)) + bytes_needed(space) / 2) / rates.SIEVE_WORDS


@kernel
def _last_missing(words: Words, high: int) -> int:
    """Return the top of the last word up to a weight that lacks a sum, capped at that weight, or −1."""
    place = high // 64
    if ~words[place] << np.uint64(63 - high % 64):
        return high
    while place and words[place - 1] == FULL:
        place -= 1
    return 64 * place - 1


@kernel
def _take_in(
    bits: Words, spans: Integers, limits: tuple[int, int, bool], parts: Integers, step: int, most: int
) -> tuple[int, int]:
    """Allow 0, step, 2·step, …, most copies of each part, for as long as that is quick.

    Return the number of parts that were taken in, and the work. Shifts by 1, 2, 4, … steps and then by the
    rest add up to every such number.
    """
    work = 0
    for index in range(parts.size):
        left, batch = min(most, limits[0] // parts[index]) // step, 1
        while left:
            batch = min(batch, left)
            work += _join_shifted(bits, spans, bits, spans, limits, parts[index], batch * step)
            left, batch = left - batch, 2 * batch
        if work > _WORDS_AT_ONCE:
            return index + 1, work
    return parts.size, work


@kernel
def _join_shifted(
    bits: Words,
    spans: Integers,
    source: Words,
    source_spans: Integers,
    limits: tuple[int, int, bool],
    part: int,
    copies: int,
) -> int:
    """Add copies of a part to each sum of the source, which may be the table, and return the work.

    The parts come in increasing order, so a row is kept only where it leaves room for the parts that it
    lacks.
    """
    high, shortest, is_open = limits
    rows, shift, work = len(bits), copies * part, 0
    block = np.empty(_BLOCK, np.uint64)
    for row in range(rows - 1 if is_open else rows - 1 - copies, -1, -1):
        to = min(row + copies, rows - 1)
        start = source_spans[row, 0] + shift
        stop = min(source_spans[row, 1] + shift, high - min(max(shortest - to, 0), high // part + 1) * part)
        work += _WORDS_A_ROW
        if start <= stop:
            _join_words(bits[to], source[row], start // 64 + 1, stop // 64 + 2, shift, block)
            spans[to, 0], spans[to, 1] = min(spans[to, 0], start), max(spans[to, 1], stop)
            work += (stop - start) // 64
    return work


@kernel
def _join_words(target: Words, source: Words, first: int, stop: int, shift: int, block: Words) -> None:
    """Join the shifted source to these words, from the top down so that no sum is shifted twice.

    Each block is read before it is written. Both loops then run forwards, and are vectorised.
    """
    whole, up, down = shift // 64, np.uint64(shift % 64), np.uint64(63 - shift % 64)
    while stop > first:
        start = max(stop - _BLOCK, first)
        upper, lower, words = source[start - whole :], source[start - whole - 1 :], target[start:stop]
        for index in range(words.size):
            block[index] = upper[index] << up | lower[index] >> _ONE >> down
        for index in range(words.size):
            words[index] |= block[index]
        stop = start

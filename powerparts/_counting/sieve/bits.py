"""Sets of weights as bits. Weight w is bit w mod 64 of word ⌊w/64⌋."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numba import int64
from numba.core import cgutils
from numba.extending import intrinsic

from powerparts._support.arrays import Integers, Words
from powerparts._support.budget import heed
from powerparts._support.jit import kernel

FULL = np.uint64(2**64 - 1)
STRETCH = 2**22  # weights that are handed on together
_ONE = np.uint64(1)


class Marks(NamedTuple):
    """Some weights, as the bits that are set. Bit 0 stands for the weight `first`, a multiple of 64."""

    first: int
    words: Words

    @classmethod
    def within(cls, weights: range, words: Words) -> "Marks":
        """Return the marks among these weights. The words start at the first of them, and are changed."""
        words[0] &= FULL << np.uint64(weights[0] % 64)
        words[-1] &= FULL >> np.uint64(63 - weights[-1] % 64)
        return cls(weights[0] // 64 * 64, words)

    @classmethod
    def of_all(cls, weights: range) -> "Marks":
        places = words_of(weights)
        return cls.within(weights, np.full(places.stop - places.start, FULL))

    @classmethod
    def of_flags(cls, weights: range, flags: np.ndarray) -> "Marks":
        """Return the marks of those of these weights whose flags are true."""
        padded = np.pad(flags, (weights[0] % 64, 63 - weights[-1] % 64))
        return cls(weights[0] // 64 * 64, np.packbits(padded, bitorder="little").view(np.uint64))

    @property
    def size(self) -> int:
        return int(np.bitwise_count(self.words).sum(dtype=np.int64))

    @property
    def last(self) -> int:
        """Return the greatest of the weights, or 0 if there is none."""
        place = _last_marked(self.words)
        return self.first + 64 * place + int(self.words[place]).bit_length() - 1 if place >= 0 else 0

    def weights(self) -> Integers:
        found = np.empty(self.size, np.int64)
        write_weights(self.first, self.words, found)
        return found

    def last_weights(self, most: int) -> Integers:
        """Return the greatest so many of the weights, in increasing order."""
        occupied = np.flatnonzero(self.words)[-most:]
        start = int(occupied[0]) if occupied.size else 0
        return Marks(self.first + 64 * start, self.words[start:]).weights()[-most:]

    def count_below(self, bounds: Integers) -> Integers:
        """Return how many of the weights lie below each bound."""
        places, bits = np.divmod((bounds - self.first).clip(0, 64 * self.words.size), 64)
        before = np.append(0, np.bitwise_count(self.words).cumsum(dtype=np.int64))
        within = self.words[places.clip(max=self.words.size - 1)] & ((_ONE << bits.astype(np.uint64)) - _ONE)
        return before[places] + np.bitwise_count(within)


def stretches_of(weights: range, *, downwards: bool = False) -> Iterator[range]:
    """Cut a run of weights at the multiples of `STRETCH`."""
    starts = range(weights.start // STRETCH * STRETCH, weights.stop if weights else 0, STRETCH)
    for start in reversed(starts) if downwards else starts:
        heed()
        yield range(max(start, weights.start), min(start + STRETCH, weights.stop))


def words_of(weights: range) -> slice:
    return slice(weights[0] // 64, weights[-1] // 64 + 1)


def summary(marks: Iterable[Marks]) -> tuple[int, int]:
    """Return the number of the marked weights, and the last of them or 0."""
    size, latest = 0, None
    for each in marks:
        if more := each.size:
            size, latest = size + more, each
    return size, latest.last if latest else 0


@intrinsic
def _lowest_bit(_: Any, word: Any) -> Any:
    """Give kernels the processor's instruction that counts the zeros below a word's lowest bit."""
    return int64(word), lambda context, builder, _, words: builder.cttz(words[0], cgutils.false_bit)


@kernel
def write_weights(first: int, words: Words, found: Integers) -> None:
    count = np.uint64(0)  # numba need not check an unsigned index for its sign
    for place in range(words.size):
        word, start = words[place], first + 64 * place
        while word:
            found[count] = start + _lowest_bit(word)  # type: ignore[call-arg]
            word, count = word & (word - _ONE), count + _ONE


@kernel
def _last_marked(words: Words) -> int:
    place = words.size - 1
    while place >= 0 and not words[place]:
        place -= 1
    return place

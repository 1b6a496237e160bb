"""A quick proof that the heavy weights of a range have no exceptions, but for those that congruences explain.

A table of the sums of small parts is shifted by one large part after another. A handful of such shifts mostly
cover every weight, where a full sieve would make one for each part. A weight that stays uncovered may still
be a sum, so all from there down is left to an exact method.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from powerparts._counting.congruences import Congruence, congruences
from powerparts._counting.sieve.bits import FULL, Marks, stretches_of, words_of
from powerparts._counting.sieve.table import SumTable
from powerparts._counting.space import Space
from powerparts._support import rates
from powerparts._support.arrays import Integers, Words
from powerparts._support.jit import kernel
from powerparts._support.memory import kept

USUAL_SHIFTS = 12  # for each word, with the work of handing it on
_CHUNK = 64  # words that are covered together
_MOST_SHIFTS, _LEAST_GAP = 1024, 512  # within the width of the table; and between two, on average
_LARGEST_MODULUS = 10**5
_GOLDEN = 0.6180339887
_ONE = np.uint64(1)


def small_sums_of(space: Space, width: int) -> Space | None:
    """Return the space of the sums up to `width` that one large part completes, if the lengths allow any."""
    copies = int(space.family.rules.usual.least)
    if space.longest < copies:
        return None
    longest = space.longest - copies if space.longest < space.most_parts else space.longest
    return replace(space, low=0, high=width, shortest=max(space.shortest - copies, 0), longest=longest)


def last_uncovered(space: Space, open_weights: range, small: Space, seconds: float) -> int:
    """Return a weight above which the open ones have only the exceptions of `ruled_out`, within this work."""
    family, table = space.family, SumTable(small)
    table.end_at(last_small := family.level_of(small.high // 2))
    table.complete()
    sums = np.pad(Marks.within(range(small.high + 1), table.sums()).words, _CHUNK + 1)
    copies, work = int(family.rules.usual.least), 0
    for weights in stretches_of(open_weights, downwards=True):
        if work > seconds * rates.SIEVE_WORDS:
            return weights[-1]
        first = max(family.level_of((weights[0] - small.high) // copies), last_small) + 1
        most = (len(weights) + small.high) // max(small.high // _MOST_SHIFTS, _LEAST_GAP) + 1
        parts = family.parts(_spread(range(first, family.level_of(weights[-1] // copies) + 1), most))
        shifts = copies * parts[family.rules.kinds_of(parts) == 0]
        marks = Marks.within(weights, ~_ruled_out_words(space, weights))
        work += _cover(marks.words, marks.first, sums, shifts)
        if marks.last:
            return marks.last
    return open_weights.start - 1


def ruled_out(space: Space, weights: range) -> Iterator[Marks]:
    """Yield those of these weights of the space that a congruence rules out."""
    for some in stretches_of(weights if _congruences_of(space) else range(0)):
        yield Marks.within(some, _ruled_out_words(space, some))


def _congruences_of(space: Space) -> list[Congruence]:
    return [each for each in congruences(space.family, space.lengths) if each.modulus <= _LARGEST_MODULUS]


def _ruled_out_words(space: Space, weights: range) -> Words:
    places = words_of(weights)
    words = np.zeros(places.stop - places.start, np.uint64)
    for congruence in _congruences_of(space):
        pattern = _pattern(congruence)
        turned = np.roll(pattern, -(places.start % len(pattern)))
        words |= np.tile(turned, len(words) // len(pattern) + 1)[: len(words)]
    return words


@kept(32)
def _pattern(congruence: Congruence) -> Words:
    """Return the words of the weights that a congruence rules out, from 0 until they repeat."""
    is_ruled_out = np.ones(congruence.modulus, bool)
    is_ruled_out[list(congruence.remainders)] = False
    weights = range(math.lcm(congruence.modulus, 64))
    return Marks.of_flags(weights, np.resize(is_ruled_out, len(weights))).words


def _spread(levels: range, most: int) -> Integers:
    """Return up to so many of these levels, at uneven steps. Even ones would keep to a few remainders."""
    if len(levels) <= most:
        return np.arange(levels.start, levels.stop)
    steps, stride = np.arange(most), len(levels) / most
    return levels.start + ((steps + steps**2 * _GOLDEN % 1) * stride).astype(np.int64).clip(
        0, len(levels) - 1
    )


@kernel
def _cover(open_words: Words, first: int, sums: Words, shifts: Integers) -> int:
    """Unmark from the top down each weight that is a shift plus a sum, and return the work.

    The sums have `_CHUNK` + 1 empty words at either end.
    """
    width, work = 64 * (sums.size - 2 * _CHUNK - 2), 0
    for stop in range(open_words.size, 0, -_CHUNK):
        words = open_words[max(stop - _CHUNK, 0) : stop]
        weight = first + 64 * (stop - words.size)
        low, high = np.searchsorted(shifts, weight - width), np.searchsorted(shifts, weight + 64 * words.size)
        left = np.uint64(words.any())
        for turn in range(high - low):
            if not left:
                break
            # The sums are densest in the middle of their table.
            place = weight - shifts[low + (turn + (high - low) // 2) % (high - low)] + 64 * (_CHUNK + 1)
            lower, upper = sums[place // 64 :], sums[place // 64 + 1 :]
            down, up, left = np.uint64(place % 64), np.uint64(63 - place % 64), np.uint64(0)
            for index in range(words.size):
                words[index] &= FULL ^ (lower[index] >> down | upper[index] << _ONE << up)
                left |= words[index]
            work += 2 * words.size
        if left:
            break
    return work

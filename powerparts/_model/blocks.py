"""Long sums over listed parts, as short weighted sums.

Across a narrow block of parts a smooth term is a polynomial, so that the block's sum is a weighted sum of its
values at Chebyshev's points. The weights depend on the parts alone. They are found once, for aligned blocks
of 64, 128, 256, … parts.
"""

from typing import NamedTuple

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._family import powers
from powerparts._family.family import Family
from powerparts._family.sources import Source
from powerparts._jit import kernel
from powerparts._memory import kept

_SMALLEST = 64
_ORDER = 16
_ANGLES = np.pi * (np.arange(_ORDER)[::-1] + 0.5) / _ORDER
_POINTS = (1 + np.cos(_ANGLES)) / 2  # from 0 to 1
# From the sums of the Chebyshev polynomials over a block to the weights of its points.
_TO_WEIGHTS = (
    np.cos(np.outer(np.arange(_ORDER), _ANGLES)) * np.append(1, [2] * (_ORDER - 1))[:, None] / _ORDER
)


class Blocks(NamedTuple):
    parts: Integers  # level j has the index j − 1
    weights: Floats  # a row for each block, from the smallest blocks up
    first_rows: Integers  # of each size


def blocks_of(family: Family, level: int) -> Blocks:
    """Good for the levels up to this one, as far as they are listed and their parts fit in an integer."""
    return _blocks(family.source, family.q, int(family.source.listed_up_to(level)[-1]))


@kept(16, one_at_a_time=True)
def _blocks(source: Source, q: float, last_member: int) -> Blocks:
    members = source.for_kernels(last_member).values
    members = members[: members.searchsorted(Family(q).root_of(2**61), "right")]
    parts = members if q == 1 else powers.parts_of(members, q)
    counts = [parts.size // (_SMALLEST << depth) for depth in range((parts.size // _SMALLEST).bit_length())]
    blocks = Blocks(parts, np.zeros((sum(counts), _ORDER)), np.cumsum([0, *counts]))
    _weigh(blocks)
    return blocks


@kernel
def _weigh(blocks: Blocks) -> None:
    """The smallest blocks from their parts, and each larger one from the points of its two halves."""
    parts, weights, first_rows = blocks
    places, before, terms = np.empty(_SMALLEST), np.empty(_SMALLEST), np.empty(_SMALLEST)
    for depth in range(first_rows.size - 1):
        size = _SMALLEST << depth
        count = 2 * _ORDER if depth else _SMALLEST
        for block in range(first_rows[depth + 1] - first_rows[depth]):
            start = block * size
            low, width = parts[start], parts[start + size - 1] - parts[start]
            for index in range(count):
                if depth:
                    half, point = index // _ORDER, index % _ORDER
                    own = start + half * size // 2
                    offset = parts[own] - low + (parts[own + size // 2 - 1] - parts[own]) * _POINTS[point]
                    terms[index] = weights[first_rows[depth - 1] + 2 * block + half, point]
                else:
                    offset, terms[index] = parts[start + index] - low, 1.0
                places[index] = 2 * offset / width - 1
                before[index] = terms[index] * places[index]
            for order in range(_ORDER):
                total = 0.0
                for index in range(count):
                    total += terms[index]
                for index in range(count):
                    following = 2 * places[index] * terms[index] - before[index]
                    before[index], terms[index] = terms[index], following
                for point in range(_ORDER):
                    weights[first_rows[depth] + block, point] += total * _TO_WEIGHTS[order, point]


def tiling(blocks: Blocks, start: int, stop: int, widest: float, pole: float) -> Integers:
    """Indices that cut a run of parts into single ones and blocks, as large as may be.

    A block spans at most `widest`, and at most half its distance from the pole.
    """
    cuts = np.empty(stop - start + 1, np.int64)
    return cuts[: _tile(blocks, start, stop, widest, pole, cuts)].copy()


def block_rule(blocks: Blocks, starts: Integers, stops: Integers) -> tuple[Floats, Floats, Integers]:
    """Points and weights for runs of indices that each lie within a tile, and where each run's begin."""
    room = np.minimum(stops - starts, 2 * _SMALLEST + 2 * _ORDER * len(blocks.first_rows)).sum()
    points, weights, firsts = np.empty(room), np.empty(room), np.empty(len(starts), np.int64)
    filled = _fill(blocks, starts, stops, points, weights, firsts)
    return points[:filled], weights[:filled], firsts


@kernel
def _tile(blocks: Blocks, start: int, stop: int, widest: float, pole: float, cuts: Integers) -> int:
    parts, count = blocks.parts, 0
    while start < stop:
        step, size = 1, _SMALLEST
        while start % size == 0 and start + size <= stop:
            low, high = parts[start], parts[start + size - 1]
            if high - low > min(widest, max(low - pole, pole - high) / 2):
                break
            step, size = size, 2 * size
        cuts[count] = start
        start, count = start + step, count + 1
    cuts[count] = stop
    return count + 1


@kernel
def _fill(
    blocks: Blocks, starts: Integers, stops: Integers, points: Floats, weights: Floats, firsts: Integers
) -> int:
    parts, block_weights, first_rows = blocks
    filled = 0
    for run in range(starts.size):
        start, firsts[run] = starts[run], filled
        while start < stops[run]:
            depth = -1
            while start % (_SMALLEST << depth + 1) == 0 and start + (_SMALLEST << depth + 1) <= stops[run]:
                depth += 1
            if depth < 0:
                points[filled], weights[filled] = parts[start], 1.0
                start, filled = start + 1, filled + 1
                continue
            size = _SMALLEST << depth
            for point in range(_ORDER):
                points[filled] = parts[start] + (parts[start + size - 1] - parts[start]) * _POINTS[point]
                weights[filled] = block_weights[first_rows[depth] + start // size, point]
                filled += 1
            start += size
    return filled

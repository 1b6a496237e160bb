"""Counts for every weight up to a bound, as the coefficients of a generating function."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from powerparts._counting import modular
from powerparts._counting.expansions import ByClasses, ByConjugates, Expansion, PartByPart
from powerparts._counting.space import Space
from powerparts._support import rates
from powerparts._support.memory import make_room_for


def table(space: Space, modulus: int = 0) -> np.ndarray:
    """Return the number of partitions of each weight from 0 to `high` that have one of the space's lengths.

    With the modulus 0 they are floats. The entry for the weight 0 is only right if the space has that weight.
    """
    if not _widened(space).lengths:
        return np.zeros(space.high + 1, np.int64 if modulus else float)
    way = _quickest(space, floats=not modulus)[1]
    make_room_for(8 * way.cells)
    return way.table(modulus or math.inf)


def exact(space: Space, read: Callable[[np.ndarray], list[int]]) -> list[int]:
    """Return the whole numbers that `read` takes from the table of residues. It may add entries up."""
    return modular.restored(lambda modulus: read(table(space, modulus)), space.log_size_bound())


def at_weights(space: Space, weights: np.ndarray, *, cumulative: bool) -> np.ndarray:
    """Return the counts at these weights as floats, for a space without the weight 0.

    A cumulative count includes the empty partition.
    """
    if seconds(space) < seconds(space, floats=True):
        return np.array(exact_at_weights(space, weights, cumulative=cumulative), float)
    counts = table(space)
    counts[0] = cumulative and space.shortest == 0
    return (counts.cumsum() if cumulative else counts)[weights]


def exact_at_weights(space: Space, weights: np.ndarray, *, cumulative: bool) -> list[int]:
    """Return the counts of `at_weights` as exact integers."""

    def read(residues: np.ndarray) -> list[int]:
        residues[0] = space.shortest == 0
        return running_totals(residues, weights) if cumulative else residues[weights].tolist()

    return exact(space, read)


def running_totals(residues: np.ndarray, places: np.ndarray | list[int]) -> list[int]:
    """Return the sum of the entries up to and with each of these places, in halves so as not to overflow."""

    def totals(half: np.ndarray) -> list[int]:
        return half.cumsum(out=half)[places].tolist()

    high, low = totals(residues >> 31), totals(residues & (2**31 - 1))
    return [(upper << 31) + lower for upper, lower in zip(high, low, strict=True)]


def seconds(space: Space, *, floats: bool = False) -> float:
    """Return roughly the work of the table, or infinity if it would be too large."""
    if space.high >= modular.MOST_CELLS:
        return math.inf
    additions, cells = 0.0, 0
    if _widened(space).lengths:
        additions, way = _quickest(space, floats=floats)
        cells = way.cells
    tables = 1 if floats else modular.moduli_needed(space.log_size_bound())
    # By the second bound, work that must be quick also takes little memory.
    return max((additions + 4 * space.high) * tables / rates.MODULAR_ADDITIONS, cells / rates.FRESH_CELLS)


def _widened(space: Space) -> Space:
    """Return the space with the lighter weights too, which a table has and which may need fewer parts."""
    return replace(space, low=min(space.low, 1))


def _quickest(space: Space, *, floats: bool) -> tuple[float, Expansion]:
    """Return the expansion with the fewest additions, after their number."""

    def additions(way: Expansion) -> float:
        return way.additions() if way.cells <= modular.MOST_CELLS else math.inf

    wide = _widened(space)
    ways = [ByClasses(wide, floats), ByConjugates(wide, floats), PartByPart(wide, floats)]
    return min(((additions(way), way) for way in ways if way.applies), key=lambda each: each[0])

"""The weights of a range that have no partition, summed up for a plot and a list."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from powerparts._counting.sieve.methods import Limits, exact_plan, sieved
from powerparts._counting.space import Space
from powerparts._support.arrays import Floats, Integers
from powerparts._support.memory import kept

MOST_NAMED = 5000
LIMITS = Limits(seconds=2.0, bytes=2e8)
_AT_ONCE, _QUICKLY = 0.02, 0.25  # seconds
_ROUND_WIDTHS = [10**power for power in range(14, 3, -1)]
_STRETCHES = 120
_WIDE = 20  # exceptions that end so many times before their range does need a logarithmic axis


@dataclass(frozen=True)
class Exceptions:
    """The exceptions among some weights: their number, the last of them, and how they are spread."""

    weights: range
    named: Integers  # the last `MOST_NAMED`
    edges: Integers  # the first weight of each stretch, and the weight after the last
    counts: Integers  # in each stretch
    is_wide: bool  # the stretches grow geometrically
    are_the_last: bool  # Richert's induction proves that no greater weight is one

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def last(self) -> int:
        """Return the greatest exception, or 0 if there is none."""
        return int(self.named[-1]) if self.size else 0


def sieving_seconds(space: Space) -> float:
    """Return the most counted work that sieving a space's weights takes. A shortcut may need far less."""
    return exact_plan(space, LIMITS).seconds if space.weights else 0.0


def is_sieved_at_once(space: Space) -> bool:
    return sieving_seconds(space) < _AT_ONCE


def quickly_sieved_end(space: Space, start: int) -> int | None:
    """Return the furthest of a space's round weights that a quick sieve reaches from `start`, if any."""
    direction = 1 if space.high > start else -1
    for width in _ROUND_WIDTHS:
        end = (round(start / width) + direction) * width
        narrow = replace(space, low=min(start, end), high=max(start, end))
        if end in space.weights and sieving_seconds(narrow) <= _QUICKLY:
            return end
    return None


@kept(8)  # a page's program asks again
def exceptions_in(space: Space) -> Exceptions | None:
    """Return the exceptions among a space's weights, or None if a sieve would pass the `LIMITS`."""
    weights = space.weights
    if not weights or (found := sieved(space, LIMITS)) is None:
        return None
    even = _edges(weights, np.linspace)
    geometric = _edges(weights, np.geomspace)
    below_even, below_geometric = np.zeros_like(even), np.zeros_like(geometric)
    latest, held = [], 0
    for marks in found.marks:
        if size := marks.size:
            below_even += marks.count_below(even)
            below_geometric += marks.count_below(geometric)
            latest.append(marks)
            held += size
            while held - latest[0].size >= MOST_NAMED:
                held -= latest.pop(0).size
    named = np.concatenate([np.zeros(0, np.int64), *(marks.last_weights(MOST_NAMED) for marks in latest)])
    is_wide = bool(named.size) and _WIDE * int(named[-1]) < weights.stop
    edges, below = (geometric, below_geometric) if is_wide else (even, below_even)
    are_the_last = found.induction is not None and found.induction.start <= weights.stop
    return Exceptions(weights, named[-MOST_NAMED:], edges, np.diff(below), is_wide, are_the_last)


def is_sieved_from_the_start(space: Space, found: Exceptions) -> bool:
    """Return whether the library soon lists these exceptions, which it does from the weight 1 on."""
    return found.are_the_last or sieving_seconds(replace(space, low=1)) <= 5 * LIMITS.seconds


def _edges(weights: range, spaced: Callable[[float, float, int], Floats]) -> Integers:
    inner = spaced(weights.start, weights.stop, _STRETCHES + 1).round().astype(np.int64)
    return np.unique([weights.start, *inner.clip(weights.start, weights.stop), weights.stop])

"""The ways in which the last few points of a second half can fill the room that is left.

Let W_k(r) be the number of sequences of k parts that fill the room r. The room is accepted with the chance
W_k(r)·exp(−γr) over a bound on that product, and one of the sequences is then picked uniformly.

One point needs no table, so its half may be all the levels. More points are accepted far more often, but
their tables grow with the largest part, so their half is only the lowest levels.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from powerparts._boltzmann.measure.measure import Measure
from powerparts._counting.space import Space
from powerparts._support.arrays import Floats, Integers, Words
from powerparts._support.jit import kernel
from powerparts._support.lazy import cached_property
from powerparts._uniform.sampling.scheme import uniforms, whole_numbers

_TABLED_POINTS = 5
_BLOCK = 1024  # rooms, which stay in the processor's nearest cache
_SLACK = 1e-3  # the share by which a bound may be too high
_SPARSE_LOG_ODDS = -60.0  # so small that a level's rate is its odds


@dataclass(frozen=True)
class Finish:
    """The bounds and tables for filling a room with up to a few points on the levels of `second_half`."""

    second_half: Measure
    width: int  # of the window: so much room may stay unfilled
    log_peaks: Floats  # by the number of points: a bound on log(W_k(r)·exp(−γr))
    tables: tuple[Floats, ...] = ()  # W_k, by the number of points

    def accepts(self, streams: Words, counts: Integers, rooms: Integers) -> Integers:
        """Return the places of the rooms that are accepted, where each is to be filled by so many points."""
        second_half, largest = self.second_half, self.second_half.part(self.second_half.last)
        places = np.flatnonzero((rooms >= 0) & (rooms - self.width <= counts * largest))
        counts, rooms, ways = counts[places], rooms[places], np.ones(len(places))
        for count in range(1, len(self.log_peaks)):
            theirs = slice(None) if (counts == count).all() else np.flatnonzero(counts == count)
            ways[theirs] = (
                self.tables[count][rooms[theirs]] if self.tables else self._levels(rooms[theirs])[1]
            )
        possible = np.flatnonzero(ways)
        chances = ways[possible] * np.exp(
            -second_half.gamma * rooms[possible] - self.log_peaks[counts[possible]]
        )
        return places[possible][uniforms(streams[places[possible]], 1) < chances]

    def points(self, streams: Words, counts: Integers, rooms: Integers) -> Integers:
        """Return the parts of a uniformly chosen way to fill each room."""
        found, rooms = np.zeros((len(rooms), len(self.log_peaks) - 1), np.int64), rooms.copy()
        for count in range(len(self.tables) - 1, 1, -1):
            theirs = np.flatnonzero(counts >= count)
            shares = uniforms(streams[theirs], 1 + count) * self.tables[count][rooms[theirs]]
            found[theirs, count - 1] = _last_points(
                self.tables[count - 1], self._parts, rooms[theirs], shares
            )
            rooms -= found[:, count - 1]
        theirs = np.flatnonzero(counts)
        top, choices = self._levels(rooms[theirs])
        found[theirs, 0] = self.second_half.parts(top - whole_numbers(streams[theirs], 2, choices))
        return found[found > 0]

    def _levels(self, rooms: Integers) -> tuple[Integers, Integers]:
        """Return the highest level whose part fits each room, and how many levels fill the room."""
        top = self.second_half.level_of(rooms)
        if not self.width:
            return top, ((self.second_half.parts(top) == rooms) & (top > 0)).astype(np.int64)
        return top, top - self.second_half.level_of(rooms - self.width - 1)

    @cached_property
    def _parts(self) -> Integers:
        return self.second_half.parts(np.arange(1, self.second_half.last + 1))


def by_one_point(space: Space, second_half: Measure) -> Finish:
    """Return the finish that uses at most one point."""
    gamma, width = second_half.gamma, space.high - space.low
    in_a_window = min(second_half.family.root_of(width + 1) + 1, second_half.last) if width else 1
    by_one = math.log(in_a_window) + max(
        -gamma * second_half.part(1), -gamma * (second_half.part(second_half.last) + width)
    )
    return Finish(second_half, width, np.array([max(0, -gamma * width), by_one]))


def by_tables(space: Space, second_half: Measure) -> Finish:
    """Return the finish that uses up to five points, for a space with one weight."""
    parts, tables, log_peaks = second_half.parts(np.arange(1, second_half.last + 1)), [np.ones(1)], [0.0]
    for _ in range(_TABLED_POINTS):
        tables.append(_with_one_more(tables[-1], parts))
        log_peaks.append(_log_peak(tables[-1], second_half.gamma))
    return Finish(second_half, 0, np.array(log_peaks), tuple(tables))


def _log_peak(ways: Floats, gamma: float) -> float:
    """Return a bound on log(ways · exp(−γ·room)), from the most ways in each short stretch of rooms."""
    width = int(min(_SLACK / max(abs(gamma), 1e-100), len(ways))) + 1
    starts = np.arange(0, len(ways), width)
    most = np.maximum.reduceat(ways, starts)
    return float((np.log(most[most > 0]) - gamma * starts[most > 0]).max() + max(-gamma * (width - 1), 0))


def hoped_from_tables(space: Space, second_half: Measure) -> Finish:
    """Return about the bounds that `by_tables` would give, to judge whether it is worth the work."""
    finish, faint = by_one_point(space, second_half), sparse_limit(second_half)
    log_sum, counts = math.log(faint.hazard()) - faint.log_z2, np.arange(2, _TABLED_POINTS + 1)
    log_peaks = counts * log_sum - np.log(second_half.part(second_half.last) * np.sqrt(counts) / 3)
    return replace(finish, log_peaks=np.append(finish.log_peaks, log_peaks))


def table_costs(space: Space, levels: int) -> tuple[float, float]:
    """Return the cells and the additions of the tables for so many levels."""
    size, rows = space.family.part(levels), _TABLED_POINTS * (_TABLED_POINTS + 1) / 2
    return rows * size, (rows - _TABLED_POINTS) * size * levels


def sparse_limit(measure: Measure) -> Measure:
    """Return the measure with so small a z₂ that the hazards of its levels are in
    proportion to their odds.
    """
    log_z2 = measure.gamma * measure.fullest_part + _SPARSE_LOG_ODDS
    return replace(measure, family=measure.family.with_cap(1), log_z2=log_z2)


@kernel
def _with_one_more(ways: Floats, parts: Integers) -> Floats:
    """Return W_(k+1) from W_k, by adding each part."""
    top = parts[-1]
    more, padded = np.zeros(ways.size + top), np.zeros(ways.size + 2 * top + _BLOCK)
    padded[top : top + ways.size] = ways
    for start in range(0, more.size, _BLOCK):
        block, first = more[start : start + _BLOCK], top + start
        # Only these parts lead from some entry of `ways` into the block.
        low, high = np.searchsorted(parts, start - ways.size), np.searchsorted(parts, start + block.size)
        whole = high - (high - low) % 4
        for at in range(low, whole, 4):  # four parts a pass, since writing takes most of the time
            a, b = padded[first - parts[at] :], padded[first - parts[at + 1] :]
            c, d = padded[first - parts[at + 2] :], padded[first - parts[at + 3] :]
            for index in range(block.size):
                block[index] += (a[index] + b[index]) + (c[index] + d[index])
        for at in range(whole, high):
            a = padded[first - parts[at] :]
            for index in range(block.size):
                block[index] += a[index]
    return more


@kernel
def _last_points(ways_before: Floats, parts: Integers, rooms: Integers, shares: Floats) -> Integers:
    """Return for each room the last point of the sequence that its share of all the sequences falls on."""
    found = np.empty_like(rooms)
    for index in range(rooms.size):
        left = shares[index]
        for part in parts:
            rest = rooms[index] - part
            if 0 <= rest < ways_before.size and ways_before[rest] > 0:
                found[index], left = part, left - ways_before[rest]
                if left < 0:
                    break
    return found

"""Every possible weight in a range, with its chance. Only positive terms are added, so no digit is lost."""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._family.copies import CopyMove
from powerparts._laws.law import BEYOND, LogChances
from powerparts._support import rates
from powerparts._support.arrays import Floats, Integers
from powerparts._support.budget import heed

_STATES_FOR_A_STEP = 2500  # what a step costs apart from its states
_SLACK = 1e-12  # floats only decide what is out of reach, and must err on the safe side


class _States(NamedTuple):
    """Sorted keys, each weight·(length + 1) + the parts so far, with the logarithms of their total odds."""

    keys: Integers
    logs: Floats


class WeightLists:
    """Lists of every weight within a power of two from an end of the support, made when they are needed."""

    def __init__(
        self,
        sampled: Sampled,
        length: int | None,
        support: tuple[float, float],
        log_total: float,
        seconds: float,
    ) -> None:
        self._sampled, self._length, self._support = sampled, length, support
        self._log_total, self._budget = log_total, seconds * rates.LISTED_STATES
        self._longest: dict[bool, tuple[int, _States]] = {}
        self._least_failed = {False: 63, True: 63 if support[1] < BEYOND else 0}

    def log_tail(self, x: Integers, upper: bool) -> LogChances:
        (weights, logs), errors = self._covering(x, from_top=upper)
        place = weights.searchsorted(x, "right")
        if upper:
            return LogChances(np.append(np.logaddexp.accumulate(logs[::-1])[::-1], -np.inf)[place], errors)
        return LogChances(np.append(-np.inf, np.logaddexp.accumulate(logs))[place], errors)

    def log_mass(self, x: Integers, from_top: bool) -> LogChances:
        (weights, logs), errors = self._covering(x, from_top)
        place = weights.searchsorted(x)
        return LogChances(
            np.where(np.append(weights, -1)[place] == x, np.append(logs, 0)[place], -np.inf), errors
        )

    def _covering(self, x: Integers, from_top: bool) -> tuple[_States, Floats]:
        """Return the longest list that these points need and can have,
        with errors that are infinite beyond it.
        """
        end = int(min(self._support[from_top], BEYOND))
        bits = np.frexp(np.abs(x - end).astype(float))[1]
        needed = np.unique(bits).tolist()
        if self._fails(from_top, needed[-1]):
            bisect_left(needed, True, key=lambda each: self._fails(from_top, each))
        reach, states = self._longest.get(from_top, (-1, _States(np.empty(0, np.int64), np.empty(0))))
        return states, np.where(bits <= reach, 0.0, np.inf)

    def _fails(self, from_top: bool, bits: int) -> bool:
        """Tell whether the list that reaches 2^bits is too much work. If not, it is made and kept."""
        if bits >= self._least_failed[from_top]:
            return True
        if from_top in self._longest and bits <= self._longest[from_top][0]:
            return False
        low, high = self._support
        ends = (max(high - 2**bits, low), high) if from_top else (low, min(low + 2**bits, high))
        states = _weights_between(self._sampled, self._length, int(ends[0]), int(ends[1]), self._budget)
        if states is None:
            self._least_failed[from_top] = bits
        else:
            self._longest[from_top] = bits, _States(states.keys, states.logs - self._log_total)
        return states is None


def _weights_between(
    sampled: Sampled, length: int | None, low: int, high: int, budget: float
) -> _States | None:
    """Return the weights from `low` to `high` with log Σ z₁^N·z₂^M for each, or None if they are too many.

    If the length is given, z₂ is left out. A state is dropped as soon as it cannot reach the range.
    """
    measure, period = sampled.measure, (length or 0) + 1
    count = int(measure.level_of(np.array([min(high, BEYOND)]))[0])
    if 2 * high * period > BEYOND or count * (_STATES_FOR_A_STEP + period) > budget:
        return None
    parts = measure.parts(np.arange(1, count + 1, dtype=np.int64))
    cap = int(min(measure.cap, length or max(high, 1)))
    sums, ahead = np.append(0.0, np.cumsum(parts, dtype=float)), np.append(parts, [0, 0]).astype(float)
    levels, extra = np.divmod((length or 0) - np.arange(period), cap)  # still to come, by the parts so far
    top = (count - levels).clip(0)
    most = cap * (sums[-1] - sums[top]) + extra * ahead[top - 1]

    states = _States(np.zeros(1, np.int64), np.zeros(1))
    for done, part in enumerate(parts.tolist(), 1):
        log_odds = (measure.log_z2 if length is None else 0.0) - measure.gamma * part
        moves = measure.family.rules.of_part(part).moves(min(cap, high // part))
        work = len(states.keys) + period + _STATES_FOR_A_STEP
        budget -= work * (len(moves) + 1) // 2
        if work * (count - done) > budget:
            return None
        states = _with_level(states, part, log_odds, moves, period, high, budget)
        if len(states.keys) > budget / 8:
            return None
        weights, so_far = np.divmod(states.keys, period)
        if length is None:
            keep = weights + cap * (sums[-1] - sums[done]) + _SLACK * cap * sums[-1] >= low
        else:
            reached = np.minimum(done + levels, count)
            least = cap * (sums[reached] - sums[done]) + extra * ahead[reached]
            least[done + levels + (extra > 0) > count] = np.inf
            slack = _SLACK * (cap * sums[-1])
            keep = (weights <= (high + slack - least)[so_far]) & (weights >= (low - slack - most)[so_far])
        if done == min(sampled.lower or math.inf, count) and sampled.lower:
            keep &= weights > 0
        states = _States(states.keys[keep], states.logs[keep])
    weights, so_far = np.divmod(states.keys, period)
    keep = (so_far == period - 1) & (weights >= low)
    return _States(weights[keep], states.logs[keep])


def _with_level(
    before: _States, part: int, log_odds: float, moves: list[CopyMove], period: int, high: int, budget: float
) -> _States:
    """Return the states times a level's generating function, which these moves build."""

    def merged(staying: _States, moving: _States, times: int) -> _States:
        heed()
        parts_added = times if period > 1 else 0
        fits = (moving.keys < (high - times * part + 1) * period) & (
            moving.keys % period + parts_added < period
        )
        keys = np.append(staying.keys, moving.keys[fits] + (times * part * period + parts_added))
        logs = np.append(staying.logs, moving.logs[fits] + times * log_odds)
        order = keys.argsort(kind="stable")
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        return (
            _States(keys[order[starts]], np.logaddexp.reduceat(logs[order], starts)) if len(keys) else staying
        )

    states = before
    for doubles, copies in moves:
        if len(states.keys) > budget / 8:
            break
        states = merged(states if doubles else before, states, copies)
    return states

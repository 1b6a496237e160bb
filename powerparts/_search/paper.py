"""Algorithm 2, as the paper's prose describes it and with its optimisations.

Its inner loop draws from the Boltzmann measure until the length is right, and its outer loop goes on until
the weight is right too. So an attempt hits one given partition with the chance z₁ⁿ·z₂^m / (F·P(M is
allowed)).
"""

import math
from typing import NamedTuple

import numpy as np

from powerparts._boltzmann.measure import calibration
from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.measure.occupancy import LEAST_FALL
from powerparts._boltzmann.sampling.with_sets import log_odds_of_run
from powerparts._counting.space import Space
from powerparts._counting.tuning import tuned
from powerparts._family.copies import CopyTable, member_from, rows_of
from powerparts._search.proposals import Batch, Filter
from powerparts._support.arrays import Floats, Integers
from powerparts._support.budget import heed, heeded_slices
from powerparts._support.errors import ParameterError
from powerparts._support.jit import kernel
from powerparts._support.numbers import typeset

_STEPS_PER_TRIAL = 0.7
_BUFFER = 2**16  # parts
_LEVELS_AT_ONCE = 2**18
_CELLS_AT_ONCE, _CELLS_A_COPY = 10**7, 30  # some hundredths of a second; and what three exponentials cost


class _LevelChances(NamedTuple):
    chances: Floats  # that each is occupied
    log_odds: Floats
    cap: float
    parts: Integers


class Algorithm2:
    """The paper's proposal.

    An attempt is one pass of the outer loop: a free draw that has an allowed length.
    """

    def __init__(self, space: Space, n: int, most_cells: float) -> None:
        self._space, family = space, space.family
        self._lengths = lengths = range(0, 1) if space.any_length else space.lengths
        if (space.last_level + 1) * (lengths.stop + 3) > most_cells or space.lengths.stop > most_cells:
            levels, parts = typeset(space.last_level, 2), typeset(space.lengths[-1], 2)
            work = (
                f"try {levels} levels"
                if space.last_level >= space.lengths[-1]
                else f"take up to {parts} parts"
            )
            cause = f"Algorithm 2 would {work} for every draw"
            raise ParameterError("method", cause, "fast")
        self._measure = measure = _calibrated(space, n).up_to(space.last_level)
        self._parts = family.parts(np.arange(space.last_level + 1, dtype=np.int64))
        log_odds = measure.log_odds(self._parts.astype(float))
        chances = _chances_to_be_occupied(measure, self._parts)
        self._levels = _LevelChances(chances, log_odds, float(family.cap), self._parts)
        self._sets = family.sets.for_kernels if family.sets else None
        self._completions = _completions(self._levels, self._sets, lengths.start, lengths.stop)
        self.inner_chance = 1.0 if space.any_length else float(self._completions[-1, 0])
        trials = space.last_level + 4 + (0 if family.is_distinct else float(measure.moments().mean[1]))
        self.steps_per_attempt = _STEPS_PER_TRIAL * trials / max(self.inner_chance, 1e-300)
        self._log_total = self._measure.hazard() + math.log(max(self.inner_chance, 1e-300))
        one_class = len(space.weights) == 1 and (len(space.lengths) == 1 or space.any_length)
        self.law = "uniform"
        if not one_class:
            self.law += " within each weight and length, which it favours by z₁^N · z₂^M"

    def log_chance(self, weight: int) -> float:
        lengths, measure = self._space.lengths, self._measure
        least = min(length * measure.log_z2 for length in (lengths[0], lengths[-1]))
        return least - measure.gamma * weight - self._log_total

    def attempt(self, rng: np.random.Generator, steps: float, most_hits: int, wanted: Filter) -> Batch:
        space, width = self._space, self._space.lengths.stop
        found = np.zeros((min(most_hits, _BUFFER // width + 1), width + 1), np.int64)
        completions = self._completions[:0] if space.any_length else self._completions
        trials = int(steps / _STEPS_PER_TRIAL)
        attempts, count = _run(
            self._levels, self._sets, completions, space.low, space.high, trials, rng, found
        )
        rows = found[:count]
        rows = rows[wanted(rows[:, 1:].sum(axis=1))].tolist()
        return Batch(attempts, [(number, tuple(filter(None, parts))) for number, *parts in rows])


def _calibrated(space: Space, n: int) -> Measure:
    """Return the paper's crude measure for its own family, and otherwise the one at the saddle point."""
    if not space.family.is_the_papers:
        return tuned(space, aim=min(max(n, space.low), space.high))
    if space.any_length:
        return calibration.free(space.family, n)
    return calibration.crude(space.family, n, (space.lengths[0] + space.lengths[-1]) / 2)


def _chances_to_be_occupied(measure: Measure, parts: Integers) -> Floats:
    chances = np.empty(len(parts))
    for some in heeded_slices(len(chances), _LEVELS_AT_ONCE):
        chances[some] = measure.occupied_chances(parts[some])
    return chances


@kernel
def _another_copy(log_odds: float, room: float) -> float:
    """Return the chance of one more copy of a part, where its level has room for so many more."""
    fall = max(abs(log_odds), LEAST_FALL)
    share = math.expm1(-room * fall) / math.expm1(-(room + 1) * fall)
    return share if log_odds > 0 else share * math.exp(-fall)


@kernel
def _another_of_a_set(sets: CopyTable, part: int, log_odds: float, copies: int) -> float:
    """Return the chance of more copies of a part, given at least so many: 1 if these are forbidden."""
    if member_from(sets, part, copies) != copies:
        return 1.0
    first, stop = rows_of(sets, part)
    odds = 0.0  # of more copies, against just these
    for row in range(first, stop):
        start, step, last = sets.runs[row, 0], sets.runs[row, 1], sets.runs[row, 2]
        if last > copies:
            start += max((copies - start) // step + 1, 0) * step
            odds += math.exp(min(log_odds_of_run(start, step, last, log_odds) - copies * log_odds, 700.0))
    return odds / (1 + odds)


def _completions(levels: _LevelChances, sets: CopyTable | None, shortest: int, stop: int) -> Floats:
    """Return the table whose entry (j, k) is the chance
    that the levels up to j bring k parts to a good length.
    """
    table = np.zeros((levels.chances.size, stop + 1))
    table[0, shortest:stop] = 1
    level, copies, reached = 1, 0, 1.0
    while level < len(table):
        heed()
        level, copies, reached = _complete_further(levels, sets, table, level, copies, reached)
    return table


@kernel
def _complete_further(
    levels: _LevelChances, sets: CopyTable | None, table: Floats, level: int, copies: int, reached: float
) -> tuple[int, int, float]:
    """Go on from so many copies of a level, which are `reached` with this chance. Return where it paused."""
    chances, log_odds, cap, parts = levels
    stop, cells = table.shape[1] - 1, 0
    while level < chances.size and cells < _CELLS_AT_ONCE:
        onward = chances[level]
        if sets is not None and copies:
            onward = _another_of_a_set(sets, parts[level], log_odds[level], copies)
        elif copies:
            onward = _another_copy(log_odds[level], cap - copies) if copies < cap else 0.0
        for length in range(stop - copies):
            table[level, length] += reached * (1 - onward) * table[level - 1, length + copies]
        copies, reached, cells = copies + 1, reached * onward, cells + stop - copies + _CELLS_A_COPY
        if copies >= stop or reached <= 1e-300:
            level, copies, reached = level + 1, 0, 1.0
    return level, copies, reached


@kernel
def _run(
    levels: _LevelChances,
    sets: CopyTable | None,
    completions: Floats,
    low: int,
    high: int,
    trials: int,
    rng: np.random.Generator,
    found: Integers,
) -> tuple[int, int]:
    """Return the attempts made and the hits. A row of `found` is a hit's attempt and then its parts.

    A draw stops once it is too heavy or has all its parts. One aggregated trial then stands for the levels
    that are left, and says whether the whole draw would have had an allowed length.
    """
    chances, log_odds, cap, parts = levels
    longest = completions.shape[1] - 2 if completions.size else found.shape[1] - 1
    attempts = hits = 0
    while trials > 0 and hits < len(found):
        weight, length, level = 0, 0, parts.size - 1
        while level and weight <= high and length < longest:
            copies, is_taken = 0, rng.random() < chances[level]
            while is_taken:
                weight, length, copies = weight + parts[level], length + 1, copies + 1
                found[hits, length] = parts[level]
                has_room = copies < cap and length < found.shape[1] - 1
                trials -= has_room
                if sets is None:
                    is_taken = has_room and rng.random() < _another_copy(log_odds[level], cap - copies)
                else:
                    is_taken = has_room and rng.random() < _another_of_a_set(
                        sets, parts[level], log_odds[level], copies
                    )
            level -= 1
        trials -= parts.size - level + 3
        if not completions.size or rng.random() < completions[level, length]:
            attempts += 1
            if low <= weight <= high:
                found[hits, 0], found[hits, length + 1 :] = attempts, 0
                hits += 1
    return attempts, hits

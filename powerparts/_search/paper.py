"""Algorithm 2, as the paper's prose describes it and with its optimisations."""

import math

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._counting.space import Space
from powerparts._errors import ParameterError
from powerparts._jit import kernel
from powerparts._model import calibration
from powerparts._numbers import typeset
from powerparts._search.proposal import Batch, Filter

_STEPS_PER_TRIAL = 0.7
_BUFFER = 2**16  # parts


class Algorithm2:
    """An attempt is a turn of the outer loop: one free draw that has the length asked for."""

    def __init__(self, space: Space, n: int, most_cells: float) -> None:
        self._space, q = space, space.q
        self._lengths = lengths = range(0, 1) if space.any_length else space.lengths
        if (space.last_level + 1) * (lengths.stop + 3) > most_cells:
            cause = f"Algorithm 2 would try {typeset(space.last_level, 2)} levels for every draw"
            raise ParameterError("method", cause, "fast")
        middle = (lengths[0] + lengths[-1]) / 2
        measure = (
            calibration.free(space.family, n)
            if space.any_length
            else calibration.crude(space.family, n, middle)
        )
        self._measure = measure.up_to(space.last_level)
        self._parts = np.arange(space.last_level + 1, dtype=np.int64) ** q
        self._chances = measure.mean_count(measure.log_odds(self._parts.astype(float)))
        self._completions = _completions(self._chances, lengths.start, lengths.stop)
        self.inner_chance = 1.0 if space.any_length else float(self._completions[-1, 0])
        self.steps_per_attempt = _STEPS_PER_TRIAL * (space.last_level + 4) / max(self.inner_chance, 1e-300)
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
            self._parts, self._chances, completions, space.low, space.high, trials, rng, found
        )
        rows = found[:count]
        rows = rows[wanted(rows[:, 1:].sum(axis=1))].tolist()
        return Batch(attempts, [(number, tuple(filter(None, parts))) for number, *parts in rows])


@kernel
def _completions(chances: Floats, shortest: int, stop: int) -> Floats:
    """Entry (j, k) is the chance that the levels up to j bring k parts to an allowed length."""
    table = np.zeros((chances.size, stop + 1))
    table[0, shortest:stop] = 1
    for level in range(1, chances.size):
        for length in range(stop):
            below = table[level - 1]
            table[level, length] = below[length] + chances[level] * (below[length + 1] - below[length])
    return table


@kernel
def _run(
    parts: Integers,
    chances: Floats,
    completions: Floats,
    low: int,
    high: int,
    trials: int,
    rng: np.random.Generator,
    found: Integers,
) -> tuple[int, int]:
    """Returns the attempts made and the hits. A row of `found` is a hit's attempt and then its parts.

    A draw stops once it is too heavy or has all its parts. One aggregated trial then stands for the levels
    that are left, and says whether the whole draw would have had an allowed length.
    """
    longest = completions.shape[1] - 2 if completions.size else parts.size
    attempts = hits = 0
    while trials > 0 and hits < len(found):
        weight, length, level = 0, 0, parts.size - 1
        while level and weight <= high and length < longest:
            if rng.random() < chances[level]:
                weight, length = weight + parts[level], length + 1
                found[hits, length] = parts[level]
            level -= 1
        trials -= parts.size - level + 3
        if not completions.size or rng.random() < completions[level, length]:
            attempts += 1
            if low <= weight <= high:
                found[hits, 0], found[hits, length + 1 :] = attempts, 0
                hits += 1
    return attempts, hits

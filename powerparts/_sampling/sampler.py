"""Numbered draws from a measure, in slices that threads can share."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from dataclasses import dataclass, fields
from decimal import ROUND_FLOOR
from functools import partial

import numpy as np

from powerparts._arrays import Integers, Words
from powerparts._errors import ParameterError, Range
from powerparts._model.cutoffs import Sampled
from powerparts._numbers import format_number, round_to, typeset
from powerparts._sampling.kernels import draw_fast, draw_paper
from powerparts._sampling.levels import Odds, for_kernels
from powerparts._sampling.streams import streams_of
from powerparts._sampling.tables import build_tables

Seed = int | np.random.Generator | np.random.SeedSequence | None

METHODS = ("fast", "paper")
SIZE = Range("size", 0, 10**8, whole=True)
SEED = Range("rng", 0, 2**128 - 1, whole=True)
WORKERS = Range("workers", 1, 256, whole=True)

# Work is counted in steps. A step is one part of the fast sampler, a few nanoseconds.
MOST_STEPS = 2e11
_STEPS_PER_DRAW = 8
_STEPS_PER_TRIAL = 3
_REPEATING_COST, _ROUNDING_COST = 10, 40  # of a part, when it may repeat and when q is not whole
_STEPS_PER_SLICE = 1e6  # Ctrl-C is heard between slices
_DRAWS_PER_SLICE = 2**15
_LARGEST_SHARE = 1.5e-3
_RETRY = 2**40  # a repeated draw takes the stream this much further on


@dataclass(frozen=True, eq=False)
class Sample:
    """The draws of `Boltzmann.sample`: four int64 arrays with an entry for each draw.

    All four are 0 for the empty partition. `len(sample)` is the number of draws.

    Attributes
    ----------
    weight
        N, the sum of the parts.
    length
        M, the number of parts.
    largest, smallest
        The largest and the smallest part.

    Examples
    --------
    >>> import powerparts as pp
    >>> sample = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5).sample(1000, rng=1)
    >>> len(sample), list(sample.to_dict())
    (1000, ['weight', 'length', 'largest', 'smallest'])
    """

    weight: Integers
    length: Integers
    largest: Integers
    smallest: Integers

    def __len__(self) -> int:
        """The number of draws."""
        return len(self.weight)

    def __bool__(self) -> bool:
        """True even with no draws, so that `if sample:` only tells a sample from None."""
        return True

    def to_dict(self) -> dict[str, Integers]:
        """The four arrays by name, as `pandas.DataFrame` takes them. They are not copied."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


def key_of(rng: Seed) -> np.uint64:
    """The word that all draws of a sample derive from."""
    if not (rng is None or isinstance(rng, np.random.Generator | np.random.SeedSequence)):
        rng = int(SEED.check(rng))
    return np.random.default_rng(rng).integers(2**64, dtype=np.uint64)


class Sampler:
    """It never changes, so threads may share it."""

    def __init__(self, sampled: Sampled, method: str, points: int | None = None) -> None:
        measure = sampled.measure
        levels, family = for_kernels(measure), measure.family
        general = (
            None
            if family.is_distinct and not family.is_rounded
            else Odds(levels.gamma, levels.log_z2, levels.cap)
        )
        self._lower_cutoff = sampled.lower and measure.part(sampled.lower)
        self.mean_length = float(sampled.moments().mean[1])
        if method == "fast":
            tables = build_tables(measure, points)
            self._draw = partial(draw_fast, tables, general)
            self.area = tables.area
            steps = points or (self.mean_length if general is None else len(tables.trials.parts) + self.area)
        else:
            self._draw = partial(draw_paper, levels, general)
            steps = _STEPS_PER_TRIAL * (measure.last - measure.first + 1)
        if general is not None:
            steps *= _ROUNDING_COST if family.is_rounded else _REPEATING_COST
        self.steps_per_draw = (_STEPS_PER_DRAW + steps) / (1 - sampled.late_chance)

    def listing(self) -> "Sampler":
        """The same sampler, with the cost of writing every part counted in its work."""
        twin = copy(self)
        twin.steps_per_draw = 2 * self.steps_per_draw + self.mean_length
        return twin

    def draws_within(self, steps: float) -> int:
        """How many draws this much work buys: a round number, and at least one."""
        return max(1, int(round_to(steps / self.steps_per_draw, 2, ROUND_FLOOR)))

    def check_work(self, size: int, most_steps: float = MOST_STEPS) -> None:
        # A draw cannot be interrupted, so one alone may take only a small share. The fast ones always do.
        if self.steps_per_draw > most_steps * _LARGEST_SHARE:
            trials = typeset(self.steps_per_draw / _STEPS_PER_TRIAL, 2)
            raise ParameterError("method", f"Algorithm 1 would try {trials} levels for every draw", "fast")
        if size > (most := self.draws_within(most_steps)):
            cause = (
                f"{format_number(size)} draws at these settings are more work than one request may ask for"
            )
            raise ParameterError(SIZE.argument, cause, most)

    def slices(self, draws: range) -> Iterator[range]:
        """Cut the draws into runs of a few milliseconds and a few megabytes."""
        length = min(self.draws_within(_STEPS_PER_SLICE), _DRAWS_PER_SLICE)
        return (draws[start : start + length] for start in range(0, len(draws), length))

    def sample(self, key: np.uint64, draws: range, workers: int = 1) -> Sample:
        statistics = np.empty((4, len(draws)), np.int64)

        def fill(columns: range) -> None:
            run = draws[columns.start : columns.stop]
            statistics[:, columns.start : columns.stop] = self._accepted(key, run)[1]

        slices = self.slices(range(len(draws)))
        if workers == 1:
            for columns in slices:
                fill(columns)
        else:
            with ThreadPoolExecutor(workers) as pool:
                list(pool.map(fill, slices))
        return Sample(*statistics)

    def parts(self, key: np.uint64, draws: range | Integers) -> tuple[Integers, Integers]:
        """For one slice, the length of each draw, and all their parts, draw after draw but unsorted."""
        streams, statistics = self._accepted(key, draws)  # a first pass sizes the buffer
        return statistics[1], self.parts_from(streams, statistics[1])

    def statistics_from(self, streams: Words) -> Integers:
        """A row each for the weight, length, largest and smallest part. The lower cutoff is not applied."""
        statistics = np.empty((4, len(streams)), np.int64)
        self._draw(streams, statistics, None)
        return statistics

    def parts_from(self, streams: Words, lengths: Integers) -> Integers:
        """The parts of the same draws, whose lengths are known."""
        parts = np.empty(lengths.sum(), np.int64)
        self._draw(streams, np.empty((4, len(streams)), np.int64), parts)
        return parts

    def partitions(self, key: np.uint64, draws: range) -> Iterator[Integers]:
        """The parts of each draw, in decreasing order."""
        for run in self.listing().slices(draws):
            lengths, parts = self.parts(key, run)
            for partition in np.split(parts, np.cumsum(lengths[:-1])):
                yield np.sort(partition)[::-1]

    def _accepted(self, key: np.uint64, draws: range | Integers) -> tuple[Words, Integers]:
        """The stream and statistics of each draw. One with no part up to the lower cutoff is made again."""
        numbers = np.arange(draws.start, draws.stop) if isinstance(draws, range) else draws.copy()
        streams = streams_of(key, numbers)
        statistics = self.statistics_from(streams)
        late = np.arange(len(draws))
        while self._lower_cutoff and late.size:
            smallest = statistics[3, late]
            late = late[(smallest == 0) | (smallest > self._lower_cutoff)]
            numbers += _RETRY
            streams[late] = streams_of(key, numbers[late])
            statistics[:, late] = self.statistics_from(streams[late])
        return streams, statistics

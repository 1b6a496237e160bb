"""Numbered draws from a Boltzmann measure."""

from collections.abc import Callable
from copy import copy
from functools import partial

import numpy as np

from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.sampling.kernels import draw_fast, draw_paper
from powerparts._boltzmann.sampling.levels import Odds, for_kernels
from powerparts._boltzmann.sampling.tables import build_tables
from powerparts._boltzmann.sampling.with_sets import add_copies, envelope_of
from powerparts._support.arrays import Integers, Words
from powerparts._support.budget import heed
from powerparts._support.draws import MOST_STEPS, Sampler
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import typeset
from powerparts._support.streams import streams_of

_STEPS_PER_DRAW = 8
_STEPS_PER_TRIAL = 3
_REPEATING_COST, _ROUNDING_COST = 10, 40  # of a part, when it may repeat and when q is not whole
SET_COST = 30  # of an occupied level, for each run of its set
_LARGEST_SHARE = 1.5e-3  # of a request's work, that one draw may take
_RETRY = 2**40  # a repeated draw takes the stream this much further on
_NO_PARTS = np.empty(0, np.int64)

Draw = Callable[[Words, Integers, Integers | None], None]  # as `kernels.py` describes


class BoltzmannSampler(Sampler):
    """The compiled sampler of one measure, by the "fast" method or the "paper" one."""

    def __init__(self, sampled: Sampled, method: str) -> None:
        self._method = method
        measure = sampled.measure
        self._lower_cutoff = sampled.lower and measure.part(sampled.lower)
        self.mean_length = float(sampled.moments().mean[1])
        if measure.family.has_sets:
            self._draw, steps = _with_sets(measure, method)
        else:
            self._draw, steps = _with_a_cap(measure, method, self.mean_length)
        self.steps_per_draw = (_STEPS_PER_DRAW + steps) / (1 - sampled.rejected_chance)

    def statistics(self, key: np.uint64, draws: range | Integers) -> Integers:
        return self._accepted(key, draws)[1]

    def parts(self, key: np.uint64, draws: range | Integers) -> tuple[Integers, Integers]:
        streams, statistics = self._accepted(key, draws)  # a first pass sizes the buffer
        return statistics[1], self.parts_from(streams, statistics[1])

    def listing(self) -> "BoltzmannSampler":
        twin = copy(self)
        twin.steps_per_draw = 2 * self.steps_per_draw + self.mean_length
        return twin

    def check_work(self, size: int, most_steps: float = MOST_STEPS) -> None:
        # A draw cannot be interrupted, so one alone may take only a small share. A fast one is short enough.
        if self._method == "paper" and self.steps_per_draw > most_steps * _LARGEST_SHARE:
            trials = typeset(self.steps_per_draw / _STEPS_PER_TRIAL, 2)
            raise ParameterError("method", f"Algorithm 1 would try {trials} levels for every draw", "fast")
        super().check_work(size, most_steps)

    def statistics_from(self, streams: Words) -> Integers:
        """Return the four statistics of a draw from each stream, without applying the lower cutoff."""
        heed()
        statistics = np.empty((4, len(streams)), np.int64)
        self._draw(streams, statistics, None)
        return statistics

    def parts_from(self, streams: Words, lengths: Integers) -> Integers:
        """Return the parts of a draw from each stream, given the lengths that `statistics_from` found."""
        parts = np.empty(lengths.sum(), np.int64)
        self._draw(streams, np.empty((4, len(streams)), np.int64), parts)
        return parts

    def _accepted(self, key: np.uint64, draws: range | Integers) -> tuple[Words, Integers]:
        """Return the stream and statistics of each draw, after redoing those that fail the lower cutoff."""
        numbers = np.arange(draws.start, draws.stop) if isinstance(draws, range) else draws.copy()
        streams = streams_of(key, numbers)
        statistics = self.statistics_from(streams)
        rejected = np.arange(len(draws))
        while self._lower_cutoff and rejected.size:
            smallest = statistics[3, rejected]
            rejected = rejected[(smallest == 0) | (smallest > self._lower_cutoff)]
            numbers += _RETRY
            streams[rejected] = streams_of(key, numbers[rejected])
            statistics[:, rejected] = self.statistics_from(streams[rejected])
        return streams, statistics


def _with_a_cap(measure: Measure, method: str, mean_length: float) -> tuple[Draw, float]:
    """Return the kernel for a family whose parts share a cap, and the steps of one draw."""
    family, general = measure.family, None
    if family.is_rounded or not family.is_distinct:
        general = Odds(float(measure.gamma), float(measure.log_z2), float(family.cap))
    if method == "fast":
        tables = build_tables(measure)
        draw = partial(draw_fast, tables, general)
        steps = mean_length if general is None else len(tables.trials.parts) + tables.area
    else:
        draw = partial(draw_paper, for_kernels(measure), general)
        steps = _STEPS_PER_TRIAL * (measure.last - measure.first + 1)
    if general is not None:
        steps *= _ROUNDING_COST if family.is_rounded else _REPEATING_COST
    return draw, steps


def _with_sets(measure: Measure, method: str) -> tuple[Draw, float]:
    """Return a function that draws as the kernels do, by `with_sets.py`, and the steps of one draw."""
    envelope, thinning = envelope_of(measure)
    offers = BoltzmannSampler(Sampled(envelope), method) if envelope.levels else None

    def draw(streams: Words, statistics: Integers, kept: Integers | None) -> None:
        counts, offered = np.zeros(len(streams), np.int64), _NO_PARTS
        if offers:
            counts = offers.statistics_from(streams)[1]
            offered = offers.parts_from(streams, counts)
        add_copies(thinning, streams, counts, offered, statistics, _NO_PARTS if kept is None else kept)

    occupied = thinning.trial_chances.sum() + (offers.mean_length if offers else 0)
    steps = len(thinning.trial_parts) + SET_COST * len(measure.family.rules.usual.runs) * occupied
    return draw, float(steps + (3 * offers.steps_per_draw if offers else 0))

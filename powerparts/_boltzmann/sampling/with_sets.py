"""Boltzmann draws for any sets of multiplicities. By Lemma 2.1 each level draws its copies by itself.

A level with the odds w is occupied with the odds F(w) − 1. The dense levels and those with a set of their own
get a trial each. On the others F(w) − 1 is at most c·w^k, where k is the usual set's least member and c makes
the two equal on the fullest of them. So they are drawn as distinct parts with the odds c·w^k, and each part
is kept with the ratio of the two chances (thinning; Devroye 1986). Nothing is approximated.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from powerparts._boltzmann.measure import level_sets
from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.measure.occupancy import LEAST_FALL
from powerparts._family.copies import OPEN, CopyTable, rows_of
from powerparts._support.arrays import Floats, Integers, Words
from powerparts._support.jit import kernel
from powerparts._support.streams import STRIDE, mix, uniform

_DENSE_ODDS = math.exp(-2)  # of being occupied


class Thinning(NamedTuple):
    """What turns the distinct parts of the `envelope` into a draw."""

    table: CopyTable
    gamma: float
    log_z2: float
    envelope_gamma: float
    envelope_log_z2: float
    trial_parts: Integers
    trial_chances: Floats


def envelope_of(measure: Measure) -> tuple[Measure, Thinning]:
    """Return the measure on distinct parts that covers the sparse levels, and the way from it to a draw."""
    family, usual = measure.family, measure.family.rules.usual
    sparse, dense = measure.split(level_sets.log_odds_for(usual, _DENSE_ODDS))
    peak = sparse.peak if sparse.levels else -1.0
    log_c = float(level_sets.log_odds_from(usual, np.array(peak), 1)) - usual.least * peak
    gamma, log_z2 = usual.least * measure.gamma, usual.least * measure.log_z2 + log_c
    own = [level for level in family.own_levels if level in sparse.levels]
    parts = measure.parts(np.append(np.arange(dense.start, dense.stop), own).astype(np.int64))
    odds = float(measure.gamma), float(measure.log_z2), float(gamma), float(log_z2)
    thinning = Thinning(family.rules.for_kernels, *odds, parts, measure.occupied_chances(parts))
    return replace(sparse, family=family.with_cap(1), gamma=gamma, log_z2=log_z2), thinning


@kernel
def add_copies(
    thinning: Thinning,
    streams: Words,
    counts: Integers,
    offered: Integers,
    statistics: Integers,
    kept: Integers,
) -> None:
    """Fill in the statistics of a draw from each stream, for which the envelope has `offered` so many parts.

    Unless `kept` is empty, the parts are written there too.
    """
    table, gamma, log_z2, envelope_gamma, envelope_log_z2, trial_parts, trial_chances = thinning
    runs = table.runs
    start = filled = 0
    for column in range(streams.size):
        base = mix(streams[column] - STRIDE)
        weight = length = largest = 0
        smallest = OPEN
        for index in range(trial_parts.size + counts[column]):
            is_trial = index < trial_parts.size
            part = trial_parts[index] if is_trial else offered[start + index - trial_parts.size]
            share = uniform(base + np.uint64(part) * STRIDE)
            if is_trial and share >= trial_chances[index]:
                continue
            first, stop = rows_of(table, part)
            if not is_trial:
                if stop < len(runs):  # its set is its own, and it has had a trial
                    continue
                share /= 1 + math.exp(envelope_gamma * part - envelope_log_z2)
            copies = _copies_at(runs, first, stop, log_z2 - gamma * part, share)
            if copies:
                if kept.size:
                    kept[filled + length : filled + length + copies] = part
                weight, length = weight + copies * part, length + copies
                largest, smallest = max(largest, part), min(smallest, part)
        statistics[0, column], statistics[1, column] = weight, length
        statistics[2, column], statistics[3, column] = largest, smallest if length else 0
        start, filled = start + counts[column], filled + length


@kernel
def log_odds_of_run(start: int, step: int, last: int, log_odds: float) -> float:
    """Return log Σ w^k for k = start, start + step, …, last."""
    if last == start:
        return start * log_odds
    fall, terms = max(abs(step * log_odds), LEAST_FALL), (last - start) // step + 1
    return (last if log_odds > 0 else start) * log_odds + math.log(
        math.expm1(-terms * fall) / math.expm1(-fall)
    )


@kernel
def _copies_at(runs: Integers, first: int, stop: int, log_odds: float, share: float) -> int:
    """Return the copies on which a uniform share falls, if the runs come first and 0 comes last."""
    scale = max(runs[stop - 1, 2] * log_odds, 0.0)  # the logarithm of the largest term
    total = math.exp(-scale)
    for row in range(first, stop):
        total += math.exp(log_odds_of_run(runs[row, 0], runs[row, 1], runs[row, 2], log_odds) - scale)
    left = share * total
    for row in range(first, stop):
        start, step, last = runs[row, 0], runs[row, 1], runs[row, 2]
        odds = math.exp(log_odds_of_run(start, step, last, log_odds) - scale)
        if left < odds:
            fall, steps = max(abs(step * log_odds), LEAST_FALL), (last - start) // step
            extra = int(min(math.log1p(left / odds * math.expm1(-(steps + 1) * fall)) / -fall, steps))
            return last - step * extra if log_odds > 0 else start + step * extra
        left -= odds
    return 0

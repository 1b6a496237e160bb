"""The hazard of a run of levels, −log P(they are all empty), with its digits however small it is."""

import numpy as np

from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.measure.sums import SHORT_SUM
from powerparts._support.arrays import Floats, Integers

_DEEP = 30.0  # a fall in log-odds beyond which the sums of the whole measure leave out too much


def hazard_above(measure: Measure, levels: Integers) -> Floats:
    """Return the hazard of the levels above each of these, to an absolute error only."""
    return measure.sums_above(measure.level_hazard, levels)


def log_hazard_above(measure: Measure, levels: Integers) -> Floats:
    """Return the logarithm of the hazard of the levels above each of these, however small that is."""
    logs = np.log(hazard_above(measure, levels))
    fullest_above = (
        np.minimum(levels + 1, measure.last) if measure.gamma > 0 else np.full_like(levels, measure.last)
    )
    next_odds = log_odds_at(measure, fullest_above)
    is_deep = _is_deep(measure, logs, next_odds)
    # The rounding of the last few parts does not average out.
    is_short = (measure.last - levels < SHORT_SUM) & (measure.rounding_error > 0)
    for place in np.flatnonzero((is_deep | is_short) & (levels < measure.last)).tolist():
        logs[place] = _lifted_log_hazard(measure.above(int(levels[place])))
    return logs


def hazard_up_to(measure: Measure, levels: Integers) -> Floats:
    """Return the hazard of the levels up to each of these. With a negative γ its error is absolute only."""
    return measure.sums_up_to(measure.level_hazard, levels)


def log_hazard_up_to(measure: Measure, levels: Integers) -> Floats:
    """Return the logarithm of the hazard of the levels up to each of these, however small that is."""
    logs = np.log(hazard_up_to(measure, levels))
    if measure.gamma < 0 or measure.family.has_sets:
        is_deep = _is_deep(measure, logs, log_odds_at(measure, np.minimum(levels, measure.last)))
        for place in np.flatnonzero(is_deep & (levels >= measure.first)).tolist():
            logs[place] = _lifted_log_hazard(measure.up_to(int(levels[place])))
    return logs


def _is_deep(measure: Measure, logs: Floats, fullest_odds: Floats) -> np.ndarray:
    """Tell from their rough log-hazards which runs of levels are too rare for the measure's sums."""
    if measure.family.has_sets:  # then the odds alone do not tell
        return logs < min(np.log(measure.hazard()), 0) - _DEEP
    return fullest_odds < min(measure.peak, 0) - _DEEP


def _log_hazard_with_sets(measure: Measure) -> float:
    """Return the logarithm of any hazard. A tiny one is the sum of the levels' odds of being occupied."""
    if (hazard := measure.hazard()) > np.exp(-_DEEP):
        return np.log(hazard)
    parts, weights = measure.rule()
    logs = measure.sets_at(parts).log_odds_from(measure.log_odds(parts), 1)
    largest = logs.max(initial=-np.inf)
    return largest if largest == -np.inf else largest + np.log(weights @ np.exp(logs - largest))


def _lifted_log_hazard(measure: Measure) -> float:
    """Return the logarithm of a tiny hazard. It is proportional to z₂, which is raised to avoid underflow."""
    if measure.family.has_sets:
        return _log_hazard_with_sets(measure)
    lift = max(-_DEEP - measure.peak, 0)
    return np.log(measure.tilted(length=lift).hazard()) - lift


def log_odds_at(measure: Measure, levels: Integers) -> Floats:
    return measure.log_odds(measure.parts(levels).astype(float))

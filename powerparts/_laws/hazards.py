"""The hazard of a run of levels is −log P(they are all empty). Here it keeps its digits however small."""

from dataclasses import replace

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._model.measure import SHORT_SUM, Measure
from powerparts._model.quadrature import sums_from

_DEEP = 30.0  # a fall in log-odds beyond which the sums of the whole measure leave out too much


def hazard_above(measure: Measure, levels: Integers) -> Floats:
    """To an absolute error only."""
    return measure.sums_above(measure.level_hazard, levels)


def log_hazard_above(measure: Measure, levels: Integers) -> Floats:
    logs = np.log(hazard_above(measure, levels))
    next_odds = log_odds_at(measure, np.minimum(levels + 1, measure.last))
    is_deep = next_odds < min(log_odds_at(measure, np.array([measure.first]))[0], 0) - _DEEP
    # The rounding of the last few parts does not average out.
    is_short = (measure.last - levels < SHORT_SUM) & (measure.rounding_error > 0)
    for place in np.flatnonzero((is_deep | is_short) & (levels < measure.last)).tolist():
        # Far out the hazard is proportional to z₂, which may therefore be raised.
        lift = max(-_DEEP - next_odds[place], 0)
        lifted = replace(measure.above(int(levels[place])), log_z2=measure.log_z2 + lift)
        logs[place] = np.log(lifted.hazard()) - lift
    return logs


def hazard_up_to(measure: Measure, levels: Integers) -> Floats:
    listed, edges = measure._layout(measure.gamma)
    sums = np.append(0.0, np.cumsum(measure.level_hazard(measure.log_odds(listed))))
    total = sums[np.clip(levels + 1 - measure.first, 0, len(listed))]
    if edges is None:
        return total

    def mirrored(at: Floats) -> Floats:
        return measure.level_hazard(measure.log_odds(measure.smooth_parts(-at)))

    # The end corrections reach inwards, past the start of a short sum. So the first levels are added apart.
    first = edges[0] + np.arange(16)
    short = np.append(0.0, np.cumsum(mirrored(-first)))[np.clip(levels + 1 - int(edges[0]), 0, len(first))]
    rest = sums_from(mirrored, -levels.astype(float).clip(first[-1], edges[-1]), -edges[::-1])
    return total + np.where(levels <= first[-1], short, rest)


def log_odds_at(measure: Measure, levels: Integers) -> Floats:
    return measure.log_odds(measure.parts(levels).astype(float))

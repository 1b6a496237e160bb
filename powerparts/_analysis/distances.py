"""Distances from an exact law to limit laws. A distance is NaN where the law's error could explain it."""

from collections.abc import Sequence

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._laws.distance import TOP, gaps_at, quick_distances
from powerparts._laws.kinds import Quick

_MOST_BEYOND = 0.05  # of a law past the last bin, for a quick distance that looks at the bins alone


def distances_from(exact: Quick, limits: Sequence[Quick]) -> list[float]:
    return _beyond_error(exact, quick_distances(exact, limits))


def quick_distances_from(exact: Quick, limits: Sequence[Quick], ends: Integers) -> list[float]:
    """Measured at few points: mostly at these ends of bins."""
    if exact.cdf(TOP) - exact.cdf(ends[-1]) > _MOST_BEYOND:  # as in a zoom, so the bins are no guide
        return distances_from(exact, limits)
    # The first bin may hold the heavy atoms of the smallest parts, and infinity that of the empty partition.
    probes = np.union1d(np.append(ends, TOP), np.geomspace(1, max(ends[1], 1), 8).astype(np.int64))
    return _beyond_error(exact, [float(gap.max()) for gap in gaps_at(exact, limits, probes)])


def widest_gap(cdf: Floats, other_cdf: Floats) -> float:
    return np.abs(cdf - other_cdf).max()


def _beyond_error(exact: Quick, gaps: list[float]) -> list[float]:
    return [gap if gap > 2 * exact.error else np.nan for gap in gaps]

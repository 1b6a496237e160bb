"""The counts for a whole range of weights: from one table, or one by one if they are few and far out."""

from dataclasses import replace

import numpy as np

from powerparts._counting import modular, series
from powerparts._counting.plans import quickest
from powerparts._counting.space import Lengths, Space, Window, window_factors
from powerparts._family.family import Family
from powerparts._support import rates
from powerparts._support.errors import ParameterError

_MOST_BYTES = 5e8
_BYTES_A_NUMBER = 120  # in lists of Python's integers, while they are restored
_PLANNING_SECONDS = 0.001  # for one count


def heaviest_of(weights: range, m: Lengths, family: Family, theta: Window) -> Space:
    """Return the space of the greatest of these weights, after checking both ends of the range."""
    ends = sorted((weights[0], weights[-1])) if weights else (0, 0)
    return [Space.of(end, m, family, theta) for end in ends][-1]


def seconds_by_table(weights: range, top: Space) -> float:
    """Return roughly the work of a table with its counts, or infinity if it needs too much memory."""
    whole = replace(top, low=0)
    moduli = modular.moduli_needed(whole.log_size_bound())
    if len(weights) * (_BYTES_A_NUMBER + 16 * moduli) > _MOST_BYTES:
        return np.inf
    return series.seconds(whole) + len(weights) * moduli * (2 + moduli / 8) / rates.BIG_ADDITIONS


def seconds_one_by_one(weights: range, top: Space) -> float:
    # As a window, so that no congruence makes the last weight seem quicker than the rest.
    window = replace(top, low=max(min(top.low, top.high - 1), 0))
    return len(weights) * (quickest(window).seconds + _PLANNING_SECONDS)


def from_one_table(weights: range, top: Space, theta: Window, *, cumulative: bool) -> list[int]:
    """Return the count for each weight, or for its window, as a difference of two running totals."""
    whole, places = replace(top, low=0), np.arange(weights.start, weights.stop, weights.step)
    if theta == 1:
        return series.exact_at_weights(whole, places, cumulative=cumulative)
    factors = (window_factors(weight, theta) for weight in weights)
    windows = [
        (-(-least * n // 1), greatest * n // 1) for n, (least, greatest) in zip(weights, factors, strict=True)
    ]
    lows, highs = np.array(windows, np.int64).T
    totals = series.exact_at_weights(whole, np.append(highs, (lows - 1).clip(0)), cumulative=True)
    pairs = zip(totals[: len(weights)], totals[len(weights) :], lows.tolist(), strict=True)
    return [up_to - (below if low else 0) for up_to, below, low in pairs]


def too_many(weights: range, seconds: float) -> ParameterError:
    limit = f"the limit of about {seconds:g} s or 500 MB"
    cause = f"counting {len(weights):,} weights up to {max(weights[0], weights[-1]):,} would pass {limit}"
    return ParameterError("n", f"{cause}; end the range sooner, or use exceptions to find the zeros alone")

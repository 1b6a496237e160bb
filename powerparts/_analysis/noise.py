"""How far a sample strays from its law by chance."""

import math

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._laws.fit import Fit, chi_squared, noise_band

Z_95 = 1.96  # standard deviations on each side, that hold 95% of a normal law


def standard_error(variance: float, size: int) -> float:
    return math.sqrt(variance / size)


def noise_about(chances: Floats, size: int, error: float) -> tuple[Floats, Floats]:
    """The 95% band of a sample's share in each bin, less that bin's chance. `error` is that of the law."""
    low, high = noise_band(chances, size)
    slack = 0.5 / size + 2 * error  # a count stands for the unit around it
    return low / size - chances - slack, high / size - chances + slack


def fit_to_cdf(counts: Integers, cdf: Floats, error: float) -> Fit | None:
    """For the counts below, between and above the points at which the law has this CDF."""
    return chi_squared(counts, np.diff(cdf, prepend=0, append=1).clip(0), error)

"""The weight and the length together (Theorem 3.9 and section 6.1.4)."""

import math

import numpy as np

from powerparts._arrays import Floats
from powerparts._laws.ellipse import is_proper, signal_to_noise
from powerparts._model.measure import Moments


def limit_correlation(q: Floats) -> Floats:
    return 1 / np.sqrt(q + 1)


def signal_ratios(moments: Moments) -> list[float]:
    """Of N, of M and of the pair, and then the entries S₁₁, S₁₂ and S₂₂. NaN where there is no ellipse."""
    if not is_proper(moments):
        return [math.nan] * 6
    matrix = signal_to_noise(moments)
    return [*(moments.mean / moments.deviation) ** 2, matrix.trace(), *matrix[0], matrix[1, 1]]

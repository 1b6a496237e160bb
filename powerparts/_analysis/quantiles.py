"""Quantiles for a Q–Q plot, which needs more of them than `ppf` gives in a frame's time."""

import numpy as np
from scipy.special import ndtri

from powerparts._arrays import Floats
from powerparts._laws.kinds import Quick


class QuantileTable:
    """A law's CDF on a `grid` over its bulk, as normal scores, which are nearly straight in the tails."""

    def __init__(self, law: Quick, *, whole: bool) -> None:
        low, high = law.ppf([1e-5, 1 - 1e-5])
        shares = np.append(np.linspace(0, 1, 100), np.geomspace(1e-6, 0.01, 20))
        grid = low + (high + 1 - low) * shares
        self.grid = np.unique(grid.round() if whole else grid)
        self._scores = ndtri(law.cdf(self.grid).clip(1e-12, 1 - 1e-12))

    def at(self, chances: Floats) -> Floats:
        """NaN beyond the grid."""
        return np.interp(ndtri(chances.clip(1e-15, 1 - 1e-15)), self._scores, self.grid, np.nan, np.nan)

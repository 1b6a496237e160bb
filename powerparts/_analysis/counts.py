"""Counts of partitions beside their formulas (Theorem 4.3, and Hardy and Ramanujan's)."""

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._counting.space import Space, log_volume
from powerparts._family.powers import whole_root
from powerparts._laws.classical import log_total


def log_formula(space: Space, weights: np.ndarray, *, cumulative: bool) -> np.ndarray | None:
    """The logarithm of the asymptotic count at each weight. None where the paper has no formula."""
    if (length := space.shortest) == space.longest > 0:
        up_to = np.asarray(log_volume(space.q, length, weights))
        return up_to if cumulative else up_to + np.log(length / (space.q * weights))
    return log_total(space.q, space.cap, weights) if space.any_length and not cumulative else None


def lattice_region(q: int, weight: int) -> tuple[Floats, Floats]:
    """The curve j₁^q + j₂^q = weight, from the axis to the diagonal."""
    j2 = np.linspace(0, weight ** (1 / q) / 2 ** (1 / q), 80)
    return (weight - j2**q) ** (1 / q), j2


def lattice_points(q: int, weight: int) -> Integers:
    """The pairs j₁ > j₂ > 0 under that curve, a row each."""
    roots = range(whole_root(weight, q) + 1)
    return np.array([(a, b) for a in roots for b in range(1, a) if a**q + b**q <= weight]).reshape(-1, 2)

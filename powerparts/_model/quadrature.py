"""Long sums of smooth terms, as short weighted sums."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import comb

Floats = NDArray[np.float64]

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)

# Gregory's form of the Euler–Maclaurin formula needs no derivatives: a sum is the integral plus, at each
# end, these multiples of the differences of order 0, 1, 2, … taken inwards.
_GREGORY = np.array(
    [1 / 2, -1 / 12, 1 / 24, -19 / 720, 3 / 160, -863 / 60480, 275 / 24192, -33953 / 3628800, 8183 / 1036800]
)
_INWARDS = np.arange(len(_GREGORY), dtype=float)
_END_WEIGHTS = _GREGORY @ (comb(_INWARDS[:, None], _INWARDS) * (-1) ** (_INWARDS[:, None] + _INWARDS))


def summation_rule(edges: Floats) -> tuple[Floats, Floats]:
    """Points and weights for the sum of f(j) over the integers from edges[0] to edges[-1].

    f must change little from one integer to the next, and be close to a polynomial between two edges.
    """
    half_widths = np.diff(edges)[:, None] / 2
    inside = edges[:-1, None] + half_widths * (1 + _NODES)
    points = np.concatenate([edges[0] + _INWARDS, inside.ravel(), edges[-1] - _INWARDS])
    return points, np.concatenate([_END_WEIGHTS, (half_widths * _WEIGHTS).ravel(), _END_WEIGHTS])

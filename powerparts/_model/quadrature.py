"""Long sums of smooth terms, as short weighted sums."""

from collections.abc import Callable

import numpy as np
from scipy.special import comb

from powerparts._arrays import Floats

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
    inside, weights = _panels(edges[:-1], edges[1:])
    points = np.concatenate([edges[0] + _INWARDS, inside.ravel(), edges[-1] - _INWARDS])
    return points, np.concatenate([_END_WEIGHTS, weights.ravel(), _END_WEIGHTS])


def sums_from(term: Callable[[Floats], Floats], starts: Floats, edges: Floats) -> Floats:
    """The same sum from each of these integers on. Even its rounding does not depend on the others."""

    def integrals(lows: Floats, highs: Floats) -> Floats:
        inside, weights = _panels(lows, highs)
        return (term(inside) * weights).sum(axis=-1)

    from_edges = np.append(np.cumsum(integrals(edges[:-1], edges[1:])[::-1])[::-1], 0.0)
    following = edges.searchsorted(starts)
    ends = (term(starts[..., None] + _INWARDS) + term(edges[-1] - _INWARDS)) * _END_WEIGHTS
    return integrals(starts, edges[following]) + from_edges[following] + ends.sum(axis=-1)


def _panels(lows: Floats, highs: Floats) -> tuple[Floats, Floats]:
    half_widths = (highs - lows)[..., None] / 2
    return lows[..., None] + half_widths * (1 + _NODES), half_widths * _WEIGHTS

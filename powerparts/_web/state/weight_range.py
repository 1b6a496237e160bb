"""A range of weights, which a link holds as n and θ and the panel shows as From and To."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR

from powerparts._counting.space import THETA, WEIGHT, Lengths, Space, Window, window_factors
from powerparts._family.family import Family
from powerparts._search.task import most_weights
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import round_to

MOST_CELLS = 2.5e5  # of a search's table, so 5,000 weights in a scan
_USUAL_WEIGHTS = 100, 1250  # at least and at most
_DIGITS = range(1, 16)


def usual_theta(n: int, m: Lengths, family: Family) -> float:
    """Return the θ of a range whose end was not chosen: the paper's 1.1, or as much of that as is quick."""
    usual = min(max(n // 10, _USUAL_WEIGHTS[0]), _USUAL_WEIGHTS[1])
    top = max(min(n + usual, int(WEIGHT.high), family.known_part), n)
    try:
        most = most_weights(Space.of(top, m, family), MOST_CELLS) - 2
    except ParameterError:  # the picture will say what is wrong
        most = usual
    share = round_to(min(usual, most) / n, 2, ROUND_FLOOR)
    return round_to(1 + share if top == n + usual else 1 - share, 15)


def ends_of(n: int, theta: Window) -> tuple[int, int]:
    """Return From and To. With a single θ, From is n, also if the range runs downwards from there."""
    low, high = window_factors(n, theta)
    least, greatest = math.ceil(low * n), math.floor(high * n)
    return (greatest, least) if not isinstance(theta, tuple) and theta < 1 else (least, greatest)


def theta_for(n: int, end: int) -> Window:
    """Return the shortest θ for the range from n to this end. θ = 1 would leave the end open."""
    if end == n:
        return 1.0, 1.0
    outwards = ROUND_CEILING if end > n else ROUND_FLOOR
    rounded = [round_to(end / n, digits, outwards) for digits in _DIGITS]
    beside = math.nextafter(end / n, math.inf if end > n else 0)  # the quotient may have been rounded inwards
    thetas = map(THETA.clamp, [*rounded, end / n, beside])
    return next((theta for theta in thetas if ends_of(n, theta) == (n, end)), end / n)

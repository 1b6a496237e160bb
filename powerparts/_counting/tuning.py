"""Where to aim the Boltzmann measure, so that a space's partitions are typical of it.

Uniform draws and the circle method are right under any measure, and quick under a well-aimed one. A space may
allow many weights and lengths, and the aim is the pair among them with the most partitions. So the length is
left free at first, and is pinned to the nearest allowed one only if its mean falls outside.
`_boltzmann/measure/saddle_point.py` then solves for the aim.
"""

import math
from dataclasses import replace

from powerparts._boltzmann.measure import calibration, ranges
from powerparts._boltzmann.measure.measure import FLAT, Measure
from powerparts._boltzmann.measure.nodes import Nodes
from powerparts._boltzmann.measure.ranges import sum_of_parts
from powerparts._boltzmann.measure.saddle_point import ROUGH, SaddlePoint
from powerparts._counting.space import Space
from powerparts._counting.subspace import Subspace
from powerparts._family.family import Family

_MARGIN = 0.25  # keeps a target strictly between what the levels can hold
_MOST_SUMMED = 10**6  # rounded parts


def tuned(space: Space, aim: int | None = None) -> Measure:
    """Return the measure for drawing from a space,
    solved in full and with its aim kept inside what is possible.

    With `aim` it comes as near to that weight as the lengths allow, and still has all the space's levels.
    """
    family, last = space.family, max(space.last_level, 1)
    if family.source.limit < math.inf:  # so that no sum runs past the end of its table
        family = replace(family, max_part=family.part(last))
    lengths, room = space.lengths, family.room(family.last_level)
    space = space if aim is None else space.at(aim)
    weight = space.high + 0.5
    heaviest = math.inf
    if family.is_bounded:
        heaviest = ranges.full_weight(family, math.inf) if family.has_sets else family.cap * _total(family)
    richest = max(min(weight, heaviest / 2), space.low)  # the counts rise up to half of the heaviest weight
    aimed = calibration.free(family, min(richest, heaviest - _MARGIN))
    usual = float(aimed.moments().mean[1])
    if not lengths[0] <= usual <= lengths[-1]:
        nearest = lengths[0] if usual < lengths[0] else lengths[-1]
        length = min(max(nearest, _MARGIN), room - _MARGIN)
        aimed = calibration.exact(family, _possible_weight(replace(space, family=family), length), length)
    return replace(aimed, family=space.family).up_to(last)


def _total(family: Family) -> float:
    """Return the sum of all the parts of a bounded family.

    Very many rounded ones are summed to rounding only.
    """
    last = family.last_level
    return sum_of_parts(family, last) if family.is_rounded and last > _MOST_SUMMED else family.total(last)


def _possible_weight(space: Space, length: float) -> float:
    """Return the weight to aim at for this length, strictly between the lightest and the heaviest."""
    family = space.family
    lightest, weight = ranges.staircase_weight(family, length), space.high + 0.5
    if not family.is_bounded:
        return max(weight, lightest + 0.5)
    whole, share = math.floor(length), length % 1
    heaviest = (1 - share) * family.heaviest(whole, family.last_level)
    heaviest += share * family.heaviest(math.ceil(length), family.last_level)
    margin = min(0.5, (heaviest - lightest) / 2)
    likeliest = length * _total(family) / family.last_level
    weight = max(min(weight, likeliest), space.low)
    return min(max(weight, lightest + margin), heaviest - margin)


def log_size(space: Space, measure: Measure) -> float:
    """Return roughly the logarithm of a space's size, by the local normal law at the saddle point.

    The size is exp(entropy) times the chance of the space. This knows nothing of congruences.
    """
    moments = measure.moments()
    entropy = measure.hazard() + measure.gamma * moments.mean[0] - measure.log_z2 * moments.mean[1]
    widths = _width(space.weights, measure.gamma), _width(space.lengths, measure.log_z2)
    deviations = moments.deviation
    # Given the other, the weight and the length each keep this share of their deviation.
    left = moments._residual_deviation / deviations[0] if deviations[0] else 1.0
    # P(both fit) is P(one fits) · P(the other fits, given the first). A wide window of the first blurs that.
    log_chance = min(
        _log_share(widths[first], deviations[first]) + _log_share(widths[other], left * deviations[other])
        for first, other in ((0, 1), (1, 0))
    )
    return float(entropy + log_chance)


def _width(values: range, rate: float) -> float:
    """Return how many of these values matter, if their counts fall from one end at this exponential rate."""
    return min(len(values), 1 + 1 / max(abs(rate), 1e-300))


def _log_share(width: float, deviation: float) -> float:
    """Return roughly the log of a normal law's chance for so many whole numbers about its mean."""
    return math.log(min(width / max(2.5 * deviation, 1), 1))


def roughly_tuned(subspace: Subspace) -> Measure:
    """Return the measure for the circle method on a subspace, to a small share of a standard deviation."""
    lengths = subspace.lengths
    if lengths is not None and len(lengths) == 1:
        return _for_length(subspace, lengths[0])
    measure = _for_length(subspace, None)
    usual = measure.moments().mean[1]
    if lengths is None or lengths[0] <= usual <= lengths[-1]:
        return measure
    return _for_length(subspace, lengths[0] if usual < lengths[0] else lengths[-1])


def _for_length(subspace: Subspace, length: int | None) -> Measure:
    """Return the measure that aims at this length, or at none, and at the weight with the most partitions."""
    levels, (low, high) = subspace.levels, (subspace.weights[0], subspace.weights[-1])
    equations = SaddlePoint(subspace.family, length, ROUGH, levels[0], levels[-1])
    flat_weight = _weight_without_tilt(subspace, length)
    if low <= flat_weight <= high:
        return equations.at(FLAT)
    sign, weight = (1, high) if high < flat_weight else (-1, low)
    if length is None:
        ground = 0.0 if sign > 0 else 2 * flat_weight
    else:
        ground = subspace.extreme_weight(length, from_the_top=sign < 0)
    excess, exponent = max(sign * (weight - ground), ROUGH.least_excess), subspace.family.crowding_exponent
    moving_parts = excess ** (1 / (exponent + 1)) if length is None else min(length, excess**0.5)
    guess = math.log(max(min(moving_parts, subspace.room), 1) / (exponent * excess))
    return equations.solve(weight, sign=sign, ground=ground, guess=guess)


def _weight_without_tilt(subspace: Subspace, length: int | None) -> float:
    """Return the mean weight at γ = 0, where all levels are alike,
    or infinity if that is plainly too heavy.
    """
    family, levels = subspace.family, subspace.levels
    parts = subspace.room / 2 if length is None else length
    if parts * family.float_part(levels[(len(levels) - 1) // 2]) > 2 * subspace.weights[-1]:
        return math.inf
    nodes = Nodes.of(Measure(family, FLAT, -1.0, levels[0], levels[-1]))
    return parts * float(nodes.weights @ nodes.parts) / len(levels)

"""Where the weight can lie: from the lightest partition to the heaviest, and perhaps on a coarser lattice."""

import math
from dataclasses import replace
from typing import NamedTuple

from powerparts._boltzmann.laws.gaps import extreme_weight
from powerparts._boltzmann.measure.cutoffs import Sampled
from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.measure.ranges import full_weight, sum_of_parts
from powerparts._support.arrays import Integers
from powerparts._support.errors import ParameterError

_MOST_ROUNDED = 12_000


class Lattice(NamedTuple):
    """The weights that leave this remainder modulo the span. Each part leaves `own` modulo the `unit`."""

    span: int
    remainder: int
    own: int = 0
    unit: int = 1

    def reduced(self, parts: Integers) -> Integers:
        """Return the parts in their units, counted from their own remainder."""
        return (parts - self.own) // self.unit


def weight_support(sampled: Sampled, length: int | None) -> tuple[float, float]:
    """Return the least and the greatest weight: exactly, unless over 12,000 rounded parts are added up."""
    family, last, lower = sampled.measure.family, sampled.measure.last, sampled.lower
    if length is None:
        lightest = family.part(1) if lower else 0
        if family.has_sets:
            low = min(
                copies.least * family.part(piece[0])
                for piece, copies in family.stretches(range(1, (lower or 1) + 1))
            )
            return low if lower else 0, _heaviest_with_sets(sampled.measure)
        if family.is_unlimited:
            return lightest, math.inf
        is_long = family.is_rounded and last > _MOST_ROUNDED
        return lightest, family.cap * (round(sum_of_parts(family, last)) if is_long else family.total(last))
    if family.has_sets:
        least, greatest = (extreme_weight(sampled.measure, length, from_the_top=top) for top in (False, True))
        if least is None or greatest is None:
            raise ParameterError(
                "length", f"these multiplicities add up to no length of {length:,}; ask for another"
            )
        return least, greatest
    lowest_of_heaviest = last + 1 - max(math.ceil(length / family.cap), 1)
    if lower and lowest_of_heaviest > lower:
        return family.lightest(length), family.heaviest(length - 1, last) + family.part(lower)
    return family.lightest(length), family.heaviest(length, last)


def _heaviest_with_sets(measure: Measure) -> float:
    family = measure.family
    if measure.room == math.inf:
        return math.inf
    if family.is_rounded and measure.last > _MOST_ROUNDED:
        return round(full_weight(replace(family, max_part=family.part(measure.last)), math.inf))
    return family.full_weight(measure.levels)


def weight_lattice(measure: Measure, length: int | None) -> Lattice:
    """Return the weights' lattice. Its unit divides all the parts, or given the length, all their gaps.

    Its span is the unit times the common factor of the multiplicities.
    """
    family, levels = measure.family, measure.levels
    if not levels:
        return Lattice(1, 0)
    first, spacing = (
        family.part(measure.first),
        family.spacing(levels) if family.is_spacing_certain(levels) else 1,
    )
    unit = max(math.gcd(spacing, first) if length is None else spacing, 1)
    span = unit * max(math.gcd(*(copies.divisor for copies in family.sets_on(levels))), 1)
    if length is None and family.has_sets:
        span = max(family.weight_divisor(levels), span)
    return Lattice(span, (length or 0) * first % span, first % unit, unit)

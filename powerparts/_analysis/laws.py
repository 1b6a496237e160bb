"""Exact laws beyond those that a model offers by name, and laws given a non-empty partition."""

import math

from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws.exact import given_lengths
from powerparts._laws.law import BEYOND, Law, NonEmpty
from powerparts._laws.weight.problem import centred_on
from powerparts._model.ranges import staircase_weight
from powerparts._sampling.summary import WEIGHT, Bulk


def weight_law_within(model: Boltzmann, length: int | None, tolerance: float, seconds: float) -> Law:
    """Of N, given M = length if there is one. Where the seconds run out, its `error` says so."""
    return model.exact._weight(length, tolerance, seconds)


def height_law(model: Boltzmann, least: int) -> Law:
    """Of the number of parts from `least` up."""
    return model.exact._boundary(least)


def chance_between(model: Boltzmann, above: int, up_to: Integers) -> Floats:
    """P(smallest part > above and largest part ≤ up_to), which the empty partition meets."""
    return model.exact._between(above, up_to)


def given_non_empty(law: Law, *, at_zero: bool = True) -> Law:
    """The empty partition lies at 0, or else at infinity."""
    return NonEmpty(law, float(law.cdf(0) if at_zero else law.sf(BEYOND)), at_zero=at_zero)


def non_empty_limit_of_largest(model: Boltzmann) -> Law:
    return NonEmpty(model.limit.largest, math.exp(-model._length))


def height_bulks(model: Boltzmann, x: float) -> tuple[Bulk, Bulk]:
    """Of Y at a scaled place: the exact one, and that of Theorem 5.6, which has the exact mean too."""
    least = least_part_at(model, x)
    mean, deviation = float(model.exact.boundary_mean(least)), math.sqrt(model.exact.boundary_variance(least))
    return (mean, deviation), (mean, math.sqrt(model._length * model.limit.shape(x)))


def least_part_at(model: Boltzmann, x: float) -> int:
    """The smallest that counts towards the height at a scaled place."""
    return math.ceil(x * model.limit.scale)


def weight_bulks_given(model: Boltzmann, length: int) -> tuple[Bulk, Bulk]:
    """Of N given M = length: nearly the exact one, and the limit's. An impossible length is refused."""
    measure = model._sampled.measure
    given_lengths(measure).check(length)
    centred, part = centred_on(measure, length).moments(), model.mean_weight / model._length
    exact = float(centred.mean[WEIGHT]), centred._residual_deviation
    if length == measure.last * measure.cap:  # every level is taken
        exact = staircase_weight(model.q, length, measure.cap), 0.0
    return exact, (length * part, math.sqrt(length * model.q) * part)

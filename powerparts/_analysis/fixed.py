"""The fixed ensemble within a page's limits on work: its sampler, and the weights that have a partition.

The fixed ensemble is uniform on the partitions of a weight n into m parts (Lemma 2.4). There may be none, as
congruences or the sizes of the parts often prove. Otherwise only finding a partition shows that there is one.
So each function here works for a counted number of the sampler's steps at most, and may leave that open.
"""

from contextlib import suppress

import numpy as np

from powerparts._boltzmann.measure.ranges import MEAN_WEIGHT
from powerparts._boltzmann.model import Boltzmann
from powerparts._counting.normal_form import proof_of
from powerparts._counting.space import Space
from powerparts._family.family import Family
from powerparts._support.draws import Sampler
from powerparts._support.errors import EmptySpaceError, ParameterError
from powerparts._support.memory import kept
from powerparts._uniform import nearest
from powerparts._uniform.model import Uniform

_HEAVIEST_QUICK = 1e9  # the weight up to which a free length is quick to set up
_GLANCE = 5e7  # steps, for a quick attempt to find a partition
_INWARDS = 0.25  # how far the means move away from a corner of the possible ones
_FARTHEST_STEP = 250  # fourth powers of primes keep to one class modulo 240


def boltzmann_beside(uniform: Uniform, length: int | None) -> Boltzmann:
    """Return the Boltzmann model whose means are the uniform model's weight and length.

    No model has the means of the lightest or the heaviest partition. The means are then moved a little
    inwards.
    """
    weight = float(uniform.n)
    means: list[tuple[float, float | None]] = [(weight, length), (weight - _INWARDS, length)]
    if length:
        shorter = length - _INWARDS
        means += [
            (weight + _INWARDS, length),
            (weight * shorter / length, shorter),
            (weight - _INWARDS, None),
        ]
    refusals = []
    for mean_weight, mean_length in means:
        try:
            return Boltzmann(mean_weight=mean_weight, mean_length=mean_length, **uniform._family.arguments)
        except ParameterError as error:
            refusals.append(error)
    raise refusals[0]


def is_quick_to_set_up(uniform: Uniform) -> bool:
    """Return whether the sampler is ready in milliseconds. Others need a table of counts, or a long trial."""
    family = uniform._family
    is_plain = family.step and not family.is_bounded and (family.is_distinct or family.is_unlimited)
    return bool(is_plain and (uniform.m or (family.has_every_power and uniform.n <= _HEAVIEST_QUICK)))


def ready_sampler(uniform: Uniform) -> Sampler | None:
    """Return the model's sampler if it is set up already, and otherwise None."""
    return uniform._sampler_if_ready()


def sampler_within(uniform: Uniform, steps: float) -> Sampler | None:
    """Return the sampler, or None if so many steps find no partition.

    An EmptySpaceError says there is none.
    """
    if sampler := ready_sampler(uniform):
        return sampler
    if isinstance(failure := _failure(uniform, steps), EmptySpaceError):
        raise EmptySpaceError(*failure.args)
    return None if failure else uniform._sampler(steps)


@kept(32)  # it takes all the steps, and each frame of its picture asks again
def _failure(uniform: Uniform, steps: float) -> ValueError | None:
    """Return the error that setting up the sampler ends in, or None if it succeeds."""
    try:
        uniform._sampler(steps)
    except (EmptySpaceError, ParameterError) as error:
        return error.with_traceback(None)
    return None


@kept(32)
def nearest_weight(family: Family, weight: int, length: int | None) -> int | None:
    """Return the nearest weight that is known to have a partition, which may be this one, or else None."""
    with suppress(EmptySpaceError, ParameterError):
        if sampler_within(Uniform(weight, length, **family.arguments), _GLANCE):
            return weight
    found = nearest.nearest_weight(Space.of(weight, length, family))
    return found if found and found <= MEAN_WEIGHT.high else None


def plausible_weight(family: Family, weight: int, length: int | None) -> int | None:
    """Return a close weight that no quick proof rules out, or None. This is quick enough for a drag."""
    space = Space.of(weight, length, family)
    if length == 1:
        level = family.level_of(weight)
        parts = family.parts(np.array([level, level + 1]).clip(1, family.last_level)).tolist()
        closest = min(parts, key=lambda part: abs(part - weight))
        return closest if closest <= MEAN_WEIGHT.high else parts[0]
    if not space.lengths:
        return None
    for step in range(_FARTHEST_STEP):
        for other in (weight + step, weight - step):
            if 1 <= other <= MEAN_WEIGHT.high and not proof_of(space.at(other)):
                return other
    return None

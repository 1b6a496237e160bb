"""What the methods for the weight share: the levels that matter, and where the weight lies.

The methods start from the likeliest partition, in which every level with odds above 1 is full and every other
is empty. An excitation is one more part on an empty level, or one vacancy on a full one. So every excitation
has odds of at most 1, and their series converge.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from powerparts._boltzmann.laws.length import centred_on, chance_of_length, count_window, parts_in, tightest
from powerparts._boltzmann.measure.level_sets import LevelSets
from powerparts._boltzmann.measure.measure import Measure, Moments
from powerparts._boltzmann.measure.occupancy import fall_of
from powerparts._support.arrays import Floats, Integers
from powerparts._support.lazy import cached_property

_MARGIN = 6.0  # what is neglected lies this far below the tolerance, in logarithms
_LISTED = 2**14  # levels that are never lumped; it exceeds the longest length


@dataclass(frozen=True)
class Excitations:
    """The levels as independent departures from the likeliest partition,
    which has the base weight and length.

    A level is excited as often as its set allows, and at most `cap` times. Each time adds `steps` to the
    weight and `signs` to the length. An entry stands for `copies` levels.
    """

    cap: float
    sets: LevelSets
    base_weight: int
    base_length: int
    steps: Integers
    signs: Integers
    log_odds: Floats
    copies: Floats


class TransformPlan(NamedTuple):
    """A way to compute a multiple of E exp(−2πi·f·N/size) for f from 0 to size/2, with its counted work."""

    seconds: float
    transform: Callable[[], np.ndarray]


@dataclass(frozen=True)
class WeightProblem:
    """The weight of `measure` plus `offset`, given that its length is `length`, which has this `chance`."""

    measure: Measure
    offset: int
    length: int | None
    chance: float
    tolerance: float

    @classmethod
    def of(cls, measure: Measure, length: int | None, tolerance: float) -> "WeightProblem":
        """Return the problem without the levels that are surely full or surely empty, to this tolerance."""
        chance = 1.0
        if length is not None:
            measure = centred_on(measure, length)
            chance = chance_of_length(measure, length)
        fall = _MARGIN + math.log((1 + measure.moments().mean[1]) / (tolerance * chance))
        measure, full = measure.split(fall)
        offset = int(measure.family.full_weight(full))
        rest = None if length is None else length - parts_in(measure, full)
        return cls(measure.within(fall), offset, rest, chance, tolerance)

    @property
    def fall(self) -> float:
        """Return the f for which chances below exp(−f) do not matter."""
        return _MARGIN - math.log(self.tolerance * self.chance)

    @property
    def neglected(self) -> float:
        """Return an allowance for the error from all the chances that are left out."""
        return 5 * self.tolerance * math.exp(-_MARGIN)

    @property
    def level_count(self) -> int:
        return max(self.measure.last - self.measure.first + 1, 0)

    @cached_property
    def widest_gap(self) -> int:
        """Return the most copies by which one level can jump. It is 1 unless a set has gaps."""
        return max(
            (copies.widest_gap for copies in self.measure.family.sets_on(self.measure.levels)), default=1
        )

    @cached_property
    def moments(self) -> Moments:
        return self.measure.moments()

    @property
    def deviation(self) -> float:
        """Return the weight's standard deviation, given the length if there is one."""
        return self.moments.deviation[0] if self.length is None else self.moments._residual_deviation

    @property
    def typical_part(self) -> float:
        """Return what one more part adds to the weight, by regression."""
        cross, variance = self.moments.cov[1]
        return float(cross / variance) if variance > 0 else 0.0

    @cached_property
    def lengths(self) -> tuple[int, int]:
        """Return the least and the greatest length that matter."""
        return count_window(self.measure, self.fall)

    @property
    def count_period(self) -> int:
        """Return an odd number of angles that tells `length` from every other likely length."""
        return 1 if self.length is None else max(abs(end - self.length) + 1 for end in self.lengths) | 1

    @cached_property
    def window(self) -> tuple[int, int]:
        """Return the least and the greatest weight that matter, without the offset, by Chernoff's bound."""
        measure, given = self.measure, self.length is not None
        centre = self.typical_part if given else 0.0
        normal_tilt = math.sqrt(2 * self.fall) / max(self.deviation, 0.1)
        hazard = measure.hazard()

        def bound(tilt: float) -> float:
            tilted = measure.tilted(weight=tilt, length=-tilt * centre)
            return (tilted.hazard() - hazard + self.fall) / tilt + centre * (self.length or 0)

        low, high = (tightest(bound, sign * normal_tilt) for sign in (-1, 1))
        most_parts = self.lengths[1] if self.length is None else self.length
        most_parts = self.level_count and int(min(measure.room, most_parts))
        return max(math.floor(low), 0), math.ceil(min(high, most_parts * measure.part(measure.last)))

    @property
    def width(self) -> int:
        low, high = self.window
        return high - low + 1

    def excitations(self, heaviest: float = math.inf, most_lumps: float = math.inf) -> Excitations:
        """Return the levels with parts up to `heaviest`.

        If they are too many, runs of them are lumped together.
        """
        measure = self.measure
        if heaviest < measure.part(measure.last):
            measure = measure.up_to(measure.family.level_of(int(heaviest)) + 1)
        listed, lumped = measure, None
        if measure.last - measure.first > _LISTED + most_lumps:  # the fullest levels stay apart
            edge = measure.first + _LISTED if measure.gamma > 0 else measure.last - _LISTED
            listed, lumped = (measure.up_to(edge), measure.above(edge))[:: 1 if measure.gamma > 0 else -1]
        parts = measure.parts(np.arange(listed.first, listed.last + 1, dtype=np.int64))
        copies = np.ones(len(parts))
        rules = measure.family.rules
        kinds = rules.kinds_of(parts)
        if lumped:
            middles, sizes = _lumps(lumped, int(most_lumps))
            # The lumps take every level for a usual one. One with a set of its own is taken off, and added
            # anew.
            own = measure.parts(
                np.array([at for at in measure.family.own_levels if at in lumped.levels], np.int64)
            )
            parts = np.concatenate([parts, middles, own, own])
            copies = np.concatenate([copies, sizes, -np.ones(len(own)), np.ones(len(own))])
            kinds = np.concatenate([kinds, np.zeros(len(middles) + len(own), np.int64), rules.kinds_of(own)])
        log_odds = measure.log_odds(parts.astype(float))
        likely = log_odds > 0
        most = np.array([each.most for each in rules.sets])[kinds[likely]].astype(np.int64)
        sets = LevelSets(rules.sets)
        if measure.family.has_sets:
            mirrored = (each.vacancies if each.most < math.inf else each for each in rules.sets)
            sets = LevelSets((*rules.sets, *mirrored), kinds + len(rules.sets) * likely)
        signs = np.where(likely, -1, 1)
        base_weight = int(most.astype(object) @ parts[likely].astype(object)) if most.size else 0
        return Excitations(
            measure.cap, sets, base_weight, int(most.sum()), signs * parts, signs, -fall_of(log_odds), copies
        )


def _lumps(measure: Measure, count: int) -> tuple[Integers, Floats]:
    """Cut the levels into about so many runs, and return the middle part of each and its number of levels."""
    source = measure.family.source
    has_wide_gaps = source.period > 1 or source.is_finite
    if not has_wide_gaps:
        edges = np.linspace(measure.first - 0.5, measure.last + 0.5, count + 1)
        return measure.smooth_parts((edges[1:] + edges[:-1]) / 2).round().astype(np.int64), np.diff(edges)
    # Cut by size, so that no run spans such a gap.
    sizes = np.linspace(measure.part(measure.first), measure.part(measure.last), count).astype(np.int64)
    ends = np.concatenate([[measure.first - 1], measure.level_of(sizes[1:-1]), [measure.last]])
    ends = ends[np.diff(ends, prepend=-1) > 0]
    lightest, heaviest = measure.parts(ends[:-1] + 1), measure.parts(ends[1:])
    return lightest + (heaviest - lightest + ends[1:] % 2) // 2, np.diff(ends).astype(float)

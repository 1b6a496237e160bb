"""The second half as independent points, the last few of which are chosen to complete the weight.

With S_k = Σ w^k over the odds w of its levels, a point falls on a level with the chance w/S₁. A set of j
different parts then comes up in j! orders, with a chance proportional to its Boltzmann one. A draw that
breaks the family's cap is dropped, so this suits parts that seldom meet on a level.

Where parts may repeat, a point may also be a cycle of k equal parts, with the weight w^k/k. Since 1/(1 − w) =
exp(Σ w^k/k), these give every multiset its Boltzmann chance (Flajolet, Fusy and Pivoteau 2007). `finishes.py`
has the last points.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.special import gammaln

from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.sampling.levels import Levels, for_kernels
from powerparts._boltzmann.sampling.ziggurat import Layers, cover
from powerparts._counting.space import Space
from powerparts._family.powers import share_redone
from powerparts._support.arrays import Floats, Integers, Words
from powerparts._support.lazy import cached_property
from powerparts._uniform.sampling import point_kernels
from powerparts._uniform.sampling.completion import Completion
from powerparts._uniform.sampling.finishes import Finish, sparse_limit
from powerparts._uniform.sampling.point_kernels import PointWeights
from powerparts._uniform.sampling.scheme import Hits, branched, uniforms

_LONGEST, _LONGEST_WITH_CYCLES = 100_000, 2000
_STEPS_PER_LONG_POWER = 100  # in 104-bit arithmetic
_NEGLIGIBLE = -120.0  # the logarithm of a rate that no run of attempts could tell from 0


class Points(Completion):
    """The scheme whose second half is points on the levels that `finish` is for."""

    def __init__(self, space: Space, measure: Measure, finish: Finish) -> None:
        self._finish, second_half, levels = finish, finish.second_half, finish.second_half.last
        longest = int(min(space.lengths[-1], second_half.cap * levels))
        log_sums = _log_power_sums(second_half, int(min(second_half.cap, max(longest, 1))))
        super().__init__(space, measure.above(levels), _steps_of(second_half, log_sums, longest))

        finished = np.arange(len(finish.log_peaks))
        log_bounds = finish.log_peaks + finished * (second_half.log_z2 - log_sums[1])
        best_so_far = np.array([log_bounds[: count + 1].argmin() for count in finished])
        singles = np.arange(longest + 1)
        finishing = best_so_far[np.minimum(singles, finished[-1])]
        log_singles = singles * log_sums[1] - gammaln(singles + 1) + log_bounds[finishing]
        self._plan = PointWeights(
            finishing, log_singles, log_sums, *point_kernels.add_cycles(log_singles, log_sums)
        )

        # A length is aimed at in proportion to the most that it can need, so that all are hit alike.
        lengths = np.arange(space.lengths.start, space.lengths.stop)
        log_most = (
            np.maximum.accumulate(self._plan.log_totals) if self._has_first_half else self._plan.log_totals
        )
        self._log_most = log_most[np.minimum(lengths, longest)]
        log_aims = self._log_most - lengths * second_half.log_z2
        log_total = float(np.logaddexp.reduce(log_aims))
        self._aims = np.exp(log_aims - log_total).cumsum()[:-1]
        self.log_chance = -second_half.gamma * space.high - self._first_hazard - log_total

    def _second_halves(self, streams: Words, room: Integers, first_lengths: Integers) -> Hits:
        """Aim at a length, draw the free points for what the first half lacks of it,
        and try to finish them.
        """
        space, plan, second_half = self._space, self._plan, self._finish.second_half
        aims = self._aims.searchsorted(uniforms(streams, 1), "right") if len(self._aims) else 0 * room
        lengths, numbers = space.lengths.start + aims - first_lengths, np.arange(len(streams))
        if self._has_first_half:
            possible = (lengths >= 0) & (lengths < len(plan.log_totals)) & (room >= 0)
            lightest = room - (space.high - space.low)
            numbers = np.flatnonzero(possible & (lightest // second_half.part(second_half.last) <= lengths))
            log_kept = plan.log_totals[lengths[numbers]] - self._log_most[aims[numbers]]
            numbers = numbers[uniforms(streams[numbers], 2) < np.exp(log_kept)]
            streams, room, lengths = streams[numbers], room[numbers], lengths[numbers]

        ends, finishing, states, copies = point_kernels.plan_points(plan, branched(streams, 3), lengths)
        levels = point_kernels.draw_levels(*self._ziggurat, int(second_half.fullest_part), states, copies)
        points = Hits(numbers, np.diff(ends, prepend=0), second_half.parts(levels))
        room = point_kernels.room_left(room, ends, points.parts, copies)

        streams = branched(streams, 4)
        done = self._finish.accepts(streams, finishing, room)
        parts = np.repeat(points.taken(done).parts, points._replace(parts=copies).taken(done).parts)
        last_parts = self._finish.points(streams[done], finishing[done], room[done])
        hits = Hits(numbers[done], lengths[done] - finishing[done], parts)
        return hits.with_more_parts(finishing[done], last_parts).within_cap(second_half.cap)

    @cached_property
    def _ziggurat(self) -> tuple[Levels, Layers]:
        measure = sparse_limit(self._finish.second_half)
        levels = for_kernels(measure)
        return levels, cover(levels, 1, measure.hazard())[0]


def suits(space: Space) -> bool:
    longest = _LONGEST if space.family.is_distinct else _LONGEST_WITH_CYCLES
    return 0 < space.lengths[-1] <= longest and not space.family.has_sets


def _steps_of(second_half: Measure, log_sums: Floats, longest: int) -> float:
    """Return roughly the steps that the points of one second half take."""
    sums, cycles = np.exp(np.minimum(log_sums, math.log(longest))), np.arange(2, len(log_sums))
    # A cycle's level is found among single points, by rejection.
    tries = sums[1] * (np.exp((cycles - 1) * min(second_half.peak, 0)) / cycles).sum()
    steps = 12 + sums[1] * (12 if second_half.family.is_rounded else 1.4) + 20 * tries + 8 * sums[2:].sum()
    if second_half.family.is_rounded:  # the last point takes a root, and three powers to check it
        usual_part = min(second_half.part(second_half.last), 1 / max(abs(second_half.gamma), 1e-100))
        steps += (sums[1] + 3) * _STEPS_PER_LONG_POWER * share_redone(usual_part)
    return float(steps)


def _log_power_sums(second_half: Measure, most: int) -> Floats:
    """Return log S_k for k from 0 to `most`, or until it is negligible."""
    logs, fullest = np.zeros(1), second_half.fullest_part
    while len(logs) <= most and (len(logs) < 3 or logs[-1] > _NEGLIGIBLE):
        powers = np.arange(len(logs), min(2 * len(logs), most + 1))
        # The nodes for the first of these powers, set twice as densely, serve them all.
        steep = sparse_limit(replace(second_half, gamma=powers[0] * second_half.gamma))
        parts, weights = steep.rule(8 * abs(steep.gamma))
        sums = (np.exp(np.outer(powers, second_half.gamma * (fullest - parts))) * weights).sum(axis=1)
        logs = np.append(logs, np.log(sums) + powers * (second_half.log_z2 - second_half.gamma * fullest))
    return logs

"""The law of the weight as a sorted list of atoms, convolved level by level. It suits few levels.

Neighbouring light atoms are joined at their mean, up to a mass that we call the grain. One pass of joins
moves the distribution function by at most the heaviest joined atom, so the sum of those over the passes
bounds the error. Where that bound is too large, the gap to a coarser list estimates it.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from powerparts._boltzmann.laws.weight.problem import Excitations, WeightProblem
from powerparts._laws.approximation import Approximation
from powerparts._support import rates
from powerparts._support.arrays import Floats, Integers
from powerparts._support.budget import heed
from powerparts._support.jit import kernel

_FIRST, _DOUBLE, _ONE_MORE = range(3)  # the kinds of move
_ROOM = (2**10, 2**22)  # the fewest and the most atoms that a list may hold
_AT_ONCE = 2**22  # atoms, taken past a move


class _Progress(NamedTuple):
    made: int  # moves
    before: int  # which of the three lists holds the atoms from before this level
    old: int  # and which holds the latest
    grain: float
    joined: float  # a bound on the error so far


def law(problem: WeightProblem, seconds: float) -> Approximation | None:
    """Return the distribution function, or None if the levels are too many for this much work."""
    room = min(int(seconds * rates.ATOMS / max(problem.level_count, 75)), _ROOM[1])
    room //= 1 if problem.measure.family.is_distinct else 3
    if room < _ROOM[0] or problem.count_period > room / 8:
        return None
    excitations, grain = problem.excitations(), problem.tolerance * problem.chance / 12
    weights, table, grain, joined = _table(problem, excitations, grain, room)
    cdf, at_worst = partial(_look_up, weights, table), joined / problem.chance
    if at_worst <= problem.tolerance / 2:
        return Approximation(cdf, at_worst + problem.neglected, has_masses=not joined)
    coarse_weights, coarse_table, _, _ = _table(problem, excitations, 2.5 * grain, room)
    coarser, at = partial(_look_up, coarse_weights, coarse_table), np.append(weights, coarse_weights)
    # Over thousands of levels both lists lose detail alike, and their gap says less.
    error = min(at_worst, (1.2 + problem.level_count / 700) * np.abs(cdf(at) - coarser(at)).max())
    return Approximation(cdf, error + problem.neglected)


def _look_up(weights: Integers, table: Floats, x: Integers) -> Floats:
    return table[weights.searchsorted(x, "right")]


def _table(
    problem: WeightProblem, excitations: Excitations, grain: float, room: int
) -> tuple[Integers, Floats, float, float]:
    """Return the weights, the distribution function at them, the grain that was used, and the bound."""
    # With the rare excitations first, the list stays short for long.
    order = np.lexsort([excitations.log_odds, excitations.signs])
    given = problem.length is not None
    length = (problem.length or 0) - (excitations.base_length if given else 0)
    moves = [move for level in order.tolist() for move in _moves(problem, excitations, level)]
    steps, signs, kinds = np.array([move[:3] for move in moves], np.int64).reshape(-1, 3).T.copy()
    chances = np.array([move[3] for move in moves], float)
    weights, masses, grain, joined = _convolve(
        steps, signs if given else 0 * signs, kinds, chances, length, grain, room
    )
    table = np.append(0.0, masses.cumsum() / problem.chance)
    return weights + (excitations.base_weight + problem.offset), table, grain, joined


def _moves(
    problem: WeightProblem, excitations: Excitations, level: int
) -> Iterator[tuple[int, int, int, float]]:
    """Yield the convolutions that build a level's generating function, by `CopySet.moves`.

    Each has the rise in weight, the rise in length, its kind, and its chance.
    """
    step = int(excitations.steps[level])
    sign = int(excitations.signs[level])
    fall = -float(excitations.log_odds[level])
    enough = 2 ** math.ceil(math.log2(max((problem.fall + math.log(problem.level_count)) / fall, 2)))
    total = 1.0  # of the odds so far
    for index, (doubles, copies) in enumerate(excitations.sets.at(level).moves(min(enough - 1, 2**62))):
        odds = math.exp(-copies * fall) * (1.0 if doubles else total)
        total = (total if doubles else 1.0) * (1 + odds)
        yield (
            copies * step,
            copies * sign,
            (_DOUBLE if doubles else _ONE_MORE) if index else _FIRST,
            odds / (1 + odds),
        )


def _convolve(
    steps: Integers, signs: Integers, kinds: Integers, chances: Floats, length: int, grain: float, room: int
) -> tuple[Integers, Floats, float, float]:
    """Return the weights and masses with this length, the grain that kept within `room`, and the bound.

    The lists are sorted by length and then by weight.
    """
    keys = np.empty((3, 2 * room + 2, 2), np.int64)  # (length, weight): before this level, so far, and next
    masses, sizes = np.empty((3, 2 * room + 2)), np.ones(3, np.int64)
    keys[0, 0], masses[0, 0] = 0, 1.0
    progress = _Progress(0, 0, 0, float(grain), 0.0)
    while progress.made < steps.size:
        heed()
        moved = _make_moves((steps, signs, kinds, chances), (keys, masses, sizes), length, room, progress)
        progress = _Progress(*moved)
    latest = progress.old
    wanted = np.flatnonzero(keys[latest, : sizes[latest], 0] == length)
    return keys[latest, wanted, 1], masses[latest, wanted], progress.grain, progress.joined


@kernel
def _make_moves(
    moves: tuple[Integers, Integers, Integers, Floats],
    lists: tuple[Integers, Floats, Integers],
    length: int,
    room: int,
    progress: _Progress,
) -> tuple[int, int, int, float, float]:
    """Go on with the convolutions for some hundredths of a second, and return how far they got.

    The tuple is plain, since numba crashes if Ctrl-C comes while it builds a named one.
    """
    (steps, signs, kinds, chances), (keys, masses, sizes) = moves, lists
    index, before, old, grain, joined = progress
    passed = 0
    while index < steps.size and passed < _AT_ONCE:
        passed += sizes[old]
        step, sign, chance = steps[index], signs[index], chances[index]
        before = old if kinds[index] == _FIRST else before
        source = before if kinds[index] == _ONE_MORE else old
        new = min(old, 1) ^ 1 if old == before else 3 - old - before
        stay = move = 0
        last, pull, heaviest_join = -1, 0.0, 0.0
        staying, moving = sizes[source], sizes[old]
        while move < moving or stay < staying:
            moved = (keys[old, move, 0] + sign, keys[old, move, 1] + step)
            key = (keys[source, stay, 0], keys[source, stay, 1])
            if stay == staying or (move < moving and moved < key):
                key, mass = moved, masses[old, move] * chance
                move += 1
            else:
                mass = masses[source, stay] * (1 - chance)
                stay += 1
            if sign > 0 and key[0] > length:  # only longer ones follow, and nothing later shortens them
                break
            gap = key[1] - keys[new, last, 1]
            if last >= 0 and key[0] == keys[new, last, 0] and (gap == 0 or masses[new, last] + mass <= grain):
                masses[new, last] += mass
                pull += mass * gap
                if gap > 0:
                    heaviest_join = max(heaviest_join, masses[new, last])
                continue
            if pull:
                keys[new, last, 1] += round(pull / masses[new, last])
            last, pull = last + 1, 0.0
            keys[new, last, 0], keys[new, last, 1], masses[new, last] = key[0], key[1], mass
        if pull:
            keys[new, last, 1] += round(pull / masses[new, last])
        if last >= room:
            grain *= 1.5
        else:
            index, sizes[new], old, joined = index + 1, last + 1, new, joined + heaviest_join
    return index, before, old, grain, joined

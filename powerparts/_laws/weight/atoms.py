"""The weight of a few levels has a rough law. It is built level by level as a sorted list of atoms."""

import numpy as np

from powerparts._jit import kernel
from powerparts._laws.law import Computed, IntegerLaw
from powerparts._laws.weight.problem import Flips, Problem
from powerparts._model.quadrature import Floats, Integers

_ATOMS_A_SECOND = 1.5e8
_ROOM = (2**10, 2**22)  # the fewest and the most atoms that a list may hold


def law(problem: Problem, seconds: float) -> IntegerLaw | None:
    """Neighbouring light atoms are joined.

    A second, coarser list tells the error. None if levels are many.
    """
    room = min(int(seconds * _ATOMS_A_SECOND / max(problem.level_count, 75)), _ROOM[1])
    if room < _ROOM[0]:
        return None
    flips, grain = problem.flips(), problem.tolerance * problem.chance / 12
    weights, table, grain, joined = _table(problem, flips, grain, room)
    error = joined / problem.chance  # at worst
    if error > problem.tolerance / 2:
        coarse_weights, coarse_table, _, _ = _table(problem, flips, 2.5 * grain, room)
        at = np.append(weights, coarse_weights)
        gaps = (
            table[weights.searchsorted(at, "right")] - coarse_table[coarse_weights.searchsorted(at, "right")]
        )
        error = min(error, np.abs(gaps).max())
    return Computed(lambda x: table[weights.searchsorted(x, "right")], error + problem.neglected)


def _table(problem: Problem, flips: Flips, grain: float, room: int) -> tuple[Integers, Floats, float, float]:
    order = np.lexsort([flips.log_odds, flips.signs])  # with rare flips first, the list stays short for long
    given = problem.length is not None
    length = (problem.length or 0) - flips.base_length * given
    odds = np.exp(flips.log_odds[order])
    weights, masses, grain, joined = _convolve(
        flips.steps[order], flips.signs[order] * given, odds / (1 + odds), length, grain, room
    )
    table = np.append(0.0, masses.cumsum() / problem.chance)
    return weights + (flips.base_weight + problem.offset), table, grain, joined


@kernel
def _convolve(
    steps: Integers, signs: Integers, chances: Floats, length: int, grain: float, room: int
) -> tuple[Integers, Floats, float, float]:
    """The atoms with this length, the grain that kept them within `room`, and a bound on the error.

    The lists are sorted by length and then by weight. Atoms are joined at their mean, up to a mass `grain`.
    """
    keys = np.empty((2, 2 * room + 2, 2), np.int64)  # the old and the new list of (length, weight)
    masses = np.empty((2, 2 * room + 2))
    keys[0, 0] = 0
    masses[0, 0], size, old, joined = 1.0, 1, 0, 0.0
    level = 0
    while level < steps.size:
        step, sign, chance, new = steps[level], signs[level], chances[level], 1 - old
        stay = move = 0
        last, pull, heaviest_join = -1, 0.0, 0.0
        while move < size or stay < size:
            moved = (keys[old, move, 0] + sign, keys[old, move, 1] + step)
            key = (keys[old, stay, 0], keys[old, stay, 1])
            if stay == size or (move < size and moved < key):
                key, mass = moved, masses[old, move] * chance
                move += 1
            else:
                mass = masses[old, stay] * (1 - chance)
                stay += 1
            if sign > 0 and key[0] > length:  # only longer ones follow, and no later flip shortens them
                break
            gap = key[1] - keys[new, last, 1]
            if last >= 0 and key[0] == keys[new, last, 0] and (gap == 0 or masses[new, last] + mass <= grain):
                masses[new, last] += mass
                pull += mass * gap
                heaviest_join = max(heaviest_join, masses[new, last] * (gap > 0))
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
            level, size, old, joined = level + 1, last + 1, new, joined + heaviest_join
    wanted = np.flatnonzero(keys[old, :size, 0] == length)
    return keys[old, :size, 1][wanted], masses[old][wanted], grain, joined

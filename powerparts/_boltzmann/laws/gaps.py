"""What the gaps in sets of multiplicities rule out: some lengths, and the lightest and heaviest shapes."""

import math

import numpy as np

from powerparts._boltzmann.measure.measure import Measure
from powerparts._support.arrays import Integers
from powerparts._support.budget import heed

_LONGEST_TRIED = 2**17  # a greater length is only held against the common factor


def are_possible_lengths(measure: Measure, lengths: Integers) -> np.ndarray:
    """Tell which of these lengths are not ruled out as a sum of one multiplicity from each level."""
    sets = measure.family.sets_on(measure.levels)
    if all(copies.is_cap for copies in sets):
        return np.ones(len(lengths), bool)
    most = int(np.clip(lengths.max(initial=0), 0, _LONGEST_TRIED))
    sums, wanted = 1, (2 << most) - 1  # as bits
    for piece, copies in measure.family.stretches(measure.levels):
        moves = copies.moves(most)
        for _ in piece:
            heed()
            before = sums
            for doubles, shift in moves:
                sums = ((sums if doubles else before) | sums << shift) & wanted
            if sums == before:  # nor will the next levels with this set add any
                break
    bits = np.unpackbits(np.frombuffer(sums.to_bytes(most // 8 + 1, "little"), np.uint8), bitorder="little")
    is_multiple = lengths % math.gcd(*(copies.divisor for copies in sets)) == 0
    return np.where(lengths <= most, bits[lengths.clip(0, most)] > 0, is_multiple)


def extreme_weight(measure: Measure, length: int, *, from_the_top: bool) -> int | None:
    """Return the least or the greatest weight of so many parts, or None if no partition has this length.

    The best weight for every number of parts is carried from level to level. It is exact up to 2^53.
    """
    family, sign = measure.family, -1 if from_the_top else 1
    best = np.append(0.0, np.full(length, np.inf))
    for piece, copies in family.stretches(measure.levels[::sign]):
        moves = copies.moves(length)
        for level in piece:
            heed()
            before, part = best, sign * float(family.part(level))
            for doubles, shift in moves:
                staying = best if doubles else before
                best = np.append(staying[:shift], np.minimum(staying[shift:], best[:-shift] + shift * part))
            if (best == before).all():  # the next levels with this set are worse still
                break
    return int(sign * best[length]) if best[length] < np.inf else None

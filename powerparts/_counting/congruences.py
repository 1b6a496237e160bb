"""The remainders that a sum of parts can leave, which prove some spaces empty."""

import math
from typing import NamedTuple

import numpy as np

from powerparts._family.family import Family
from powerparts._support.arrays import Integers, Words
from powerparts._support.memory import kept

# Moduli that leave few q-th powers, for some q up to 10.
_MODULI = (4, 8, 16, 32, 64, 9, 27, 5, 25, 7, 49, 11, 13, 17, 19, 29, 31, 37, 41, 43, 61)
_LARGEST_MODULUS = 300  # of a source, that is tried as well
_MOST_REMAINDERS = 1000
_MOST_COMPARED = 10**5  # parts


class Congruence(NamedTuple):
    """A proof that every weight leaves one of these remainders."""

    modulus: int
    remainders: frozenset[int]
    subject: str  # such as "no sum of 3 squares"

    def rules_out(self, weights: range) -> bool:
        """Tell whether none of these weights leaves an allowed remainder."""
        return all((each - weights.start) % self.modulus >= len(weights) for each in self.remainders)

    def proof(self, weights: range) -> str:
        if len(weights) > 4:
            span = f"any number from {weights[0]:,} to {weights[-1]:,}"
            return f"congruence: {self.subject} agrees with {span} modulo {self.modulus:,}"
        left = " or ".join(f"{weight % self.modulus:,}" for weight in weights)
        return f"congruence: {self.subject} is {left} modulo {self.modulus:,}"


@kept(256)
def congruences(family: Family, lengths: range) -> tuple[Congruence, ...]:
    """Return the congruences that hold for partitions with one of these lengths, the plainest first."""
    first, gap, found = family.part(1), common_gap(family), []
    divisor = math.gcd(first, gap)
    if divisor > 1:
        found.append(
            Congruence(divisor, frozenset({0}), f"every part is a multiple of {divisor:,}, so no sum")
        )
    if family.has_sets and (of_sums := family.weight_divisor(range(1, family.top_level + 1))) > divisor:
        subject = f"the copies of each part add up to a multiple of {of_sums:,}, so no sum"
        found.append(Congruence(of_sums, frozenset({0}), subject))
    if len(lengths) < min(gap // divisor, _MOST_REMAINDERS):
        subject = f"every part is {first % gap:,} modulo {gap:,}, so {_no_sum(lengths, 'parts')}"
        found.append(Congruence(gap, frozenset(length * first % gap for length in lengths), subject))
    for modulus, remainders in _telling_moduli(family):
        sums = _sums(remainders, modulus, lengths)
        if len(sums) < modulus // math.gcd(divisor, modulus):
            with_fewer = range(lengths.stop)
            said = with_fewer if _sums(remainders, modulus, with_fewer) == sums else lengths
            found.append(Congruence(modulus, sums, _no_sum(said, family.noun)))
    return tuple(found)


def agreeing_lengths(family: Family, lengths: range, weights: range) -> range:
    """Return the lengths that can give these weights.

    If all parts are ℓ₁ modulo d, a single weight n needs a length m with m·ℓ₁ ≡ n. A common factor of the
    multiplicities divides the length too.
    """
    if family.has_sets:
        lengths = solutions(lengths, 1, 0, common_multiplicity(family))
    first, gap = family.part(1), common_gap(family)
    if len(weights) != 1 or gap <= 1:
        return lengths if weights else range(0)
    return solutions(lengths, first, weights[0], gap)


def common_multiplicity(family: Family) -> int:
    """Return the greatest common divisor of all the multiplicities."""
    return math.gcd(*(copies.divisor for copies in family.sets_on(range(1, family.last_level + 1)))) or 1


@kept(64)
def common_gap(family: Family) -> int:
    """Return the greatest number that is proved to divide every gap between two parts, or 0 for one part."""
    if family.last_level <= _MOST_COMPARED:
        return int(np.gcd.reduce(np.diff(family.parts(np.arange(1, family.last_level + 1)))))
    if family.is_rounded or family.exponent is None:
        return 1
    # Along each class of residues the parts are a polynomial, which its first values settle.
    first, gap = family.part(1), 0
    for level in range(2, family.source.period * (int(family.exponent) + 1) + 1):
        if (gap := math.gcd(gap, family.part(level) - first)) == 1:
            break
    return gap


def _no_sum(lengths: range, noun: str) -> str:
    least, most = lengths[0], lengths[-1]
    if most == 1:
        return f"none of the {noun}"
    number = f"{most:,}" if least == most else f"{least:,} to {most:,}" if least else f"at most {most:,}"
    return f"no sum of {number} {noun}"


@kept(64)
def _telling_moduli(family: Family) -> list[tuple[int, frozenset[int]]]:
    """Return the moduli of which the parts miss a remainder, each with the remainders that they do leave."""
    own = family.source.modulus
    moduli = (own, *_MODULI) if own <= _LARGEST_MODULUS else _MODULI
    left = ((modulus, family.remainders(modulus)) for modulus in moduli)
    return [(modulus, remainders) for modulus, remainders in left if len(remainders) < modulus]


def remainder_masks(family: Family, longest: int) -> tuple[Integers, Words]:
    """Return some moduli, and for each length from 0 the remainders that a sum can leave, as bits.

    Where it can leave any, all 64 bits are set.
    """
    telling = [pair for pair in _telling_moduli(family) if pair[0] <= 64]
    masks = np.full((longest + 1, len(telling)), 2**64 - 1, np.uint64)
    for index, (modulus, remainders) in enumerate(telling):
        for length in range(longest + 1):
            if len(sums := _sums(remainders, modulus, range(length, length + 1))) == modulus:
                break
            masks[length, index] = sum(1 << remainder for remainder in sums)
    return np.array([modulus for modulus, _ in telling], np.int64), masks


def _sums(remainders: frozenset[int], modulus: int, lengths: range) -> frozenset[int]:
    """Return the remainders of the sums of any of these numbers of parts.

    A length leaves all that it would with `modulus` parts fewer, so only the longest ones are tried.
    """
    least, growing = min(remainders), _sums_of_differences(remainders, modulus)
    sums: set[int] = set()
    for length in reversed(lengths[-modulus:]):
        sums.update((length * least + each) % modulus for each in growing[min(length, len(growing) - 1)])
        if len(sums) == modulus:
            break
    return frozenset(sums)


@kept(512)
def _sums_of_differences(remainders: frozenset[int], modulus: int) -> list[set[int]]:
    """Return the sets of sums of 0, 1, 2, … remainders, each less the least one, for as long as they grow."""
    least, growing, new = min(remainders), [{0}], {0}
    while new := {(total + each - least) % modulus for total in new for each in remainders} - growing[-1]:
        growing.append(growing[-1] | new)
    return growing


def solutions(numbers: range, factor: int, remainder: int, modulus: int) -> range:
    """Return those of the numbers x for which factor·x ≡ remainder."""
    rise, missing = factor * numbers.step, remainder - factor * numbers.start
    common = math.gcd(rise, modulus)
    if missing % common:
        return numbers[:0]
    period = modulus // common
    found = numbers[missing // common * pow(rise // common, -1, period) % period :: period]
    return found if len(found) != 1 else range(found[0], found[0] + 1)

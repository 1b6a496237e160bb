"""The set of partitions that is asked for, and the quick proofs that it is empty."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, cached_property

import numpy as np

from powerparts._errors import ParameterError, Range
from powerparts._family.family import Family
from powerparts._model.measure import Measure
from powerparts._numbers import format_number, quote

WEIGHT = Range("n", 0, 10**15, whole=True)
LENGTH = Range("m", 0, 10**15, whole=True)
THETA = Range("theta", 1e-15, 1e15)

Lengths = int | tuple[int, int | None] | None
Window = float | tuple[float, float]

# Moduli that leave few q-th powers, for some q up to 10.
_MODULI = (4, 8, 16, 32, 64, 9, 27, 5, 25, 7, 49, 11, 13, 17, 19, 29, 31, 37, 41, 43, 61)


def staircase(q: int, length: int) -> int:
    """The weight of the lightest partition of this length, in closed form: a scan asks for each weight."""
    return sum(ways * math.comb(length + 1, size + 1) for size, ways in enumerate(_surjections(q)))


@dataclass(frozen=True)
class Space:
    """The partitions of a family with a weight from `low` to `high`, and a length likewise."""

    family: Family
    low: int
    high: int
    shortest: int
    longest: int

    @classmethod
    def of(cls, n: int, m: Lengths, family: Family, theta: Window = 1) -> "Space":
        n = int(WEIGHT.check(n))
        factors = _pair(THETA, theta if isinstance(theta, tuple | list) else sorted([1, THETA.check(theta)]))
        # As decimals, so that 1.1 × 12,500 is 13,750 and not a hair less.
        low, high = (Decimal(str(factor)) * n for factor in factors)
        if high > WEIGHT.high:
            raise ParameterError("theta", f"the window would end beyond {format_number(WEIGHT.high)}")
        lengths = (
            (0, LENGTH.high) if m is None else _pair(LENGTH, m if isinstance(m, tuple | list) else (m, m))
        )
        family.check_reach(math.floor(high), WEIGHT.argument if high <= n else THETA.argument)
        return cls(family, math.ceil(low), math.floor(high), *map(int, lengths))

    @property
    def q(self) -> int:
        return int(self.family.q)

    @property
    def cap(self) -> float:
        return self.family.cap

    def at(self, weight: int) -> "Space":
        return replace(self, low=weight, high=weight)

    @property
    def weights(self) -> range:
        return range(self.low, self.high + 1)

    @property
    def last_level(self) -> int:
        return self.family.level_of(self.high)

    @cached_property
    def most_parts(self) -> int:
        """Of any partition that is light enough."""
        return self.family.most_parts(self.high)

    @property
    def lengths(self) -> range:
        """Those that the weight leaves possible."""
        return range(max(self.shortest, int(self.low > 0)), min(self.longest, self.most_parts) + 1)

    @property
    def any_length(self) -> bool:
        return self.shortest <= int(self.low > 0) and self.longest >= self.most_parts

    def holds(self, parts: tuple[int, ...]) -> bool:
        """Checked in Python's integers."""
        return (
            self.low <= sum(parts) <= self.high
            and self.shortest <= len(parts) <= self.longest
            and self.family.allows(parts)
        )

    def why_empty(self) -> str | None:
        """A proof by size or by congruence, if there is one."""
        name = self.family.noun
        if not self.weights:
            return "size: the window holds no whole number"
        if not self.lengths:
            if self.longest == 0:
                return "size: a partition with no parts weighs 0"
            parts = f"distinct {name}" if self.cap == 1 else name
            if self.most_parts == 1:
                return f"size: no two {parts} fit into {self.high:,}"
            return f"size: at most {self.most_parts:,} {parts} fit into {self.high:,}"
        for modulus, sums in self._residues():
            if not any(weight % modulus in sums for weight in self.weights[:modulus]):
                return self._congruence(modulus, self.weights)
        return None

    def proofs_by_weight(self) -> dict[int, str]:
        """`why_empty` for each weight that has a proof. A whole class of residues shares one."""
        if not self.weights:
            return {}
        if not self.lengths or self.at(self.low).lengths != self.at(self.high).lengths:
            return {weight: proof for weight in self.weights if (proof := self.at(weight).why_empty())}
        proofs: dict[int, str] = {}
        for modulus, sums in reversed(self._residues()):  # so that the first modulus has the last word
            for index, weight in enumerate(self.weights[:modulus]):
                if weight % modulus not in sums:
                    proofs |= dict.fromkeys(self.weights[index::modulus], self._congruence(modulus, [weight]))
        return proofs

    def _residues(self) -> list[tuple[int, frozenset[int]]]:
        """Each modulus, with the residues that a weight can have."""
        moduli, longest = _MODULI if self.q > 1 else (), self.lengths[-1]
        return [(modulus, _residue_sums(self.q, modulus, min(longest, modulus))) for modulus in moduli]

    def _congruence(self, modulus: int, weights: Iterable[int]) -> str:
        residues = " or ".join(str(weight % modulus) for weight in weights)
        parts = f"{self.lengths[-1]} {self.family.noun}"
        return f"congruence: no sum of at most {parts} is {residues} modulo {modulus}"

    def halved(self) -> "Space | None":
        """Where a congruence forces every root to be even: the space with the roots halved."""
        odd_needed = 16 if self.q % 4 == 0 else 8 if self.q % 2 == 0 else 0  # an odd power is 1 modulo this
        forced = odd_needed and self.longest < odd_needed and self.low % odd_needed == 0
        if self.q == 2:  # an even square is 0 or 4 modulo 8
            forced = (self.longest < 4 and self.low % 4 == 0) or (self.longest == 4 and self.low % 8 == 0)
        if forced and 0 < self.low == self.high and self.low % 2**self.q == 0:
            return self.at(self.low >> self.q)
        return None

    def log_bound(self, length: int | None) -> float:
        """A bound on the log of the number of partitions up to `high`, of this length or of any."""
        q, high = self.q, max(self.high, 1)
        gamma = ((0.8 if self.cap == 1 else 1.6) / (q * high)) ** (q / (q + 1))
        bound = gamma * high + Measure(self.family, gamma, 0.0).hazard()
        if length is not None and self.cap > 1:
            return min(bound, length * math.log(self.last_level + 1))
        if length is not None:  # the volume of Theorem 4.3 holds a unit cube for each partition
            bound = min(bound, log_volume(q, length, high))
        return bound


def log_volume(q: int, length: int, weight: float | np.ndarray) -> float:
    """The logarithm of Theorem 4.3's formula for the number of partitions up to a weight."""
    constant = length * math.lgamma(1 + 1 / q) - math.lgamma(1 + length / q) - math.lgamma(1 + length)
    return constant + length / q * np.log(weight)  # type: ignore[return-value]


@cache
def _surjections(q: int) -> list[int]:
    """From q things onto k, for each k. They write a power in binomials: j^q = Σ ways(k)·C(j, k)."""
    return [sum((-1) ** (k - j) * math.comb(k, j) * j**q for j in range(k + 1)) for k in range(q + 1)]


@cache
def _residue_sums(q: int, modulus: int, most_parts: int) -> frozenset[int]:
    powers = {pow(root, q, modulus) for root in range(modulus)}
    sums = {0}
    for _ in range(most_parts):
        sums = {(total + power) % modulus for total in sums for power in powers}
    return frozenset(sums)


def _pair(allowed: Range, values: tuple | list) -> tuple[float, float]:
    if len(values) != 2:
        raise ParameterError(allowed.argument, f"{quote(values)} is not a pair (least, greatest)")
    is_open = allowed is LENGTH and values[1] is None
    low, high = map(allowed.check, (values[0], allowed.high) if is_open else values)
    if low > high:
        cause = f"{format_number(low)} is above {format_number(high)}; swap them"
        raise ParameterError(allowed.argument, cause)
    return low, high

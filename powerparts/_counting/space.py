"""A space, which is the set of partitions that is asked for, and the quick proofs that it is empty."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from powerparts._counting import bounds
from powerparts._counting.congruences import common_multiplicity, congruences
from powerparts._family.family import Family
from powerparts._family.reading import SourceArgument
from powerparts._family.reading_copies import MultiplicitiesArgument
from powerparts._support.budget import heed
from powerparts._support.errors import ParameterError, Range
from powerparts._support.lazy import cached_property
from powerparts._support.numbers import format_number, fraction_of, quote

WEIGHT = Range("n", 0, 10**15, whole=True)
LENGTH = Range("m", 0, 10**15, whole=True)
THETA = Range("theta", 1e-15, 1e15)

Lengths = int | tuple[int, int | None] | None
Window = float | tuple[float, float]
_LONGEST_TYPED = 10**9  # as a denominator; a longer decimal has come from a division


@dataclass(frozen=True)
class Space:
    """The partitions of a family with a weight from `low` to `high`
    and a length from `shortest` to `longest`.
    """

    family: Family
    low: int
    high: int
    shortest: int
    longest: int

    @classmethod
    def of(cls, n: int, m: Lengths, family: Family, theta: Window = 1) -> "Space":
        """Return the space that the public arguments name, after checking them."""
        n = int(WEIGHT.check(n))
        least, greatest = window_factors(n, theta)
        low, high = least * n, greatest * n
        if math.floor(high) > WEIGHT.high:
            raise ParameterError("theta", f"the window would end beyond {format_number(WEIGHT.high)}")
        lengths = (
            (0, LENGTH.high) if m is None else _pair(LENGTH, m if isinstance(m, tuple | list) else (m, m))
        )
        _check_reach(family, n, greatest)
        return cls(family, math.ceil(low), math.floor(high), *map(int, lengths))

    def at(self, weight: int) -> "Space":
        return replace(self, low=weight, high=weight)

    @property
    def weights(self) -> range:
        return range(self.low, self.high + 1)

    @property
    def last_level(self) -> int:
        return self.family.level_of(self.high)

    @property
    def largest_part(self) -> int:
        """Return a bound on the largest part: what the fewest other parts leave of the weight."""
        return self.high - int(self.family.lightest(max(self.shortest - 1, 0)))

    @property
    def within_reach(self) -> "Space":
        """Return the space without a limit on the parts that is above its weight,
        so that no higher level is read.
        """
        if self.family.max_part is None or self.family.max_part < self.high:
            return self
        return replace(self, family=replace(self.family, max_part=None))

    @cached_property
    def most_parts(self) -> int:
        """Return the greatest length of any partition that is light enough."""
        return bounds.most_parts(self.family, self.high)

    @cached_property
    def fewest_parts(self) -> float:
        """Return the least length of any partition that is heavy enough: an int,
        or infinite if there is none.
        """
        return bounds.fewest_parts(self.within_reach.family, self.low)

    @cached_property
    def lengths(self) -> range:
        """Return the allowed lengths that the weight leaves possible."""
        stop = min(self.longest, self.most_parts) + 1
        return range(max(self.shortest, int(min(self.fewest_parts, stop))), stop)

    @property
    def any_length(self) -> bool:
        """Tell whether the bounds on the length exclude nothing that the weight allows."""
        return self.shortest <= self.fewest_parts and self.longest >= self.most_parts

    def with_lengths(self, shortest: int = 0, longest: int = int(LENGTH.high)) -> "Space":
        return replace(self, shortest=shortest, longest=longest)

    def holds(self, parts: tuple[int, ...]) -> bool:
        """Tell whether these parts are a partition of the space, by a check in exact integers."""
        return (
            self.low <= sum(parts) <= self.high
            and self.shortest <= len(parts) <= self.longest
            and self.family.allows(parts)
        )

    def why_empty(self) -> str | None:
        """Return a proof by size or by congruence that the space is empty, if there is one."""
        heed()  # it is asked of thousands of weights in turn
        if self.within_reach is not self:
            return self.within_reach.why_empty()
        if not self.weights:
            return "size: the window holds no whole number"
        if not self.lengths:
            return f"size: {self._why_no_length()}"
        if self.family.has_sets and (proof := self._why_no_multiplicities()):
            return proof
        for congruence in congruences(self.family, self.lengths):
            if congruence.rules_out(self.weights):
                return congruence.proof(self.weights)
        return None

    def proofs_by_weight(self) -> dict[int, str]:
        """Return `why_empty` for each weight that has a proof. A whole class of residues shares one."""
        if (
            len(self.weights) <= 1
            or not self.lengths
            or (self.family.has_sets and self._why_no_multiplicities())
        ):
            return {weight: proof for weight in self.weights if (proof := self.at(weight).why_empty())}
        shared = range(self.at(self.high).lengths.start, self.at(self.low).lengths.stop)
        of_lightest = congruences(self.at(self.low).within_reach.family, shared) if shared else None
        if of_lightest is None or of_lightest != congruences(self.within_reach.family, self.lengths):
            middle = (self.low + self.high) // 2
            lighter, heavier = replace(self, high=middle), replace(self, low=middle + 1)
            return lighter.proofs_by_weight() | heavier.proofs_by_weight()
        proofs: dict[int, str] = {}
        for congruence in reversed(of_lightest):  # so that the first has the last word
            for index, weight in enumerate(self.weights[: congruence.modulus]):
                if weight % congruence.modulus not in congruence.remainders:
                    proof = congruence.proof(range(weight, weight + 1))
                    proofs |= dict.fromkeys(self.weights[index :: congruence.modulus], proof)
        return proofs

    def _why_no_multiplicities(self) -> str | None:
        """Return why the multiplicities add up to none of the lengths, if that is plain."""
        family, lengths = self.family, self.lengths
        if lengths[0] == 0:
            return None
        fewest = min(copies.least for copies in family.sets_on(range(1, family.last_level + 1)))
        if lengths[-1] < fewest:
            return f"size: a part that occurs has at least {fewest:,} copies, and at most {lengths[-1]:,} fit"
        factor = common_multiplicity(family)
        if -lengths[0] % factor >= len(lengths):
            return f"congruence: every multiplicity is a multiple of {factor:,}, and no possible length is"
        return None

    def _why_no_length(self) -> str:
        family, most, fewest = self.family, self.most_parts, self.fewest_parts
        parts = family.noun if family.is_unlimited else family.description
        parts += "" if family.is_unlimited or family.is_distinct or family.has_sets else ","
        if self.longest == 0:
            return "a partition with no parts weighs 0"
        if most == 0:
            return f"none of the {family.noun} fits into {self.high:,}"
        if fewest == math.inf:
            return f"all the {parts} together weigh less than {self.low:,}"
        if self.shortest > family.room(family.last_level):
            return f"there are not as many as {self.shortest:,} {parts.rstrip(',')}"
        if self.shortest > most:
            return f"{'no two' if most == 1 else f'at most {most:,}'} {parts} fit into {self.high:,}"
        needed = f"it takes at least {fewest:,} {parts} to reach {self.low:,}"
        return needed if fewest > self.longest else f"{needed}, and so many weigh more than {self.high:,}"

    def halved(self) -> "Space | None":
        """Return the space with every root halved, if a congruence forces all the roots to be even."""
        if not self.family.has_every_power or self.family.own_levels:
            return None
        q = int(self.family.q)
        odd_needed = 16 if q % 4 == 0 else 8 if q % 2 == 0 else 0  # an odd power is 1 modulo this
        forced = odd_needed and self.longest < odd_needed and self.low % odd_needed == 0
        if q == 2:  # an even square is 0 or 4 modulo 8
            forced = (self.longest < 4 and self.low % 4 == 0) or (self.longest == 4 and self.low % 8 == 0)
        if forced and 0 < self.low == self.high and self.low % 2**q == 0:
            return self.at(self.low >> q)
        return None

    def fully_halved(self) -> tuple["Space", int]:
        """Return the space after every halving that is forced, and the factor from its parts to these."""
        space, factor = self, 1
        while half := space.halved():
            space, factor = half, factor << int(space.family.q)
        return space, factor

    def log_bound(self, length: int | None) -> float:
        """Return a bound on the logarithm of the number of partitions up to `high`,
        of this length or of any.
        """
        family, high = self.family, max(self.high, 1)
        bound = bounds.log_of_any_length(family, high)
        if length is None:
            return bound
        if family.is_the_papers:  # the volume of Theorem 4.3 holds a unit cube for each partition
            return min(bound, log_volume(family.q, length, high))
        return min(bound, bounds.log_of_length(family, high, length))

    def log_size_bound(self) -> float:
        """Return a bound on the logarithm of the number of partitions up to `high` with
        the allowed lengths.
        """
        if self.shortest == self.longest:
            return self.log_bound(self.longest)
        if self.longest >= self.most_parts:
            return self.log_bound(None)
        up_to = bounds.log_of_length(self.family, self.high, self.longest, or_fewer=True)
        return min(self.log_bound(None), up_to)


def log_volume(q: float, length: int, weight: float | np.ndarray) -> float:
    """Return the logarithm of Theorem 4.3's number of partitions into m parts up to a weight x.

    That is Γ(1 + 1/q)^m·x^(m/q) / (Γ(1 + m/q)·m!).
    """
    constant = length * math.lgamma(1 + 1 / q) - math.lgamma(1 + length / q) - math.lgamma(1 + length)
    return constant + length / q * np.log(weight)  # type: ignore[return-value]


def space_of(
    n: int,
    m: Lengths,
    q: float,
    source: SourceArgument,
    max_multiplicity: int | None,
    max_part: int | None,
    multiplicities: MultiplicitiesArgument,
    min_part: int | None,
    theta: Window = 1,
    **_: object,
) -> Space:
    """Return the space that the arguments of a public function name, after checking them."""
    return Space.of(n, m, Family.of(q, source, max_multiplicity, max_part, multiplicities, min_part), theta)


def window_factors(n: int, theta: Window) -> tuple[Fraction | int, Fraction | int]:
    """Return the least and the greatest weight of the window, as multiples of n."""
    if type(theta) is int and theta == 1:  # fractions would take most of a quick search's time
        return 1, 1
    pair = _pair(THETA, theta if isinstance(theta, tuple | list) else sorted([1, THETA.check(theta)]))
    return exact_factor(pair[0], n), exact_factor(pair[1], n)


def _check_reach(family: Family, n: int, factor: Fraction | int) -> None:
    """Refuse, before any work, a window that allows parts beyond the end of a source's table."""
    if family.is_known_up_to(math.floor(factor * n)):
        return
    listed = f"the {family.source.noun} are listed up to {format_number(family.source.limit)} only"
    if family.is_known_up_to(n):
        way = f"end the window by {format_number(family.known_part)}, or set a largest part among them"
        raise ParameterError(THETA.argument, f"{listed}; {way}")
    way = "lower the weight, or set a largest part among them"
    raise ParameterError(WEIGHT.argument, f"{listed}; {way}", family.known_part // factor)


def _pair(allowed: Range, values: tuple | list) -> tuple[float, float]:
    if len(values) != 2:
        raise ParameterError(allowed.argument, f"{quote(values)} is not a pair (least, greatest)")
    is_open = allowed is LENGTH and values[1] is None
    low, high = map(allowed.check, (values[0], allowed.high) if is_open else values)
    if low > high:
        cause = f"{format_number(low)} is above {format_number(high)}; swap them"
        raise ParameterError(allowed.argument, cause)
    return low, high


def exact_factor(theta: float, n: int) -> Fraction:
    """Return the exact fraction that the float θ stands for, so that 4/3 × 3 is 4 and not a hair less.

    People also compute θ from the end that they want, as b/n or 1 + k/n. That may be a last digit off,
    and no simple fraction for a large n.

    >>> print(exact_factor(1.1, 7), exact_factor(1 + 2 / 3, 3), exact_factor(1 + 1 / 10_000_019, 10_000_019))
    11/10 5/3 10000020/10000019
    """
    stated = fraction_of(theta)
    if not n:
        return stated
    to_a_weight = Fraction(round(stated * n), n)
    is_rounded_from_it = abs(float(to_a_weight) - theta) <= math.ulp(max(theta, 0.5))
    is_plain = stated.denominator <= min(to_a_weight.denominator, _LONGEST_TYPED)
    return to_a_weight if is_rounded_from_it and not is_plain else stated

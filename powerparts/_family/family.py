"""A family of partitions (the paper's section 2.3): the allowed parts, and how often each may occur.

The parts are ℓ_j = ⌊a_j^q⌋, where a₁ < a₂ < … is the source. We call j the level of ℓ_j, and the most copies
of one part its cap K. Level 0 has the part 0, for no part at all. A least part only shortens the source.

A family `has_sets` if some part's multiplicities are not all the numbers up to one common cap. Its `cap` is
then only the greatest of them, and a method that needs more must ask for each level's set or stand aside.
"""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from powerparts._family import naming, narrowing, powers
from powerparts._family.copies import CopyRules, CopySet, capped_alike
from powerparts._family.powers import Power
from powerparts._family.reading import RepeatedMemberError, source_of
from powerparts._family.reading_copies import sets_of
from powerparts._family.sources import (
    ALL,
    LARGEST,
    Curve,
    Listed,
    Members,
    Source,
    member_at,
    members_up_to,
)
from powerparts._family.totals import total_between
from powerparts._support.arrays import Floats, Integers
from powerparts._support.errors import ParameterError, Range
from powerparts._support.jit import kernel
from powerparts._support.lazy import cached_property
from powerparts._support.memory import kept, make_room_for

POWER = Range("q", 1, 10)
WHOLE_POWER = Range("q", 1, 10, whole=True)
MULTIPLICITY = Range("max_multiplicity", 1, 10**6, whole=True)
MAX_PART = Range("max_part", 1, 10**18, whole=True)
MIN_PART = Range("min_part", 1, 10**15, whole=True)
ENDLESS = 2**62  # the last level of a family that has none
_TELLING_PERIODS = 64  # their gaps have no more in common than those of all the parts
_BYTES_A_TERM = 64  # of a sum over levels, with the arrays on the way to it
_KEPT_PARTS = (11_000, 2**17 + 1000)  # rounding is slow, and sums ask for the first levels again and again


class Parts(NamedTuple):
    """A family's parts as the kernels see them, without its `max_part`."""

    power: Power
    members: Members


class OwnSets(NamedTuple):
    """The allowed parts that have a set of multiplicities of their own, in increasing order."""

    levels: Integers
    level_set: frozenset[int]
    parts: Floats
    least: Floats  # the fewest copies of each, if it occurs


@dataclass(frozen=True)
class Family:
    """Level j holds the part ⌊a_j^q⌋ up to `cap` times, where a_j is the j-th member of the source.

    >>> family = Family.of(2, "primes", max_part=100)
    >>> family.parts(np.arange(1, family.last_level + 1)).tolist(), family.description
    ([4, 9, 25, 49], 'distinct squares of primes up to 100')
    """

    q: float = 1  # an int if it is whole
    source: Source = ALL
    cap: float = 1  # infinite for no limit
    max_part: int | None = None
    min_part: int | None = None  # for its name alone, since the source starts there
    sets: CopyRules | None = None

    @classmethod
    def of(
        cls,
        q: object = 1,
        source: object = "all",
        max_multiplicity: object = 1,
        max_part: object = None,
        multiplicities: object = None,
        min_part: object = None,
    ) -> "Family":
        """Return the family that the public arguments name, after checking them."""
        bound = None if max_part is None else int(MAX_PART.check_limit(max_part))
        power = check_power(q)
        try:
            family = cls(power, source_of(source), cap_of(max_multiplicity), bound)
        except RepeatedMemberError as error:
            raise narrowing.pointed_to_multiplicities(error, power, as_text=isinstance(source, str)) from None
        if family.source.is_finite and not replace(family, max_part=None).last_level:
            raise ParameterError("source", "the powers of all its members exceed 2e18; lower them or q")
        if bound and bound < (smallest := family.part(1)):
            cause = f"the smallest of these parts is {smallest:,}, so none would be left"
            raise ParameterError("max_part", cause, smallest if smallest <= MAX_PART.high else None)
        given = sets_of(multiplicities)
        if given.own:
            narrowing.check_named_parts(family, given)
        if min_part is not None:
            family = narrowing.from_least_part(family, int(MIN_PART.check_limit(min_part)))
        return family if multiplicities is None else narrowing.with_given_sets(family, given)

    @classmethod
    def of_parts(cls, parts: Integers, cap: float) -> "Family":
        """Return the family that has these increasing numbers as its parts."""
        return cls(1, Listed(tuple(parts.tolist())), cap)

    @property
    def arguments(self) -> dict[str, Any]:
        """Return the public arguments that give this family."""
        cap = self.rules.usual.most if self.rules.usual.is_cap else 1
        return {
            "q": self.q,
            "source": self.source.argument,
            "max_multiplicity": None if cap == math.inf else int(cap),
            "max_part": self.max_part,
            "multiplicities": self.rules.text,
            "min_part": self.min_part,
        }

    def with_cap(self, cap: float) -> "Family":
        """Return the same parts, each with all the multiplicities up to this cap."""
        return replace(self, cap=cap, sets=None)

    def with_sets(self, usual: CopySet, own: dict[int, CopySet]) -> "Family":
        """Return the same parts with these multiplicities. `own` may name parts that are out of bounds."""
        least, greatest = self.part(1), self.max_part or math.inf
        kept = sorted(pair for pair in own.items() if least <= pair[0] <= greatest and pair[1] != usual)
        if usual.is_cap and not kept:
            return self.with_cap(usual.most)
        rules = CopyRules(usual, tuple(kept))
        return replace(self, cap=max(copies.most for copies in rules.sets), sets=rules)

    @property
    def has_sets(self) -> bool:
        return self.sets is not None

    @cached_property
    def rules(self) -> CopyRules:
        """Return the multiplicities of every part, also where one cap gives them all."""
        return self.sets or capped_alike(self.cap)

    @cached_property
    def own_sets(self) -> OwnSets:
        own = [(part, copies.least) for part, copies in self.rules.own if part <= (self.max_part or part)]
        parts = np.array([part for part, _ in own], np.int64)
        levels = self.levels_of(parts) if own else parts
        return OwnSets(
            levels,
            frozenset(levels.tolist()),
            parts.astype(float),
            np.array([least for _, least in own], float),
        )

    @cached_property
    def own_levels(self) -> list[int]:
        return self.own_sets.levels.tolist() if self.sets else []

    def stretches(self, levels: range) -> Iterator[tuple[range, CopySet]]:
        """Cut a rising or falling run of levels where the set changes, and yield each piece with its set."""
        rising, pieces = levels[:: levels.step], []
        start = rising.start
        for index in range(bisect_left(self.own_levels, start), bisect_left(self.own_levels, rising.stop)):
            level = self.own_levels[index]
            pieces += [
                (range(start, level), self.rules.usual),
                (range(level, level + 1), self.rules.own[index][1]),
            ]
            start = level + 1
        pieces.append((range(start, rising.stop), self.rules.usual))
        return ((piece[:: levels.step], copies) for piece, copies in pieces[:: levels.step] if piece)

    def sets_on(self, levels: range) -> set[CopySet]:
        """Return the sets of those of these levels that can hold a part."""
        return {copies for _, copies in self.stretches(levels) if copies.runs}

    @property
    def is_distinct(self) -> bool:
        return self.cap == 1 and not self.sets

    @property
    def is_unlimited(self) -> bool:
        """Tell whether every part may occur any number of times."""
        return self.cap == math.inf and not self.sets

    @property
    def is_rounded(self) -> bool:
        """Tell whether q is not whole, so that the powers are rounded down."""
        return self.q % 1 != 0

    @property
    def is_bounded(self) -> bool:
        return self.last_level < ENDLESS

    @property
    def has_every_power(self) -> bool:
        """Tell whether the parts are 1, 2^q, 3^q, … without end, for a whole q."""
        return self.is_plain and self.max_part is None

    @cached_property
    def is_plain(self) -> bool:
        """Tell whether level j holds the part j^q, for a whole q."""
        return self.source.is_all_integers and not self.is_rounded

    @property
    def is_polynomial(self) -> bool:
        """Tell whether the parts are a polynomial in the level,
        along each class modulo the source's period.
        """
        return self.source.curve is not None and not self.is_rounded

    @property
    def is_the_papers(self) -> bool:
        """Tell whether the parts are all the distinct q-th powers,
        for which the limit theorems are proved.
        """
        return self.has_every_power and self.is_distinct

    @property
    def exponent(self) -> float | None:
        """Return the e for which ℓ_j is close to a multiple of j^e, or None for primes and lists."""
        return self.source.growth and self.source.growth * self.q

    @property
    def crowding_exponent(self) -> float:
        """Return what stands for q in κ and in first guesses: the `exponent`, or else q itself."""
        return self.exponent or self.q

    @property
    def limit_exponent(self) -> float | None:
        """Return what stands for q in the limit laws, or None if the parts have an end and so no such limit.

        The primes thin out more slowly than any power, so in the limit they act like the integers. Repeats
        become rare there, and so does any one part. So the sets matter only if the usual one lacks 1.
        """
        has_limit = not (self.max_part or self.is_bounded) and self.rules.usual.least == 1
        return self.crowding_exponent if has_limit else None

    @property
    def step(self) -> int | None:
        """Return the gap between neighbouring parts, if it is always the same and they share a cap."""
        return (
            self.source.modulus if len(self.source.residues) == 1 and self.q == 1 and not self.sets else None
        )

    def spacing(self, levels: range) -> int:
        """Return the greatest common divisor of the gaps between the parts on these levels; 0 for one part.

        Except in a list, the first few dozen periods stand for all.
        """
        some = self._telling(levels)
        chosen = np.arange(some.start, some.stop)
        if not self.is_spacing_certain(levels):  # near a whole q the gaps change only slowly
            spread = np.geomspace(levels[0], levels[-1], _TELLING_PERIODS).astype(np.int64)
            chosen = np.append(chosen, spread.clip(levels[0], levels[-1]))
        return int(np.gcd.reduce(np.diff(self.parts(chosen))))

    def is_spacing_certain(self, levels: range) -> bool:
        """Return whether `spacing` holds for all these levels. Rounded powers may break any pattern."""
        return not self.is_rounded or self._telling(levels) == levels

    def weight_divisor(self, levels: range) -> int:
        """Return the greatest number that is proved to divide the weight of any parts on these levels."""
        divisor = 0
        for piece, copies in self.stretches(levels):
            of_parts = (
                math.gcd(self.part(piece[0]), self.spacing(piece)) if self.is_spacing_certain(piece) else 1
            )
            if (divisor := math.gcd(divisor, copies.divisor * of_parts)) == 1:
                break
        return divisor

    def _telling(self, levels: range) -> range:
        return levels if self.source.is_finite else levels[: _TELLING_PERIODS * self.source.period + 1]

    @cached_property
    def last_level(self) -> int:
        """Return the number of allowed parts, or `ENDLESS`."""
        if self.max_part is None and not self.source.is_finite:
            return ENDLESS
        root = self.root_of(self.max_part or LARGEST)
        return ENDLESS if root > self.source.limit else int(self.source.levels(np.array([root]))[0])

    @cached_property
    def top_level(self) -> int:
        """Return the last level that a measure uses.

        Residues may have gaps so wide that parts would overflow.
        """
        if self.is_bounded or self.source.is_all_integers or not self.source.curve:
            return self.last_level
        return self.level_of(LARGEST)

    @cached_property
    def known_part(self) -> int:
        """Return the size up to which the parts are known. The primes have a table, which ends."""
        if self.root_of(LARGEST) <= self.source.limit:
            return LARGEST
        return int(powers.parts_of(np.array([int(self.source.limit)]), self.q)[0])

    def part(self, level: int) -> int:
        """Return the part on a level as a Python integer. A rounded part is exact up to 2^62."""
        member = level if self.source.is_all_integers else int(self.source.members(np.array([level]))[0])
        if not self.is_rounded:
            return member ** int(self.q)
        rough = float(member) ** self.q
        return int(rough) if rough > 2 * LARGEST else int(powers.parts_of(np.array([member]), self.q)[0])

    def parts(self, levels: Integers) -> Integers:
        """Return the parts on these levels, which must be at most 2^61."""
        return powers.parts_of(self.source.members(levels), self.q)

    def float_parts(self, start: int, stop: int) -> Floats:
        """Return the parts on a run of levels as floats. The array may be shared, and must not be changed."""
        for count in _KEPT_PARTS:
            if self.is_rounded and stop <= count:
                return _first_parts(self.q, self.source, count)[start:stop]
        return _float_parts(self.q, self.source, start, stop)

    def float_part(self, level: int) -> float:
        return float(level) ** self.q if self.is_plain else float(self.float_parts(level, level + 1)[0])

    def smooth_parts(self, places: Floats) -> Floats:
        """Return the parts at any places on the source's curve. Rounding down takes off a half on average."""
        parts = self._curve.root_at(places) ** self.q
        return parts - 0.5 if self.is_rounded else parts

    def slope(self, level: int) -> float:
        """Return by how much the parts grow in one period at this level,
        for a source that lies on a curve.
        """
        place = self._curve.place_of(level)
        step = max(0.5, 1e-6 * place)  # half a level is lost to rounding from 2^52 up
        rise = self._curve.root_at(place + step) - self._curve.root_at(place - step)
        return self.q * self._curve.root_at(place) ** (self.q - 1) * rise / (2 * step)

    def level_near(self, part: float) -> float:
        """Return a real level, which rounds down to the number of known parts up to this size."""
        if self.is_plain:
            return min(max(part, 0.0) ** (1 / self.q), ENDLESS)
        level = self.level_of(int(min(max(part, 0), self.known_part)))
        return level + 0.5 if part < self.known_part else level

    @cached_property
    def _curve(self) -> Curve:
        assert self.source.curve
        return self.source.curve

    def root_of(self, part: int) -> int:
        """Return the greatest integer k for which ⌊k^q⌋ is at most this part."""
        return int(powers.levels_of(np.array([min(max(part, 0), LARGEST)]), self.q)[0])

    def level_of(self, part: int) -> int:
        """Return the number of allowed parts up to this size, which is the level of the last of them."""
        return int(self.levels_of(np.array([min(max(part, 0), LARGEST)]))[0])

    def levels_of(self, parts: Integers) -> Integers:
        """Return the number of allowed parts up to each of these sizes, which lie from 0 to 2^61."""
        allowed = parts if self.max_part is None else np.minimum(parts, self.max_part)
        return self.source.levels(powers.levels_of(allowed, self.q))

    def for_kernels(self, part: int) -> Parts:
        """Return the family in the form that kernels take, valid for the parts up to this one."""
        root = self.root_of(min(part, self.max_part or part))
        return Parts(powers.power_of(self.q), self.source.for_kernels(root))

    def is_known_up_to(self, weight: int) -> bool:
        """Tell whether the source's table holds all the parts that this weight allows."""
        limit = self.source.limit
        return limit == math.inf or self.root_of(min(weight, self.max_part or weight)) <= limit

    def allows(self, parts: tuple[int, ...]) -> bool:
        """Tell whether these parts decrease, belong to the family and have allowed multiplicities."""
        copies = Counter(parts)
        if list(parts) != sorted(parts, reverse=True) or min(copies, default=1) < 1:
            return False
        if self.parts(self.levels_of(np.array([*copies], np.int64))).tolist() != [*copies]:
            return False
        if not self.sets:
            return max(copies.values(), default=0) <= self.cap
        return all(number in self.rules.of_part(part) for part, number in copies.items())

    def remainders(self, modulus: int) -> frozenset[int]:
        """Return the remainders that a part may leave.

        Where the parts are many and irregular, that is all.
        """
        if self.last_level <= 10**5:
            return frozenset((self.parts(np.arange(1, self.last_level + 1)) % modulus).tolist())
        if self.is_rounded:
            return frozenset(range(modulus))
        return frozenset(pow(root, int(self.q), modulus) for root in self.source.remainders(modulus))

    def total(self, level: int, above: int = 0) -> int:
        """Return the exact sum of the parts on the levels from `above` + 1 to `level`."""
        return total_between(self.q, self.source, above, level)

    def room(self, level: int, above: int = 0) -> float:
        """Return the most parts that the levels from `above` + 1 to `level` can hold."""
        return sum(len(piece) * copies.most for piece, copies in self.stretches(range(above + 1, level + 1)))

    def level_filled_by(self, count: float, levels: range) -> int | None:
        """Return the level of the `count`-th part as these levels fill in turn, or None if they overflow."""
        for piece, copies in self.stretches(levels):
            if count <= copies.most * len(piece):
                return piece[max(math.ceil(count / copies.most) - 1, 0)]
            count -= copies.most * len(piece)
        return None

    def full_weight(self, levels: range) -> float:
        """Return the weight with the most parts on each of these levels: an int, or infinite."""
        return sum(
            copies.most * self.total(piece[-1], piece[0] - 1) for piece, copies in self.stretches(levels)
        )

    def lightest(self, length: int, above: int = 0) -> float:
        """Return the least weight of so many parts above a level: an int, or infinite if they do not fit.

        Like `heaviest`, it heeds only each set's greatest member. Where a set has gaps, it is a bound.
        """
        return self._filled(range(above + 1, self.last_level + 1), length)

    def heaviest(self, length: int, last_level: int) -> int:
        """Return the greatest weight of so many parts on the levels up to this one, which must have room."""
        return int(self._filled(range(last_level, 0, -1), length))

    def _filled(self, levels: range, length: int) -> float:
        """Return the weight of so many parts as these levels fill in turn; infinite if they overflow."""
        weight = 0
        for piece, copies in self.stretches(levels):
            if not (cap := int(min(copies.most, length + 1))):
                continue
            if full := piece[: length // cap]:
                weight += cap * self.total(max(full[0], full[-1]), min(full[0], full[-1]) - 1)
            length -= cap * len(full)
            if len(full) < len(piece):
                return weight + (length and length * self.part(piece[len(full)]))
        return math.inf if length else weight

    def most_parts(self, weight: int) -> int:
        """Return the greatest length of any partition up to this weight, where all parts share a cap."""
        if self.is_unlimited:
            return weight // self.part(1)
        last, share = self.level_of(weight), weight // int(self.cap)
        top = 1
        while top < last and self.total(top) <= share:
            top *= 2
        full = bisect_right(range(min(top, last) + 1), share, key=self.total) - 1
        extra = (weight - int(self.cap) * self.total(full)) // self.part(full + 1) if full < last else 0
        return full * int(self.cap) + extra

    @property
    def noun(self) -> str:
        """Return the name of the parts, such as "squares" or "cubes of primes up to 1,000"."""
        return naming.noun_of(self.q, self.source, self.min_part, self.max_part)

    @property
    def description(self) -> str:
        """Return the parts' name with the cap, such as "distinct squares" or "cubes,
        each used at most 2 times".
        """
        if self.sets:
            return naming.with_sets(self.noun, self.sets)
        if self.is_distinct:
            return f"distinct {self.noun}"
        if self.is_unlimited:
            return f"{self.noun}, which may repeat"
        return f"{self.noun}, each used at most {self.cap:,} times"


def check_power(q: object) -> float:
    """Return q after checking it, as an int if it is whole."""
    checked = POWER.check(q)
    return checked if checked % 1 else int(checked)


def cap_of(max_multiplicity: object) -> float:
    return math.inf if max_multiplicity is None else MULTIPLICITY.check_limit(max_multiplicity)


@kernel
def part_on(level: int, parts: Parts) -> int:
    return powers.part_at(member_at(level, parts.members), parts.power)


@kernel
def level_under(part: int, parts: Parts) -> int:
    """Return the highest level whose part is at most this."""
    return members_up_to(powers.level_at(max(part, 0), parts.power), parts.members)


@kept(16)
def _first_parts(q: float, source: Source, count: int) -> Floats:
    return _float_parts(q, source, 0, count)


def _float_parts(q: float, source: Source, start: int, stop: int) -> Floats:
    make_room_for(_BYTES_A_TERM * (stop - start))
    members = source.members(np.arange(start, stop, dtype=np.int64))
    parts = members.astype(float) ** q
    if q % 1:
        small = parts < 2.0**53  # a float cannot tell the rounding of the others
        parts[small] = powers.parts_of(members[small], q)
    return parts

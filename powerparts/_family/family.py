"""A family of partitions (the paper's section 2.3): the allowed parts, and how often each may occur.

The parts are ℓ_j = ⌊a_j^q⌋, where a₁ < a₂ < … is the source. We call j the level of ℓ_j, and the most copies
of one part its cap K. Level 0 has the part 0, for no part at all.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from powerparts._family import powers
from powerparts._family.powers import Power
from powerparts._family.reading import source_of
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
ENDLESS = 2**62  # the last level of a family that has none
_TELLING_PERIODS = 64  # their gaps have no more in common than those of all the parts
_BYTES_A_TERM = 64  # of a sum over levels, with the arrays on the way to it
_KEPT_PARTS = (11_000, 2**17 + 1000)  # rounding is slow, and sums ask for the first levels again and again
# In words, because a number of parts often stands before them.
_POWER_NAMES: dict[float, str] = {
    2: "squares",
    3: "cubes",
    4: "fourth powers",
    5: "fifth powers",
    6: "sixth powers",
    7: "seventh powers",
    8: "eighth powers",
    9: "ninth powers",
    10: "tenth powers",
}


class Parts(NamedTuple):
    """A family's parts as the kernels see them, without its `max_part`."""

    power: Power
    members: Members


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

    @classmethod
    def of(
        cls, q: object = 1, source: object = "all", max_multiplicity: object = 1, max_part: object = None
    ) -> "Family":
        """Return the family that the public arguments name, after checking them."""
        bound = None if max_part is None else int(MAX_PART.check_limit(max_part))
        family = cls(check_power(q), source_of(source), cap_of(max_multiplicity), bound)
        if not replace(family, max_part=None).last_level:
            raise ParameterError("source", "the powers of all its members exceed 2e18; lower them or q")
        if bound and bound < (smallest := family.part(1)):
            cause = f"the smallest of these parts is {smallest:,}, so none would be left"
            raise ParameterError("max_part", cause, smallest if smallest <= MAX_PART.high else None)
        return family

    @classmethod
    def of_parts(cls, parts: Integers, cap: float) -> "Family":
        """Return the family that has these increasing numbers as its parts."""
        return cls(1, Listed(tuple(parts.tolist())), cap)

    @property
    def arguments(self) -> dict[str, Any]:
        """Return the public arguments that give this family."""
        repeats = None if self.is_unlimited else int(self.cap)
        return {
            "q": self.q,
            "source": self.source.argument,
            "max_multiplicity": repeats,
            "max_part": self.max_part,
        }

    @property
    def is_distinct(self) -> bool:
        return self.cap == 1

    @property
    def is_unlimited(self) -> bool:
        """Tell whether a part may occur any number of times."""
        return self.cap == math.inf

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

        The primes thin out more slowly than any power, so in the limit they act like the integers.
        """
        return None if self.max_part or self.is_bounded else self.crowding_exponent

    @property
    def step(self) -> int | None:
        """Return the gap between any two neighbouring parts, or None unless it is always the same."""
        return self.source.modulus if len(self.source.residues) == 1 and self.q == 1 else None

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
        return self.root_of(min(weight, self.max_part or weight)) <= self.source.limit

    def allows(self, parts: tuple[int, ...]) -> bool:
        """Tell whether these parts decrease, belong to the family and keep to its cap."""
        if not parts:
            return True
        array = np.array(parts, np.int64)
        levels, repeats = self.levels_of(array.clip(0)), np.unique(array, return_counts=True)[1]
        is_in_order = (np.diff(array) <= 0).all() and levels[-1] > 0
        return bool(is_in_order and (self.parts(levels) == array).all() and repeats.max() <= self.cap)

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

    def room(self, levels: int) -> float:
        """Return the most parts that so many levels can hold."""
        return levels * self.cap if levels > 0 else 0

    def lightest(self, length: int, above: int = 0) -> float:
        """Return the least weight of so many parts above a level: an int, or infinite if they do not fit."""
        if length > self.room(self.last_level - above):
            return math.inf
        levels, extra = divmod(length, int(min(self.cap, length + 1)))
        full = levels and int(self.cap) * self.total(above + levels, above)
        return full + (extra and extra * self.part(above + levels + 1))

    def heaviest(self, length: int, last_level: int) -> int:
        """Return the greatest weight of so many parts on the levels up to this one, which must have room."""
        levels, extra = divmod(length, int(min(self.cap, length + 1)))
        below = last_level - levels
        full = levels and int(self.cap) * self.total(last_level, below)
        return full + (extra and extra * self.part(below))

    def most_parts(self, weight: int) -> int:
        """Return the greatest length of any partition up to this weight."""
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
        noun = _POWER_NAMES.get(self.q, f"parts ⌊j^{self.q:g}⌋")
        if self.q == 1:
            noun = self.source.noun
        elif not self.source.is_all_integers:
            noun += f" of {self.source.noun}"
        return noun if self.max_part is None else f"{noun} up to {self.max_part:,}"

    @property
    def description(self) -> str:
        """Return the parts' name with the cap, such as "distinct squares" or "cubes,
        each used at most 2 times".
        """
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

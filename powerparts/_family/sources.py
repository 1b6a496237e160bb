"""The sequences of roots. The parts are the q-th powers of a source's members.

Members increase, and the j-th of them stands on level j. Level 0 has the member 0, for no part at all.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from powerparts._support.arrays import Integers
from powerparts._support.budget import heed
from powerparts._support.errors import ParameterError
from powerparts._support.jit import kernel
from powerparts._support.lazy import cached_property
from powerparts._support.memory import LongestTables, make_room_for
from powerparts._support.numbers import format_number

LARGEST = 2**61  # no member and no part is larger
PRIME_LIMIT = 250_000_000  # the table then takes 110 MB
_SEGMENT = 2**20  # odd numbers that are sieved together
EVERY, _PERIODIC, _TRIANGULAR, _LISTED = range(4)


class Members(NamedTuple):
    """A source in the form that kernels take."""

    kind: int
    modulus: int
    values: Integers  # the members of the first period, the whole list, or the triangular levels skipped


class Steady(NamedTuple):
    """From the `member` on, each member is at most `ratio` times the one before."""

    member: int
    ratio: float


class Source(ABC):
    """An increasing sequence of whole numbers a₁, a₂, …, whose powers are a family's parts.

    Other rooms read the attributes below, and never test a source's type. The defaults claim nothing, so a
    new source overrides only what holds for it.
    """

    skipped = 0  # the first members are left out, so many of them, and level 1 has the next
    limit: float = math.inf  # its members are known up to here
    is_finite = False  # it is a list, so nothing about one member follows from the others
    growth: int | None = None  # a_j is close to `leading_coefficient`·j^growth
    period = 1  # the number of levels after which the pattern of its gaps repeats
    modulus: int = 1
    residues: tuple[int, ...] = ()  # if any: it fills these classes, from 1 to the modulus, from its start on
    fills_coprime_classes = False  # its members fall evenly into the classes that are prime to any modulus
    has_odd_squares = False  # 8a + 1 runs through the odd squares

    @property
    def is_all_integers(self) -> bool:
        """Tell whether the members are 1, 2, 3, …."""
        return self.is_consecutive and not self.skipped

    @property
    def is_consecutive(self) -> bool:
        """Tell whether the members are all the integers from the first of them on."""
        return self.residues == (1,) and self.modulus == 1

    @property
    def steady(self) -> Steady | None:
        """Return a bound on how fast the members grow in the end, or None if they have an end."""
        return None

    def without_first(self, levels: int) -> "Source":
        """Return the source without the members on its lowest levels. It keeps its name."""
        return replace(self, skipped=self.skipped + levels)  # type: ignore[type-var]

    @property
    def leading_coefficient(self) -> float:
        """Return the limit of a_j / j^growth, for a source that has a `growth`."""
        return 1.0

    @property
    def curve(self) -> "Curve | None":
        """Return the smooth curve that the members lie on, if there is one. Sums along it are integrals."""
        return None

    def without_common_factor(self) -> tuple["Source", int]:
        """Return the source with each member divided by their greatest common divisor, and that divisor."""
        return self, 1

    @property
    @abstractmethod
    def argument(self) -> str | tuple[int, ...]:
        """Return what a user passes as `source` to get this one."""

    @property
    @abstractmethod
    def noun(self) -> str:
        """Return the name of the members, in the plural."""

    @abstractmethod
    def for_kernels(self, member: int) -> Members:
        """Return the source in the form that kernels take, valid for the members up to this one."""

    @abstractmethod
    def remainders(self, modulus: int) -> set[int]:
        """Return the remainders that the members leave."""

    @property
    def text(self) -> str:
        """Return the argument as a link or a flag has it."""
        argument = self.argument
        return argument if isinstance(argument, str) else ",".join(map(str, argument))

    def members(self, levels: Integers) -> Integers:
        """Return the member on each of these levels."""
        found = levels.astype(np.int64).ravel()
        to_members(found, self.for_kernels(self._above(levels)))
        return found.reshape(levels.shape)

    def levels(self, members: Integers) -> Integers:
        """Return how many members are at most each of these numbers."""
        table = self.for_kernels(int(members.max(initial=0)))
        return _levels(members.ravel(), table).reshape(members.shape)

    def listed_up_to(self, level: int) -> Integers:
        """Return the members of a source that has no curve,
        at least as far as this level if it has that many.
        """
        return self.for_kernels(self._above(np.array([level]))).values

    def _above(self, levels: Integers) -> int:
        """Return a bound on the members of these levels, for a source that makes its list as it is needed."""
        return 0


class Curve(Source):
    """A source whose members are the values of a smooth function, at places that repeat with the period 1.

    The numbers that are 2 or 3 modulo 5 are 5t at the places t = 0.4, 0.6, 1.4, 1.6, …. The methods take a
    number or an array.
    """

    @property
    def curve(self) -> "Curve":
        return self

    @property
    def classes(self) -> tuple[tuple[int, ...], int]:
        """Return the places of the first period, as numerators and their denominator."""
        return (1 + self.skipped,), 1

    def place_of(self, levels: Any) -> Any:
        """Return the place of each level's member."""
        numerators, denominator = self.classes
        if denominator == 1:
            return levels + (numerators[0] - 1.0)
        return (levels - 1) // self.period + np.array(numerators)[(levels - 1) % self.period] / denominator

    @abstractmethod
    def root_at(self, places: Any) -> Any:
        """Return the function's value at each place."""

    @abstractmethod
    def place_at(self, roots: Any) -> Any:
        """Return the place at which the function has each value."""


@dataclass(frozen=True)
class Residues(Curve):
    """The positive integers in some classes modulo a number."""

    modulus: int
    residues: tuple[int, ...]
    skipped: int = 0
    growth = 1

    @cached_property
    def period(self) -> int:  # type: ignore[override]
        return len(self.residues)

    @property
    def leading_coefficient(self) -> float:
        return self.modulus / len(self.residues)

    @cached_property
    def classes(self) -> tuple[tuple[int, ...], int]:
        places = (divmod(self.skipped + level, self.period) for level in range(self.period))
        return tuple(periods * self.modulus + self.residues[index] for periods, index in places), self.modulus

    @property
    def steady(self) -> Steady:
        return Steady(15 * self.modulus, 16 / 15)

    def without_common_factor(self) -> tuple[Source, int]:
        factor = math.gcd(self.modulus, *self.residues)
        residues = tuple(each // factor for each in self.residues)
        return Residues(self.modulus // factor, residues, self.skipped), factor

    @property
    def argument(self) -> str:
        if self.residues == (1,) and self.modulus <= 2:
            return "all" if self.is_consecutive else "odd"
        return f"{','.join(map(str, self._usual_residues))} mod {self.modulus}"

    @property
    def noun(self) -> str:
        if self.residues == (1,) and self.modulus <= 2:
            return "integers" if self.is_consecutive else "odd numbers"
        if self.residues == (self.modulus,):
            return f"multiples of {self.modulus:,}"
        if len(self.residues) > 4:
            return f"numbers in {len(self.residues)} classes modulo {self.modulus:,}"
        return f"numbers that are {' or '.join(map(str, self._usual_residues))} modulo {self.modulus:,}"

    def for_kernels(self, member: int) -> Members:
        kind = EVERY if self.is_all_integers else _PERIODIC
        return Members(kind, self.modulus, np.array(self.classes[0], np.int64))

    def remainders(self, modulus: int) -> set[int]:
        step = math.gcd(modulus, self.modulus)
        return {each for residue in self.residues for each in range(residue % step, modulus, step)}

    def root_at(self, places: Any) -> Any:
        return places if self.modulus == 1 else places * self.modulus

    def place_at(self, roots: Any) -> Any:
        return roots if self.modulus == 1 else roots / self.modulus

    def members(self, levels: Integers) -> Integers:
        return levels if self.is_all_integers else super().members(levels)

    def levels(self, members: Integers) -> Integers:
        return members if self.is_all_integers else super().levels(members)

    @property
    def _usual_residues(self) -> list[int]:
        return sorted(residue % self.modulus for residue in self.residues)


@dataclass(frozen=True)
class Triangular(Curve):
    skipped: int = 0
    steady = Steady(465, 16 / 15)  # the ratio is (j + 2)/j, and this is the 30th
    argument = "triangular"
    noun = "triangular numbers"
    growth = 2
    leading_coefficient = 0.5
    has_odd_squares = True

    def for_kernels(self, member: int) -> Members:
        return Members(_TRIANGULAR, 1, np.array([self.skipped], np.int64))

    def remainders(self, modulus: int) -> set[int]:
        return {level * (level + 1) // 2 % modulus for level in range(2 * modulus)}

    def root_at(self, places: Any) -> Any:
        return places * (places + 1) / 2

    def place_at(self, roots: Any) -> Any:
        return (2 * roots + 0.25) ** 0.5 - 0.5


@dataclass(frozen=True)
class Primes(Source):
    skipped: int = 0
    steady = Steady(3275, 1.008)  # from there on, a prime follows x within x/(2·log²x) (Dusart 1998)
    argument = "primes"
    noun = "primes"
    limit = PRIME_LIMIT
    fills_coprime_classes = True  # by the prime number theorem for progressions

    def for_kernels(self, member: int) -> Members:
        if member > PRIME_LIMIT:
            raise ParameterError("source", f"the primes are listed up to {format_number(PRIME_LIMIT)} only")
        reach = 4096
        while reach < member:
            reach *= 4
        return Members(_LISTED, 1, _primes_up_to(min(reach, PRIME_LIMIT))[self.skipped :])

    def remainders(self, modulus: int) -> set[int]:
        coprime = {each for each in range(modulus) if math.gcd(each, modulus) == 1}
        return coprime | {
            int(prime) % modulus for prime in self.for_kernels(modulus).values if prime <= modulus
        }

    def _above(self, levels: Integers) -> int:
        """Return j·log(j·log j), which exceeds the j-th prime from j = 6 (Rosser and
        Schoenfeld 1962, 3.13).
        """
        level = max(int(levels.max(initial=0)) + self.skipped, 6)
        return min(int(level * math.log(level * math.log(level))), PRIME_LIMIT)


@dataclass(frozen=True)
class Listed(Source):
    """A finite list of increasing numbers."""

    values: tuple[int, ...] = field(repr=False)
    name: str = ""
    skipped: int = 0
    is_finite = True

    def __repr__(self) -> str:
        return f"Listed({self.text}, skipped={self.skipped})"  # caches are keyed by it

    def __hash__(self) -> int:
        return hash((len(self.values), self.values[:3], self.values[-3:]))

    @property
    def argument(self) -> str | tuple[int, ...]:
        return self.name or self.values

    @property
    def noun(self) -> str:
        return "Fibonacci numbers" if self.name else "numbers from the list"

    def without_common_factor(self) -> tuple[Source, int]:
        members = self.values[self.skipped :]
        if (factor := math.gcd(*members)) == 1:
            return self, 1
        return Listed(tuple(each // factor for each in members)), factor

    @property
    def steady(self) -> Steady | None:
        """Return a bound for the Fibonacci numbers, which go on beyond their list."""
        return Steady(5, 13 / 8) if self.name else None

    def for_kernels(self, member: int) -> Members:
        return self._table

    def remainders(self, modulus: int) -> set[int]:
        return set(np.unique(self._table.values % modulus).tolist())

    @cached_property
    def _table(self) -> Members:
        return Members(_LISTED, 1, np.array(self.values[self.skipped :], np.int64))


def _fibonacci_numbers() -> tuple[int, ...]:
    numbers = [1, 2]
    while numbers[-1] + numbers[-2] <= LARGEST:
        numbers.append(numbers[-1] + numbers[-2])
    return tuple(numbers)


ALL, ODD = Residues(1, (1,)), Residues(2, (1,))
NAMED: dict[str, Source] = {
    "all": ALL,
    "odd": ODD,
    "primes": Primes(),
    "triangular": Triangular(),
    "fibonacci": Listed(_fibonacci_numbers(), "fibonacci"),
}


_sieved = LongestTables(1)


def _primes_up_to(reach: int) -> Integers:
    primes = _sieved.reaching("primes", reach, lambda: _sieve(reach))
    return primes[: primes.searchsorted(reach, "right")]


def _sieve(reach: int) -> Integers:
    """Return the primes up to `reach`, by Eratosthenes' sieve on the odd numbers, a segment at a time."""
    root = math.isqrt(reach)
    sieving = _sieve(root)[1:].tolist() if root > 2 else []
    make_room_for(13 * reach / math.log(reach))  # 4 bytes a prime, and then 8
    found = [np.array([2], np.int32)]
    for start in range(3, reach + 1, 2 * _SEGMENT):
        heed()
        is_prime = np.ones(min(_SEGMENT, (reach - start) // 2 + 1), bool)
        for prime in sieving:
            multiple = prime * max(prime, -(-start // prime) | 1)
            is_prime[(multiple - start) // 2 :: prime] = False
        found.append((start + 2 * np.flatnonzero(is_prime)).astype(np.int32))
    return np.concatenate(found, dtype=np.int64)


@kernel
def member_at(level: int, members: Members) -> int:
    """Return the member on a level, or `LARGEST` beyond the end of a list."""
    kind, modulus, values = members
    if kind == EVERY or level <= 0:
        return level
    if kind == _TRIANGULAR:
        return (level + values[0]) * (level + values[0] + 1) // 2
    if kind == _LISTED:
        return values[level - 1] if level <= values.size else LARGEST
    return (level - 1) // values.size * modulus + values[(level - 1) % values.size]


@kernel
def members_up_to(value: int, members: Members) -> int:
    """Return the number of members up to this value, which is the level of the last of them."""
    kind, modulus, values = members
    if kind == EVERY or value <= 0:
        return max(value, 0)
    if kind == _TRIANGULAR:
        near = int(math.sqrt(2.0 * value))
        return max(near - (near * (near + 1) // 2 > value) - values[0], 0)
    periods = max(value - values[0], 0) // modulus if kind == _PERIODIC else 0
    rest, low, high = value - periods * modulus, 0, values.size
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if values[middle] <= rest else (low, middle)
    return periods * values.size + low


@kernel
def to_members(levels: Integers, members: Members) -> None:
    """Replace each level by its member, in place."""
    for index in range(levels.size):
        levels[index] = member_at(levels[index], members)


@kernel
def _levels(values: Integers, members: Members) -> Integers:
    found = np.empty(values.size, np.int64)
    for index in range(values.size):
        found[index] = members_up_to(values[index], members)
    return found

"""The paper's sets B_ℓ (section 2.3): the numbers of copies that a part ℓ may have.

Every set holds 0. Its other members are kept as runs, which are arithmetic progressions, so that a sum over a
set is a few geometric series. A cap K is the one run 1, 2, …, K.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from powerparts._support.arrays import Integers
from powerparts._support.jit import kernel
from powerparts._support.lazy import cached_property

OPEN = 2**62  # for kernels, the last member of a run that has none


class CopyRun(NamedTuple):
    """The numbers start, start + step, …, last. The last may be infinite."""

    start: int
    step: int
    last: float

    @property
    def size(self) -> float:
        return math.inf if self.last == math.inf else (int(self.last) - self.start) // self.step + 1

    def up_to(self, most: int) -> range:
        return range(self.start, int(min(self.last, most)) + 1, self.step)


class CopyMove(NamedTuple):
    """One step in building a polynomial P(w): to P·(1 + w^copies) if it `doubles`, else 1 + w^copies·P."""

    doubles: bool
    copies: int


@dataclass(frozen=True)
class CopySet:
    """A set B of numbers of copies. Its generating function is F(w) = Σ w^k over the k in B.

    >>> rare = CopySet.of([2, 3])
    >>> [copies in rare for copies in range(5)], rare.text
    ([True, False, True, True, False], '0,2,3')
    """

    runs: tuple[CopyRun, ...]

    @classmethod
    def of(cls, members: Iterable[int], endless: CopyRun | None = None) -> "CopySet":
        """Return the set of these members and an endless run. Equal sets get the same runs."""
        finite = sorted(set(members) - {0})
        if endless is None:
            return cls(_as_runs(finite))
        start, step = endless.start or endless.step, endless.step
        passed = range(start, max(finite, default=0) + 1, step)
        finite, start = sorted({*finite, *passed}), start + len(passed) * step
        while finite and finite[-1] == start - step:
            start = finite.pop()
        return cls((*_as_runs(finite), CopyRun(start, step, math.inf)))

    @classmethod
    def of_run(cls, run: CopyRun) -> "CopySet":
        """Return the set of 0 and one run, however long."""
        if run.last == math.inf:
            return cls.of([], run)
        members = run.up_to(int(run.last))[run.start == 0 :]
        return cls((_run_of(members),) if members else ())

    @property
    def most(self) -> float:
        return self.runs[-1].last if self.runs else 0

    @property
    def least(self) -> float:
        """Return the fewest copies of a part that occurs, which is infinite if it never does."""
        return self.runs[0].start if self.runs else math.inf

    @cached_property
    def is_progression(self) -> bool:
        """Tell whether the set is 0, d, 2d, … up to its end. Then F(w) is one geometric series."""
        return not self.runs or (len(self.runs) == 1 and self.runs[0].start == self.runs[0].step)

    @cached_property
    def is_cap(self) -> bool:
        """Tell whether the set has every number up to its greatest."""
        return not self.runs or (self.is_progression and self.least == 1)

    @cached_property
    def divisor(self) -> int:
        """Return the greatest common divisor of the members, which is 0 for the set {0}."""
        return math.gcd(*(run.start for run in self.runs), *(run.step for run in self.runs if run.size > 1))

    @cached_property
    def widest_gap(self) -> int:
        """Return the greatest difference between two neighbouring members."""
        gaps, last = [0], 0.0
        for run in self.runs:
            gaps += [int(run.start - last), run.step if run.size > 1 else 0]
            last = run.last
        return max(gaps)

    def __contains__(self, copies: int) -> bool:
        return copies == 0 or any(copies in run.up_to(copies) for run in self.runs)

    def holds(self, copies: Integers) -> NDArray[np.bool_]:
        """Tell which of these numbers are members."""
        found = copies == 0
        for start, step, last in self.runs:
            found |= (copies >= start) & (copies <= last) & ((copies - start) % step == 0)
        return found

    def members(self, most: int) -> Iterator[int]:
        """Yield the members from 1 to `most`."""
        for run in self.runs:
            yield from run.up_to(most)

    def count(self, most: int) -> int:
        """Return the number of members from 1 to `most`."""
        return sum(len(run.up_to(most)) for run in self.runs)

    def up_to(self, most: int) -> "CopySet":
        """Return the set without its members above `most`."""
        kept = [members for run in self.runs if (members := run.up_to(most))]
        return CopySet(tuple(_run_of(members) for members in kept))

    def at_least(self, least: int) -> "CopySet":
        """Return the set without its members from 1 to `least` − 1."""
        kept = (run for run in self.runs if run.last >= least)
        starts = (
            (start + max(-((start - least) // step), 0) * step, step, last) for start, step, last in kept
        )
        return CopySet(tuple(CopyRun(*run) for run in starts))

    @cached_property
    def vacancies(self) -> "CopySet":
        """Return the set of the numbers K − k, where K is the greatest member. It must be finite."""
        if self.is_progression:
            return self
        most = int(self.most)
        mirrored = (range(most - int(last), most - start + 1, step) for start, step, last in self.runs[::-1])
        positive = [members[1:] if members[0] == 0 else members for members in mirrored]
        return CopySet(tuple(_run_of(members) for members in (*positive, range(most, most + 1)) if members))

    def moves(self, most: int) -> list[CopyMove]:
        """Return the steps that build F(w) from 1, without its terms above w^most.

        The last run is built in binary, and the members below it are added by Horner's rule.
        """
        kept = self.up_to(most)
        if not kept.runs:
            return []
        start, step, _ = top = kept.runs[-1]
        lower = [] if kept.is_progression else [0, *kept.members(start)]
        moves, terms = [], 1
        for digit in f"{int(top.size) + kept.is_progression:b}"[1:]:
            moves.append(CopyMove(True, terms * step))
            terms *= 2
            if digit == "1":
                moves.append(CopyMove(False, step))
                terms += 1
        return moves + [CopyMove(False, int(gap)) for gap in np.diff(lower)[::-1]]

    @property
    def text(self) -> str:
        """Return the set as a link or a flag has it, such as "0,2..any"."""
        items = ["0"]
        for start, step, last in self.runs:
            if last - start <= (1 if step == 1 else 3) * step:
                items += map(str, range(start, int(last) + 1, step))
            else:
                end = "any" if last == math.inf else last
                items.append(f"{start}..{end}" + (f" by {step}" if step > 1 else ""))
        return ",".join(items)


@lru_cache(maxsize=256)
def at_most(cap: float) -> CopySet:
    """Return the set of all the numbers up to a cap, which may be infinite."""
    return CopySet((CopyRun(1, 1, cap if cap == math.inf else int(cap)),) if cap else ())


def _run_of(members: range) -> CopyRun:
    """Return a run for these members. A single one is its own step, so that {0, k} is a progression."""
    return CopyRun(members[0], members.step if len(members) > 1 else members[0], members[-1])


def _as_runs(members: list[int]) -> tuple[CopyRun, ...]:
    """Cut increasing numbers into runs, each as long as it can be. A mere pair must not break a later run."""
    runs, start = [], 0
    while start < len(members):
        stop = min(start + 2, len(members))
        step = members[stop - 1] - members[start] or 1
        while stop < len(members) and members[stop] - members[stop - 1] == step:
            stop += 1
        if stop - start == 2 and step > 1 and stop < len(members):
            stop -= 1
        runs.append(_run_of(range(members[start], members[stop - 1] + 1, step)))
        start = stop
    return tuple(runs)


class CopyTable(NamedTuple):
    """The sets of a family in the form that kernels take."""

    parts: Integers  # that have a set of their own, increasing
    firsts: Integers  # the first row of each of their sets, then of the usual one, and then the end
    runs: Integers  # a row for each run: its start, its step, and its last member or `OPEN`


@dataclass(frozen=True)
class CopyRules:
    """The `usual` set, and the parts that have one of their `own`, in increasing order."""

    usual: CopySet
    own: tuple[tuple[int, CopySet], ...] = ()

    def __repr__(self) -> str:
        return f"CopyRules({self.usual.text}; {self._own_text})"  # caches are keyed by it

    def __hash__(self) -> int:
        return hash((self.usual, len(self.own), self.own[:3]))

    @cached_property
    def _by_part(self) -> dict[int, CopySet]:
        return dict(self.own)

    def of_part(self, part: int) -> CopySet:
        return self._by_part.get(part, self.usual)

    @cached_property
    def sets(self) -> tuple[CopySet, ...]:
        """Return the different sets, the usual one first."""
        return tuple(dict.fromkeys([self.usual, *self._by_part.values()]))

    def kinds_of(self, parts: np.ndarray) -> Integers:
        """Return for each of these parts the place of its set among `sets`."""
        own_parts, kinds = self._kinds
        places = own_parts.searchsorted(parts)
        return np.where(own_parts[places] == parts, kinds[places], 0)

    @cached_property
    def _kinds(self) -> tuple[Integers, Integers]:
        place_of = {copies: place for place, copies in enumerate(self.sets)}
        kinds = [place_of[copies] for _, copies in self.own]
        return np.array([*self._by_part, np.iinfo(np.int64).max]), np.array([*kinds, 0])

    @property
    def text(self) -> str | None:
        """Return the argument `multiplicities`. A usual set that is a cap is left to `max_multiplicity`."""
        usual = "" if self.usual.is_cap else self.usual.text
        return "; ".join(filter(None, (usual, self._own_text))) or None

    @property
    def _own_text(self) -> str:
        def text_of(copies: CopySet) -> str:
            if not copies.is_cap:
                return copies.text
            return "any" if copies.most == math.inf else str(copies.most)

        return "; ".join(f"{part}:{text_of(copies)}" for part, copies in self.own)

    @cached_property
    def for_kernels(self) -> CopyTable:
        sets = [*self._by_part.values(), self.usual]
        rows = [(start, step, min(last, OPEN)) for copies in sets for start, step, last in copies.runs]
        firsts = np.cumsum([0, *(len(copies.runs) for copies in sets)])
        return CopyTable(
            np.array([*self._by_part], np.int64), firsts, np.array(rows, np.int64).reshape(-1, 3)
        )


@lru_cache(maxsize=64)
def capped_alike(cap: float) -> CopyRules:
    return CopyRules(at_most(cap))


@kernel
def rows_of(table: CopyTable, part: int) -> tuple[int, int]:
    """Return the first row of a part's set, and the row after its last."""
    low, high = 0, table.parts.size
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if table.parts[middle] < part else (low, middle)
    if low < table.parts.size and table.parts[low] != part:
        low = table.parts.size
    return table.firsts[low], table.firsts[low + 1]


@kernel
def most_copies(table: CopyTable, part: int) -> int:
    first, stop = rows_of(table, part)
    return table.runs[stop - 1, 2] if stop > first else 0


@kernel
def member_from(table: CopyTable, part: int, copies: int) -> int:
    """Return the least member of a part's set that is at least `copies` ≥ 1, or `OPEN` if there is none."""
    first, stop = rows_of(table, part)
    for row in range(first, stop):
        start, step = table.runs[row, 0], table.runs[row, 1]
        if copies <= table.runs[row, 2]:
            return start + max(-((start - copies) // step), 0) * step
    return OPEN

"""The proof that a list of exceptions is complete, by Richert's (1949) induction.

Suppose that R consecutive weights are sums of the parts on the first k levels. If the next part ℓ is at most
R, then adding it to each of them lengthens that run to R + ℓ. If no part is more than twice the one before,
the next part is again at most the run, and so on for ever. Then every weight from the start of the run is a
sum.

With the multiplicities 0, d, …, cd a level needs d·ℓ ≤ R and adds c·d·ℓ, so the parts may grow by the factor
c + 1. A part without a limit on its copies carries a run on by itself, as in the coin problem.
"""

import math
from dataclasses import dataclass

from powerparts._counting.congruences import congruences
from powerparts._counting.sieve.bits import FULL
from powerparts._counting.sieve.table import SumTable
from powerparts._counting.space import LENGTH, Space
from powerparts._family.copies import CopySet
from powerparts._family.family import Family
from powerparts._family.sources import LARGEST
from powerparts._support import rates
from powerparts._support.arrays import Words
from powerparts._support.jit import kernel

_ROUNDING = 1.01  # by so much may rounding down raise the ratio of two parts from 100 up
_FIRST_LEVELS = 64  # among which a proof must first be possible


@dataclass(frozen=True)
class Induction:
    """Every weight from `start` on is a sum, as those up to `end` are with parts up to `largest`."""

    start: int
    end: int
    largest: int

    @property
    def words(self) -> str:
        run = f"every number from {self.start:,} to {self.end:,} is a sum of parts up to {self.largest:,}"
        return f"{run}, and Richert's induction carries that on without end"


def why_no_induction(space: Space) -> str | None:
    """Return why no run of sums can prove anything for a space's family and lengths, or None if one might."""
    family, levels = space.family, range(1, space.family.top_level + 1)
    lengths = range(space.shortest, space.longest + 1)
    is_endless = _is_endless(family)
    knows_all_remainders = not (is_endless and family.is_bounded)  # Fibonacci numbers are cut off at 2e18
    known = congruences(family, lengths) if space.longest and knows_all_remainders else []
    for modulus, remainders, subject in known[:1]:
        missed = next(each for each in range(modulus) if each not in remainders)
        return f"there are infinitely many, since {subject} is {missed:,} modulo {modulus:,}"
    if not is_endless and min(family.room(levels[-1]), space.longest) < LENGTH.high:
        return "there are infinitely many, since these parts have only so many sums"
    if space.longest < LENGTH.high:
        return "Richert's induction adds ever more parts, so it proves nothing where their number is limited"
    if _self_carrying(family, levels[-1]) < math.inf or (is_endless and _keeps_pace(family)):
        return None
    if is_endless:
        growth = f"each of these parts may be over {_steps(family.rules.usual) + 1:g} times the one before"
        return f"{growth}, which is too fast for Richert's induction"
    return "Richert's induction needs parts without end, or one to whose copies more can always be added"


def least_width(family: Family) -> float:
    """Return a lower bound on the weights that a proof needs, since k levels have only so many sums."""
    sums, level = 1, 0
    while level < min(family.last_level, _FIRST_LEVELS) and not _carries_on(family, level, sums):
        level += 1
        sums = min(sums * (1 + family.rules.of_part(family.part(level)).count(LARGEST)), LARGEST)
    return min(_needed_run(family, level), _self_carrying(family, family.last_level))


def induced(table: SumTable, family: Family, seconds: float) -> Induction | None:
    """Take parts into a table with an open length until they start an induction, and cut it off there.

    Return None once this much counted work is spent, or when no later run could be long enough.
    """
    while table.work < seconds * rates.SIEVE_WORDS and not table.is_complete:
        table.advance(table.level // 8 + 1)
        if (needed := _needed_run(family, table.level)) > table.high:
            if _self_carrying(family, family.level_of(table.high)) > table.high:
                return None
            continue
        first, stop = _longest_run(table.longest_sums, max(int(needed) // 64, 1))
        if _carries_on(family, table.level, 64 * (stop - first)):
            table.cut_at(64 * first)
            return Induction(max(64 * first, 1), 64 * stop - 1, family.part(table.level))
    return None


def _is_endless(family: Family) -> bool:
    return family.max_part is None and family.source.steady is not None


def _steps(copies: CopySet) -> float:
    """Return the c for which a set begins with 0, d, …, cd."""
    first = copies.runs[0]
    return first.size if first.start == first.step else 1


def _keeps_pace(family: Family) -> bool:
    """Tell whether the parts grow slowly enough in the end for each to fit into the run so far."""
    steady = family.source.steady
    return steady is not None and _ROUNDING * steady.ratio**family.q <= _steps(family.rules.usual) + 1


def _self_carrying(family: Family, level: int) -> float:
    """Return the least weight of copies of one part, up to this level, that any partition can take."""
    least = math.inf
    for piece, copies in family.stretches(range(1, level + 1)):
        if copies.most == math.inf:
            start, step, _ = copies.runs[-1]
            if copies.divisor % step == 0:
                least = min(least, start * family.part(piece[0]))
    return least


def _needed_run(family: Family, level: int) -> float:
    """Return a length that any run must have which starts an induction after this level."""
    by_the_next = math.inf
    for piece, copies in family.stretches(range(level + 1, family.last_level + 1)):
        if copies == family.rules.usual and _is_endless(family):
            by_the_next = copies.least * family.part(piece[0])
            break
    return min(by_the_next, _self_carrying(family, level))


def _carries_on(family: Family, level: int, run: int) -> bool:
    """Tell whether a run of so many sums of the parts up to a level leads to all greater weights."""
    if run >= _self_carrying(family, level):
        return True
    steady, usual = family.source.steady, family.rules.usual
    if not (steady and _is_endless(family) and _keeps_pace(family)):
        return False
    steady_part, length = max(steady.member**family.q, 100), float(run)
    for piece, copies in family.stretches(range(level + 1, family.last_level + 1)):
        if copies != usual:  # such a part is left out
            continue
        for index, later in enumerate(piece):
            if usual.least * (part := family.part(later)) > length:
                return False
            if part >= steady_part and piece[-1] == family.last_level:
                return True
            if part >= steady_part:
                length += _steps(usual) * usual.least * family.total(piece[-1], above=piece[index] - 1)
                break
            length += _steps(usual) * usual.least * part
    return False


@kernel
def _longest_run(words: Words, least: int) -> tuple[int, int]:
    """Return the first word of the longest run of full words and the word after it, if it has this many."""
    best, probe = (0, 0), least - 1
    while probe < words.size:
        first, stop = probe, probe
        while stop < words.size and words[stop] == FULL:
            stop += 1
        while stop > probe and first and words[first - 1] == FULL:
            first -= 1
        if stop - first > best[1] - best[0]:
            best = first, stop
        probe = stop + least
    return best

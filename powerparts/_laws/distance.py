"""The widest gap between two distribution functions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._errors import ParameterError
from powerparts._laws.kinds import DensityLaw, IntegerLaw, Quick
from powerparts._laws.law import Law
from powerparts._numbers import quote

TOP = 2**61  # above any part or weight
_COARSE, _FINE = 1 / 128, 1 / 4096  # the most mass between two neighbouring probes
_EVERY_SCALE = np.append(0, 4 ** np.arange(31, dtype=np.int64))
_LAST_FLOAT = int(np.float64(1e300).view(np.int64)) // 2


class HasCdf(Protocol):
    def cdf(self, x: Any, /) -> Any: ...


def distance(first: HasCdf, second: HasCdf) -> float:
    """The Kolmogorov distance between two laws: the supremum of |P(X ≤ x) − P(Y ≤ x)| over all x.

    It looks on both sides of each jump, and is good to about the sum of the laws' `error`. A gap that opens
    and closes again within a 4,096th of the first law's mass can escape it.

    Parameters
    ----------
    first, second
        Laws from `model.exact` or `model.limit`, or anything else with a vectorised `cdf`, such as a frozen
        SciPy distribution.

    Examples
    --------
    >>> import powerparts as pp
    >>> model = pp.Boltzmann(q=2, mean_weight=1e7, mean_length=50)
    >>> round(pp.distance(model.exact.weight, model.limit.weight), 4)
    0.0046
    """
    for argument, law in (("first", first), ("second", second)):
        if not callable(getattr(law, "cdf", None)):
            raise ParameterError(argument, f"{quote(law)} is not a law; pass one such as model.exact.weight")
    if isinstance(second, IntegerLaw) and not isinstance(first, IntegerLaw):
        first, second = second, first
    is_whole = isinstance(first, IntegerLaw)
    first, second = (Quick(law) if isinstance(law, Law) else law for law in (first, second))
    if is_whole:
        return _largest_gap(first, second, _probes(first, [0, TOP], _FINE))
    first, second = _OverFloats(first), _OverFloats(second)
    return _largest_gap(first, second, _probes(first, [-_LAST_FLOAT, 0, _LAST_FLOAT], _FINE))


def quick_distances(exact: HasCdf, limits: Sequence[HasCdf]) -> list[float]:
    """From a law on the integers to each of the others, with fewer probes than `distance` takes."""
    probes, distances = _probes(exact, [0, TOP], _COARSE), []
    for limit, gaps in zip(limits, gaps_at(exact, limits, _EVERY_SCALE), strict=True):
        largest = _largest_gap(exact, limit, probes)
        if gaps.max() > largest:  # it lies at light atoms, which those probes step over
            largest = _largest_gap(exact, limit, _EVERY_SCALE)
        distances.append(largest)
    return distances


def gaps_at(exact: HasCdf, limits: Sequence[HasCdf], probes: Integers) -> list[Floats]:
    """|F − G| at each probe or just below it, whichever is larger, for each limit law."""
    at, below = exact.cdf(np.array([probes, probes - 1]))
    gaps = []
    for law in limits:
        limit_at, kind = law.cdf(probes), law.law if isinstance(law, Quick) else law
        if isinstance(kind, DensityLaw):  # it jumps nowhere but at 0, and there only if it starts at 0
            limit_below = np.where((probes > 0) | (kind.support()[0] < 0), limit_at, 0.0)
        elif isinstance(kind, IntegerLaw | _OverFloats):
            limit_below = law.cdf(probes - 1)
        else:
            limit_below = law.cdf(np.nextafter(probes.astype(float), -np.inf).clip(None, probes - 1e-9))
        gaps.append(np.maximum(np.abs(at - limit_at), np.abs(below - limit_below)))
    return gaps


@dataclass(frozen=True)
class _OverFloats:
    """Any law as one on the integers, which number every second float in order."""

    law: HasCdf

    def cdf(self, places: Integers) -> Floats:
        with np.errstate(all="ignore"):  # another library's law may overflow so far out
            return np.asarray(self.law.cdf(np.sign(places) * (2 * np.abs(places)).view(float)))


def _probes(law: HasCdf, ends: list[int], most_mass: float) -> Integers:
    """This finds the bulk of a law and its heavy atoms, at any scale."""
    probes = np.array(ends)
    heights = law.cdf(probes)
    while len(heavy := np.flatnonzero((np.diff(heights) > most_mass) & (np.diff(probes) > 1))):
        cuts = _between(probes, heavy, 4)  # in order, so that repeats are neighbours
        cuts = cuts[1:][cuts[1:] > cuts[:-1]]
        places = probes.searchsorted(cuts)
        is_new = probes[places] != cuts
        added, places = cuts[is_new], places[is_new]
        probes, heights = np.insert(probes, places, added), np.insert(heights, places, law.cdf(added))
    return probes


def _largest_gap(exact: HasCdf, limit: HasCdf, probes: Integers) -> float:
    largest = 0.0
    for _ in range(4):  # each round looks closer around the widest gaps so far
        (gaps,) = gaps_at(exact, [limit], probes)
        largest = max(largest, float(gaps.max()))
        widest = np.argsort(gaps)[-4:]
        around = np.unique(np.append(widest - 1, widest).clip(0, max(len(probes) - 2, 0)))
        if len(probes) < 2:
            break
        probes = np.unique(_between(probes, around, 12))
    return largest


def _between(probes: Integers, intervals: Integers, pieces: int) -> Integers:
    lows, widths = probes[intervals, None], np.diff(probes)[intervals, None]
    steps = np.arange(pieces + 1)
    return (lows + widths // pieces * steps + widths % pieces * steps // pieces).ravel()

"""A quantity's three layers, and the distances between them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._laws.distance import Fit, chi_squared, gaps_at, kolmogorov, noise_band
from powerparts._laws.law import Law
from powerparts._web.frames.run import Counts, Draws, Run, Tally
from powerparts._web.state.settings import Settings
from powerparts._web.views.shared.quantities import TOLERANCE, Quantity

_QUICK_SECONDS, _LATE_SECONDS = 0.004, 0.2  # for an exact law in the first frame, and afterwards
_TOP = 2**61  # above any part or weight
_MOST_BEYOND = 0.05  # of a law past the last bin, for a quick distance that looks at the bins alone

Distances = dict[str, float]  # by layer; NaN where the exact law's error could explain it


@dataclass(frozen=True)
class Exact:
    """The exact law's distribution function at the ends of the bins, and its distances from the limits.

    Until it is `final`, the law is a quick one and the distances are measured at few points.
    """

    cdf: Floats
    error: float
    distances: Distances
    final: bool


@dataclass(frozen=True)
class Differences:
    """Shares in the bins, less the exact law's. Noise keeps the sample's from `low` to `high`."""

    layers: dict[str, Floats]
    low: Floats
    high: Floats

    def inside(self, layer: str) -> int:
        """In how many bins."""
        return int(np.count_nonzero((self.low <= self.layers[layer]) & (self.layers[layer] <= self.high)))


@dataclass(frozen=True)
class Comparison:
    quantity: Quantity
    counts: Integers  # of the draws below the bins, in each, and above them
    exact: Exact

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    def fit(self, *, error: float) -> Fit | None:
        return chi_squared(self.counts, np.diff(self.exact.cdf, prepend=0, append=1).clip(0), error)

    @property
    def can_be_subtracted(self) -> bool:
        return self.size > 0 and self.exact.error < 0.1 * np.diff(self.exact.cdf).max()

    @cached_property
    def differences(self) -> Differences:
        quantity, size, chances = self.quantity, max(self.size, 1), np.diff(self.exact.cdf)
        layers = {limit.layer: quantity.shares_under(limit) - chances for limit in quantity.limits}
        layers["sample"] = self.counts[1:-1] / size - chances
        low, high = noise_band(chances, size)
        slack = 0.5 / size + 2 * self.exact.error  # a count stands for the unit around it
        return Differences(layers, low / size - chances - slack, high / size - chances + slack)

    def empty_chances(self) -> list[float] | None:
        """Of the sample, the exact law and the limit, where the empty partition lies apart from the bins."""
        if not self.quantity.zero_is_empty or self.quantity.bins.first != 1:
            return None
        limit = float(self.quantity.limits[0].law.cdf(0))
        return [self.counts[0] / max(self.size, 1), self.exact.cdf[0], limit]


def compare(
    run: Run, quantities: dict[str, Quantity], also: Callable[[Draws], Counts] = lambda _: {}
) -> tuple[dict[str, Comparison], Tally]:
    def count(draws: Draws) -> Counts:
        return {name: each.bins.tally(each.values(draws)) for name, each in quantities.items()} | also(draws)

    tally = run.tally(
        f"{[(each.key, each.bins) for each in quantities.values()]} {also.__qualname__}",
        count,
        listing=any(each.listing for each in quantities.values()),
    )
    comparisons = {}
    for name, quantity in quantities.items():
        exact = run.later(f"{quantity.key} {quantity.bins}", partial(_exact, quantity))
        exact = exact or _quick(quantity, with_distances=not run.seen.wordless)
        comparisons[name] = Comparison(quantity, tally.counts[name], exact)
    return comparisons, tally


def distances_of(quantity_of: Callable[[Settings], Quantity]) -> Callable[[Settings], Distances]:
    return lambda settings: _exact(quantity_of(settings)).distances


def _exact(quantity: Quantity) -> Exact:
    law = quantity.exact(_QUICK_SECONDS)
    if law.error > TOLERANCE / 10:
        law = quantity.exact(_LATE_SECONDS)
    gaps = kolmogorov(law, [limit.law for limit in quantity.theorems], _TOP)
    return _measured(quantity, law, gaps, final=True)


def _quick(quantity: Quantity, *, with_distances: bool) -> Exact:
    law, ends = quantity.exact(_QUICK_SECONDS), quantity.ends
    if not with_distances:
        return Exact(law.cdf(ends), law.error, {}, final=False)
    limits = [limit.law for limit in quantity.theorems]
    if law.cdf(_TOP) - law.cdf(ends[-1]) > _MOST_BEYOND:  # as in a zoom, so the bins are no guide
        return _measured(quantity, law, kolmogorov(law, limits, _TOP), final=False)
    # The first bin may hold the heavy atoms of the smallest parts, and infinity that of the empty partition.
    probes = np.union1d(np.append(ends, _TOP), np.geomspace(1, max(ends[1], 1), 8).astype(np.int64))
    gaps = gaps_at(law, limits, probes)
    return _measured(quantity, law, [float(gap.max()) for gap in gaps], final=False)


def _measured(quantity: Quantity, law: Law, gaps: list[float], *, final: bool) -> Exact:
    distances = {
        limit.layer: gap if gap > 2 * law.error else np.nan
        for limit, gap in zip(quantity.theorems, gaps, strict=True)
    }
    return Exact(law.cdf(quantity.ends), law.error, distances, final)

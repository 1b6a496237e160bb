"""A quantity's three layers, and the distances between them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._laws.distance import chi_squared, kolmogorov
from powerparts._numbers import typeset
from powerparts._web.quantities import TOLERANCE, Quantity
from powerparts._web.run import Counts, Draws, Run, Tally
from powerparts._web.settings import Settings

_QUICK_SECONDS, _LATE_SECONDS = 0.004, 0.2  # for an exact law in the first frame, and afterwards

Distances = dict[str, float]  # by layer; NaN where the exact law's error could explain it


@dataclass(frozen=True)
class Exact:
    """The exact law's distribution function at the ends of the bins. Its distances come late."""

    cdf: Floats
    error: float
    distances: Distances | None = None


@dataclass(frozen=True)
class Comparison:
    quantity: Quantity
    counts: Integers  # of the draws below the bins, in each, and above them
    exact: Exact

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    def verdict(self, *, with_limits: bool) -> str:
        """How far the exact law is from the limits, and whether the sample fits it."""
        distances, fit = self._lines()
        return (
            f"Distance from the exact law: {distances}\nFit of the sample to it: {fit}"
            if with_limits
            else f"Fit of the sample to the exact law: {fit}"
        )

    def _lines(self) -> tuple[str, str]:
        exact, names = self.exact, {limit.layer: limit.name for limit in self.quantity.limits}
        if exact.distances is None:
            return "…", "…"
        if exact.error > 0.1:
            return "not known", "not known"
        floor = f"under {typeset(3 * exact.error, 1)}"
        gaps = (
            f"{floor if np.isnan(gap) else typeset(gap, 2)} to {names[layer]}"
            for layer, gap in exact.distances.items()
        )
        fit = chi_squared(self.counts, np.diff(exact.cdf, prepend=0, append=1).clip(0), exact.error)
        test = "too few draws to tell"
        if fit:
            p_value = f"= {typeset(fit.p_value, 2)}" if fit.p_value > 1e-9 else "< 10⁻⁹"
            test = f"χ² = {typeset(fit.statistic, 3)} on {fit.freedom} d.f., p {p_value}"
        return ", ".join(gaps), test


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
        if exact is None:
            law = quantity.exact(_QUICK_SECONDS)
            exact = Exact(law.cdf(quantity.ends), law.error)
        comparisons[name] = Comparison(quantity, tally.counts[name], exact)
    return comparisons, tally


def distances_of(quantity_of: Callable[[Settings], Quantity]) -> Callable[[Settings], Distances]:
    return lambda settings: _exact(quantity_of(settings)).distances or {}


def _exact(quantity: Quantity) -> Exact:
    law = quantity.exact(_QUICK_SECONDS)
    if law.error > TOLERANCE / 10:
        law = quantity.exact(_LATE_SECONDS)
    limits = quantity.theorems
    gaps = kolmogorov(law, [limit.law for limit in limits], 2**61)
    distances = {
        limit.layer: gap if gap > 2 * law.error else np.nan for limit, gap in zip(limits, gaps, strict=True)
    }
    return Exact(law.cdf(quantity.ends), law.error, distances)

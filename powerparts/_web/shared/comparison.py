"""A quantity's three layers, and the distances between them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from powerparts._analysis.distances import distances_from, quick_distances_from
from powerparts._analysis.draws import Draws
from powerparts._analysis.laws import tails_at
from powerparts._analysis.noise import Fit, fit_to_cdf, noise_about
from powerparts._laws.kinds import Quick
from powerparts._support.arrays import Floats, Integers
from powerparts._support.errors import ParameterError
from powerparts._support.lazy import cached_property
from powerparts._web.frames.run import Counts, Run, Tally
from powerparts._web.shared.quantities import TOLERANCE, Quantity, shows_tails
from powerparts._web.state.settings import Settings

_QUICK_SECONDS, _LATE_SECONDS = 0.004, 0.2  # for an exact law in the first frame, and afterwards
_TAIL_SECONDS = 0.02  # at each of several tilts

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
    """Each layer's shares in the bins less the exact law's. Noise keeps the sample's from `low` to `high`."""

    layers: dict[str, Floats]
    low: Floats
    high: Floats

    def inside(self, layer: str) -> int:
        """Return the number of bins in which a layer stays within the noise band."""
        return int(np.count_nonzero((self.low <= self.layers[layer]) & (self.layers[layer] <= self.high)))


@dataclass(frozen=True)
class Comparison:
    """A quantity's sample so far, beside its exact law."""

    quantity: Quantity
    counts: Integers  # of the draws below the bins, in each, and above them
    exact: Exact
    tails: tuple[Floats, Floats] | None = None  # the exact law's at the ends of the bins, once they are known
    waiting: bool = False  # the first draws are still to come

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def sampled_shares(self) -> Floats:
        return self.counts[1:-1] / max(self.size, 1)

    @property
    def sampled_cdf(self) -> Floats:
        return self.counts.cumsum()[:-1] / max(self.size, 1)

    def fit(self, *, error: float) -> Fit | None:
        """Return Pearson's test of the sample, allowing for this error of the exact law."""
        return fit_to_cdf(self.counts, self.exact.cdf, error)

    @property
    def can_be_subtracted(self) -> bool:
        """Return whether there are draws, and the exact law's error is small beside its fullest bin."""
        return self.size > 0 and self.exact.error < 0.1 * np.diff(self.exact.cdf).max()

    @cached_property
    def differences(self) -> Differences:
        quantity, size, chances = self.quantity, max(self.size, 1), np.diff(self.exact.cdf)
        layers = {limit.layer: quantity.shares_under(limit) - chances for limit in quantity.limits}
        layers["sample"] = self.sampled_shares - chances
        return Differences(layers, *noise_about(chances, size, self.exact.error))

    def empty_chances(self) -> list[float] | None:
        """Return the chance of too few parts in the sample, the exact law and any limit.

        The result is None unless such draws are plotted apart from the bins.
        """
        if not self.quantity.fewest_parts or self.quantity.bins.first != 1:
            return None
        limits = [float(limit.quick.cdf(0)) for limit in self.quantity.theorems[:1]]
        return [self.counts[0] / max(self.size, 1), self.exact.cdf[0], *limits]


def compare(
    run: Run, quantities: dict[str, Quantity], also: Callable[[Draws], Counts] = lambda _: {}
) -> tuple[dict[str, Comparison], Tally]:
    """Return a comparison for each quantity, and the tally of the sample, with whatever `also` counts."""

    def count(draws: Draws) -> Counts:
        return {name: each.bins.tally(each.values(draws)) for name, each in quantities.items()} | also(draws)

    tally = run.tally(
        f"{[(each.key, each.bins) for each in quantities.values()]} {also.__qualname__}",
        count,
        listing=any(each.listing for each in quantities.values()),
    )
    comparisons = {}
    for name, quantity in quantities.items():
        exact, tails = exact_so_far(run, quantity), None
        if shows_tails(run.settings) and (exact.error < 1 or not quantity.is_slow):
            tails = run.deferred(f"{quantity.key} {quantity.bins} tails", partial(_tails, quantity))
        counts = tally.counts[name] if tally.size else np.zeros(quantity.bins.count + 2, np.int64)
        comparisons[name] = Comparison(quantity, counts, exact, tails, waiting=not tally.size)
    return comparisons, tally


def exact_so_far(run: Run, quantity: Quantity) -> Exact:
    """Return a quantity's exact law at its final accuracy if that has come, and otherwise a quick one."""
    key = f"{quantity.key} {quantity.bins} {[limit.layer for limit in quantity.compared]}"
    unknown = _unknown(quantity, final=True) if quantity.is_slow else None
    final = run.deferred(key, partial(_exact, quantity), too_slow=unknown)
    return final or _quick(quantity, with_distances=not run.browser.figures_only)


def distances_of(quantity_of: Callable[[Settings], Quantity]) -> Callable[[Settings], Distances]:
    """Return the function from settings to the distances of a quantity's exact law from its limits."""
    return lambda settings: _exact(quantity_of(settings)).distances


def _exact(quantity: Quantity) -> Exact:
    """Return the exact law at its final accuracy, with its distances from the limits."""
    try:
        law = Quick(quantity.exact(_QUICK_SECONDS))
        if law.error > TOLERANCE / 10:
            law = Quick(quantity.exact(_LATE_SECONDS))
        gaps = distances_from(law, [limit.quick for limit in quantity.compared]) if quantity.compared else []
        return _measured(quantity, law, gaps, final=True)
    except ParameterError:
        if not quantity.is_slow:
            raise
        return _unknown(quantity, final=True)


def _unknown(quantity: Quantity, *, final: bool) -> Exact:
    """Return a stand-in for an exact law that is still to come, or that is out of reach if `final`."""
    distances = {limit.layer: np.nan for limit in quantity.compared}
    return Exact(np.zeros(quantity.bins.count + 1), 1.0, distances, final)


def _tails(quantity: Quantity) -> tuple[Floats, Floats]:
    """Return the exact law's two tails at the ends of the bins, far enough out for a logarithmic axis."""
    law = quantity.exact(_TAIL_SECONDS)
    if law.error > TOLERANCE:
        law = quantity.exact(_TAIL_SECONDS * 5)
    return tails_at(law, quantity.ends, quantity.rarest / 1e4)


def _quick(quantity: Quantity, *, with_distances: bool) -> Exact:
    """Return the exact law as well as a first frame can compute it."""
    if quantity.is_slow:
        return _unknown(quantity, final=False)
    law, ends = Quick(quantity.exact(_QUICK_SECONDS)), quantity.ends
    if not (with_distances and quantity.compared):
        return Exact(law.cdf(ends), law.error, {}, final=False)
    limits = [limit.quick for limit in quantity.compared]
    return _measured(quantity, law, quick_distances_from(law, limits, ends), final=False)


def _measured(quantity: Quantity, law: Quick, gaps: list[float], *, final: bool) -> Exact:
    distances = {limit.layer: gap for limit, gap in zip(quantity.compared, gaps, strict=True)}
    return Exact(law.cdf(quantity.ends), law.error, distances, final)

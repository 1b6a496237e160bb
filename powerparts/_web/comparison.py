"""A quantity's three layers, the distances between them, and how those change as a target grows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._errors import ParameterError
from powerparts._laws.distance import chi_squared, kolmogorov
from powerparts._numbers import typeset
from powerparts._web.control_kinds import Slider
from powerparts._web.controls import GROW, KAPPA, LENGTH, WEIGHT
from powerparts._web.quantities import TOLERANCE, Quantity
from powerparts._web.run import Counts, Draws, Run, Tally, model_of
from powerparts._web.settings import Settings

_QUICK_SECONDS, _LATE_SECONDS = 0.004, 0.2  # for an exact law in the first frame, and afterwards
_STOPS = {
    WEIGHT.name: [10.0**power for power in range(1, 16)],
    LENGTH.name: [0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4],
    KAPPA.name: [
        1e-6,
        1e-5,
        1e-4,
        1e-3,
        3e-3,
        0.01,
        0.03,
        0.05,
        *np.arange(1, 7) / 10,
        0.8,
        1,
        1.5,
        2,
        3,
        5,
        11,
    ],
}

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


@dataclass(frozen=True)
class Path:
    """Distances at the values of a target that are known so far, and at its present value."""

    target: Slider
    span: tuple[float, float]
    points: dict[float, Distances]
    now: float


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


def follow(
    run: Run, name: str, measure: Callable[[Settings], Distances], target: Slider | None = None
) -> Path:
    """Measure at the settings that dragging a target's slider would give. `name` must settle the measure."""
    run.settings.require_chosen_length()
    target = target or growing(run.settings)
    now, moved = run.settings[target], stops(run.settings, target)

    def measured(settings: Settings) -> Distances:
        try:
            return measure(settings)
        except ParameterError:  # such as a given length that there are too few levels for
            return {}

    found = {
        value: run.later(f"{model_of(moved[value])} {name}", partial(measured, moved[value]))
        for value in sorted(moved, key=lambda value: abs(np.log(value / now)))
    }
    return Path(target, (min(moved), max(moved)), {value: found[value] or {} for value in sorted(found)}, now)


def growing(settings: Settings) -> Slider:
    return WEIGHT if settings[GROW] == "weight" else LENGTH


def stops(settings: Settings, target: Slider) -> dict[float, Settings]:
    """The settings at round values of a target, and at its present one."""
    return dict(_round_stops(settings, target)) | {settings[target]: settings}


def _round_stops(settings: Settings, target: Slider) -> Iterator[tuple[float, Settings]]:
    for value in _STOPS[target.name]:
        moved = settings.move(target, float(value))
        try:
            model_of(moved)
        except ParameterError:
            continue
        if target is KAPPA:
            yield moved[KAPPA], moved  # the staircase may have stopped it
        elif target is WEIGHT or moved[WEIGHT] < WEIGHT.allowed.high or moved[WEIGHT] == settings[WEIGHT]:
            yield value, moved  # otherwise κ could not be held


def _exact(quantity: Quantity) -> Exact:
    law = quantity.exact(_QUICK_SECONDS)
    if law.error > TOLERANCE / 10:
        law = quantity.exact(_LATE_SECONDS)
    limits = [limit for limit in quantity.limits if limit.layer != "meangamma"]
    gaps = kolmogorov(law, [limit.law for limit in limits], 2**61)
    distances = {
        limit.layer: gap if gap > 2 * law.error else np.nan for limit, gap in zip(limits, gaps, strict=True)
    }
    return Exact(law.cdf(quantity.ends), law.error, distances)

"""The laws of the extreme parts, their independence and their growth."""

import math

import numpy as np

from powerparts._arrays import Floats
from powerparts._boltzmann import Boltzmann
from powerparts._laws.law import NonEmpty
from powerparts._numbers import typeset, typeset_part
from powerparts._web import quantities
from powerparts._web.controls import LENGTH, NON_EMPTY
from powerparts._web.figures.extremes import growth_figure, independence_figure
from powerparts._web.paths import follow
from powerparts._web.run import Counts, Draws, Run, model_of
from powerparts._web.settings import Settings
from powerparts._web.view import Picture
from powerparts._web.views.laws import law_picture

_QUANTILES = [0.05, 0.5, 0.95]
_RARE = 1e-5  # a condition too unlikely to divide by


def laws(run: Run) -> Picture:
    return law_picture(run, {"largest": quantities.largest, "smallest": quantities.smallest})[0]


def independence(run: Run) -> Picture:
    """The largest part's law on each side of the smallest part's median."""
    model, largest = run.model, quantities.largest(run.settings.set(NON_EMPTY, False))
    median = model._measure.part(
        max(round(quantities.level_quantiles(model, model.exact.smallest, [0.5])[0]), 1)
    )

    def count(draws: Draws) -> Counts:
        levels, smallest = largest.values(draws), draws.sample.smallest
        halves = (smallest > 0) & (smallest <= median), smallest > median
        return {"halves": np.array([largest.bins.tally(levels[half]) for half in halves])}

    tally = run.tally("independence", count)
    sampled = tally.counts["halves"].cumsum(axis=1)
    ends, empty = np.append(largest.ends, model.cutoff), float(model.exact.largest.cdf(0))
    heavy = model.exact._between(median, ends)
    joint = np.array([model.exact.largest.cdf(ends) - heavy, heavy - empty])
    exact = _shares(joint) if joint[:, -1].min() > _RARE else None
    limit = NonEmpty(model.limit.largest, math.exp(-model._length)).cdf(largest.ends)
    verdict = f"▼ smallest part up to {typeset_part(median, model.q)}, △ above it. "
    if exact is not None:
        gap = np.abs(exact[0] - exact[1]).max()
        verdict += f"The two exact curves differ by {typeset(gap, 2) if gap > 1e-9 else 'under 10⁻⁹'}."
    figure = independence_figure(largest, _shares(sampled), exact, limit)
    return Picture(tally.size, {"independence": figure}, {"verdict-independence": verdict})


def growth(run: Run) -> Picture:
    """Corollary 5.9: quantiles of the largest part, over the value that it predicts."""

    def quantiles(settings: Settings) -> dict[str, float]:
        model = model_of(settings)
        scaled = _scaled(model, quantities.level_quantiles(model, model.exact.largest, _QUANTILES))
        return dict(zip(map(str, _QUANTILES), scaled, strict=True)) if model._length > 1 else {}

    largest = quantities.largest(run.settings.set(NON_EMPTY, True))
    tally = run.tally("growth", lambda draws: {"levels": largest.bins.tally(largest.values(draws))})
    (shares,) = _shares(tally.counts["levels"].cumsum()[None])
    sampled = _scaled(run.model, np.interp(_QUANTILES, shares, largest.bins.ends))
    return Picture(tally.size, {"growth": growth_figure(follow(run, "growth", quantiles, LENGTH), sampled)})


def _shares(cumulative: Floats) -> Floats:
    """Each row over its last entry, which is dropped. An empty row is NaN."""
    totals = cumulative[:, -1:]
    return cumulative[:, :-1] / np.where(totals > 0, totals, np.nan)


def _scaled(model: Boltzmann, levels: Floats) -> Floats:
    predicted = model.limit.scale * math.log(model._length)
    return levels**model.q / (predicted if predicted > 0 else np.nan)

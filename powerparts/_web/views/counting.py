"""Exact counts beside their formulas."""

import math
from dataclasses import replace

import numpy as np

from powerparts._counting import series
from powerparts._counting.count import size_if_quick
from powerparts._counting.space import Space, log_volume
from powerparts._laws.classical import log_total
from powerparts._model.ranges import WHOLE_POWER
from powerparts._numbers import round_to, typeset
from powerparts._web.controls import POWER, TAB, TARGET_LENGTH, TARGET_WEIGHT
from powerparts._web.figures.counts import count_figures, lattice_figure
from powerparts._web.run import Run
from powerparts._web.view import Picture

_TABLE_SECONDS, _EXACT_SECONDS = 0.15, 0.5
_POINTS = 700
_LARGEST_LOG = 650  # of a count that a float can plot


def _exact_line(run: Run, space: Space, what: str) -> str:
    found = run.later(f"{space} size", lambda: [size_if_quick(space, _EXACT_SECONDS)])
    if found is None:
        return "Counting…"
    return (
        "The exact count is too slow for this page; the command goes further."
        if found[0] is None
        else f"Exactly {found[0]:,} {what}"
    )


def _plottable(space: Space) -> Space:
    """The space, or as much of it as a quick table of floats can hold."""
    space = replace(space, high=min(space.high, 10**6))
    while space.lengths and (
        series.seconds(space, floats=space.cap == 1) > _TABLE_SECONDS
        or space.log_bound(space.lengths[-1] if len(space.lengths) == 1 else None) > _LARGEST_LOG
    ):
        space = replace(space, high=int(round_to(0.7 * space.high, 1)))
    return space


def _log_formula(space: Space, weights: np.ndarray, *, cumulative: bool) -> np.ndarray | None:
    if (length := space.shortest) == space.longest > 0:
        return np.asarray(
            log_volume(space.q, length, weights) + (0 if cumulative else np.log(length / (space.q * weights)))
        )
    return log_total(space.q, space.cap, weights) if space.any_length and not cumulative else None


def counts(run: Run) -> Picture:
    settings, cumulative = run.settings, run.settings[TAB] == "cumulative"
    n = settings[TARGET_WEIGHT]
    space = replace(Space.of(n, settings[TARGET_LENGTH], settings[POWER]), cap=settings.cap)
    # The plots stop where a table gets slow. The exact count may still reach n by another method.
    plotted = _plottable(replace(space, low=1))
    # The golden ratio scatters the weights over all residues.
    weights = np.unique(
        np.append(np.arange(_POINTS) * 0.6180339887 % 1 * plotted.high + 1, plotted.high).astype(np.int64)
    )
    values = series.at_weights(plotted, weights, cumulative=cumulative)
    logs = _log_formula(space, weights, cumulative=cumulative)
    formula = None if logs is None else np.exp(logs.clip(-_LARGEST_LOG, _LARGEST_LOG))
    title = "partitions up to this weight" if cumulative else "partitions of this weight"
    figures = count_figures(weights, values, formula, title, ragged=space.q > 1 and not cumulative)
    line = _exact_line(
        run,
        replace(space, low=1) if cumulative else space,
        f"partitions weigh {'at most ' * cumulative}{n:,}.",
    )
    line += f" The plots stop at {plotted.high:,}, this page's limit." * (plotted.high < n)
    return Picture(
        run.goal,
        dict(zip(["values", "ratios"], figures, strict=True)),
        {"verdict-count": line},
        limits="conjecture" if space.cap > 1 and space.shortest == space.longest else "proved",
    )


def lattice(run: Run) -> Picture:
    q, n = int(WHOLE_POWER.check(run.settings[POWER])), run.settings[TARGET_WEIGHT]
    line = _exact_line(
        run, Space(q, 1, n, 2, 2), f"points; the area is {typeset(math.exp(log_volume(q, 2, n)))}."
    )
    return Picture(run.goal, {"lattice": lattice_figure(q, n)}, {"verdict-count": line})

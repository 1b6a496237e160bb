"""Exact counts beside their formulas."""

import math
from dataclasses import replace

import numpy as np

from powerparts._analysis.counts import lattice_points, lattice_region, log_formula
from powerparts._counting import series
from powerparts._counting.space import Space, log_volume
from powerparts._family.family import WHOLE_POWER, Family
from powerparts._family.powers import whole_root
from powerparts._numbers import round_to, typeset
from powerparts._web.figures.counts import count_figures, lattice_figure
from powerparts._web.frames import Picture, Run
from powerparts._web.state.controls import POWER, TAB, TARGET_LENGTH, TARGET_WEIGHT
from powerparts._web.state.settings import Settings
from powerparts._web.views.shared.listing import count_and_list, listing_text

_TABLE_SECONDS, _EXACT_SECONDS = 0.15, 0.5
_POINTS = 700
_MOST_ROOT = 120  # beyond it lattice points run together
_FOR_A_FORMULA = "set m to 5, which has a formula to compare with."
_BANDS = (
    "For q above 1 the formula is right only on average, and for a large n. The count also depends on n "
    "modulo small numbers, hence the bands."
)
_LARGEST_LOG = 650  # of a count that a float can plot


def _count_text(run: Run, space: Space, weights: str) -> dict[str, str]:
    """The answer, and the list behind it."""
    found = count_and_list(run, space, _EXACT_SECONDS)
    kind = f"{weights} into {_parts(space)}"
    if found is None:
        answer = f"Counting the partitions {kind}…"
    elif found.size is None:
        answer = f"This page is too slow to count the partitions {kind}."
    else:
        answer = f"There {'is' if found.size == 1 else 'are'} {found.words} {kind}."
        if space.low == space.shortest == 0:
            answer += " That includes the empty one."
    return listing_text(found, space) | {"answer": answer}


def _parts(space: Space) -> str:
    name = space.family.description
    if space.shortest == space.longest == 1:
        return f"just one of the {space.family.noun}"
    if space.shortest == space.longest:
        return f"{space.shortest:,} {name}"
    if space.shortest == 0 and space.longest == TARGET_LENGTH.allowed.high:
        return f"any number of {name}"
    return f"{space.shortest:,} to {space.longest:,} {name}"


def _plottable(space: Space) -> Space:
    """The space, or as much of it as a quick table of floats can hold."""
    space = replace(space, high=min(space.high, 10**6))
    while space.lengths and (
        series.seconds(space, floats=space.cap == 1) > _TABLE_SECONDS
        or space.log_bound(space.lengths[-1] if len(space.lengths) == 1 else None) > _LARGEST_LOG
    ):
        space = replace(space, high=int(round_to(0.7 * space.high, 1)))
    return space


def _space_of(settings: Settings) -> Space:
    return Space.of(settings[TARGET_WEIGHT], settings[TARGET_LENGTH], settings.family)


def _plotted_weights(plotted: Space) -> np.ndarray:
    """The golden ratio scatters them over all residues."""
    scattered = np.arange(_POINTS) * 0.6180339887 % 1 * plotted.high + 1
    return np.unique(np.append(scattered, plotted.high).astype(np.int64))


def counts_in_full(settings: Settings) -> dict[str, dict[str, list[str]]]:
    plotted = _plottable(replace(_space_of(settings), low=1))
    weights = _plotted_weights(plotted)
    exact = series.exact_at_weights(plotted, weights, cumulative=settings[TAB] == "cumulative")
    return {"values": {"Exact": [str(count) for count in exact]}}


def counts(run: Run) -> Picture:
    settings, cumulative = run.settings, run.settings[TAB] == "cumulative"
    n, space = settings[TARGET_WEIGHT], _space_of(settings)
    # The plots stop where a table gets slow. The exact count may still reach n by another method.
    plotted = _plottable(replace(space, low=1))
    weights = _plotted_weights(plotted)
    values = series.at_weights(plotted, weights, cumulative=cumulative)
    logs = log_formula(space, weights, cumulative=cumulative)
    formula = None if logs is None else np.exp(logs.clip(-_LARGEST_LOG, _LARGEST_LOG))
    title = "partitions up to this weight" if cumulative else "partitions of this weight"
    figures = count_figures(weights, values, formula, title, ragged=space.q > 1 and not cumulative)
    if cumulative:
        text = _count_text(run, replace(space, low=0), f"of the numbers up to {n:,}")
    else:
        text = _count_text(run, space, f"of {n:,}")
    if plotted.high < n:
        text["answer"] += f" The plots stop at {plotted.high:,}, which is this page's limit."
    if logs is not None and abs(logs[-1]) < _LARGEST_LOG:
        text["answer"] += f" At {plotted.high:,} the approximate formula gives {typeset(math.exp(logs[-1]))}."
    if space.q > 1 and space.shortest == space.longest > 1 and not cumulative:
        text["bands"] = _BANDS
    text["try"] = _suggestion(space, cumulative=cumulative) if formula is not None else _FOR_A_FORMULA
    is_conjecture = space.cap > 1 and space.shortest == space.longest
    return Picture(run.goal, figures, text, limits="conjecture" if is_conjecture else "proved")


def lattice(run: Run) -> Picture:
    q, n = int(WHOLE_POWER.check(run.settings[POWER])), run.settings[TARGET_WEIGHT]
    text = _count_text(run, Space(Family(q), 1, n, 2, 2), f"of the numbers up to {n:,}")
    area = typeset(math.exp(log_volume(q, 2, n)))
    text["answer"] += f" Each is a point of the shaded region, whose area is {area}."
    text["try"] = "set n to 400, raise it step by step, and compare the count with the area."
    last = whole_root(n, q)
    pairs = lattice_points(q, n) if last <= _MOST_ROOT else None
    figure = lattice_figure(*lattice_region(q, n), pairs, last, _MOST_ROOT**q)
    return Picture(run.goal, {"lattice": figure}, text)


def _suggestion(space: Space, *, cumulative: bool) -> str:
    if cumulative:
        return "change m, and see how fast the ratio in the second plot settles."
    if space.q == 1:
        return "raise q to 2, and see whether the counts still lie on one curve."
    return "open the Cumulative view, which adds up the counts of all weights up to n."

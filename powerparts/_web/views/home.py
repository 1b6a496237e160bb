"""One draw: its coins, and its Young diagram."""

import math
from typing import Any

import numpy as np

from powerparts._analysis import occupation, tuning
from powerparts._arrays import Integers
from powerparts._boltzmann import Boltzmann
from powerparts._family.family import Family
from powerparts._family.powers import level_grid, parts_of
from powerparts._numbers import typeset, typeset_sum
from powerparts._web.figures.candidates import Candidates, bars_figure, marked_levels, stems_figure
from powerparts._web.figures.style import Figure
from powerparts._web.figures.young import dense_near_zero, diagram_figure
from powerparts._web.frames import Picture, Run
from powerparts._web.state.controls import EXACT, FREE, LENGTH, LIMIT
from powerparts._web.state.settings import Settings
from powerparts._web.views.shared.advice import obstacle
from powerparts._wording import counted

_RARELY_WIDER = 0.1  # the share of draws that outgrow the axes
_MOST_BARS = 32
_MOST_STEMS = 400  # more would run together
_MANY_PARTS = 10  # from here on a diagram has a shape to compare with a curve


def defaults(settings: Settings) -> dict[str, Any]:
    """A diagram that can be read row by row opens without curves."""
    return {} if _has_many_parts(settings) else {EXACT.name: False, LIMIT.name: False}


def diagram(run: Run) -> Picture:
    model, parts = run.model, run.last_partition()
    usual_last = occupation.usual_last_level(model, _RARELY_WIDER)
    figures = {
        "candidates": _candidates_figure(model, parts, usual_last),
        "diagram": _diagram_figure(model, parts, usual_last),
    }
    text = {
        "sum": f"N = {typeset_sum(parts.tolist(), model.q, most=9)}",
        "answer": _answer(model, parts),
        "try": _suggestion(run),
    }
    return Picture(run.goal, figures, text)


def _candidates_figure(model: Boltzmann, parts: Integers, usual_last: int) -> Figure:
    """Candidates stand evenly, in their order, up to the level `usual_last` or the last one kept."""

    def on(levels: Integers) -> Candidates:
        return Candidates(levels, parts_of(levels, model.q), occupation.keep_chances(model, levels))

    kept, copies = np.unique(occupation.level_of(model, parts), return_counts=True)
    last = max(usual_last, int(kept.max(initial=0)))
    if last <= _MOST_BARS:
        return bars_figure(on(np.arange(1, last + 1)), kept, copies, model.q)
    levels = np.union1d(level_grid(last, 60), np.linspace(1, last, 120).astype(np.int64)).clip(1)
    stride = math.ceil(max(len(kept), 1) / _MOST_STEMS)
    return stems_figure(on(levels), on(kept[::stride]), stride, on(marked_levels(last)), model.q)


def _diagram_figure(model: Boltzmann, parts: Integers, usual_last: int) -> Figure:
    widest = np.append(parts, parts_of(np.array([usual_last]), model.q)).max()
    x, length = dense_near_zero(1.03 * widest + 0.5), tuning.target_length(model)
    means = model.limit.boundary_mean(x), model.exact.boundary_mean(x)
    height = length + 1.5 * math.sqrt(length)
    return diagram_figure(parts, model.q, x, *means, usual_height=height, cutoff=model.cutoff)


def _has_many_parts(settings: Settings) -> bool:
    return bool(settings[FREE] or settings[LENGTH] >= _MANY_PARTS)


def _answer(model: Boltzmann, parts: Integers) -> str:
    how = "toss a coin for each candidate, independently, and add up the winners"
    if model.max_multiplicity != 1:
        how = "let each candidate draw its number of copies, which may be none"
    again = " A draw with no part up to L₀ is made again." if model.lower_cutoff else ""
    family = Family.of(model.q, model.source, model.max_multiplicity, model.max_part).description
    return (
        f"A partition is a sum of parts, here of {family}. To draw one at random, "
        f"{how}.{again} This one has {counted(len(parts), 'part')}, so its length is M = {len(parts):,}. "
        f"Their sum is its weight, N = {parts.sum():,}."
    )


def _suggestion(run: Run) -> str:
    if _has_many_parts(run.settings):
        return obstacle(run.model) or "press Play, and see how far each diagram strays from the limit shape."
    weight, length = (typeset(mean, 3) for mean in run.model.moments().mean)
    return f"press New sample a few times. The chances make M average {length} and N average {weight}."

"""One draw: its coins, and its Young diagram."""

from typing import Any

import numpy as np

from powerparts._analysis.occupation import usual_last_level
from powerparts._arrays import Integers
from powerparts._boltzmann import Boltzmann
from powerparts._model.powers import parts_of
from powerparts._model.ranges import cap_of
from powerparts._numbers import typeset, typeset_sum
from powerparts._web.figures.candidates import candidates_figure
from powerparts._web.figures.young import diagram_figure
from powerparts._web.frames.run import Run
from powerparts._web.frames.view import Picture
from powerparts._web.state.controls import EXACT, FREE, LENGTH, LIMIT
from powerparts._web.state.settings import Settings
from powerparts._web.views.shared.advice import obstacle
from powerparts._web.views.shared.wording import parts_name
from powerparts._wording import counted

_RARELY_WIDER = 0.1  # the share of draws that outgrow the axes
_MANY_PARTS = 10  # from here on a diagram has a shape to compare with a curve


def defaults(settings: Settings) -> dict[str, Any]:
    """A diagram that can be read row by row opens without curves."""
    return {} if _has_many_parts(settings) else {EXACT.name: False, LIMIT.name: False}


def diagram(run: Run) -> Picture:
    model, parts = run.model, run.last_partition()
    usual_last = usual_last_level(model, _RARELY_WIDER)
    figures = {
        "candidates": candidates_figure(parts, model, usual_last),
        "diagram": diagram_figure(parts, model, int(parts_of(np.array([usual_last]), model.q)[0])),
    }
    text = {
        "sum": f"N = {typeset_sum(parts.tolist(), model.q, most=9)}",
        "answer": _answer(model, parts),
        "try": _suggestion(run),
    }
    return Picture(run.goal, figures, text)


def _has_many_parts(settings: Settings) -> bool:
    return bool(settings[FREE] or settings[LENGTH] >= _MANY_PARTS)


def _answer(model: Boltzmann, parts: Integers) -> str:
    how = "toss a coin for each candidate, independently, and add up the winners"
    if model.max_multiplicity != 1:
        how = "let each candidate draw its number of copies, which may be none"
    again = " A draw with no part up to L₀ is made again." if model.lower_cutoff else ""
    family = parts_name(model.q, cap_of(model.max_multiplicity))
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

"""Young diagrams, their fluctuations and their convergence."""

from collections.abc import Iterable
from decimal import ROUND_CEILING

import numpy as np

from powerparts._analysis.diagrams import (
    exact_band,
    fluctuations_at,
    limit_band,
    mean_distance,
    places_at,
    scaled_width,
    sup_distance,
)
from powerparts._analysis.laws import least_part_at
from powerparts._analysis.tuning import target_length
from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._numbers import round_to, typeset
from powerparts._web.figures.convergence import CurveName
from powerparts._web.figures.fluctuations import Fluctuations, fluctuation_figures
from powerparts._web.figures.young import COARSE_STEPS, Band, Panel, dense_near_zero, shape_figure
from powerparts._web.frames.run import Run, model_of
from powerparts._web.frames.view import Picture
from powerparts._web.state.controls import COMPARE, FREE, LOG, PLACE, POWER, SEED
from powerparts._web.state.settings import Settings
from powerparts._web.views.shared import quantities, verdicts
from powerparts._web.views.shared.advice import obstacle, suggest_other_length
from powerparts._web.views.shared.laws import convergence_picture, law_picture, sweep_picture
from powerparts._web.views.shared.sweeps import sweep_target
from powerparts._web.views.shared.wording import closeness
from powerparts._wording import counted, listed, percent

_POINTS = 5000  # in all the paths of a plot together
_DISTANCES = {
    "sample": CurveName("Drawn diagram", "A drawn diagram", "a drawn one"),
    "exact": CurveName("Mean diagram", "The mean diagram", "the mean one"),
}


def diagrams(run: Run) -> Picture:
    settings = run.settings
    runs = [
        run if q == settings[POWER] else Run(settings.set(POWER, q).at_kappa_of(settings), run.goal)
        for q in sorted({settings[POWER], *settings[COMPARE]})
    ]
    x = dense_near_zero(max(scaled_width(each.model) for each in runs))
    coarse = run.browser.dragging and run.goal * len(runs) * target_length(run.model) > COARSE_STEPS
    run.pending |= coarse
    figures = {"shapes": shape_figure([_panel(each, x) for each in runs], x, run.goal, coarse=coarse)}
    if run.browser.figures_only:
        return Picture(run.goal, figures)
    suggestion = (
        f"{suggest_other_length(settings, 100, 1000)}, and watch the spread of the diagrams. Then change q."
    )
    text = {"answer": _likeness(run, runs), "try": obstacle(run.model) or suggestion}
    return Picture(run.goal, figures, text)


def fluctuations(run: Run) -> Picture:
    along_x, in_time = _fluctuations(run.model, run.partitions(range(run.goal)), run.goal)
    suggestion = "press New sample, and watch the paths in the second plot spread out from 0."
    text = {"answer": _within_band(run.model, in_time), "try": obstacle(run.model) or suggestion}
    return Picture(run.goal, fluctuation_figures(along_x, in_time), text)


def height(run: Run) -> Picture:
    picture, comparisons, _ = law_picture(run, {"height": quantities.height})
    if run.browser.figures_only:
        return picture
    least = typeset(least_part_at(run.model, run.settings[PLACE]))
    lines = [f"Here the height Y counts the parts of {least} or more.", picture.text["answer"]]
    if not (run.settings[FREE] or run.settings[LOG]):
        lines.append(verdicts.remark_on_steps(comparisons["height"]))
    picture.text["answer"] = " ".join(lines).strip()
    way = "raise x to 3, where few" if run.settings[PLACE] < 1.5 else "lower x to 0.1, where more"
    picture.text["try"] = obstacle(run.model) or f"{way} parts are left, and see if the normal curve fits."
    return picture


def convergence(run: Run) -> Picture:
    sweep = sweep_target(run, f"sup distances {run.settings[SEED]}", _sup_distances)
    picture = convergence_picture(run, {"height": quantities.height})
    picture.figures["distance"], within = sweep_picture(
        run, sweep, _DISTANCES, "widest gap from the limit shape"
    )
    picture.text["answer"] = f"For whole diagrams, {within} {picture.text['answer']}"
    return picture


def _panel(run: Run, x: Floats) -> Panel:
    model, partitions = run.model, run.partitions(range(run.goal))
    bands = Band(*limit_band(model, x)), Band(*exact_band(model, x))
    return Panel(
        model.q, model.mean_weight, target_length(model), model.limit.scale, model.cutoff, partitions, *bands
    )


def _fluctuations(
    model: Boltzmann, partitions: Iterable[Integers], count: int
) -> tuple[Fluctuations, Fluctuations]:
    """Along x, and in time."""
    points = int(np.clip(_POINTS / count, 50, 300))
    times, along_x = np.linspace(0, 1, points), dense_near_zero(scaled_width(model), points)
    x = np.stack([along_x, places_at(model.q, times)])
    values, limit, exact = fluctuations_at(model, partitions, x)
    values = values.round(3)
    return Fluctuations(along_x, values[:, 0], limit[0], exact[0]), Fluctuations(
        times, values[:, 1], limit[1], exact[1]
    )


def _likeness(run: Run, runs: list[Run]) -> str:
    if run.settings[FREE]:
        return (
            "With a free length the limit shape ω* does not apply. The green curve is the exact mean diagram."
        )
    gaps = []
    for each in runs:
        gap = typeset(round_to(sup_distance(each.model, each.last_partition()), 2, ROUND_CEILING))
        gaps.append(f"{gap} (q = {each.model.q})" if len(runs) > 1 else gap)
    mean_gap = mean_distance(run.model)
    which = f"For q = {run.model.q}, the" if len(runs) > 1 else "The"
    return (
        f"Once rescaled, the highlighted diagram is at most {listed(gaps)} from the limit shape "
        f"ω*, whose full height is 1. {which} mean of all possible diagrams is {closeness(mean_gap)} that "
        f"shape (widest gap {typeset(mean_gap, 2)})."
    )


def _within_band(model: Boltzmann, paths: Fluctuations) -> str:
    """The time 0 is left out, since every path and both bands start there."""
    if model.mean_length is None:
        band, limit = paths.exact, "With a free length no limit applies, so the band is the exact one."
    else:
        band = paths.limit
        limit = "In the limit a path is Brownian: at any one time t, it is in the band with a chance of 95%."
    outside = np.abs(paths.values[:, 1:]) > band[1:]
    return (
        f"{limit} In this sample, {percent(1 - outside.mean())} of the plotted points are in the band. A "
        f"whole path leaves it more easily: {outside.any(axis=1).sum()} of {counted(len(outside), 'path')} "
        "did so."
    )


def _sup_distances(settings: Settings) -> dict[str, float]:
    model = model_of(settings)
    drawn = [sup_distance(model, np.array(parts)) for parts in model.partitions(10, rng=settings[SEED])]
    return {"sample": float(np.mean(drawn)), "exact": mean_distance(model)}

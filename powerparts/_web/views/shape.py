"""Young diagrams, their fluctuations and their convergence."""

from decimal import ROUND_CEILING

import numpy as np

from powerparts._analysis import diagrams as analysis
from powerparts._analysis.laws import least_part_at
from powerparts._analysis.tuning import target_length
from powerparts._arrays import Floats
from powerparts._boltzmann import Boltzmann
from powerparts._numbers import round_to, typeset
from powerparts._web.figures import young
from powerparts._web.figures.convergence import CurveName
from powerparts._web.frames import Picture, Run, model_of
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
    x = young.dense_near_zero(max(analysis.scaled_width(each.model) for each in runs))
    coarse = run.browser.dragging and run.goal * len(runs) * target_length(run.model) > young.COARSE_STEPS
    run.pending |= coarse
    figures = {"shapes": young.shape_figure([_panel(each, x) for each in runs], x, run.goal, coarse=coarse)}
    if run.browser.figures_only:
        return Picture(run.goal, figures)
    way = suggest_other_length(settings, 100, 1000)
    suggestion = f"{way}, and watch the spread of the diagrams. Then change q."
    text = {"answer": _likeness(run, runs), "try": obstacle(run.model) or suggestion}
    return Picture(run.goal, figures, text)


def fluctuations(run: Run) -> Picture:
    model, points = run.model, int(np.clip(_POINTS / run.goal, 50, 300))
    times, x = np.linspace(0, 1, points), young.dense_near_zero(analysis.scaled_width(model), points)
    places = np.stack([x, analysis.places_at(model.q, times)])
    values, limit, exact = analysis.fluctuations_at(model, run.partitions(), places)
    along_x = young.Fluctuations(x, values[:, 0].round(3), limit[0], exact[0])
    in_time = young.Fluctuations(times, values[:, 1].round(3), limit[1], exact[1])
    suggestion = "press New sample, and watch the paths in the second plot spread out from 0."
    text = {"answer": _within_band(model, in_time), "try": obstacle(model) or suggestion}
    return Picture(run.goal, young.fluctuation_figures(along_x, in_time), text)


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
    title = "widest gap from the limit shape"
    picture.figures["distance"], within = sweep_picture(run, sweep, _DISTANCES, title)
    picture.text["answer"] = f"For whole diagrams, {within} {picture.text['answer']}"
    return picture


def _panel(run: Run, x: Floats) -> young.Panel:
    model, length, scale = run.model, target_length(run.model), run.model.limit.scale
    bands = young.Band(*analysis.limit_band(model, x)), young.Band(*analysis.exact_band(model, x))
    return young.Panel(model.q, model.mean_weight, length, scale, model.cutoff, run.partitions(), *bands)


def _likeness(run: Run, runs: list[Run]) -> str:
    if run.settings[FREE]:
        return (
            "With a free length the limit shape ω* does not apply. The green curve is the exact mean diagram."
        )
    gaps = []
    for each in runs:
        gap = typeset(round_to(analysis.sup_distance(each.model, each.last_partition()), 2, ROUND_CEILING))
        gaps.append(f"{gap} (q = {each.model.q})" if len(runs) > 1 else gap)
    mean_gap = analysis.mean_distance(run.model)
    which = f"For q = {run.model.q}, the" if len(runs) > 1 else "The"
    return (
        f"Once rescaled, the highlighted diagram is at most {listed(gaps)} from the limit shape "
        f"ω*, whose full height is 1. {which} mean of all possible diagrams is {closeness(mean_gap)} that "
        f"shape (widest gap {typeset(mean_gap, 2)})."
    )


def _within_band(model: Boltzmann, paths: young.Fluctuations) -> str:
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
    partitions = model.partitions(10, rng=settings[SEED])
    drawn = [analysis.sup_distance(model, np.array(parts)) for parts in partitions]
    return {"sample": float(np.mean(drawn)), "exact": analysis.mean_distance(model)}

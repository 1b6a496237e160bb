"""Young diagrams, their fluctuations and their convergence."""

from collections import deque
from collections.abc import Iterable, Iterator
from decimal import ROUND_FLOOR
from functools import partial

import numpy as np

from powerparts._analysis import diagrams as analysis
from powerparts._analysis.ensemble import Ensemble
from powerparts._analysis.laws import least_part_at
from powerparts._support.arrays import Floats, Integers
from powerparts._support.numbers import round_to, typeset
from powerparts._web.frames import Picture, Run, ensemble_of, start_run
from powerparts._web.shared.advice import obstacle, suggest_other_length
from powerparts._web.shared.comparison import Comparison
from powerparts._web.shared.cutoffs import cutoff_among_parts
from powerparts._web.shared.diagrams import exact_band_of
from powerparts._web.shared.figures import young
from powerparts._web.shared.figures.convergence import CurveName
from powerparts._web.shared.figures.cutoff import mark_cutoff
from powerparts._web.shared.laws import convergence_picture, law_picture, sweep_picture
from powerparts._web.state.controls import COMPARE, LOG, PLACE, POWER, SEED
from powerparts._web.state.settings import Settings
from powerparts._web.topics.shape import quantities
from powerparts._web.topics.shape.answers import answers_for
from powerparts._web.topics.shape.figures import (
    COARSE_STEPS,
    Paths,
    fluctuation_figures,
    shape_figure,
)
from powerparts._web.topics.shape.quantities import panel_of, scaling_of

_POINTS = 5000  # in all the paths of a plot together
_DISTANCES = {
    "sample": CurveName("Drawn diagram", "A drawn diagram", "a drawn one"),
    "exact": CurveName("Mean diagram", "The mean diagram", "the mean one"),
}


def diagrams(run: Run) -> Picture:
    """Return the picture of many scaled diagrams over the limit shape, with a panel for each q (Figure 3)."""
    settings = run.settings
    runs = [
        run if q == settings[POWER] else start_run(settings.set(POWER, q).at_kappa_of(settings), run.goal)
        for q in sorted({settings[POWER], *settings.in_effect(COMPARE)})
    ]
    x = young.dense_near_zero(max(analysis.scaled_width(each.ensemble) for each in runs))
    coarse = run.browser.dragging and run.goal * len(runs) * run.ensemble.length > COARSE_STEPS
    run.pending |= coarse
    panels, lasts = [], []
    for each in runs:
        drawn, partitions = each.partitions()
        exact, remark = exact_band_of(each, x)
        lasts.append(deque[Integers](maxlen=1))
        panels.append(panel_of(each, x, _remembering_the_last(partitions, lasts[-1]), exact))
    figures = {"shapes": shape_figure(panels, x, drawn, coarse=coarse)}
    if run.browser.figures_only:
        return Picture(drawn, figures)
    answers = answers_for(run)
    highlighted = [(each, last[0] if last else None) for each, last in zip(runs, lasts, strict=True)]
    way = suggest_other_length(settings, 20, 200)
    text = {
        "answer": f"{answers.on_diagrams(highlighted, panels[0])} {remark}".strip(),
        "try": obstacle(settings) or f"{way}, and watch the spread of the diagrams.{answers.next_step()}",
    }
    workings = {"shapes": {"x": (x * run.ensemble.scale).tolist()}} if settings.shows_both_ensembles else {}
    return Picture(drawn, figures, text, workings=workings)


def fluctuations(run: Run) -> Picture:
    """Return the picture of the diagrams' departures from their mean, along x and in time (Theorem 5.7)."""
    ensemble, points = run.ensemble, int(np.clip(_POINTS / run.goal, 50, 300))
    times, x = np.linspace(0, 1, points), young.dense_near_zero(analysis.scaled_width(ensemble), points)
    places = np.stack([x, analysis.places_at(ensemble, times)])
    drawn, partitions = run.partitions()
    exact, remark = exact_band_of(run, places)
    paths, behind = _paths(ensemble, partitions, places, exact), None
    if run.settings.shows_both_ensembles:
        behind = _paths(
            ensemble.random, run.random_partitions(), places, analysis.exact_band(ensemble.random, places)
        )
    answers = answers_for(run)
    figures = fluctuation_figures(np.stack([x, times]), paths, behind, scaling_of(run), answers.band_labels)
    mark_cutoff(figures["along-x"], cutoff_among_parts(ensemble, ensemble.scale))
    answer = answers.on_paths(paths)
    if remark:
        answer += f" {remark}" if exact else f" {remark} That of the Boltzmann ensemble stands in for it."
    course = "come back to 0" if ensemble.fixed_length else "spread out from 0"
    suggestion = f"press New sample, and watch the paths in the second plot {course}."
    text = {"answer": answer, "try": obstacle(run.settings) or suggestion}
    workings = {} if run.settings.has_limits else {"along-x": {"x": (places[1] * ensemble.scale).tolist()}}
    return Picture(drawn, figures, text, workings=workings)


def height(run: Run) -> Picture:
    """Return the picture of the law of the height at one place, beside its normal limit (Theorem 5.6)."""
    band = exact_band_of(run, np.array([run.settings[PLACE]]))[0] if run.ensemble.has_slow_laws else None
    fixed_mean = float(band.middle[0] * run.ensemble.length) if band else None
    picture, comparisons, _ = law_picture(run, {"height": partial(quantities.height, fixed_mean=fixed_mean)})
    if run.browser.figures_only:
        return picture
    least = typeset(least_part_at(run.ensemble, run.settings[PLACE]))
    lines = [f"Here the height Y counts the parts of {least} or more.", picture.text["answer"]]
    if comparisons["height"].quantity.theorems and not (
        run.settings[LOG] or run.settings.shows_both_ensembles
    ):
        lines.append(_remark_on_steps(comparisons["height"]))
    picture.text["answer"] = " ".join(lines).strip()
    way = "raise x to 3, where few" if run.settings[PLACE] < 1.5 else "lower x to 0.1, where more"
    picture.text["try"] = obstacle(run.settings) or f"{way} parts are left, and see if the normal curve fits."
    return picture


def convergence(run: Run) -> Picture:
    """Return the picture of how far diagrams and heights are from their limits, as a target grows."""
    picture = convergence_picture(run, {"height": quantities.height})
    title = "widest gap from the limit shape"
    picture.figures["distance"], within = sweep_picture(
        run, f"sup distances {run.settings[SEED]}", _sup_distances, _DISTANCES, title
    )
    picture.text["answer"] = f"For whole diagrams, {within} {picture.text['answer']}"
    return picture


def _remembering_the_last(partitions: Iterable[Integers], last: deque[Integers]) -> Iterator[Integers]:
    """Yield the partitions, and leave the latest in `last`.

    The figure reads all, and the answer needs that.
    """
    for parts in partitions:
        last.append(parts)
        yield parts


def _paths(
    ensemble: Ensemble, partitions: Iterable[Integers], places: Floats, exact: analysis.Band | None
) -> Paths:
    """Return the diagrams' departures from the `exact` mean.

    Until the fixed ensemble has its own, it takes the Boltzmann ensemble's mean, which has the same limit.
    """
    centre = exact or analysis.exact_band(ensemble.random, places)
    bands = analysis.limit_band(ensemble, places), exact
    limit_width, exact_width = (analysis.half_width(ensemble, band) if band else None for band in bands)
    return Paths(analysis.departures(ensemble, partitions, places, centre.middle), limit_width, exact_width)


def _sup_distances(settings: Settings) -> dict[str, float]:
    """Return the widest gap from the limit shape, for ten draws on average and for the mean diagram."""
    ensemble = ensemble_of(settings)
    partitions = ensemble.boltzmann.partitions(10, rng=settings[SEED])
    drawn = analysis.mean_sup_distance(ensemble, map(np.array, partitions))
    return {"sample": drawn, "exact": analysis.mean_distance(ensemble.boltzmann)}


def _remark_on_steps(comparison: Comparison) -> str:
    """Return a sentence if a smooth limit's distance is mostly due to the heights being whole numbers."""
    exact = comparison.exact
    least = np.diff(exact.cdf).max() / 2
    if comparison.quantity.bins.width > 1 or not least > exact.distances["limit"] / 2:
        return ""
    figure = typeset(round_to(least, 2, ROUND_FLOOR))
    return f"Its CDF rises in steps, which alone keeps any smooth law at least {figure} away."

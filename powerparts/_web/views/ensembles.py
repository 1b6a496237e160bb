"""The classical shapes, the way from short to crowded, the occupation of the levels, and two constants."""

import textwrap
from functools import partial

import numpy as np

from powerparts._arrays import Integers
from powerparts._boltzmann import Boltzmann
from powerparts._errors import ParameterError
from powerparts._laws.classical import constants
from powerparts._model import calibration
from powerparts._numbers import typeset, typeset_exp
from powerparts._web import boundary, controls
from powerparts._web.controls import CALIBRATION, FREE, KAPPA, POWER, REPEATS, WEIGHT
from powerparts._web.figures import ensembles as figures
from powerparts._web.figures.convergence import convergence_figure
from powerparts._web.paths import follow
from powerparts._web.run import Counts, Draws, Run, model_of
from powerparts._web.settings import Settings
from powerparts._web.view import Picture

HEAVIEST_CLASSICAL = 1e8
_SHORT = 0.01  # the distance from ω*_q at which "short" is said to end


def classical(run: Run) -> Picture:
    weight = min(run.settings[WEIGHT], HEAVIEST_CLASSICAL)
    plots = {}
    for name, repeats in (("unrestricted", None), ("strict", 1)):
        values = {POWER.name: 1, WEIGHT.name: weight, FREE.name: True, REPEATS.name: repeats}
        own = Run(Settings(values).set(controls.SEED, run.settings[controls.SEED]), run.goal)
        plots[name] = figures.classical_figure(own.model, own.last_partition())
    return Picture(run.goal, plots, limits="proved")


def morph(run: Run) -> Picture:
    run.settings.require_chosen_length()
    model = run.model
    path = follow(run, "shapes", lambda settings: boundary.shape_distances(model_of(settings)), KAPPA)
    plots = {
        "morph": figures.morph_figure(model, run.last_partition()),
        "nearness": convergence_figure(path, figures.SHAPES, "distance from the mean diagram", _SHORT),
    }
    short = [kappa for kappa, gap in path.curve("limit").items() if gap < _SHORT]
    verdict = f"The classical shape has κ = {typeset(constants(model.q)[1] ** (model.q + 1), 3)}. "
    if short and path.complete:
        verdict += f"“Short” holds to within {_SHORT} up to about κ = {typeset(max(short), 1)}."
    return Picture(run.goal, plots, {"verdict-nearness": verdict}, limits="proved")


def occupation(run: Run) -> Picture:
    """The same targets for fermions, or the chosen cap, and for bosons."""
    settings = run.settings.set(CALIBRATION, "exact")
    bosons = Run(settings.set(REPEATS, None), run.goal, run.seen)
    picture = Picture(0, limits="proved")
    runs = {
        "bosons": bosons,
        "fermions": Run(settings.set(REPEATS, settings[REPEATS] or 1), run.goal, run.seen),
    }
    costs = {}
    for name, each in runs.items():
        try:
            costs[name] = each.model._sampler(settings[controls.METHOD]).listing().steps_per_draw
        except ParameterError as error:
            picture.figures[name] = figures.impossible_figure(
                "<br>".join(textwrap.wrap(f"Not here: {error.cause}.", 40))
            )
    drawn = run.goal
    for name in sorted(costs, key=costs.__getitem__, reverse=True):  # the slower one sets the pace
        each = Run(runs[name].settings, drawn, run.seen)
        edges = _level_edges(each.model)
        tally = each.tally(
            "occupation", partial(_count_levels, each.model._measure.parts(edges)), listing=True
        )
        drawn, middles = tally.size, each.model._measure.parts((edges[:-1] + edges[1:] - 1) // 2)
        picture.figures[name] = figures.occupation_figure(
            each.model, middles.astype(float), tally.counts["levels"] / (drawn * np.diff(edges))
        )
        picture.text[f"verdict-{name}"] = _thermodynamics(
            each.model, tally.counts["levels"][0] / max(tally.counts["parts"], 1)
        )
    picture.text["cap"] = (
        "Fermions: distinct parts"
        if (cap := settings[REPEATS] or 1) == 1
        else f"At most {cap:,} of each part"
    )
    return Picture(drawn, picture.figures, picture.text, limits="proved")


def free_constants(run: Run) -> Picture:
    q, weights = run.settings[POWER], np.geomspace(10, 1e15, 15)
    small, large = constants(q)
    measures = [calibration.free(q, weight) for weight in weights]
    gammas = np.array([measure.gamma for measure in measures]) * weights ** (q / (q + 1))
    lengths = np.array([measure.moments().mean[1] for measure in measures]) / weights ** (1 / (q + 1))
    plots = {
        "small-c": figures.constant_figure(weights, gammas, small, "γ × ⟨N⟩^(q/(q+1))"),
        "large-c": figures.constant_figure(weights, lengths, large, "E M ÷ ⟨N⟩^(1/(q+1))"),
    }
    text = {
        "verdict-small-c": f"For q = {q:g} it is {small:.6f}.",
        "verdict-large-c": f"For q = {q:g} it is {large:.6f}.",
    }
    return Picture(run.goal, plots, text, limits="proved")


def _level_edges(model: Boltzmann) -> Integers:
    """Runs of levels, single at first, and short enough for the occupation to be nearly flat across one."""
    measure = model._sampled.measure
    stop = measure.reach(9) + 1
    edges = np.append(np.geomspace(1, stop, 30), np.linspace(1, stop**measure.q, 30) ** (1 / measure.q))
    return np.unique(np.append(edges.round(), 2).astype(np.int64))


def _count_levels(least_parts: Integers, draws: Draws) -> Counts:
    parts = draws.parts[1]
    places = np.bincount(least_parts.searchsorted(parts, "right"), minlength=len(least_parts) + 1)
    return {"levels": places[1:-1], "parts": np.array(len(parts))}


def _thermodynamics(model: Boltzmann, sampled_share: float) -> str:
    share = model._measure.up_to(1).moments().mean[1] / model._length
    return (
        f"Temperature 1/γ = {typeset(1 / model.gamma)}, fugacity z₂ = {typeset_exp(model.log_z2)}\n"
        f"On the lowest level: {typeset(100 * share, 3)}% of the parts (sample "
        f"{typeset(100 * sampled_share, 3)}%)"
    )

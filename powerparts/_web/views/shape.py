"""Young diagrams, their fluctuations and their convergence."""

import numpy as np

from powerparts._web import boundary, quantities
from powerparts._web.controls import COMPARE, POWER, SEED
from powerparts._web.figures.fluctuations import fluctuation_figures
from powerparts._web.figures.young import Panel, shape_figure
from powerparts._web.paths import follow
from powerparts._web.run import Run, model_of
from powerparts._web.settings import Settings
from powerparts._web.view import Picture
from powerparts._web.views.laws import law_picture, path_picture


def diagrams(run: Run) -> Picture:
    settings = run.settings
    runs = [
        run if q == settings[POWER] else Run(settings.set(POWER, q).at_kappa_of(settings), run.goal)
        for q in sorted({settings[POWER], *settings[COMPARE]})
    ]
    panels = [Panel(each.model, each.partitions(range(run.goal))) for each in runs]
    return Picture(run.goal, {"shapes": shape_figure(panels, run.goal)})


def fluctuations(run: Run) -> Picture:
    figures = fluctuation_figures(run.model, run.partitions(range(run.goal)), run.goal)
    return Picture(run.goal, dict(zip(["along-x", "in-time"], figures, strict=True)))


def height(run: Run) -> Picture:
    return law_picture(run, {"height": quantities.height})[0]


def _sup_distances(settings: Settings) -> dict[str, float]:
    model = model_of(settings)
    drawn = [
        boundary.sup_distance(model, np.array(parts)) for parts in model.partitions(10, rng=settings[SEED])
    ]
    return {"sample": float(np.mean(drawn)), "exact": boundary.mean_distance(model)}


def convergence(run: Run) -> Picture:
    picture, path = height(run), follow(run, f"sup distances {run.settings[SEED]}", _sup_distances)
    names = {"sample": "Drawn diagram", "exact": "Mean diagram"}
    picture.figures["distance"], picture.text["verdict-distance"] = path_picture(
        run, path, names, "distance from the limit shape"
    )
    return picture

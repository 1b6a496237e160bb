"""Figure 3 and Theorems 5.4 to 5.7: Young diagrams, their limit shape and their fluctuations."""

import dash
import numpy as np

from powerparts._web import boundary, quantities, widgets
from powerparts._web.comparison import follow
from powerparts._web.controls import BAND, COMPARE, DIAGRAMS, EXACT, LIMIT, PLACE, POWER, SAMPLE, SEED, TAB
from powerparts._web.figures.convergence import convergence_figure
from powerparts._web.figures.fluctuations import fluctuation_figures
from powerparts._web.figures.young import Panel, shape_figure
from powerparts._web.page import Page, Picture, Tabs
from powerparts._web.run import Run, model_of
from powerparts._web.settings import Settings
from powerparts._web.views import CONVERGENCE_CAPTION, growth_choice, law_picture

SHAPES = (
    r"Raise $\langle M\rangle$ and the diagrams close in on $\omega_q^*(x)=\Gamma(1/q,\,x)/\Gamma(1/q)$. "
    "Bands are ±1.96 deviations. Point at the bold one for its parts."
)
ALONG_X = (
    r"At each $x$ the limit is normal with variance $\omega_q^*(x)$ (Theorem 5.6). The bands "
    "are ±1.96 deviations."
)
IN_TIME = r"In the time $t=\omega_q^*(x)$ the same paths are Brownian, within $\pm1.96\sqrt t$ (Theorem 5.7)."
HEIGHT = {
    "height": r"Theorem 5.6: the height at $x$ is nearly normal about its exact mean, with variance "
    r"$\langle M\rangle\,\omega_q^*(x)$. Raise $x$ and few parts are left, so it is not.",
    "convergence": CONVERGENCE_CAPTION,
}
DISTANCE = (
    r"The widest gap to $\omega_q^*$: for the exact mean diagram it follows $z_2$ (Theorem 5.4), and "
    "for a drawn "
    r"one, averaged over ten, $1/\sqrt{\langle M\rangle}$ (5.5)."
)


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


def sup_distances(settings: Settings) -> dict[str, float]:
    model = model_of(settings)
    drawn = [
        boundary.sup_distance(model, np.array(parts)) for parts in model.partitions(10, rng=settings[SEED])
    ]
    return {"sample": float(np.mean(drawn)), "exact": boundary.mean_distance(model)}


def convergence(run: Run) -> Picture:
    picture, path = height(run), follow(run, f"sup distances {run.settings[SEED]}", sup_distances)
    names = {"sample": "A drawn diagram", "exact": "The mean diagram"}
    picture.figures["distance"] = convergence_figure(path, names, "distance from the limit shape")
    return picture


TABS = Tabs(
    {
        "diagrams": Page(diagrams, size=DIAGRAMS),
        "fluctuations": Page(fluctuations, size=DIAGRAMS),
        "height": Page(height),
        "convergence": Page(convergence),
    }
)
dash.register_page(__name__, path="/shape", name="Shape", title="Shape · powerparts", order=2, page=TABS)

layout = widgets.page_layout(
    "/shape",
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab("diagrams fluctuations", widgets.legend(SAMPLE, EXACT, LIMIT, BAND)),
        widgets.on_tab("height convergence", widgets.legend(SAMPLE, EXACT, LIMIT)),
    ),
    widgets.row(
        "toolbar options",
        growth_choice(),
        widgets.on_tab("diagrams fluctuations", widgets.slider(DIAGRAMS)),
        widgets.on_tab("diagrams", widgets.several(COMPARE)),
        widgets.on_tab("height convergence", widgets.slider(PLACE)),
    ),
    widgets.on_tab("diagrams", widgets.plot("shapes", "Young diagrams, scaled", SHAPES)),
    widgets.on_tab(
        "fluctuations",
        widgets.row(
            "cards",
            widgets.plot("along-x", "Along the diagram", ALONG_X),
            widgets.plot("in-time", "In their own time", IN_TIME),
        ),
    ),
    widgets.on_tab(
        "height convergence",
        widgets.row(
            "cards",
            widgets.on_tab("convergence", widgets.plot("distance", "The whole diagram", DISTANCE)),
            widgets.plot("height", "The height of the diagram at x", HEIGHT, widgets.verdict("height")),
        ),
    ),
)

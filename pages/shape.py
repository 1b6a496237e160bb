"""Figure 3: scaled Young diagrams over the limit shape, for one q or several."""

import dash
from dash import html

from powerparts._web import widgets
from powerparts._web.controls import BAND, COMPARE, DIAGRAMS, LIMIT, POWER, SAMPLE
from powerparts._web.figures.young import Panel, shape_figure
from powerparts._web.page import Page, Picture
from powerparts._web.run import Run

CAPTION = (
    r"Raise $\langle M\rangle$ and the diagrams close in on "
    r"$\omega_q^*(x)=\Gamma(1/q,\,x)/\Gamma(1/q)$. The band is "
    r"$\pm1.96\sqrt{\omega_q^*(x)/\langle M\rangle}$ at each $x$. Point at the bold diagram for its parts."
)


def draw(run: Run) -> Picture:
    settings = run.settings
    runs = [
        run if q == settings[POWER] else Run(settings.set(POWER, q).at_kappa_of(settings), run.goal)
        for q in sorted({settings[POWER], *settings[COMPARE]})
    ]
    panels = [Panel(each.limit, each.model.cutoff, list(each.partitions(range(run.goal)))) for each in runs]
    return Picture(run.goal, {"shapes": shape_figure(panels)})


dash.register_page(
    __name__, path="/shape", name="Shape", title="Shape · powerparts", order=2, page=Page(draw, size=DIAGRAMS)
)

layout = widgets.page_layout(
    "/shape",
    html.Div([widgets.slider(DIAGRAMS), widgets.several(COMPARE)], className="toolbar"),
    widgets.plot(
        "shapes", "Young diagrams, scaled", CAPTION, widgets.legend(SAMPLE, (LIMIT, "Limit shape"), BAND)
    ),
)

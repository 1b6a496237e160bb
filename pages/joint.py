"""Figure 5: the joint law of weight and length, with confidence ellipses and their coverage."""

import dash
from dash import html

from powerparts._sampling.sampler import Sample
from powerparts._sampling.summary import LENGTH, WEIGHT, Bins, count_inside, joint_tally
from powerparts._web import widgets
from powerparts._web.controls import ALPHA, AXES, EXACT, LIMIT, SAMPLE, VIEW
from powerparts._web.figures.joint import joint_figure
from powerparts._web.page import Page, Picture
from powerparts._web.run import Counts, Run
from powerparts._web.tables import coverage_cells, coverage_table

REFERENCE_ALPHAS = (0.5, 0.1, 0.01)
CAPTION = r"More parts weigh more, so the cloud leans; its correlation tends to $1/\sqrt{q+1}$."
COVERAGE = r"""
In the normal limit, the ellipse for $\alpha$ holds a share $1-\alpha$ of the draws. The bold one is yours.

With few parts the cloud is skewed, and with crowded parts it is too narrow. Either way the shares
drift apart.
"""
STANDARDISED = r"""
Standardised axes show
$N^*=(N/\langle N\rangle-1)\sqrt{\langle M\rangle/(q+1)}$ and
$M^*=(M-\langle M\rangle)/\sqrt{\langle M\rangle}$.
"""


def draw(run: Run) -> Picture:
    settings, exact, limit = run.settings, run.model.moments(), run.limit.moments()
    bins = Bins.covering(exact, limit, WEIGHT, about=48), Bins.covering(exact, limit, LENGTH, about=48)
    alphas = (settings[ALPHA], *REFERENCE_ALPHAS)

    def count(sample: Sample) -> Counts:
        return {"cells": joint_tally(sample, *bins), "inside": count_inside(sample, limit, alphas)}

    tally = run.tally(f"joint {alphas}", count)
    options = {"view": settings[VIEW], "standardised": settings[AXES] == "standardised"}
    figure = joint_figure(tally.counts["cells"], tally.size, bins, exact, limit, alphas, **options)
    return Picture(tally.size, {"joint": figure}, coverage_cells(alphas, tally.counts["inside"], tally.size))


dash.register_page(
    __name__, path="/joint", name="Joint law", title="Joint law · powerparts", order=3, page=Page(draw)
)

coverage = [
    html.H2("Confidence ellipses"),
    widgets.slider(ALPHA),
    coverage_table(1 + len(REFERENCE_ALPHAS)),
    widgets.prose(COVERAGE),
    widgets.prose(STANDARDISED),
]
layout = widgets.page_layout(
    "/joint",
    html.Div(
        [
            widgets.choice(VIEW),
            widgets.choice(AXES),
            widgets.legend(SAMPLE, EXACT, (LIMIT, "Limit ellipses")),
        ],
        className="toolbar",
    ),
    html.Div(
        [
            widgets.plot("joint", "Weight and length together", CAPTION),
            html.Section(coverage, className="card coverage"),
        ],
        className="cards",
    ),
)

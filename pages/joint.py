"""Figure 5 and Theorem 5.1: the joint law of weight and length, its ellipses and its correlation."""

from dataclasses import replace

from dash import html

from powerparts._web.frames.view import View
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import COMPUTED, DRAWN, Fold, register_page
from powerparts._web.shared import theorems as shared_theorems
from powerparts._web.state import controls
from powerparts._web.state.controls import AXES, EXACT, HOLDS, LIMIT, SAMPLE
from powerparts._web.topics.joint import program, tables, theorems, views

CLOUD_TABS = "heat levels surface"
DRAWING = (*controls.MODEL, *controls.DRAWS)
ELLIPSES = (
    Layer(EXACT, "Exact", "a normal law with the true mean and covariance"),
    Layer(LIMIT, "Normal limit", "each should hold its percentage of the draws"),
)
SIGNAL = r"""
A variable's ratio is its squared mean over its variance. The larger it is, the more the law gathers near its
mean, and the sooner a search hits. For the pair, with the mean $μ$ and the covariance matrix $K$, it is
$μK^{-1}μ^\top$. The last three rows are the entries of the paper's matrix $K^{-1/2}μ^\top μK^{-1/2}$.
"""

HEAT = View(
    views.cloud,
    program.coverage,
    question="Are longer partitions heavier?",
    controls=(*DRAWING, *controls.COMPARING, HOLDS, AXES),
    layers=(Layer(SAMPLE, "Sample", "colour counts draws"), *ELLIPSES),
    theorems=(shared_theorems.MANY_PARTS, theorems.ELLIPSES),
)
TABS = Tabs(
    {
        "heat": HEAT,
        "levels": HEAT,
        "surface": replace(
            HEAT,
            controls=(*DRAWING, HOLDS, AXES),
            layers=(Layer(SAMPLE, "Sample", "height counts draws"), *ELLIPSES),
        ),
        "correlation": View(
            views.correlation,
            program.correlation,
            question="How strongly are weight and length linked?",
            controls=(*DRAWING, *controls.COMPARING),
            layers=(DRAWN, COMPUTED._replace(meaning="for each q, at this crowding"), Layer(LIMIT, "Limit")),
            theorems=(theorems.COVARIANCE,),
            telling=controls.POWER,
        ),
    }
)

coverage = widgets.explained(
    "card coverage",
    html.H3("The share of the draws inside each ellipse"),
    tables.coverage_table(views.ELLIPSES),
    html.Small("The figure after ± is a standard error. The first row is the ellipse that you chose."),
)
signal = widgets.explained(
    "card", html.H3("Signal-to-noise ratios"), tables.signal_table(), widgets.prose(SIGNAL)
)
register_page(
    __name__,
    "/joint",
    "Joint law",
    TABS,
    widgets.on_tab(CLOUD_TABS, widgets.plot("joint", "Weight N and length M of the same draws")),
    widgets.on_tab("correlation", widgets.plot("correlation", "The correlation of weight and length")),
    position=40,
    invitation="weight and length together",
    folds=[
        Fold("numbers", "Check the fit", [coverage], CLOUD_TABS),
        Fold("numbers", "Signal and noise", [signal], "correlation"),
    ],
)

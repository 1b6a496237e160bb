"""Figure 4 and Theorems 4.1, 4.2 and 5.3: the weight and the length, in three layers."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from powerparts._analysis.draws import LENGTH, WEIGHT
from powerparts._web.frames.view import View
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import (
    COMPUTED,
    CURVES_END,
    DISTANCE,
    DRAWN,
    LIMITS,
    NOISE,
    Fold,
    register_page,
)
from powerparts._web.shared import theorems
from powerparts._web.state import controls
from powerparts._web.state.controls import GIVEN, LOG, MEAN_GAMMA, NON_EMPTY, ZOOM
from powerparts._web.topics.distributions import program, views
from powerparts._web.topics.distributions.tables import moment_table

CONDITIONS = (GIVEN, controls.GIVEN_LENGTH, NON_EMPTY, controls.BELOW_CUTOFF, *controls.COMPARING)
FOIL = Layer(MEAN_GAMMA, "Mean-gamma", "as if M were always ⟨M⟩")

HISTOGRAM = View(
    views.laws,
    program.distributions,
    question="How heavy is a random partition, and how long?",
    note=DISTANCE,
    controls=(*controls.MODEL, *controls.DRAWS, *CONDITIONS, ZOOM, LOG),
    layers=(DRAWN, COMPUTED, *LIMITS, FOIL),
    theorems=(theorems.FEW_PARTS, theorems.MANY_PARTS),
)
TABS = Tabs(
    {
        "histogram": HISTOGRAM,
        "difference": replace(
            HISTOGRAM,
            question="Is a mismatch only noise, or is it real?",
            note=NOISE,
            controls=(*controls.MODEL, *controls.DRAWS, *CONDITIONS, ZOOM),
        ),
        "cdf": replace(HISTOGRAM, question="How wide is the gap between the laws?"),
        "qq": replace(
            HISTOGRAM,
            question="Do the quantiles match those of the limit?",
            layers=(
                DRAWN,
                COMPUTED,
                LIMITS[0]._replace(meaning="the diagonal"),
                LIMITS[1],
                FOIL,
            ),
            controls=(*controls.SHORT_MODEL, *controls.DRAWS, *CONDITIONS, ZOOM),
        ),
        "convergence": replace(
            HISTOGRAM,
            draw=views.convergence,
            question="When do the limit laws become accurate?",
            note=CURVES_END,
            controls=(*controls.SHORT_MODEL, *CONDITIONS, controls.GROW, controls.WITHIN),
            layers=LIMITS,
            size=None,
            plots_are_the_answer=True,
        ),
    }
)


def fit(name: str, which: int) -> Component:
    moments = [
        moment_table(which),
        html.Small("The figure after ± is a standard error. The moments are those of all draws."),
    ]
    return widgets.explained("card", html.H3(f"The {name}"), widgets.verdict(name), *moments)


register_page(
    __name__,
    "/distributions",
    "Distributions",
    TABS,
    widgets.row(
        "cards",
        widgets.plot("weight", "Weight N, the sum of the parts"),
        widgets.plot("length", "Length M, the number of parts"),
    ),
    position=20,
    invitation="the laws of weight and length",
    folds=[
        Fold(
            "numbers",
            "Check the fit",
            [widgets.row("sheets", fit("weight", WEIGHT), fit("length", LENGTH))],
            "histogram difference cdf qq",
        )
    ],
)

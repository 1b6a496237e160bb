"""Theorems 4.4 and 5.8, and Corollary 5.9: the largest and the smallest part."""

from dataclasses import replace

from dash import html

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
from powerparts._web.shared import theorems as shared_theorems
from powerparts._web.state import controls
from powerparts._web.state.controls import EXACT, FIXED, LIMIT, LOG, NON_EMPTY, RANK, SAMPLE
from powerparts._web.topics.extremes import program, theorems, views

LAW_TABS = "histogram difference cdf"
DRAWING = (*controls.DRAWS, *controls.COMPARING)
BOTH = (shared_theorems.FEW_EXTREMES, theorems.MANY_EXTREMES)
DEPENDENCE = (
    "At a fixed ⟨M⟩ some dependence remains however large ⟨N⟩ is, because a lone part is both the largest "
    "and the smallest. It fades as ⟨M⟩ grows."
)

HISTOGRAM = View(
    views.laws,
    program.extremes,
    question="Which laws do the extreme parts follow?",
    note=DISTANCE,
    controls=(*controls.MODEL, *DRAWING, FIXED, RANK, NON_EMPTY, LOG),
    layers=(DRAWN, COMPUTED, *LIMITS),
    theorems=(theorems.FIXED_EXTREMES, *BOTH),
)
TABS = Tabs(
    {
        "histogram": HISTOGRAM,
        "difference": replace(
            HISTOGRAM,
            question="Is a mismatch only noise, or is it real?",
            note=NOISE,
            controls=(*controls.MODEL, *DRAWING, FIXED, RANK, NON_EMPTY),
        ),
        "cdf": replace(HISTOGRAM, question="How wide is the gap between the laws?"),
        "independence": View(
            views.independence,
            program.independence,
            question="Does one extreme depend on the other?",
            controls=(*controls.MODEL, *DRAWING),
            layers=(DRAWN, COMPUTED, LIMITS[0]),
            theorems=BOTH,
        ),
        "growth": View(
            views.growth,
            program.growth,
            question="How fast does the largest part grow?",
            controls=(*controls.SHORT_MODEL, *DRAWING),
            layers=(
                Layer(SAMPLE, "Sample", "median, and 5% to 95%"),
                Layer(EXACT, "Exact", "the same, at every ⟨M⟩"),
                Layer(LIMIT, "Prediction", "q⟨N⟩ log ⟨M⟩ ÷ ⟨M⟩"),
            ),
            theorems=(theorems.GROWTH,),
        ),
        "convergence": replace(
            HISTOGRAM,
            draw=views.convergence,
            question="When do the limits become accurate?",
            note=CURVES_END,
            controls=(
                *controls.SHORT_MODEL,
                *controls.COMPARING,
                RANK,
                NON_EMPTY,
                controls.GROW,
                controls.WITHIN,
            ),
            layers=LIMITS,
            theorems=BOTH,
            size=None,
            plots_are_the_answer=True,
        ),
    }
)

TITLES = {
    "largest": html.Span(["The ", widgets.slot("rank"), " part"]),
    "smallest": html.Span("The smallest part"),
}

fits = [widgets.explained("card", html.H3(title), widgets.verdict(name)) for name, title in TITLES.items()]
register_page(
    __name__,
    "/extremes",
    "Extremes",
    TABS,
    widgets.on_tab(
        f"{LAW_TABS} convergence",
        widgets.row("cards", *(widgets.plot(name, title) for name, title in TITLES.items())),
        widgets.row("remark", widgets.slot("jumps", html.P)),
    ),
    widgets.on_tab(
        "independence", widgets.plot("independence", "The largest part, in two groups of draws", DEPENDENCE)
    ),
    widgets.on_tab("growth", widgets.plot("growth", "The largest part, divided by its prediction")),
    position=70,
    invitation="the largest and smallest parts",
    folds=[Fold("numbers", "Check the fit", [widgets.row("sheets", *fits)], LAW_TABS)],
)

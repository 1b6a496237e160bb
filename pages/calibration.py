"""Section 6.1: what the calibration and the cutoffs cost."""

from dash import html

from powerparts._web.frames.view import View
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import CROWDING, Fold, register_page
from powerparts._web.shared import theorems
from powerparts._web.state import controls
from powerparts._web.state.controls import EXACT, LIMIT, MEAN_GAMMA, NORMAL, SAMPLE
from powerparts._web.topics.calibration import program, tables, views

DRAWING = (*controls.DRAWS, *controls.COMPARING)
BIAS = (
    "A miss is a share of its target. The plots show its size, whatever its sign, down to 10⁻⁹, and the "
    "figures in the names are for your setting. The sample also misses by chance: with many draws, its ring "
    "falls in the pale blue band about 95% of the time."
)

TABS = Tabs(
    {
        "bias": View(
            views.bias,
            program.bias,
            question="Do the means come out as we asked?",
            note=CROWDING,
            controls=(*controls.TARGETS, *controls.CUTOFFS, controls.CALIBRATION, *DRAWING),
            layers=(
                Layer(SAMPLE, "Sample"),
                Layer(MEAN_GAMMA, "Crude calibration"),
                Layer(NORMAL, "Corrected calibration"),
                Layer(EXACT, "Exact calibration", "only the cutoffs make it miss"),
                Layer(LIMIT, "Predicted for crude", "without the cutoffs"),
            ),
            theorems=(theorems.CALIBRATION,),
            defaults=views.bias_defaults,
            suits=views.has_the_papers_calibrations,
        ),
        "cutoffs": View(
            views.cutoffs,
            program.cutoffs,
            question="Where can the sampler stop tossing coins?",
            controls=(*controls.MODEL, *DRAWING),
            layers=(
                Layer(SAMPLE, "Sample", "the largest value drawn, at δ = 1 ÷ draws"),
                Layer(EXACT, "Exact tail"),
                Layer(LIMIT, "Few parts", "from Theorem 4.4"),
                Layer(NORMAL, "Many parts", "from Theorem 5.8"),
            ),
            theorems=(theorems.CUTOFFS,),
            telling=controls.DELTA,
        ),
    }
)

misses = [
    widgets.explained("card", html.H3(f"The miss in the mean {name}"), tables.miss_table(which))
    for which, name in enumerate(("weight", "length"))
]
costs = [
    widgets.explained("card", html.H3("The cutoff L"), tables.upper_table()),
    widgets.explained("card", html.H3("The lower cutoff L₀, and both together"), tables.lower_table()),
]
register_page(
    __name__,
    "/calibration",
    "Calibration",
    TABS,
    widgets.on_tab(
        "bias",
        widgets.row(
            "cards",
            widgets.plot("weight-bias", "The miss in the mean weight"),
            widgets.plot("length-bias", "The miss in the mean length"),
        ),
        widgets.row("remark", html.P(BIAS)),
    ),
    widgets.on_tab(
        "cutoffs",
        widgets.row(
            "cards",
            widgets.plot("upper", "The cutoff L: parts rarely exceed it"),
            widgets.plot("lower", "The optional L₀: the smallest part rarely exceeds it"),
        ),
    ),
    position=80,
    invitation="how the sampler is tuned",
    folds=[
        Fold("numbers", "Where the misses come from", [widgets.row("sheets", *misses)], "bias"),
        Fold("numbers", "What the cutoffs cost", [widgets.row("sheets", *costs)], "cutoffs"),
    ],
)

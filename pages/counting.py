"""Theorem 4.3 and Figure 2: how many partitions have a given weight and length."""

from dataclasses import replace

from dash import html

from powerparts._web.frames.view import View
from powerparts._web.layout import theorems, widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import listing_fold, register_page
from powerparts._web.layout.paper_figures import FIGURES
from powerparts._web.state import controls
from powerparts._web.state.controls import EXACT, LIMIT, POWER, TARGET_WEIGHT
from powerparts._web.views import counting
from powerparts._web.views.programs import counting as programs

PRESETS = [
    ("Five integers", "A smooth count", "/counting?q=1&n=2500&m=5"),
    ("Five squares", "A ragged count", "/counting?q=2&n=12500&m=5"),
    ("All partitions", "Hardy and Ramanujan", "/counting?q=1&n=1000&m=any&repeats=any"),
    ("Two integers", "As points (Figure 2a)", FIGURES["2a"][2]),
    ("Two squares", "As points (Figure 2b)", FIGURES["2b"][2]),
]

COUNTS = View(
    counting.counts,
    programs.count,
    question="In how many ways is n a sum of m powers?",
    controls=(POWER, TARGET_WEIGHT, controls.TARGET_LENGTH, controls.REPEATS, *controls.COMPARING),
    layers=(Layer(EXACT, "Exact count"), Layer(LIMIT, "Formula", "an approximation for large n")),
    theorems=(theorems.COUNT, theorems.HARDY_RAMANUJAN),
    size=None,
    panel="other",
    counts_in_full=counting.counts_in_full,
)
TABS = Tabs(
    {
        "counts": COUNTS,
        "cumulative": replace(
            COUNTS, question="How many partitions weigh at most n?", theorems=(theorems.COUNT,)
        ),
        "lattice": replace(
            COUNTS,
            draw=counting.lattice,
            program=programs.lattice,
            counts_in_full=lambda settings: {},
            question="Why is a count close to an area?",
            controls=(POWER, TARGET_WEIGHT, *controls.COMPARING),
            layers=(
                Layer(EXACT, "Partitions", "one point each"),
                Layer(LIMIT, "Region", "the weight is at most n"),
            ),
            theorems=(theorems.COUNT,),
        ),
    }
)

register_page(
    __name__,
    "/counting",
    "Counting",
    TABS,
    widgets.on_tab(
        "counts cumulative",
        widgets.row(
            "cards",
            widgets.plot("values", "The count at each weight"),
            widgets.plot("ratios", "The count, divided by the formula"),
        ),
        widgets.row("remark", widgets.slot("bands", html.P)),
    ),
    widgets.on_tab("lattice", widgets.plot("lattice", "Partitions into two parts, as points of the plane")),
    presets=PRESETS,
    folds=[listing_fold()],
)

"""Theorem 4.3 and Figure 2: how many partitions have a given weight and length."""

from dataclasses import replace

from dash import html

from powerparts._web.frames.view import View
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import register_page
from powerparts._web.shared import theorems as shared_theorems
from powerparts._web.shared.listing import listing_fold
from powerparts._web.shared.paper_figures import FIGURES
from powerparts._web.state import controls
from powerparts._web.state.controls import EXACT, LIMIT, POWER, TARGET_WEIGHT
from powerparts._web.topics.counting import program, theorems, views

PRESETS = [
    ("Five integers", "A smooth count", "/counting?q=1&n=2500&m=5"),
    ("Five squares", "A count in bands", "/counting?q=2&n=12500&m=5"),
    ("All partitions", "Of any length", "/counting?q=1&n=1000&m=any&repeats=any"),
    ("Coins", "Change for 100", "/counting?q=1&n=100&m=any&repeats=any&source=1,5,10,25,50"),
    ("Two primes", "After Goldbach", "/counting?q=1&n=20000&m=2&repeats=any&source=primes"),
    ("Two integers", "Figure 2a", FIGURES["2a"][2]),
    ("Two squares", "Figure 2b", FIGURES["2b"][2]),
]

POINTS = (POWER, controls.REAL, TARGET_WEIGHT, *controls.COMPARING)
COUNTS = View(
    views.counts,
    program.count,
    question="In how many ways is n a sum of m parts?",
    controls=(*POINTS, controls.TARGET_LENGTH, *controls.COPIES, *controls.PARTS),
    layers=(
        Layer(EXACT, "Count", "exact, or estimated where it is a ring"),
        Layer(LIMIT, "Formula", "an approximation for large n, where one is known"),
    ),
    theorems=(shared_theorems.COUNT, theorems.SINGULAR_SERIES, theorems.HARDY_RAMANUJAN, theorems.SCHUR),
    size=None,
    panel="other",
    plots_are_the_answer=True,
    counts_in_full=views.counts_in_full,
)
TABS = Tabs(
    {
        "counts": COUNTS,
        "cumulative": replace(
            COUNTS,
            question="How many partitions weigh at most n?",
            theorems=(shared_theorems.COUNT, theorems.SCHUR),
        ),
        "lattice": replace(
            COUNTS,
            draw=views.lattice,
            program=program.lattice,
            counts_in_full=lambda settings: {},
            question="Why is a count close to an area?",
            controls=POINTS,
            layers=(
                Layer(EXACT, "Partitions", "one point each"),
                Layer(LIMIT, "Region", "the weight is at most n"),
            ),
            theorems=(shared_theorems.COUNT,),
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
            widgets.plot("values", widgets.slot("counted")),
            widgets.plot("ratios", "The count, divided by the formula"),
        ),
        widgets.row("remark", widgets.slot("bands", html.P)),
    ),
    widgets.on_tab("lattice", widgets.plot("lattice", "Partitions into two parts, as points of the plane")),
    position=60,
    invitation="count them all",
    presets=PRESETS,
    folds=[listing_fold()],
)

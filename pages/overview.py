"""The cloud, the histograms and the diagrams of one sample on one screen, linked by a selection."""

from dash import html
from dash.development.base_component import Component

from powerparts._web.frames.view import View
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer
from powerparts._web.layout.page import register_page
from powerparts._web.layout.widgets import aria, data
from powerparts._web.shared import theorems as shared_theorems
from powerparts._web.state import controls
from powerparts._web.state.controls import BAND, DIAGRAMS, EXACT, LIMIT, NORMAL, SAMPLE, SCALING, SELECT
from powerparts._web.topics.overview import following, program, theorems, views

KEYS = "The arrow keys move the selection, Shift with an arrow resizes it, and Delete clears it."
MEASURES = (
    "Width of a diagram: its area N over its height M. "
    "Gap: the most that it lies above or below a limit shape, whose height is 1"
)

VIEW = View(
    views.overview,
    program.overview,
    question="Which draws have which shape?",
    note=MEASURES,
    controls=(*controls.MODEL, *controls.DRAWS, *controls.COMPARING, DIAGRAMS, SELECT, SCALING),
    layers=(
        Layer(SAMPLE, "Sample", "dots have diagrams"),
        Layer(EXACT, "Exact", "of all draws; any thin lines are ± 1.96 standard deviations"),
        Layer(LIMIT, "Limit"),
        Layer(NORMAL, "Normal limit"),
        Layer(BAND, "95% limit band"),
    ),
    theorems=(
        shared_theorems.FEW_PARTS,
        shared_theorems.MANY_PARTS,
        shared_theorems.LIMIT_SHAPE,
        theorems.OWN_SHAPE,
    ),
    defaults=lambda settings: {BAND.name: False},  # it would lie under the shaded diagram
    follow=following.follow_the_cloud,
)


def brush(axes: str, panel: str, label: str) -> Component:
    """Return the area over a panel in which `assets/brush.mjs` lets the visitor select along these axes."""
    options = data(axes=axes, panel=panel, keys=KEYS) | aria(label=f"{label}. {KEYS}")
    return html.Div(className="brush", role="application", tabIndex=0, **options)


brushes = [
    brush("xy", "", "Select draws in the cloud"),
    brush("x", "2", "Select draws by their weight"),
    brush("y", "3", "Select draws by their length"),
    html.Div(className="brushed", hidden=True),
]
clear = html.Button("Clear", **data(action="chip", resets=SELECT.name, to="", tip="Shows all draws again."))
cloud = widgets.plot(
    "cloud",
    "Cloud of draws",
    widgets.slot("selection", role="status"),
    widgets.when(SELECT, ""),  # the style sheet hides the button after this
    clear,
    beside=[
        widgets.page_link("/distributions", "Distributions →"),
        widgets.page_link("/joint", "Joint law →"),
    ],
    over=brushes,
)
diagrams = widgets.plot(
    "shapes",
    # A saved plot has this title on one line.
    ["Young diagrams", html.Span(". ", hidden=True), widgets.slot("sum", className="notranslate")],
    html.Span("Scaled by"),
    widgets.choice(SCALING),
    beside=[widgets.page_link("/shape", "Shape →")],
)
register_page(
    __name__,
    "/overview",
    "Overview",
    VIEW,
    widgets.row("cards", cloud, diagrams),
    position=15,
    invitation="many draws at once",
)

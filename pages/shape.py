"""Figure 3 and Theorems 5.4 to 5.7: Young diagrams, their limit shape and their fluctuations."""

from dash import html

from powerparts._web.frames.view import View
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import COMPUTED, DISTANCE, DRAWN, Fold, register_page
from powerparts._web.shared import theorems as shared_theorems
from powerparts._web.state import controls
from powerparts._web.state.controls import BAND, COMPARE, DIAGRAMS, EXACT, FIXED, LIMIT, PLACE, SAMPLE
from powerparts._web.topics.shape import program, theorems, views

DRAWING = (*controls.MODEL, *controls.DRAWS, *controls.COMPARING)

TABS = Tabs(
    {
        "diagrams": View(
            views.diagrams,
            program.shapes,
            question="Do random diagrams share a shape?",
            controls=(*DRAWING, COMPARE, FIXED),
            layers=(
                Layer(SAMPLE, "Sample", "the latest draw is highlighted"),
                Layer(EXACT, "Exact", "mean ± 1.96 standard deviations"),
                Layer(LIMIT, "Limit shape"),
                Layer(BAND, "Limit band", "95% at each single x"),
            ),
            theorems=(shared_theorems.FIXED_SHAPE, shared_theorems.LIMIT_SHAPE),
            size=DIAGRAMS,
        ),
        "fluctuations": View(
            views.fluctuations,
            program.fluctuations,
            question="How does a diagram stray from the mean?",
            controls=(*DRAWING, FIXED),
            layers=(
                Layer(SAMPLE, "Sample", "one path for each diagram"),
                Layer(EXACT, "Exact", "± 1.96 standard deviations"),
                Layer(LIMIT, "Limit"),
                Layer(BAND, "Limit band", "95% at each single place"),
            ),
            theorems=(theorems.BRIDGE, theorems.BROWNIAN),
            size=DIAGRAMS,
        ),
        "height": View(
            views.height,
            program.height,
            question="Is the height at one place a normal variable?",
            note=DISTANCE,
            controls=(*DRAWING, FIXED, PLACE, controls.LOG),
            layers=(DRAWN, COMPUTED, Layer(LIMIT, "Limit for many parts")),
            theorems=(theorems.BRIDGE, theorems.HEIGHT),
        ),
        "convergence": View(
            views.convergence,
            program.shapes,
            question="When does the limit shape become accurate?",
            controls=(
                *controls.SHORT_MODEL,
                *controls.COMPARING,
                controls.SEED,
                PLACE,
                controls.GROW,
                controls.WITHIN,
            ),
            layers=(
                Layer(SAMPLE, "A drawn diagram", "the average gap of ten"),
                Layer(EXACT, "The mean diagram"),
                Layer(LIMIT, "The normal limit of the height"),
            ),
            theorems=(shared_theorems.LIMIT_SHAPE, theorems.HEIGHT),
            size=None,
            plots_are_the_answer=True,
        ),
    }
)

fit = widgets.explained("card", html.H3("The height"), widgets.verdict("height"))
register_page(
    __name__,
    "/shape",
    "Shape",
    TABS,
    widgets.on_tab("diagrams", widgets.plot("shapes", "Young diagrams, with both axes rescaled")),
    widgets.on_tab(
        "fluctuations",
        widgets.row(
            "cards",
            widgets.plot("along-x", "Each diagram minus the mean diagram"),
            widgets.plot("in-time", "The same paths, run backwards in a time t"),
        ),
    ),
    widgets.on_tab(
        "height convergence",
        widgets.row(
            "cards",
            widgets.on_tab("convergence", widgets.plot("distance", "The whole diagram")),
            widgets.plot("height", "The height of the diagram at x"),
        ),
    ),
    position=30,
    invitation="the typical shape",
    folds=[Fold("numbers", "Check the fit", [fit], "height")],
)

"""Figure 3 and Theorems 5.4 to 5.7: Young diagrams, their limit shape and their fluctuations."""

from powerparts._web import programs, widgets
from powerparts._web.controls import BAND, COMPARE, DIAGRAMS, EXACT, LIMIT, PLACE, SAMPLE, TAB
from powerparts._web.view import Tabs, View, register_page
from powerparts._web.views import shape
from powerparts._web.widgets import CONVERGENCE_CAPTION, growth_choice

SHAPES = (
    r"Raise $\langle M\rangle$ and the diagrams close in on $\omega_q^*(x)=\Gamma(1/q,\,x)/\Gamma(1/q)$. "
    "Bands are ±1.96 deviations. Point at the bold one for its parts."
)
ALONG_X = (
    r"At each $x$ the limit is normal with variance $\omega_q^*(x)$ (Theorem 5.6). The bands "
    "are ±1.96 deviations."
)
IN_TIME = r"In the time $t=\omega_q^*(x)$ the same paths are Brownian, within $\pm1.96\sqrt t$ (Theorem 5.7)."
HEIGHT = {
    "height": r"Theorem 5.6: the height at $x$ is nearly normal about its exact mean, with variance "
    r"$\langle M\rangle\,\omega_q^*(x)$. Raise $x$ and few parts are left, so it is not.",
    "convergence": CONVERGENCE_CAPTION,
}
DISTANCE = (
    r"The widest gap to $\omega_q^*$: for the exact mean diagram it follows $z_2$ (Theorem 5.4), and for a "
    r"drawn one, averaged over ten, $1/\sqrt{\langle M\rangle}$ (5.5)."
)


TABS = Tabs(
    {
        "diagrams": View(shape.diagrams, programs.diagram, size=DIAGRAMS),
        "fluctuations": View(shape.fluctuations, programs.diagram, size=DIAGRAMS),
        "height": View(shape.height, programs.height),
        "convergence": View(shape.convergence, programs.height),
    }
)

register_page(
    __name__,
    "/shape",
    "Shape",
    TABS,
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab("diagrams fluctuations", widgets.legend(SAMPLE, EXACT, LIMIT, BAND)),
        widgets.on_tab("height convergence", widgets.legend(SAMPLE, EXACT, LIMIT)),
    ),
    widgets.row(
        "toolbar options",
        growth_choice(),
        widgets.on_tab("diagrams fluctuations", widgets.slider(DIAGRAMS)),
        widgets.on_tab("diagrams", widgets.several(COMPARE)),
        widgets.on_tab("height convergence", widgets.slider(PLACE)),
    ),
    widgets.on_tab("diagrams", widgets.plot("shapes", "Young diagrams, scaled", SHAPES)),
    widgets.on_tab(
        "fluctuations",
        widgets.row(
            "cards",
            widgets.plot("along-x", "Along the diagram", ALONG_X),
            widgets.plot("in-time", "In their own time", IN_TIME),
        ),
    ),
    widgets.on_tab(
        "height convergence",
        widgets.row(
            "cards",
            widgets.on_tab(
                "convergence",
                widgets.plot("distance", "The whole diagram", DISTANCE, widgets.verdict("distance")),
            ),
            widgets.plot("height", "The height of the diagram at x", HEIGHT, widgets.verdict("height")),
        ),
    ),
    order=2,
)

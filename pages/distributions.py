"""Figure 4 and Theorems 4.1, 4.2 and 5.3: the weight and the length, in three layers."""

from dash.development.base_component import Component

from powerparts._sampling.summary import LENGTH, WEIGHT
from powerparts._web import controls, programs, widgets
from powerparts._web.controls import BELOW_CUTOFF, GIVEN, GIVEN_LENGTH, LOG, NON_EMPTY, TAB, ZOOM
from powerparts._web.tables import moment_table
from powerparts._web.view import Tabs, View, register_page
from powerparts._web.views import distributions
from powerparts._web.widgets import CONVERGENCE_CAPTION, growth_choice

WEIGHT_CAPTIONS = {
    "histogram": r"The limit is Poisson-Gamma, or gamma given $M$. Lower $\langle M\rangle$ to see it part "
    "from the normal, with an atom at $0$ and, for $q>1$, a spike.",
    "cdf": "A distance below is the widest vertical gap between two of these curves.",
    "qq": "A layer that follows the limit law lies on the diagonal. The normal bends away in both tails.",
    "convergence": CONVERGENCE_CAPTION,
}
LENGTH_CAPTIONS = {
    "histogram cdf": r"The limit is Poisson. Lower $\langle N\rangle$: parts compete for places, and "
    "the law draws in.",
    "qq": r"A slope below the diagonal's means less spread than Poisson, as when $z_2$ is not small.",
    "convergence": "The distance to Poisson follows $z_2$. The one to the normal falls only as "
    r"$1/\sqrt{\langle M\rangle}$.",
}


TABS = Tabs(
    dict.fromkeys(["histogram", "cdf", "qq", "convergence"], View(distributions.laws, programs.distributions))
)


def card(name: str, title: str, captions: dict[str, str], which: int) -> Component:
    table = widgets.on_tab(
        "histogram", widgets.when(GIVEN, "0", widgets.when(NON_EMPTY, "0", moment_table(which)))
    )
    return widgets.plot(name, title, captions, widgets.verdict(name), table)


layers = widgets.legend(controls.SAMPLE, controls.EXACT, controls.LIMIT, controls.NORMAL, controls.MEAN_GAMMA)
register_page(
    __name__,
    "/distributions",
    "Distributions",
    TABS,
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab("histogram cdf qq", layers),
        widgets.on_tab("convergence", widgets.legend(controls.LIMIT, controls.NORMAL)),
    ),
    widgets.row(
        "toolbar options",
        growth_choice(),
        widgets.check(GIVEN, "Keep the draws of one length (Theorems 4.1b and 5.3)"),
        widgets.box(GIVEN_LENGTH),
        widgets.check(NON_EMPTY, "Leave out the empty partition"),
        widgets.check(
            BELOW_CUTOFF, "Let the limit law allow for the cutoff (Theorem 4.2). Raise δ to see it matter."
        ),
        widgets.on_tab(
            "histogram cdf",
            widgets.check(ZOOM, "Zoom on the excess of light partitions"),
            widgets.check(LOG, "Show the tails"),
        ),
    ),
    widgets.row(
        "cards",
        card("weight", "Weight N, the sum of the parts", WEIGHT_CAPTIONS, WEIGHT),
        card("length", "Length M, the number of parts", LENGTH_CAPTIONS, LENGTH),
    ),
    order=1,
)

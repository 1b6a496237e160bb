"""Figure 4 and Theorems 4.1, 4.2 and 5.3: the weight and the length, in three layers."""

import dash
from dash.development.base_component import Component

from powerparts._sampling.summary import LENGTH, WEIGHT, power_sums, sample_moments
from powerparts._web import controls, quantities, widgets
from powerparts._web.controls import BELOW_CUTOFF, GIVEN, GIVEN_LENGTH, LOG, NON_EMPTY, TAB, ZOOM
from powerparts._web.page import Page, Picture, Tabs
from powerparts._web.run import Run
from powerparts._web.tables import moment_cells, moment_table
from powerparts._web.views import CONVERGENCE_CAPTION, growth_choice, law_picture

WEIGHT_CAPTIONS = {
    "histogram": r"The limit is Poisson-Gamma, or gamma given $M$. Lower $\langle M\rangle$ to see it "
    "part from "
    r"the normal, with an atom at $0$ and, for $q>1$, a spike.",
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


def draw(run: Run) -> Picture:
    exact = run.model.moments()
    plotted = {"weight": quantities.weight, "length": quantities.length}
    picture, tally = law_picture(run, plotted, lambda draws: {"sums": power_sums(draws.sample, exact)})
    sampled = sample_moments(tally.counts["sums"], exact)
    picture.text.update(moment_cells(sampled, tally.size, exact, run.model.limit.moments()))
    picture.text["auto-length"] = str(quantities.given_length(run.settings))
    return picture


TABS = Tabs(dict.fromkeys(["histogram", "cdf", "qq", "convergence"], Page(draw)))
dash.register_page(
    __name__,
    path="/distributions",
    name="Distributions",
    title="Distributions · powerparts",
    order=1,
    page=TABS,
)


def card(name: str, title: str, captions: dict[str, str], which: int) -> Component:
    table = widgets.on_tab(
        "histogram", widgets.when(GIVEN, "0", widgets.when(NON_EMPTY, "0", moment_table(which)))
    )
    return widgets.plot(name, title, captions, widgets.verdict(name), table)


layers = widgets.legend(controls.SAMPLE, controls.EXACT, controls.LIMIT, controls.NORMAL, controls.MEAN_GAMMA)
layout = widgets.page_layout(
    "/distributions",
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
)

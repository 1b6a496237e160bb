"""Section 6.1: what the calibration and the cutoffs cost."""

import dash
import numpy as np

from powerparts._sampling.summary import power_sums, sample_moments
from powerparts._web import controls, tables, widgets
from powerparts._web.controls import EXACT, LIMIT, NORMAL, SAMPLE, SIZE, TAB
from powerparts._web.figures.tuning import bias_figures, cutoff_figures
from powerparts._web.page import Page, Picture, Tabs
from powerparts._web.run import Counts, Draws, Run

WEIGHT_BIAS = (
    r"The crude formulas fall short by about $z_2/2^{1+1/q}$, the limit line. The correction removes it. "
    "The dot is this sample's miss."
)
LENGTH_BIAS = (
    "Here the limit line is $z_2/2^{1/q}$. Both formulas also count half a part at 0, which leaves "
    r"$z_2/2\langle M\rangle$ "
    "after the correction. A dip is a change of sign."
)
UPPER = (
    r"$L$ grows only as $\log(1/\delta)$. The ring is the cutoff in use, and the dot the sample's "
    "largest part."
)
LOWER = (
    r"By Theorem 4.4 there is no $L_0$ for $\delta<e^{-\langle M\rangle}$. The dot is the largest "
    "smallest part drawn."
)


def bias(run: Run) -> Picture:
    run.settings.require_chosen_length()
    exact = run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    figures = bias_figures(run.model, sample_moments(tally.counts["sums"], exact).mean)
    return Picture(tally.size, dict(zip(["weight-bias", "length-bias"], figures, strict=True)))


def extremes(draws: Draws) -> Counts:
    return {"most": np.array([draws.sample.largest.max(), draws.sample.smallest.max()])}


def cutoffs(run: Run) -> Picture:
    tally = run.tally("extremes", extremes, np.maximum)
    figures = cutoff_figures(run.model, tally.size, *tally.counts["most"].tolist())
    return Picture(
        tally.size,
        dict(zip(["upper", "lower"], figures, strict=True)),
        tables.cutoff_cells(run.model, run.settings[SIZE]),
    )


TABS = Tabs({"bias": Page(bias), "cutoffs": Page(cutoffs)})
dash.register_page(
    __name__, path="/calibration", name="Calibration", title="Calibration · powerparts", order=5, page=TABS
)

layout = widgets.page_layout(
    "/calibration",
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab("bias", widgets.legend(SAMPLE, (EXACT, "Exact bias"), (LIMIT, "Leading term"))),
        widgets.on_tab(
            "cutoffs",
            widgets.legend(SAMPLE, (EXACT, "Exact tail"), (LIMIT, "Theorem 4.4"), (NORMAL, "Theorem 5.8")),
        ),
    ),
    widgets.on_tab(
        "bias",
        widgets.row(
            "cards",
            widgets.plot("weight-bias", "Bias of the mean weight", WEIGHT_BIAS),
            widgets.plot("length-bias", "Bias of the mean length", LENGTH_BIAS),
        ),
    ),
    widgets.on_tab(
        "cutoffs",
        widgets.row(
            "toolbar options",
            widgets.labelled(controls.CUTOFF_RULE.label, widgets.choice(controls.CUTOFF_RULE)),
            widgets.check(
                controls.LOWER_CUTOFF, "Draw again if no part is at most L₀. This holds on every page."
            ),
            widgets.check(
                controls.BONFERRONI,
                "Bonferroni's correction: each draw gets δ divided by the size, but 1e-15 at least",
            ),
        ),
        widgets.row(
            "cards",
            widgets.plot("upper", "The cutoff L", UPPER, tables.upper_table()),
            widgets.plot("lower", "The lower cutoff L₀", LOWER, tables.lower_table()),
        ),
    ),
)

"""Section 6.1: what the calibration and the cutoffs cost."""

from powerparts._web import controls, programs, tables, widgets
from powerparts._web.controls import EXACT, LIMIT, NORMAL, SAMPLE, TAB
from powerparts._web.view import Tabs, View, register_page
from powerparts._web.views import calibration

WEIGHT_BIAS = (
    r"The crude formulas fall short by about $z_2/2^{1+1/q}$, the limit line. The correction removes it. "
    "The dot is this sample's miss."
)
LENGTH_BIAS = (
    "Here the limit line is $z_2/2^{1/q}$. Both formulas also count half a part at 0, which leaves "
    r"$z_2/2\langle M\rangle$ after the correction. A dip is a change of sign."
)
UPPER = (
    r"$L$ grows only as $\log(1/\delta)$. The ring is the cutoff in use, and the dot the sample's "
    "largest part."
)
LOWER = (
    r"By Theorem 4.4 there is no $L_0$ for $\delta<e^{-\langle M\rangle}$. The dot is the largest "
    "smallest part drawn."
)


TABS = Tabs(
    {
        "bias": View(calibration.bias, programs.moments),
        "cutoffs": View(calibration.cutoffs, programs.extremes),
    }
)

register_page(
    __name__,
    "/calibration",
    "Calibration",
    TABS,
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
    order=5,
)

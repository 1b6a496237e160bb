"""Theorems 4.4 and 5.8, and Corollary 5.9: the largest and the smallest part."""

from powerparts._web import programs, widgets
from powerparts._web.controls import EXACT, LIMIT, LOG, NON_EMPTY, NORMAL, SAMPLE, TAB
from powerparts._web.view import Tabs, View, register_page
from powerparts._web.views import extremes
from powerparts._web.widgets import CONVERGENCE_CAPTION, growth_choice

LAW_TABS = "histogram cdf convergence"
LIMITS = (LIMIT, "Theorem 4.4"), (NORMAL, "Gumbel, Weibull")
LARGEST = {
    "histogram cdf": r"A part is $j^q$. For $q>1$ the Gumbel law of Theorem 5.8 needs $\langle M\rangle>1$, "
    "and closes in very slowly: its error is of the order of "
    r"$\log\log\langle M\rangle/\log\langle M\rangle$.",
    "convergence": CONVERGENCE_CAPTION,
}
SMALLEST = {
    "histogram cdf": "The Weibull law of Theorem 5.8 is exponential in $j$. "
    "The empty partition's smallest part counts as infinite.",
    "convergence": r"The part 1 alone has a chance of about $z_2$, so no smooth law is nearer than that.",
}
INDEPENDENCE = (
    "The largest part of a non-empty partition, on each side of the smallest part's median. If the two are "
    r"independent, the curves coincide. Lower $\langle M\rangle$ to part them: a lone part is both at once."
)
GROWTH = (
    r"Corollary 5.9 predicts $q\langle N\rangle\log\langle M\rangle/\langle M\rangle$. The band and the "
    r"whiskers hold 90% of the non-empty partitions, and narrow only as $1/\log\langle M\rangle$ does."
)


LAWS = View(extremes.laws, programs.extremes)
TABS = Tabs(
    {
        "histogram": LAWS,
        "cdf": LAWS,
        "independence": View(extremes.independence, programs.extremes),
        "growth": View(extremes.growth, programs.extremes),
        "convergence": LAWS,
    }
)

register_page(
    __name__,
    "/extremes",
    "Extremes",
    TABS,
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab("histogram cdf", widgets.legend(SAMPLE, EXACT, *LIMITS)),
        widgets.on_tab("convergence", widgets.legend(*LIMITS)),
        widgets.on_tab("independence growth", widgets.legend(SAMPLE, EXACT, LIMIT)),
    ),
    widgets.on_tab(
        LAW_TABS,
        widgets.row(
            "toolbar options",
            growth_choice(),
            widgets.check(NON_EMPTY, "Leave out the empty partition"),
            widgets.on_tab("histogram cdf", widgets.check(LOG, "Show the tails")),
        ),
        widgets.row(
            "cards",
            widgets.plot("largest", "Largest part", LARGEST, widgets.verdict("largest")),
            widgets.plot("smallest", "Smallest part", SMALLEST, widgets.verdict("smallest")),
        ),
    ),
    widgets.on_tab(
        "independence",
        widgets.plot(
            "independence",
            "Does the largest part depend on the smallest?",
            INDEPENDENCE,
            widgets.verdict("independence"),
        ),
    ),
    widgets.on_tab("growth", widgets.plot("growth", "A law of large numbers for the largest part", GROWTH)),
    order=4,
)

"""Theorem 4.3 and Figure 2: how many partitions have a given weight and length."""

from powerparts._web import programs, widgets
from powerparts._web.controls import EXACT, LIMIT, TAB
from powerparts._web.paper.figures import FIGURES
from powerparts._web.view import Tabs, View, register_page
from powerparts._web.views import counting

PRESETS = [
    ("Five parts", "A smooth count", "/counting?q=1&n=2500&m=5"),
    ("Five squares", "A ragged one", "/counting?q=2&n=12500&m=5"),
    ("p(n)", "Hardy–Ramanujan", "/counting?q=1&n=1000&m=any&repeats=any"),
    FIGURES["2a"],
    FIGURES["2b"],
]
VALUES = {
    "counts": "For one length the formula is the slope of Theorem 4.3's, which is the paper's for $q=1, 2$. "
    "For any length it is Hardy and Ramanujan's.",
    "cumulative": r"Theorem 4.3: about $\Gamma(1+1/q)^m\,n^{m/q}/(m!\,\Gamma(1+m/q))$ partitions "
    "weigh at most $n$.",
}
RATIOS = {
    "counts": "For $q=1$ the ratio tends to 1. For $q>1$ it does so only on average: congruences "
    "split it into bands.",
    "cumulative": "The ratio tends to 1 from below. Raise $m$, and it needs a far larger $n$ to get there.",
}
LATTICE = (
    "Each point is a partition into two parts that weighs at most $n$. Theorem 4.3 counts them by the area."
)


TABS = Tabs(
    {
        "counts": View(counting.counts, programs.count, size=None, panel="target"),
        "cumulative": View(counting.counts, programs.count, size=None, panel="target"),
        "lattice": View(counting.lattice, programs.lattice, size=None, panel="target"),
    }
)

register_page(
    __name__,
    "/counting",
    "Counting",
    TABS,
    widgets.presets(PRESETS),
    widgets.row(
        "toolbar", widgets.choice(TAB, TABS.views), widgets.legend((EXACT, "Exact count"), (LIMIT, "Formula"))
    ),
    widgets.on_tab(
        "counts cumulative",
        widgets.row(
            "cards",
            widgets.plot("values", "The count", VALUES),
            widgets.plot("ratios", "Its ratio to the formula", RATIOS),
        ),
    ),
    widgets.on_tab(
        "lattice", widgets.plot("lattice", "Partitions into two parts, as lattice points", LATTICE)
    ),
    widgets.verdict("count"),
    order=7,
)

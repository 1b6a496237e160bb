"""Figure 5 and Theorem 5.1: the joint law of weight and length, its ellipses and its correlation."""

from dash import html

from powerparts._web import programs, tables, widgets
from powerparts._web.controls import ALPHA, AXES, EXACT, LIMIT, SAMPLE, TAB
from powerparts._web.view import Tabs, View, register_page
from powerparts._web.views import joint

CLOUD_TABS = "heat levels surface"

CLOUD = "Colour or height counts draws. More parts weigh more, so the cloud leans."
COVERAGE = r"""
In the normal limit, the ellipse for $\alpha$ holds a share $1-\alpha$ of the draws. The bold one is yours.
The green one has the exact mean and covariance.

With crowded parts the limit's ellipse is too wide. With few parts the cloud is skewed, and even the exact
one misses its share.

Standardised axes show
$N^*=(N/\langle N\rangle-1)\sqrt{\langle M\rangle/(q+1)}$ and
$M^*=(M-\langle M\rangle)/\sqrt{\langle M\rangle}$.
"""
CORRELATION = (
    r"The correlation tends to $1/\sqrt{q+1}$. The exact values are for each $q$ at the present $\kappa$."
)
SIGNAL = r"""
The ratio for $X$ is $(\mathrm E X)^2/\mathrm{Var}\,X$. For the pair, with mean $\mu$ and covariance $K$,
it is the scalar $\mu K^{-1}\mu^\top$, or the paper's matrix $S=K^{-1/2}\mu^\top\mu K^{-1/2}$.

All grow with $\langle M\rangle$: the law is “bumpy”, which is what makes rejection sampling work.
"""


TABS = Tabs(
    dict.fromkeys(CLOUD_TABS.split(), View(joint.cloud, programs.coverage))
    | {"correlation": View(joint.correlation, programs.moments)}
)

coverage = [
    html.H2("Draws inside the ellipses"),
    widgets.slider(ALPHA),
    tables.coverage_table(1 + len(joint.REFERENCE_ALPHAS)),
    widgets.prose(COVERAGE),
]
signal = [html.H2("Signal-to-noise ratios"), tables.signal_table(), widgets.prose(SIGNAL)]
register_page(
    __name__,
    "/joint",
    "Joint law",
    TABS,
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab(CLOUD_TABS, widgets.choice(AXES)),
        widgets.legend(SAMPLE, EXACT, LIMIT),
    ),
    widgets.row(
        "cards with-side",
        widgets.on_tab(
            CLOUD_TABS,
            widgets.plot("joint", "Weight and length together", CLOUD),
            html.Section(coverage, className="card side coverage"),
        ),
        widgets.on_tab(
            "correlation",
            widgets.plot("correlation", "Correlation of weight and length", CORRELATION),
            html.Section(signal, className="card side"),
        ),
    ),
    order=3,
)

"""Figure 5 and Theorem 5.1: the joint law of weight and length, its ellipses and its correlation."""

import dash
from dash import html

from powerparts._errors import ParameterError
from powerparts._laws.ellipse import is_proper
from powerparts._sampling.summary import (
    LENGTH,
    WEIGHT,
    Bins,
    bulk,
    count_inside,
    joint_tally,
    power_sums,
    sample_moments,
)
from powerparts._web import tables, widgets
from powerparts._web.controls import ALPHA, AXES, EXACT, LIMIT, POWER, SAMPLE, TAB
from powerparts._web.figures.joint import correlation_figure, joint_figure
from powerparts._web.page import Page, Picture, Tabs
from powerparts._web.run import Counts, Draws, Run, model_of
from powerparts._web.settings import Settings

CLOUD_TABS = "heat levels surface"
REFERENCE_ALPHAS = (0.5, 0.1, 0.01)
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


def cloud(run: Run) -> Picture:
    settings, exact, limit = run.settings, run.model.moments(), run.model.limit.moments()
    weights, lengths = (
        Bins.covering(bulk(exact, which), bulk(limit, which), 48) for which in (WEIGHT, LENGTH)
    )
    alphas = (settings[ALPHA], *REFERENCE_ALPHAS)
    laws = {"limit": limit} | ({"exact": exact} if is_proper(exact) else {})

    def count(draws: Draws) -> Counts:
        inside = {layer: count_inside(draws.sample, moments, alphas) for layer, moments in laws.items()}
        return inside | {"cells": joint_tally(draws.sample, weights, lengths)}

    tally = run.tally(f"joint {alphas}", count)
    options = {"view": settings[TAB], "standardised": settings[AXES] == "standardised"}
    figure = joint_figure(
        tally.counts["cells"], tally.size, (weights, lengths), exact, limit, alphas, **options
    )
    return Picture(tally.size, {"joint": figure}, tables.coverage_cells(alphas, tally.counts, tally.size))


def exact_correlation(settings: Settings, q: float) -> float | None:
    try:
        moved = settings if q == settings[POWER] else settings.set(POWER, q).at_kappa_of(settings)
        return model_of(moved).moments().correlation
    except ParameterError:
        return None


def correlation(run: Run) -> Picture:
    model, exact = run.model, run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    sampled = sample_moments(tally.counts["sums"], exact)
    others = run.later(
        f"{model} correlations",
        lambda: {q: exact_correlation(run.settings, q) for q in {*range(1, 11), model.q}},
    )
    figure = correlation_figure(model.q, sampled.correlation, others or {model.q: exact.correlation})
    return Picture(
        tally.size, {"correlation": figure}, tables.signal_cells(sampled, exact, model.limit.moments())
    )


TABS = Tabs(dict.fromkeys(CLOUD_TABS.split(), Page(cloud)) | {"correlation": Page(correlation)})
dash.register_page(
    __name__, path="/joint", name="Joint law", title="Joint law · powerparts", order=3, page=TABS
)

coverage = [
    html.H2("Draws inside the ellipses"),
    widgets.slider(ALPHA),
    tables.coverage_table(1 + len(REFERENCE_ALPHAS)),
    widgets.prose(COVERAGE),
]
signal = [html.H2("Signal-to-noise ratios"), tables.signal_table(), widgets.prose(SIGNAL)]
layout = widgets.page_layout(
    "/joint",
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
)

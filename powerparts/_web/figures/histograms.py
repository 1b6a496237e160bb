"""Figure 4: the laws of the weight and of the length, as shares of the draws in each bin."""

from typing import Any

import numpy as np

from powerparts._laws.limit import LimitLaws
from powerparts._model.quadrature import Floats
from powerparts._numbers import typeset
from powerparts._sampling.summary import Bins
from powerparts._web.figures.style import Trace, axis, curve, figure, note, numbers, whole_ticks
from powerparts._web.page import Figure

_POINTS = 140
_HEADROOM = 1.2
_VISIBLE_SHARE = 1e-6


def weight_figure(
    bins: Bins, shares: Floats, empty_share: float, exact_mean: float, limit: LimitLaws
) -> Figure:
    """The bins start from 1 at the lowest: the empty partition is an atom, and is drawn apart."""
    law, edges = limit.weight, bins.edges
    x = np.linspace(edges[0], edges[-1], _POINTS)
    at_zero = bins.first == 1
    if at_zero:  # the density may be unbounded there, so approach it in ever smaller steps
        x = np.concatenate([np.geomspace(bins.width / 1000, x[3], 30), x[4:]])
    density, normal, mean_gamma = (
        bins.width * each.pdf(x) for each in (law, limit.weight_normal, limit.weight_mean_gamma)
    )
    traces = [
        _bars(bins, shares, "N"),
        curve("normal", "Normal", x, normal),
        curve("meangamma", "Mean-gamma", x, mean_gamma),
        curve("limit", "Poisson-Gamma", x, density),
    ]
    # A singularity may run off the top: the axis follows only what a whole bin can hold.
    past_first_bin = x >= edges[1]
    heights = [normal.max(), density[past_first_bin].max(), mean_gamma[past_first_bin].max()]
    notes = []
    if at_zero and max(law.atom, empty_share) > _VISIBLE_SHARE:
        first_bin = float(law.cdf(edges[1]) - law.atom)
        heights += [law.atom, first_bin]
        traces += _atom(empty_share, law.atom)
        if limit.q > 1:
            traces.append(curve("limit", "Poisson-Gamma, first bin", edges[:2], [first_bin] * 2))
        notes.append(
            note(
                "● N = 0, the empty partition<br>"
                f"sample {typeset(empty_share, 3)}, limit {typeset(law.atom, 3)}",
                1,
                1,
                name="sample",
            )
        )
    low = edges[0] - at_zero * 0.04 * (edges[-1] - edges[0])
    return _histogram(
        traces, bins, "weight N", low, max(heights), max(shares.max(), empty_share), exact_mean, notes
    )


def length_figure(bins: Bins, shares: Floats, exact_mean: float, limit: LimitLaws) -> Figure:
    edges = bins.edges
    poisson = np.diff(limit.length.cdf(edges))
    x = np.linspace(edges[0], edges[-1], _POINTS)
    normal = bins.width * limit.length_normal.pdf(x)
    dots = {"mode": "lines+markers", "marker": {"size": 7}} if bins.count <= 40 else {}
    traces = [
        _bars(bins, shares, "M"),
        curve("normal", "Normal", x, normal),
        curve("limit", "Poisson", bins.centres, poisson, **dots),
    ]
    return _histogram(
        traces, bins, "length M", edges[0], max(poisson.max(), normal.max()), shares.max(), exact_mean, []
    )


def bin_labels(bins: Bins) -> list[str]:
    starts = range(bins.first, bins.first + bins.count * bins.width, bins.width)
    return [
        f"{start:,}" if bins.width == 1 else f"{start:,} to {start + bins.width - 1:,}" for start in starts
    ]


def _bars(bins: Bins, shares: Floats, symbol: str) -> Trace:
    return {
        "type": "bar",
        "meta": "sample",
        "name": "Sample",
        "x": numbers(bins.centres),
        "y": numbers(shares),
        "width": bins.width * (0.88 if bins.count <= 100 else 1),
        "customdata": bin_labels(bins),
        "hovertemplate": f"{symbol} = %{{customdata}}<br>%{{y:.3~%}} of the draws<extra></extra>",
        "marker": {"color": "var(--sample-fill)"},
    }


def _atom(sampled: float, limit: float) -> list[Trace]:
    dot = {"mode": "markers", "cliponaxis": False}
    ring = {"size": 13, "symbol": "circle-open", "color": "var(--limit)", "line": {"width": 2}}
    return [
        curve("sample", "Sample, empty", [0], [sampled], marker={"size": 7, "color": "var(--sample)"}, **dot),
        curve("limit", "Atom", [0], [limit], marker=ring, **dot),
    ]


def _histogram(
    traces: list[Trace],
    bins: Bins,
    title: str,
    low: float,
    law_height: float,
    sample_height: float,
    exact_mean: float,
    notes: list[Any],
) -> Figure:
    # The laws set the height, so that noise does not move the axis; only a bar that would not fit raises it.
    top, high = max(_HEADROOM * law_height, 1.04 * sample_height), bins.edges[-1]
    if bins.width > 1:
        title += f", in bins of {typeset(bins.width)}"
    return figure(
        [*traces, curve("exact", "Exact mean", [exact_mean] * 2, [0, top])],
        xaxis=axis(title, low, high, showgrid=False, nticks=5, **whole_ticks(low, high)),
        yaxis=axis("share of draws", 0, top, showline=False, ticks=""),
        annotations=notes,
        hovermode="x",
    )

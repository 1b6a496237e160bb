"""One quantity's sample, exact law and limit laws: shares in bins, their differences, CDFs, or Q–Q."""

from collections.abc import Collection
from typing import Any

import numpy as np
from scipy.special import ndtri

from powerparts._arrays import Floats
from powerparts._numbers import typeset
from powerparts._sampling.summary import Bins
from powerparts._web.figures.style import (
    WIDE_MARGIN,
    Figure,
    Trace,
    axis,
    blank,
    curve,
    dots,
    figure,
    log_axis,
    note,
    numbers,
    remark,
    ring,
    whole_ticks,
)
from powerparts._web.views.shared.comparison import Comparison
from powerparts._web.views.shared.quantities import TOLERANCE, Limit, Quantity

_NO_DRAW = "No draw so far meets the condition."
_POINTS = 120
_HEADROOM = 1.15
_VISIBLE_SHARE = 1e-5
_LOG_RANGE = 1e5  # of a logarithmic axis
_FEW_BINS = 40
_VISIBLE_ERROR = 0.03  # as a share of the axis
# Where each layer would like its name, as a share of its curve's length.
_NAMED_AT = {"sample": 0.3, "exact": 0.56, "limit": 0.66, "normal": 0.76, "meangamma": 0.42}


def histogram(comparison: Comparison, visible: Collection[str], *, log: bool = False) -> Figure:
    """The axis fits the limit layers that are `visible`."""
    quantity, bins = comparison.quantity, comparison.quantity.bins
    shares, exact = comparison.counts / max(comparison.size, 1), np.diff(comparison.exact.cdf)
    limits = [_limit_shares(quantity, limit) for limit in quantity.limits]
    # A singularity may run off the top: the axis follows only what a whole bin can hold.
    heights = [exact.max()]
    for trace in limits:
        if trace["meta"] in visible:
            heights.append(np.max(trace["y"], where=np.array(trace["x"]) >= bins.centres[0], initial=0))
    traces, low = [_bars(bins, shares[1:-1], quantity.symbol), *limits[::-1]], bins.edges[0]
    notes: list[Any] = []

    empty = comparison.empty_chances()
    if empty and max(empty) > max(_VISIBLE_SHARE, comparison.exact.error):
        low -= 0.1 * (bins.edges[-1] - low)
        traces += _atom((low + bins.edges[0]) / 2, *empty)
        heights.append(min(max(empty[1:]), 2 * max(heights)))
    # The laws set the height, so that noise does not move the axis; only a bar that would not fit raises it.
    top = max(_HEADROOM * max(heights), 1.04 * shares[1:-1].max(), 1e-30)
    x_axis = _binned_axis(quantity, low)
    traces += _exact_curve(comparison, bins.centres, exact, top, log, notes, **_markers("exact", bins))
    return figure(
        traces,
        xaxis=x_axis,
        yaxis=_y_axis("share of draws", top, log),
        annotations=notes,
        hovermode="x",
        meta={"bin": bins.width},
    )


def difference_plot(comparison: Comparison, visible: Collection[str]) -> Figure:
    """The exact law is the line at 0. The axis fits the limit layers that are `visible`."""
    quantity, bins, found = comparison.quantity, comparison.quantity.bins, comparison.differences
    if not comparison.can_be_subtracted:
        return blank("The exact law is too rough here to subtract." if comparison.size else _NO_DRAW)
    steps = np.repeat(bins.edges, 2)[1:-1]
    outline_x, outline_y = (
        np.append(steps, steps[::-1]),
        np.append(found.high.repeat(2), found.low.repeat(2)[::-1]),
    )
    wash: Trace = {"fill": "toself", "fillcolor": "var(--beyond)", "label": "Noise band", "at": 0.75}
    bars = _bars(bins, found.layers["sample"], quantity.symbol)
    traces = [
        curve("noise", "Noise band", outline_x, outline_y, **wash, zorder=-1),
        bars | {"hovertemplate": f"{quantity.symbol} = %{{customdata}}<br>%{{y}}<extra></extra>"},
        *(_limit_curve(limit, bins.centres, found.layers[limit.layer]) for limit in quantity.limits[::-1]),
        curve("exact", "Exact", bins.edges[[0, -1]], [0, 0], label="Exact law", at=0.92),
    ]
    limits = [values for layer, values in found.layers.items() if layer in visible]
    # The band sets the height rather than the sample, so that noise seldom moves the axis.
    reach = max(1.6 * found.high.max(), 1.08 * np.abs([found.layers["sample"], *limits]).max())
    return figure(
        traces,
        # Plotly leaves an axis's line out once a trace has a zorder, and the canvas must match it.
        xaxis=_binned_axis(quantity, bins.edges[0]) | {"showline": False},
        yaxis=axis("share minus the exact share", -reach, reach, showline=False, ticks=""),
        hovermode="x",
        margin=WIDE_MARGIN,
        meta={"bin": bins.width},
    )


def distribution_function(comparison: Comparison, *, log: bool = False) -> Figure:
    quantity, x = comparison.quantity, comparison.quantity.bins.ends
    steps = {"line": {"shape": "hv"}} if quantity.bins.width == 1 else {}
    limits = [(limit, limit.law.cdf(quantity.ends)) for limit in quantity.limits[::-1]]
    sampled = _sampled_cdf(comparison)
    top = 1.04 * max(sampled[-1], comparison.exact.cdf[-1], *(cdf[-1] for _, cdf in limits), 1e-30)
    notes: list[Any] = []
    hover = {"hoverinfo": "x+y", "fill": "tozeroy", "fillcolor": "var(--sample-wash)"}
    traces = [
        curve("sample", "Sample", x, sampled, **steps, **hover, **_named("sample", "Sample")),
        *(
            _limit_curve(limit, x, cdf, **({} if limit.has_density or quantity.symbol == "j" else steps))
            for limit, cdf in limits
        ),
        *_exact_curve(comparison, x, comparison.exact.cdf, top, log, notes, **steps),
    ]
    y_axis = _y_axis("share of draws up to here", top, log)
    return figure(traces, xaxis=_x_axis(quantity, x[0]), yaxis=y_axis, annotations=notes, hovermode="x")


def quantile_plot(comparison: Comparison) -> Figure:
    """Each layer's quantiles over those of the main limit law, which is therefore the diagonal."""
    quantity, y = comparison.quantity, comparison.quantity.bins.ends
    main, *others = quantity.limits
    low, high = main.law.ppf([1e-5, 1 - 1e-5])
    grid = np.unique(low + (high + 1 - low) * np.append(np.linspace(0, 1, 100), np.geomspace(1e-6, 0.01, 20)))
    grid = grid if main.has_density else np.unique(grid.round())
    scores = ndtri(main.law.cdf(grid).clip(1e-12, 1 - 1e-12))

    def quantiles(chances: Floats) -> Floats:
        return np.interp(ndtri(chances.clip(1e-15, 1 - 1e-15)), scores, grid, np.nan, np.nan)

    outruns_the_bins = grid[-1] > 4 * y[-1]  # as in a zoom
    across = [y[0], 2 * y[-1]] if outruns_the_bins else [grid[0], grid[-1]]
    notes: list[Any] = []
    traces = [
        dots("sample", "Sample", quantiles(_sampled_cdf(comparison)), y, 6, hoverinfo="x+y")
        | _named("sample", "Sample"),
        *(_limit_curve(limit, quantiles(limit.law.cdf(y)), y) for limit in others),
        _limit_curve(main, across, across),
        *_exact_curve(comparison, quantiles(comparison.exact.cdf), y, 1.0, False, notes),
    ]
    x_axis = axis(f"quantile of {main.phrase}", *across, nticks=5)
    y_axis = axis(f"quantile of {quantity.symbol}", y[0], y[-1], nticks=5, **whole_ticks(y[0], y[-1]))
    return figure(traces, xaxis=x_axis, yaxis=y_axis, annotations=notes, margin=WIDE_MARGIN)


def _limit_shares(quantity: Quantity, limit: Limit) -> Trace:
    bins, edges = quantity.bins, quantity.bins.edges
    if not limit.has_density:
        return _limit_curve(limit, bins.centres, quantity.shares_under(limit))
    x = np.linspace(edges[0], edges[-1], _POINTS)
    if bins.first == 1:  # the density may be unbounded at 0, so approach it in ever smaller steps
        x = np.concatenate([np.geomspace(bins.width / 1000, x[3], 24), x[4:]])
    return _limit_curve(limit, x, bins.width * limit.law.pdf(x))


def _limit_curve(limit: Limit, x: Any, y: Any, **options: Any) -> Trace:
    return curve(limit.layer, limit.name, x, y, **_named(limit.layer, limit.label), **options)


def _named(layer: str, label: str) -> Trace:
    return {"label": label, "at": _NAMED_AT[layer]}


def _exact_curve(
    comparison: Comparison, x: Any, y: Any, top: float, log: bool, notes: list[Any], **options: Any
) -> list[Trace]:
    """The exact law where its error cannot be seen. Adds to `notes` whatever is missing or rough."""
    error, final = comparison.exact.error, comparison.exact.final
    if comparison.size == 0:
        notes.append(remark(_NO_DRAW))
    if error > _VISIBLE_ERROR * top:
        if final and error >= 1:
            notes.append(note("No exact law here: it is out of reach.", 1, 1, name="exact"))
        elif final:
            notes.append(
                note(f"No exact law here: it is known to {typeset(error, 1)} only.", 1, 1, name="exact")
            )
        return []
    if final and error > TOLERANCE:
        notes.append(note(f"The exact law is good to {typeset(error, 1)} here.", 1, 1, name="exact"))
    known = np.where(y > 3 * error, y, np.nan) if log else y
    return [curve("exact", "Exact", x, known, **_named("exact", "Exact law"), **options)]


def _sampled_cdf(comparison: Comparison) -> Floats:
    return comparison.counts.cumsum()[:-1] / max(comparison.size, 1)


def _markers(layer: str, bins: Bins) -> Trace:
    marker = dots(layer, "", [], [], 7)["marker"]
    return {"mode": "lines+markers", "marker": marker} if bins.width == 1 and bins.count <= _FEW_BINS else {}


def _bars(bins: Bins, shares: Floats, symbol: str) -> Trace:
    starts = (bins.ends[:-1] + 1).tolist()
    return {
        "type": "bar",
        "meta": "sample",
        "name": "Sample",
        "x": numbers(bins.centres),
        "y": numbers(shares),
        "width": bins.width * 0.88,
        "customdata": [
            f"{start:,}" + f" to {start + bins.width - 1:,}" * (bins.width > 1) for start in starts
        ],
        "hovertemplate": f"{symbol} = %{{customdata}}<br>share of draws: %{{y}}<extra></extra>",
        "marker": {"color": "var(--sample-fill)"},
        **_named("sample", "Sample"),
    }


def _atom(x: float, sampled: float, exact: float, limit: float) -> list[Trace]:
    return [
        dots("sample", "Sample, empty", [x], [sampled]),
        dots("exact", "Exact, empty", [x], [exact], 6),
        dots("limit", "Atom", [x], [limit], marker=ring("limit"), label="No<br>parts"),
    ]


def _binned_axis(quantity: Quantity, low: float) -> dict[str, Any]:
    width = quantity.bins.width
    return _x_axis(quantity, low, f", in bins of {typeset(width)}" if width > 1 else "")


def _x_axis(quantity: Quantity, low: float, addition: str = "") -> dict[str, Any]:
    high = quantity.bins.edges[-1]
    return axis(quantity.title + addition, low, high, showgrid=False, nticks=5, **whole_ticks(low, high))


def _y_axis(title: str, top: float, log: bool) -> dict[str, Any]:
    plain = {"showline": False, "ticks": ""}
    return log_axis(title, top / _LOG_RANGE, 2 * top, **plain) if log else axis(title, 0, top, **plain)

"""One quantity's sample, exact law and limit laws: shares in bins, their differences, CDFs, or Q–Q."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from powerparts._support.arrays import Floats, Integers
from powerparts._support.numbers import typeset
from powerparts._support.wording import percent
from powerparts._web.schema import FigureDict, Trace
from powerparts._web.shared.figures.style import (
    VEIL,
    WIDE_MARGIN,
    WORKING,
    area,
    axis,
    bars,
    curve,
    dots,
    figure,
    hover,
    in_panel,
    log_axis,
    note,
    remark,
    ring,
    sample_dots,
    whole_axis,
)

NO_DRAW = "No draw so far meets the condition."
_STEPS = {"line": {"shape": "hv"}}
_AXIS_LINE = {
    "type": "line",
    **in_panel(),
    "x0": 0,
    "x1": 1,
    "y0": 0,
    "y1": 0,
    "line": {"color": "var(--rule)", "width": 1},
}
_HEADROOM = 1.15
_VISIBLE_SHARE = 1e-5
_FEW_BINS = 40
_VISIBLE_ERROR = 0.03  # as a share of the axis
# Where each layer would like its name, as a share of its curve's length.
_NAMED_AT = {"sample": 0.3, "exact": 0.56, "limit": 0.66, "normal": 0.76, "meangamma": 0.42, "random": 0.45}


@dataclass(frozen=True)
class Binned:
    """What all plots of a quantity share: its bins, and how good the sample and the exact law are."""

    symbol: str
    title: str
    width: int
    ends: Integers  # the last integer before the first bin, and the last one of each bin
    edges: Floats
    centres: Floats
    size: int
    error: float
    final: bool  # the error will get no smaller
    tolerance: float  # a larger error is pointed out
    fewest_parts: int  # a draw with fewer lies apart from the bins
    waiting: bool = False  # the first draws are still to come
    ticks: dict[int, str] | None = None  # words in place of some numbers on the axis


class LimitCurve(NamedTuple):
    """The points of a limit law on one plot, with its names in exports and on the plot."""

    layer: str
    name: str
    label: str
    x: np.ndarray
    y: np.ndarray
    stepped: bool = False


def histogram(
    bins: Binned,
    sampled: Floats,
    exact: Floats,
    limits: list[LimitCurve],
    empty: list[float] | None,
    visible: Collection[str],
    rarest: float | None,
) -> FigureDict:
    """Return the plot of each layer's shares in the bins.

    The axis fits the limits that are `visible`. With a `rarest` share, it is logarithmic down to that.
    `empty` has each layer's chance of too few parts.
    """
    # A singularity may run off the top: the axis follows only what a whole bin can hold.
    heights = [np.nanmax(np.append(exact, 0))]
    heights += [
        each.y.max(where=each.x >= bins.centres[0], initial=0) for each in limits if each.layer in visible
    ]
    traces, low = [_bars(bins, sampled), *map(_limit_trace, limits[::-1])], bins.edges[0]
    notes: list[Any] = []
    if empty and max(empty) > max(_VISIBLE_SHARE, bins.error):
        low -= 0.1 * (bins.edges[-1] - low)
        traces += _atom((low + bins.edges[0]) / 2, bins.fewest_parts, *empty)
        heights.append(min(max(empty[1:]), 2 * max(heights)))
    # The laws set the height, so that noise does not move the axis; only a bar that would not fit raises it.
    top = max(_HEADROOM * max(heights), 1.04 * sampled.max(), 1e-30)
    if bins.waiting and not any(heights):
        top = 1.0
    if empty and empty[1] > top and not rarest:
        words = f"↑ {_too_few(bins.fewest_parts, ' ')}: {percent(empty[1])}"
        notes.append(note(words, 0.01, 1, xanchor="left", name="exact", **VEIL))
    notes += _remarks_on_depth(top, rarest)
    x_axis = _binned_axis(bins, low)
    traces += _exact_curve(
        bins, bins.centres, exact, 1.0 if rarest else top, notes, **_markers("exact", bins)
    )
    return figure(
        traces,
        xaxis=x_axis,
        yaxis=_y_axis("share of draws", top, rarest),
        annotations=notes,
        hovermode="x",
        meta={"bins": {"yaxis": bins.width}},
    )


def difference_plot(
    bins: Binned,
    sampled: Floats,
    limits: list[LimitCurve],
    noise: tuple[Floats, Floats],
    visible: Collection[str],
) -> FigureDict:
    """Return the plot of each layer's shares less the exact law's. The axis fits the `visible` limits."""
    steps, (low, high) = np.repeat(bins.edges, 2)[1:-1], noise
    wash: Trace = {"fillcolor": "var(--beyond)", "label": "Noise band", "at": 0.75}
    traces = [
        area("noise", "Noise band", steps, high.repeat(2), low.repeat(2), **wash, zorder=-1),
        _bars(bins, sampled) | hover(f"{bins.symbol} = %{{customdata}}<br>%{{y}}"),
        *map(_limit_trace, limits[::-1]),
        curve("exact", "Exact", bins.edges[[0, -1]], [0, 0], label="Exact law", at=0.92),
    ]
    shown = [each.y for each in limits if each.layer in visible]
    # The band sets the height rather than the sample, so that noise seldom moves the axis.
    half_height = max(1.6 * high.max(), 1.08 * np.abs([sampled, *shown]).max())
    return figure(
        traces,
        # Plotly leaves an axis's line out once a trace has a zorder, so a shape stands in for it.
        xaxis=_binned_axis(bins, bins.edges[0]) | {"showline": False},
        shapes=[_AXIS_LINE],
        yaxis=axis("share minus the exact share", -half_height, half_height, showline=False, ticks=""),
        hovermode="x",
        margin=WIDE_MARGIN,
        meta={"bins": {"yaxis": bins.width}},
    )


def distribution_function(
    bins: Binned, sampled: Floats, exact: Floats, limits: list[LimitCurve], rarest: float | None
) -> FigureDict:
    """Return the plot of each layer's CDF. With a `rarest` share, the axis is logarithmic."""
    x, steps = bins.ends, _STEPS if bins.width == 1 else {}
    top = 1.04 * np.nanmax(
        [sampled[-1], exact[-1], *(each.y[-1] for each in limits), 1.0 if bins.waiting else 1e-30]
    )
    if rarest:  # five decades at a time, so that the axis seldom jumps
        main = limits[0].y if limits else exact
        lowest = main.min(where=main > 0, initial=1e-5)
        rarest = max(rarest, 1e5 ** np.floor(np.log10(lowest) / 5))
    notes = _remarks_on_depth(top, rarest)
    filled = {"hoverinfo": "x+y", "fill": "tozeroy", "fillcolor": "var(--sample-wash)"}
    traces = [
        curve("sample", "Sample", x, sampled, **steps, **filled, **_named("sample", "Sample")),
        *(_limit_trace(each, **steps) if each.stepped else _limit_trace(each) for each in limits[::-1]),
        *_exact_curve(bins, x, exact, 1.0 if rarest else top, notes, **steps),
    ]
    y_axis = _y_axis("share of draws up to here", top, rarest)
    return figure(traces, xaxis=_x_axis(bins, x[0]), yaxis=y_axis, annotations=notes, hovermode="x")


def quantile_plot(
    bins: Binned, sampled: Floats, exact: Floats, limits: list[LimitCurve], phrase: str
) -> FigureDict:
    """Return the plot of each layer's quantiles over those of the first limit, whose name is `phrase`."""
    y, (main, *others) = bins.ends, limits
    notes: list[Any] = []
    traces = [
        sample_dots(sampled, y, 6, hoverinfo="x+y", at=_NAMED_AT["sample"]),
        *map(_limit_trace, [*others, main]),
        *_exact_curve(bins, exact, y, 1.0, notes),
    ]
    x_axis = axis(f"quantile of {phrase}", *main.x, nticks=5)
    y_axis = whole_axis(f"quantile of {bins.symbol}", y[0], y[-1], nticks=5)
    return figure(traces, xaxis=x_axis, yaxis=y_axis, annotations=notes, margin=WIDE_MARGIN)


def _limit_trace(limit: LimitCurve, **options: Any) -> Trace:
    return curve(limit.layer, limit.name, limit.x, limit.y, **_named(limit.layer, limit.label), **options)


def _named(layer: str, label: str) -> Trace:
    """Return the options that put a label at its layer's usual place."""
    return {"label": label, "at": _NAMED_AT[layer]}


def _exact_curve(bins: Binned, x: Any, y: Any, top: float, notes: list[Any], **options: Any) -> list[Trace]:
    """Return the exact law's curve unless its error could be seen.

    Whatever is missing is added to `notes`.
    """
    error, final = bins.error, bins.final
    if bins.size == 0:
        notes.append(remark(WORKING if bins.waiting else NO_DRAW))
    is_drawn = not error > _VISIBLE_ERROR * top
    if final and (not is_drawn or error > bins.tolerance):
        notes.append(note(_words_on_error(error, is_drawn=is_drawn), 1, 1, name="exact"))
    if not is_drawn:
        return []
    return [curve("exact", "Exact", x, y, **_named("exact", "Exact law"), **options)]


def _words_on_error(error: float, *, is_drawn: bool) -> str:
    if is_drawn:
        return f"The exact law is good to {typeset(error, 1)} here."
    if error >= 1:
        return "No exact law here: it is out of reach."
    return f"No exact law here: it is known to {typeset(error, 1)} only."


def _remarks_on_depth(top: float, rarest: float | None) -> list[Any]:
    """Return a remark if every chance lies below the foot of a logarithmic axis."""
    return [remark(f"Every chance here is below {typeset(rarest)}.")] if rarest and top < rarest else []


def _markers(layer: str, bins: Binned) -> Trace:
    """Return the options that add markers to a curve over a few single integers."""
    marker = dots(layer, "", [], [], 7)["marker"]
    return (
        {"mode": "lines+markers", "marker": marker}
        if bins.width == 1 and len(bins.centres) <= _FEW_BINS
        else {}
    )


def _bars(bins: Binned, shares: Floats) -> Trace:
    starts = (bins.ends[:-1] + 1).tolist()
    spans = [
        f"{start:,} to {start + bins.width - 1:,}" if bins.width > 1 else f"{start:,}" for start in starts
    ]
    trace = bars("sample", "Sample", bins.centres, shares, bins.width * 0.88, "sample-fill", customdata=spans)
    return (
        trace
        | hover(f"{bins.symbol} = %{{customdata}}<br>share of draws: %{{y}}")
        | _named("sample", "Sample")
    )


def _atom(
    x: float, fewest_parts: int, sampled: float, exact: float, limit: float | None = None
) -> list[Trace]:
    """Return each layer's marker for the draws with too few parts, which stand apart from the bins."""
    traces = [dots("sample", "Sample, empty", [x], [sampled]), dots("exact", "Exact, empty", [x], [exact], 6)]
    if limit is not None:
        traces.append(dots("limit", "Atom", [x], [limit], marker=ring("limit")))
    traces[-1]["label"] = _too_few(fewest_parts, "<br>")
    return [trace | {"legendgroup": "atom"} for trace in traces]  # the label passes to one that shows


def _too_few(fewest_parts: int, space: str) -> str:
    return f"No{space}parts" if fewest_parts == 1 else f"Under {fewest_parts}{space}parts"


def _binned_axis(bins: Binned, low: float) -> dict[str, Any]:
    width = bins.width
    return _x_axis(bins, low, f", in bins of {typeset(width)}" if width > 1 and not bins.ticks else "")


def _x_axis(bins: Binned, low: float, addition: str = "") -> dict[str, Any]:
    return whole_axis(bins.title + addition, low, bins.edges[-1], bins.ticks, showgrid=False, nticks=5)


def _y_axis(title: str, top: float, rarest: float | None) -> dict[str, Any]:
    plain = {"showline": False, "ticks": ""}
    return log_axis(title, rarest, 3, **plain) if rarest else axis(title, 0, top, **plain)

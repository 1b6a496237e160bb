"""The joint cloud with the two histograms on its margins, and the selected draws in all three."""

import math
from typing import Any, NamedTuple

import numpy as np

from powerparts._support.arrays import Floats, Integers
from powerparts._support.numbers import typeset
from powerparts._web.schema import FigureDict, Trace
from powerparts._web.shared.figures.style import (
    MARGIN,
    axis,
    bars,
    curve,
    dots,
    figure,
    in_panel,
    note,
    numbers,
    traces_of,
)

_CLOUD_X, _CLOUD_Y = [0, 0.78], [0, 0.73]  # the shares of the figure that each panel covers
_BESIDE, _ABOVE = [0.79, 1], [0.745, 1]
_GREYS = [[0, "var(--grid)"], [0.45, "var(--rule)"], [1, "var(--random)"]]
_LOWEST_BARS, _MAGNIFIED_BARS = 0.16, 0.5  # shares of an axis: the least unmagnified, and the most magnified
_LISTED: Trace = {"showlegend": True}  # where the plot leaves the page
_OUTLINE = {"color": "var(--ink)", "width": 1.5}
# Where the margins' curves would like their names. The others are named on a neighbouring panel.
_WEIGHT_NAMES, _LENGTH_NAMES = {"normal": 0.25, "exact": 0.4, "limit": 0.6}, {"limit": 0.25}


class Picked(NamedTuple):
    """The selected draws: their counts in the cells, their shares on the margins, and their rectangle."""

    counts: Integers
    shares: tuple[Floats, Floats]  # of all draws, in the bins of the weight and of the length
    borders: tuple[Floats, Floats]  # two for the weight and two for the length; an open side is infinite


def overview_figure(
    cloud: FigureDict,
    histograms: tuple[FigureDict, FigureDict],
    shown: Integers,
    picked: Picked | None,
    cells: dict[str, Any],
) -> FigureDict:
    """Return a cloud with the histograms of its weight above it and of its length beside it.

    `shown` has a row (N, M) for each draw whose diagram is shown, with the highlighted one last. `cells`
    tells `assets/selection.mjs` the bins of the two variables.
    """
    (weight, length), layout = histograms, cloud["layout"]
    across, up = layout["xaxis"]["range"], layout["yaxis"]["range"]
    heat, *ellipses = traces_of(cloud)
    heat = {key: value for key, value in heat.items() if key != "colorbar"} | {"showscale": False}
    above, beside = _margin(weight, "N", _WEIGHT_NAMES), _margin(length, "M", _LENGTH_NAMES)
    tops = [each["layout"]["yaxis"]["range"][1] for each in histograms]
    notes = [each | in_panel("2") for each in weight["layout"]["annotations"]]
    traces, shapes = [heat, *ellipses], []
    if picked:
        filled = numbers(np.where(picked.counts, picked.counts, np.nan))
        traces = [heat | {"colorscale": _GREYS}, heat | {"name": "Selected", "z": filled}, *ellipses]
        factor = _magnification(picked.shares, tops)
        above = _with_selected(above, picked.shares[0], factor)
        beside = _with_selected(beside, picked.shares[1], factor)
        if factor > 1:
            notes.append(_corner_note(f"Blue bars<br>enlarged<br>×{typeset(factor)}"))
        weights, lengths = np.clip(picked.borders[0], *across), np.clip(picked.borders[1], *up)
        if np.ptp(weights) and np.ptp(lengths):  # otherwise it is off the plot
            corners = weights[[0, 1, 1, 0, 0]], lengths[[0, 0, 1, 1, 0]]
            traces.append(curve("selection", "Selection", *corners, line=_OUTLINE, **_LISTED))
        shapes = _shades(picked, weights, lengths)
    traces += _points(shown)
    above = [trace | _LISTED if trace["type"] == "bar" else trace for trace in above]
    traces += [trace | {"xaxis": "x2", "yaxis": "y2"} for trace in above]
    traces += [_sideways(trace) | {"xaxis": "x3", "yaxis": "y3"} for trace in beside]
    axes = {
        "xaxis": layout["xaxis"] | {"domain": _CLOUD_X},
        "yaxis": layout["yaxis"] | {"domain": _CLOUD_Y},
        "xaxis2": _hidden_axis(across, _CLOUD_X, "y2"),
        "yaxis2": _hidden_axis([0, tops[0]], _ABOVE, "x2"),
        "xaxis3": _hidden_axis([0, tops[1]], _BESIDE, "y3"),
        "yaxis3": _hidden_axis(up, _CLOUD_Y, "x3"),
    }
    bins = [each["layout"]["meta"]["bins"]["yaxis"] for each in histograms]
    return figure(
        traces,
        **{name: each | {"fixedrange": True} for name, each in axes.items()},  # a drag selects instead
        shapes=shapes,
        annotations=notes,
        barmode="overlay",
        margin=MARGIN | {"r": 6, "t": 4},
        meta={"bins": {"yaxis2": bins[0], "xaxis3": bins[1]}, "cells": cells},
    )


def _margin(histogram: FigureDict, symbol: str, named_at: dict[str, float]) -> list[Trace]:
    """Return a histogram's traces, with its variable in their names, and few labels."""
    traces = traces_of(histogram)
    for trace in traces:
        trace["name"] += f" ({symbol})"
        if trace["meta"] in named_at:
            trace["at"] = named_at[trace["meta"]]
        else:
            del trace["label"]
    return traces


def _magnification(shares: tuple[Floats, Floats], tops: list[float]) -> int:
    """Return a round factor for the selected draws' bars, which is 1 unless the curves would hide them."""
    tallest = max(each.max() / top for each, top in zip(shares, tops, strict=True))
    if not 0 < tallest < _LOWEST_BARS:
        return 1
    most = _MAGNIFIED_BARS / tallest
    decade = 10 ** math.floor(math.log10(most))
    return max(factor for factor in (decade, 2 * decade, 5 * decade) if factor <= most)


def _with_selected(margin: list[Trace], shares: Floats, factor: int) -> list[Trace]:
    """Return a margin's traces with its bars in grey, and those of the selected draws in front of them."""
    whole, *curves = margin
    name = whole["name"].replace("Sample", "Selected") + (f", ×{factor}" if factor > 1 else "")
    # In a group of their own, they do not glide from the heights of the grey ones.
    selected = bars(
        "sample", name, whole["x"], factor * shares, whole["width"], "sample", legendgroup="selected"
    )
    return [whole | {"marker": {"color": "var(--rule)"}}, selected | {"hoverinfo": "skip"}, *curves]


def _corner_note(text: str) -> dict[str, Any]:
    """Return a note on the sample in the corner between the two histograms."""
    place = in_panel("3") | {"xanchor": "center", "yanchor": "bottom", "align": "center"}
    return note(text, 0.5, 1.03, **place, name="sample", font={"color": "var(--sample)"})


def _sideways(trace: Trace) -> Trace:
    """Return a histogram's trace with its variable up the side."""
    turned = {"x": trace["y"], "y": trace["x"], "orientation": "h"}
    if "hovertemplate" in trace:
        turned["hovertemplate"] = trace["hovertemplate"].replace("%{y}", "%{x}")
    return trace | turned


def _shades(picked: Picked, weights: Floats, lengths: Floats) -> list[dict[str, Any]]:
    """Return a shade behind the selected range of each histogram whose variable is limited."""
    look = {"type": "rect", "layer": "below", "fillcolor": "var(--sample-wash)", "line": {"width": 0}}
    (left, right), (foot, top) = weights.tolist(), lengths.tolist()
    places = [
        in_panel("2") | {"xref": "x2", "x0": left, "x1": right, "y0": 0, "y1": 1},
        in_panel("3") | {"yref": "y3", "x0": 0, "x1": 1, "y0": foot, "y1": top},
    ]
    pairs = zip(places, picked.borders, strict=True)
    return [look | place for place, borders in pairs if np.isfinite(borders).any()]


def _points(shown: Integers) -> list[Trace]:
    """Return a dot for each draw whose diagram is shown. Their rims keep them visible on any cell."""

    def marker(size: int, fill: str, rim: str, width: float) -> dict[str, Any]:
        line = {"color": f"var(--{rim})", "width": width}
        return {"size": size, "color": f"var(--{fill})", "line": line}

    small, large = marker(4, "surface", "sample", 1), marker(10, "sample", "surface", 2)
    return [
        dots("sample", "Draws with a diagram", *shown[:-1].T, marker=small, **_LISTED),
        dots("sample", "Highlighted draw", *shown[-1:].T, marker=large, **_LISTED),
    ]


def _hidden_axis(span: list[float], domain: list[float], anchor: str) -> dict[str, Any]:
    return axis("", span[0], span[1], visible=False, domain=domain, anchor=anchor)

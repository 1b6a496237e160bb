"""What all figures share. Colours are named by CSS variable, and the browser fills in those of its theme."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from powerparts._support.arrays import Floats
from powerparts._web.schema import FigureDict, Trace

# A layer looks the same on every page, and differs from the others in more than its colour.
# The limit is a broad, pale ribbon, so that it still shows on both sides of an exact law that lies on it.
LINES = {
    "sample": {"color": "var(--sample)", "width": 2},
    "exact": {"color": "var(--exact)", "width": 2, "dash": "8px,3px,2px,3px"},
    "limit": {"color": "var(--limit-ribbon)", "width": 5.5},
    "normal": {"color": "var(--normal)", "width": 2, "dash": "7px,4px"},
    "meangamma": {"color": "var(--meangamma)", "width": 2, "dash": "2px,3px"},
    "random": {"color": "var(--random)", "width": 2},  # the Boltzmann ensemble, behind the fixed one
}
GUIDE = {"color": "var(--muted)", "width": 1.5}  # of a curve that belongs to no layer
FAINT = {"color": "var(--sample-faint)", "width": 1}  # of rulings and earlier draws
FAINT_RANDOM = {"color": "var(--random-faint)", "width": 1}
RANDOM_LABEL = "Random N and M"
WORKING = "Working…"
VEIL = {"bgcolor": "var(--veil)"}  # keeps a note legible over curves
_INK = {"color": "var(--ink)"}
MARGIN = {"l": 62, "r": 16, "t": 10, "b": 48}
WIDE_MARGIN = MARGIN | {"l": 76}  # for long numbers up the side
# Plotly's settings for the notation of `typeset`: 12,500 and 2.5×10⁶.
NOTATION = {"exponentformat": "power", "minexponent": 5, "separatethousands": True}


def numbers(values: ArrayLike) -> list[Any]:
    """Return the values as a list for JSON, in which NaN, a gap in a line or a map, is null."""
    array = np.asarray(values)
    return np.where(np.isnan(array), np.array(None), array).tolist()


def curve(layer: str, name: str, x: ArrayLike, y: ArrayLike, **options: Any) -> Trace:
    """Return a line in the look of a layer, whose switch shows or hides it. `meta` names that layer.

    With a `label`, the curve carries its name, as near as there is room to the share `at` of its length.
    """
    trace = {"type": "scatter", "mode": "lines", "x": numbers(x), "y": numbers(y), "hoverinfo": "skip"}
    # Plotly's simplification leaves visible corners on a smooth curve.
    line = {"simplify": False} | LINES.get(layer, {"width": 0}) | options.pop("line", {})
    return trace | {"meta": layer, "name": name, "line": line} | options


def labelled_curve(layer: str, name: str, x: ArrayLike, y: ArrayLike, at: float, **options: Any) -> Trace:
    """Return a curve that carries its own name, near the share `at` of its length."""
    return curve(layer, name, x, y, label=name, at=at, **options)


def sample_dots(x: ArrayLike, y: ArrayLike, size: int = 9, **options: Any) -> Trace:
    """Return the sample's markers, under the name and the label that they have on every plot."""
    return dots("sample", "Sample", x, y, size, label="Sample", **options)


def bars(layer: str, name: str, x: ArrayLike, y: ArrayLike, width: float, fill: str, **options: Any) -> Trace:
    """Return bars that are filled with the theme's colour of the name `fill`."""
    trace = {"type": "bar", "meta": layer, "name": name, "x": numbers(x), "y": numbers(y), "width": width}
    return trace | {"marker": {"color": f"var(--{fill})"}} | options


def with_gaps(starts: ArrayLike, ends: ArrayLike) -> Floats:
    """Return one coordinate of many separate segments as a single curve: start, end, gap, start, …"""
    return np.column_stack([starts, ends, np.full(np.shape(starts), np.nan)]).ravel()


def hover(words: str) -> Trace:
    """Return the options that show a template of words on hover, without Plotly's box with the name."""
    return {"hovertemplate": f"{words}<extra></extra>"}


def area(layer: str, name: str, x: Floats, there: Floats, back: Floats, **options: Any) -> Trace:
    """Return the filled region between two curves."""
    return curve(layer, name, np.append(x, x[::-1]), np.append(there, back[::-1]), fill="toself", **options)


def edges(layer: str, name: str, x: Floats, low: Floats, high: Floats, **options: Any) -> Trace:
    """Return both edges of a band as one curve, with a gap between them."""
    return curve(layer, name, np.hstack([x, np.nan, x]), np.hstack([high, np.nan, low]), **options)


def axis(title: str, low: float, high: float, **options: Any) -> dict[str, Any]:
    """Return a linear axis in the dashboard's look. Its range is given, so that it never jumps."""
    return {
        "title": {"text": title, "standoff": 6},
        "range": [float(low), float(high)],
        "gridcolor": "var(--grid)",
        "linecolor": "var(--rule)",
        "showline": True,
        "zeroline": False,
        "ticks": "outside",
        "ticklen": 3,
        "tickcolor": "var(--rule)",
        "tickangle": 0,
        "nticks": 7,
        **NOTATION,
    } | options


def whole_axis(
    title: str, low: float, high: float, names: dict[int, str] | None = None, **options: Any
) -> dict[str, Any]:
    """Return an axis for whole numbers. Its ticks are the `names`, or else keep off the fractions."""
    ticks = named_ticks(list(names), list(names.values())) if names else whole_ticks(low, high)
    return axis(title, low, high, **options | ticks)


def log_axis(title: str, low: float, high: float, **options: Any) -> dict[str, Any]:
    """Return a logarithmic axis between two values, with about six ticks at most."""
    decades = math.log10(high / low)
    ticks = {"type": "log", "minexponent": 3} | ({"dtick": math.ceil(decades / 6)} if decades > 1.5 else {})
    return axis(title, math.log10(low), math.log10(high), **ticks | options)


def dots(layer: str, name: str, x: ArrayLike, y: ArrayLike, size: int = 9, **options: Any) -> Trace:
    """Return markers in the colour of a layer."""
    marker = {"size": size, "color": f"var(--{layer})", "symbol": "diamond" if layer == "exact" else "circle"}
    return curve(layer, name, x, y, **{"mode": "markers", "marker": marker} | options)


def ring(colour: str) -> dict[str, Any]:
    """Return a marker that leaves a dot inside it visible."""
    return {"size": 16, "symbol": "circle-open", "color": f"var(--{colour})", "line": {"width": 2}}


def upright(x: float, colour: str) -> dict[str, Any]:
    """Return a line from the bottom of the plot to its top."""
    line = {"color": f"var(--{colour})", "width": 1}
    return {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "y domain", "line": line}


def remark(text: str) -> dict[str, Any]:
    """Return a note across the plot, to say why something is missing from it."""
    return note(text, 0.5, 0.6, xanchor="center", align="center", **VEIL, font=_INK)


def blank(why: str) -> FigureDict:
    """Return a figure with only the reason that the plot cannot be drawn."""
    hidden = axis("", 0, 1, visible=False)
    words = remark("<br>".join(textwrap.wrap(why, 36)))
    return figure([curve("sample", "Nothing", [0], [0])], xaxis=hidden, yaxis=hidden, annotations=[words])


def whole_ticks(low: float, high: float) -> dict[str, Any]:
    """Return the options that keep an axis's ticks off the fractions between a few integers."""
    return {"dtick": 1} if high - low < 8 else {}


def named_ticks(places: Sequence[float], names: Sequence[str]) -> dict[str, Any]:
    """Return the options of an axis that has these names at these places, and no other ticks."""
    return {"tickvals": list(places), "ticktext": list(names)}


def panel_suffix(index: int) -> str:
    """Return the ending of the names of a panel's axes, which Plotly numbers "", "2", "3", …"""
    return str(index + 1) if index else ""


def in_panel(suffix: str = "") -> dict[str, Any]:
    """Return the options that place a note or a shape in shares of a panel's width and height."""
    return {"xref": f"x{suffix} domain", "yref": f"y{suffix} domain"}


def note(text: str, x: float, y: float, **options: Any) -> dict[str, Any]:
    """Return a line of text, by default at a place that is given in shares of the plot."""
    place = {"x": x, "y": y, **in_panel(), "xanchor": "right", "yanchor": "top"}
    return {"text": text, "showarrow": False, "align": "right"} | place | options


def traces_of(whole: FigureDict) -> list[Trace]:
    """Return copies of a figure's traces with their labels, from which `figure` can make another."""
    traces = [dict(trace) for trace in whole["data"]]
    for label in whole["layout"]["meta"]["labels"]:
        traces[label["trace"]] |= {"label": label["text"], "at": label["at"]}
    return traces


def figure(traces: list[Trace], **layout: Any) -> FigureDict:
    """Return a figure in the dashboard's look, with the traces' labels gathered in its layout.

    Its margins are fixed, since automatic ones make the axes jump and cost a second pass.
    """
    shared = {
        "font": {"family": "var(--font)", "size": 12, "color": "var(--muted)"},
        "paper_bgcolor": "var(--surface)",
        "plot_bgcolor": "var(--surface)",
        "margin": dict(MARGIN),
        "showlegend": False,
        "hoverlabel": {"bgcolor": "var(--surface)", "bordercolor": "var(--rule)", "font": _INK},
    }
    labels = []
    for index, trace in enumerate(traces):
        text, at = trace.pop("label", None), trace.pop("at", 0.5)
        if text:
            labels.append({"trace": index, "text": text, "at": at})
    meta = layout.pop("meta", {}) | {"labels": labels}  # `assets/labels.mjs` finds them a place
    return {"data": traces, "layout": shared | layout | {"meta": meta}}

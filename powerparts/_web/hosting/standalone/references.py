"""Pinned curves and locked axes. `assets/dress.js` does the same on a page, and a test compares the two."""

from typing import Any

from powerparts._web.schema import FigureDict, Trace
from powerparts._web.shared.figures.style import GUIDE

_THINNEST_CURVE = 2  # thinner lines are guides, or earlier draws


def pin(figure: FigureDict, other: FigureDict) -> None:
    """Add the other's curves in grey, and make room for them. Shares are converted to this figure's bins."""
    layout = figure["layout"]
    # `meta.bins` has the width of the bins for each axis that shows shares in them.
    own_bins, other_bins = (each["layout"]["meta"].get("bins", {}) for each in (figure, other))
    factors = {name: own_bins[name] / width for name, width in other_bins.items() if name in own_bins}
    for trace in other["data"]:
        if _is_curve(trace) and trace.get("xaxis", "x").replace("x", "xaxis") in layout:
            figure["data"].append(_in_grey(trace, factors))
    for name in _shared_axes(layout, other["layout"]):
        axis = layout[name]
        (low, high), (other_low, other_high) = axis["range"], other["layout"][name]["range"]
        if name in factors and axis.get("type") != "log":
            other_low, other_high = factors[name] * other_low, factors[name] * other_high
        if low < high:
            axis |= {"range": [min(low, other_low), max(high, other_high)], "dtick": None}


def lock(figure: FigureDict, other: FigureDict) -> None:
    """Give a figure the other's axes, apart from their titles."""
    layout = figure["layout"]
    for name in _shared_axes(layout, other["layout"]):
        layout[name] = other["layout"][name] | {"title": layout[name]["title"]}


def axes_of(layout: dict[str, Any]) -> list[str]:
    return [name for name in layout if name.startswith(("xaxis", "yaxis"))]


def _shared_axes(layout: dict[str, Any], other: dict[str, Any]) -> list[str]:
    """Return the names of the axes that both layouts have, and on the same kind of scale."""
    in_both = [name for name in axes_of(layout) if name in other]
    return [name for name in in_both if layout[name].get("type") == other[name].get("type")]


def _is_curve(trace: Trace) -> bool:
    is_line = trace["type"] == "scatter" and "lines" in trace["mode"]
    return is_line and trace["line"]["width"] >= _THINNEST_CURVE


def _in_grey(trace: Trace, factors: dict[str, float]) -> Trace:
    """Return a pinned copy of a curve, with its values along some axes multiplied by their factors."""

    def converted(letter: str) -> list[float | None]:
        factor = factors.get(trace.get(f"{letter}axis", letter).replace(letter, f"{letter}axis"), 1)
        return [None if value is None else factor * value for value in trace[letter]]

    kept = ("type", "meta", "xaxis", "yaxis", "showlegend")
    return {key: trace[key] for key in kept if key in trace} | {
        "mode": "lines",
        "name": f"{trace['name']}, pinned",
        "x": converted("x"),
        "y": converted("y"),
        "line": trace["line"] | GUIDE,
        "hoverinfo": "skip",
    }

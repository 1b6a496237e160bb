"""Naming the curves of a figure for plain Plotly, which cannot look for a free place beside each."""

import math
from collections.abc import Mapping
from typing import Any

from powerparts._web.schema import FigureDict, Trace
from powerparts._web.shared.figures.style import VEIL, named_ticks
from powerparts._web.topics.search.figures import STATUSES

_STAGGER = 0.1  # of a curve's length, between the names on curves that look alike


def name_curves(figure: FigureDict, layer_names: Mapping[str, str]) -> None:
    """Decide what the legend lists. A layer that would be left out is named as in the page's key."""
    traces = figure["data"]
    for trace in traces:
        trace.setdefault("showlegend", False)
    listed = [trace for trace in traces if trace["showlegend"]]
    labelled_layers = {trace["meta"] for trace in listed + _use_labels(figure)}
    for layer, name in layer_names.items():
        if layer not in labelled_layers:
            _list_layer([trace for trace in traces if trace.get("meta") == layer], name)
    for trace in traces:
        if trace.get("fill") == "toself":  # a band
            trace["showlegend"] = True
        if trace["type"] == "heatmap" and "text" in trace:
            trace |= _key_of_scan()


def list_each_name_once(traces: list[Trace]) -> None:
    """Group the traces by name, so that a click on an entry shows or hides its curve in every panel."""
    listed = set()
    for trace in traces:
        trace["legendgroup"] = trace["name"]
        if trace["showlegend"]:
            trace["showlegend"] = trace["name"] not in listed
            listed.add(trace["name"])


def _use_labels(figure: FigureDict) -> list[Trace]:
    """Put each label into the legend, or onto its curve if another looks alike.

    Return the labelled traces.
    """
    layout = figure["layout"]
    labels = layout["meta"].pop("labels")
    traces = [figure["data"][label["trace"]] for label in labels]
    looks = [[trace.get(key) for key in ("mode", "line", "marker")] for trace in traces]
    for index, (trace, label, look) in enumerate(zip(traces, labels, looks, strict=True)):
        trace["name"] = label["text"].replace("<br>", " ").lstrip("△▼ ")  # a legend draws the marker itself
        if looks.count(look) == 1:
            trace["showlegend"] = any(value is not None for value in trace["y"])
        elif points := _points(trace, layout):
            rank = looks[:index].count(look)
            share = max(label["at"] - _STAGGER * rank, 0)
            x, y = points[int(share * (len(points) - 1))]
            layout["annotations"].append(_on_curve(trace, x, y, is_above=rank % 2 == 0))
    return traces


def _list_layer(traces: list[Trace], name: str) -> None:
    """List a layer's boldest curves under its name. A heat map has its colour bar instead."""
    curves = [trace for trace in traces if trace["type"] in ("scatter", "scatter3d")]
    boldest = max((trace["line"]["width"] for trace in curves), default=0)
    for trace in curves:
        if trace["line"]["width"] == boldest:
            trace |= {"name": name, "showlegend": True}


def _points(trace: Trace, layout: dict[str, Any]) -> list[tuple[float, float]]:
    """Return the points of a trace that lie within the axes, in the units of their ranges."""
    number = trace.get("xaxis", "x").removeprefix("x")
    across, up = layout[f"xaxis{number}"], layout[f"yaxis{number}"]
    points = [(_place(x, across), _place(y, up)) for x, y in zip(trace["x"], trace["y"], strict=True)]
    return [(x, y) for x, y in points if not math.isnan(x + y)]


def _place(value: float | None, axis: dict[str, Any]) -> float:
    """Return a value in the units of an axis's range, or NaN if it is missing or outside."""
    if value is None:
        return math.nan
    if axis.get("type") == "log":
        value = math.log10(value) if value > 0 else math.nan
    return value if min(axis["range"]) <= value <= max(axis["range"]) else math.nan


def _on_curve(trace: Trace, x: float, y: float, *, is_above: bool) -> dict[str, Any]:
    """Return the note that points at a curve with its name."""
    ink = "var(--limit-ink)" if trace["meta"] == "limit" else trace["line"]["color"]
    return {
        "name": trace["meta"],
        "text": trace["name"],
        "x": x,
        "y": y,
        "xref": trace.get("xaxis", "x"),
        "yref": trace.get("yaxis", "y"),
        "ax": -24 if is_above else 24,
        "ay": -18 if is_above else 18,
        "arrowhead": 0,
        "arrowwidth": 1,
        "arrowcolor": ink,
        "font": {"color": ink},
        **VEIL,
    }


def _key_of_scan() -> Trace:
    """Return the options that turn the colour bar of a scan's map into a key of its statuses."""
    ticks = named_ticks(range(len(STATUSES)), list(STATUSES.values()))
    return {"showscale": True, "colorbar": ticks | {"thickness": 14, "len": 0.4, "outlinewidth": 0}}

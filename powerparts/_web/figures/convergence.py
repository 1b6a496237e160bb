"""Distances between layers while a target grows."""

from typing import Any

import numpy as np

from powerparts._numbers import typeset
from powerparts._web.figures.style import Figure, curve, dots, figure, log_axis, note, remark
from powerparts._web.views.shared.paths import CurveNames, Path

_LEAST_DISTANCE = 1e-6


def convergence_figure(path: Path, names: CurveNames, title: str, tolerance: float) -> Figure:
    """A curve for each layer in `names`, and a line at the tolerance."""
    traces = []
    for index, (layer, (name, label, _)) in enumerate(names.items()):
        known = path.curve(layer)
        hover = f"{label}: %{{y}} at {path.target.label} = %{{x}}<extra></extra>"
        options = {"hoverinfo": None, "hovertemplate": hover, "label": label, "at": 0.3 + 0.25 * index}
        traces += [
            curve(layer, name, list(known), list(known.values()), **options),
            dots(layer, f"{name}, now", [path.now], [known.get(path.now, np.nan)], 10),
        ]
    least = np.nanmin([tolerance, *(gap for distances in path.points.values() for gap in distances.values())])
    # In whole decades, so that the axis seldom jumps.
    floor = 10 ** np.floor(np.log10(max(0.9 * least, _LEAST_DISTANCE)))
    layout, line = along(path), {"color": "var(--muted)", "width": 1, "dash": "3px,3px"}
    across = 10 ** np.array(layout["xaxis"]["range"])
    words = f"Tolerance {typeset(tolerance)}"
    traces.append(curve("tolerance", "Tolerance", across, [tolerance] * 2, line=line, label=words, at=0.85))
    return figure(traces, yaxis=log_axis(title, floor, 1.3), hovermode="closest", **layout)


def along(path: Path) -> dict[str, Any]:
    """The layout of a plot over a target's values, with the present one marked."""
    low, high = min(path.points), max(path.points)
    side = "left" if path.now**2 <= low * high else "right"
    notes = [note(" your setting ", float(np.log10(path.now)), 0.08, xref="x", xanchor=side)]
    if not any(path.points.values()):
        notes.append(remark("Working…"))
    line = {"color": "var(--rule)", "width": 1}
    now = {"type": "line", "x0": path.now, "x1": path.now, "y0": 0, "y1": 1, "yref": "y domain", "line": line}
    x_axis = log_axis(f"{path.target.label}, at the {path.held}", low / 1.5, high * 1.5)
    return {"xaxis": x_axis, "shapes": [now | {"layer": "below"}], "annotations": notes}

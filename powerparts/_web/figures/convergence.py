"""Distances between layers while a target grows."""

from typing import Any

import numpy as np

from powerparts._web.figures.style import Figure, curve, dots, figure, log_axis, note, remark
from powerparts._web.paths import Path

_LEAST_DISTANCE = 1e-6


def convergence_figure(path: Path, names: dict[str, str], title: str, tolerance: float) -> Figure:
    """A curve for each layer in `names`, and a line at the tolerance."""
    traces = []
    for layer, name in names.items():
        known = path.curve(layer)
        hover = f"{name}: %{{y:.2~g}} at {path.target.label} = %{{x:.3~g}}<extra></extra>"
        traces += [
            curve(layer, name, list(known), list(known.values()), hoverinfo=None, hovertemplate=hover),
            dots(layer, f"{name}, now", [path.now], [known.get(path.now, np.nan)], 10),
        ]
    least = np.nanmin([tolerance, *(gap for distances in path.points.values() for gap in distances.values())])
    floor = 1e-3 if least > 1e-3 else _LEAST_DISTANCE  # two scales, so that the axis seldom jumps
    layout, line = along(path), {"color": "var(--muted)", "width": 1, "dash": "3px,3px"}
    across = {"type": "line", "xref": "x domain", "x0": 0, "x1": 1, "y0": tolerance, "y1": tolerance}
    layout["shapes"].append(across | {"line": line, "layer": "below"})
    return figure(traces, yaxis=log_axis(title, floor, 1.3), hovermode="closest", **layout)


def along(path: Path) -> dict[str, Any]:
    """The layout of a plot over a target's values, with the present one marked."""
    low, high = min(path.points), max(path.points)
    side = "left" if path.now**2 <= low * high else "right"
    notes = [note(" now ", float(np.log10(path.now)), 0.08, xref="x", xanchor=side)]
    if not any(path.points.values()):
        notes.append(remark("Working…"))
    line = {"color": "var(--rule)", "width": 1}
    now = {"type": "line", "x0": path.now, "x1": path.now, "y0": 0, "y1": 1, "yref": "y domain", "line": line}
    x_axis = log_axis(f"{path.target.label}, at {path.held}", low / 1.5, high * 1.5)
    return {"xaxis": x_axis, "shapes": [now | {"layer": "below"}], "annotations": notes}

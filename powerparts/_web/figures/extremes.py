"""How the largest part depends on the smallest, and how it grows with ⟨M⟩."""

import numpy as np

from powerparts._arrays import Floats
from powerparts._web.figures.convergence import along
from powerparts._web.figures.style import Figure, axis, curve, dots, figure, remark, whole_ticks
from powerparts._web.paths import Path
from powerparts._web.quantities import Quantity


def independence_figure(largest: Quantity, sampled: Floats, exact: Floats | None, limit: Floats) -> Figure:
    """`sampled` and `exact` have a row for a light smallest part and a row for a heavy one."""
    x = largest.bins.ends
    traces = [curve("limit", "Theorem 4.4", x, limit)]
    for row, (half, symbol) in enumerate([("light", "triangle-down"), ("heavy", "triangle-up-open")]):
        marker = {"size": 8, "color": "var(--sample)", "symbol": symbol}
        traces.append(dots("sample", f"Sample, {half}", x, sampled[row], marker=marker, hoverinfo="x+y+name"))
        if exact is not None:
            traces.append(curve("exact", f"Exact, {half}", x, exact[row]))
    notes = [remark("The smallest part hardly varies here.")] * (exact is None)
    x_axis = axis(largest.title, x[0], x[-1], showgrid=False, **whole_ticks(x[0], x[-1]))
    return figure(traces, xaxis=x_axis, yaxis=axis("share of draws up to here", 0, 1.04), annotations=notes)


def growth_figure(path: Path, sampled: Floats) -> Figure:
    """`sampled` and each point of the path hold three quantiles of the scaled largest part."""
    known = {length: list(point.values()) for length, point in path.points.items() if point}
    x, (low, middle, high) = list(known), np.array(list(known.values())).reshape(-1, 3).T
    whiskers = {"type": "data", "array": [sampled[2] - sampled[1]], "arrayminus": [sampled[1] - sampled[0]]}
    band = {"fill": "toself", "fillcolor": "var(--exact-wash)", "line": {"width": 0}}
    traces = [
        curve("exact", "Exact, 5% to 95%", x + x[::-1], np.append(low, high[::-1]), **band),
        curve("exact", "Exact median", x, middle, hoverinfo="x+y"),
        curve("limit", "Corollary 5.9", [min(path.points) / 2, max(path.points) * 2], [1, 1]),
    ]
    if np.isfinite(sampled).all():
        traces.append(
            dots("sample", "Sample", [path.now], [sampled[1]], error_y=whiskers | {"color": "var(--sample)"})
        )
    return figure(traces, yaxis=axis("largest part ÷ its prediction", 0, 2.5), **along(path))

"""Figure 5: the joint frequencies of weight and length, under the limit law's confidence ellipses."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._numbers import round_to
from powerparts._web.figures.style import (
    LINES,
    NOTATION,
    Figure,
    Trace,
    axis,
    curve,
    dots,
    figure,
    numbers,
    ring,
    whole_ticks,
)
from powerparts._wording import percent

_COLOURS = [[0, "var(--heat-low)"], [0.45, "var(--heat-middle)"], [1, "var(--heat-high)"]]
_TITLES = {False: ("weight N", "length M"), True: ("standardised weight N*", "standardised length M*")}


@dataclass(frozen=True)
class Cloud:
    """Counts in cells, and ellipses, in the axes' units. Each pair has the weight and then the length."""

    counts: Integers
    centres: list[Floats]
    spans: list[Floats]  # the outer edges of the cells
    limit: dict[float, Floats]  # by α; the first is the chosen one, and is drawn boldest
    exact: Floats
    peak: float  # the limit law's count in its fullest cell


def joint_figure(cloud: Cloud, *, view: str, standardised: bool) -> Figure:
    counts, (x, y), peak = cloud.counts, cloud.centres, cloud.peak
    alphas, outlines = list(cloud.limit), [outline.T for outline in cloud.limit.values()]
    axes = {}
    for i, name in enumerate(("xaxis", "yaxis")):
        ends = np.hstack([cloud.spans[i], cloud.exact[:, i], *(each[i] for each in outlines)])
        low, high = ends.min(), ends.max()
        axes[name] = axis(_TITLES[standardised][i], low, high, **whole_ticks(low, high))

    top = float(max(1.2 * peak, counts.max()))  # the colours follow the law, so that noise does not move them
    cells = {"meta": "sample", "name": "Sample", "x": numbers(x), "y": numbers(y), "colorscale": _COLOURS}
    if view == "surface":
        levels = {_share(alpha): alpha * peak for alpha in alphas}
        return _surface(cells | {"z": counts.tolist()}, top, outlines, levels, cloud.exact.T, axes)

    traces = [cells | _flat(counts, top, view)]
    for index, alpha in enumerate(alphas):
        label = _share(alpha) if index else f"{_share(alpha)}, limit"
        at = 0.3 if index else 0.15
        traces.append(curve("limit", f"α = {alpha}", *outlines[index], line=_line(index), label=label, at=at))
    traces.append(
        curve("exact", "Exact ellipse", *cloud.exact.T, label=f"{_share(alphas[0])}, exact", at=0.62)
    )
    return figure(traces, margin={"l": 62, "r": 84, "t": 10, "b": 44}, **axes)


def correlation_figure(
    q: float, sampled: float, exact: dict[float, float | None], powers: Floats, limit: Floats
) -> Figure:
    values = np.array(list(exact.values()), float)
    traces = [
        curve("limit", "1/√(q+1)", powers, limit, label="Limit: 1/√(q+1)", at=0.6),
        dots("sample", "Sample", [q], [sampled], marker=ring("sample"), hoverinfo="y", label="Sample"),
        dots("exact", "Exact", list(exact), values, hoverinfo="y", label="Exact", at=0.35),
    ]
    low, high = np.nanmin([0.25, sampled, *values]) - 0.05, np.nanmax([0.75, sampled, *values]) + 0.05
    x_axis = axis("power q", 0.6, 10.4, dtick=1)
    return figure(traces, xaxis=x_axis, yaxis=axis("correlation of N and M", low, high))


def _flat(counts: Integers, top: float, view: str) -> Trace:
    bar = {
        "title": {"text": "draws per cell", "side": "right"},
        "thickness": 10,
        "outlinewidth": 0,
        "xpad": 6,
    }
    shared = {
        "zmin": 0,
        "zmax": top,
        "colorbar": bar | whole_ticks(0, top) | NOTATION,
        "hovertemplate": "%{z:,} draws near (%{x}, %{y})<extra></extra>",
    }
    if view == "heat":
        return shared | {
            "type": "heatmap",
            "z": numbers(np.where(counts, counts, np.nan)),
            "hoverongaps": False,
        }
    step = max(round_to(top / 10, 1), 1)
    return shared | {
        "type": "contour",
        "z": counts.tolist(),
        "colorscale": [[0, "var(--surface)"], [0.1, "var(--heat-low)"], *_COLOURS[1:]],
        "contours": {"start": step / 2, "end": top, "size": step},
        "line": {"color": "var(--sample-faint)", "width": 1},
    }


def _surface(
    cells: Trace, top: float, outlines: list[Any], levels: dict[str, float], exact: Any, axes: dict[str, Any]
) -> Figure:
    """Each ellipse floats at the height where the limit law has it as a level set."""
    heights = list(levels.values())

    def line(layer: str, x: Any, y: Any, z: Any, style: dict[str, Any]) -> Trace:
        solid = {"color": f"var(--{layer})", "width": 2 + style["width"]}
        return curve(layer, layer, x, y, type="scatter3d", z=numbers(z)) | {"line": solid}

    traces = [
        cells
        | {
            "type": "surface",
            "cmin": 0,
            "cmax": top,
            "showscale": False,
            "opacity": 0.92,
            "hoverinfo": "x+y+z",
        },
        *(line("limit", x, y, np.full_like(x, heights[i]), _line(i)) for i, (x, y) in enumerate(outlines)),
        line("exact", exact[0], exact[1], np.full_like(exact[0], heights[0]), LINES["exact"]),
    ]
    walls = axes | {"zaxis": axis("draws per cell", -top / 100, top)}
    scene = {
        name: {key: value for key, value in each.items() if key != "tickangle"}
        | {
            "title": {"text": each["title"]["text"]},
            "nticks": 5,
            "showspikes": False,
        }
        for name, each in walls.items()
    } | {
        "aspectratio": {"x": 1.2, "y": 1.2, "z": 0.7},
        "camera": {"eye": {"x": 1.05, "y": -1.8, "z": 0.9}, "center": {"x": 0, "y": 0, "z": -0.2}},
        "annotations": [_floating(name, outlines[i], heights[i], i) for i, name in enumerate(levels)],
        "dragmode": "turntable",
        "uirevision": 1,
    }
    return figure(traces, scene=scene, margin=dict.fromkeys("lrtb", 0))


def _floating(text: str, outline: Any, z: float, index: int) -> dict[str, Any]:
    x, y = outline
    spot = (np.argmin(y) + index * len(y) // 10) % len(y)  # on the camera's side, and apart from the others
    place = {"x": float(x[spot]), "y": float(y[spot]), "z": z, "showarrow": False}
    return place | {
        "text": text,
        "name": "limit",
        "font": {"color": "var(--limit-ink)"},
        "bgcolor": "var(--veil)",
    }


def _share(alpha: float) -> str:
    return percent(1 - alpha, 6)


def _line(index: int) -> dict[str, Any]:
    return LINES["limit"] | ({"width": 1.2, "color": "var(--limit)"} if index else {})

"""Figure 5: the joint frequencies of weight and length, under the limit law's confidence ellipses."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from powerparts._arrays import Integers
from powerparts._laws import ellipse
from powerparts._model.measure import Moments
from powerparts._numbers import round_to
from powerparts._sampling.summary import LENGTH, WEIGHT, Bins
from powerparts._web.figures.style import (
    LINES,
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

_COLOURS = [[0, "var(--heat-low)"], [0.45, "var(--heat-middle)"], [1, "var(--heat-high)"]]
_TITLES = {False: ("weight N", "length M"), True: ("standardised weight N*", "standardised length M*")}


def joint_figure(
    counts: Integers,
    size: int,
    bins: tuple[Bins, Bins],
    exact: Moments,
    limit: Moments,
    alphas: Sequence[float],
    *,
    view: str,
    standardised: bool,
) -> Figure:
    """The first α is the chosen one, and is drawn boldest."""
    origin, unit = (limit.mean, limit.deviation) if standardised else (np.zeros(2), np.ones(2))
    x, y = ((bins[i].centres - origin[i]) / unit[i] for i in (WEIGHT, LENGTH))
    outlines = [((ellipse.outline(limit, alpha) - origin) / unit).T for alpha in alphas]
    exact_outline = (
        (ellipse.outline(exact, alphas[0]) if ellipse.is_proper(exact) else exact.mean[None]) - origin
    ) / unit

    axes = {}
    for i, name in ((WEIGHT, "xaxis"), (LENGTH, "yaxis")):
        ends = np.hstack(
            [
                (bins[i].edges[[0, -1]] - origin[i]) / unit[i],
                exact_outline[:, i],
                *(each[i] for each in outlines),
            ]
        )
        low, high = ends.min(), ends.max()
        axes[name] = axis(_TITLES[standardised][i], low, high, **whole_ticks(low, high))

    # The limit law's count in its fullest cell. The colours follow it, so that noise does not move them.
    peak = size * bins[WEIGHT].width * bins[LENGTH].width * ellipse.peak_density(limit)
    top = float(max(1.2 * peak, counts.max()))
    cells = {"meta": "sample", "name": "Sample", "x": numbers(x), "y": numbers(y), "colorscale": _COLOURS}
    if view == "surface":
        return _surface(
            cells | {"z": counts.tolist()},
            top,
            outlines,
            [alpha * peak for alpha in alphas],
            exact_outline.T,
            axes,
        )

    traces = [
        cells | _flat(counts, top, view),
        *(curve("limit", f"α = {a}", *outlines[i], line=_line(i)) for i, a in enumerate(alphas)),
        curve("exact", "Exact ellipse", *exact_outline.T),
    ]
    return figure(traces, margin={"l": 62, "r": 84, "t": 10, "b": 44}, **axes)


def correlation_figure(q: float, sampled: float, exact: dict[float, float | None]) -> Figure:
    powers = np.linspace(1, 10, 60)
    traces = [
        curve("limit", "1/√(q+1)", powers, 1 / np.sqrt(powers + 1)),
        dots("sample", "Sample", [q], [sampled], marker=ring("sample"), hoverinfo="y"),
        dots("exact", "Exact", list(exact), np.array(list(exact.values()), float), hoverinfo="y"),
    ]
    return figure(traces, xaxis=axis("q", 0.6, 10.4, dtick=1), yaxis=axis("correlation of N and M", 0, 1.03))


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
        "colorbar": bar | whole_ticks(0, top) | {"tickformat": ".3~s"},
        "hovertemplate": "%{z:,} draws near (%{x:.4~g}, %{y:.4~g})<extra></extra>",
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
    cells: Trace, top: float, outlines: list[Any], heights: list[float], exact: Any, axes: dict[str, Any]
) -> Figure:
    """Each ellipse floats at the height where the limit law has it as a level set."""

    def line(layer: str, x: Any, y: Any, z: Any, style: dict[str, Any]) -> Trace:
        wider = {"color": style["color"], "width": 2.5 * style["width"]}
        return curve(layer, layer, x, y, type="scatter3d", z=numbers(z)) | {"line": wider}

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
    walls = axes | {"zaxis": axis("", -top / 100, top)}
    scene = {
        name: {key: value for key, value in each.items() if key != "tickangle"}
        | {
            "title": {"text": each["title"]["text"]},
            "nticks": 5,
            "tickformat": ",d" if name == "zaxis" else ".3~g",
            "showspikes": False,
        }
        for name, each in walls.items()
    } | {
        "aspectratio": {"x": 1.2, "y": 1.2, "z": 0.7},
        "camera": {"eye": {"x": 1.05, "y": -1.8, "z": 0.9}, "center": {"x": 0, "y": 0, "z": -0.2}},
        "dragmode": "turntable",
        "uirevision": 1,
    }
    return figure(traces, scene=scene, margin=dict.fromkeys("lrtb", 0))


def _line(index: int) -> dict[str, Any]:
    return LINES["limit"] | ({"width": 1} if index else {})

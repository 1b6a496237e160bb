"""Young diagrams: one in its own units, many scaled over the limit shape (Figure 3), and their fluctuations.

As in the paper, the largest part is the bottom row, and the boundary at x counts the parts of at least x.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._numbers import typeset, typeset_power
from powerparts._web.figures import style
from powerparts._web.figures.style import FAINT, Figure, Trace, axis, curve, figure, note, whole_ticks

_MOST_STEPS = 500  # in the leading diagram; finer steps would be under a pixel
_STEPS_BEHIND = 12_000  # in all the others together
COARSE_STEPS = 2500  # the same during a drag
_MOST_ROWS = 90
_MOST_NAMED_ROWS = 15
_MOST_COLUMNS = 100
_ROOMY_PANELS = 4
_X_TITLE = "x = size of the part ÷ (q⟨N⟩/⟨M⟩)"


class Band(NamedTuple):
    middle: Floats
    low: Floats
    high: Floats


class Panel(NamedTuple):
    """Diagrams to be divided by `scale` across and by `mean_length` up. The bands are scaled already."""

    q: float
    mean_weight: float
    mean_length: float
    scale: float
    cutoff: int
    partitions: Iterable[Integers]
    limit: Band
    exact: Band


class Fluctuations(NamedTuple):
    """A row of `values` for each diagram, and the half-widths of the two bands at each place."""

    places: Floats
    values: Floats
    limit: Floats
    exact: Floats


def diagram_figure(
    parts: Integers, q: float, x: Floats, limit: Floats, exact: Floats, *, usual_height: float, cutoff: int
) -> Figure:
    """One diagram under the limit's and the exact mean, with its rows or its cells where there is room."""
    width, height = x[-1], max(usual_height, len(parts)) + 0.5
    traces = [
        *plain_diagram(parts, q, width, height),
        curve("limit", "Limit shape", x, limit, label=_limit_label(q), at=0.4),
        curve("exact", "Exact mean", x, exact, label="Exact mean", at=0.6),
    ]
    shapes, notes = _cutoff_marks(cutoff, width, "")
    if not len(parts):
        notes.append(style.remark("This draw is the empty partition."))
    return figure(traces, **diagram_axes(width, height), shapes=shapes, annotations=notes, hovermode="y")


def diagram_axes(width: float, height: float) -> dict[str, Any]:
    return {
        "xaxis": axis("size of the part", 0, width, showgrid=False, **whole_ticks(0, width)),
        "yaxis": axis("parts at least this large", 0, height, showgrid=False, **whole_ticks(0, height)),
    }


def plain_diagram(parts: Integers, q: float, width: float, height: float) -> list[Trace]:
    """For axes this long."""
    outline, hover = diagram_outline(parts, q, 1, 1)
    traces = [outline]
    if height <= _MOST_ROWS:
        traces.append(_ruling(parts, with_columns=width <= _MOST_COLUMNS))
    if height <= _MOST_NAMED_ROWS:
        # A long row has its name inside, where it cannot run off the plot.
        sides = ["middle left" if part > 0.55 * width else "middle right" for part in parts.tolist()]
        names = [f"\u00a0{name}\u00a0" for name in hover["text"]]
        font = {"color": "var(--ink)", "size": 13}
        hover |= {"mode": "text", "text": names, "textposition": sides, "textfont": font}
    return [*traces, hover]


def shape_figure(panels: Sequence[Panel], x: Floats, count: int, *, coarse: bool = False) -> Figure:
    """Panels of `count` diagrams on common axes, in a grid that the browser reflows to its width."""
    steps = max(30, (COARSE_STEPS if coarse else _STEPS_BEHIND) // (count * len(panels)))
    width = float(x[-1])
    drawn = [_scaled(panel, steps, x) for panel in panels]
    height = max(height for _, height in drawn)
    y_title = "parts at least this large ÷ ⟨M⟩" if len(panels) == 1 else "height ÷ ⟨M⟩"  # a panel may be low
    traces: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "annotations": []}
    for index, (panel, (own_traces, _)) in enumerate(zip(panels, drawn, strict=True)):
        number = str(index + 1) if index else ""
        for trace in own_traces:
            if len(panels) > _ROOMY_PANELS or (index and trace["meta"] != "limit"):
                trace.pop("label", None)
            traces.append(trace | {"xaxis": f"x{number}", "yaxis": f"y{number}"})
        layout[f"xaxis{number}"] = axis(_X_TITLE, 0, width, showgrid=False)
        layout[f"yaxis{number}"] = axis(y_title, 0, height)
        shapes, notes = _cutoff_marks(panel.cutoff / panel.scale, width, number)
        if len(panels) > 1:
            targets = f"⟨N⟩ = {typeset(panel.mean_weight)}<br>⟨M⟩ = {typeset(panel.mean_length)}"
            place = {"xref": f"x{number} domain", "yref": f"y{number} domain"}
            notes.append(note(f"<b>q = {panel.q}</b><br>{targets}", 1, 1, **place))
        layout["shapes"] += shapes
        layout["annotations"] += notes
    meta = {"panels": len(panels), "powers": [panel.q for panel in panels]}
    return figure(traces, meta=meta, hovermode="y", **layout)


def fluctuation_figures(along_x: Fluctuations, in_time: Fluctuations) -> dict[str, Figure]:
    """The diagrams' departures from their mean, along x and in the time ω*_q(x), where they are Brownian."""
    half_height = max(3.2, 1.03 * np.abs([along_x.values, in_time.values]).max())
    return {
        "along-x": _paths_figure(along_x, _X_TITLE, "Limit: ±1.96√ω*", half_height),
        "in-time": _paths_figure(in_time, "time t = ω*(x)", "Limit: ±1.96√t", half_height),
    }


def _band(x: Floats, low: Floats, high: Floats) -> Trace:
    return style.area("band", "Band", x, high, low, fillcolor="var(--band)")


def _scaled(panel: Panel, steps: int, x: Floats) -> tuple[list[Trace], float]:
    """A panel's traces, and the height that they need."""
    scale, length, limit, exact = panel.scale, panel.mean_length, panel.limit, panel.exact
    paths = []
    for last in panel.partitions:  # each is thinned at once, so that they are never all in memory
        paths.append(np.column_stack([_boundary(last, steps), [np.nan, np.nan]]) / [[scale], [length]])
    # One trace with gaps paints far faster than a trace for each diagram.
    behind = np.hstack([np.empty((2, 0)), *paths[:-1]])
    outline, hover = diagram_outline(last, panel.q, scale, length, filled=len(paths) == 1)
    traces = [
        _band(x, limit.low, limit.high),
        curve("sample", "Earlier draws", *behind.round(5), line=FAINT | {"shape": "vh"}),
        curve("limit", "Limit shape", x, limit.middle, label=_limit_label(panel.q), at=0.42),
        outline | {"label": "Highlighted diagram", "at": 0.7},
        hover,
        curve("exact", "Exact mean", x, exact.middle, label="Exact mean", at=0.6),
        style.edges("exact", "Exact band", x, exact.low, exact.high, line={"width": 1}),
    ]
    return traces, max(1 + 2.6 / math.sqrt(length), *(1.02 * path[1, -2] for path in paths))


def diagram_outline(
    parts: Integers, q: float, x_unit: float, y_unit: float, *, filled: bool = True
) -> list[Trace]:
    """A diagram in full colour, with its parts on hover."""
    x, y = _boundary(parts, _MOST_STEPS)
    rows = _rows(len(parts), _MOST_STEPS)
    shown = parts[rows]
    labels = [f"{typeset_power(part, q)} = {part:,}" if q > 1 else f"{part:,}" for part in shown.tolist()]
    fill = {"fill": "tozerox", "fillcolor": "var(--sample-wash)"} if filled else {}
    hover = {"text": labels, "hoverinfo": "text", "line": {"width": 0}}
    return [
        curve("sample", "Diagram", x / x_unit, y / y_unit, line={"shape": "vh"}, **fill),
        curve("sample", "Parts", shown / x_unit, (rows + 0.5) / y_unit, **hover),
    ]


def _rows(length: int, most: int) -> Integers:
    """All rows, or a choice that favours the few large parts, whose steps are the widest."""
    if length <= most:
        return np.arange(length)
    return np.unique((np.linspace(0, 1, most) ** 1.5 * (length - 1)).round().astype(np.int64))


def _boundary(parts: Integers, most: int) -> Floats:
    """The inner corners, from the foot of the largest part to the y axis. Steps go up, then left."""
    rows = _rows(len(parts), most)
    return np.array([np.append(parts[rows], 0), np.append(rows, len(parts))], float)


def _ruling(parts: Integers, *, with_columns: bool) -> Trace:
    lines = [((0, part, np.nan), (row, row, np.nan)) for row, part in enumerate(parts.tolist())]
    if with_columns:
        columns = range(1, parts.max(initial=0))
        lines += [((x, x, np.nan), (0, int((parts > x).sum()), np.nan)) for x in columns]
    x, y = np.array(lines, float).reshape(-1, 2, 3).transpose(1, 0, 2).reshape(2, -1)
    return curve("sample", "Cells" if with_columns else "Rows", x, y, line=FAINT)


def _cutoff_marks(cutoff: float, width: float, number: str) -> tuple[list[Any], list[Any]]:
    """Shade what lies beyond the cutoff."""
    place = {"xref": f"x{number} domain", "yref": f"y{number} domain"}
    share = cutoff / width
    if share >= 1:
        return [], []
    shade = {"type": "rect", "x0": share, "x1": 1, "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    name = note(" cutoff L ", share, 0.45, xanchor="left" if share < 0.6 else "right", **place)
    return [shade | place | {"fillcolor": "var(--beyond)"}], [name]


def dense_near_zero(width: float, points: int = 110) -> Floats:
    """Points for ω*_q, which falls like 1 − x^(1/q)."""
    return width * np.append(0, np.linspace(0.02, 1, points - 1) ** 4)


def _limit_label(q: float) -> str:
    return f"Limit shape ω*<sub>{q:g}</sub>"


def _paths_figure(paths: Fluctuations, title: str, band_name: str, half_height: float) -> Figure:
    places, earlier = paths.places, paths.values[:-1]
    behind_x = np.tile(np.append(places.round(5), np.nan), len(earlier))
    behind_y = np.pad(earlier, [(0, 0), (0, 1)], constant_values=np.nan).ravel()
    traces = [
        _band(places, -paths.limit, paths.limit),
        curve("sample", "Earlier draws", behind_x, behind_y, line=FAINT),
        curve("sample", "Path", places, paths.values[-1]),
        style.edges("limit", "Limit band", places, -paths.limit, paths.limit, label=band_name, at=0.25),
        style.edges("exact", "Exact band", places, -paths.exact, paths.exact, label="Exact band", at=0.75),
    ]
    y_axis = axis("(height − its mean) ÷ √⟨M⟩", -half_height, half_height)
    return figure(traces, xaxis=axis(title, 0, places[-1]), yaxis=y_axis)

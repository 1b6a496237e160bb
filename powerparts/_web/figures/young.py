"""Young diagrams: one in its own units, and many scaled over the limit shape (Figure 3).

As in the paper, the largest part is the bottom row, and the boundary at x counts the parts of at least x.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from powerparts._laws.limit import LimitLaws
from powerparts._model.quadrature import Floats
from powerparts._numbers import typeset, typeset_power
from powerparts._sampling.kernels import Integers
from powerparts._web.figures.style import Trace, axis, curve, figure, note, whole_ticks
from powerparts._web.page import Figure

_SCALED_WIDTH = 6.0  # ω*₁, the widest limit shape, is 0.0025 there
_MOST_STEPS = 1000  # in the leading diagram; finer steps would be under a pixel
_STEPS_BEHIND = 12_000  # in all the others together
_MOST_ROWS = 90
_MOST_COLUMNS = 130
_BAND = 1.96


@dataclass(frozen=True)
class Panel:
    limit: LimitLaws
    cutoff: int
    partitions: Sequence[Integers]


def diagram_figure(parts: Integers, limit: LimitLaws, cutoff: int, usual_width: int) -> Figure:
    """One diagram, with its rows or its cells where there is room for them."""
    width = 1.03 * max(usual_width, parts.max(initial=0)) + 0.5
    height = max(_usual_height(limit) * limit.mean_length, len(parts) + 0.5)
    has_cells = width <= _MOST_COLUMNS and height <= _MOST_ROWS
    x = _crowding_to_zero(width)
    traces = _leading(parts, limit.q, 1, 1)
    if height <= _MOST_ROWS:
        traces.insert(1, _ruling(parts, has_cells))
    traces.append(curve("limit", "Limit shape", x, limit.mean_length * limit.shape(x / limit.scale)))
    square = {"scaleanchor": "x", "constrain": "domain"} if has_cells and width < 8 * height else {}
    shapes, notes = _cutoff_marks(cutoff, width, "", "")
    if not len(parts):
        notes.append(note("This draw is the empty partition.", 0.5, 0.6, xanchor="center"))
    return figure(
        traces,
        xaxis=axis("size of the part", 0, width, showgrid=False, constrain="domain", **whole_ticks(0, width)),
        yaxis=axis("parts, largest first", 0, height, showgrid=False, **square, **whole_ticks(0, height)),
        shapes=shapes,
        annotations=notes,
        hovermode="y",
    )


def shape_figure(panels: Sequence[Panel]) -> Figure:
    """Panels on common axes, in a grid that the browser reflows to its width."""
    height = max(
        max(_usual_height(panel.limit), 1.02 * max(map(len, panel.partitions)) / panel.limit.mean_length)
        for panel in panels
    )
    steps = max(30, _STEPS_BEHIND // sum(len(panel.partitions) for panel in panels))
    traces: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "annotations": []}
    for index, panel in enumerate(panels):
        number, limit = str(index + 1) if index else "", panel.limit
        traces += [trace | {"xaxis": f"x{number}", "yaxis": f"y{number}"} for trace in _scaled(panel, steps)]
        layout[f"xaxis{number}"] = axis("x = part ÷ (q⟨N⟩/⟨M⟩)", 0, _SCALED_WIDTH, showgrid=False)
        layout[f"yaxis{number}"] = axis("height ÷ ⟨M⟩", 0, height)
        cutoff = panel.cutoff / limit.scale
        shapes, notes = _cutoff_marks(cutoff, _SCALED_WIDTH, number, f" at x = {typeset(cutoff, 3)}")
        label = f"<b>q = {limit.q}</b><br>⟨N⟩ = {typeset(limit.mean_weight)}"
        label += f"<br>⟨M⟩ = {typeset(limit.mean_length)}"
        layout["shapes"] += shapes
        layout["annotations"] += [
            *notes,
            note(label, 1, 1, xref=f"x{number} domain", yref=f"y{number} domain"),
        ]
    return figure(traces, meta={"panels": len(panels)}, hovermode="y", **layout)


def _scaled(panel: Panel, steps: int) -> list[Trace]:
    limit = panel.limit
    x = _crowding_to_zero(_SCALED_WIDTH)
    shape, spread = limit.shape(x), _BAND * limit.shape_deviation(x)
    band = np.concatenate([shape + spread, (shape - spread).clip(0)[::-1]])
    *others, last = panel.partitions
    # One trace with gaps paints far faster than a trace for each diagram.
    paths = [np.column_stack([_boundary(parts, steps), [np.nan, np.nan]]) for parts in others]
    behind = np.hstack([np.empty((2, 0)), *paths]) / [[limit.scale], [limit.mean_length]]
    faint = {"color": "var(--sample-faint)", "width": 1, "shape": "vh"}
    return [
        curve("band", "Band", np.concatenate([x, x[::-1]]), band, fill="toself", fillcolor="var(--band)"),
        curve("sample", "Earlier draws", *behind.round(5), line=faint),
        *_leading(last, limit.q, limit.scale, limit.mean_length, filled=not others),
        curve("limit", "Limit shape", x, shape),
    ]


def _leading(parts: Integers, q: int, x_unit: float, y_unit: float, *, filled: bool = True) -> list[Trace]:
    """A diagram in full colour, with its parts on hover."""
    x, y = _boundary(parts, _MOST_STEPS)
    rows = _rows(len(parts), _MOST_STEPS)
    labels = [typeset_power(part, q) + f" = {part:,}" * (q > 1) for part in parts[rows].tolist()]
    fill = {"fill": "tozerox", "fillcolor": "var(--sample-wash)"} if filled else {}
    hover = {"text": labels, "hoverinfo": "text", "line": {"width": 0}}
    return [
        curve("sample", "Diagram", x / x_unit, y / y_unit, line={"shape": "vh"}, **fill),
        curve("sample", "Parts", parts[rows] / x_unit, (rows + 0.5) / y_unit, **hover),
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


def _ruling(parts: Integers, with_columns: bool) -> Trace:
    lines = [((0, part, np.nan), (row, row, np.nan)) for row, part in enumerate(parts.tolist())]
    if with_columns:
        columns = range(1, parts.max(initial=0))
        lines += [((x, x, np.nan), (0, int((parts > x).sum()), np.nan)) for x in columns]
    x, y = np.array(lines, float).reshape(-1, 2, 3).transpose(1, 0, 2).reshape(2, -1)
    return curve(
        "sample", "Cells" if with_columns else "Rows", x, y, line={"color": "var(--sample-faint)", "width": 1}
    )


def _cutoff_marks(cutoff: float, width: float, number: str, where: str) -> tuple[list[Any], list[Any]]:
    """Shade what lies beyond the cutoff, or point to it if it is off the plot."""
    place = {"xref": f"x{number} domain", "yref": f"y{number} domain"}
    share = cutoff / width
    if share >= 1:
        return [], [note(f"cutoff L{where} →", 1, 0.2, **place)]
    shade = {"type": "rect", "x0": share, "x1": 1, "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    side = "left" if share < 0.6 else "right"
    return [shade | place | {"fillcolor": "var(--beyond)"}], [
        note(f"cutoff L{where}", share, 0.45, xanchor=side, **place)
    ]


def _usual_height(limit: LimitLaws) -> float:
    return 1 + 3.3 / math.sqrt(limit.mean_length)


def _crowding_to_zero(width: float) -> Floats:
    """Points for ω*_q, which falls like 1 − x^(1/q)."""
    return width * np.append(0, np.linspace(0.02, 1, 110) ** 4)

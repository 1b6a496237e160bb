"""Young diagrams: one in its own units, and many scaled over the limit shape (Figure 3).

As in the paper, the largest part is the bottom row, and the boundary at x counts the parts of at least x.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from powerparts._analysis.diagrams import scaled_width
from powerparts._analysis.noise import Z_95
from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._numbers import typeset, typeset_power
from powerparts._web.figures.style import Figure, Trace, axis, curve, figure, note, remark, whole_ticks

_MOST_STEPS = 500  # in the leading diagram; finer steps would be under a pixel
_STEPS_BEHIND = 12_000  # in all the others together
COARSE_STEPS = 2500  # the same during a drag
_MOST_ROWS = 90
_MOST_NAMED_ROWS = 15
_MOST_COLUMNS = 100
_ROOMY_PANELS = 4
X_TITLE = "x = size of the part ÷ (q⟨N⟩/⟨M⟩)"


@dataclass(frozen=True)
class Panel:
    model: Boltzmann
    partitions: Iterable[Integers]


def diagram_figure(parts: Integers, model: Boltzmann, usual_width: int) -> Figure:
    """One diagram, with its rows or its cells where there is room for them."""
    width = 1.03 * max(usual_width, parts.max(initial=0)) + 0.5
    height = max(model._length + 1.5 * math.sqrt(model._length), len(parts)) + 0.5
    x = crowding_to_zero(width)
    traces = plain_diagram(parts, model.q, width, height)
    shape = f"Limit shape {_limit_shape_name(model.q)}"
    traces.append(curve("limit", "Limit shape", x, model.limit.boundary_mean(x), label=shape, at=0.4))
    traces.append(curve("exact", "Exact mean", x, model.exact.boundary_mean(x), label="Exact mean", at=0.6))
    shapes, notes = _cutoff_marks(model.cutoff, width, "")
    if not len(parts):
        notes.append(remark("This draw is the empty partition."))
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


def shape_figure(panels: Sequence[Panel], count: int, *, coarse: bool = False) -> Figure:
    """Panels of `count` diagrams on common axes, in a grid that the browser reflows to its width."""
    steps = max(30, (COARSE_STEPS if coarse else _STEPS_BEHIND) // (count * len(panels)))
    width = max(scaled_width(panel.model) for panel in panels)
    drawn = [_scaled(panel, steps, width) for panel in panels]
    height = max(height for _, height in drawn)
    y_title = "parts at least this large ÷ ⟨M⟩" if len(panels) == 1 else "height ÷ ⟨M⟩"  # a panel may be low
    traces: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "annotations": []}
    for index, (panel, (own_traces, _)) in enumerate(zip(panels, drawn, strict=True)):
        number, model = str(index + 1) if index else "", panel.model
        for trace in own_traces:
            if len(panels) > _ROOMY_PANELS or (index and trace["meta"] != "limit"):
                trace.pop("label", None)
            traces.append(trace | {"xaxis": f"x{number}", "yaxis": f"y{number}"})
        layout[f"xaxis{number}"] = axis(X_TITLE, 0, width, showgrid=False)
        layout[f"yaxis{number}"] = axis(y_title, 0, height)
        shapes, notes = _cutoff_marks(model.cutoff / model.limit.scale, width, number)
        if len(panels) > 1:
            targets = f"⟨N⟩ = {typeset(model.mean_weight)}<br>⟨M⟩ = {typeset(model._length)}"
            place = {"xref": f"x{number} domain", "yref": f"y{number} domain"}
            notes.append(note(f"<b>q = {model.q}</b><br>{targets}", 1, 1, **place))
        layout["shapes"] += shapes
        layout["annotations"] += notes
    meta = {"panels": len(panels), "powers": [panel.model.q for panel in panels]}
    return figure(traces, meta=meta, hovermode="y", **layout)


def band(x: Floats, low: Floats, high: Floats) -> Trace:
    return curve(
        "band",
        "Band",
        np.append(x, x[::-1]),
        np.append(high, low[::-1]),
        fill="toself",
        fillcolor="var(--band)",
    )


def _scaled(panel: Panel, steps: int, width: float) -> tuple[list[Trace], float]:
    """A panel's traces, and the height that they need."""
    model, scale, length = panel.model, panel.model.limit.scale, panel.model._length
    paths = []
    for last in panel.partitions:  # each is thinned at once, so that they are never all in memory
        paths.append(np.column_stack([_boundary(last, steps), [np.nan, np.nan]]) / [[scale], [length]])
    # One trace with gaps paints far faster than a trace for each diagram.
    behind = np.hstack([np.empty((2, 0)), *paths[:-1]])
    x = crowding_to_zero(width)
    shape = model.limit.shape(x)
    spread = Z_95 * np.sqrt(shape / length)
    mean, exact_spread = (
        model.exact.boundary_mean(x * scale),
        Z_95 * np.sqrt(model.exact.boundary_variance(x * scale)),
    )
    edges = np.concatenate([mean + exact_spread, [np.nan], (mean - exact_spread).clip(0)]) / length
    faint = {"color": "var(--sample-faint)", "width": 1, "shape": "vh"}
    outline, hover = diagram_outline(last, model.q, scale, length, filled=len(paths) == 1)
    traces = [
        band(x, (shape - spread).clip(0), shape + spread),
        curve("sample", "Earlier draws", *behind.round(5), line=faint),
        curve("limit", "Limit shape", x, shape, label=f"Limit shape {_limit_shape_name(model.q)}", at=0.42),
        outline | {"label": "Highlighted diagram", "at": 0.7},
        hover,
        curve("exact", "Exact mean", x, mean / length, label="Exact mean", at=0.6),
        curve("exact", "Exact band", np.concatenate([x, [np.nan], x]), edges, line={"width": 1}),
    ]
    return traces, max(1 + 2.6 / math.sqrt(length), *(1.02 * path[1, -2] for path in paths))


def diagram_outline(
    parts: Integers, q: float, x_unit: float, y_unit: float, *, filled: bool = True
) -> list[Trace]:
    """A diagram in full colour, with its parts on hover."""
    x, y = _boundary(parts, _MOST_STEPS)
    rows = _rows(len(parts), _MOST_STEPS)
    labels = [
        f"{typeset_power(part, q)} = {part:,}" if q > 1 else f"{part:,}" for part in parts[rows].tolist()
    ]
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


def _ruling(parts: Integers, *, with_columns: bool) -> Trace:
    lines = [((0, part, np.nan), (row, row, np.nan)) for row, part in enumerate(parts.tolist())]
    if with_columns:
        columns = range(1, parts.max(initial=0))
        lines += [((x, x, np.nan), (0, int((parts > x).sum()), np.nan)) for x in columns]
    x, y = np.array(lines, float).reshape(-1, 2, 3).transpose(1, 0, 2).reshape(2, -1)
    return curve(
        "sample", "Cells" if with_columns else "Rows", x, y, line={"color": "var(--sample-faint)", "width": 1}
    )


def _cutoff_marks(cutoff: float, width: float, number: str) -> tuple[list[Any], list[Any]]:
    """Shade what lies beyond the cutoff."""
    place = {"xref": f"x{number} domain", "yref": f"y{number} domain"}
    share = cutoff / width
    if share >= 1:
        return [], []
    shade = {"type": "rect", "x0": share, "x1": 1, "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    side = "left" if share < 0.6 else "right"
    return [shade | place | {"fillcolor": "var(--beyond)"}], [
        note(" cutoff L ", share, 0.45, xanchor=side, **place)
    ]


def crowding_to_zero(width: float, points: int = 110) -> Floats:
    """Points for ω*_q, which falls like 1 − x^(1/q)."""
    return width * np.append(0, np.linspace(0.02, 1, points - 1) ** 4)


def _limit_shape_name(q: float) -> str:
    """In Plotly's markup."""
    return f"ω*<sub>{q:g}</sub>"

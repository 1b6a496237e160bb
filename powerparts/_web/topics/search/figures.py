"""What a search has found: one partition, the waits between hits, and the exceptions of a range."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from powerparts._support.arrays import Floats, Integers
from powerparts._support.wording import counted
from powerparts._web.schema import FigureDict
from powerparts._web.shared.figures.style import (
    MARGIN,
    VEIL,
    area,
    axis,
    blank,
    curve,
    figure,
    labelled_curve,
    log_axis,
    named_ticks,
    note,
    remark,
    upright,
)
from powerparts._web.shared.figures.young import diagram_axes, plain_diagram

STATUSES = {
    "undecided": "not decided yet",
    "void": "none found",
    "empty": "none exists (proved)",
    "found": "found",
}
_LAW_LABELS = {"limit": "The paper's estimate", "exact": "Exact law"}
_RAREST = 1e-4
OFF_THE_AXIS = _RAREST / 10


def partition_figure(partition: Sequence[int] | None, status: str, q: float) -> FigureDict:
    """Return the diagram of a partition that was found, or a blank plot that gives the search's status."""
    if partition is None:
        return blank(f"No diagram to draw: {STATUSES[status]}.")
    parts = np.array(partition, np.int64)
    width, height = 1.03 * parts.max(initial=1) + 0.5, len(parts) + 0.5
    return figure(plain_diagram(parts, q, width, height), **diagram_axes(width, height), hovermode="y")


def attempts_figure(
    waits: Integers, t: Floats, laws: dict[str, Floats], marks: dict[str, float]
) -> FigureDict:
    """Return the plot of the chance of no hit in t attempts.

    `laws` are by layer, and `marks` are t* by name.
    """
    still = 1 - np.arange(len(waits) + 1) / max(len(waits), 1)
    steps = np.append(1, np.sort(waits)), still.clip(OFF_THE_AXIS)
    traces = [labelled_curve("sample", "Sample", *steps, line={"shape": "hv"}, at=0.3)]
    for layer, waiting in laws.items():
        traces.append(curve(layer, layer.title(), t, waiting, label=_LAW_LABELS[layer], at=0.75))
    notes = [
        note(f"t*, {name} ", math.log10(max(at, 1)), 0.08 + 0.08 * index, xref="x", **VEIL)
        for index, (name, at) in enumerate(marks.items())
    ]
    return figure(
        traces,
        xaxis=log_axis("attempts t", 1, t[-1]),
        yaxis=log_axis("chance of no hit yet", _RAREST, 1.5),
        shapes=[upright(max(at, 1), "muted") for at in marks.values()],
        annotations=notes if len(waits) else [*notes, remark("No hit so far.")],
    )


def scan_figure(statuses: Mapping[int, str]) -> FigureDict:
    """Return a map with a cell for each weight.

    Its rows have a round length, so congruences show as stripes.
    """
    weights = np.array(list(statuses) or [0], np.int64)
    columns = next((width for width in (8, 16, 24, 48, 72) if width**2 >= 1.6 * len(weights)), 96)
    first = int(weights[0] // columns * columns)
    rows = (weights - first) // columns
    codes, labels = np.full((2, rows[-1] + 1, columns), None)
    for row, (weight, status) in zip(rows, statuses.items(), strict=False):
        codes[row, weight % columns] = list(STATUSES).index(status)
        labels[row, weight % columns] = f"{weight:,}: {STATUSES[status]}"
    cells = {
        "type": "heatmap",
        "name": "Weights",
        "x": list(range(columns)),
        "z": codes.tolist(),
        "text": labels.tolist(),
        "hoverinfo": "text",
        "hoverongaps": False,
        "colorscale": [
            [(index + edge) / 4, f"var(--{status})"]
            for index, status in enumerate(STATUSES)
            for edge in (0, 1)
        ],
        "zmin": -0.5,
        "zmax": 3.5,
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
    }
    occurring = [status for status in reversed(STATUSES) if status in statuses.values()]
    plain = {"showgrid": False, "showline": False}
    ticks = list(range(0, len(codes), math.ceil(len(codes) / 8)))
    names = [f"{first + row * columns:,}" for row in ticks]
    return figure(
        [cells],
        xaxis=axis("cells count on from the number at the left", -0.5, columns - 0.5, **plain),
        yaxis=axis("", len(codes) - 0.5, -0.5, **named_ticks(ticks, names), **plain),
        margin=MARGIN | {"l": 24 + 7 * len(names[-1])},
        meta={"key": [{"name": STATUSES[status], "colour": f"var(--{status})"} for status in occurring]},
    )


def spread_figure(edges: Integers, counts: Integers, last: int, *, wide: bool) -> FigureDict:
    """Return the plot of the share of exceptions in each stretch between two edges, with the last one marked.

    The shares have a logarithmic axis, on which even one exception shows.
    """
    widths = np.diff(edges)
    floor = 0.3 / widths[counts > 0].max(initial=100)
    shares = np.where(counts > 0, counts / widths, np.nan)
    starts, stops = edges[:-1] - 0.5, edges[1:] - 0.5
    steps = np.repeat(np.where(counts > 0, shares, floor / 2), 2)
    outline = np.column_stack([starts, stops]).ravel()
    look = {"fillcolor": "var(--random-faint)", "line": {"color": "var(--empty)", "width": 1.5}}
    traces = [area("", "Share of exceptions", outline, steps, np.full(len(steps), floor / 2), **look)]
    words = [
        f"{counted(count, 'exception')} from {start:,} to {stop - 1:,}"
        for count, start, stop in zip(counts.tolist(), edges[:-1].tolist(), edges[1:].tolist(), strict=True)
    ]
    middles = np.sqrt(starts * stops) if wide else (starts + stops) / 2
    traces.append(curve("", "Stretches", middles, shares, text=words, hoverinfo="text"))
    x_axis = (log_axis if wide else axis)("weight", starts[0], stops[-1], nticks=5)
    notes, shapes = [remark("There is no exception in this range.")], []
    if last:
        place = math.log10(last) if wide else last
        is_left = place < sum(x_axis["range"]) / 2
        side = {"xanchor": "left"} if is_left else {}
        notes = [note(f" the last: {last:,} ", place, 1, xref="x", **VEIL, **side)]
        shapes = [upright(last, "ink")]
    y_axis = log_axis("share that are exceptions", floor, 3)
    return figure(traces, xaxis=x_axis, yaxis=y_axis, shapes=shapes, annotations=notes, hovermode="x")

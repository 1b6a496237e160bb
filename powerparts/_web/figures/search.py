"""What a search has found: one partition, the waits between hits, and the map of a window."""

import math
from collections.abc import Mapping

import numpy as np

from powerparts._arrays import Integers
from powerparts._search.job import SearchResult
from powerparts._web.figures.style import Figure, axis, blank, curve, figure, log_axis, note, remark
from powerparts._web.figures.young import diagram_axes, plain_diagram
from powerparts._web.state.controls import THRESHOLD

STATUSES = {
    "undecided": "not decided yet",
    "void": "none found",
    "empty": "none exists (proved)",
    "found": "found",
}
_RAREST = 1e-4


def partition_figure(result: SearchResult, q: int) -> Figure:
    if result.partition is None:
        return blank(f"No diagram to draw: {STATUSES[result.status]}.")
    parts = np.array(result.partition, np.int64)
    width, height = 1.03 * parts.max(initial=1) + 0.5, len(parts) + 0.5
    return figure(plain_diagram(parts, q, width, height), **diagram_axes(width, height), hovermode="y")


def attempts_figure(
    waits: Integers, chance: float | None, paper_chance: float | None, marks: Mapping[str, float]
) -> Figure:
    """The share of searches still waiting after t attempts. `marks` are thresholds t*, by name."""
    marks = {name: at for name, at in marks.items() if at < 1e250}
    means = [1 / each for each in (chance, paper_chance) if each]
    t = np.geomspace(
        1, right := 5 * max([10, *marks.values(), *(10 * mean for mean in means), waits.max(initial=0)]), 300
    )
    ordered = np.sort(waits)
    still = 1 - np.arange(len(waits) + 1) / max(len(waits), 1)
    steps = np.append(1, ordered), still.clip(_RAREST / 10)
    traces = [curve("sample", "Sample", *steps, line={"shape": "hv"}, label="Sample", at=0.3)]
    for layer, each, label in (
        ("limit", paper_chance, "The paper's estimate"),
        ("exact", chance, "Exact law"),
    ):
        if each is not None:
            log_waiting = t * math.log1p(-min(each, 1 - 1e-16))
            waiting = np.exp(log_waiting.clip(math.log(_RAREST / 10)))
            traces.append(curve(layer, layer.title(), t, waiting, label=label, at=0.75))
    line = {
        "type": "line",
        "y0": 0,
        "y1": 1,
        "yref": "y domain",
        "line": {"color": "var(--muted)", "width": 1},
    }
    notes = [
        note(
            f"t*, {THRESHOLD.options[name].lower()} ",
            math.log10(max(at, 1)),
            0.08 + 0.08 * index,
            xref="x",
            bgcolor="var(--veil)",
        )
        for index, (name, at) in enumerate(marks.items())
    ]
    return figure(
        traces,
        xaxis=log_axis("attempts t", 1, right),
        yaxis=log_axis("chance of no hit yet", _RAREST, 1.5),
        shapes=[line | {"x0": max(at, 1), "x1": max(at, 1)} for at in marks.values()],
        annotations=notes + [remark("No hit so far.")] * (not len(waits)),
    )


def scan_figure(results: Mapping[int, SearchResult]) -> Figure:
    """A cell for each weight. Rows are a round number long, so that congruences show as stripes."""
    weights = np.array(list(results) or [0], np.int64)
    columns = next((width for width in (8, 16, 24, 48, 72) if width**2 >= 1.6 * len(weights)), 96)
    rows, first = (weights - (start := weights[0] // columns * columns)) // columns, int(start)
    codes, labels = np.full((2, rows[-1] + 1, columns), None)
    for row, (weight, result) in zip(rows, results.items(), strict=False):
        codes[row, weight % columns], labels[row, weight % columns] = (
            list(STATUSES).index(result.status),
            f"{weight:,}: {STATUSES[result.status]}",
        )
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
    plain = {"showgrid": False, "showline": False}
    ticks = list(range(0, len(codes), math.ceil(len(codes) / 8)))
    names = [f"{first + row * columns:,}" for row in ticks]
    return figure(
        [cells],
        xaxis=axis("cells count on from the number at the left", -0.5, columns - 0.5, **plain),
        yaxis=axis("", len(codes) - 0.5, -0.5, tickvals=ticks, ticktext=names, **plain),
        margin={"l": 24 + 7 * len(names[-1]), "r": 16, "t": 10, "b": 48},
    )

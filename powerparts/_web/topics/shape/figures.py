"""Many scaled diagrams over the limit shape (Figure 3), and their departures from the mean diagram."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from powerparts._support.arrays import Floats, Integers
from powerparts._support.numbers import typeset
from powerparts._web.schema import FigureDict, Trace
from powerparts._web.shared.figures import style
from powerparts._web.shared.figures.cutoff import Cutoff, mark_cutoff
from powerparts._web.shared.figures.style import (
    FAINT,
    FAINT_RANDOM,
    RANDOM_LABEL,
    WORKING,
    axis,
    curve,
    edges,
    figure,
    in_panel,
    note,
    panel_suffix,
    remark,
)
from powerparts._web.shared.figures.young import (
    CUTOFF_HEIGHT,
    boundary,
    diagram_outline,
    exact_mean_curve,
    limit_shape_curve,
)

_STEPS_BEHIND = 12_000  # in all the others together
COARSE_STEPS = 2500  # the same during a drag
_ROOMY_PANELS = 4
BandCurves = tuple[Floats, Floats, Floats]  # the middle, the low and the high edge


class Scaling(NamedTuple):
    """The units of a scaled diagram, `scale` across and `length` up, and their names.

    With `own_units`, each diagram has the two units that this function gives for its parts. The limit
    shape is then a conjecture, and the bands do not apply.
    """

    scale: float
    length: float
    scale_name: str
    length_name: str
    exponent: float | None  # of the limit shape
    own_units: Callable[[Integers], tuple[float, float]] | None = None

    def units_of(self, parts: Integers) -> tuple[float, float]:
        return self.own_units(parts) if self.own_units else (self.scale, self.length)


class Behind(NamedTuple):
    """The Boltzmann ensemble's diagrams and exact band, behind those of the fixed ensemble."""

    partitions: Iterable[Integers]
    band: BandCurves


class Panel(NamedTuple):
    """The diagrams for one q, with their bands. The bands are scaled already, and a missing one is None."""

    q: float
    mean_weight: float
    scaling: Scaling
    cutoff: Cutoff | None
    partitions: Iterable[Integers]
    limit: BandCurves | None
    exact: BandCurves | None
    behind: Behind | None = None


def shape_figure(
    panels: Sequence[Panel],
    x: Floats,
    count: int,
    *,
    coarse: bool = False,
    filled: bool = False,
    why_none: str = WORKING,
) -> FigureDict:
    """Return panels of `count` diagrams on common axes, in a grid that the browser reflows to its width.

    The highlighted diagram is shaded if it is alone, or if `filled` asks for that.
    """
    diagrams = max(count, 1) * len(panels) * (2 if panels[0].behind else 1)
    steps = max(30, (COARSE_STEPS if coarse else _STEPS_BEHIND) // diagrams)
    width = float(x[-1])
    drawn = [_panel_traces(panel, steps, x, filled or count == 1) for panel in panels]
    height = max(height for _, height in drawn)
    scaling = panels[0].scaling
    y_name = "parts at least this large" if len(panels) == 1 else "height"  # a panel may be low
    traces: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "annotations": []}
    for index, (panel, (own_traces, _)) in enumerate(zip(panels, drawn, strict=True)):
        number = panel_suffix(index)
        for trace in own_traces:
            if len(panels) > _ROOMY_PANELS or (index and trace["meta"] != "limit"):
                trace.pop("label", None)
            traces.append(trace | {"xaxis": f"x{number}", "yaxis": f"y{number}"})
        layout[f"xaxis{number}"] = axis(x_title(scaling), 0, width, showgrid=False)
        layout[f"yaxis{number}"] = axis(f"{y_name} ÷ {scaling.length_name}", 0, height)
        if len(panels) > 1:
            targets = f"⟨N⟩ = {typeset(panel.mean_weight)}<br>⟨M⟩ = {typeset(panel.scaling.length)}"
            layout["annotations"].append(note(f"<b>q = {panel.q}</b><br>{targets}", 1, 1, **in_panel(number)))
    if not count:
        layout["annotations"].append(style.remark(why_none))
    meta = {"panels": len(panels), "powers": [panel.q for panel in panels]}
    whole = figure(traces, meta=meta, hovermode="y", **layout)
    for index, panel in enumerate(panels):
        mark_cutoff(
            whole,
            panel.cutoff,
            panel_suffix(index),
            height=CUTOFF_HEIGHT,
            with_arrow=len(panels) == 1,
        )
    return whole


def x_title(scaling: Scaling) -> str:
    return f"x = size of the part ÷ ({scaling.scale_name})"


def band_area(x: Floats, low: Floats, high: Floats) -> Trace:
    return style.area("band", "Band", x, high, low, fillcolor="var(--band)")


def _panel_traces(panel: Panel, steps: int, x: Floats, filled: bool) -> tuple[list[Trace], float]:
    """Return a panel's traces, and the height that they need."""
    scaling, limit, exact = panel.scaling, panel.limit, panel.exact
    paths, last = _thinned(panel.partitions, steps, scaling)
    traces = [band_area(x, *limit[1:])] if limit and not scaling.own_units else []
    tops = [path[1, -2] for path in paths]
    if panel.behind:
        others, _ = _thinned(panel.behind.partitions, steps, scaling)
        tops += [path[1, -2] for path in others]
        traces += [
            curve("random", "Random draws", *_joined_boundaries(others), line=FAINT_RANDOM | {"shape": "vh"}),
            style.edges("random", "Random band", x, *panel.behind.band[1:], label=RANDOM_LABEL, at=0.3),
        ]
    traces.append(
        curve("sample", "Earlier draws", *_joined_boundaries(paths[:-1]), line=FAINT | {"shape": "vh"})
    )
    if limit:
        traces.append(limit_shape_curve(x, limit[0], scaling.exponent, at=0.42))
        if scaling.own_units:
            traces[-1]["label"] += " (conjecture)"
    if last is not None:
        outline, hover = diagram_outline(last, panel.q, *scaling.units_of(last), filled=filled)
        traces += [outline | {"label": "Highlighted diagram", "at": 0.7}, hover]
    if exact:
        traces.append(exact_mean_curve(x, exact[0]))
    if exact and not scaling.own_units:
        traces.append(style.edges("exact", "Exact band", x, *exact[1:], line={"width": 1}))
    return traces, max([1 + 2.6 / math.sqrt(scaling.length), *(1.02 * top for top in tops)])


def _thinned(
    partitions: Iterable[Integers], steps: int, scaling: Scaling
) -> tuple[list[Floats], Integers | None]:
    """Return the scaled boundaries with so many steps at most, and the last partition in full.

    The partitions are read one at a time, so that they are never all in memory.
    """
    paths, last = [], None
    for last in partitions:
        path = np.column_stack([boundary(last, steps), [np.nan, np.nan]])
        paths.append(path / np.array(scaling.units_of(last))[:, None])
    return paths, last


def _joined_boundaries(paths: list[Floats]) -> Floats:
    """Return the boundaries as one curve with gaps, which paints far faster than a trace for each."""
    return np.hstack([np.empty((2, 0)), *paths]).round(5)


class Paths(NamedTuple):
    """The diagrams' departures from the mean and the bands' half-widths, along x and then in time."""

    values: Floats
    limit: Floats | None
    exact: Floats | None


def fluctuation_figures(
    places: Floats, paths: Paths, behind: Paths | None, scaling: Scaling, band_labels: tuple[str, str]
) -> dict[str, FigureDict]:
    """Return the plots of the paths along x and in time. The Boltzmann ensemble's may stand `behind`."""
    reach = max(np.abs(each.values).max(initial=0) for each in (paths, behind) if each)
    half_height = max(3.2, 1.03 * reach)
    y_axis = axis(f"(height − its mean) ÷ √{scaling.length_name}", -half_height, half_height)
    time = "time t = ω*(x)" if scaling.exponent else "time t: the mean share of the parts from x up"
    plots = [("along-x", x_title(scaling)), ("in-time", time)]
    figures = {}
    for row, (name, title) in enumerate(plots):
        traces = _traces(places[row], paths, behind, row, band_labels[row])
        notes = [] if len(paths.values) else [remark(WORKING)]
        figures[name] = figure(traces, xaxis=axis(title, 0, places[row, -1]), yaxis=y_axis, annotations=notes)
    return figures


def _traces(places: Floats, paths: Paths, behind: Paths | None, row: int, limit_label: str) -> list[Trace]:
    """Return the traces of one of the two plots: `row` 0 is along x, and 1 in time."""

    def band(layer: str, name: str, half_widths: Floats, label: str, at: float) -> Trace:
        return edges(layer, name, places, -half_widths[row], half_widths[row], label=label, at=at)

    traces, values = [], paths.values[:, row].round(3)
    if paths.limit is not None:
        traces.append(band_area(places, -paths.limit[row], paths.limit[row]))
    if behind and behind.exact is not None:
        others = _joined_paths(places, behind.values[:, row].round(3))
        traces.append(curve("random", "Random draws", *others, line=FAINT_RANDOM))
        traces.append(band("random", "Random band", behind.exact, RANDOM_LABEL, 0.35 if row else 0.15))
    traces.append(curve("sample", "Earlier draws", *_joined_paths(places, values[:-1]), line=FAINT))
    if len(values):
        traces.append(curve("sample", "Path", places, values[-1]))
    if paths.limit is not None:
        traces.append(band("limit", "Limit band", paths.limit, limit_label, 0.25))
    if paths.exact is not None:
        traces.append(band("exact", "Exact band", paths.exact, "Exact band", 0.75))
    return traces


def _joined_paths(places: Floats, rows: Floats) -> tuple[Floats, Floats]:
    """Return the rows of values at these places as one curve with gaps."""
    gapped = np.pad(rows, [(0, 0), (0, 1)], constant_values=np.nan)
    return np.tile(np.append(places.round(5), np.nan), len(rows)), gapped.ravel()

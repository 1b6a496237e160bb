"""Tables of numbers under the plots. A picture's text fills their cells."""

from dash.development.base_component import Component

from powerparts._analysis.draws import LENGTH
from powerparts._web.layout import widgets
from powerparts._web.state.controls import CALIBRATION

LAYERS = ("sample", "exact", "limit")
_SIGNALS = ("N", "M", "The pair", "S₁₁", "S₁₂", "S₂₂")


def moment_table(which: int) -> Component:
    headings = ["", "Mean", "Variance"]
    if which == LENGTH:
        headings.append("Correlation with N")
    labels = {layer: [widgets.swatch(layer), layer.title()] for layer in LAYERS}
    return widgets.table(headings, labels, f"moments{which}")


def coverage_table(rows: int) -> Component:
    labels = {str(row): widgets.slot(f"coverage-{row}") for row in range(rows)}
    headings = ["Meant to hold", "Inside the limit ellipse", "Inside the exact ellipse"]
    return widgets.table(headings, labels, "coverage")


def signal_table() -> Component:
    return widgets.table(["", *map(str.title, LAYERS)], dict(zip("012345", _SIGNALS, strict=True)), "signal")


def miss_table(which: int) -> Component:
    headings = ["", "Calibration", "Cutoffs", "Together"]
    return widgets.table(headings, CALIBRATION.options, f"misses{which}")


def upper_table() -> Component:
    rows = {"one": "A part above L, in one draw", "all": "A part above L, anywhere in the sample"}
    return widgets.table(["", "Exact chance", "Allowed"], rows, "upper")


def lower_table() -> Component:
    rows = {"one": "A draw is made again", "variation": "The largest change in any probability"}
    return widgets.table(["", "Exact", "Paper's bound"], rows, "lower")

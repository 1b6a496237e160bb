"""Tables of numbers under the plots: each one's layout, and the text of its cells."""

import math
from collections.abc import Sequence

from dash.development.base_component import Component

from powerparts._boltzmann import Boltzmann
from powerparts._laws.ellipse import is_proper, signal_to_noise
from powerparts._model.measure import Moments
from powerparts._numbers import typeset, typeset_with_error
from powerparts._sampling.summary import LENGTH, WEIGHT
from powerparts._web import widgets
from powerparts._web.run import Counts
from powerparts._web.wording import percent

_LAYERS = ("sample", "exact", "limit")
_SIGNALS = ("N", "M", "The pair", "S₁₁", "S₁₂", "S₂₂")


def moment_table(which: int) -> Component:
    headings = ["", "Mean", "Variance"] + ["Correlation with N"] * (which == LENGTH)
    return widgets.table(
        headings, {layer: [widgets.swatch(layer), layer.title()] for layer in _LAYERS}, f"moments{which}"
    )


def moment_cells(sample: Moments, size: int, exact: Moments, limit: Moments) -> dict[str, str]:
    cells: dict[str, str] = {}
    for layer, moments in zip(_LAYERS, (sample, exact, limit), strict=True):
        for which in (WEIGHT, LENGTH):
            variance = moments.cov[which, which]
            error = math.sqrt(variance / size) if moments is sample else 0
            row = [typeset_with_error(moments.mean[which], error), _or_dash(variance)]
            row += [_or_dash(moments.correlation)] * (which == LENGTH)
            cells |= _row(f"moments{which}-{layer}", row)
    return cells


def coverage_table(rows: int) -> Component:
    labels = {str(row): widgets.slot(f"coverage-{row}") for row in range(rows)}
    return widgets.table(
        ["Meant to hold", "Inside the limit ellipse", "Inside the exact ellipse"], labels, "coverage"
    )


def coverage_cells(alphas: Sequence[float], inside: Counts, size: int) -> dict[str, str]:
    """`inside` has the counts for each layer that has ellipses."""

    def observed(layer: str, row: int) -> str:
        if layer not in inside:
            return "–"
        share = inside[layer][row] / size
        error = 100 * math.sqrt(share * (1 - share) / size)
        return typeset_with_error(100 * share, error, digits=1) + "%"

    cells = {}
    for row, alpha in enumerate(alphas):
        cells[f"coverage-{row}"] = percent(1 - alpha, 6)
        cells |= _row(
            f"coverage-{row}",
            [observed("limit", row), observed("exact", row)],
        )
    return cells


def signal_table() -> Component:
    return widgets.table(["", *map(str.title, _LAYERS)], dict(zip("012345", _SIGNALS, strict=True)), "signal")


def signal_cells(*layers: Moments) -> dict[str, str]:
    def ratios(moments: Moments) -> list[float]:
        if not is_proper(moments):
            return [math.nan] * len(_SIGNALS)
        matrix = signal_to_noise(moments)
        return [
            *(moments.mean / moments.deviation) ** 2,
            matrix.trace(),
            matrix[0, 0],
            matrix[0, 1],
            matrix[1, 1],
        ]

    rows = zip(*map(ratios, layers), strict=True)
    return {
        key: text
        for i, row in enumerate(rows)
        for key, text in _row(f"signal-{i}", list(map(_or_dash, row))).items()
    }


def upper_table() -> Component:
    rows = {"one": "A part above L, in one draw", "all": "A part above L, anywhere in the sample"}
    return widgets.table(["", "Exact chance", "Allowed"], rows, "upper")


def lower_table() -> Component:
    rows = {"one": "A draw is made again", "variation": "The largest change in any probability"}
    return widgets.table(["", "Exact", "Paper's bound"], rows, "lower")


def cutoff_cells(model: Boltzmann, size: int) -> dict[str, str]:
    """What the cutoffs leave out. The total variation to the uncut law is exactly the chance of that."""
    sampled, delta = model._sampled, model.delta
    hazard = model._measure.above(sampled.measure.last).hazard()
    beyond = -math.expm1(-hazard)
    excluded = beyond + (1 - beyond) * sampled.late_chance
    allowed = delta * (2 if sampled.lower else 1)
    rows = {
        "upper-one": [beyond, delta],
        "upper-all": [-math.expm1(-size * hazard), min(size * delta, 1)],
        "lower-one": [sampled.late_chance, delta if sampled.lower else math.nan],
        "lower-variation": [excluded, 1 if allowed > 1 / 3 else 2 * allowed / (1 - allowed)],
    }
    return {
        key: text for name, row in rows.items() for key, text in _row(name, list(map(_or_dash, row))).items()
    }


def _row(prefix: str, texts: list[str]) -> dict[str, str]:
    return {f"{prefix}-{column}": text for column, text in enumerate(texts)}


def _or_dash(value: float) -> str:
    return "–" if math.isnan(value) else typeset(value)

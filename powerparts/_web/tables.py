"""Tables of numbers under the plots: each one's layout, and the text of its cells."""

import math
from collections.abc import Sequence

from dash.development.base_component import Component

from powerparts._model.measure import Moments
from powerparts._numbers import typeset, typeset_with_error
from powerparts._sampling.kernels import Integers
from powerparts._sampling.summary import LENGTH, WEIGHT
from powerparts._web import widgets

_LAYERS = ("sample", "exact", "limit")


def moment_table(which: int) -> Component:
    headings = ["", "Mean ± s.e.", "Variance"] + ["Corr. with N"] * (which == LENGTH)
    return widgets.table(
        headings, {layer: widgets.swatch(layer, layer.title()) for layer in _LAYERS}, f"moments{which}"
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
    return widgets.table(["α", "Nominal", "Observed ± s.e."], labels, "coverage")


def coverage_cells(alphas: Sequence[float], inside: Integers, size: int) -> dict[str, str]:
    cells = {}
    for row, (alpha, share) in enumerate(zip(alphas, inside / size, strict=True)):
        observed = typeset_with_error(100 * share, 100 * math.sqrt(share * (1 - share) / size))
        cells[f"coverage-{row}"] = typeset(alpha)
        cells |= _row(f"coverage-{row}", [f"{typeset(100 * (1 - alpha), 6)}%", f"{observed}%"])
    return cells


def _row(prefix: str, texts: list[str]) -> dict[str, str]:
    return {f"{prefix}-{column}": text for column, text in enumerate(texts)}


def _or_dash(value: float) -> str:
    return "–" if math.isnan(value) else typeset(value)

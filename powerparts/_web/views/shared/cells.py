"""The text of the cells of the tables in `layout/tables.py`."""

import math
from collections.abc import Mapping, Sequence

from powerparts._analysis.cutoffs import cutoff_costs, redrawn_chance
from powerparts._analysis.joint import signal_ratios
from powerparts._analysis.noise import standard_error
from powerparts._boltzmann import Boltzmann
from powerparts._model.measure import Moments
from powerparts._numbers import typeset, typeset_with_error
from powerparts._sampling.summary import LENGTH, WEIGHT
from powerparts._web.frames.run import Counts
from powerparts._web.layout.tables import LAYERS
from powerparts._wording import percent


def moment_cells(sample: Moments, size: int, exact: Moments, limit: Moments) -> dict[str, str]:
    cells: dict[str, str] = {}
    for layer, moments in zip(LAYERS, (sample, exact, limit), strict=True):
        for which in (WEIGHT, LENGTH):
            variance = moments.cov[which, which]
            error = standard_error(variance, size) if moments is sample else 0
            row = [typeset_with_error(moments.mean[which], error), _or_dash(variance)]
            if which == LENGTH:
                row.append(_or_dash(moments.correlation))
            cells |= _row(f"moments{which}-{layer}", row)
    return cells


def coverage_cells(alphas: Sequence[float], inside: Counts, size: int) -> dict[str, str]:
    """`inside` has the counts for each layer that has ellipses."""

    def observed(layer: str, row: int) -> str:
        if layer not in inside:
            return "–"
        share = inside[layer][row] / size
        error = 100 * standard_error(share * (1 - share), size)
        return typeset_with_error(100 * share, error, digits=1) + "%"

    cells = {}
    for row, alpha in enumerate(alphas):
        cells[f"coverage-{row}"] = percent(1 - alpha, 6)
        cells |= _row(f"coverage-{row}", [observed("limit", row), observed("exact", row)])
    return cells


def signal_cells(*layers: Moments) -> dict[str, str]:
    rows = zip(*map(signal_ratios, layers), strict=True)
    return _number_cells({f"signal-{index}": row for index, row in enumerate(rows)})


def cutoff_cells(model: Boltzmann, size: int) -> dict[str, str]:
    in_one, in_all, variation = cutoff_costs(model, size)
    rows = {
        "upper-one": [in_one, model.delta],
        "upper-all": [in_all, min(size * model.delta, 1)],
        "lower-one": [redrawn_chance(model), model.delta if model.lower_cutoff else math.nan],
        "lower-variation": list(variation),
    }
    return _number_cells(rows)


def _row(prefix: str, texts: list[str]) -> dict[str, str]:
    return {f"{prefix}-{column}": text for column, text in enumerate(texts)}


def _or_dash(value: float) -> str:
    return "–" if math.isnan(value) else typeset(value)


def _number_cells(rows: Mapping[str, Sequence[float]]) -> dict[str, str]:
    return {
        f"{name}-{column}": _or_dash(value) for name, row in rows.items() for column, value in enumerate(row)
    }

"""The text of the cells of the tables in `layout/tables.py`."""

import math
from collections.abc import Sequence

from powerparts._boltzmann import Boltzmann
from powerparts._laws.ellipse import is_proper, signal_to_noise
from powerparts._model.measure import Moments
from powerparts._numbers import typeset, typeset_with_error
from powerparts._sampling.summary import LENGTH, WEIGHT
from powerparts._web.frames.run import Counts
from powerparts._web.layout.tables import LAYERS, SIGNALS
from powerparts._wording import percent


def moment_cells(sample: Moments, size: int, exact: Moments, limit: Moments) -> dict[str, str]:
    cells: dict[str, str] = {}
    for layer, moments in zip(LAYERS, (sample, exact, limit), strict=True):
        for which in (WEIGHT, LENGTH):
            variance = moments.cov[which, which]
            error = math.sqrt(variance / size) if moments is sample else 0
            row = [typeset_with_error(moments.mean[which], error), _or_dash(variance)]
            row += [_or_dash(moments.correlation)] * (which == LENGTH)
            cells |= _row(f"moments{which}-{layer}", row)
    return cells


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


def signal_cells(*layers: Moments) -> dict[str, str]:
    def ratios(moments: Moments) -> list[float]:
        if not is_proper(moments):
            return [math.nan] * len(SIGNALS)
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

"""The diagrams' departures from their mean, along x and in the time ω*_q(x), where they are Brownian."""

from typing import NamedTuple

import numpy as np

from powerparts._arrays import Floats
from powerparts._web.figures.style import FAINT, Figure, axis, curve, edges, figure
from powerparts._web.figures.young import X_TITLE, band


class Fluctuations(NamedTuple):
    """A row of `values` for each diagram, and the half-widths of the two bands at each place."""

    places: Floats
    values: Floats
    limit: Floats
    exact: Floats


def fluctuation_figures(along_x: Fluctuations, in_time: Fluctuations) -> dict[str, Figure]:
    half_height = max(3.2, 1.03 * np.abs([along_x.values, in_time.values]).max())
    return {
        "along-x": _plot(along_x, X_TITLE, "Limit: ±1.96√ω*", half_height),
        "in-time": _plot(in_time, "time t = ω*(x)", "Limit: ±1.96√t", half_height),
    }


def _plot(paths: Fluctuations, title: str, band_name: str, half_height: float) -> Figure:
    places, earlier = paths.places, paths.values[:-1]
    behind_x = np.tile(np.append(places.round(5), np.nan), len(earlier))
    behind_y = np.pad(earlier, [(0, 0), (0, 1)], constant_values=np.nan).ravel()
    traces = [
        band(places, -paths.limit, paths.limit),
        curve("sample", "Earlier draws", behind_x, behind_y, line=FAINT),
        curve("sample", "Path", places, paths.values[-1]),
        edges("limit", "Limit band", places, -paths.limit, paths.limit, label=band_name, at=0.25),
        edges("exact", "Exact band", places, -paths.exact, paths.exact, label="Exact band", at=0.75),
    ]
    y_axis = axis("(height − its mean) ÷ √⟨M⟩", -half_height, half_height)
    return figure(traces, xaxis=axis(title, 0, places[-1]), yaxis=y_axis)

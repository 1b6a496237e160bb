"""The diagrams' departures from their mean, along x and in the time ω*_q(x), where they are Brownian."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from powerparts._analysis.diagrams import fluctuations_at, places_at, scaled_width
from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._web.figures.style import Figure, axis, curve, figure
from powerparts._web.figures.young import X_TITLE, band, crowding_to_zero

_POINTS = 5000  # in all the paths of a plot together


@dataclass(frozen=True)
class Paths:
    """A row of `values` for each diagram, and the half-widths of the two bands at each place."""

    places: Floats
    values: Floats
    limit: Floats
    exact: Floats


def fluctuation_paths(model: Boltzmann, partitions: Iterable[Integers], count: int) -> tuple[Paths, Paths]:
    """Along x, and in time."""
    points = int(np.clip(_POINTS / count, 50, 300))
    times, along = np.linspace(0, 1, points), crowding_to_zero(scaled_width(model), points)
    x = np.stack([along, places_at(model.q, times)])
    values, limit, exact = fluctuations_at(model, partitions, x)
    values = values.round(3)
    return Paths(along, values[:, 0], limit[0], exact[0]), Paths(times, values[:, 1], limit[1], exact[1])


def fluctuation_figures(along: Paths, in_time: Paths) -> dict[str, Figure]:
    reach = max(3.2, 1.03 * np.abs([along.values, in_time.values]).max())
    return {
        "along-x": _plot(along, X_TITLE, "Limit: ±1.96√ω*", reach),
        "in-time": _plot(in_time, "time t = ω*(x)", "Limit: ±1.96√t", reach),
    }


def _plot(paths: Paths, title: str, band_name: str, reach: float) -> Figure:
    places, earlier = paths.places, paths.values[:-1]
    behind_x = np.tile(np.append(places.round(5), np.nan), len(earlier))
    behind_y = np.pad(earlier, [(0, 0), (0, 1)], constant_values=np.nan).ravel()
    faint = {"color": "var(--sample-faint)", "width": 1}
    traces = [
        band(places, -paths.limit, paths.limit),
        curve("sample", "Earlier draws", behind_x, behind_y, line=faint),
        curve("sample", "Path", places, paths.values[-1]),
        curve("limit", "Limit band", *_both_sides(places, paths.limit), label=band_name, at=0.25),
        curve("exact", "Exact band", *_both_sides(places, paths.exact), label="Exact band", at=0.75),
    ]
    y_axis = axis("(height − its mean) ÷ √⟨M⟩", -reach, reach)
    return figure(traces, xaxis=axis(title, 0, places[-1]), yaxis=y_axis)


def _both_sides(places: np.ndarray, spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.concatenate([places, [np.nan], places]), np.concatenate([spread, [np.nan], -spread])

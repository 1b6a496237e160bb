"""The diagrams' departures from their mean, along x and in the time ω*_q(x), where they are Brownian."""

from collections.abc import Iterable

import numpy as np
from scipy.special import gammainccinv

from powerparts._arrays import Integers
from powerparts._boltzmann import Boltzmann
from powerparts._web.boundary import fluctuation
from powerparts._web.figures.style import Figure, axis, curve, figure
from powerparts._web.figures.young import BAND, SCALED_WIDTH, X_TITLE, band, crowding_to_zero

_POINTS = 5000  # in all the paths of a plot together


def fluctuation_figures(
    model: Boltzmann, partitions: Iterable[Integers], count: int
) -> tuple[Figure, Figure]:
    points = int(np.clip(_POINTS / count, 50, 300))
    times = np.linspace(0, 1, points)
    x = np.stack([crowding_to_zero(SCALED_WIDTH, points), gammainccinv(1 / model.q, times.clip(1e-12))])
    parts = x * model.limit.scale
    means, spread = (
        model.exact.boundary_mean(parts),
        np.sqrt(model.exact.boundary_variance(parts) / model._length),
    )
    paths = np.array([fluctuation(model, partition, x, means) for partition in partitions]).round(3)
    reach = max(3.2, 1.03 * np.abs(paths).max())

    def plot(row: int, places: np.ndarray, title: str) -> Figure:
        limit, exact = BAND * np.sqrt(model.limit.shape(x[row])), BAND * spread[row]
        behind = np.pad(paths[:-1, row], [(0, 0), (0, 1)], constant_values=np.nan).ravel()
        faint = {"color": "var(--sample-faint)", "width": 1}
        traces = [
            band(places, -limit, limit),
            curve(
                "sample",
                "Earlier draws",
                np.tile(np.append(places.round(5), np.nan), count - 1),
                behind,
                line=faint,
            ),
            curve("sample", "Path", places, paths[-1, row]),
            curve("limit", "Limit band", *_both_sides(places, limit)),
            curve("exact", "Exact band", *_both_sides(places, exact)),
        ]
        return figure(
            traces, xaxis=axis(title, 0, places[-1]), yaxis=axis("√⟨M⟩ × (diagram − its mean)", -reach, reach)
        )

    return plot(0, x[0], X_TITLE), plot(1, times, "time t = ω*(x)")


def _both_sides(places: np.ndarray, spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.concatenate([places, [np.nan], places]), np.concatenate([spread, [np.nan], -spread])

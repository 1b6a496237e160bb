"""The weight and the length of the same draws, as the cloud that is plotted."""

import math
from collections.abc import Sequence

import numpy as np

from powerparts._analysis.draws import LENGTH, WEIGHT, Bins, means_and_deviations
from powerparts._analysis.ensemble import limit_moments
from powerparts._analysis.joint import is_proper, outline, peak_density
from powerparts._boltzmann.measure.measure import Moments
from powerparts._boltzmann.model import Boltzmann
from powerparts._support.arrays import Integers
from powerparts._web.topics.joint.figures import Cloud


def cloud_bins(model: Boltzmann) -> tuple[Bins, Bins]:
    """Return the bins of the weight and of the length that make the cloud's cells."""
    exact, limit = model.moments(), limit_moments(model)
    weights, lengths = (
        Bins.covering(*means_and_deviations(exact, limit, which), 48) for which in (WEIGHT, LENGTH)
    )
    return weights, lengths


def normal_laws(model: Boltzmann) -> dict[str, Moments]:
    """Return the moments of those of the layers "limit" and "exact" that have ellipses."""
    exact, limit = model.moments(), limit_moments(model)
    return ({"limit": limit} if limit else {}) | ({"exact": exact} if is_proper(exact) else {})


def cloud_of(
    model: Boltzmann, counts: Integers, size: int, alphas: Sequence[float], *, standardised: bool = False
) -> Cloud:
    """Return the counts of a sample of this size in the cells, under an ellipse for each α."""
    (weights, lengths), laws = cloud_bins(model), normal_laws(model)
    exact, limit = model.moments(), laws.get("limit")
    normal = limit or laws.get("exact")
    origin, unit = np.zeros(2), np.ones(2)
    if standardised:
        origin, unit = (normal.mean, normal.deviation) if normal else (exact.mean, unit)
    fullest_share = weights.width * lengths.width * peak_density(normal) if normal else 0
    exact_ellipse = outline(exact, alphas[0]) if "exact" in laws else exact.mean[None]
    return Cloud(
        counts=counts,
        centres=[(bins.centres - origin[i]) / unit[i] for i, bins in enumerate((weights, lengths))],
        spans=[(bins.edges[[0, -1]] - origin[i]) / unit[i] for i, bins in enumerate((weights, lengths))],
        limit={alpha: (outline(limit, alpha) - origin) / unit for alpha in alphas} if limit else {},
        exact=(exact_ellipse - origin) / unit,
        alpha=alphas[0],
        peak=min(fullest_share, math.inf if limit else 1) * size,
    )

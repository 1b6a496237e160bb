"""The weight and the length together."""

import math
from collections.abc import Sequence

import numpy as np

from powerparts._analysis.draws import joint_tally, power_sums, sample_moments
from powerparts._analysis.ensemble import limit_moments
from powerparts._analysis.joint import count_inside, is_proper, limit_correlation, peak_density
from powerparts._analysis.noise import noise_band
from powerparts._boltzmann.measure.measure import Moments
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import typeset
from powerparts._support.wording import percent
from powerparts._web.frames import Counts, Draws, Picture, Run, Tally, model_of
from powerparts._web.shared import advice
from powerparts._web.shared.wording import exponent_name, why_no_limits
from powerparts._web.state.controls import ALPHA, AXES, POWER, TAB
from powerparts._web.state.settings import Settings
from powerparts._web.topics.joint import tables
from powerparts._web.topics.joint.figures import correlation_figure, joint_figure
from powerparts._web.topics.joint.quantities import cloud_bins, cloud_of, normal_laws

ELLIPSES = 4
_REFERENCE_ALPHAS = (0.5, 0.1, 0.01, 0.001)  # the last stands in for one that the visitor has chosen
_NOTICEABLE_CORRELATION = 0.1
_NOTICEABLE_AREA = 0.1


def cloud(run: Run) -> Picture:
    """Return the picture of the draws' weights and lengths, under the confidence ellipses (Figure 5)."""
    settings, exact, limit = run.settings, run.model.moments(), limit_moments(run.model)
    alphas = tuple(dict.fromkeys((settings[ALPHA], *_REFERENCE_ALPHAS)))[:ELLIPSES]
    standardised = settings[AXES] == "standardised"
    tally = _tally(run, alphas)
    plotted = cloud_of(run.model, tally.counts["cells"], tally.size, alphas, standardised=standardised)
    figure = joint_figure(plotted, view=settings[TAB], standardised=standardised)
    if run.browser.figures_only:
        return Picture(tally.size, {"joint": figure})
    text = tables.coverage_cells(alphas, tally.counts, tally.size)
    judged = "limit" if limit else "exact"
    text["answer"] = _tendency(exact)
    if judged in tally.counts:
        text["answer"] += " " + _coverage(judged, 1 - alphas[0], int(tally.counts[judged][0]), tally.size)
    if not limit:
        text["answer"] += f" {why_no_limits(settings)}."
    elif is_proper(exact):
        text["answer"] += " " + _on_the_areas(limit, exact)
    way = advice.suggest_other_length(settings, 2, 100)
    text["try"] = advice.obstacle(settings) or f"{way}, and see how well the ellipses fit the cloud."
    return Picture(tally.size, {"joint": figure}, text)


def _tally(run: Run, alphas: Sequence[float]) -> Tally:
    """Return the draws so far in the cloud's "cells", and for each layer those inside its ellipses."""
    bins, laws = cloud_bins(run.model), normal_laws(run.model)

    def count(draws: Draws) -> Counts:
        pairs = draws.sample.weight, draws.sample.length
        inside = {layer: count_inside(moments, *pairs, alphas) for layer, moments in laws.items()}
        return inside | {"cells": joint_tally(draws.sample, *bins)}

    return run.tally(f"joint {alphas}", count)


def _tendency(exact: Moments) -> str:
    """Return the sentence on whether longer partitions are heavier."""
    if math.isnan(exact.correlation):
        return "The weight N or the length M hardly varies here."
    figure = f"the correlation of N and M is {typeset(exact.correlation, 2)}."
    if exact.correlation > _NOTICEABLE_CORRELATION:
        return f"Yes, on average: {figure}"
    return f"Hardly: {figure}" if exact.correlation > -_NOTICEABLE_CORRELATION else f"No: {figure}"


def _coverage(layer: str, share: float, inside: int, size: int) -> str:
    """Return the sentence on whether an ellipse holds its share of the draws, to within noise."""
    (low,), (high,) = noise_band(np.array([share]), size, 0.99)
    if low <= inside <= high:
        judgement = "which is right, to within noise"
    else:
        judgement = f"which is {'more' if inside > high else 'less'} than it should"
    held = percent(inside / size, 4)
    return f"The {percent(share, 6)} {layer} ellipse holds {held} of the draws, {judgement}."


def _on_the_areas(limit: Moments, exact: Moments) -> str:
    """Return the sentence that compares the area of the limit ellipse with that of the exact one."""
    ratio = peak_density(exact) / peak_density(limit)
    if abs(ratio - 1) < _NOTICEABLE_AREA:
        return "It has nearly the area of the exact ellipse."
    fault = "wide" if ratio > 1 else "narrow"
    return f"It is too {fault}: {typeset(ratio, 3)} times the exact ellipse in area."


def _exact_correlation(settings: Settings, q: float) -> float | None:
    """Return the correlation of N and M at another q and the same κ, or None if that has no model."""
    try:
        moved = settings if q == settings[POWER] else settings.set(POWER, q).at_kappa_of(settings)
        return model_of(moved).moments().correlation
    except ParameterError:
        return None


def correlation(run: Run) -> Picture:
    """Return the picture of the correlation of N and M against q (Theorem 3.9)."""
    model, exact = run.model, run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    sampled = sample_moments(tally.counts["sums"], exact)
    others = run.deferred(
        f"{model} correlations",
        lambda: {q: _exact_correlation(run.settings, q) for q in {*range(1, 11), model.q}},
    )
    powers, known = np.linspace(1, 10, 60), others or {model.q: exact.correlation}
    limit, formula = limit_moments(model), f"1/√({exponent_name(run.settings)}+1)"
    curve = limit_correlation(powers * run.settings.family.crowding_exponent / model.q) if limit else None
    figure = correlation_figure(model.q, sampled.correlation, known, powers, curve, formula)
    text = tables.signal_cells(sampled, exact, limit)
    found = {"exact": exact.correlation, "in this sample": sampled.correlation}
    figures = [f"{typeset(value, 3)} ({name})" for name, value in found.items() if not math.isnan(value)]
    both = " and ".join(figures)
    text["answer"] = f"The correlation of N and M is {both}." if figures else _tendency(exact)
    if limit:
        text["answer"] += f" Its limit is {formula} = {typeset(limit.correlation, 3)}."
    else:
        text["answer"] += f" {why_no_limits(run.settings)}."
    text["try"] = advice.obstacle(run.settings) or "change q, and follow the blue ring along the curve."
    return Picture(tally.size, {"correlation": figure}, text)

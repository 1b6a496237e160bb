"""The weight and the length together."""

from powerparts._errors import ParameterError
from powerparts._laws.ellipse import is_proper
from powerparts._sampling.summary import (
    LENGTH,
    WEIGHT,
    Bins,
    bulk,
    count_inside,
    joint_tally,
    power_sums,
    sample_moments,
)
from powerparts._web import tables
from powerparts._web.controls import ALPHA, AXES, POWER, TAB
from powerparts._web.figures.joint import correlation_figure, joint_figure
from powerparts._web.run import Counts, Draws, Run, model_of
from powerparts._web.settings import Settings
from powerparts._web.view import Picture

REFERENCE_ALPHAS = (0.5, 0.1, 0.01)


def cloud(run: Run) -> Picture:
    settings, exact, limit = run.settings, run.model.moments(), run.model.limit.moments()
    weights, lengths = (
        Bins.covering(bulk(exact, which), bulk(limit, which), 48) for which in (WEIGHT, LENGTH)
    )
    alphas = (settings[ALPHA], *REFERENCE_ALPHAS)
    laws = {"limit": limit} | ({"exact": exact} if is_proper(exact) else {})

    def count(draws: Draws) -> Counts:
        inside = {layer: count_inside(draws.sample, moments, alphas) for layer, moments in laws.items()}
        return inside | {"cells": joint_tally(draws.sample, weights, lengths)}

    tally = run.tally(f"joint {alphas}", count)
    options = {"view": settings[TAB], "standardised": settings[AXES] == "standardised"}
    figure = joint_figure(
        tally.counts["cells"], tally.size, (weights, lengths), exact, limit, alphas, **options
    )
    return Picture(tally.size, {"joint": figure}, tables.coverage_cells(alphas, tally.counts, tally.size))


def _exact_correlation(settings: Settings, q: float) -> float | None:
    try:
        moved = settings if q == settings[POWER] else settings.set(POWER, q).at_kappa_of(settings)
        return model_of(moved).moments().correlation
    except ParameterError:
        return None


def correlation(run: Run) -> Picture:
    model, exact = run.model, run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    sampled = sample_moments(tally.counts["sums"], exact)
    others = run.later(
        f"{model} correlations",
        lambda: {q: _exact_correlation(run.settings, q) for q in {*range(1, 11), model.q}},
    )
    figure = correlation_figure(model.q, sampled.correlation, others or {model.q: exact.correlation})
    return Picture(
        tally.size, {"correlation": figure}, tables.signal_cells(sampled, exact, model.limit.moments())
    )

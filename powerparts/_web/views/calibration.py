"""What the calibrations and the cutoffs cost."""

import numpy as np

from powerparts._sampling.summary import power_sums, sample_moments
from powerparts._web import tables
from powerparts._web.controls import SIZE
from powerparts._web.figures.tuning import bias_figures, cutoff_figures
from powerparts._web.run import Counts, Draws, Run
from powerparts._web.view import Picture


def bias(run: Run) -> Picture:
    run.settings.require_chosen_length()
    exact = run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    figures = bias_figures(run.model, sample_moments(tally.counts["sums"], exact).mean)
    return Picture(tally.size, dict(zip(["weight-bias", "length-bias"], figures, strict=True)))


def _extremes(draws: Draws) -> Counts:
    return {"most": np.array([draws.sample.largest.max(), draws.sample.smallest.max()])}


def cutoffs(run: Run) -> Picture:
    tally = run.tally("extremes", _extremes, np.maximum)
    figures = cutoff_figures(run.model, tally.size, *tally.counts["most"].tolist())
    return Picture(
        tally.size,
        dict(zip(["upper", "lower"], figures, strict=True)),
        tables.cutoff_cells(run.model, run.settings[SIZE]),
    )

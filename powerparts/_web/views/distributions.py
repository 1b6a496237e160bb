"""The laws of the weight and the length."""

from powerparts._sampling.summary import power_sums, sample_moments
from powerparts._web import quantities
from powerparts._web.run import Run
from powerparts._web.tables import moment_cells
from powerparts._web.view import Picture
from powerparts._web.views.laws import law_picture


def laws(run: Run) -> Picture:
    exact = run.model.moments()
    plotted = {"weight": quantities.weight, "length": quantities.length}
    picture, tally = law_picture(run, plotted, lambda draws: {"sums": power_sums(draws.sample, exact)})
    sampled = sample_moments(tally.counts["sums"], exact)
    picture.text.update(moment_cells(sampled, tally.size, exact, run.model.limit.moments()))
    picture.text["auto-length"] = str(quantities.given_length(run.settings))
    return picture

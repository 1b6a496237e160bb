"""Figure 4: histograms of the weight and the length against their limit laws."""

import dash
from dash import html

from powerparts._sampling.sampler import Sample
from powerparts._sampling.summary import LENGTH, WEIGHT, Bins, power_sums, sample_moments
from powerparts._web import widgets
from powerparts._web.controls import EXACT, LIMIT, MEAN_GAMMA, NORMAL, SAMPLE
from powerparts._web.figures.histograms import length_figure, weight_figure
from powerparts._web.page import Page, Picture
from powerparts._web.run import Counts, Run
from powerparts._web.tables import moment_cells, moment_table

WEIGHT_CAPTION = (
    r"The limit law is Poisson-Gamma. Lower $\langle M\rangle$ to see it part from the normal, "
    r"with an atom at $0$ and, for $q>1$, a spike beside it."
)
LENGTH_CAPTION = (
    r"The limit law is Poisson. Lower $\langle N\rangle$: parts compete for places, and the bars draw in."
)


def draw(run: Run) -> Picture:
    exact, limit = run.model.moments(), run.limit.moments()
    weight_bins = Bins.covering(exact, limit, WEIGHT, about=64, least=1)
    length_bins = Bins.covering(exact, limit, LENGTH, about=72)

    def count(sample: Sample) -> Counts:
        return {
            "weight": weight_bins.tally(sample.weight),
            "length": length_bins.tally(sample.length),
            "empty": (sample.length == 0).sum(),
            "sums": power_sums(sample, exact),
        }

    tally = run.tally("marginals", count)
    weights, lengths, empty = (tally.counts[name] / tally.size for name in ("weight", "length", "empty"))
    figures = {
        "weight": weight_figure(weight_bins, weights, float(empty), exact.mean[WEIGHT], run.limit),
        "length": length_figure(length_bins, lengths, exact.mean[LENGTH], run.limit),
    }
    sampled = sample_moments(tally.counts["sums"], exact)
    return Picture(tally.size, figures, moment_cells(sampled, tally.size, exact, limit))


dash.register_page(
    __name__,
    path="/distributions",
    name="Distributions",
    title="Distributions · powerparts",
    order=1,
    page=Page(draw),
)

layout = widgets.page_layout(
    "/distributions",
    html.Div(widgets.legend(SAMPLE, EXACT, LIMIT, NORMAL, MEAN_GAMMA), className="toolbar"),
    html.Div(
        [
            widgets.plot("weight", "Weight N, the sum of the parts", WEIGHT_CAPTION, moment_table(WEIGHT)),
            widgets.plot("length", "Length M, the number of parts", LENGTH_CAPTION, moment_table(LENGTH)),
        ],
        className="cards",
    ),
)

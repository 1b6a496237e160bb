"""What the calibrations and the cutoffs cost."""

import numpy as np

from powerparts._analysis.draws import Draws
from powerparts._analysis.tuning import paper_biases, target_length
from powerparts._numbers import typeset_part
from powerparts._sampling.summary import power_sums, sample_moments
from powerparts._web.figures.tuning import bias_figures, cutoff_figures
from powerparts._web.frames.run import Counts, Run
from powerparts._web.frames.view import Picture
from powerparts._web.state.controls import DELTA, SIZE
from powerparts._web.views.shared import cells
from powerparts._wording import signed_percent


def bias(run: Run) -> Picture:
    run.settings.require_chosen_length()
    model, exact = run.model, run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    figures = bias_figures(model, sample_moments(tally.counts["sums"], exact).mean, tally.size)
    biases = paper_biases(model.q, model.mean_weight, target_length(model))
    crude, corrected = (list(map(signed_percent, biases[name])) for name in ("crude", "corrected"))
    text = {
        "answer": "That depends on the calibration: how the coins' chances are chosen. Here the paper's "
        f"crude formulas miss the mean weight by {crude[0]} and the mean length by {crude[1]}. Its "
        f"corrected ones miss by {corrected[0]} and {corrected[1]}. This sample uses the "
        f"{model.calibration} calibration.",
        "try": "choose another calibration under More settings, and see where the sample's dot goes.",
    }
    return Picture(tally.size, dict(zip(["weight-bias", "length-bias"], figures, strict=True)), text)


def _extremes(draws: Draws) -> Counts:
    return {"most": np.array([draws.sample.largest.max(), draws.sample.smallest.max()])}


def cutoffs(run: Run) -> Picture:
    tally = run.tally("extremes", _extremes, np.maximum)
    model, (largest, smallest) = run.model, tally.counts["most"].tolist()
    figures = cutoff_figures(model, tally.size, largest, smallest)
    text = cells.cutoff_cells(model, run.settings[SIZE])
    drawn = (
        f"The largest part drawn is {typeset_part(largest, model.q)}." if largest else "No part was drawn."
    )
    text["answer"] = (
        f"The sampler stops at the candidate L = {typeset_part(model.cutoff, model.q)}. Without this cutoff, "
        f"a draw would have a larger part with the chance {text['upper-one-0']}. {drawn}"
    )
    way = "raise δ to 0.1" if run.settings[DELTA] < 1e-3 else "lower δ to 10⁻⁸"
    text["try"] = f"{way}, and see how far the cutoff L moves."
    return Picture(tally.size, dict(zip(["upper", "lower"], figures, strict=True)), text)

"""What the calibrations and the cutoffs cost."""

import numpy as np

from powerparts._analysis import tuning
from powerparts._analysis.draws import power_sums, sample_moments
from powerparts._numbers import typeset_part
from powerparts._web.figures import tuning as figures
from powerparts._web.frames import Counts, Draws, Picture, Run
from powerparts._web.state.controls import DELTA, SIZE
from powerparts._web.views.shared import readout
from powerparts._wording import signed_percent

_DELTAS = np.geomspace(DELTA.allowed.low, DELTA.allowed.high, 60)


def bias(run: Run) -> Picture:
    run.settings.require_chosen_length()
    run.settings.require_every_power()
    model, exact = run.model, run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    kappas, curves, leads = tuning.bias_curves(model)
    misses = np.array(tuning.sample_miss(model, sample_moments(tally.counts["sums"], exact).mean, tally.size))
    plots = {}
    for which, (plot, symbol) in enumerate([("weight-bias", "N"), ("length-bias", "M")]):
        own = {name.title(): shares[:, which] for name, shares in curves.items()}
        plots[plot] = figures.bias_figure(symbol, kappas, own, leads[:, which], model.kappa, misses[:, which])
    biases = tuning.paper_biases(model.q, model.mean_weight, tuning.target_length(model))
    crude, corrected = (list(map(signed_percent, biases[name])) for name in ("crude", "corrected"))
    text = {
        "answer": "That depends on the calibration: how the coins' chances are chosen. Here the paper's "
        f"crude formulas miss the mean weight by {crude[0]} and the mean length by {crude[1]}. Its "
        f"corrected ones miss by {corrected[0]} and {corrected[1]}. This sample uses the "
        f"{model.calibration} calibration.",
        "try": "choose another calibration under More settings, and see where the sample's dot goes.",
    }
    return Picture(tally.size, plots, text)


def _extremes(draws: Draws) -> Counts:
    return {"most": np.array([draws.sample.largest.max(), draws.sample.smallest.max()])}


def cutoffs(run: Run) -> Picture:
    tally = run.tally("extremes", _extremes, np.maximum)
    model, (largest, smallest) = run.model, tally.counts["most"].tolist()
    parts, tails, stepped = tuning.tail_curves(model, 150)
    plots, sides = {}, [("upper", largest, model.cutoff), ("lower", smallest, model.lower_cutoff)]
    for (side, most, in_use), tail in zip(sides, tails, strict=True):
        formulas = {rule: tuning.formula_cutoffs(model, rule, side, _DELTAS) for rule in figures.RULES}
        curves = figures.CutoffCurves(_DELTAS, formulas, parts, tail, stepped)
        # The most that the sample has reached stands at δ = 1/size.
        plots[side] = figures.cutoff_figure(side, curves, (1 / tally.size, most), (model.delta, in_use))
    text = readout.cutoff_cells(model, run.settings[SIZE])
    drawn = "No part was drawn."
    if largest:
        drawn = f"The largest part drawn is {typeset_part(largest, model.q)}."
    cost = f"Without this cutoff, a draw would have a larger part with the chance {text['upper-one-0']}."
    if run.ensemble.cutoff is None:
        cost = "That is the last one, so nothing is cut off."
    text["answer"] = (
        f"The sampler stops at the candidate L = {typeset_part(model.cutoff, model.q)}. {cost} {drawn}"
    )
    if run.settings.family.limit_exponent is None:
        text["answer"] += " These parts have no limit laws, and so the paper's formulas for L do not apply."
    way = "raise δ to 0.1" if run.settings[DELTA] < 1e-3 else "lower δ to 10⁻⁸"
    text["try"] = f"{way}, and see whether the cutoff L moves."
    return Picture(tally.size, plots, text)

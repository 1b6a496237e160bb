"""What the calibrations and the cutoffs cost."""

import numpy as np

from powerparts._analysis import tuning
from powerparts._analysis.draws import WEIGHT, power_sums, sample_moments
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import typeset_part
from powerparts._web.frames import Counts, Draws, Picture, Run
from powerparts._web.frames.cache import cache
from powerparts._web.frames.run import entry_by_entry
from powerparts._web.shared.cutoffs import remark_on_lower_cutoff
from powerparts._web.state.controls import COPIES, DELTA, FREE, MEAN_GAMMA, MULTIPLICITIES, PARTS, SIZE
from powerparts._web.state.settings import Settings
from powerparts._web.topics.calibration import figures as figures
from powerparts._web.topics.calibration import tables
from powerparts._web.topics.calibration.tables import miss_cells

_DELTAS = np.geomspace(DELTA.allowed.low, DELTA.allowed.high, 60)
_DRAG_STRIDE = 4
_NOTICEABLE_MISS = 0.01


def has_the_papers_calibrations(settings: Settings) -> bool:
    """Return whether the paper's calibrations apply. They need a chosen length, and distinct q-th powers."""
    return all(settings[control] == control.default for control in (FREE, *COPIES, *PARTS))


def require_the_papers_calibrations(settings: Settings) -> None:
    settings.require_chosen_length()
    settings.require_every_power()
    if not settings.family.is_distinct:
        cause = "the paper's calibrations are for distinct parts"
        if settings[MULTIPLICITIES]:
            raise ParameterError(MULTIPLICITIES.name, cause)
        raise ParameterError("max_multiplicity", cause, 1)


def bias_defaults(settings: Settings) -> dict[str, bool]:
    """Return the view's own defaults: the mean-gamma layer is on, since it draws the crude calibration."""
    return {MEAN_GAMMA.name: True}


def bias(run: Run) -> Picture:
    """Return the picture of how far each calibration's means miss their targets, as κ changes."""
    require_the_papers_calibrations(run.settings)
    model, exact = run.model, run.model.moments()
    tally = run.tally("sums", lambda draws: {"sums": power_sums(draws.sample, exact)})
    means = sample_moments(tally.counts["sums"], exact).mean
    sampled = np.array(tuning.sample_miss(model, means, tally.size))

    here = tuning.misses(model, model.mean_weight)
    points = _misses_along_kappa(run) | {model.mean_weight: here}
    weights = sorted(points)
    kappas, leads = tuning.predicted_shortfalls(model, np.array(weights))
    plots = {}
    for which, (plot, symbol) in enumerate([("weight-bias", "N"), ("length-bias", "M")]):
        curves = {name: np.array([points[each][name].total[which] for each in weights]) for name in here}
        now = weights.index(model.mean_weight)
        plots[plot] = figures.bias_figure(symbol, kappas, curves, leads[:, which], now, sampled[:, which])
    is_cut_hard = abs(here["exact"].total[WEIGHT]) > _NOTICEABLE_MISS
    suggestion = (
        "choose another calibration under More settings, and see which curve the sample's ring joins."
    )
    text = miss_cells(here) | {
        "answer": _bias_answer(run, here),
        "try": "lower δ to 10⁻⁸, and watch the three curves separate." if is_cut_hard else suggestion,
    }
    return Picture(tally.size, plots, text, speaks_of_cutoffs=True)


def _misses_along_kappa(run: Run) -> dict[float, dict[str, tuning.Miss]]:
    """Return the misses at each mean weight. A drag gets fewer points, unless they are known already."""
    model = run.model
    weights = tuning.bias_weights(model).tolist()
    name = f"misses {model.q} {model.mean_length} {model.delta} {model.cutoff_rule} {model.use_lower_cutoff}"
    if (known := cache.get(name)) is not None:
        return known
    if run.browser.dragging:
        run.pending = True
        return {weight: tuning.misses(model, weight) for weight in [*weights[:-1:_DRAG_STRIDE], weights[-1]]}
    cache.set(name, found := {weight: tuning.misses(model, weight) for weight in weights})
    return found


def _bias_answer(run: Run, misses: dict[str, tuning.Miss]) -> str:
    model, words = run.model, figures.miss_in_words
    crude, corrected, exact = (words(misses[name].total[WEIGHT]) for name in figures.CALIBRATION_CURVES)
    own = misses[model.calibration]
    sources = "the cutoffs" if model.lower_cutoff else "the cutoff"
    answer = (
        f"That depends on the calibration, and on δ. The mean weight misses by {crude} (crude), {corrected} "
        f"(corrected) or {exact} (exact). This sample uses the {model.calibration} one, whose miss is "
        f"{words(own.calibration[WEIGHT])} from the calibration itself and {words(own.cutoffs[WEIGHT])} from "
        f"{sources}."
    )
    return f"{answer} {remark_on_lower_cutoff(model)}".strip()


def _extremes(draws: Draws) -> Counts:
    return {"most": np.array([draws.sample.largest.max(), draws.sample.smallest.max()])}


def cutoffs(run: Run) -> Picture:
    """Return the picture of both cutoffs against δ, by the exact tail and by the paper's two rules."""
    tally = run.tally("extremes", _extremes, entry_by_entry(np.maximum))
    model, (largest, smallest) = run.model, tally.counts["most"].tolist()
    parts, tails, stepped = tuning.tail_curves(model, 150)
    plots, sides = {}, [("upper", largest, model.cutoff), ("lower", smallest, model.lower_cutoff)]
    for (side, most, in_use), tail in zip(sides, tails, strict=True):
        formulas = {rule: tuning.formula_cutoffs(model, rule, side, _DELTAS) for rule in figures.RULES}
        curves = figures.CutoffCurves(_DELTAS, formulas, parts, tail, stepped)
        # The most that the sample has reached stands at δ = 1/size.
        plots[side] = figures.cutoff_figure(side, curves, (1 / tally.size, most), (model.delta, in_use))
    text = tables.cutoff_cells(model, run.settings[SIZE])
    drawn = "No part was drawn."
    if largest:
        drawn = f"The largest part drawn is {typeset_part(largest, model.q)}."
    cost = f"Without this cutoff, a draw would have a larger part with the chance {text['upper-one-0']}."
    if run.ensemble.cutoff is None:
        cost = "That is the last one, so nothing is cut off."
    text["answer"] = (
        f"The sampler stops at the candidate L = {typeset_part(model.cutoff, model.q)}. {cost} {drawn}"
    )
    text["answer"] = f"{text['answer']} {remark_on_lower_cutoff(model)}".strip()
    if run.settings.family.limit_exponent is None:
        text["answer"] += " These parts have no limit laws, and so the paper's formulas for L do not apply."
    elif run.settings.family.min_part or run.settings.family.has_sets:
        text["answer"] += " The paper's formulas for L allow for neither a least part nor multiplicities."
    way = "raise δ to 0.1" if run.settings[DELTA] < 1e-3 else "lower δ to 10⁻⁸"
    text["try"] = f"{way}, and see whether the cutoff L moves."
    workings = {"upper": {"chance": tuning.cut_chance(model)}}
    return Picture(tally.size, plots, text, speaks_of_cutoffs=True, workings=workings)

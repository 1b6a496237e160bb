"""The classical shapes, the way from short to crowded, the occupation of the levels, and two constants."""

from functools import partial

import numpy as np

from powerparts._analysis.diagrams import classical_shape, mean_diagram, reference_shapes, shape_distances
from powerparts._analysis.draws import sampler_of
from powerparts._analysis.extremes import parts_on
from powerparts._analysis.occupation import chances_of_copies, level_edges, maxwell_boltzmann, mean_copies
from powerparts._analysis.tuning import classical_kappa, free_length_ratios, target_length
from powerparts._boltzmann.laws.classical import constants
from powerparts._boltzmann.model import Boltzmann
from powerparts._family.family import Family
from powerparts._family.naming import how_often_each
from powerparts._support.arrays import Integers
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import typeset, typeset_exp, typeset_part, with_powers_of_ten
from powerparts._support.wording import percent, sentence
from powerparts._web.frames import Counts, Draws, Picture, Run, model_of, start_run
from powerparts._web.shared.figures.convergence import convergence_figure
from powerparts._web.shared.figures.style import blank
from powerparts._web.shared.figures.young import dense_near_zero
from powerparts._web.shared.sweeps import sweep_target
from powerparts._web.state import controls
from powerparts._web.state.controls import (
    CALIBRATION,
    FREE,
    KAPPA,
    MAX_PART,
    MIN_PART,
    POWER,
    REPEATS,
    WEIGHT,
)
from powerparts._web.state.settings import Settings
from powerparts._web.topics.ensembles import figures as figures

HEAVIEST_CLASSICAL = 1e8
_SHOWN_COPIES = 4
SHORT = 0.01  # the distance from ω*_q at which "short" is said to end


def classical(run: Run) -> Picture:
    """Return the picture of one draw with repeats and one without, for q = 1 and a free length (Figure 1)."""
    weight = min(run.settings[WEIGHT], HEAVIEST_CLASSICAL)
    plots, lengths, unit, x = {}, [], weight**0.5, dense_near_zero(figures.CLASSICAL_SIDE)[1:]
    for name, repeats in (("unrestricted", None), ("strict", 1)):
        values = {POWER.name: 1, WEIGHT.name: weight, FREE.name: True, REPEATS.name: repeats}
        own = start_run(Settings(values).set(controls.SEED, run.settings[controls.SEED]), run.goal)
        parts = next(own.random_partitions(run.goal - 1))
        shape, mean = classical_shape(x, distinct=repeats == 1), mean_diagram(own.model, x, unit, unit)
        plots[name] = figures.classical_figure(parts, unit, x, shape, mean, distinct=repeats == 1)
        lengths.append(len(parts))
    most = ", the most that this view takes" if weight < run.settings[WEIGHT] else ""
    text = {
        "answer": f"These are partitions into any integers (q = 1), at ⟨N⟩ = {typeset(weight)}{most}. With "
        f"no target for the length, these draws have M = {lengths[0]:,} if parts may repeat, and M = "
        f"{lengths[1]:,} if they are distinct.",
        "try": "set ⟨N⟩ to 100 and then to 10⁶, and watch how closely each diagram follows its curve.",
    }
    return Picture(run.goal, plots, text, limits="proved")


def morph_defaults(settings: Settings) -> dict[str, bool]:
    """Return the view's own defaults: the mean-gamma layer is on, since it draws the staircase."""
    return {controls.MEAN_GAMMA.name: True}


def morph(run: Run) -> Picture:
    """Return the picture of how the mean diagram passes from ω* to the staircase, as κ grows."""
    run.settings.require_every_power()
    run.settings.require_limits()
    model, parts = run.model, run.last_partition()
    assert parts is not None
    sweep = sweep_target(run, "shapes", lambda settings: shape_distances(model_of(settings)), KAPPA)
    x, length = dense_near_zero(2.0 * (model.q + 1.5), 160), target_length(model)
    units = model.mean_weight / length, length
    shapes, mean = reference_shapes(model.q, x), mean_diagram(model, x, *units)
    plots = {
        "morph": figures.morph_figure(parts, model.q, units, x, shapes, mean),
        "nearness": convergence_figure(sweep.curves, figures.SHAPES, "gap from the mean diagram", SHORT),
    }
    gaps = shape_distances(model)
    nearest = min(gaps, key=gaps.__getitem__)
    suggestion = "move κ from end to end, and watch the mean diagram change."
    if run.settings.family.is_distinct:
        kappa = typeset(classical_kappa(model.q), 3)
        suggestion = f"set κ to {kappa}, the crowding of the classical shape; then go higher."
    within = sweep.describe_within("limit", SHORT)
    answer = (
        f"At the crowding κ = {typeset(run.settings[KAPPA])}, the nearest of the three curves to the mean "
        f"diagram is {figures.SHAPES[nearest].phrase}. The limit shape ω* {within}"
    )
    return Picture(run.goal, plots, {"answer": answer if "…" in within else f"{answer}.", "try": suggestion})


def gases_of(settings: Settings) -> dict[str, Settings]:
    """Return the settings with limited copies ("fermions"), and with unlimited ones ("bosons")."""
    limited = settings.set(CALIBRATION, "exact")
    if limited.family.is_unlimited:
        limited = limited.with_repeats(1)
    family = limited.family  # its sets may have moved its bounds
    unlimited = limited.set(MIN_PART, family.min_part).set(MAX_PART, family.max_part).with_repeats(None)
    return {"bosons": unlimited, "fermions": limited}


def rule_of(family: Family) -> str:
    """Return how a family limits the copies, as words that follow "if"."""
    if family.rules.own:
        return "parts have the chosen multiplicities"
    return (
        "parts are distinct" if family.is_distinct else f"parts are used {how_often_each(family.rules)} each"
    )


def occupation(run: Run) -> Picture:
    """Return the picture of each part's mean copies, with the repeats capped (fermions) and not (bosons)."""
    settings, gases = run.settings, gases_of(run.settings)
    family = gases["fermions"].family
    smallest = family.part(1)
    plots, text = {}, {}
    costs = {}
    for name, gas in gases.items():
        try:
            costs[name] = sampler_of(model_of(gas), settings[controls.METHOD]).listing().steps_per_draw
        except ParameterError as error:
            text[f"verdict-{name}"] = sentence(with_powers_of_ten(error.cause))
            plots[name] = blank(text[f"verdict-{name}"])
    if not costs:
        model_of(settings.set(CALIBRATION, "exact"))  # its error leads to a way out
    drawn, copies, cutoffs = run.goal, {}, {}
    for name in sorted(costs, key=costs.__getitem__, reverse=True):  # the slower one sets the pace
        each = start_run(gases[name], drawn, run.browser)
        model = each.model
        edges = level_edges(model)
        tally = each.tally("occupation", partial(_count_levels, parts_on(family, edges)), listing=True)
        drawn, middles = tally.size, family.parts((edges[:-1] + edges[1:] - 1) // 2).astype(float)
        observed = tally.counts["levels"] / (drawn * np.diff(edges))
        laws = mean_copies(model, middles), maxwell_boltzmann(model, middles)
        plots[name] = figures.occupation_figure(middles, observed, *laws)
        copies[name] = float(mean_copies(model, middles[:1])[0])
        share = copies[name] / model.moments().mean[1]
        sampled = tally.counts["levels"][0] / max(tally.counts["parts"], 1)
        if cutoff := each.ensemble.cutoff:
            cutoffs[name] = typeset_part(cutoff, family.q)
        text[f"verdict-{name}"] = _thermodynamics(model, smallest, share, sampled)
        if name == "fermions" and family.has_sets:
            text[f"verdict-{name}"] += f"\n{_on_the_copies_of(model, smallest)}"
    rules = {"fermions": rule_of(family), "bosons": "they may repeat freely"}
    clauses = [f"{typeset(copies[name], 3)} if {rules[name]}" for name in rules if name in copies]
    text["answer"] = "Neither kind of partition can be drawn at these settings."
    if clauses:
        copies_in_words = f"Its mean number of copies in a draw is {', and '.join(clauses)}."
        text["answer"] = f"The smallest candidate is {smallest:,}. {copies_in_words}"
    if len(clauses) == 1:
        text["answer"] += " The other kind of partition cannot be drawn at these settings."
    ends = [f"{cutoffs[name]} ({name})" for name in rules if name in cutoffs]
    text["effect-of-delta"] = f"No part exceeds L = {' or '.join(ends)}." if ends else ""
    text["try"] = "lower ⟨N⟩, and compare what happens to the smallest parts in the two plots."
    text["cap"] = f"Each part is used {how_often_each(family.rules)}"
    if family.is_distinct:
        text["cap"] = "Distinct parts (fermions)"
    return Picture(drawn, plots, text, limits="proved")


def free_constants(run: Run) -> Picture:
    """Return the picture of how γ and the mean length approach their powers of ⟨N⟩, for a free length."""
    q, weights = run.settings[POWER], np.geomspace(10, 1e15, 15)
    small, large = constants(q)
    gammas, lengths = free_length_ratios(q, weights)
    plots = {
        "small-c": figures.constant_figure(weights, gammas, small, "γ × ⟨N⟩<sup>q/(q+1)</sup>"),
        "large-c": figures.constant_figure(weights, lengths, large, "mean length ÷ ⟨N⟩<sup>1/(q+1)</sup>"),
    }
    text = {
        "answer": f"With distinct parts and a large ⟨N⟩, the mean length is about {large:.6f} × "
        f"⟨N⟩^(1/{q + 1:g}). The rate γ at which the coins' chances fall is about {small:.6f} ÷ "
        f"⟨N⟩^({q:g}/{q + 1:g}).",
        "try": "change q, and see how large ⟨N⟩ must be for the curves to settle.",
    }
    return Picture(run.goal, plots, text, limits="proved")


def _count_levels(least_parts: Integers, draws: Draws) -> Counts:
    """Return the number of drawn parts in each bin, given the least part of each, and the number of all."""
    parts = draws.parts[1]
    places = np.bincount(least_parts.searchsorted(parts, "right"), minlength=len(least_parts) + 1)
    return {"levels": places[1:-1], "parts": np.array(len(parts))}


def _on_the_copies_of(model: Boltzmann, part: int) -> str:
    """Return the chances of a part's first few allowed numbers of copies."""
    chances = list(chances_of_copies(model, part, _SHOWN_COPIES + 1).items())
    items = [f"{copies:,} ({percent(chance)})" for copies, chance in chances[:_SHOWN_COPIES]]
    return f"Copies of {part:,}: {', '.join(items)}{', …' if chances[_SHOWN_COPIES:] else ''}"


def _thermodynamics(model: Boltzmann, smallest: int, share: float, sampled_share: float) -> str:
    return (
        f"Temperature 1/γ = {typeset(1 / model.gamma) if model.gamma else '∞'}, fugacity z₂ = "
        f"{typeset_exp(model.log_z2)}\nParts that equal {smallest:,}: {percent(share, 3)} exactly, and "
        f"{percent(sampled_share, 3)} in the sample"
    )

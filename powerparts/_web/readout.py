"""The model's own numbers, and what stands between it and the limit theorems."""

import math

from powerparts._arrays import Floats
from powerparts._boltzmann import Boltzmann
from powerparts._model.calibration import bias
from powerparts._model.ranges import MEAN_WEIGHT
from powerparts._numbers import typeset, typeset_exp, typeset_part
from powerparts._sampling.summary import LENGTH, WEIGHT
from powerparts._web.wording import percent, signed_percent

# From these sizes on, a departure from the theorems' conditions shows in a plot.
_FELT_MISS = 0.1  # standard deviations
_FELT_SHARE = 0.01
_FELT_SPREAD = 0.15
_CUTOFF_RULES = {"exact": "the exact tail", "fixed": "Theorem 4.4", "growing": "Theorem 5.8"}


def readout(model: Boltzmann) -> dict[str, str]:
    lost, missed, lower = _lost_to_cutoffs(model), _missed(model), model.lower_cutoff
    if model.calibration == "exact":
        digits = "about six" if model.q % 1 else "nine"
        calibration = f"The calibration meets its targets to {digits} digits."
    else:
        calibration = f"The calibration is off by {_in_each(missed)}."
    cutoffs = f"The cutoffs L and L₀ = {typeset_part(lower, model.q)} move" if lower else "The cutoff moves"
    return {
        "kappa": typeset(model.kappa),
        "z1": typeset(model.z1) if model.gamma > 0.01 else f"1 − {typeset(-math.expm1(-model.gamma))}",
        "z2": typeset_exp(model.log_z2),
        "cutoff": typeset_part(model.cutoff, model.q),
        "bias": f"L comes from {_CUTOFF_RULES[model.cutoff_rule]}. {cutoffs} the means by {_in_each(-lost)}.",
        "calibration-bias": calibration,
    }


def limits_of(model: Boltzmann) -> str:
    """Whether the paper's limit laws are "proved" for this ensemble, a "conjecture", or "none" make sense."""
    if model.mean_length is None:
        return "none"
    return "proved" if model.max_multiplicity == 1 and model.q % 1 == 0 else "conjecture"


def obstacle(model: Boltzmann) -> str | None:
    """Advice, with its reason, if something keeps this model away from the limit laws."""
    if model.mean_length is None:
        return "turn the free length off. The limit theorems are for a chosen ⟨M⟩."
    missed = _missed(model)[LENGTH]
    if abs(missed) * math.sqrt(model.mean_length) > _FELT_MISS:
        return (
            f"choose the exact calibration. The {model.calibration} one is off by {signed_percent(missed)} "
            "in the mean length, and the limit laws assume that it is met."
        )
    if (redrawn := model._sampled.late_chance) > _FELT_SHARE:
        return (
            f"turn the lower cutoff off. It turns away {percent(redrawn)} of the draws, "
            "and the limit laws do not allow for that."
        )
    if (lost := _lost_to_cutoffs(model)[WEIGHT]) > _FELT_SHARE:
        return f"lower δ. Cutting off the largest parts takes away {percent(lost)} of the mean weight."
    moments = model._measure.moments()
    spread = moments.cov[LENGTH, LENGTH] / moments.mean[LENGTH]  # 1 for a Poisson variable
    more_room = "raise ⟨N⟩" if model.mean_weight < MEAN_WEIGHT.high else "lower q"
    if spread < 1 - _FELT_SPREAD:
        uses = "once" if model.max_multiplicity == 1 else f"{model.max_multiplicity} times"
        return (
            f"{more_room}. Small parts can each be used only {uses}, "
            "so here M varies less than a Poisson variable."
        )
    if spread > 1 + _FELT_SPREAD:
        return f"{more_room}. Copies of small parts pile up, so here M varies more than a Poisson variable."
    return None


def _missed(model: Boltzmann) -> Floats:
    return bias(model._measure, model.mean_weight, model._length)


def _lost_to_cutoffs(model: Boltzmann) -> Floats:
    """As shares of the mean weight and the mean length."""
    uncut, sampled = model._measure.moments().mean, model._sampled
    # The tail is summed itself: a difference of means would lose a bias of 1e-15 to rounding.
    lost = model._measure.above(sampled.measure.last).moments().mean / uncut
    if sampled.lower:
        lost -= (sampled.moments().mean - sampled.measure.moments().mean) / uncut
    return lost


def _in_each(shares: Floats) -> str:
    return f"{signed_percent(shares[WEIGHT])} in N and {signed_percent(shares[LENGTH])} in M"

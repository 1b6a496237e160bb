"""The model's own numbers, and whether the limit theorems cover it."""

import math

from powerparts._analysis.cutoffs import lost_to_cutoffs
from powerparts._analysis.tuning import missed_by_calibration
from powerparts._arrays import Floats
from powerparts._boltzmann import Boltzmann
from powerparts._numbers import typeset, typeset_exp, typeset_part
from powerparts._sampling.summary import LENGTH, WEIGHT
from powerparts._wording import signed_percent

_CUTOFF_RULES = {"exact": "the exact tail", "fixed": "Theorem 4.4", "growing": "Theorem 5.8"}


def readout(model: Boltzmann) -> dict[str, str]:
    lost, missed, lower = lost_to_cutoffs(model), missed_by_calibration(model), model.lower_cutoff
    if model.calibration == "exact":
        digits = "about six" if model.q % 1 else "nine"
        calibration = f"The calibration meets its targets to {digits} digits."
    else:
        calibration = f"The calibration is off by {_in_each(missed)}."
    cutoffs = f"The cutoffs L and L₀ = {typeset_part(lower, model.q)} move" if lower else "The cutoff moves"
    return {
        "kappa": typeset(model.kappa),
        "z1": typeset(model.z1) if model.gamma > 0.01 else f"1 − {typeset(-math.expm1(-model.gamma))}",
        "gamma": typeset(model.gamma),
        "z2": typeset_exp(model.log_z2),
        "cutoff": typeset_part(model.cutoff, model.q),
        "bias": f"L comes from {_CUTOFF_RULES[model.cutoff_rule]}. {cutoffs} the means by {_in_each(-lost)}.",
        "calibration-bias": calibration,
    }


def status_of_limits(model: Boltzmann) -> str:
    """Whether the paper's limit laws are "proved" for this ensemble, a "conjecture", or "none" make sense."""
    if model.mean_length is None:
        return "none"
    return "proved" if model.max_multiplicity == 1 and model.q % 1 == 0 else "conjecture"


def _in_each(shares: Floats) -> str:
    return f"{signed_percent(shares[WEIGHT])} in N and {signed_percent(shares[LENGTH])} in M"

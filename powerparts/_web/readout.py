"""The figures that stay in view on every page, and a plain word on which theorem applies."""

import math

from powerparts._boltzmann import Boltzmann
from powerparts._model.calibration import bias
from powerparts._numbers import typeset, typeset_exp, typeset_part

# Where the wording changes. The theorems' errors are of the order of z₂ and, for the normal laws, of 1/√⟨M⟩.
_SPARSE_Z2 = 0.2
_MANY_PARTS = 20
_FELT_LOSS = 0.01
_CUTOFF_KINDS = {"exact": "cutoff", "fixed": "cutoff by 4.4", "growing": "cutoff by 5.8"}


def readout(model: Boltzmann) -> dict[str, str]:
    uncut = model._measure.moments().mean
    sampled, lower = model._sampled, model.lower_cutoff
    # The tail is summed itself: a difference of means would lose a bias of 1e-15 to rounding.
    lost = model._measure.above(sampled.measure.last).moments().mean / uncut
    if sampled.lower:
        lost -= (sampled.moments().mean - sampled.measure.moments().mean) / uncut
    missed = bias(model._measure, model.mean_weight, model._length)
    return {
        "kappa": typeset(model.kappa),
        "z1": typeset(model.z1) if model.gamma > 0.01 else f"1 − {typeset(-math.expm1(-model.gamma))}",
        "z2": typeset_exp(model.log_z2),
        "cutoff": typeset_part(model.cutoff, model.q),
        "cutoff-kind": _CUTOFF_KINDS[model.cutoff_rule],
        "bias-kind": "bias from the cutoff" + (f" and L₀ = {typeset_part(lower, model.q)}" if lower else ""),
        "bias": f"N {_percent(-lost[0])}, M {_percent(-lost[1])}",
        "calibration-bias": (
            f"Meets its targets to {'about six' if model.q % 1 else 'nine'} digits."
            if model.calibration == "exact"
            else f"Off by {_percent(missed[0])} in N, {_percent(missed[1])} in M."
        ),
        "regime": _regime(model, lost[0]),
    }


def limits_of(model: Boltzmann) -> str:
    """Whether the paper's limit laws are "proved" for this ensemble, a "conjecture", or "none" make sense."""
    if model.mean_length is None:
        return "none"
    return "proved" if model.max_multiplicity == 1 and model.q % 1 == 0 else "conjecture"


def _regime(model: Boltzmann, lost_weight: float) -> str:
    if limits_of(model) == "none":
        return (
            f"Free length: E M = {typeset(model._length)}. The partition is not short, so the "
            "limit laws are hidden."
        )
    if limits_of(model) == "conjecture":
        reach = (
            "At so large a z₂ they should fail."
            if model.z2 > _SPARSE_Z2
            else "With z₂ small they should hold."
        )
        return (
            "The paper proves its limit laws for distinct parts and a whole q. Here all are "
            f"conjectures. {reach}"
        )
    if model.z2 >= 1:
        return "Crowded: most small parts are taken, and no limit theorem applies. Raise ⟨N⟩ or lower ⟨M⟩."
    if lost_weight > _FELT_LOSS:
        return "The cutoff bites: the sample falls short of the limit laws, as in Theorem 4.2. Lower δ."
    if model.z2 > _SPARSE_Z2:
        return "Getting crowded: z₂ is not small, so the limit theorems are only a rough guide. Raise ⟨N⟩."
    if model._length < _MANY_PARTS:
        return "Few parts, far apart: Theorem 4.1 applies. M is nearly Poisson and N nearly Poisson-Gamma."
    return "Many parts, far apart: (N, M) is nearly normal (Theorem 5.1), and a limit shape appears (5.5)."


def _percent(share: float) -> str:
    return f"{'+' * bool(share > 0)}{typeset(100 * share, 2)}%"

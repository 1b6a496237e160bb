"""The program of /distributions."""

from powerparts._web.state import controls
from powerparts._web.state.controls import GIVEN, NON_EMPTY, TAB
from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.laws import comparing
from powerparts._web.views.shared.quantities import given_length

_ROUGH = 'warnings.filterwarnings("ignore", "this law is accurate")  # its error is printed instead\n'


def distributions(settings: Settings, draws: int) -> str:
    below = "_below_cutoff" if settings[controls.BELOW_CUTOFF] else ""
    kept = "[sample.length > 0]" if settings[NON_EMPTY] else ""
    limits = f"poisson_gamma=limit.weight{below}, normal=limit.weight_normal"
    weight = "N", f"sample.weight{kept}", "exact.weight", limits
    if settings[GIVEN]:
        follows = settings[TAB] == "convergence" and not settings[controls.GIVEN_LENGTH]
        m = "max(round(length), 1)" if follows else given_length(settings)
        limits = f"gamma=limit.weight_given_length{below}({m}), normal=limit.weight_given_length_normal({m})"
        weight = "N", f"sample.weight[sample.length == {m}]", f"exact.weight_given_length({m})", limits
    limits = f"poisson=limit.length{below}, normal=limit.length_normal"
    laws = [weight, ("M", f"sample.length{kept}", "exact.length", limits)]
    return _ROUGH + comparing(settings, draws, "sample = model.sample({draws})", laws, every=4)

"""The programs of /calibration."""

from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.writing import filled

_BIAS = """{model}
targets, sample = model.limit.moments().mean, model.sample({draws})
print("the sample misses N and M by", [sample.weight.mean(), sample.length.mean()] / targets - 1)
for calibration in ("crude", "corrected", "exact"):
    uncut = pp.Boltzmann(model.q, *targets, calibration=calibration, delta=1e-15)
    print(calibration, "misses them by", uncut.moments().mean / targets - 1)"""

cutoffs = filled("""{model}
sample = model.sample({draws})
uncut = dataclasses.replace(model, delta=1e-15, cutoff_rule="exact", use_lower_cutoff=False)
print("cutoff", model.cutoff, "chance of more, to within 1e-15", uncut.exact.largest.sf(model.cutoff))
print("largest part drawn", sample.largest.max(), "lower cutoff", model.lower_cutoff)""")


def bias(settings: Settings, draws: int) -> str:
    settings.require_every_power()
    return filled(_BIAS)(settings, draws)

"""The programs of /calibration."""

from powerparts._web.state.settings import Settings
from powerparts._web.views.calibration import require_the_papers_calibrations
from powerparts._web.views.programs.writing import filled

_BIAS = """{model}
targets, sample = model.limit.moments().mean, model.sample({draws})
print("the sample misses N and M by", [sample.weight.mean(), sample.length.mean()] / targets - 1)
for calibration in ("crude", "corrected", "exact"):
    each = dataclasses.replace(model, calibration=calibration)
    uncut = dataclasses.replace(each, delta=1e-15, cutoff_rule="exact", use_lower_cutoff=False)
    print(calibration, "misses them by", each.moments().mean / targets - 1)
    print("  without the cutoffs, by", uncut.moments().mean / targets - 1)"""

cutoffs = filled("""{model}
sample = model.sample({draws})
uncut = dataclasses.replace(model, delta=1e-15, cutoff_rule="exact", use_lower_cutoff=False)
print("cutoff", model.cutoff, "chance of more, to within 1e-15", uncut.exact.largest.sf(model.cutoff))
print("largest part drawn", sample.largest.max(), "lower cutoff", model.lower_cutoff)""")


def bias(settings: Settings, draws: int) -> str:
    require_the_papers_calibrations(settings)
    return filled(_BIAS)(settings, draws)

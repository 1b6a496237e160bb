"""The programs of /extremes."""

from powerparts._web.state import controls
from powerparts._web.state.controls import LENGTH, NON_EMPTY, RANK
from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.laws import comparing
from powerparts._web.views.programs.writing import filled

independence = filled("""{model}
laws, coins = model.exact.non_empty, dataclasses.replace(model, use_lower_cutoff=False).exact
x = laws.largest.ppf(np.linspace(0.001, 1, 1000))
bounds = [0, laws.smallest.median(), model.lower_cutoff or model.cutoff]
# The chance that all parts lie above a bound and up to x is a product, since the coins are independent.
within = [coins.smallest.sf(bound) * coins.largest.cdf(np.maximum(x, bound)) for bound in bounds]
low, high = within[0] - within[1], within[1] - within[2]
gap = abs(low / low[-1] - high / high[-1]).max() if min(low[-1], high[-1]) > 1e-5 else None
print("smallest parts are split at", bounds[1], "and the laws of the largest differ by", gap)""")

_GROWTH = """{model}
chances, largest = [0.05, 0.5, 0.95], model.sample({draws}).largest
prediction = model.limit.scale * np.log(model.limit.length.mean())  # it needs a mean length above 1
print("prediction", prediction, "exact quantiles", model.exact.non_empty.largest.ppf(chances))
print("sample", np.quantile(largest[largest > 0], chances) if largest.any() else None)"""


def growth(settings: Settings, draws: int) -> str:
    settings.require_limits()
    return filled(_GROWTH)(settings, draws)


def extremes(settings: Settings, draws: int) -> str:
    start, kept = "sample = model.sample({draws})", "[sample.length > 0]" if settings[NON_EMPTY] else ""
    length = settings[controls.FIXED_LENGTH if settings.is_fixed else LENGTH]
    has_gumbel = length > 1 or settings.family.crowding_exponent == 1
    gumbel = ", gumbel=limit.largest_gumbel" if has_gumbel else ""
    largest = "largest", f"sample.largest{kept}", "exact.largest", f"few_parts=limit.largest{gumbel}"
    if settings[RANK] > 1:
        start = """sample = model.sample({listed})
kth = np.array([parts[{k} - 1] if len(parts) >= {k} else 0 for parts in model.partitions({listed})])"""
        largest = "part {k}", f"kth{kept}", "exact.kth_largest({k})", "few_parts=limit.kth_largest({k})"
    values = f"sample.smallest{kept}" if kept else "np.where(sample.length > 0, sample.smallest, np.inf)"
    limits = "few_parts=limit.smallest, weibull=limit.smallest_weibull"
    return comparing(settings, draws, start, [largest, ("smallest", values, "exact.smallest", limits)])

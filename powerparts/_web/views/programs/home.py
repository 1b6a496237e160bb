"""The program of the first page."""

from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.writing import boltzmann_call, filled

_RANDOM = """{model}
x, parts = {scale} * np.array([0.1, 0.5, 1, 2]), model.partitions({draws})[-1]
print("N", sum(parts), "M", len(parts), "parts", parts, "exact means", model.moments().mean)
print(x, "height", len(parts) - np.searchsorted(parts[::-1], x), "mean", model.exact.boundary_mean(x))"""

_FIXED = """{model}
x, parts = {scale} * np.array([0.1, 0.5, 1, 2]), model.partitions({draws})[-1]
print("N", sum(parts), "M", len(parts), "parts", parts)
print(x, "height", len(parts) - np.searchsorted(parts[::-1], x))
try:
    print("mean", model.exact.boundary_mean(x), "variance", model.exact.boundary_variance(x))
except pp.ParameterError as error:  # they may be out of reach
    print(error)"""


def diagram(settings: Settings, draws: int) -> str:
    text = _FIXED if settings.is_fixed else _RANDOM
    if settings.shows_both_ensembles:
        text += f"""
random = {boltzmann_call(settings)}
print("with random N and M", random.exact.boundary_mean(x), random.exact.boundary_variance(x))"""
    return filled(text)(settings, draws)

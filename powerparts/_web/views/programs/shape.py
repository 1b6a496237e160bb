"""The programs of /shape."""

import textwrap

from powerparts._web.state import controls
from powerparts._web.state.controls import POWER, TAB
from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.home import diagram
from powerparts._web.views.programs.laws import comparing
from powerparts._web.views.programs.writing import boltzmann_call, filled, model_loop, other_stops

_HEIGHT = """height = model.exact.boundary(at := {x} * model.limit.scale)
normal = scipy.stats.norm(height.mean(), np.sqrt(model.limit.boundary_variance(at)))"""
_FLUCTUATIONS = """{model}
times = np.linspace(0, 1, np.clip(5000 // {count}, 50, 300))[1:]
x = scipy.stats.gamma.isf(times, 1 / {exponent}, scale={scale})
heights = [len(parts) - np.searchsorted(parts[::-1], x) for parts in model.partitions({draws})]
band = 1.96 * np.sqrt((model.limit if model.mean_length else model.exact).boundary_variance(x))
inside = abs(heights - model.exact.boundary_mean(x)) <= band
print("points in the 95% band", inside.mean(), "paths that leave it", np.sum(~inside.all(axis=1)))"""

_BRIDGE = """{model}
times = np.linspace(0, 1, np.clip(5000 // {asked}, 50, 300))[1:-1]
x = scipy.stats.gamma.isf(times, 1 / {exponent}, scale={scale})
heights = [len(parts) - np.searchsorted(parts[::-1], x) for parts in model.partitions({draws})]
try:
    mean = model.exact.boundary_mean(x)
except pp.ParameterError:  # it may be out of reach
    mean = {random}.exact.boundary_mean(x)
inside = abs(heights - mean) <= 1.96 * np.sqrt(model.limit.boundary_variance(x))
print("points in the 95% band", inside.mean(), "paths that leave it", np.sum(~inside.all(axis=1)))"""


def fluctuations(settings: Settings, draws: int) -> str:
    if settings.is_fixed and settings.has_limits:
        asked = settings.draws_shown(controls.DIAGRAMS)
        text = _BRIDGE.replace("{asked}", str(asked)).replace("{random}", boltzmann_call(settings))
        return filled(text)(settings, draws)
    has_time = settings.family.limit_exponent and not settings.is_fixed  # in closed form
    return filled(_FLUCTUATIONS)(settings, draws) if has_time else diagram(settings, draws)


def shapes(settings: Settings, draws: int) -> str:
    if settings[TAB] != "convergence" and (settings.is_fixed or not settings.has_limits):
        return diagram(settings, draws)
    powers = [q for q in settings[controls.COMPARE] if q != settings[POWER]]
    others = [settings.set(POWER, q).at_kappa_of(settings) for q in powers]
    drawn, height = "model.partitions({draws})[-1:]", ""
    if settings[TAB] == "convergence":
        others, drawn = other_stops(settings, every=4), "model.partitions(10, rng={seed})"
        height = textwrap.indent(f'{_HEIGHT}\nprint("height", pp.distance(height, normal))', "    ")
    return filled(f"""{model_loop(settings, others)}
    drawn = {drawn}
    x = np.concatenate([[0], np.floor(np.geomspace(1, model.cutoff ** (1 / q)).round() ** q), *drawn])
    x = np.append(x, np.nextafter(x, np.inf))  # a gap is widest on one side of a step
    shape, unit = model.limit.boundary_mean(x), model.limit.length.mean()
    gaps = [abs(len(parts) - np.searchsorted(parts[::-1], x) - shape).max() for parts in drawn]
    print(q, weight, length, "gap of a drawn diagram from the limit shape", np.mean(gaps) / unit)
    print("gap of the mean diagram", abs(model.exact.boundary_mean(x) - shape).max() / unit)
{height}""")(settings, draws)


def height(settings: Settings, draws: int) -> str:
    heights = "\nheights = [sum(part >= at for part in parts) for parts in model.partitions({listed})]"
    if settings.is_fixed:
        return ""  # its exact law may be out of reach, and the plots have what there is
    start = _HEIGHT if settings.has_limits else "height = model.exact.boundary(at := {x} * {scale})"
    return comparing(
        settings, draws, start + heights, [("Y", "np.array(heights)", "height", "normal=normal")]
    )

"""The programs of /shape."""

import textwrap

from powerparts._web.state import controls
from powerparts._web.state.controls import FREE, POWER, TAB
from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.home import diagram
from powerparts._web.views.programs.laws import comparing
from powerparts._web.views.programs.writing import filled, model_loop, other_stops

_HEIGHT = """height = model.exact.boundary(at := {x} * model.limit.scale)
normal = scipy.stats.norm(height.mean(), np.sqrt(model.limit.boundary_variance(at)))"""
fluctuations = filled("""{model}
times = np.linspace(0, 1, np.clip(5000 // {count}, 50, 300))[1:]
x = scipy.stats.gamma.isf(times, 1 / model.q, scale=model.limit.scale)
heights = [len(parts) - np.searchsorted(parts[::-1], x) for parts in model.partitions({draws})]
band = 1.96 * np.sqrt((model.limit if model.mean_length else model.exact).boundary_variance(x))
inside = abs(heights - model.exact.boundary_mean(x)) <= band
print("points in the 95% band", inside.mean(), "paths that leave it", np.sum(~inside.all(axis=1)))""")


def shapes(settings: Settings, draws: int) -> str:
    if settings[FREE]:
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
    return comparing(
        settings, draws, _HEIGHT + heights, [("Y", "np.array(heights)", "height", "normal=normal")]
    )

"""Short Python programs that recompute the numbers of a view, from its settings and its number of draws."""

import dataclasses
import textwrap
from collections.abc import Callable

from powerparts._version import __version__
from powerparts._web.frames.run import model_of
from powerparts._web.state import controls
from powerparts._web.state.controls import FREE, GIVEN, LENGTH, METHOD, NON_EMPTY, POWER, RANK, TAB, WEIGHT
from powerparts._web.state.settings import Settings
from powerparts._web.views.search import with_window
from powerparts._web.views.shared.quantities import given_length, shows_tails
from powerparts._web.views.shared.sweeps import growing, stops

_Law = tuple[str, str, str, str]  # in Python: its name, its drawn values, its exact law and its limits
_MOST_PARTS = 2e7  # in a list of partitions: about 800 MB
_HEAD = f"# powerparts {__version__}. Another release draws from the same law, but may draw other partitions."
_IMPORTS = "collections", "dataclasses", "warnings", "numpy as np", "scipy", "powerparts as pp"
_HEIGHT = """height = model.exact.boundary(at := {x} * model.limit.scale)
normal = scipy.stats.norm(height.mean(), np.sqrt(model.limit.boundary_variance(at)))"""
_ROUGH = 'warnings.filterwarnings("ignore", "this law is accurate")  # its error is printed instead\n'
_PLOTTED = """from powerparts.dashboard import figures

plots = figures("{link}")
for name, plot in plots.items():  # plot.show() draws it
    for curve in plot.data:
        print(name, curve.name, "x", curve.x, "y", curve.y)
"""


def whole(program: str, link: str) -> str:
    """With the imports that it uses. A view with no program of its own gets one that reads its plots."""
    if not program:
        return f"{_HEAD}\n{_PLOTTED.format(link=link)}"
    imports = [f"import {module}" for module in _IMPORTS if f"{module.split()[-1]}." in program]
    # A long line breaks at a space, so it must end inside brackets.
    lines = [textwrap.fill(line, 104, subsequent_indent=" " * 8) for line in program.splitlines()]
    return "\n".join([_HEAD, *imports, "", *lines, ""])


def _filled(text: str) -> Callable[[Settings, int], str]:
    """In the text, braces hold a parameter of the link or one of the names below."""

    def write(settings: Settings, draws: int) -> str:
        values = {name: settings[control] for name, control in controls.LINKED.items()}
        seeded = f"rng={values['seed']}" + (', method="paper"' if settings[METHOD] == "paper" else "")
        values |= {"count": draws, "draws": f"{draws}, {seeded}", "cumulative": values["tab"] == "cumulative"}
        if "{model}" in text:  # a count or a search needs no possible model
            most = int(_MOST_PARTS / (model_of(settings).limit.length.mean() + 2))
            if draws > most and "partitions({draws})" in text:
                return ""
            values |= {"model": _model(settings), "listed": f"{min(draws, most)}, {seeded}"}
        return text.format(**values, search=_search(settings) if "{search}" in text else None)

    return write


diagram = _filled("""{model}
x, parts = model.limit.scale * np.array([0.1, 0.5, 1, 2]), model.partitions({draws})[-1]
print("N", sum(parts), "M", len(parts), "parts", parts, "exact means", model.moments().mean)
print(x, "height", len(parts) - np.searchsorted(parts[::-1], x), "mean", model.exact.boundary_mean(x))""")

fluctuations = _filled("""{model}
times = np.linspace(0, 1, np.clip(5000 // {count}, 50, 300))[1:]
x = scipy.stats.gamma.isf(times, 1 / model.q, scale=model.limit.scale)
heights = [len(parts) - np.searchsorted(parts[::-1], x) for parts in model.partitions({draws})]
band = 1.96 * np.sqrt((model.limit if model.mean_length else model.exact).boundary_variance(x))
inside = abs(heights - model.exact.boundary_mean(x)) <= band
print("points in the 95% band", inside.mean(), "paths that leave it", np.sum(~inside.all(axis=1)))""")

coverage = _filled("""{model}
sample = model.sample({draws})
for layer, moments in [("exact", model.moments()), ("limit", model.limit.moments())]:
    if abs(rho := moments.correlation) < 1 - 1e-12:  # otherwise there is no ellipse
        x, y = ((np.column_stack([sample.weight, sample.length]) - moments.mean) / moments.deviation).T
        inside = x**2 + (y - rho * x) ** 2 / (1 - rho**2) <= -2 * np.log({alpha})
        print(layer, "correlation", rho, "share inside the ellipse", inside.mean())""")

correlation = _filled("""{model}
sample = model.sample({draws})
drawn = pp.Moments(np.zeros(2), np.cov(sample.weight, sample.length, bias=True))
for layer, moments in [("sample", drawn), ("exact", model.moments()), ("limit", model.limit.moments())]:
    print(layer, "correlation", moments.correlation if moments.deviation.all() else None)""")

independence = _filled("""{model}
laws, coins = model.exact.non_empty, dataclasses.replace(model, use_lower_cutoff=False).exact
x = laws.largest.ppf(np.linspace(0.001, 1, 1000))
bounds = [0, laws.smallest.median(), model.lower_cutoff or model.cutoff]
# The chance that all parts lie above a bound and up to x is a product, since the coins are independent.
within = [coins.smallest.sf(bound) * coins.largest.cdf(np.maximum(x, bound)) for bound in bounds]
low, high = within[0] - within[1], within[1] - within[2]
gap = abs(low / low[-1] - high / high[-1]).max() if min(low[-1], high[-1]) > 1e-5 else None
print("smallest parts are split at", bounds[1], "and the laws of the largest differ by", gap)""")

growth = _filled("""{model}
chances, largest = [0.05, 0.5, 0.95], model.sample({draws}).largest
prediction = model.limit.scale * np.log(model.limit.length.mean())  # it needs a mean length above 1
print("prediction", prediction, "exact quantiles", model.exact.non_empty.largest.ppf(chances))
print("sample", np.quantile(largest[largest > 0], chances) if largest.any() else None)""")

constants = _filled("""q = {q}
for weight in 10.0 ** np.arange(1, min(4 * q + 4, 15) + 1):  # c and C settle as it grows
    model, root = pp.Boltzmann(q, weight, mean_length=None, delta=1e-15), weight ** (1 / (q + 1))
    print("mean weight", weight, "c", model.gamma * root**q, "C", model.moments().mean[1] / root)""")

bias = _filled("""{model}
targets, sample = model.limit.moments().mean, model.sample({draws})
print("the sample misses N and M by", [sample.weight.mean(), sample.length.mean()] / targets - 1)
for calibration in ("crude", "corrected", "exact"):
    uncut = pp.Boltzmann(model.q, *targets, calibration=calibration, delta=1e-15)
    print(calibration, "misses them by", uncut.moments().mean / targets - 1)""")

cutoffs = _filled("""{model}
sample = model.sample({draws})
uncut = dataclasses.replace(model, delta=1e-15, cutoff_rule="exact", use_lower_cutoff=False)
print("cutoff", model.cutoff, "chance of more, to within 1e-15", uncut.exact.largest.sf(model.cutoff))
print("largest part drawn", sample.largest.max(), "lower cutoff", model.lower_cutoff)""")

count = _filled("""try:
    print("count", pp.count({n}, {m}, q={q}, max_multiplicity={repeats}, cumulative={cumulative}))
except pp.ParameterError as error:  # it may be too slow
    print(error)""")

lattice = _filled("""n, q, gamma = {n}, {q}, scipy.special.gamma
print("area", gamma(1 + 1 / q) ** 2 / gamma(1 + 2 / q) * n ** (2 / q) / 2)
print("count", pp.count(n, 2, q=q, cumulative=True))""")

search = _filled("""result = pp.search({search}, rng={seed})
print(result.status, result.partition, "attempts", result.attempts, result.reason)""")

scan = _filled("""results = pp.scan({search}, rng={seed})
print(collections.Counter(result.status for result in results.values()))""")


def classical(settings: Settings, draws: int) -> str:
    text = """for repeats in (None, 1):
    model = pp.Boltzmann(1, min({N}, 1e8), mean_length=None, max_multiplicity=repeats)
    parts = model.partitions({count}, rng={seed})[-1]
    print("repeats", repeats, "N", sum(parts), "M", len(parts), "exact means", model.moments().mean)"""
    return _filled(text)(settings, draws) if draws <= 100 else ""  # a draw may have 10⁵ parts


def occupation(settings: Settings, draws: int) -> str:
    bosons = settings.set(controls.REPEATS, None).set(controls.CALIBRATION, "exact")
    return _filled(f"""{{model}}
for repeats in ({settings[controls.REPEATS] or 1}, None):
    try:
        gas = dataclasses.replace(model, max_multiplicity=repeats)
        ones = gas.exact.boundary_mean(1) - gas.exact.boundary_mean(2)
        print("repeats", repeats, "copies of 1", ones, "share", ones / gas.moments().mean[1])
        print("drawn", np.mean([parts.count(1) for parts in gas.partitions({{listed}})]))
    except pp.ParameterError as error:  # with so few repeats the targets may be impossible
        print("repeats", repeats, error)""")(bosons, draws)


def shapes(settings: Settings, draws: int) -> str:
    if settings[FREE]:
        return diagram(settings, draws)
    powers = [q for q in settings[controls.COMPARE] if q != settings[POWER]]
    others = [settings.set(POWER, q).at_kappa_of(settings) for q in powers]
    drawn, height = "model.partitions({draws})[-1:]", ""
    if settings[TAB] == "convergence":
        others, drawn = _stops(settings, every=4), "model.partitions(10, rng={seed})"
        height = textwrap.indent(f'{_HEIGHT}\nprint("height", pp.distance(height, normal))', "    ")
    return _filled(f"""{_loop(settings, others)}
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
    return _laws(settings, draws, _HEIGHT + heights, [("Y", "np.array(heights)", "height", "normal=normal")])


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
    return _ROUGH + _laws(settings, draws, "sample = model.sample({draws})", laws, every=4)


def extremes(settings: Settings, draws: int) -> str:
    start, kept = "sample = model.sample({draws})", "[sample.length > 0]" if settings[NON_EMPTY] else ""
    gumbel = ", gumbel=limit.largest_gumbel" if settings[LENGTH] > 1 or settings[POWER] == 1 else ""
    largest = "largest", f"sample.largest{kept}", "exact.largest", f"few_parts=limit.largest{gumbel}"
    if settings[RANK] > 1:
        start = """sample = model.sample({listed})
kth = np.array([parts[{k} - 1] if len(parts) >= {k} else 0 for parts in model.partitions({listed})])"""
        largest = "part {k}", f"kth{kept}", "exact.kth_largest({k})", "few_parts=limit.kth_largest({k})"
    values = f"sample.smallest{kept}" if kept else "np.where(sample.length > 0, sample.smallest, np.inf)"
    limits = "few_parts=limit.smallest, weibull=limit.smallest_weibull"
    return _laws(settings, draws, start, [largest, ("smallest", values, "exact.smallest", limits)])


def _laws(settings: Settings, draws: int, start: str, laws: list[_Law], every: int = 1) -> str:
    given = ".non_empty" if settings[NON_EMPTY] else ""
    named = "" if settings[TAB] == "height" else f"exact, limit = model.exact{given}, model.limit{given}\n"
    if settings[TAB] == "convergence":
        text = f"""def compare(name, exact, **limits):
    for label, law in limits.items():
        print(weight, length, name, label, "distance", pp.distance(exact, law), "error", exact.error)\n
{_loop(settings, _stops(settings, every))}\n    {named}"""
        calls = [f'    compare("{name}", {exact}, {limits})' for name, _, exact, limits in laws]
    else:
        inverse, tail, side = ("ppf", "cdf", "<=") if settings[TAB] in ("cdf", "qq") else ("isf", "sf", ">")
        text = f"""{{model}}\n{start}\n{named}
def compare(name, values, exact, **limits):
    x = exact.{inverse}(chances := {[1e-3, 1e-6, 1e-9] if shows_tails(settings) else [0.1, 0.5, 0.9]})
    print(name, "exact x", x, "P(X {side} x)", exact.{tail}(x), "mean", exact.mean(), "error", exact.error)
    print("of", len(values), "draws", np.sum(values[:, None] {side} x, axis=0), "are {side} x")
    for label, law in limits.items():
        print(label, law.{inverse}(chances), law.{tail}(x), "distance", pp.distance(exact, law))\n\n"""
        calls = [f'compare("{name}", {", ".join(law[:2] if settings[FREE] else law)})' for name, *law in laws]
    return _filled(text + "\n".join(calls))(settings, draws)


def _model(settings: Settings, **variables: str) -> str:
    model = model_of(settings)
    values = {each: getattr(model, each.name) for each in dataclasses.fields(model) if each.init}
    chosen = {each.name: repr(value) for each, value in values.items() if value != each.default} | variables
    return f"model = pp.Boltzmann({', '.join(f'{name}={value}' for name, value in chosen.items())})"


def _loop(settings: Settings, others: list[Settings]) -> str:
    rows = (f"({each[POWER]}, {WEIGHT.write(each[WEIGHT])}, {each[LENGTH]})" for each in [settings, *others])
    model = _model(settings, q="q", mean_weight="weight", mean_length="length")
    return f"for q, weight, length in [{', '.join(rows)}]:\n    {model}"


def _stops(settings: Settings, every: int) -> list[Settings]:
    """A share of the other stops of a Convergence curve, from those where all its laws exist."""
    others = [each for each in stops(settings, growing(settings)).values() if each is not settings]
    others = [each for each in others if each[LENGTH] > 1 or each[LENGTH] == settings[LENGTH]]
    if settings[GIVEN]:
        others = [each for each in others if given_length(each) ** each[POWER] < model_of(each).cutoff]
    return others[::every]


def _search(settings: Settings) -> str:
    n, m, scans = settings[controls.TARGET_WEIGHT], settings[controls.TARGET_LENGTH], settings[TAB] == "scan"
    target = f"None, {m}, mean_weight={n}" if settings[controls.ANY_WEIGHT] and not scans else f"{n}, {m}"
    theta = (with_window(settings) if scans else settings)[controls.THETA]
    options = f"{target}, q={settings[POWER]}, theta={theta}, delta={settings[controls.RISK]}"
    paper = f', method="paper", threshold="{settings[controls.THRESHOLD]}"'
    return options + paper if settings[METHOD] == "paper" else options

"""Python programs that recompute the numbers of a view, from its settings and its number of draws."""

from dataclasses import MISSING, fields

from powerparts._analysis.extremes import has_gumbel_law
from powerparts._version import __version__
from powerparts._web.frames.run import model_of
from powerparts._web.state import controls
from powerparts._web.state.controls import POWER, SEED, TAB, TARGET_LENGTH, TARGET_WEIGHT
from powerparts._web.state.settings import Settings
from powerparts._web.views.ensembles import HEAVIEST_CLASSICAL
from powerparts._web.views.search import with_window
from powerparts._web.views.shared.quantities import given_length
from powerparts._web.views.shared.sweeps import growing, stops

_HEAD = f"""\
# powerparts {__version__}. Another release draws from the same law, but may draw other partitions.
import numpy as np
import powerparts as pp

np.set_printoptions(precision=5, suppress=True)
"""
_MOMENTS = """\
pairs = np.array([sample.weight, sample.length], float)
for layer, mean, cov in [
    ("sample", pairs.mean(axis=1), np.cov(pairs)),
    ("exact", model.moments().mean, model.moments().cov),
    ("limit", model.limit.moments().mean, model.limit.moments().cov),
]:
    correlation = cov[0, 1] / np.sqrt(cov.diagonal().prod())
    print(layer, "means", mean, "variances", cov.diagonal(), "correlation", correlation)
"""
_DIAGRAM = """\
parts = partitions[-1]
print("N =", sum(parts), "M =", len(parts), "parts:", parts)
x = model.limit.scale * np.array([0.1, 0.5, 1, 2])
print("height", [sum(part >= at for part in parts) for at in x], "exact mean", model.exact.boundary_mean(x))
"""
_COVERAGE = """\
for layer, moments in [("limit", model.limit.moments()), ("exact", model.moments())]:
    scores = (pairs.T - moments.mean) / moments.deviation
    inverse = np.linalg.pinv([[1, moments.correlation], [moments.correlation, 1]])
    inside = np.mean((scores @ inverse * scores).sum(axis=1) <= -2 * np.log({alpha}))
    print("inside the", layer, "ellipse", inside)
"""
_HEIGHT = """\
least = np.ceil({x} * model.limit.scale)
heights = np.array([sum(part >= least for part in parts) for parts in model.partitions{draws}])
print("sample mean and variance of the height", heights.mean(), heights.var())
print("exact", model.exact.boundary_mean(least), model.exact.boundary_variance(least))
"""
_CLASSICAL = """\
for repeats in (None, 1):
    parts = pp.Boltzmann(1, {weight}, None, max_multiplicity=repeats).partitions({goal}, rng={seed})[-1]
    print("max_multiplicity", repeats, "N =", sum(parts), "M =", len(parts))
"""
_OCCUPATION = """\
from dataclasses import replace

for repeats in (model.max_multiplicity or 1, None):
    gas = replace(model, max_multiplicity=repeats, calibration="exact")
    lowest = 1 - gas.exact.boundary_mean(2) / gas.exact.boundary_mean(1)
    print("max_multiplicity", repeats, "temperature", 1 / gas.gamma, "fugacity", gas.z2, "lowest", lowest)
"""
_CONSTANTS = """\
q = {q}
for weight in 10.0 ** np.arange(1, 7):
    model = pp.Boltzmann(q, weight, None, delta=1e-15)
    small, large = model.gamma * weight ** (q / (q + 1)), model.moments().mean[1] / weight ** (1 / (q + 1))
    print("mean weight", weight, "c", small, "C", large)
"""
_DISTANCE = """
def distance(exact, limit):  # the widest gap between the distribution functions, on both sides of a step
    x = np.unique(exact.ppf(np.linspace(0, 1, 2001)[1:-1]))
    x = x.clip(None, 2.0**61)  # the smallest part of the empty partition is infinite
    return max(abs(exact.cdf(x) - limit.cdf(x)).max(), abs(exact.cdf(x - 1) - limit.cdf(x - 1e-6)).max())

"""
_NON_EMPTY = """
class NonEmpty:  # a law, given that the partition is not empty; the empty one lies at 0 or at infinity
    def __init__(self, law):
        low, high = law.cdf([0, 2**61])
        self.cdf = lambda x: (law.cdf(x) - low).clip(0) / (high - low)
        self.ppf = lambda p: law.ppf(low + p * (high - low))

"""
_LAW = """
drawn["{name}"] = values = {values}
exact = {exact}
limits = {limits}
x = np.unique(exact.ppf(np.linspace(0.01, 0.99, 9)))
print("{name}: x, then the distribution functions: sample, exact,", ", ".join(limits))
sampled = (values[:, None] <= x).sum(axis=0) / max(len(values), 1)
print(np.column_stack([x, sampled, exact.cdf(x), *(limit.cdf(x) for limit in limits.values())]))
distances["{name}"] = {{name: float(distance(exact, limit)) for name, limit in limits.items()}}
"""
_CONVERGENCE = """
from dataclasses import replace

for weight, length in {targets}:
    try:
        model = replace(model, mean_weight=weight, mean_length=length)
{laws}    except pp.ParameterError as error:
        print(weight, length, error)
"""
_AT_A_STOP = """\
        exact, limits = {exact}, {limits}
        found = {{name: float(distance(exact, limit)) for name, limit in limits.items()}}
        distances["{name}", weight, length] = found
"""

# A law's name, its values in `sample`, its member of `model.exact`, and those of `model.limit` by name.
_Law = tuple[str, str, str, dict[str, str]]


def whole(program: str) -> str:
    return program and _HEAD + program


def diagram(settings: Settings, draws: int) -> str:
    return f"{_model(settings)}partitions = model.partitions{_call(settings, draws)}\n{_DIAGRAM}"


def moments(settings: Settings, draws: int) -> str:
    return _sample(settings, draws) + _MOMENTS


def coverage(settings: Settings, draws: int) -> str:
    return moments(settings, draws) + _COVERAGE.format(alpha=settings[controls.ALPHA])


def height(settings: Settings, draws: int) -> str:
    return _model(settings) + _HEIGHT.format(x=settings[controls.PLACE], draws=_call(settings, draws))


def distributions(settings: Settings, draws: int) -> str:
    below = "_below_cutoff" if settings[controls.BELOW_CUTOFF] else ""
    weight = (
        "weight",
        "sample.weight",
        "weight",
        {"Poisson-Gamma": f"weight{below}", "Normal": "weight_normal"},
    )
    if settings[controls.GIVEN]:
        follows = settings[TAB] == "convergence" and not settings[controls.GIVEN_LENGTH]
        m = "max(round(length), 1)" if follows else given_length(settings)
        limits = {"Gamma": f"weight_given_length{below}({m})", "Normal": f"weight_given_length_normal({m})"}
        weight = "weight", f"sample.weight[sample.length == {m}]", f"weight_given_length({m})", limits
    length = "length", "sample.length", "length", {"Poisson": f"length{below}", "Normal": "length_normal"}
    start = _model(settings) if settings[TAB] == "convergence" else moments(settings, draws)
    return start + _compare(settings, [weight, length])


def extremes(settings: Settings, draws: int) -> str:
    model, smallest = model_of(settings), "np.where(sample.length, sample.smallest, np.inf)"
    gumbel = {"Gumbel": "largest_gumbel"} if has_gumbel_law(model) else {}
    laws = [
        ("largest", "sample.largest", "largest", {"Theorem 4.4": "largest"} | gumbel),
        ("smallest", smallest, "smallest", {"Theorem 4.4": "smallest", "Weibull": "smallest_weibull"}),
    ]
    start = _model(settings) if settings[TAB] == "convergence" else _sample(settings, draws)
    return start + _compare(settings, laws)


def classical(settings: Settings, draws: int) -> str:
    weight = min(settings[controls.WEIGHT], HEAVIEST_CLASSICAL)
    return _CLASSICAL.format(weight=weight, goal=draws, seed=settings[SEED])


def occupation(settings: Settings, draws: int) -> str:
    return _model(settings) + _OCCUPATION


def constants(settings: Settings, draws: int) -> str:
    return _CONSTANTS.format(q=settings[POWER])


def count(settings: Settings, draws: int) -> str:
    options = f"max_multiplicity={settings[controls.REPEATS]}, cumulative={settings[TAB] == 'cumulative'}"
    return f"print(pp.count({_target(settings)}, q={settings[POWER]}, {options}))\n"


def lattice(settings: Settings, draws: int) -> str:
    return f"print(pp.count({settings[TARGET_WEIGHT]}, 2, q={settings[POWER]}, cumulative=True))\n"


def search(settings: Settings, rounds: int) -> str:
    any_weight = f"None, {settings[TARGET_LENGTH]}, mean_weight={settings[TARGET_WEIGHT]}"
    target = any_weight if settings[controls.ANY_WEIGHT] else _target(settings)
    return f"print(pp.search({target}, {_search_options(settings)}))\n"


def scan(settings: Settings, rounds: int) -> str:
    settings = with_window(settings)
    return (
        f"results = pp.scan({_target(settings)}, {_search_options(settings)})\n"
        "print(np.unique([result.status for result in results.values()], return_counts=True))\n"
    )


def _model(settings: Settings) -> str:
    model = model_of(settings)
    arguments = [
        f"{each.name}={getattr(model, each.name)!r}"
        for each in fields(model)
        if each.init and (each.default is MISSING or each.default != getattr(model, each.name))
    ]
    readout = 'print("kappa", model.kappa, "z2", model.z2, "L", model.cutoff)'
    return f"model = pp.Boltzmann({', '.join(arguments)})\n{readout}\n"


def _call(settings: Settings, draws: int) -> str:
    return f"({draws}, rng={settings[SEED]}, method={settings[controls.METHOD]!r})"


def _sample(settings: Settings, draws: int) -> str:
    return f"{_model(settings)}sample = model.sample{_call(settings, draws)}\n"


def _compare(settings: Settings, laws: list[_Law]) -> str:
    """The three layers of each law or, on a Convergence tab, their distances at each stop of the curve."""
    words = [_spelt_out(law, settings[controls.NON_EMPTY] and "given" not in law[2]) for law in laws]
    if settings[TAB] == "convergence":
        moved = stops(settings, growing(settings)).values()
        targets = sorted((each[controls.WEIGHT], each[controls.LENGTH]) for each in moved)
        body = _CONVERGENCE.format(targets=targets, laws="".join(_AT_A_STOP.format(**each) for each in words))
    else:
        body = "".join(_LAW.format(**each) for each in words)
    helpers = _DISTANCE + _NON_EMPTY if settings[controls.NON_EMPTY] else _DISTANCE
    return f"{helpers}drawn, distances = {{}}, {{}}\n{body}print(*distances.items(), sep='\\n')\n"


def _spelt_out(law: _Law, non_empty: bool) -> dict[str, str]:
    """The limits for a growing ⟨M⟩, which follow the first, have no empty partition to leave out."""
    name, values, exact, limits = law
    main = "NonEmpty({})" if non_empty else "{}"
    entries = [
        f'"{label}": ' + ("{}" if index else main).format(f"model.limit.{member}")
        for index, (label, member) in enumerate(limits.items())
    ]
    return {
        "name": name,
        "values": f"{values}[sample.length > 0]" if non_empty else values,
        "exact": main.format(f"model.exact.{exact}"),
        "limits": f"{{{', '.join(entries)}}}",
    }


def _target(settings: Settings) -> str:
    return f"{settings[TARGET_WEIGHT]}, {settings[TARGET_LENGTH]}"


def _search_options(settings: Settings) -> str:
    options = f"q={settings[POWER]}, theta={settings[controls.THETA]}, delta={settings[controls.RISK]}"
    paper = f", method='paper', threshold={settings[controls.THRESHOLD]!r}"
    return f"{options}, rng={settings[SEED]}{paper if settings[controls.METHOD] == 'paper' else ''}"

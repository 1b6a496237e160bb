"""A Python program that recomputes the numbers of a view."""

from dataclasses import MISSING, fields

from powerparts._version import __version__
from powerparts._web import controls
from powerparts._web.controls import TAB
from powerparts._web.ensembles import HEAVIEST_CLASSICAL
from powerparts._web.page import Page
from powerparts._web.quantities import given_length
from powerparts._web.run import model_of
from powerparts._web.settings import Settings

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
_LAW = """\
values, exact, limit = {values}, model.exact.{law}, model.limit.{law}
x = np.unique(np.quantile(values, np.linspace(0.01, 0.99, 9), method="lower")) if len(values) else values
print("{law}: x, then its distribution function in the sample, exactly and in the limit")
print(np.column_stack([x, (values[:, None] <= x).mean(axis=0), exact.cdf(x), limit.cdf(x)]))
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
for repeats in (model.max_multiplicity or 1, None):
    gas = pp.Boltzmann(model.q, model.mean_weight, model.mean_length, max_multiplicity=repeats)
    lowest = 1 - gas.exact.boundary_mean(2) / gas.exact.boundary_mean(1)
    print("max_multiplicity", repeats, "temperature", 1 / gas.gamma, "fugacity", gas.z2, "lowest", lowest)
"""


def snippet(path: str, page: Page, settings: Settings) -> str:
    head = (
        f"# powerparts {__version__}. Another release draws from the same law, but may draw other "
        "partitions.\n"
    )
    head += "import numpy as np\nimport powerparts as pp\n\n"
    n, m, q = (
        settings[control] for control in (controls.TARGET_WEIGHT, controls.TARGET_LENGTH, controls.POWER)
    )
    if page.panel == "target":
        options = (
            f"q={q}, max_multiplicity={settings[controls.REPEATS]}, "
            f"cumulative={settings[TAB] == 'cumulative'}"
        )
        return head + (
            f"print(pp.count({n}, 2, q={q}, cumulative=True))\n"
            if settings[TAB] == "lattice"
            else f"print(pp.count({n}, {m}, {options}))\n"
        )
    if page.panel == "search":
        return head + _search(settings)
    return head + _model(settings) + _numbers(path, page, settings)


def _model(settings: Settings) -> str:
    model = model_of(settings)
    given = [field for field in fields(model) if field.init]
    arguments = [
        f"{each.name}={getattr(model, each.name)!r}"
        for each in given
        if each.default is MISSING or each.default != getattr(model, each.name)
    ]
    readout = 'print("kappa", model.kappa, "z2", model.z2, "L", model.cutoff)'
    return f"model = pp.Boltzmann({', '.join(arguments)})\n{readout}\n"


def _numbers(path: str, page: Page, settings: Settings) -> str:
    draws = f"({page.goal(settings)}, rng={settings[controls.SEED]}, method={settings[controls.METHOD]!r})\n"
    if (path, settings[TAB]) == ("/ensembles", "classical"):
        weight = min(settings[controls.WEIGHT], HEAVIEST_CLASSICAL)
        return _CLASSICAL.format(weight=weight, goal=page.goal(settings), seed=settings[controls.SEED])
    if (path, settings[TAB]) == ("/ensembles", "occupation"):
        return _OCCUPATION
    if path == "/shape" and page.size is controls.SIZE:
        return _HEIGHT.format(x=settings[controls.PLACE], draws=draws.rstrip())
    if page.size is not controls.SIZE:
        return f"partitions = model.partitions{draws}{_DIAGRAM}"
    lines = f"sample = model.sample{draws}{_MOMENTS}"
    if path == "/joint":
        return lines + _COVERAGE.format(alpha=settings[controls.ALPHA])
    if path == "/extremes":
        return lines + "".join(
            _LAW.format(
                values=f"sample.{law}[sample.length > 0]" if law == "smallest" else f"sample.{law}", law=law
            )
            for law in ("largest", "smallest")
        )
    if path == "/distributions" and settings[controls.GIVEN]:
        length = given_length(settings)
        return lines + _LAW.format(
            values=f"sample.weight[sample.length == {length}]", law=f"weight_given_length({length})"
        )
    if path == "/distributions":
        return lines + "".join(_LAW.format(values=f"sample.{law}", law=law) for law in ("weight", "length"))
    return lines


def _search(settings: Settings) -> str:
    n, paper, scan = (
        settings[controls.TARGET_WEIGHT],
        settings[controls.METHOD] == "paper",
        settings[TAB] == "scan",
    )
    target = (
        f"None, {settings[controls.TARGET_LENGTH]}, mean_weight={n}"
        if settings[controls.ANY_WEIGHT] and not scan
        else f"{n}, {settings[controls.TARGET_LENGTH]}"
    )
    options = (
        f"q={settings[controls.POWER]}, theta={settings[controls.THETA]}, "
        f"delta={settings[controls.RISK]}, rng={settings[controls.SEED]}"
    )
    options += f", method='paper', threshold={settings[controls.THRESHOLD]!r}" * paper
    if scan:
        return (
            f"results = pp.scan({target}, {options})\nprint(np.unique([result.status for result in "
            "results.values()], return_counts=True))\n"
        )
    return f"print(pp.search({target}, {options}))\n"

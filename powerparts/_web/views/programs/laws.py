"""The program of a view that compares a sample, an exact law and limit laws."""

from powerparts._web.state.controls import NON_EMPTY, TAB
from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.writing import boltzmann_call, filled, model_loop, other_stops
from powerparts._web.views.shared.quantities import shows_tails

_Law = tuple[str, str, str, str]  # in Python: its name, its drawn values, its exact law and its limits
_OUT_OF_REACH = """except pp.ParameterError as error:  # an exact law may be out of reach
    print(error)"""


def comparing(settings: Settings, draws: int, start: str, laws: list[_Law], every: int = 1) -> str:
    given = ".non_empty" if settings[NON_EMPTY] and not settings.is_fixed else ""
    named = f"exact, limit = model.exact{given}, model.limit{given}\n"
    if not settings.has_limits:
        named = f"exact = model.exact{given}\n"
    if settings[TAB] == "height":
        named = ""
    if settings[TAB] == "convergence":
        text = f"""def compare(name, exact, **limits):
    for label, law in limits.items():
        print(weight, length, name, label, "distance", pp.distance(exact, law), "error", exact.error)\n
{model_loop(settings, other_stops(settings, every))}\n    {named}"""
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
        calls = [_call(settings, *law) for law in laws]
        if settings.shows_both_ensembles:
            calls.insert(0, f"random = {boltzmann_call(settings)}")
        if settings.is_fixed:
            calls = ["try:", *(f"    {call}" for call in calls), _OUT_OF_REACH]
    return filled(text + "\n".join(calls))(settings, draws)


def _call(settings: Settings, name: str, values: str, exact: str, limits: str) -> str:
    others = [limits] if settings.has_limits and limits else []
    if settings.shows_both_ensembles:
        others.append(f"random=random.{exact}")
    return f'compare("{name}", {", ".join([values, exact, *others])})'

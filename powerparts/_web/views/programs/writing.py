"""What all programs are written with: their head, their model, and templates filled from the settings."""

import dataclasses
import textwrap
from collections.abc import Callable

from powerparts._family.family import Family
from powerparts._version import __version__
from powerparts._web.frames import ensemble_of, model_of
from powerparts._web.state import controls
from powerparts._web.state.controls import GIVEN, LENGTH, METHOD, POWER, WEIGHT
from powerparts._web.state.settings import Settings
from powerparts._web.views.shared.quantities import given_length
from powerparts._web.views.shared.sweeps import growing, stops

_MOST_PARTS = 2e7  # in a list of partitions: about 800 MB
_HEAD = f"# powerparts {__version__}. Another release draws from the same law, but may draw other partitions."
_IMPORTS = "collections", "dataclasses", "warnings", "numpy as np", "scipy", "powerparts as pp"
_UNBROKEN_MOD = "\u00a0mod\u00a0"  # it stands inside a string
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
    wrapper = textwrap.TextWrapper(104, subsequent_indent=" " * 8, break_long_words=False)
    lines = [wrapper.fill(line) for line in program.replace(" mod ", _UNBROKEN_MOD).splitlines()]
    return "\n".join([_HEAD, *imports, "", *lines, ""]).replace(_UNBROKEN_MOD, " mod ")


def filled(text: str) -> Callable[[Settings, int], str]:
    """In the text, braces hold a parameter of the link or one of the names below."""

    def write(settings: Settings, draws: int) -> str:
        values = {name: settings[control] for name, control in controls.LINKED.items()}
        seeded = f"rng={values['seed']}" + (
            ', method="paper"' if settings[METHOD] == "paper" and not settings.is_fixed else ""
        )
        values |= {"count": draws, "draws": f"{draws}, {seeded}", "cumulative": values["tab"] == "cumulative"}
        if "{family}" in text:
            values["family"] = family_arguments(settings)
        if "{model}" in text:  # a count or a search needs no possible model
            ensemble = ensemble_of(settings)
            most = int(_MOST_PARTS / (ensemble.length + 2))
            has_scale = settings.has_limits or (ensemble.family.limit_exponent and not ensemble.fixed)
            values["scale"] = "model.limit.scale" if has_scale else repr(ensemble.scale)
            values["exponent"] = ensemble.family.limit_exponent
            if draws > most and "partitions({draws})" in text:
                return ""
            values |= {"model": model_line(settings), "listed": f"{min(draws, most)}, {seeded}"}
        return text.format(**values)

    return write


def family_arguments(settings: Settings) -> str:
    """Such as "q=2, source='odd'": q, and the other arguments of the family that are off their defaults."""
    given, defaults = settings.family.arguments, Family().arguments
    named = [name for name in given if name == "q" or given[name] != defaults[name]]
    return ", ".join(f"{name}={given[name]!r}" for name in named)


def model_line(settings: Settings, **variables: str) -> str:
    if settings.is_fixed:
        target = f"{settings[controls.FIXED_WEIGHT]}, {settings.fixed_length}"
        return f"model = pp.Uniform({target}, {family_arguments(settings)})"
    return f"model = {boltzmann_call(settings, **variables)}"


def boltzmann_call(settings: Settings, **variables: str) -> str:
    model = model_of(settings)
    values = {each: getattr(model, each.name) for each in dataclasses.fields(model) if each.init}
    chosen = {each.name: repr(value) for each, value in values.items() if value != each.default} | variables
    return f"pp.Boltzmann({', '.join(f'{name}={value}' for name, value in chosen.items())})"


def model_loop(settings: Settings, others: list[Settings]) -> str:
    rows = (f"({each[POWER]}, {WEIGHT.write(each[WEIGHT])}, {each[LENGTH]})" for each in [settings, *others])
    model = model_line(settings, q="q", mean_weight="weight", mean_length="length")
    return f"for q, weight, length in [{', '.join(rows)}]:\n    {model}"


def other_stops(settings: Settings, every: int) -> list[Settings]:
    """A share of the other stops of a Convergence curve, from those where all its laws exist."""
    settings.require_limits()
    others = [each for each in stops(settings, growing(settings)).values() if each is not settings]
    others = [each for each in others if each[LENGTH] > 1 or each[LENGTH] == settings[LENGTH]]
    if settings[GIVEN]:
        others = [each for each in others if each.family.part(given_length(each)) < model_of(each).cutoff]
    return others[::every]

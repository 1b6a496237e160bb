"""What all programs are written with: their head, their drawing, and templates filled from the settings."""

import re
from collections.abc import Callable

from powerparts._version import __version__
from powerparts._web.frames import ensemble_of
from powerparts._web.shared.programs.calls import family_arguments
from powerparts._web.shared.programs.cutoffs import cutoff_lines
from powerparts._web.state import controls
from powerparts._web.state.controls import METHOD, MODES, OF_A_SCENE
from powerparts._web.state.settings import Settings

# It turns a natural logarithm into a number that may be too large or too small for a float.
FROM_LOG = """def from_log(log):
    any_size = decimal.Context(prec=7, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    return any_size.exp(decimal.Decimal(log))
"""
_MOST_PARTS = 2e7  # in a list of partitions: about 800 MB
_WIDTH = 104
_HEAD = f"# powerparts {__version__}. Another release draws from the same law, but may draw other partitions."
_STANDARD = (
    "collections",
    "contextlib",
    "dataclasses",
    "decimal",
    "fractions",
    "itertools",
    "math",
    "sys",
    "warnings",
)
_IMPORTS = *_STANDARD, "numpy as np", "scipy", "powerparts as pp"
_TOKEN = re.compile(r""""[^"]*"|'[^']*'|#.*|, |.""")  # a string, a comment, a comma or any other character
_PLOTS = "plots = figures("
_POINTS = """for name in plots:
    for curve in plots[name].data:
        print(name, curve.name, "x", curve.x, "y", curve.y)"""
_DRAWING = "for plot in plots.values():\n    plot.show()"


def whole(program: str, link: str) -> str:
    """Return a program between its imports and the drawing of its plots. An empty one prints their points."""
    program, drawing = program or _POINTS, _DRAWING
    if _PLOTS not in program:
        if "plots[" in program:
            program = f"{plots_line(link)}\n\n{program}"
        else:
            drawing = f"{plots_line(link)}\n{drawing}"
    imports = [f"import {name}" for name in _IMPORTS if re.search(rf"\b{name.split()[-1]}\.\w", program)]
    imports.append("from powerparts.dashboard import figures")
    return "\n".join([_HEAD, *imports, "", *map(_wrapped, program.splitlines()), "", drawing, ""])


def plots_line(link: str) -> str:
    """Return the line that fetches the plots of a link, without the modes that concern only a browser."""
    path, _, query = link.partition("?")
    modes = [control.name for control in (*MODES, *OF_A_SCENE)]
    kept = [setting for setting in query.split("&") if setting.partition("=")[0] not in modes]
    return f'{_PLOTS}"{path}?{"&".join(kept)}")'


def _wrapped(line: str) -> str:
    """Return a long line broken after commas inside brackets, where Python allows it."""
    pieces, depth = [""], 0
    for token in _TOKEN.findall(line):
        pieces[-1] += token
        depth += (token in "([{") - (token in ")]}")
        if token == ", " and depth:
            pieces.append("")
    indent = " " * (len(line) - len(line.lstrip()) + 8)
    lines = [pieces[0]]
    for piece in pieces[1:]:
        if len(lines[-1] + piece.rstrip()) > _WIDTH:
            lines.append(indent)
        lines[-1] += piece
    return "\n".join(each.rstrip() for each in lines)


def filled(
    text: str, ending: Callable[[Settings], list[str]] = cutoff_lines
) -> Callable[[Settings, int], str]:
    """Return a function that writes a program by filling a template from the settings and the draws.

    In the template, braces hold a parameter of the link or one of the names that `write` adds. A template
    with a `{model}` is followed by the lines of `ending`.
    """

    def write(settings: Settings, draws: int) -> str:
        values = {name: settings[control] for name, control in controls.LINKED.items()}
        seeded = f"rng={values['seed']}"
        if settings.in_effect(METHOD) == "paper":
            seeded += ', method="paper"'
        values |= {"count": draws, "draws": f"{draws}, {seeded}", "seeded": seeded}
        if "{family}" in text:
            values["family"] = family_arguments(settings)
        if "{model}" not in text:  # a count or a search needs no possible model
            return text.format(**values)
        ensemble = ensemble_of(settings)
        values["scale"] = "model.limit.scale" if settings.has_limits else repr(ensemble.scale)
        values["exponent"] = ensemble.family.limit_exponent
        values["model"] = f"model = {ensemble.as_python}"
        values["listed"] = f"{min(draws, most_listed(settings))}, {seeded}"
        return "\n".join([text.format(**values), *ending(settings)])

    return write


def most_listed(settings: Settings) -> int:
    """Return the most draws of which a program holds every part at once."""
    return int(_MOST_PARTS / (ensemble_of(settings).length + 2))

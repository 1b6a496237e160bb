"""The views that several pages share: a quantity's three layers, and its convergence."""

from collections.abc import Callable, Mapping

from powerparts._web.comparison import Comparison, compare, distances_of
from powerparts._web.controls import (
    BELOW_CUTOFF,
    FREE,
    GIVEN,
    GIVEN_LENGTH,
    LOG,
    NON_EMPTY,
    PLACE,
    TAB,
    WITHIN,
)
from powerparts._web.figures.convergence import convergence_figure
from powerparts._web.figures.histograms import distribution_function, histogram, quantile_plot
from powerparts._web.figures.style import Figure
from powerparts._web.paths import Path, follow
from powerparts._web.quantities import Quantity
from powerparts._web.run import Counts, Draws, Run, Tally
from powerparts._web.settings import Settings
from powerparts._web.view import Picture

QuantityOf = Callable[[Settings], Quantity]


def law_picture(
    run: Run, plotted: Mapping[str, QuantityOf], also: Callable[[Draws], Counts] = lambda _: {}
) -> tuple[Picture, Tally]:
    """A figure and a verdict for each quantity, in the view that the tab asks for."""
    comparisons, tally = compare(run, {name: of(run.settings) for name, of in plotted.items()}, also)
    settings, picture = run.settings, Picture(tally.size)
    for name, comparison in comparisons.items():
        verdict = comparison.verdict(with_limits=not settings[FREE])
        if settings[TAB] == "convergence":
            picture.figures[name], reach = _convergence(run, plotted[name], comparison.quantity)
            verdict = f"{reach}\n{verdict}".lstrip()
        else:
            picture.figures[name] = _figure(settings, comparison)
        picture.text[f"verdict-{name}"] = verdict
    return picture, tally


def path_picture(run: Run, path: Path, names: dict[str, str], title: str) -> tuple[Figure, str]:
    """The curves of a path, and where they come within the tolerance."""
    tolerance = run.settings[WITHIN]
    return convergence_figure(path, names, title, tolerance), path.verdict(names, tolerance)


def _convergence(run: Run, quantity_of: QuantityOf, quantity: Quantity) -> tuple[Figure, str]:
    conditions = [run.settings[control] for control in (BELOW_CUTOFF, GIVEN, GIVEN_LENGTH, NON_EMPTY, PLACE)]
    path = follow(run, f"{quantity_of.__name__} {conditions}", distances_of(quantity_of))
    names = {limit.layer: limit.name for limit in quantity.theorems}
    return path_picture(run, path, names, "distance from the exact law")


def _figure(settings: Settings, comparison: Comparison) -> Figure:
    if settings[TAB] == "qq":
        settings.require_chosen_length()
        return quantile_plot(comparison)
    return (distribution_function if settings[TAB] == "cdf" else histogram)(comparison, log=settings[LOG])

"""The views that several pages share: a quantity's three layers, and its convergence."""

from collections.abc import Callable, Mapping

from powerparts._web.comparison import Comparison, compare, distances_of, follow
from powerparts._web.controls import BELOW_CUTOFF, FREE, GIVEN, GIVEN_LENGTH, LOG, NON_EMPTY, PLACE, TAB
from powerparts._web.figures.convergence import convergence_figure
from powerparts._web.figures.histograms import distribution_function, histogram, quantile_plot
from powerparts._web.figures.style import Figure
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
    figures = {name: _figure(run, comparison, plotted[name]) for name, comparison in comparisons.items()}
    text = {
        f"verdict-{name}": comparison.verdict(with_limits=not run.settings[FREE])
        for name, comparison in comparisons.items()
    }
    return Picture(tally.size, figures, text), tally


def _figure(run: Run, comparison: Comparison, quantity_of: QuantityOf) -> Figure:
    settings = run.settings
    if settings[TAB] == "convergence":
        conditions = [settings[control] for control in (BELOW_CUTOFF, GIVEN, GIVEN_LENGTH, NON_EMPTY, PLACE)]
        path = follow(run, f"{quantity_of.__name__} {conditions}", distances_of(quantity_of))
        return convergence_figure(path, {limit.layer: limit.name for limit in comparison.quantity.limits})
    if settings[TAB] == "qq":
        settings.require_chosen_length()
        return quantile_plot(comparison)
    return (distribution_function if settings[TAB] == "cdf" else histogram)(comparison, log=settings[LOG])

"""What is plotted of Young diagrams: a panel of scaled ones, and their height at one place."""

import re
from collections.abc import Iterable
from functools import partial

from powerparts._analysis import diagrams as analysis
from powerparts._analysis.draws import Bins
from powerparts._analysis.laws import height_moments, least_part_at
from powerparts._laws.standard import Normal
from powerparts._support.arrays import Floats, Integers
from powerparts._support.numbers import typeset
from powerparts._web.frames import Run, ensemble_of
from powerparts._web.shared.cutoffs import cutoff_among_parts
from powerparts._web.shared.figures.style import RANDOM_LABEL
from powerparts._web.shared.quantities import Limit, Quantity, tails_of
from powerparts._web.shared.wording import exponent_name
from powerparts._web.state.controls import (
    PLACE,
)
from powerparts._web.state.settings import Settings
from powerparts._web.topics.shape.figures import (
    Behind,
    Panel,
    Scaling,
)


def height(settings: Settings, fixed_mean: float | None = None) -> Quantity:
    """Return Y(x), the number of parts from a scaled place x up, as a quantity.

    Theorem 5.6 centres its limit on the exact mean, which for the fixed ensemble is `fixed_mean`.
    """
    ensemble, place = ensemble_of(settings), settings[PLACE]
    least = least_part_at(ensemble, place)
    random_moments, normal_moments = height_moments(ensemble, place, fixed_mean)
    limits = [Limit("limit", "Normal", Normal(*normal_moments))] if normal_moments else []
    if settings.shows_both_ensembles:
        limits.append(Limit("random", RANDOM_LABEL, ensemble.boltzmann.exact.boundary(least), False))
    # The limit is centred on the exact mean. If that comes late, it must not move the bins.
    bins = Bins.covering(
        random_moments, None if ensemble.has_slow_laws else normal_moments, 72, 0, tails_of(settings)
    )
    return Quantity(
        f"{ensemble.model} height {place} {fixed_mean}",
        "Y",
        "height Y: the number of parts from x up",
        f"the height Y at x = {typeset(place, 3)}",
        bins,
        lambda draws: draws.heights(least),
        lambda _: ensemble.exact.boundary(least),
        limits,
        is_slow=ensemble.has_slow_laws,
        listing=True,
    )


def panel_of(run: Run, x: Floats, partitions: Iterable[Integers], exact: analysis.Band | None) -> Panel:
    """Return a panel of these diagrams, with their bands at the scaled places x."""
    ensemble, behind = run.ensemble, None
    if run.settings.shows_both_ensembles:
        behind = Behind(run.random_partitions(), analysis.exact_band(ensemble.random, x))
    limit = analysis.limit_band(ensemble, x)
    cutoff = cutoff_among_parts(ensemble, ensemble.scale)
    return Panel(run.model.q, ensemble.weight, scaling_of(run), cutoff, partitions, limit, exact, behind)


def own_scaling_of(run: Run) -> Scaling:
    """Return the scaling in which each diagram's own N and M take the places of the two means."""
    usual = scaling_of(run)
    scale_name, length_name = (re.sub("[⟨⟩]", "", name) for name in (usual.scale_name, usual.length_name))
    own_units = partial(analysis.own_units, run.ensemble)
    return usual._replace(scale_name=scale_name, length_name=length_name, own_units=own_units)


def scaling_of(run: Run) -> Scaling:
    """Return the units of the run's scaled diagrams, with their names."""
    ensemble, worded = run.ensemble, run.settings.worded
    exponent = ensemble.family.limit_exponent
    factor = exponent_name(run.settings) if exponent else ""
    return Scaling(ensemble.scale, ensemble.length, worded(f"{factor}⟨N⟩/⟨M⟩"), worded("⟨M⟩"), exponent)

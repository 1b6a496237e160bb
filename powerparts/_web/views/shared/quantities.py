"""The random integers that pages plot, each with its bins, its exact law and its limit laws."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws.exact import given_lengths
from powerparts._laws.families import Normal
from powerparts._laws.law import BEYOND, Law, NonEmpty
from powerparts._laws.weight.problem import centred_on
from powerparts._model.cutoffs import gumbel_shift
from powerparts._model.powers import level_grid, parts_of
from powerparts._model.ranges import staircase_weight
from powerparts._numbers import typeset
from powerparts._sampling.summary import LENGTH, WEIGHT, Bins, bulk
from powerparts._web.frames.run import Draws, model_of
from powerparts._web.state.controls import BELOW_CUTOFF, GIVEN, GIVEN_LENGTH, NON_EMPTY, PLACE, ZOOM
from powerparts._web.state.settings import Settings

TOLERANCE = 1e-4  # of an exact law on screen
_SMALL_WEIGHTS = 0.2  # the share of ⟨N⟩ that the zoom shows
_FEW_PARTS = "Theorem 4.4"


class Limit(NamedTuple):
    layer: str
    name: str
    law: Any
    has_density: bool = True  # otherwise it is drawn as its mass in each bin

    @property
    def label(self) -> str:
        return "Limit for few parts" if self.name == _FEW_PARTS else self.name

    @property
    def phrase(self) -> str:
        """Its name in a sentence."""
        if self.name == _FEW_PARTS:
            return "the limit for few parts"
        return f"the {self.name.lower() if self.name in ('Normal', 'Gamma') else self.name} law"


@dataclass(frozen=True)
class Quantity:
    """Bins count `root`-th roots of the laws' values.

    `key` settles the laws; the first limit is the main one. `subject` is its name in a sentence.
    """

    key: str
    symbol: str
    title: str
    subject: str
    bins: Bins
    values: Callable[[Draws], Integers]
    exact: Callable[[float], Law]  # from the seconds that it may take
    limits: list[Limit]
    root: float = 1
    listing: bool = False  # its values need every part
    zero_is_empty: bool = False  # only the empty partition has the value 0

    @property
    def theorems(self) -> list[Limit]:
        """The limits whose distance is worth following. The mean-gamma law is only a foil."""
        return [limit for limit in self.limits if limit.layer != "meangamma"]

    @property
    def ends(self) -> Integers:
        """The ends of the bins, in the laws' units."""
        return parts_of(self.bins.ends.clip(None, int(2 ** (61 / self.root))), self.root)

    def shares_under(self, limit: Limit) -> Floats:
        """The chance of each bin. A density on the integers' scale gives each integer the unit around it."""
        return np.diff(limit.law.cdf(self.bins.edges if limit.has_density else self.ends))


def given_length(settings: Settings) -> int:
    return int(settings[GIVEN_LENGTH] or max(round(model_of(settings)._length), 1))


def weight(settings: Settings) -> Quantity:
    model = model_of(settings)
    quantity = _weight_given(model, settings) if settings[GIVEN] else _whole_weight(model, settings)
    if settings[ZOOM]:
        return replace(quantity, bins=Bins.spanning(1, _SMALL_WEIGHTS * model.mean_weight, 48, least=1))
    return quantity


def length(settings: Settings) -> Quantity:
    model = model_of(settings)
    limit, truncated = model.limit, settings[BELOW_CUTOFF]
    quantity = Quantity(
        f"{model} length {truncated}",
        "M",
        "length M",
        "the length M",
        Bins.covering(bulk(model.moments(), LENGTH), bulk(limit.moments(), LENGTH), 72),
        lambda draws: draws.sample.length,
        lambda _: model.exact.length,
        [
            Limit("limit", "Poisson", limit.length_below_cutoff if truncated else limit.length, False),
            Limit("normal", "Normal", limit.length_normal),
        ],
    )
    return _non_empty(quantity) if settings[NON_EMPTY] else quantity


def largest(settings: Settings) -> Quantity:
    model = model_of(settings)
    limits = [Limit("limit", _FEW_PARTS, model.limit.largest, False)]
    if gumbel_shift(model.q, model._length) is not None:
        limits.append(Limit("normal", "Gumbel", model.limit.largest_gumbel, False))
    quantity = _extreme(
        model, "largest", limits, lambda draws: model._sampled.measure.level_of(draws.sample.largest)
    )
    return _non_empty(quantity) if settings[NON_EMPTY] else quantity


def smallest(settings: Settings) -> Quantity:
    model = model_of(settings)
    limits = [
        Limit("limit", _FEW_PARTS, model.limit.smallest, False),
        Limit("normal", "Weibull", model.limit.smallest_weibull, False),
    ]

    def levels(draws: Draws) -> Integers:
        return np.where(draws.sample.length, model._sampled.measure.level_of(draws.sample.smallest), BEYOND)

    quantity = _extreme(model, "smallest", limits, levels)
    return _non_empty(quantity, at_zero=False) if settings[NON_EMPTY] else quantity


def height(settings: Settings) -> Quantity:
    """Y(x), the number of parts from a scaled place x up. Theorem 5.6 centres it on its exact mean."""
    model = model_of(settings)
    least = math.ceil(settings[PLACE] * model.limit.scale)
    mean, deviation = float(model.exact.boundary_mean(least)), math.sqrt(model.exact.boundary_variance(least))
    spread = math.sqrt(model._length * model.limit.shape(settings[PLACE]))
    return Quantity(
        f"{model} height {settings[PLACE]}",
        "Y",
        "height Y: the number of parts from x up",
        f"the height Y at x = {typeset(settings[PLACE], 3)}",
        Bins.covering((mean, deviation), (mean, spread), 72),
        lambda draws: draws.heights(least),
        lambda _: model.exact._boundary(least),
        [Limit("limit", "Normal", Normal(mean, spread))],
        listing=True,
    )


def level_quantiles(model: Boltzmann, law: Law, chances: list[float]) -> Floats:
    """Nearly the quantiles of an extreme part's root among non-empty partitions, from one call."""
    levels = np.append(0, level_grid(model._sampled.measure.last, 150))
    rising = np.maximum.accumulate(law.cdf(parts_of(levels, model.q)))
    return np.ceil(np.interp(rising[0] + np.array(chances) * (rising[-1] - rising[0]), rising, levels))


def _whole_weight(model: Boltzmann, settings: Settings) -> Quantity:
    limit, truncated = model.limit, settings[BELOW_CUTOFF]
    quantity = Quantity(
        f"{model} weight {truncated}",
        "N",
        "weight N",
        "the weight N",
        # The empty partition is an atom, and is drawn apart.
        Bins.covering(bulk(model.moments(), WEIGHT), bulk(limit.moments(), WEIGHT), 64, least=1),
        lambda draws: draws.sample.weight,
        lambda seconds: model.exact._weight(None, TOLERANCE, seconds),
        [
            Limit("limit", "Poisson-Gamma", limit.weight_below_cutoff if truncated else limit.weight),
            Limit("normal", "Normal", limit.weight_normal),
            Limit("meangamma", "Mean-gamma", limit.weight_mean_gamma),
        ],
        zero_is_empty=True,
    )
    return _non_empty(quantity) if settings[NON_EMPTY] else quantity


def _weight_given(model: Boltzmann, settings: Settings) -> Quantity:
    limit, truncated, measure = model.limit, settings[BELOW_CUTOFF], model._sampled.measure
    count = int(given_lengths(measure).check(given_length(settings)))
    centred, part = centred_on(measure, count).moments(), model.mean_weight / model._length
    exact_bulk = float(centred.mean[WEIGHT]), centred._residual_deviation
    if count == measure.last * measure.cap:  # every level is taken
        exact_bulk = staircase_weight(model.q, count, measure.cap), 0.0
    gamma = (limit.weight_given_length_below_cutoff if truncated else limit.weight_given_length)(count)
    return Quantity(
        f"{model} weight given {count} {truncated}",
        "N",
        f"weight N given M = {count:,}",
        f"the weight N given M = {count:,}",
        Bins.covering(exact_bulk, (count * part, math.sqrt(count * model.q) * part), 64, least=1),
        lambda draws: draws.sample.weight[draws.sample.length == count],
        lambda seconds: model.exact._weight(count, TOLERANCE, seconds),
        [Limit("limit", "Gamma", gamma), Limit("normal", "Normal", limit.weight_given_length_normal(count))],
    )


def _extreme(
    model: Boltzmann, which: str, limits: list[Limit], values: Callable[[Draws], Integers]
) -> Quantity:
    law = getattr(model.exact, which)
    low, high = level_quantiles(model, law, [5e-4, 0.998])
    margin = 0.1 * (high - low)
    return Quantity(
        f"{model} {which}",
        "j",
        f"{which} part" if model.q == 1 else f"j, where the {which} part is j<sup>{model.q:g}</sup>",
        f"the {which} part",
        Bins.spanning(low - margin, high + margin, 64, least=1),
        values,
        lambda _: law,
        limits,
        model.q,
        zero_is_empty=which == "largest",
    )


def _non_empty(quantity: Quantity, *, at_zero: bool = True) -> Quantity:
    """The laws for a growing ⟨M⟩ have no empty partition, and stay as they are."""

    def conditioned(law: Law) -> Law:
        return NonEmpty(law, float(law.cdf(0) if at_zero else law.sf(BEYOND)), at_zero=at_zero)

    main, *others = quantity.limits
    return replace(
        quantity,
        key=f"{quantity.key} non-empty",
        values=lambda draws: quantity.values(draws)[draws.sample.length > 0],
        exact=lambda seconds: conditioned(quantity.exact(seconds)),
        limits=[main._replace(law=conditioned(main.law)), *others],
    )

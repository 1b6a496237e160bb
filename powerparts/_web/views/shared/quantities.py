"""The random integers that pages plot, each with its bins, its exact law and its limit laws."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from powerparts._analysis.draws import Draws
from powerparts._analysis.extremes import has_gumbel_law, level_quantiles
from powerparts._analysis.laws import (
    given_non_empty,
    height_bulks,
    height_law,
    least_part_at,
    weight_bulks_given,
    weight_law_within,
)
from powerparts._analysis.occupation import level_of
from powerparts._analysis.tuning import target_length
from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws.families import Normal
from powerparts._laws.law import BEYOND, Law
from powerparts._model.powers import parts_of
from powerparts._numbers import typeset
from powerparts._sampling.summary import LENGTH, WEIGHT, Bins, bulk
from powerparts._web.frames.run import model_of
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
    return int(settings[GIVEN_LENGTH] or max(round(target_length(model_of(settings))), 1))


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
    if has_gumbel_law(model):
        limits.append(Limit("normal", "Gumbel", model.limit.largest_gumbel, False))
    quantity = _extreme(model, "largest", limits, lambda draws: level_of(model, draws.sample.largest))
    return _non_empty(quantity) if settings[NON_EMPTY] else quantity


def smallest(settings: Settings) -> Quantity:
    model = model_of(settings)
    limits = [
        Limit("limit", _FEW_PARTS, model.limit.smallest, False),
        Limit("normal", "Weibull", model.limit.smallest_weibull, False),
    ]

    def levels(draws: Draws) -> Integers:
        return np.where(draws.sample.length, level_of(model, draws.sample.smallest), BEYOND)

    quantity = _extreme(model, "smallest", limits, levels)
    return _non_empty(quantity, at_zero=False) if settings[NON_EMPTY] else quantity


def height(settings: Settings) -> Quantity:
    """Y(x), the number of parts from a scaled place x up. Theorem 5.6 centres it on its exact mean."""
    model = model_of(settings)
    least = least_part_at(model, settings[PLACE])
    exact_bulk, limit_bulk = height_bulks(model, settings[PLACE])
    return Quantity(
        f"{model} height {settings[PLACE]}",
        "Y",
        "height Y: the number of parts from x up",
        f"the height Y at x = {typeset(settings[PLACE], 3)}",
        Bins.covering(exact_bulk, limit_bulk, 72),
        lambda draws: draws.heights(least),
        lambda _: height_law(model, least),
        [Limit("limit", "Normal", Normal(*limit_bulk))],
        listing=True,
    )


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
        lambda seconds: weight_law_within(model, None, TOLERANCE, seconds),
        [
            Limit("limit", "Poisson-Gamma", limit.weight_below_cutoff if truncated else limit.weight),
            Limit("normal", "Normal", limit.weight_normal),
            Limit("meangamma", "Mean-gamma", limit.weight_mean_gamma),
        ],
        zero_is_empty=True,
    )
    return _non_empty(quantity) if settings[NON_EMPTY] else quantity


def _weight_given(model: Boltzmann, settings: Settings) -> Quantity:
    limit, truncated, count = model.limit, settings[BELOW_CUTOFF], given_length(settings)
    exact_bulk, limit_bulk = weight_bulks_given(model, count)
    gamma = (limit.weight_given_length_below_cutoff if truncated else limit.weight_given_length)(count)
    return Quantity(
        f"{model} weight given {count} {truncated}",
        "N",
        f"weight N given M = {count:,}",
        f"the weight N given M = {count:,}",
        Bins.covering(exact_bulk, limit_bulk, 64, least=1),
        lambda draws: draws.sample.weight[draws.sample.length == count],
        lambda seconds: weight_law_within(model, count, TOLERANCE, seconds),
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
    main, *others = quantity.limits
    return replace(
        quantity,
        key=f"{quantity.key} non-empty",
        values=lambda draws: quantity.values(draws)[draws.sample.length > 0],
        exact=lambda seconds: given_non_empty(quantity.exact(seconds), at_zero=at_zero),
        limits=[main._replace(law=given_non_empty(main.law, at_zero=at_zero)), *others],
    )

"""The random integers that pages plot, each with its bins, its exact law and its limit laws."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from powerparts._analysis.draws import LENGTH, WEIGHT, Bins, Draws, bulk
from powerparts._analysis.extremes import has_gumbel_law, level_quantiles
from powerparts._analysis.laws import height_bulks, least_part_at, weight_bulks_given, weight_law_within
from powerparts._analysis.occupation import level_of
from powerparts._analysis.tuning import target_length
from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._family.powers import parts_of
from powerparts._laws.exact import ExactLaws
from powerparts._laws.families import Normal
from powerparts._laws.kinds import Quick
from powerparts._laws.law import BEYOND, Law
from powerparts._laws.limit import LimitLaws
from powerparts._numbers import typeset
from powerparts._web.frames.run import model_of
from powerparts._web.state.controls import (
    BELOW_CUTOFF,
    GIVEN,
    GIVEN_LENGTH,
    LOG,
    NON_EMPTY,
    PLACE,
    RANK,
    TAB,
    ZOOM,
)
from powerparts._web.state.settings import Settings
from powerparts._web.views.shared.wording import rank_name

TOLERANCE = 1e-4  # of an exact law on screen
_SMALL_WEIGHTS = 0.2  # the share of ⟨N⟩ that the zoom shows
_FEW_PARTS = "Theorem 4.4"
_RAREST_PART = 1e-9  # the tails of an extreme part that the bins leave out, on a logarithmic axis

Values = Callable[[Draws], Integers]


class Limit(NamedTuple):
    layer: str
    name: str
    law: Any
    has_density: bool = True  # otherwise it is drawn as its mass in each bin

    @property
    def quick(self) -> Quick:
        return Quick(self.law)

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
    values: Values
    exact: Callable[[float], Law]  # from the seconds that it may take
    limits: list[Limit]
    root: float = 1
    listing: bool = False  # its values need every part
    fewest_parts: int = 0  # if set, the value is 0 exactly where a partition has fewer parts
    rarest: float = 1e-15  # the foot of a logarithmic axis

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
        return np.diff(limit.quick.cdf(self.bins.edges if limit.has_density else self.ends))


def given_length(settings: Settings) -> int:
    return int(settings[GIVEN_LENGTH] or max(round(target_length(model_of(settings))), 1))


def weight(settings: Settings) -> Quantity:
    model = model_of(settings)
    quantity = _weight_given(model, settings) if settings[GIVEN] else _whole_weight(model, settings)
    if settings[ZOOM]:
        return replace(quantity, bins=Bins.spanning(1, _SMALL_WEIGHTS * model.mean_weight, 48, least=1))
    return quantity


def length(settings: Settings) -> Quantity:
    model, (exact, limit), truncated = model_of(settings), _laws(settings), settings[BELOW_CUTOFF]
    return Quantity(
        f"{model} length {truncated} {settings[NON_EMPTY]}",
        "M",
        "length M",
        "the length M",
        Bins.covering(bulk(model.moments(), LENGTH), bulk(limit.moments(), LENGTH), 72, 0, _tails(settings)),
        _kept(settings, lambda draws: draws.sample.length),
        lambda _: exact.length,
        [
            Limit("limit", "Poisson", limit.length_below_cutoff if truncated else limit.length, False),
            Limit("normal", "Normal", limit.length_normal),
        ],
    )


def largest(settings: Settings) -> Quantity:
    model, (exact, limit), rank = model_of(settings), _laws(settings), settings[RANK]
    limits = [Limit("limit", _FEW_PARTS, limit.kth_largest(rank), False)]
    if rank == 1 and has_gumbel_law(model):
        limits.append(Limit("normal", "Gumbel", limit.largest_gumbel, False))
    law = exact.kth_largest(rank)
    quantity = _extreme(
        settings, rank_name(rank), law, limits, lambda draws: level_of(model, draws.kth_largest(rank))
    )
    return replace(quantity, listing=rank > 1, fewest_parts=rank)


def smallest(settings: Settings) -> Quantity:
    model, (exact, limit) = model_of(settings), _laws(settings)
    limits = [
        Limit("limit", _FEW_PARTS, limit.smallest, False),
        Limit("normal", "Weibull", limit.smallest_weibull, False),
    ]

    def levels(draws: Draws) -> Integers:
        return np.where(draws.sample.length, level_of(model, draws.sample.smallest), BEYOND)

    return _extreme(settings, "smallest", exact.smallest, limits, levels)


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
        Bins.covering(exact_bulk, limit_bulk, 72, 0, _tails(settings)),
        lambda draws: draws.heights(least),
        lambda _: model.exact.boundary(least),
        [Limit("limit", "Normal", Normal(*limit_bulk))],
        listing=True,
    )


def _whole_weight(model: Boltzmann, settings: Settings) -> Quantity:
    (exact, limit), truncated = _laws(settings), settings[BELOW_CUTOFF]
    return Quantity(
        f"{model} weight {truncated} {settings[NON_EMPTY]}",
        "N",
        "weight N",
        "the weight N",
        # The empty partition is an atom, and is drawn apart.
        Bins.covering(bulk(model.moments(), WEIGHT), bulk(limit.moments(), WEIGHT), 64, 1, _tails(settings)),
        _kept(settings, lambda draws: draws.sample.weight),
        lambda seconds: weight_law_within(exact, None, TOLERANCE, seconds),
        [
            Limit("limit", "Poisson-Gamma", limit.weight_below_cutoff if truncated else limit.weight),
            Limit("normal", "Normal", limit.weight_normal),
            Limit("meangamma", "Mean-gamma", limit.weight_mean_gamma),
        ],
        fewest_parts=1,
    )


def _weight_given(model: Boltzmann, settings: Settings) -> Quantity:
    limit, truncated, count = model.limit, settings[BELOW_CUTOFF], given_length(settings)
    gamma = (limit.weight_given_length_below_cutoff if truncated else limit.weight_given_length)(count)
    return Quantity(
        f"{model} weight given {count} {truncated}",
        "N",
        f"weight N given M = {count:,}",
        f"the weight N given M = {count:,}",
        Bins.covering(*weight_bulks_given(model, count), 64, 1, _tails(settings)),
        lambda draws: draws.sample.weight[draws.sample.length == count],
        lambda seconds: weight_law_within(model.exact, count, TOLERANCE, seconds),
        [Limit("limit", "Gamma", gamma), Limit("normal", "Normal", limit.weight_given_length_normal(count))],
    )


def _extreme(settings: Settings, which: str, law: Law, limits: list[Limit], values: Values) -> Quantity:
    model, (left, right) = model_of(settings), _tails(settings)
    low, high = level_quantiles(
        model, law, [_RAREST_PART if left else 5e-4, 1 - _RAREST_PART if right else 0.998]
    )
    margin = 0.1 * (high - low)
    return Quantity(
        f"{model} {which} {settings[NON_EMPTY]}",
        "j",
        f"{which} part" if model.q == 1 else f"j, where the {which} part is j<sup>{model.q:g}</sup>",
        f"the {which} part",
        Bins.spanning(low - margin, high + margin, 64, least=1),
        _kept(settings, values),
        lambda _: law,
        limits,
        model.q,
        rarest=_RAREST_PART / 100,
    )


def _laws(settings: Settings) -> tuple[ExactLaws, LimitLaws]:
    model = model_of(settings)
    return (
        (model.exact.non_empty, model.limit.non_empty) if settings[NON_EMPTY] else (model.exact, model.limit)
    )


def _kept(settings: Settings, values: Values) -> Values:
    if not settings[NON_EMPTY]:
        return values
    return lambda draws: values(draws)[draws.sample.length > 0]


def _tails(settings: Settings) -> tuple[bool, bool]:
    """Whether a logarithmic axis shows the left tail, and the right one."""
    return shows_tails(settings), shows_tails(settings) and settings[TAB] != "cdf"


def shows_tails(settings: Settings) -> bool:
    return bool(settings[LOG]) and settings[TAB] in ("histogram", "height", "cdf")

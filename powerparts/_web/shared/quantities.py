"""A random integer that a page plots, with its bins, its exact law and its limit laws."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from powerparts._analysis.draws import Bins, Draws
from powerparts._analysis.ensemble import Ensemble
from powerparts._analysis.extremes import parts_on
from powerparts._family.family import Family
from powerparts._laws.kinds import Quick
from powerparts._laws.law import Law
from powerparts._support.arrays import Floats, Integers
from powerparts._web.frames import ensemble_of
from powerparts._web.state.controls import (
    LOG,
    NON_EMPTY,
    TAB,
)
from powerparts._web.state.ensemble_kinds import RandomKind
from powerparts._web.state.settings import Settings

TOLERANCE = 1e-4  # of an exact law on screen
_FEW_PARTS = RandomKind.few_parts_law

Values = Callable[[Draws], Integers]


class Limit(NamedTuple):
    """A law that is drawn beside the exact one, in the look of a layer."""

    layer: str
    name: str
    law: Any
    has_density: bool = True  # otherwise it is drawn as its mass in each bin

    @property
    def quick(self) -> Quick:
        return Quick(self.law)

    @property
    def label(self) -> str:
        """Return the law's name on a plot."""
        return "Limit for few parts" if self.name == _FEW_PARTS else self.name

    @property
    def phrase(self) -> str:
        """Return the law's name in a sentence."""
        if self.name == _FEW_PARTS:
            return "the limit for few parts"
        return f"the {self.name.lower() if self.name in ('Normal', 'Gamma') else self.name} law"


@dataclass(frozen=True)
class Quantity:
    """A random integer, and all that is needed to plot its sample and its laws.

    `key` settles the laws, and names them in the cache. `subject` is its name in a sentence. The first of its
    `limits` is the main one. If the laws' values are parts of a `family`, the bins count their levels.
    """

    key: str
    symbol: str
    title: str
    subject: str
    bins: Bins
    values: Values
    exact: Callable[[float], Law]  # from the seconds that it may take
    limits: list[Limit]
    family: Family | None = None
    ticks: dict[int, str] | None = None  # the parts on some levels, where those are not their roots
    is_slow: bool = False  # the exact law has no quick version, and may be out of reach
    listing: bool = False  # its values need every part
    fewest_parts: int = 0  # if set, the value is 0 exactly where a partition has fewer parts
    rarest: float = 1e-15  # the foot of a logarithmic axis
    has_distances: bool = True  # otherwise its limits are only drawn

    @property
    def compared(self) -> list[Limit]:
        """Return the laws whose distance is worth following.

        The mean-gamma law is only there for contrast.
        """
        return [limit for limit in self.limits if self.has_distances and limit.layer != "meangamma"]

    @property
    def theorems(self) -> list[Limit]:
        """Return the compared laws that are limits, and so not the Boltzmann law behind the fixed one."""
        return [limit for limit in self.compared if limit.layer != "random"]

    @property
    def ends(self) -> Integers:
        """Return the ends of the bins in the laws' units."""
        return parts_on(self.family, self.bins.ends) if self.family else self.bins.ends

    def shares_under(self, limit: Limit) -> Floats:
        """Return a limit law's chance of each bin. A density gives each integer the unit around it."""
        return np.diff(limit.quick.cdf(self.bins.edges if limit.has_density else self.ends))


def conditioned_ensemble(settings: Settings) -> Ensemble:
    """Return the ensemble of the settings, given a non-empty partition if they ask for that."""
    ensemble = ensemble_of(settings)
    return ensemble.non_empty if settings[NON_EMPTY] else ensemble


def conditioned_values(settings: Settings, values: Values) -> Values:
    """Return the function `values`, changed to leave out empty partitions if the settings say so."""
    if not settings[NON_EMPTY]:
        return values
    return lambda draws: values(draws)[draws.sample.length > 0]


def tails_of(settings: Settings) -> tuple[bool, bool]:
    """Return whether a logarithmic axis shows the left tail, and whether it shows the right one."""
    return shows_tails(settings), shows_tails(settings) and settings[TAB] != "cdf"


def shows_tails(settings: Settings) -> bool:
    return bool(settings[LOG]) and settings[TAB] in ("histogram", "height", "cdf")

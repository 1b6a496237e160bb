"""What a view says of itself, from which its page and the panel are laid out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, Self, TypeVar

from powerparts._web.state.control_kinds import Control, Switch
from powerparts._web.state.controls import FIXED, SIZE, TAB
from powerparts._web.state.settings import Settings


class Theorem(NamedTuple):
    """A result that a view illustrates, as the fold under its plots states it."""

    title: str
    statement: str
    formulas: tuple[str, ...]  # TeX, short enough for a phone
    conditions: str
    ensembles: str = "none 0 1 both"  # those beside which it shows


class Layer(NamedTuple):
    """What a switch shows or hides on a view, and what the key under the plots says of it."""

    switch: Switch
    name: str
    meaning: str = ""


@dataclass(frozen=True, kw_only=True)
class Description:
    """All that a view says of itself.

    `size` is the control that says how many draws the view gathers; without one it shows a draw at a time.
    `controls` and `layers` are all the others that it responds to, and the panel hides the rest.
    """

    question: str
    note: str = ""  # ends the key under the plots
    controls: tuple[Control, ...] = ()
    layers: tuple[Layer, ...] = ()
    theorems: tuple[Theorem, ...] = ()
    size: Control | None = SIZE
    panel: str = "model"  # "model" if it draws from the model of the settings; else "search", "other", "none"
    plots_are_the_answer: bool = False  # then `hide` covers them; otherwise it leaves the sample in view
    telling: Control | None = None  # the slider that shows most, where `frames/scenes.py` would guess another
    has_range: bool = False  # the panel shows n and θ as From and To
    idle: Callable[[Settings], tuple[Control, ...]] = lambda settings: ()  # controls that do nothing just now
    defaults: Callable[[Settings], Mapping[str, Any]] = lambda settings: {}
    suits: Callable[[Settings], bool] = lambda settings: True  # a page opens on its first view that does

    def at(self, settings: Settings) -> tuple[Self, Settings]:
        """Return this view, and the settings with its own defaults and its choice of ensembles."""
        defaults, heeds_fixed = self.defaults(settings), FIXED in self.controls
        return self, replace(settings, defaults=defaults, heeds_fixed=heeds_fixed, has_range=self.has_range)


V = TypeVar("V", bound=Description)


@dataclass(frozen=True)
class Tabs(Generic[V]):
    """Several views on one page, by the values of `TAB`."""

    views: dict[str, V]

    def at(self, settings: Settings) -> tuple[V, Settings]:
        """Return the view that these settings ask for, and the settings with its tab."""
        if (tab := settings[TAB]) not in self.views:
            tab = next(name for name, view in self.views.items() if view.suits(settings))
        return self.views[tab].at(settings.set(TAB, tab))

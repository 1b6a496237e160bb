"""What a page is to the shell: a layout, and a view or one for each tab."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import dash
from dash import dcc, html
from dash.development.base_component import Component

from powerparts._search.job import ROUND_SECONDS
from powerparts._web.config import config
from powerparts._web.control_kinds import Control
from powerparts._web.controls import MOST_DRAWS, ROUNDS, SIZE, TAB, UPTO
from powerparts._web.figures.style import Figure
from powerparts._web.run import Run
from powerparts._web.settings import Settings

_PLAY_GROWTH = 1.12
_FREE_ROUNDS = 60


@dataclass(frozen=True)
class Picture:
    """A figure for each plot and a line for each text slot, made from `drawn` draws."""

    drawn: int
    figures: dict[str, Figure] = field(default_factory=dict)
    text: dict[str, str] = field(default_factory=dict)
    limits: str = ""  # "proved" if the limit layers are not those of the panel's model
    finished: bool = False  # a search has its answer


@dataclass(frozen=True)
class View:
    """`program` writes the Python that recomputes a picture, from the settings and the number of draws.

    `size` is the control that says how many draws the view gathers. Without one it shows a draw at a time.
    """

    draw: Callable[[Run], Picture]
    program: Callable[[Settings, int], str] = lambda settings, draws: ""
    size: Control | None = SIZE
    panel: str = "model"  # the controls beside it: "model", "search", "target" or "none"

    def at(self, settings: Settings) -> tuple["View", Settings]:
        return self, settings

    def total(self, settings: Settings) -> int:
        return int(settings[self.size]) if self.size else MOST_DRAWS

    def goal(self, settings: Settings) -> int:
        total = self.total(settings)
        return int(min(settings[UPTO] or (total if self.size else 1), total))

    def transport(self, settings: Settings) -> dict[str, Any]:
        """Where Step and Play go next, and after what pause. Play speeds up as draws gather."""
        goal, total = self.goal(settings), self.total(settings)
        step = goal % total + 1
        play = max(step, int(goal * _PLAY_GROWTH)) if self.size and step > 1 else step
        pause = max(60, 500 // goal**0.5) if self.size else 900
        return {
            "goal": goal,
            "total": total,
            "step": step,
            "play": play if play < total else None,
            "pause": pause,
        }

    def progress(self, settings: Settings, drawn: int) -> str:
        total = self.total(settings)
        if not self.size:
            return f"Draw {drawn:,}"
        return f"{drawn:,}{f' of {total:,}' * (drawn < total)} draw{'s' * (total > 1)}"


@dataclass(frozen=True)
class SearchView(View):
    """It counts rounds of a search instead of draws. A few come unasked; Run allows them all."""

    panel: str = "search"

    def total(self, settings: Settings) -> int:
        return min(int(config().max_seconds / ROUND_SECONDS), int(ROUNDS.allowed.high))

    def goal(self, settings: Settings) -> int:
        return min(int(settings[ROUNDS] or _FREE_ROUNDS), self.total(settings))


@dataclass(frozen=True)
class Tabs:
    """Several views on one page, by the values of `TAB`."""

    views: dict[str, View]

    def at(self, settings: Settings) -> tuple[View, Settings]:
        """The view that these settings ask for, and the settings with its tab."""
        tab = settings[TAB] if settings[TAB] in self.views else next(iter(self.views))
        return self.views[tab], settings.set(TAB, tab)


def register_page(
    module: str,
    path: str,
    name: str,
    views: View | Tabs,
    *parts: Component | Callable[[], Component],
    order: int | None,
) -> None:
    """A part that is slow to build may be a function. Without an `order` the page is left out of the menu."""

    def layout(**_query: str) -> Component:
        marker = dcc.Store(id={"role": "page", "name": path}, data=path)  # tells the gate that it has arrived
        children = [marker, *(part() if callable(part) else part for part in parts)]
        # Without an id, React would reuse the last page's elements, and with them its typeset formulas.
        label = f"page-{path.strip('/') or 'home'}"
        return html.Div(children, id=label, className=f"page {label}")

    title = "powerparts" if path == "/" else f"{name} · powerparts"
    dash.register_page(module, path=path, name=name, title=title, order=order, layout=layout, views=views)


def views_at(path: str) -> View | Tabs:
    return {page["path"]: page["views"] for page in dash.page_registry.values()}[path]

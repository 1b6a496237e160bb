"""What a page is to the shell: a layout, and a function from a run to a picture."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from powerparts._search.job import ROUND_SECONDS
from powerparts._web.config import config
from powerparts._web.control_kinds import Control
from powerparts._web.controls import MOST_DRAWS, ROUNDS, SIZE, TAB, UPTO
from powerparts._web.run import Run
from powerparts._web.settings import Settings

Figure = dict[str, Any]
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
class Page:
    """Passed to `dash.register_page` as `page`.

    `size` is the control that says how many draws the page gathers. Without one it shows a draw at a time.
    """

    draw: Callable[[Run], Picture]
    size: Control | None = SIZE
    panel: str = "model"  # the controls beside it: "model", "search", "target" or "none"

    def at(self, settings: Settings) -> tuple["Page", Settings]:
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
class SearchPage(Page):
    """It counts rounds of a search instead of draws. A few come unasked; Run allows them all."""

    panel: str = "search"

    def total(self, settings: Settings) -> int:
        return min(int(config().max_seconds / ROUND_SECONDS), int(ROUNDS.allowed.high))

    def goal(self, settings: Settings) -> int:
        return min(int(settings[ROUNDS] or _FREE_ROUNDS), self.total(settings))


@dataclass(frozen=True)
class Tabs:
    """Several views on one page, by the values of `TAB`."""

    views: dict[str, Page]

    def at(self, settings: Settings) -> tuple[Page, Settings]:
        """The view that these settings ask for, and the settings with its tab."""
        tab = settings[TAB] if settings[TAB] in self.views else next(iter(self.views))
        return self.views[tab], settings.set(TAB, tab)

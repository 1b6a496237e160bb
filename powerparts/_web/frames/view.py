"""What a view is to the server: how it draws a picture, and how far that has to go."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from powerparts._search.job import ROUND_SECONDS
from powerparts._support.wording import counted
from powerparts._web.frames.run import Run
from powerparts._web.frames.runs import start_run
from powerparts._web.layout.description import Description, Tabs
from powerparts._web.layout.menu import page_at
from powerparts._web.schema import FigureDict, LimitStatus, Playback
from powerparts._web.state.config import config
from powerparts._web.state.control_kinds import Control
from powerparts._web.state.controls import DIAGRAMS, MOST_DRAWS, ROUNDS, SIZE, UPTO
from powerparts._web.state.settings import Settings

_PLAY_GROWTH = 1.12  # the factor by which each frame of Play raises the draws
_FREE_ROUNDS = 60  # of a search, before the visitor is asked to go on


@dataclass(frozen=True)
class Picture:
    """A figure for each plot and a line for each text slot, made from `drawn` draws.

    The slot "answer" answers the view's question, and "try" suggests what to do next.
    """

    drawn: int
    figures: dict[str, FigureDict] = field(default_factory=dict)
    text: dict[str, str] = field(default_factory=dict)
    limits: LimitStatus = ""  # "proved" if the limit layers are not those of the panel's model
    finished: bool = False  # a search has its answer
    speaks_of_cutoffs: bool = False  # otherwise a noticeable cutoff gets a sentence at the end of the answer
    # By plot, what the answer rests on and no public name gives. A program finds it in `layout.meta`.
    workings: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class View(Description):
    """One tab of a page: its description, and the functions that draw it and write its program.

    `program` takes the settings and the number of draws, and returns the Python that recomputes the picture.
    Where it returns nothing, the view's program prints the points of its plots.
    """

    draw: Callable[[Run], Picture]
    program: Callable[[Settings, int], str] = lambda settings, draws: ""
    _: KW_ONLY
    # For a saved table: by plot and curve, the digits of counts that a float would round.
    counts_in_full: Callable[[Settings], dict[str, dict[str, list[str]]]] = lambda settings: {}
    # Where the view's own button leads from these settings, if anywhere.
    further: Callable[[Settings], Settings | None] = lambda settings: None
    # The settings after an edit, given those before it, with whatever the view moves along.
    follow: Callable[[Settings, Settings], Settings] = lambda before, after: after

    def total(self, settings: Settings) -> int:
        """Return the number of draws in the whole sample."""
        return int(settings[self.size]) if self.size else MOST_DRAWS

    def goal(self, settings: Settings) -> int:
        """Return the number of draws that the finished picture shows. Step and Play may keep it low."""
        if self.size:
            return settings.draws_shown(self.size)
        return int(min(settings[UPTO] or 1, MOST_DRAWS))

    def playback(self, settings: Settings, most: int = MOST_DRAWS) -> Playback:
        """Return where Step and Play go next, and after what pause. Play speeds up as draws gather."""
        goal, total = min(self.goal(settings), most), min(self.total(settings), most)
        step = goal % total + 1
        play = max(step, int(goal * _PLAY_GROWTH)) if self.size and step > 1 else step
        pause = max(60, 500 // goal**0.5) if self.size else 900
        return Playback(goal=goal, total=total, step=step, play=play if play < total else None, pause=pause)

    def final_draws(self, settings: Settings) -> int:
        """Return the number of draws in the finished picture: the goal, or what the server affords of it."""
        goal = self.goal(settings)
        return start_run(settings, goal).final_draws(held=self.size is DIAGRAMS) if self.size else goal

    def progress(self, run: Run, drawn: int) -> str:
        """Return the line under the buttons that says how far the sample has got."""
        settings, most = run.settings, run.most
        if not self.size:
            return f"Draw number {drawn:,}"
        if drawn < (total := min(self.total(settings), most)):
            return f"{drawn:,} of {total:,} draws"
        if most >= self.total(settings):
            return counted(total, "draw")
        if self.size is SIZE and run.affords_more():
            return f"{counted(total, 'draw')}; raise Size for more"
        return f"{counted(total, 'draw')}, all that this server affords"


@dataclass(frozen=True)
class SearchView(View):
    """A view that counts a search's rounds instead of draws. A few come unasked; a button allows all."""

    _: KW_ONLY
    size: Control | None = None
    panel: str = "search"
    plots_are_the_answer: bool = True

    def total(self, settings: Settings) -> int:
        return self.most_rounds()

    @staticmethod
    def most_rounds() -> int:
        return min(int(config().max_seconds / ROUND_SECONDS), int(ROUNDS.allowed.high))

    def goal(self, settings: Settings) -> int:
        return min(int(settings[ROUNDS] or _FREE_ROUNDS), self.total(settings))


def views_at(path: str) -> View | Tabs[View]:
    """Return the view, or the tabs, of the page at a path."""
    return page_at(path)["views"]

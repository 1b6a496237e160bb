"""What a page draws from: the model of some settings, and as much work on it as this frame affords."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from powerparts._analysis.draws import Draws, sampler_of
from powerparts._analysis.ensemble import Ensemble
from powerparts._arrays import Integers
from powerparts._boltzmann import Boltzmann
from powerparts._sampling.sampler import Sampler, key_of
from powerparts._web.frames.cache import cache
from powerparts._web.frames.fixed_draws import affordable_sampler, most_draws, quick_sampler
from powerparts._web.frames.models import ensemble_of
from powerparts._web.frames.work_limits import check_count, check_size
from powerparts._web.state import controls
from powerparts._web.state.settings import Settings

# Work in the sampler's steps: about 2 ms, 25 ms and 200 ms.
_DRAG_FRAME = 5e5
_FIRST_FRAME = 6e6
_LATER_FRAME = 5e7
_THREADS = 2  # for one frame
_LATE_SECONDS = 0.15

Counts = dict[str, np.ndarray]
CountsOf = Callable[[Draws], Counts]
T = TypeVar("T")


@dataclass(frozen=True)
class Tally:
    size: int
    counts: Counts


@dataclass(frozen=True)
class BrowserState:
    """How far the browser has got with these settings."""

    draws: int = 0
    stage: int = 0  # the frames that it has asked for since the first
    dragging: bool = False
    figures_only: bool = False  # it will show the figures alone, so a view may leave its text out
    origin: Settings | None = None  # where the drag began


FRESH_BROWSER = BrowserState()


class Run:
    """`goal` is the number of draws that the finished picture shows.

    The fixed ensemble lowers it to the `most` that the server affords, and its first frames may have no draw.
    Earlier work comes from the cache or is redone, so any worker ends on the same picture.
    """

    def __init__(self, settings: Settings, goal: int, browser: BrowserState = FRESH_BROWSER) -> None:
        self.settings, self.goal = settings, goal
        self.browser = browser
        self.pending = False  # a late layer is still to come
        self.most = controls.MOST_DRAWS
        self.shown = browser.draws if browser.draws <= goal else 0
        self._steps = _DRAG_FRAME if browser.dragging else _LATER_FRAME if self.shown else _FIRST_FRAME
        self._stage, self._late_count, self._began = browser.stage, 0, time.monotonic()
        self._key = key_of(settings[controls.SEED])

    @cached_property
    def ensemble(self) -> Ensemble:
        return ensemble_of(self.settings)

    @property
    def model(self) -> Boltzmann:
        """In the fixed ensemble, the one with the same means."""
        return self.ensemble.boltzmann

    @cached_property
    def _sampler(self) -> Sampler | None:
        """None while the fixed ensemble is too slow for this frame."""
        if (fixed := self.ensemble.fixed) is None:
            sampler = sampler_of(self.model, self.settings[controls.METHOD])
            check_size(sampler, 1)
            return sampler
        if self._stage:
            return affordable_sampler(self.settings, fixed)
        steps = 3 * _DRAG_FRAME if self.browser.dragging else _LATER_FRAME
        quick = quick_sampler(self.settings, fixed, steps, dragging=self.browser.dragging)
        self.pending |= quick is None
        return quick

    def partitions(self) -> tuple[int, Iterable[Integers]]:
        """How many there are so far, and their parts. The fixed ensemble's may take several frames."""
        if (sampler := self._sampler) is None:
            return 0, []
        if not self.ensemble.fixed:
            return self.goal, sampler.partitions(self._key, range(self.goal))
        self._afford(most_draws(sampler, self.goal, held=True, timed=self._may_time))
        name = f"{self.ensemble.fixed}:{self._key}:partitions"
        held: list[Integers] = cache.get(name) or []
        more = sampler.listing().draws_within(3 * self._steps)
        if numbers := range(len(held), min(self.shown + more, self.goal)):
            held += sampler.partitions(self._key, numbers)
            cache.set(name, held)
        return min(len(held), self.goal), held[: self.goal]

    def random_partitions(self, first: int = 0) -> Iterator[Integers]:
        """Those of the Boltzmann ensemble by its fast sampler, even where N and M are fixed."""
        return sampler_of(self.model, controls.METHOD.default).partitions(self._key, range(first, self.goal))

    def last_partition(self) -> Integers | None:
        """None while it is still to come."""
        if (sampler := self._sampler) is None:
            return None
        draw = partial(next, sampler.partitions(self._key, range(self.goal - 1, self.goal)))
        if sampler.steps_per_draw <= _LATER_FRAME or not self.ensemble.fixed:
            return draw()
        return self.deferred(f"{self.ensemble.fixed}:{self._key}:{self.goal}", draw)

    def tally(
        self, name: str, count: CountsOf, combine: np.ufunc = np.add, *, listing: bool = False
    ) -> Tally:
        """Add up `count` over the sample, going one frame's work further than the browser has seen.

        With the model, `name` must settle what is counted. With `listing`, `count` reads the parts.
        """
        if self._sampler is None:
            return Tally(0, {})
        sampler = self._sampler.listing() if listing else self._sampler
        if self.ensemble.fixed:
            check_count(self.goal)
            self._afford(most_draws(self._sampler, self.goal, timed=self._may_time))
        else:
            check_size(self._sampler, self.goal, listing=listing, timed=self._may_time)
        prefix = f"{self.ensemble.model}:{self.settings[controls.METHOD]}:{self._key}:{name}"
        tally = cache.get(f"{prefix}:{self.goal}") or cache.get(f"{prefix}:{self.shown}") or Tally(0, {})
        more = sampler.draws_within(self._steps)
        numbers = range(tally.size, min(self.shown + more, self.goal))
        total = tally.counts
        with ThreadPoolExecutor(_THREADS) as pool:
            # Starting a thread takes as long as a drag's draws.
            each = map if self.browser.dragging else pool.map
            for counts in each(lambda run: count(Draws(sampler, self._key, run)), sampler.slices(numbers)):
                total = {key: combine(total.get(key, 0), value) for key, value in counts.items()}
        tally = Tally(tally.size + len(numbers), total)
        cache.set(f"{prefix}:{tally.size}", tally)
        return tally

    def deferred(self, name: str, compute: Callable[[], T]) -> T | None:
        """A value that would slow a drag, and is None until a later frame. `name` alone must settle it.

        Stage k computes the first k such values whatever they cost, so that the picture ends without a cache.
        """
        self._late_count += 1
        if (value := cache.get(name)) is not None:
            return value
        has_time = self._stage and time.monotonic() - self._began < _LATE_SECONDS
        if self._late_count > self._stage and not has_time:
            self.pending = True
            return None
        cache.set(name, value := compute())
        return value

    @property
    def _may_time(self) -> bool:
        """Timing the sampler would take longer than a drag's frame."""
        return not self.browser.dragging or bool(self.shown)

    def _afford(self, most: int) -> None:
        self.most, self.goal = most, min(self.goal, most)

"""What a page draws from: the model of some settings, and as much of its sample as this frame affords."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from flask_caching import Cache

from powerparts._boltzmann import Boltzmann
from powerparts._laws.limit import LimitLaws
from powerparts._sampling.kernels import Integers
from powerparts._sampling.sampler import Sample, key_of
from powerparts._version import __version__
from powerparts._web.controls import CALIBRATION, DELTA, LENGTH, METHOD, POWER, SEED, WEIGHT
from powerparts._web.settings import Settings

# Work in the sampler's steps: about 20 ms, 200 ms and 10 s.
_FIRST_FRAME = 6e6
_LATER_FRAME = 5e7
_WHOLE_SAMPLE = 2.1e9
_THREADS = 2  # for one frame

# An entry is one tally, at most about 100 kB.
cache = Cache(config={"CACHE_TYPE": "SimpleCache", "CACHE_THRESHOLD": 300, "CACHE_DEFAULT_TIMEOUT": 1800})
_model = lru_cache(maxsize=32)(Boltzmann)

Counts = dict[str, np.ndarray]


@dataclass(frozen=True)
class Tally:
    size: int
    counts: Counts


class Run:
    """`goal` is the number of draws that the finished picture shows; the browser has seen `shown` of them."""

    def __init__(self, settings: Settings, goal: int, shown: int = 0) -> None:
        self.settings, self.goal = settings, goal
        self._shown = shown if shown <= goal else 0
        targets = settings[POWER], settings[WEIGHT], settings[LENGTH]
        self.model = _model(*targets, delta=settings[DELTA], calibration=settings[CALIBRATION])
        self.limit = LimitLaws(*targets)
        self._sampler = self.model._sampler(settings[METHOD])
        self._sampler.check_work(1, _WHOLE_SAMPLE)
        self._key = key_of(settings[SEED])

    def partitions(self, draws: range) -> Iterator[Integers]:
        return self._sampler.partitions(self._key, draws)

    def tally(self, name: str, count: Callable[[Sample], Counts]) -> Tally:
        """Add up `count` over the sample, going one frame's work further than the browser has seen.

        With the model, `name` must settle what is counted. Earlier tallies come from the cache if they
        are there and are redone if not, so any worker gives the same answer.
        """
        self._sampler.check_work(self.goal, _WHOLE_SAMPLE)
        prefix = f"{__version__}:{self.model}:{self.settings[METHOD]}:{self._key}:{name}"
        tally = cache.get(f"{prefix}:{self.goal}") or cache.get(f"{prefix}:{self._shown}") or Tally(0, {})
        more = self._sampler.draws_within(_LATER_FRAME if self._shown else _FIRST_FRAME)
        draws = range(tally.size, min(self._shown + more, self.goal))
        total = tally.counts
        with ThreadPoolExecutor(_THREADS) as pool:
            for counts in pool.map(
                lambda run: count(self._sampler.sample(self._key, run)), self._sampler.slices(draws)
            ):
                total = {key: total.get(key, 0) + value for key, value in counts.items()}
        tally = Tally(tally.size + len(draws), total)
        cache.set(f"{prefix}:{tally.size}", tally)
        return tally

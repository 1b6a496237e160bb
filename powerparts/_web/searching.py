"""Searches for the pages: a task from the settings, and its job carried on from frame to frame."""

from functools import lru_cache

import numpy as np

from powerparts._errors import ParameterError
from powerparts._sampling.sampler import key_of
from powerparts._search.job import ROUND_SECONDS, Job
from powerparts._search.task import Task
from powerparts._web import controls
from powerparts._web.cache import cache
from powerparts._web.run import Run
from powerparts._web.settings import Settings

_MOST_CELLS = 2.5e5  # so 5,000 weights in a scan
_FRAME_SECONDS = 0.12
_task = lru_cache(maxsize=8)(Task)


def task_of(settings: Settings, *, scan: bool) -> Task:
    if settings[controls.REPEATS] != 1:
        raise ParameterError("max_multiplicity", "the search is for distinct parts", 1)
    n, paper = settings[controls.TARGET_WEIGHT], settings[controls.METHOD] == "paper"
    free = settings[controls.ANY_WEIGHT] and not scan
    return _task(
        None if free else n,
        settings[controls.TARGET_LENGTH],
        settings[controls.POWER],
        settings[controls.THETA],
        settings[controls.RISK],
        settings[controls.METHOD],
        settings[controls.THRESHOLD] if paper else "guaranteed",
        n if free else None,
        scan,
        _MOST_CELLS,
    )


def carry_on(run: Run, task: Task, size: int = 1, *, walks: bool = True) -> Job:
    """The job after one more frame's rounds than the browser has seen, and after `run.goal` at most."""
    prefix = f"{task}:{size}:{walks}:{run.settings[controls.SEED]}"
    seen = run.seen.draws if run.seen.draws <= run.goal else 0
    job = cache.get(f"{prefix}:{run.goal}") or cache.get(f"{prefix}:{seen}")
    job = job or Job(task, np.random.default_rng(key_of(run.settings[controls.SEED])), size, walks=walks)
    more = int(_FRAME_SECONDS / (2 * ROUND_SECONDS)) // (3 if run.seen.dragging else 1)
    while not job.done and job.rounds < min(seen + more, run.goal):
        job.advance(task)
    cache.delete(f"{prefix}:{seen}")  # a scan's job is large
    cache.set(f"{prefix}:{job.rounds}", job)
    return job

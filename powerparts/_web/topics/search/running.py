"""A search's job, carried on from frame to frame."""

import numpy as np

from powerparts._search.job import ROUND_SECONDS, Job, SearchResult
from powerparts._search.task import Task
from powerparts._support.errors import ParameterError
from powerparts._support.memory import kept
from powerparts._support.streams import key_of
from powerparts._support.wording import counted
from powerparts._web.frames import Picture, Run
from powerparts._web.frames.cache import cache
from powerparts._web.frames.view import SearchView
from powerparts._web.frames.work_limits import most_seconds
from powerparts._web.schema import FigureDict
from powerparts._web.state import controls
from powerparts._web.state.controls import METHOD, SEED, TARGET_LENGTH, TARGET_WEIGHT, THRESHOLD
from powerparts._web.state.settings import Settings
from powerparts._web.state.weight_range import MOST_CELLS

COUNTED_OUT = "counting: a full count finds no such partition"
_MOST_PARTS = 10**4
_FRAME_SECONDS = 0.12
_task = kept(8, grow=True)(Task)


def task_of(settings: Settings, *, scan: bool) -> Task:
    n, m, method = settings[TARGET_WEIGHT], settings[TARGET_LENGTH], settings[METHOD]
    theta, risk = settings.window, settings[controls.RISK]
    threshold = settings[THRESHOLD] if method == "paper" else "guaranteed"
    if scan and method != "paper":
        method = "any"  # a scan asks only whether there is a partition
    mean_weight = None
    if settings[controls.ANY_WEIGHT] and not scan:
        if m in (0, (0, 0)):
            raise ParameterError("m", "only the empty partition has no parts, so no search is needed", 1)
        n, mean_weight = None, n
    return _task(
        n, m, settings.family, theta, risk, method, threshold, mean_weight, scan, MOST_CELLS, _MOST_PARTS
    )


def carry_on(run: Run, task: Task, size: int = 1) -> Job:
    """Return the job one frame's rounds further on than the browser has seen, but not past the goal."""
    prefix = _job_name(run.settings, task, size)
    job = cache.get(f"{prefix}:{run.goal}") or cache.get(f"{prefix}:{run.shown}")
    job = job or new_job(run.settings, task, size)
    more = int(_FRAME_SECONDS / (2 * ROUND_SECONDS)) // (3 if run.browser.dragging else 1)
    while not job.done and not _is_out_of_time(job) and job.rounds < min(run.shown + more, run.goal):
        job.advance(task)
    cache.delete(f"{prefix}:{run.shown}")  # a scan's job is large
    cache.set(f"{prefix}:{run.goal if _is_out_of_time(job) else job.rounds}", job)
    return job


def new_job(settings: Settings, task: Task, size: int = 1) -> Job:
    return Job(task, np.random.default_rng(key_of(settings[SEED])), size)


def rounds_made(settings: Settings, task: Task, goal: int, size: int = 1) -> int:
    """Return the rounds that the page shows: `goal`, unless the server's time ran out before."""
    job = cache.get(f"{_job_name(settings, task, size)}:{goal}")
    return job.rounds if job and _is_out_of_time(job) else goal


def _job_name(settings: Settings, task: Task, size: int) -> str:
    return f"{task}:{size}:{settings[SEED]}"


def has_stopped(run: Run, job: Job) -> bool:
    """Return whether an unfinished search goes no further, unless the visitor asks for more."""
    return not job.done and (job.rounds >= run.goal or _is_out_of_time(job))


def _is_out_of_time(job: Job) -> bool:
    return not job.done and job.elapsed > most_seconds()


def picture_of(
    run: Run, task: Task, job: Job, figures: dict[str, FigureDict], text: dict[str, str]
) -> Picture:
    """Return the picture of a search in its present state, with words on its progress and its forecast."""
    is_paused, is_out_of_time = not job.done and job.rounds >= run.goal, _is_out_of_time(job)
    progress = counted(job.attempts, "attempt")
    if job.exhausted or task.proof:
        progress = "Every case was checked" if job.exhausted else "Settled by a proof"
    elif is_out_of_time:
        progress += ", stopped"
    elif not job.done:
        progress += ", paused" if is_paused else "…"
    if is_out_of_time:
        text["try"] = f"an easier case. This server stops a search after {most_seconds():g} seconds."
    elif is_paused and run.goal < SearchView.most_rounds():
        text["try"] = "press Go on, to let the search run for longer."
    forecast = run.deferred(f"{task} forecast", task.forecast, too_slow="")
    text |= {"progress": progress, "forecast": "…" if forecast is None else forecast}
    is_over = job.done or is_out_of_time
    return Picture(run.goal if is_over else job.rounds, figures, text, finished=is_over)


def settled(run: Run, figures: dict[str, FigureDict], text: dict[str, str]) -> Picture:
    """Return the picture of a search that a full count has settled, so that it does not go on."""
    return Picture(run.goal, figures, text | {"progress": "Settled by a full count"}, finished=True)


def counted_out(result: SearchResult) -> SearchResult:
    """Return a miss turned into a proof, for a weight whose full count is 0."""
    return SearchResult("empty", None, result.attempts, COUNTED_OUT)

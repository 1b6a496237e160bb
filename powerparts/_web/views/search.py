"""A search, carried on from frame to frame."""

import math
from collections import Counter
from decimal import ROUND_FLOOR
from functools import lru_cache

import numpy as np

from powerparts._counting.space import Space
from powerparts._errors import ParameterError
from powerparts._numbers import round_to, typeset, typeset_sum
from powerparts._sampling.sampler import key_of
from powerparts._search import thresholds
from powerparts._search.job import ROUND_SECONDS, Job
from powerparts._search.task import Task, most_weights
from powerparts._web import controls
from powerparts._web.cache import cache
from powerparts._web.figures.search import attempts_figure, partition_figure, scan_figure
from powerparts._web.figures.style import Figure
from powerparts._web.run import Run
from powerparts._web.settings import Settings
from powerparts._web.view import Picture

_HITS = 400  # that the Attempts tab waits for
_MOST_CELLS = 2.5e5  # so 5,000 weights in a scan
_DEFAULT_WINDOW = 100, 1250  # weights, at least and at most
_FRAME_SECONDS = 0.12
_task = lru_cache(maxsize=8)(Task)


def _picture(run: Run, task: Task, job: Job, figures: dict[str, Figure], **text: str) -> Picture:
    progress = f"{job.attempts:,} attempts" + (
        "" if job.done else "…" if job.rounds < run.goal else ", paused"
    )
    if job.exhausted or task.proof:
        progress = "Settled exhaustively" if job.exhausted else "Settled by a proof"
    forecast = run.later(f"{task} forecast", task.forecast)
    text |= {"progress": progress, "forecast": "…" if forecast is None else forecast}
    return Picture(run.goal if job.done else job.rounds, figures, text, finished=job.done)


def find(run: Run) -> Picture:
    task = _task_of(run.settings, scan=False)
    job = _carry_on(run, task)
    result = job.result(task)
    title = (
        result.status.title() if result.partition is None else typeset_sum(result.partition, task.q, most=14)
    )
    verdict = f"{result.status.title()}{', by' if result.status == 'empty' else ':'} {result.reason}."
    figures = {"found": partition_figure(result, task.q)}
    return _picture(run, task, job, figures, title=title, **{"verdict-found": verdict})


def attempts(run: Run) -> Picture:
    task = _task_of(run.settings, scan=False)
    job = _carry_on(run, task, _HITS, walks=False)
    waits, space = np.diff([0, *(number for number, _ in job.hits)]), task.reduced[0]
    marks = {} if task.proof else {"guaranteed": task.guaranteed(space.high)}
    paper_chance = None
    if task.method == "paper" and task.n and len(space.lengths) == 1 and marks:
        kind = "corrected" if len(space.weights) == 1 else "window"
        for each in dict.fromkeys([kind, task.threshold]).keys() - {"guaranteed"}:
            marks[each] = thresholds.paper_threshold(each, space, task.n, space.high, task.delta)
        marks = dict(sorted(marks.items(), key=lambda mark: mark[1]))
        paper_chance = -math.expm1(math.log(task.delta) / max(marks[kind], 1e-9))
    chance = 0.0 if task.proof else (run.later(f"{task} chance", lambda: [task.hit_chance()]) or [None])[0]
    verdict = (
        f"Empty, by {task.proof}." if task.proof else f"{len(waits):,} hits in {job.attempts:,} attempts"
    )
    if not task.proof:
        verdict += (
            f"; the exact mean wait is {typeset(1 / chance)}."
            if chance
            else ". The exact law needs a quick count." * (chance is None)
        )
    return _picture(
        run,
        task,
        job,
        {"waits": attempts_figure(waits, chance, paper_chance, marks)},
        **{"verdict-waits": verdict},
    )


def with_window(settings: Settings) -> Settings:
    """A map of one weight would show nothing, so θ = 1 stands for the paper's 1.1, or as much as is quick."""
    if settings[controls.THETA] != 1:
        return settings
    n = settings[controls.TARGET_WEIGHT]
    usual = min(max(n // 10, _DEFAULT_WINDOW[0]), _DEFAULT_WINDOW[1])
    top = min(n + usual, int(controls.TARGET_WEIGHT.allowed.high))
    space = Space.of(top, settings[controls.TARGET_LENGTH], settings[controls.POWER])
    share = round_to(min(usual, most_weights(space, _MOST_CELLS) - 2) / n, 2, ROUND_FLOOR)
    return settings.set(controls.THETA, 1 + share if top == n + usual else 1 - share)


def scan(run: Run) -> Picture:
    task = _task_of(with_window(run.settings), scan=True)
    job = _carry_on(run, task)
    results = job.results(task)
    tally = Counter(result.status for result in results.values())
    share = (
        "at least " * bool(tally["undecided"])
        + f"{tally['found'] / max(len(results), 1):.1%} are representable"
    )
    verdict = f"Of {len(results):,} weight{'s' * (len(results) != 1)}, {share}: " + ", ".join(
        f"{count:,} {status}" for status, count in sorted(tally.items())
    )
    if any(result.heuristic for result in results.values()):
        verdict += ". These VOIDs are heuristic"
        verdict += (
            f", and {wrong:,} are false"
            if (wrong := sum(bool(result.true_error) for result in results.values()))
            else ""
        )
    hint = f" Here θ = 1 stands for {task.theta:.16g}." if run.settings[controls.THETA] == 1 else ""
    return _picture(run, task, job, {"map": scan_figure(results)}, **{"verdict-map": f"{verdict}.{hint}"})


def _task_of(settings: Settings, *, scan: bool) -> Task:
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


def _carry_on(run: Run, task: Task, size: int = 1, *, walks: bool = True) -> Job:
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

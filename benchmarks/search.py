"""Uniform sampling and scanning, against Algorithm 2."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import powerparts as pp
from benchmarks.timing import Row, best_times, label
from powerparts._family.family import Family
from powerparts._search.task import Task

BATCH = 50_000
BUDGET = 10.0


def attempt_time(task: Task) -> float:
    def attempts() -> int:
        return task.proposal.attempt(
            np.random.default_rng(1), 3e7, 10**6, lambda weights: weights > 0
        ).attempts

    return best_times(attempts, rounds=3)[0] / attempts()


def batch(q: int, n: int, m: int) -> Row:
    task = Task(n, m, Family(q), method="paper")
    (ours,) = best_times(lambda: pp.sample_uniform(n, m, q=q, size=BATCH, rng=1), rounds=3)
    theirs = attempt_time(task) / (task.hit_chance() or np.nan)
    return Row(
        f"A uniform sample in a batch at {label(q, n, m)}, against Algorithm 2",
        ours / BATCH,
        theirs,
        is_race=True,
    )


def budgeted(name: str, search: Callable[..., object]) -> Row:
    start = time.perf_counter()
    search(rng=1, budget=BUDGET)
    return Row(f"{name} that runs out of its budget, against that", time.perf_counter() - start, BUDGET)


def rows() -> Iterator[Row]:
    yield batch(1, 2500, 5)
    yield batch(2, 12_500, 5)
    task = Task(12_500, 5, Family(2), method="paper", threshold="corrected")
    (ours,) = best_times(lambda: pp.scan(12_500, 5, q=2, theta=1.1, rng=1))
    what = "A scan of 1251 weights at (2, 12500, 5), against Algorithm 2 to its corrected threshold"
    yield Row(what, ours, attempt_time(task) * task.attempts_allowed(12_500), is_race=True)
    (ours,) = best_times(lambda: pp.search(10**12 + 3, 20, q=4, method="any", rng=1))
    yield Row("Any partition at (4, 1e12 + 3, 20), against the budget of the next row", ours, BUDGET)
    for q, n, m in [(4, 10**12 + 3, 20), (3, 10**15 - 2, 7)]:
        yield budgeted(f"A search at ({q}, {n:,}, {m})", partial(pp.search, n, m, q=q))
    yield budgeted("A scan of 900,001 weights at (3, 1e9, 4)", partial(pp.scan, 10**9, 4, q=3, theta=1.0009))

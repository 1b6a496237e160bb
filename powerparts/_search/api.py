"""The public functions of the search."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from powerparts._counting.space import Lengths, Window
from powerparts._family.family import Family
from powerparts._family.reading import SourceArgument
from powerparts._family.reading_copies import MultiplicitiesArgument
from powerparts._search.job import Job, SearchResult, at_first_sight, unsearched
from powerparts._search.task import Task
from powerparts._support.batch import in_order
from powerparts._support.budget import BUDGET, GRACE, Budget
from powerparts._support.jit import clock
from powerparts._support.offers import with_offers_confirmed_by
from powerparts._support.streams import Seed, key_of

Progress = Callable[[float], object]
_BLOCK = 2000  # weights of a scan that share their attempts


def _check_task(scan: bool, **call: Any) -> None:
    """Make a search's refusals without its work. Those of a scan's last block stand for all."""
    family = Family.of(**{name: call[name] for name in Family().arguments})
    names = "n", "m", "theta", "delta", "method", "threshold", "mean_weight"
    task = Task(family=family, scan=scan, **{name: call[name] for name in names if name in call})
    if scan and task.space.weights:
        task = replace(task, block=task.space.weights[-_BLOCK:])
    Job(task, np.random.default_rng(0))


@with_offers_confirmed_by(partial(_check_task, scan=False))
def search(
    n: int | None,
    m: Lengths = None,
    *,
    q: float = 1,
    source: SourceArgument = "all",
    max_multiplicity: int | None = 1,
    max_part: int | None = None,
    multiplicities: MultiplicitiesArgument = None,
    min_part: int | None = None,
    theta: Window = 1,
    delta: float = 1e-3,
    rng: Seed = None,
    method: str = "fast",
    threshold: str = "guaranteed",
    mean_weight: float | None = None,
    budget: float = 30.0,
    progress: Progress | None = None,
) -> SearchResult:
    """Look for a partition of n into m parts, by default distinct integers.

    Parameters
    ----------
    n, theta
        The weight may be anything from n to θ·n, or from θ₁·n to θ₂·n for a pair. With n at None it is
        free, and the partition is a Boltzmann draw for `mean_weight`.
    m
        The length, a pair (least, greatest or None), or None for any.
    q, source, max_multiplicity, max_part, multiplicities, min_part
        The allowed parts and their repeats, as for `Boltzmann`.
    delta
        If a partition exists, the answer is "void" with at most this probability.
    rng
        An integer, a NumPy `Generator` or `SeedSequence`, or None for a fresh seed.
    method
        "fast" is uniform over all the partitions asked for. "paper" is Algorithm 2, which is uniform within
        each weight and length only. "any" gives up uniformity, and is far quicker where partitions are hard
        to hit.
    threshold
        When Algorithm 2 gives up: after the attempts that are "guaranteed" to keep to δ, or after the
        paper's "crude", "corrected" or "window" (task T3) number of them.
    mean_weight
        The target ⟨N⟩, where n is None.
    budget
        The most seconds to search for. A seed fixes the attempts, so the result depends on the machine
        only if the budget runs out.
    progress
        Called with the share of the budget that is used. It may raise `StopIteration` to end the run.

    Examples
    --------
    >>> import powerparts as pp
    >>> pp.search(144**5, 4, q=5).partition == (133**5, 110**5, 84**5, 27**5)
    True
    >>> pp.search(62_500, 5, q=3).status
    'empty'
    >>> pp.search(10**12 + 3, 20, q=4, method="any").status
    'found'
    """
    task = Task(
        n,
        m,
        Family.of(q, source, max_multiplicity, max_part, multiplicities, min_part),
        theta,
        delta,
        method,
        threshold,
        mean_weight,
    )
    return run(task, rng, budget, progress)


@with_offers_confirmed_by(partial(_check_task, scan=True))
def scan(
    n: int,
    m: Lengths = None,
    *,
    q: float = 1,
    source: SourceArgument = "all",
    max_multiplicity: int | None = 1,
    max_part: int | None = None,
    multiplicities: MultiplicitiesArgument = None,
    min_part: int | None = None,
    theta: Window = 1.1,
    delta: float = 1e-3,
    rng: Seed = None,
    method: str = "fast",
    threshold: str = "guaranteed",
    budget: float = 30.0,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> dict[int, SearchResult]:
    """The result of a search for each weight of a window (task T2), by weight.

    A partition that it finds is a witness, not a uniform draw.

    Parameters
    ----------
    n, theta
        The window runs from n to θ·n, or from θ₁·n to θ₂·n for a pair.
    m, q, source, max_multiplicity, max_part, multiplicities, min_part, rng, method, threshold
        As for `search`.
    budget, progress
        As for `search`. The budget is that of the whole window.
    delta
        It bounds the chance of any wrong "void" in the window.
    executor
        It is given blocks of the window, and changes nothing unless the budget runs out.

    Examples
    --------
    >>> import powerparts as pp
    >>> [n for n, result in pp.scan(100, q=2, theta=1.3).items() if result.status == "empty"]
    [108, 112, 128]
    """
    task = Task(
        n,
        m,
        Family.of(q, source, max_multiplicity, max_part, multiplicities, min_part),
        theta,
        delta,
        method,
        threshold,
        scan=True,
    )
    return run_scan(task, rng, budget, progress, executor)


def run(task: Task, rng: Seed, budget: float, progress: Progress | None) -> SearchResult:
    """Return the result of a search within this budget."""
    if task.method == "any":
        budget, key = BUDGET.check(budget), key_of(rng)
        if result := at_first_sight(task, key):
            return result
        rng = int(key)
    if job := _job_within(task, rng, budget, progress):
        return job.result(task)
    return SearchResult("undecided", None, 0, "the budget ran out before the first attempt", 0.0)


def _job_within(task: Task, rng: Seed, budget: float, progress: Progress | None) -> Job | None:
    """Return the job as far as it got, or None if the budget ran out in its set-up."""
    budget, began, used, job = BUDGET.check(budget), clock(), 0.0, None
    with Budget(budget + GRACE), suppress(StopIteration):
        job = Job(task, np.random.default_rng(key_of(rng)))
        while not job.done and used < 1:
            job.advance(task)
            used = min((clock() - began) / budget, 1.0)
            if progress:
                progress(used)
    return job


def run_scan(
    task: Task, rng: Seed, budget: float, progress: Progress | None, executor: Executor | None
) -> dict[int, SearchResult]:
    """Return a scan's results.

    Each block has its own seed and share of the budget, so it may run anywhere.
    """
    weights, key = task.space.weights, int(key_of(rng))
    starts = range(0, len(weights), _BLOCK)
    blocks = [replace(task, block=weights[start : start + _BLOCK]) for start in starts]
    budget = BUDGET.check(budget)
    deadline = clock() + budget
    results: dict[int, SearchResult] = {}
    finished, stopped = 0, False

    def report(within: float) -> None:
        nonlocal stopped
        try:
            if progress:
                progress((finished + within) / len(blocks))
        except StopIteration:
            stopped = True
            raise

    def with_shares() -> Iterator[tuple[Task, float]]:
        """Yield each block with its budget. In turn they share what is left, and on an executor all of it."""
        for index, block in enumerate(blocks):
            share = budget / len(blocks) if executor else (deadline - clock()) / (len(blocks) - index)
            yield block, BUDGET.clamp(share)

    for found in in_order(partial(_scan_block, key, None if executor else report), with_shares(), executor):
        results |= found
        finished += 1
        with suppress(StopIteration):
            report(0)
        if stopped or (not executor and clock() > deadline):
            break
    end = clock() + GRACE
    for block in blocks[finished:]:
        results |= unsearched(block.space, end - clock())
    return results


def _scan_block(key: int, progress: Progress | None, piece: tuple[Task, float]) -> dict[int, SearchResult]:
    block, budget = piece
    job = _job_within(block, np.random.SeedSequence([key, block.space.low]), budget, progress)
    return job.results(block) if job else unsearched(block.space, 0)

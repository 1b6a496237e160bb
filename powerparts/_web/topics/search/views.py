"""The search for one partition, and the waits between its hits."""

from dataclasses import replace
from decimal import ROUND_FLOOR

import numpy as np

from powerparts._analysis.waiting import still_waiting, thresholds_of
from powerparts._search.api import run as run_search
from powerparts._search.job import SearchResult
from powerparts._search.task import Task
from powerparts._support.arrays import Integers
from powerparts._support.numbers import round_to, typeset, typeset_sum
from powerparts._support.wording import counted, percent, sentence
from powerparts._web.frames import Picture, Run
from powerparts._web.frames.view import SearchView
from powerparts._web.schema import FigureDict
from powerparts._web.shared.listing import Listing, count_and_list, listing_text, parts_in_words, plain_sum
from powerparts._web.state.controls import SEED, THRESHOLD
from powerparts._web.topics.search.figures import OFF_THE_AXIS, attempts_figure, partition_figure
from powerparts._web.topics.search.running import (
    COUNTED_OUT,
    carry_on,
    counted_out,
    has_stopped,
    picture_of,
    settled,
    task_of,
)

HITS = 400  # that the Attempts tab waits for
COUNT_SECONDS = 0.1
FALLBACK_ROUNDS = 60
_NO_DEADLINE = 3600.0  # seconds; the rounds end that search, so that it is the same on every machine
_FELL_BACK = (
    " Random attempts had no hit, so the page fell back on a quicker search for any partition. This one is "
    "not a uniform draw."
)


def find(run: Run) -> Picture:
    """Return the picture of a search for one partition."""
    task = task_of(run.settings, scan=False)
    job = carry_on(run, task)
    result = job.result(task)
    found = _full_count(run, task)
    is_ruled_out = found is not None and found.size == 0 and result.status != "empty"
    if is_ruled_out:
        result = counted_out(result)
    is_left_open = result.status == "undecided" and has_stopped(run, job) and may_fall_back(task)
    fallback = _fallback(run, task) if is_left_open else None
    result = fallback or result
    text = {"answer": _outcome(result, task), "verdict-found": sentence(result.reason)}
    if fallback:
        text["answer"] += _FELL_BACK
    text["try"] = "change n or m, or choose one of the examples."
    text["title"] = "No partition to show"
    if result.partition is not None:
        text["title"] = typeset_sum(result.partition, task.family.q, most=14)
        text["plain-sum"] = plain_sum(result.partition, task.family.q)
        text["try"] = "press New sample to search again, or choose one of the examples."
    if task.n is None:
        text["listing-note"] = "With any weight allowed, there are infinitely many."
    else:
        text |= listing_text(found, task.space)
        if found and found.size:
            low, high = task.space.low, task.space.high
            scope = f" for the weights from {low:,} to {high:,} together" if low < high else ""
            text["answer"] += f" A full count gives {found.words}{scope}."
    figures = {"found": partition_figure(result.partition, result.status, task.family.q)}
    if is_ruled_out:
        return settled(run, figures, text)
    picture = picture_of(run, task, job, figures, text)
    if fallback and not picture.finished and run.goal < SearchView.most_rounds():
        picture.text["try"] = "press Go on, to look for a uniform draw."
    return picture


def may_fall_back(task: Task) -> bool:
    """Return whether any partition would answer. With the paper's sampler, how it fares is the point."""
    return task.n is not None and task.method != "paper"


def _any_partition(task: Task, seed: int) -> SearchResult | None:
    """Return the result of a short search that gives up uniformity, if it finds a partition."""
    rounds = iter(range(FALLBACK_ROUNDS - 1))
    quick = replace(task, method="any")
    result = run_search(quick, seed, _NO_DEADLINE, lambda used: next(rounds))
    return result if result.partition is not None else None


def _fallback(run: Run, task: Task) -> SearchResult | None:
    seed = run.settings[SEED]
    found = run.deferred_maybe(f"{task} any {seed}", lambda: _any_partition(task, seed))
    return found[0] if found else None


def _full_count(run: Run, task: Task) -> Listing | None:
    return None if task.n is None else count_and_list(run, task.space, COUNT_SECONDS)


def _outcome(result: SearchResult, task: Task) -> str:
    """Return the answer for a search's result, which says what is proved and what is not."""
    attempts = counted(result.attempts, "attempt")
    if result.partition is not None:
        weight, length = sum(result.partition), counted(len(result.partition), "part")
        found = "Yes" if weight == task.n else "Here is one with an allowed weight"
        return f"{found}: {weight:,} is a sum of {task.family.description}, with {length}."
    if result.status == "empty":
        return _none_exists(task, result.reason)
    if result.status == "undecided":
        return (
            f"No {_sought(task)} was found so far, in {attempts}. If one existed, the chance of having found "
            f"it by now would be at least {typeset(round_to(result.confidence, 2, ROUND_FLOOR))}."
        )
    if not result.heuristic:
        searches = typeset(round_to(1 / task.delta, 3, ROUND_FLOOR))
        return (
            f"No {_sought(task)} was found in {attempts}. That is not a proof: if one existed, we would miss "
            f"it at most once in {searches} searches."
        )
    answer = f"No {_sought(task)} was found in {attempts}, where the paper's rule gives up."
    answer += " That rule guarantees nothing."
    if result.true_error:
        answer += f" Such a search fails {percent(result.true_error)} of the time here."
    return answer


def _none_exists(task: Task, proof: str) -> str:
    """Return the answer for a space that is proved to be empty."""
    space = task.space
    if task.n is None:
        subject = "no number is"
    elif space.low == space.high:
        subject = f"{space.high:,} is not"
    elif space.weights:
        subject = f"no whole number from {space.low:,} to {space.high:,} is"
    else:
        subject = "no weight in this window is"
    return f"No: {subject} a sum of {parts_in_words(space)}. That is proved: {proof.partition(': ')[2]}."


def _sought(task: Task) -> str:
    """Return words for what is sought, such as "sum of 5 distinct squares that makes 12,500"."""
    kind, low, high = f"sum of {parts_in_words(task.space)}", task.space.low, task.space.high
    if task.n is None:
        return kind
    return f"{kind} that makes {high:,}" if low == high else f"{kind} from {low:,} to {high:,}"


def attempts(run: Run) -> Picture:
    """Return the picture of the waits between hits, beside their exact law and the thresholds t*."""
    task = task_of(run.settings, scan=False)
    job = carry_on(run, task, HITS)
    waits = np.diff([0, *(number for number, _ in job.hits)])
    marks, paper_chance = thresholds_of(task)
    chance = 0.0 if task.proof else _hit_chance(run, task)
    is_ruled_out = not task.proof and (found := _full_count(run, task)) is not None and found.size == 0
    if task.proof or is_ruled_out:
        answer = f"{_none_exists(task, task.proof or COUNTED_OUT)} So no attempt can hit."
    else:
        answer = (
            "An attempt is one random draw, and it hits if it is a sum of the kind asked for. "
            f"So far {counted(job.attempts, 'attempt')} gave {counted(len(waits), 'hit')}."
        )
        if chance:
            answer += f" The exact mean wait for a hit is {typeset(1 / chance)}."
    other = "the fast" if task.method == "paper" else "the paper's"
    text = {"answer": answer, "try": f"choose {other} sampler under More settings, and compare the waits."}
    figures = {"waits": _waits_figure(waits, {"limit": paper_chance, "exact": chance}, marks)}
    picture = settled(run, figures, text) if is_ruled_out else picture_of(run, task, job, figures, text)
    wait = 1 / chance if chance else None
    picture.workings["waits"] = {"attempts": job.attempts, "hits": len(waits), "wait": wait}
    return picture


def _hit_chance(run: Run, task: Task) -> float | None:
    """Return the chance that one attempt hits, or None while it is still to come or if its count is slow."""
    found = run.deferred_maybe(f"{task} chance", task.hit_chance)
    return found[0] if found else None


def _waits_figure(waits: Integers, chances: dict[str, float | None], marks: dict[str, float]) -> FigureDict:
    """Return the plot of the waits, from the chance of a hit in each layer that has one."""
    marks = {THRESHOLD.options[name].lower(): at for name, at in marks.items() if at < 1e250}
    known = {layer: chance for layer, chance in chances.items() if chance is not None}
    long_waits = [10 * (1 / chance) for chance in known.values() if chance]
    t = np.geomspace(1, 5 * max([10, *marks.values(), *long_waits, waits.max(initial=0)]), 300)
    laws = {layer: still_waiting(chance, t, OFF_THE_AXIS) for layer, chance in known.items()}
    return attempts_figure(waits, t, laws, marks)

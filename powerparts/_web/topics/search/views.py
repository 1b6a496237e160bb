"""A search, carried on from frame to frame."""

from collections import Counter
from decimal import ROUND_FLOOR

import numpy as np

from powerparts._analysis.waiting import empty_weights, still_waiting, thresholds_of
from powerparts._counting.space import Space
from powerparts._search.job import ROUND_SECONDS, Job, SearchResult
from powerparts._search.task import Task, most_weights
from powerparts._support.arrays import Integers
from powerparts._support.errors import ParameterError
from powerparts._support.memory import kept
from powerparts._support.numbers import round_to, typeset, typeset_sum
from powerparts._support.streams import key_of
from powerparts._support.wording import counted, listed, percent, sentence
from powerparts._web.frames import Picture, Run
from powerparts._web.frames.cache import cache
from powerparts._web.frames.view import SearchView
from powerparts._web.frames.work_limits import most_seconds
from powerparts._web.schema import FigureDict
from powerparts._web.shared.listing import Listing, count_and_list, listing_text, parts_in_words, plain_sum
from powerparts._web.state import controls
from powerparts._web.state.controls import METHOD, SEED, TARGET_LENGTH, TARGET_WEIGHT, THETA, THRESHOLD
from powerparts._web.state.settings import Settings
from powerparts._web.topics.search.figures import OFF_THE_AXIS, attempts_figure, partition_figure, scan_figure

HITS = 400  # that the Attempts tab waits for
_MOST_CELLS = 2.5e5  # so 5,000 weights in a scan
_MOST_PARTS = 10**4
_DEFAULT_WINDOW = 100, 1250  # weights, at least and at most
_NAMED_EXCEPTIONS = 5
_FRAME_SECONDS = 0.12
COUNT_SECONDS = 0.1
_NOT_FOUND = {"empty": "none exists (proved)", "void": "none was found", "undecided": "it is still open"}
_COUNTED_OUT = "counting: a full count finds no such partition"
_task = kept(8, grow=True)(Task)


def _picture(run: Run, task: Task, job: Job, figures: dict[str, FigureDict], text: dict[str, str]) -> Picture:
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


def find(run: Run) -> Picture:
    """Return the picture of a search for one partition."""
    task = task_of(run.settings, scan=False)
    job = _carry_on(run, task)
    result = job.result(task)
    found = _full_count(run, task)
    is_ruled_out = found is not None and found.size == 0 and result.status != "empty"
    if is_ruled_out:
        result = _counted_out(result)
    text = {"answer": _outcome(result, task), "verdict-found": sentence(result.reason)}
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
    return _settled(run, figures, text) if is_ruled_out else _picture(run, task, job, figures, text)


def _full_count(run: Run, task: Task) -> Listing | None:
    return None if task.n is None else count_and_list(run, task.space, COUNT_SECONDS)


def _settled(run: Run, figures: dict[str, FigureDict], text: dict[str, str]) -> Picture:
    """Return the picture of a search that a full count has settled, so that it does not go on."""
    return Picture(run.goal, figures, text | {"progress": "Settled by a full count"}, finished=True)


def _counted_out(result: SearchResult) -> SearchResult:
    """Return a miss turned into a proof, for a weight whose full count is 0."""
    return SearchResult("empty", None, result.attempts, _COUNTED_OUT)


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
    job = _carry_on(run, task, HITS)
    waits = np.diff([0, *(number for number, _ in job.hits)])
    marks, paper_chance = thresholds_of(task)
    chance = 0.0 if task.proof else _hit_chance(run, task)
    is_ruled_out = not task.proof and (found := _full_count(run, task)) is not None and found.size == 0
    if task.proof or is_ruled_out:
        answer = f"{_none_exists(task, task.proof or _COUNTED_OUT)} So no attempt can hit."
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
    picture = _settled(run, figures, text) if is_ruled_out else _picture(run, task, job, figures, text)
    wait = 1 / chance if chance else None
    picture.workings["waits"] = {"attempts": job.attempts, "hits": len(waits), "wait": wait}
    return picture


def _hit_chance(run: Run, task: Task) -> float | None:
    """Return the chance that one attempt hits, or None while it is still to come or if its count is slow."""
    unknown: list[float | None] = [None]  # in a list, since to `deferred` a bare None means "not yet"
    found = run.deferred(f"{task} chance", lambda: [task.hit_chance()], too_slow=unknown)
    return found[0] if found else None


def _waits_figure(waits: Integers, chances: dict[str, float | None], marks: dict[str, float]) -> FigureDict:
    """Return the plot of the waits, from the chance of a hit in each layer that has one."""
    marks = {THRESHOLD.options[name].lower(): at for name, at in marks.items() if at < 1e250}
    known = {layer: chance for layer, chance in chances.items() if chance is not None}
    long_waits = [10 * (1 / chance) for chance in known.values() if chance]
    t = np.geomspace(1, 5 * max([10, *marks.values(), *long_waits, waits.max(initial=0)]), 300)
    laws = {layer: still_waiting(chance, t, OFF_THE_AXIS) for layer, chance in known.items()}
    return attempts_figure(waits, t, laws, marks)


def with_window(settings: Settings) -> Settings:
    """Return the settings with a window of weights, since a map of one weight would show nothing.

    θ = 1 stands for the paper's 1.1, or for as much of that as is quick.
    """
    if settings[THETA] != 1:
        return settings
    n = settings[TARGET_WEIGHT]
    usual = min(max(n // 10, _DEFAULT_WINDOW[0]), _DEFAULT_WINDOW[1])
    top = max(min(n + usual, int(TARGET_WEIGHT.allowed.high), settings.family.known_part), n)
    space = Space.of(top, settings[TARGET_LENGTH], settings.family)
    share = round_to(min(usual, most_weights(space, _MOST_CELLS) - 2) / n, 2, ROUND_FLOOR)
    return settings.set(THETA, round_to(1 + share if top == n + usual else 1 - share, 15))


def scan(run: Run) -> Picture:
    """Return the picture of a search for every weight of a window."""
    task = task_of(with_window(run.settings), scan=True)
    job = _carry_on(run, task)
    results = _with_counts(run, task, job.results(task))
    text = {"answer": _scan_answer(results)}
    text["try"] = "look for stripes at q = 2 and m = 3, and at q = 3 and m = 4."
    if run.settings[THETA] == 1:
        text["verdict-found"] = f"A scan needs a window, so θ = 1 stands for {task.theta:.16g} here."
    statuses = {weight: result.status for weight, result in results.items()}
    figures = {"map": scan_figure(statuses)}
    is_settled = not job.done and {*statuses.values()} <= {"found", "empty"}
    return _settled(run, figures, text) if is_settled else _picture(run, task, job, figures, text)


def _with_counts(run: Run, task: Task, results: dict[int, SearchResult]) -> dict[int, SearchResult]:
    """Return the results with each miss whose full count is 0 turned into a proof."""
    missed = [weight for weight, result in results.items() if result.status in ("void", "undecided")]
    if not missed:
        return results
    empty = run.deferred(f"{task.space} empty weights", lambda: set(empty_weights(task)), too_slow=set[int]())
    return results | {
        weight: _counted_out(results[weight]) for weight in (empty or set()).intersection(missed)
    }


def _scan_answer(results: dict[int, SearchResult]) -> str:
    if not results:
        return "The window holds no whole number."
    tally: Counter[str] = Counter(result.status for result in results.values())
    clauses = [f"a partition was found for {tally['found']:,} ({percent(tally['found'] / len(results), 3)})"]
    clauses += [f"{words} for {tally[status]:,}" for status, words in _NOT_FOUND.items() if tally[status]]
    window = f"{counted(len(results), 'weight')} from {min(results):,} to {max(results):,}"
    answer = f"Of {window}, {listed(clauses)}."
    if set(tally) == {"found", "empty"}:
        answer += _on_exceptions(sorted(weight for weight in results if results[weight].status == "empty"))
    if any(result.heuristic for result in results.values()):
        answer += " The paper's rule for giving up guarantees nothing."
        if wrong := sum(bool(result.true_error) for result in results.values()):
            answer += f" A full count shows that it missed {counted(wrong, 'weight')}."
    return answer


def _on_exceptions(weights: list[int]) -> str:
    """Return a sentence that names a few weights without a partition, or else the largest."""
    names = [f"{weight:,}" for weight in weights]
    if len(names) > _NAMED_EXCEPTIONS:
        return f" The largest exception among them is {names[-1]}."
    return f" The exception is {names[0]}." if len(names) == 1 else f" The exceptions are {listed(names)}."


def task_of(settings: Settings, *, scan: bool) -> Task:
    n, m, method = settings[TARGET_WEIGHT], settings[TARGET_LENGTH], settings[METHOD]
    theta, risk = settings[THETA], settings[controls.RISK]
    threshold = settings[THRESHOLD] if method == "paper" else "guaranteed"
    mean_weight = None
    if settings[controls.ANY_WEIGHT] and not scan:
        if m in (0, (0, 0)):
            raise ParameterError("m", "only the empty partition has no parts, so no search is needed", 1)
        n, mean_weight = None, n
    return _task(
        n, m, settings.family, theta, risk, method, threshold, mean_weight, scan, _MOST_CELLS, _MOST_PARTS
    )


def _carry_on(run: Run, task: Task, size: int = 1) -> Job:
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


def _is_out_of_time(job: Job) -> bool:
    return not job.done and job.elapsed > most_seconds()

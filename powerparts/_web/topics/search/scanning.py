"""The exceptions of a range of weights: by a sieve where one is quick, and otherwise by a search for each."""

from collections import Counter
from collections.abc import Mapping, Sequence

from powerparts._analysis.exceptions import (
    LIMITS,
    MOST_NAMED,
    Exceptions,
    exceptions_in,
    is_sieved_at_once,
    quickly_sieved_end,
    sieving_seconds,
)
from powerparts._analysis.waiting import empty_weights
from powerparts._counting.space import Space
from powerparts._search.job import SearchResult
from powerparts._search.task import Task, most_weights
from powerparts._support.errors import ParameterError
from powerparts._support.wording import counted, listed, percent
from powerparts._web.frames import Picture, Run
from powerparts._web.shared.figures.style import WORKING, blank
from powerparts._web.state.control_kinds import Control
from powerparts._web.state.controls import METHOD, RISK, ROUNDS, SEED, TARGET_LENGTH, TARGET_WEIGHT, THETA
from powerparts._web.state.settings import Settings
from powerparts._web.state.weight_range import MOST_CELLS, theta_for
from powerparts._web.topics.search.figures import STATUSES, scan_figure, spread_figure
from powerparts._web.topics.search.running import carry_on, counted_out, picture_of, settled, task_of

MOST_MAPPED = 5000  # weights that get a cell each
_NAMED_EXCEPTIONS = 5
_NOT_FOUND = {"empty": "none exists (proved)", "void": "none was found", "undecided": "it is still open"}
_MAP_TITLE = "One cell for each weight"
_SIEVE = "A sieve keeps one bit for each weight, and adds the parts to all of them at once. It is a proof."


def space_of(settings: Settings) -> Space:
    return Space.of(settings[TARGET_WEIGHT], settings[TARGET_LENGTH], settings.family, settings.window)


def idle_controls(settings: Settings) -> tuple[Control, ...]:
    """Return the controls that the scan does not heed. Only the paper's sampler ever gives up."""
    if settings[METHOD] == "paper":
        return ()
    try:
        space = space_of(settings)
    except ParameterError:
        return (RISK,)
    is_never_searched = len(space.weights) > MOST_MAPPED or 0 < sieving_seconds(space) <= LIMITS.seconds
    return (RISK, SEED, ROUNDS) if is_never_searched else (RISK,)


def scan(run: Run) -> Picture:
    """Return the picture of which weights of a range have a partition."""
    space = space_of(run.settings)
    if run.settings[METHOD] != "paper":
        outcome = _sieve(run, space)
        if outcome is None:
            text = {"answer": f"Sieving {_range_in_words(space.weights)}…", "scanned": _MAP_TITLE}
            return Picture(run.goal, {"map": blank(WORKING)}, text | {"listing-note": "Sieving…"})
        if found := outcome[0]:
            return _sieved(run, found)
    _check_width(run.settings, space)
    return _searched(run)


def _sieve(run: Run, space: Space) -> list[Exceptions | None] | None:
    """Return the sieve's outcome in a list, or None until a later frame."""
    if is_sieved_at_once(space):
        return [exceptions_in(space)]
    return run.deferred_maybe(f"{space} exceptions", lambda: exceptions_in(space))


def _check_width(settings: Settings, space: Space) -> None:
    """Refuse a range that is too wide to search weight by weight."""
    weights, most = len(space.weights), most_weights(space, MOST_CELLS)
    if weights <= most:
        return
    cause = f"the paper's sampler scans up to {most:,} weights here, and the range has {weights:,}"
    if settings[METHOD] == "paper":
        raise ParameterError(METHOD.name, f"{cause}; narrow it, or choose the fast sampler", METHOD.default)
    cause = f"this page is too slow to scan {_range_in_words(space.weights)}"
    way = "narrow the range, or use the command powerparts exceptions"
    n = settings[TARGET_WEIGHT]
    searched_end = n + most - 1 if space.high > n else n - most + 1
    end = quickly_sieved_end(space, n) or searched_end
    theta = theta_for(n, min(max(end, space.low), space.high))
    nearest = None if isinstance(theta, tuple) else theta
    raise ParameterError(THETA.name, f"{cause}; {way}", nearest)


def _sieved(run: Run, found: Exceptions) -> Picture:
    weights, named = found.weights, found.named.tolist()
    answer = _tally_in_words(weights, Counter(found=len(weights) - found.size, empty=found.size))
    answer += _on_exceptions(named)
    if found.are_the_last:
        answer += " No larger number is an exception, as Richert's induction proves."
    text = {"answer": answer, "forecast": _SIEVE} | _words_beside(weights, named, found.size)
    if len(weights) <= MOST_MAPPED:
        statuses = dict.fromkeys(weights, "found") | dict.fromkeys(named, "empty")
        figure = scan_figure(statuses)
        text |= _key_of(statuses)
    else:
        figure = spread_figure(found.edges, found.counts, found.last, wide=found.is_wide)
        text["scanned"] = "How common the exceptions are along the range"
    workings = {"map": {"exceptions": found.size, "last": named[-_NAMED_EXCEPTIONS:]}}
    text["progress"] = "Settled by a sieve"
    return Picture(run.goal, {"map": figure}, text, finished=True, workings=workings)


def _searched(run: Run) -> Picture:
    task = task_of(run.settings, scan=True)
    job = carry_on(run, task)
    results = _with_counts(run, task, job.results(task))
    statuses = {weight: result.status for weight, result in results.items()}
    empty = [weight for weight, status in statuses.items() if status == "empty"]
    is_decided = {*statuses.values()} <= {"found", "empty"}
    answer = _tally_in_words(task.space.weights, Counter(statuses.values()))
    answer += _on_exceptions(empty) if is_decided else ""
    if any(result.heuristic for result in results.values()):
        answer += " The paper's rule for giving up guarantees nothing."
        if wrong := sum(bool(result.true_error) for result in results.values()):
            answer += f" A full count shows that it missed {counted(wrong, 'weight')}."
    text = {"answer": answer} | _words_beside(task.space.weights, empty, len(empty)) | _key_of(statuses)
    if not is_decided:
        text["listing-note"] = f"It is proved of {counted(len(empty), 'weight')} that none exists."
    figures = {"map": scan_figure(statuses)}
    if is_decided and not job.done:
        return settled(run, figures, text)
    return picture_of(run, task, job, figures, text)


def _with_counts(run: Run, task: Task, results: dict[int, SearchResult]) -> dict[int, SearchResult]:
    """Return the results with each miss whose full count is 0 turned into a proof."""
    missed = [weight for weight, result in results.items() if result.status in ("void", "undecided")]
    if not missed:
        return results
    empty = run.deferred(f"{task.space} empty weights", lambda: set(empty_weights(task)), too_slow=set[int]())
    return results | {
        weight: counted_out(results[weight]) for weight in (empty or set()).intersection(missed)
    }


def _words_beside(weights: range, named: Sequence[int], size: int) -> dict[str, str]:
    """Return the plot's title, the suggestion, and the list of the `named` ones among so many exceptions."""
    note = f"The range has {counted(size, 'exception')}."
    if size > len(named):
        note += f" These are the last {MOST_NAMED:,}; the command powerparts exceptions writes them all."
    suggestion = "look for stripes at q = 2 and m = 3, and at q = 3 and m = 4."
    if len(weights) > MOST_MAPPED:
        suggestion = f"narrow the range to {MOST_MAPPED:,} weights or fewer, to see a cell for each."
    return {
        "scanned": _MAP_TITLE,
        "try": suggestion,
        "listing-note": note,
        "listing": " · ".join(f"{weight:,}" for weight in named),
        "plain-listing": "\n".join(map(str, named)),
    }


def _key_of(statuses: Mapping[int, str]) -> dict[str, str]:
    """Return the words under a map for the colours that it has."""
    return {f"key-{status}": STATUSES[status].capitalize() for status in {*statuses.values()}}


def _range_in_words(weights: range) -> str:
    return f"{counted(len(weights), 'weight')} from {weights[0]:,} to {weights[-1]:,}"


def _tally_in_words(weights: range, tally: Counter[str]) -> str:
    if not weights:
        return "The range holds no whole number."
    clauses = [f"a partition exists for {tally['found']:,} ({percent(tally['found'] / len(weights), 3)})"]
    clauses += [f"{words} for {tally[status]:,}" for status, words in _NOT_FOUND.items() if tally[status]]
    return f"Of {_range_in_words(weights)}, {listed(clauses)}."


def _on_exceptions(weights: Sequence[int]) -> str:
    """Return a sentence that names a few weights without a partition, or else the largest."""
    names = [f"{weight:,}" for weight in weights[-_NAMED_EXCEPTIONS - 1 :]]
    if len(names) > _NAMED_EXCEPTIONS:
        return f" The largest exception among them is {names[-1]}."
    if len(names) > 1:
        return f" The exceptions are {listed(names)}."
    return f" The exception is {names[0]}." if names else ""

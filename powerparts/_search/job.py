"""A search in bounded rounds. Between two of them it can be read, stored or stopped."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from powerparts._counting.iterating import Partition
from powerparts._counting.sieve.bits import summary
from powerparts._counting.sieve.methods import Limits, sieved
from powerparts._counting.space import Space
from powerparts._counting.tallies import TallyWalk, walk_through
from powerparts._counting.walk import EXHAUSTED, Walk
from powerparts._search.descent import descend
from powerparts._search.task import Task
from powerparts._support import rates
from powerparts._support.arrays import Integers
from powerparts._support.budget import Budget, heed
from powerparts._support.jit import clock
from powerparts._support.numbers import typeset
from powerparts._support.streams import key_of

ROUND_SECONDS = 0.004  # of each kind of work; the first rounds are shorter
_VERIFIED = "verified in integers"
_NOT_UNIFORM = f"{_VERIFIED}; it is not a uniform draw"
SIEVED = "sieve: a table of all such sums lacks it"
# The rounds without a result after which a sieve is tried, with its limits.
_SIEVES = {8: Limits(0.05, 5e7), 128: Limits(1.0, 2e8)}
_FIRST_DESCENT = 300_000  # steps, before anything else is set up
_MOST_DESCENTS = 16  # in one round of a scan


@dataclass(frozen=True)
class SearchResult:
    """The answer of `search`, or that of `scan` for one weight.

    Attributes
    ----------
    status
        "found", "empty" (proved), "void" (no hit in enough attempts) or "undecided" (stopped before that).
    partition
        The parts in decreasing order, or None unless one was found.
    attempts
        The number t of random draws that were tried.
    reason
        Why the status holds, in words.
    confidence
        The least chance that a partition would have been hit by now if there were one: 1 − (1 − p)^t, where
        an attempt hits a lone partition with the chance p. It is 1 for "found" and "empty".
    heuristic
        Whether a "void" rests on a threshold that does not guarantee δ.
    true_error
        The real chance of such a miss, where the partitions can be counted quickly, and otherwise None.

    Examples
    --------
    >>> import powerparts as pp
    >>> result = pp.search(12_928, 4, q=2)
    >>> result.status, result.partition
    ('found', (7744, 4096, 1024, 64))
    """

    status: Literal["found", "empty", "void", "undecided"]
    partition: Partition | None
    attempts: int
    reason: str
    confidence: float = 1.0
    heuristic: bool = False
    true_error: float | None = None


class Job:
    """The state of a search, in which rejection and exhaustive search alternate. Either may be far quicker.

    It holds only what has been found, and takes its `Task` anew each time, so that it is small to store.
    """

    def __init__(self, task: Task, rng: np.random.Generator, size: int = 1) -> None:
        """Start a search for `size` partitions. For more than one, it only makes attempts."""
        self.rounds = self.attempts = 0
        self.elapsed = 0.0  # by the clock, which may end a job but never steers it
        self.hits: list[tuple[int, Partition]] = []  # with the attempt that made each
        self.exhausted = self.is_sieved = False
        self._rng, self._size, space = rng, size, task.reduced[0]
        self._proofs = task.space.proofs_by_weight() if task.scan else {}
        self._open = np.array([each not in self._proofs for each in space.weights] if task.scan else [], bool)
        self.done = bool(task.proof) or (task.scan and not self._open.any())
        if not self.done:
            task.attempts_allowed(space.high)  # a refusal comes before any work
        can_walk = not self.done and task.method != "paper" and task.n is not None
        self._walk = walk_through(space) if size == 1 and can_walk else None
        self._walked = 0
        self._pick: Partition = ()

    def advance(self, task: Task) -> None:
        """Do one round of each kind of work."""
        heed()
        began, seconds = clock(), ROUND_SECONDS / 2 ** max(4 - self.rounds, 0)
        self.rounds += 1
        if task.method == "any":
            self._descend(task, int(2 * seconds * rates.DESCENT_STEPS))
        if self._walk and not self.done:
            self._walk_on(task, self._walk, int(seconds * rates.WALK_STEPS))
        if not self.done:
            self._attempt(task, seconds * rates.SAMPLER_STEPS)
        if self._walk and not self.done and not self._walked and self.rounds in _SIEVES:
            self._sieve(task, _SIEVES[self.rounds])
        self.elapsed += clock() - began

    def partitions(self, task: Task) -> list[Partition]:
        factor = task.reduced[1]
        return [parts if factor == 1 else tuple(factor * part for part in parts) for _, parts in self.hits]

    def result(self, task: Task) -> SearchResult:
        if self.hits and task.method == "any":
            return _found(task, self.partitions(task)[0], self.hits[0][0], _NOT_UNIFORM)
        if self.hits:
            law = "uniform" if self.exhausted else task.proposal.law
            return _found(task, self.partitions(task)[0], self.hits[0][0], f"{_VERIFIED}; its law is {law}")
        return self._missing(task, task.proof or (SIEVED if self.is_sieved else None), None)

    def results(self, task: Task) -> dict[int, SearchResult]:
        found = {sum(parts): _found(task, parts, number, _VERIFIED) for number, parts in self.hits}
        return {
            each: found.get(each) or self._missing(task, self._proofs.get(each) or task.proof, each)
            for each in task.space.weights
        }

    def _descend(self, task: Task, steps: int) -> None:
        """Look for any partition, or in a scan for one of each of a few open weights."""
        space = task.reduced[0]
        if not task.scan:
            if parts := descend(space, key_of(self._rng), steps):
                self.hits, self.done = [(self.attempts, parts)], True
            return
        places = np.flatnonzero(self._open)
        for place in self._rng.permutation(places)[:_MOST_DESCENTS].tolist():
            if parts := descend(space.at(space.low + place), key_of(self._rng), steps // min(len(places), 4)):
                self.hits.append((self.attempts, parts))
                self._open[place] = False
        self.done = not self._open.any()

    def _sieve(self, task: Task, limits: Limits) -> None:
        """Rule out the weights that are no sum, if a sieve is within these limits."""
        space = task.reduced[0]
        if self.is_sieved or not space.low or (found := sieved(space, limits)) is None:
            return
        if task.scan:
            for weights in (marks.weights() for marks in found.marks):
                self._proofs = dict.fromkeys(weights.tolist(), SIEVED) | self._proofs
                self._open[weights - space.low] = False
            self.is_sieved, self.done = True, not self._open.any()
        elif summary(found.marks)[0] == len(space.weights):
            self.is_sieved = self.done = True

    def _attempt(self, task: Task, steps: float) -> None:
        low, allowed = task.space.low, self._last_attempt(task)

        def wanted(weights: Integers) -> np.ndarray:
            return self._open[weights - low] if task.scan else np.ones(len(weights), bool)

        most_hits = 2**30 if task.scan else self._size - len(self.hits)
        batch = task.proposal.attempt(self._rng, steps, most_hits, wanted)
        for number, parts in batch.hits:
            if self.attempts + number <= allowed and (not task.scan or self._open[sum(parts) - low]):
                self.hits.append((self.attempts + number, parts))
                if task.scan:
                    self._open[sum(parts) - low] = False
        self.attempts = int(min(self.attempts + batch.attempts, allowed))
        has_all = not self._open.any() if task.scan else len(self.hits) == self._size
        self.done = self.attempts >= allowed or has_all

    def _last_attempt(self, task: Task) -> float:
        """Return the attempt after which to give up. That is never while a walk may still prove more."""
        if self._size > 1 or self._walk:
            return math.inf
        return float(np.ceil(max(task.attempts_allowed(task.rarest_weight), 1)))

    def _walk_on(self, task: Task, search: Walk | TallyWalk, steps: int) -> None:
        if task.scan:
            self.hits += ((self.attempts, tuple(parts)) for parts in search.rows(steps, self._open).tolist())
        elif len(rows := search.rows(steps)) and task.method == "any":
            self.hits, self.done = [(self.attempts, tuple(rows[0].tolist()))], True
            return
        elif len(rows):
            # The pick stays uniform over all that has been passed, so nothing else need be kept.
            self._walked += len(rows)
            if (place := self._rng.integers(self._walked)) < len(rows):
                self._pick = tuple(rows[place].tolist())
        self.exhausted = search.done
        self.done = search.done or (task.scan and not self._open.any())
        if search.done and self._walked:
            self.hits.append((self.attempts, self._pick))

    def _missing(self, task: Task, proof: str | None, weight: int | None) -> SearchResult:
        """Return the result where no partition was found, for the whole space or for one weight of a scan."""
        attempts = self.attempts
        if proof or self.exhausted:
            return SearchResult("empty", None, attempts, proof or EXHAUSTED)
        rarest = task.rarest_weight if weight is None else weight
        confidence = -math.expm1(_log_missed(math.exp(task.log_chance(rarest)), attempts))
        story = f"no hit in {attempts:,} attempts"
        if attempts >= task.guaranteed(rarest) and task.threshold in ("guaranteed", "crude"):
            risk = typeset(task.shared_delta, 2)
            reason = f"{story}; a partition would be missed with probability at most {risk}"
            return SearchResult("void", None, attempts, reason, confidence)
        if attempts < task.attempts_allowed(rarest):
            figure = typeset(confidence, 2)
            reason = f"{story} so far; a lone partition would have been hit with probability {figure}"
            return SearchResult("undecided", None, attempts, reason, confidence)
        reason = f"{story}, the {task.threshold} threshold; this VOID is heuristic"
        chance = task.hit_chance(weight)
        true_error = None
        if chance:
            true_error = math.exp(_log_missed(chance, attempts))
            reason += f", and false: such a miss has probability {typeset(true_error, 2)}"
        elif chance == 0:
            true_error = 0.0
            reason += ", but true: the count is 0"
        return SearchResult("void", None, attempts, reason, confidence, True, true_error)


def at_first_sight(task: Task, key: np.uint64) -> SearchResult | None:
    """Return the result of a first descent, if it finds a partition. That is quicker than a job."""
    parts = descend(task.space, key, _FIRST_DESCENT)
    return _found(task, parts, 0, _NOT_UNIFORM) if parts else None


def unsearched(space: Space, seconds: float) -> dict[int, SearchResult]:
    """Return a scan's results for weights that it did not reach, with the proofs that this time allows."""
    proofs = dict.fromkeys(space.weights, proof) if (proof := space.why_empty()) else {}
    with Budget(seconds):
        proofs = space.proofs_by_weight()
    by_proof: dict[str | None, SearchResult] = {
        proof: SearchResult("empty", None, 0, proof) for proof in set(proofs.values())
    }
    by_proof[None] = SearchResult("undecided", None, 0, "the scan ended before it came to this weight", 0.0)
    return {weight: by_proof[proofs.get(weight)] for weight in space.weights}


def _found(task: Task, parts: Partition, attempts: int, reason: str) -> SearchResult:
    if task.n is not None and not task.space.holds(parts):
        raise AssertionError(f"{parts} is not in {task.space}")
    return SearchResult("found", parts, attempts, reason)


def _log_missed(chance: float, attempts: int) -> float:
    """Return the log-chance that so many attempts all miss."""
    return attempts * math.log1p(-min(chance, 1 - 1e-16))

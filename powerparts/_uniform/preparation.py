"""Getting ready to draw from a space: list it if it is small, and otherwise see how often rejection hits it.

Only counted work steers this, never a seed or the clock. So the same settings always end on the same scheme.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from powerparts._arrays import Integers, Words
from powerparts._counting import walk
from powerparts._counting.space import Space
from powerparts._counting.walk import Walk
from powerparts._errors import EmptySpaceError, ParameterError
from powerparts._numbers import typeset
from powerparts._rejection.choice import choose
from powerparts._rejection.scheme import STEPS_A_SECOND, Hits, Scheme, whole_numbers
from powerparts._sampling.streams import streams_of
from powerparts._search.job import EXHAUSTED
from powerparts._search.task import proof_of, reduced

_DRAWS = 1000  # that tables and lists should pay for themselves within
_MOST_LISTED = 1.5e6  # parts; 12 MB
_ROUND = 5e5  # steps, about 2 ms
_LONGEST_LISTING = 2e7  # steps that a walk gets once rejection is known to work
_ENOUGH_HITS = 5


@dataclass(frozen=True)
class Prepared:
    scheme: Scheme
    factor: int  # from its parts to those asked for
    attempts_per_hit: float
    mean_length: float


class Listing:
    """The scheme of a space that is listed in full."""

    steps = 2.0

    def __init__(self, blocks: list[Integers]) -> None:
        lengths = np.concatenate([np.full(len(rows), rows.shape[1]) for rows in blocks])
        self._all = Hits(np.arange(len(lengths)), lengths, np.concatenate([rows.ravel() for rows in blocks]))
        self.log_chance, self.mean_length = -math.log(len(lengths)), float(lengths.mean())

    def hits(self, streams: Words) -> Hits:
        places = whole_numbers(streams, 1, len(self._all.lengths))
        return self._all.taken(places)._replace(numbers=np.arange(len(streams)))


class Patience:
    """Counts steps, and gives up after so many."""

    def __init__(self, steps: float) -> None:
        self._allowed = self._left = steps

    def __call__(self, steps: float) -> None:
        self._left -= steps
        if self._left < 0:
            seconds = typeset(self._allowed / STEPS_A_SECOND, 1)
            cause = (
                f"about {seconds} s of work found no such partition and no proof that none exists; lower it"
            )
            raise ParameterError("n", cause)


def check_not_empty(space: Space) -> None:
    if proof := proof_of(space):
        raise _empty(proof)


def prepare(
    asked: Space, watch: Callable[[float], Any], *, draws: int = _DRAWS, needs_a_hit: bool = True
) -> Prepared:
    """`watch` is told of the steps that are done, and may raise an error.

    Without `needs_a_hit`, a space that seems too large to list is not tried first.
    """
    check_not_empty(asked)
    space, factor = reduced(asked)
    choice = choose(space, draws)
    scheme, listed, listed_parts = choice.scheme, [], 0
    log_parts = choice.log_size + math.log(choice.mean_length + 1)
    seems_small = log_parts < math.log(_MOST_LISTED)
    if not (needs_a_hit or seems_small):
        return Prepared(scheme, factor, choice.attempts_per_hit, choice.mean_length)

    search = Walk(space) if log_parts < math.log(1000 * _MOST_LISTED) else None  # the estimate may be far off
    attempts = hits = 0
    for rounds in count(1):
        if search and (seems_small or rounds > 50):
            rows = search.rows(int(_ROUND * walk.STEPS_A_SECOND / STEPS_A_SECOND))
            listed.append(rows)
            listed_parts += rows.size
            if listed_parts > _MOST_LISTED or (search.done and listed_parts and not seems_small):
                search = None
            elif search.done:
                return _from_a_list([rows for rows in listed if len(rows)], factor)
        if hits < _ENOUGH_HITS:
            more = max(int(min(_ROUND / scheme.steps, 8 * choice.attempts_per_hit * rounds)), 1)
            hits += len(scheme.hits(streams_of(np.uint64(0), np.arange(attempts, attempts + more))).numbers)
            attempts += more
        if hits >= _ENOUGH_HITS or (hits and rounds > 5):
            walked, drawing = rounds * _ROUND, draws * scheme.steps * attempts / hits
            if not (search and seems_small) or walked > min(drawing, _LONGEST_LISTING):
                break
        watch(2 * _ROUND)
    # With few hits the estimate still knows something.
    each = (attempts + min(choice.attempts_per_hit, 3 * attempts)) / (hits + 1)
    return Prepared(scheme, factor, 1.0 if hits == attempts else each, choice.mean_length)


def _from_a_list(blocks: list[Integers], factor: int) -> Prepared:
    if not blocks:
        raise _empty(EXHAUSTED)
    listing = Listing(blocks)
    return Prepared(listing, factor, 1.0, listing.mean_length)


def _empty(proof: str) -> EmptySpaceError:
    return EmptySpaceError(f"there is no such partition, by {proof}")

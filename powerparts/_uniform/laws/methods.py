"""Which method answers a question about a space."""

import math

from powerparts._counting.space import Space
from powerparts._counting.walk import estimated_steps
from powerparts._support import rates
from powerparts._support.errors import EmptySpaceError, ParameterError
from powerparts._support.lazy import cached_property
from powerparts._uniform.laws.inversion import Inversion
from powerparts._uniform.laws.listing import ListedPartitions, TalliedPartitions
from powerparts._uniform.laws.method import LARGEST, LawMethod, Question
from powerparts._uniform.laws.progression import Progression
from powerparts._uniform.laws.tables import CountTables

_AT_ONCE = 0.05  # seconds that are not worth saving
_GLANCE, _TRIAL = 0.004, 1.0  # seconds; a walk is often far shorter than estimated
_AS_GOOD = 1e-9  # an inversion with this error stands in for a slow exact method, except in the tails
_ERRATIC = 1e-3  # a space that is small enough to list leaves the inversion a larger error
_USELESS = 0.1  # a law with a larger error is refused


class MethodChoice:
    """The methods for one space. None of them is started if its counted work is above `seconds`."""

    def __init__(self, space: Space, seconds: float) -> None:
        self.space, self._seconds = space, seconds

    def quick(self, question: Question) -> LawMethod:
        """Return the method for the bulk of a law, or refuse the question if none is good enough."""
        self.check_not_empty()
        if method := self.exact(question, _AT_ONCE):
            return method
        error = self._inversion.error(question)
        if error > _AS_GOOD and (method := self.exact(question)):
            return method
        if self.space.family.has_sets:
            cause = "this law is too slow to count, and its estimate needs one cap for all parts"
            raise ParameterError("multiplicities", f"{cause}; lower n, or estimate the law from a sample")
        if error > _USELESS:
            cause = (
                "these partitions are too many to count, and too irregular for an estimate of this law; "
                "lower it, allow more parts, or estimate the law from a sample"
            )
            raise ParameterError("n", cause)
        return self._inversion

    def exact(self, question: Question, seconds: float = math.inf) -> LawMethod | None:
        """Return the quickest exact method, or None if it takes more than this much counted work."""
        seconds = min(seconds, self._seconds)
        ways = [(way.seconds(question), way) for way in self._counting]
        cost, way = min(ways, key=lambda pair: pair[0])
        listing = self._short_listing
        if not listing and seconds > _AT_ONCE and min(cost, seconds) > min(self._walk_seconds, _TRIAL):
            listing = self._long_listing if self._inversion.error(LARGEST) > _ERRATIC else None
        if not listing and cost > seconds:
            return None
        if listing.size == 0 if listing else isinstance(way, CountTables) and way.is_empty(question):
            raise EmptySpaceError("there is no such partition, by an exact count")
        return listing or way

    def check_not_empty(self) -> None:
        if proof := self._why_empty:
            raise EmptySpaceError(f"there is no such partition, by {proof}")
        if self._short_listing and not self._short_listing.size:
            raise EmptySpaceError("there is no such partition, by an exhaustive search")

    @cached_property
    def _why_empty(self) -> str | None:
        return self.space.why_empty()

    @cached_property
    def _counting(self) -> list[CountTables | Progression]:
        progression = Progression.of(self.space)
        return [CountTables(self.space), *([progression] if progression else [])]

    @cached_property
    def _inversion(self) -> Inversion:
        return Inversion(self.space, self._seconds)

    @cached_property
    def _walk_seconds(self) -> float:
        return estimated_steps(self.space) / rates.WALK_STEPS

    @cached_property
    def _short_listing(self) -> ListedPartitions | TalliedPartitions | None:
        if tallied := TalliedPartitions.of(self.space):
            return tallied
        return ListedPartitions.within(self.space, _AT_ONCE if self._walk_seconds < _AT_ONCE else _GLANCE)

    @cached_property
    def _long_listing(self) -> ListedPartitions | None:
        is_sure = self._walk_seconds < self._seconds
        return ListedPartitions.within(
            self.space, self._seconds if is_sure else min(_TRIAL, self._seconds / 4)
        )

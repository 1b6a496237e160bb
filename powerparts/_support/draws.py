"""What the samplers of both models share: numbered draws, in slices that threads can work on."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields
from decimal import ROUND_FLOOR

import numpy as np

from powerparts._support.arrays import Integers
from powerparts._support.budget import under_these_budgets
from powerparts._support.errors import ParameterError, Range
from powerparts._support.numbers import format_number, round_to

METHODS = ("fast", "paper")
SIZE = Range("size", 0, 10**8, whole=True)
WORKERS = Range("workers", 1, 256, whole=True)

# Work is counted in steps. A step is one part of the fast sampler, a few nanoseconds.
MOST_STEPS = 2e11
_DRAWS_PER_SLICE = 2**15
_STEPS_PER_PIECE, _DRAWS_PER_PIECE = 1e8, 2**16
_MOST_LISTED = 5e7  # parts, as Python objects in one list: about 2 GB


@dataclass(frozen=True, eq=False)
class Sample:
    """The draws of `Boltzmann.sample` or `Uniform.sample`: four int64 arrays with an entry for each.

    All four are 0 for the empty partition. `len(sample)` is the number of draws.

    Attributes
    ----------
    weight
        N, the sum of the parts.
    length
        M, the number of parts.
    largest, smallest
        The largest and the smallest part.

    Examples
    --------
    >>> import powerparts as pp
    >>> sample = pp.Boltzmann(q=2, mean_weight=12_500, mean_length=5).sample(1000, rng=1)
    >>> len(sample), list(sample.to_dict())
    (1000, ['weight', 'length', 'largest', 'smallest'])
    """

    weight: Integers
    length: Integers
    largest: Integers
    smallest: Integers

    def __len__(self) -> int:
        """The number of draws."""
        return len(self.weight)

    def __bool__(self) -> bool:
        """True even with no draws, so that `if sample:` only tells a sample from None."""
        return True

    def to_dict(self) -> dict[str, Integers]:
        """The four arrays by name, as `pandas.DataFrame` takes them. They are not copied."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


class Sampler(ABC):
    """A source of numbered draws, where draw i depends only on a key and i. Threads may share one."""

    steps_per_draw: float
    mean_length: float
    _steps_per_slice = 1e6  # Ctrl-C is heard between slices

    @abstractmethod
    def statistics(self, key: np.uint64, draws: range | Integers) -> Integers:
        """Return the weight, length, largest and smallest part of one slice of draws, a row each."""

    @abstractmethod
    def parts(self, key: np.uint64, draws: range | Integers) -> tuple[Integers, Integers]:
        """Return the lengths of one slice of draws, and all their parts, draw after draw but unsorted."""

    def listing(self) -> "Sampler":
        """Return this sampler with the cost of writing out every part counted in its work."""
        return self

    def draws_within(self, steps: float) -> int:
        """Return how many draws this much work buys: a round number, and at least one."""
        return max(1, int(round_to(steps / self.steps_per_draw, 2, ROUND_FLOOR)))

    def check_work(self, size: int, most_steps: float = MOST_STEPS) -> None:
        """Refuse a sample that would take more than so many steps."""
        if size > (most := self.draws_within(most_steps)):
            draws = f"{format_number(size)} draws at these settings"
            raise ParameterError(SIZE.argument, f"{draws} are more work than one request may ask for", most)

    def rehearse(self) -> float:
        """Work for a few milliseconds, so as to be timed, and return the steps taken."""
        draws = next(self.slices(range(10**9)))
        self.sample(np.uint64(0), draws)
        return len(draws) * self.steps_per_draw

    def check_list(self, size: int) -> None:
        """Refuse a list of partitions that would not fit into memory."""
        if size > (most := int(_MOST_LISTED / (self.mean_length + 2))):
            cause = f"a list of {format_number(size)} such partitions would need over 2 GB"
            raise ParameterError(SIZE.argument, cause, most)

    def slices(self, draws: range) -> Iterator[range]:
        """Cut the draws into runs of a few milliseconds and a few megabytes."""
        return _runs(draws, min(self.draws_within(self._steps_per_slice), _DRAWS_PER_SLICE))

    def pieces(self, size: int) -> Iterator[range]:
        """Cut a sample into runs of up to half a second, for an executor."""
        return _runs(range(size), min(self.draws_within(_STEPS_PER_PIECE), _DRAWS_PER_PIECE))

    def sample(self, key: np.uint64, draws: range, workers: int = 1) -> Sample:
        statistics = np.empty((4, len(draws)), np.int64)

        def fill(columns: range) -> None:
            run = draws[columns.start : columns.stop]
            statistics[:, columns.start : columns.stop] = self.statistics(key, run)

        slices = self.slices(range(len(draws)))
        if workers == 1:
            for columns in slices:
                fill(columns)
        else:
            with ThreadPoolExecutor(workers) as pool:
                list(pool.map(under_these_budgets(fill), slices))
        return Sample(*statistics)

    def partitions(self, key: np.uint64, draws: range | Integers) -> Iterator[Integers]:
        """Yield the parts of each draw, in decreasing order."""
        for places in self.listing().slices(range(len(draws))):
            lengths, parts = self.parts(key, draws[places.start : places.stop])
            for partition in np.split(parts, np.cumsum(lengths[:-1])):
                yield np.sort(partition)[::-1]


def joined(pieces: Iterable[Sample]) -> Sample:
    columns = [piece.to_dict().values() for piece in pieces]
    return Sample(*map(np.concatenate, zip(*columns, strict=True)))


def _runs(draws: range, length: int) -> Iterator[range]:
    return (draws[start : start + length] for start in range(0, len(draws), length))

"""The free sampler against compiled Algorithm 1, against NumPy's uniform numbers, and against itself."""

from collections.abc import Callable, Iterator

import numba
import numpy as np
from scipy.special import expit

import powerparts as pp
from benchmarks.timing import Row, best_times, label

Targets = tuple[int, float, float]
PARTS = 10**7  # in each timed sample
PER_PART = [
    (2, 1e7, 50),
    (1, 1e6, 100),
    (1, 1e15, 50),
    (3, 1e15, 50),
    (2, 1e12, 1000),
    (2, 1e15, 1e4),
    (1, 6e7, 1e4),
]


@numba.njit
def algorithm_1(parts: np.ndarray, chances: np.ndarray, size: int, rng: np.random.Generator) -> np.ndarray:
    statistics = np.zeros((size, 4), np.int64)
    for draw in range(size):
        weight = length = largest = smallest = 0
        for index in range(parts.size):
            if rng.random() < chances[index]:
                smallest = parts[index]
                largest = max(largest, smallest)
                weight += smallest
                length += 1
        statistics[draw] = weight, length, largest, smallest
    return statistics


def parts_and_chances(model: pp.Boltzmann) -> tuple[np.ndarray, np.ndarray]:
    parts = np.arange(round(model.cutoff ** (1 / model.q)), 0, -1) ** model.q
    return parts, expit(model.log_z2 - model.gamma * parts)


def sampling(targets: Targets, workers: int = 1, parts: int = PARTS) -> Callable[[], object]:
    model = pp.Boltzmann(*targets)
    return lambda: model.sample(int(parts / model.mean_length), rng=1, workers=workers)


def against_algorithm_1(targets: Targets, aim: float) -> Row:
    parts, chances = parts_and_chances(pp.Boltzmann(*targets))
    size, rng = 5 * PARTS // len(parts), np.random.default_rng(1)
    ours, theirs = best_times(sampling(targets), lambda: algorithm_1(parts, chances, size, rng))
    what = f"A draw at {label(*targets)}, against Algorithm 1"
    return Row(what, ours * targets[2] / PARTS, theirs / size, at_least=aim)


def against_uniform(targets: Targets) -> Row:
    rng, out = np.random.default_rng(1), np.empty(10**4)  # in the cache, where NumPy is at its best
    ours, theirs = best_times(
        sampling(targets), lambda: [rng.random(out=out) for _ in range(PARTS // len(out))]
    )
    return Row(
        f"A part at {label(*targets)}, against `Generator.random`", ours / PARTS, theirs / PARTS, at_most=4
    )


def rows() -> Iterator[Row]:
    yield against_algorithm_1((2, 1e7, 50), 25)
    yield against_algorithm_1((1, 1e6, 100), 400)
    yield from map(against_uniform, PER_PART)
    for q in (1, 2):
        heavy, light = best_times(sampling((q, 1e15, 50)), sampling((q, 1e6, 50)))
        yield Row(
            f"A part at {label(q, 1e15, 50)}, against ⟨N⟩ = 1e6", heavy / PARTS, light / PARTS, at_most=2
        )
    two, one = best_times(*(sampling((2, 1e7, 50), workers, 10 * PARTS) for workers in (2, 1)))
    yield Row("Two million draws at (2, 1e7, 50) on two threads, against one", two, one, at_least=1.7)

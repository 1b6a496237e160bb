"""The free sampler against compiled Algorithm 1, against NumPy's uniform numbers, and against itself."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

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
    (2, 12_500, 5),
    (2, 1e15, 5),
]
OTHER_ENSEMBLES = [
    *(
        pp.Boltzmann(1, weight, 50, source=source)
        for source in ("2,3 mod 5", "triangular")
        for weight in (1e7, 1e15)
    ),
    pp.Boltzmann(1, 1e8, 50, source="primes"),
    pp.Boltzmann(2, 1e7, 50, max_multiplicity=3),
    pp.Boltzmann(2, 1e7, 50, multiplicities={2, 3}),
    pp.Boltzmann(2, 1e15, 5000, max_multiplicity=None),
    pp.Boltzmann(2, 1e5, 100, max_multiplicity=None),
    pp.Boltzmann(2, 1e5, 1e4, max_multiplicity=None),
    pp.Boltzmann(1, 1e8, None, max_multiplicity=None),
    pp.Boltzmann(1.5, 1e7, 50),
    pp.Boltzmann(1.5, 1e15, 50),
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
    return lambda: model.sample(int(parts / targets[2]), rng=1, workers=workers)


def against_algorithm_1(targets: Targets) -> Row:
    parts, chances = parts_and_chances(pp.Boltzmann(*targets))
    size, rng = 5 * PARTS // len(parts), np.random.default_rng(1)
    ours, theirs = best_times(sampling(targets), lambda: algorithm_1(parts, chances, size, rng))
    what = f"A draw at {label(*targets)}, against Algorithm 1"
    return Row(what, ours * targets[2] / PARTS, theirs / size, is_race=True)


def against_uniform(targets: Targets) -> Row:
    rng, out = np.random.default_rng(1), np.empty(10**4)  # in the cache, where NumPy is at its best
    ours, theirs = best_times(
        sampling(targets), lambda: [rng.random(out=out) for _ in range(PARTS // len(out))]
    )
    what, each = ("part", 1) if targets[2] >= 50 else ("draw", targets[2])
    return Row(
        f"A {what} at {label(*targets)}, against `Generator.random`",
        ours * each / PARTS,
        theirs / PARTS,
    )


def tenfold() -> Iterator[Row]:
    large, small = best_times(
        sampling((2, 1e7, 50), parts=5 * PARTS), sampling((2, 1e7, 50), parts=PARTS // 2)
    )
    yield Row("A million draws at (2, 1e7, 50), against a tenth of them", large, small)
    for length in (100, 1000, 10**4):
        long, short = best_times(
            *(sampling((2, 1e15, each), parts=10**4 * each) for each in (length, length // 10))
        )
        yield Row(f"10,000 draws at {label(2, 1e15, length)}, against a tenth of ⟨M⟩", long, short)


def against_strict(model: pp.Boltzmann) -> Row:
    """For each distinct part, so that the ratios stay level if the cost is proportional to their number."""
    distinct = np.mean([len(set(parts)) for parts in model.partitions(50, rng=1)])
    size = int(PARTS / 10 / distinct)
    ours, strict = best_times(lambda: model.sample(size, rng=1), sampling((2, 1e7, 50)), rounds=3)
    length = "free" if model.mean_length is None else f"{model.mean_length:g}"
    what = (
        f"A distinct part at {label(model.q, model.mean_weight)[:-1]}, {length}) with "
        f"{model.multiplicities or model.max_multiplicity or 'any'} of each"
    )
    if model.source != "all":
        what += f" and the source `{model.source}`"
    return Row(f"{what}, against the strict sampler", ours / (size * distinct), strict / PARTS)


def half_of_the_draws(_: int) -> None:
    sampling((2, 1e7, 50), parts=5 * PARTS)()


def two_cores() -> Iterator[Row]:
    """Two processes show what the machine allows. A shared one seldom frees both cores, hence the rounds."""
    with ProcessPoolExecutor(2) as pool:
        two, one, apart = best_times(
            *(sampling((2, 1e7, 50), workers, 10 * PARTS) for workers in (2, 1)),
            lambda: list(pool.map(half_of_the_draws, range(2))),
            rounds=40,
        )
    yield Row("Two million draws at (2, 1e7, 50) on two threads, against one", two, one, is_race=True)
    yield Row("The same, against two processes that share nothing", two, apart)


def rows() -> Iterator[Row]:
    yield against_algorithm_1((2, 1e7, 50))
    yield against_algorithm_1((1, 1e6, 100))
    yield from map(against_uniform, PER_PART)
    for q in (1, 2):
        heavy, light = best_times(sampling((q, 1e15, 50)), sampling((q, 1e6, 50)))
        yield Row(f"A part at {label(q, 1e15, 50)}, against ⟨N⟩ = 1e6", heavy / PARTS, light / PARTS)
    yield from tenfold()
    yield from map(against_strict, OTHER_ENSEMBLES)
    yield from two_cores()

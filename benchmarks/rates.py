"""The rates in `_support/rates.py`: what each kind of work achieves here, against what is assumed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import fft

import powerparts as pp
from benchmarks.timing import Row, best_times
from powerparts._boltzmann.laws.weight import atoms, fourier_series, grid, listing, power_sums, recurrence
from powerparts._boltzmann.laws.weight.problem import WeightProblem
from powerparts._boltzmann.measure.measure import Measure
from powerparts._boltzmann.measure.nodes import Nodes
from powerparts._counting import rademacher, series, trials
from powerparts._counting.circle_method import characteristic
from powerparts._counting.sieve.table import SumTable
from powerparts._counting.space import Space
from powerparts._counting.walk import Walk
from powerparts._family.copies import at_most
from powerparts._family.family import Family
from powerparts._search.descent import descend
from powerparts._support import rates
from powerparts._uniform.laws.complex_odds import LevelTransforms
from powerparts._uniform.laws.listing import ListedPartitions
from powerparts._uniform.laws.method import LARGEST
from powerparts._uniform.laws.progression import Progression
from powerparts._uniform.laws.tables import CountTables

# Some work, and the seconds at which the library counts it.
Task = tuple[Callable[[], object], float]


def _space(n: int, m: int | None, **family: Any) -> Space:
    return Space.of(n, m, Family.of(**family))


def _measure(q: float, weight: float, length: float, repeats: int | None = 1) -> Measure:
    return pp.Boltzmann(q, weight, length, max_multiplicity=repeats)._sampled.measure


def _sampler_steps() -> Task:
    sampler, size = pp.Boltzmann(2, 1e7, 50)._sampler("fast"), 200_000
    steps = size * sampler.steps_per_draw
    return lambda: sampler.sample(np.uint64(1), range(size)), steps / rates.SAMPLER_STEPS


def _walk_steps() -> Task:
    def walk() -> int:
        search = Walk(_space(10**12 + 1, 3, q=3))
        while not search.done:
            search.count(trials.SLICE)
        return search.steps

    return walk, walk() / rates.WALK_STEPS


def _modular_additions() -> Task:
    space = _space(200_000, 20, q=2)
    return lambda: series.exact(space, lambda table: [int(table[-1])]), series.seconds(space)


def _fresh_cells() -> Task:
    cells = 20_000_000
    return lambda: np.ones(cells, np.int64), cells / rates.FRESH_CELLS


def _merged_sums() -> Task:
    space, seconds = _space(10**7, 20, q=4), 0.2
    assert trials.merged(space, seconds) is None  # so it uses all that it is allowed
    return lambda: trials.merged(space, seconds), seconds


def _rademacher_units() -> Task:
    return lambda: rademacher.partition_number(10**9), rademacher.seconds(10**9)


def _transform_units() -> Task:
    nodes = Nodes.of(_measure(2, 1e7, 50))
    thetas, phis = np.linspace(0, 1e-5, 1000), np.linspace(-1, 1, 100)
    work = partial(characteristic.log_transform, nodes, 0, thetas, phis)
    return work, characteristic.work(nodes, len(thetas), len(phis))


def _atoms() -> Task:
    problem, room = WeightProblem.of(_measure(5, 1e12, 10), None, 1e-6), 2**17
    work = partial(atoms._table, problem, problem.excitations(), 1e-12, room)
    return work, room * problem.level_count / rates.ATOMS


def _grid_points() -> Task:
    problem = WeightProblem.of(_measure(2, 2e5, 10), None, 1e-9)
    return lambda: grid.lattice_law(problem, math.inf), problem.width / rates.GRID_POINTS


def _series_terms() -> Task:
    problem = WeightProblem.of(_measure(1, 1e6, 100, 3), 100, 1e-4)
    excitations, size = problem.excitations(), 2**11
    work = partial(
        grid._masses, problem, excitations, problem.width // size + 1, 0, size, grid._log_total(excitations)
    )
    return work, grid._series_seconds(problem, excitations, size)


def _plan(method: Callable, measure: Measure, length: int) -> Task:
    problem = WeightProblem.of(measure, length, 1e-9)
    plan = method(problem, problem.excitations(), fft.next_fast_len(problem.width, real=True))
    return plan.transform, plan.seconds


def _inversion_terms() -> Task:
    problem = WeightProblem.of(_measure(2, 1e7, 50), 50, 1e-4)
    frequencies, turns = np.linspace(0, 1e-5, 50), np.linspace(-1, 1, 40)
    rule = problem.measure.rule(frequencies[-1])
    terms = len(frequencies) * len(turns) * len(rule[0])
    return lambda: fourier_series._transform(problem, rule, frequencies, turns), terms / rates.INVERSION_TERMS


def _listed_states() -> Task:
    weights = np.unique(np.random.default_rng(1).integers(0, 10**9, 500_000))
    states = listing._States(weights, np.zeros(len(weights)))
    work = partial(listing._with_level, states, 12_345, -1.0, at_most(1).moves(1), 1, 10**10, math.inf)
    return work, len(weights) / rates.LISTED_STATES


def _tables(space: Space) -> Task:
    return lambda: CountTables(space).log_tails(LARGEST, np.array([1])), CountTables(space).seconds(LARGEST)


def _big_additions() -> Task:
    space = _space(50_000, 50)
    seconds = Progression(space, 1).seconds(LARGEST)
    return lambda: Progression(space, 1).log_tails(LARGEST, np.array([1])), seconds


def _level_transforms() -> Task:
    measure = _measure(2, 1e7, 50, 10)
    parts, thetas = np.linspace(1, 1e6, 64), np.linspace(0, 1e-5, 512)

    def work() -> None:
        LevelTransforms(measure, parts, 0, thetas, thetas).hazards()
        LevelTransforms(measure, parts, 0, thetas, thetas).moments()

    return work, parts.size * thetas.size / rates.LEVEL_TRANSFORMS


def _listed_parts() -> Task:
    space = _space(220, 5)

    def work() -> None:
        listed = ListedPartitions.within(space, math.inf)
        assert listed
        listed.log_tails(LARGEST, np.array([1]))

    return work, 5 * pp.count(220, 5) / rates.LISTED_PARTS


def _sieve_words() -> Task:
    def work() -> int:
        table = SumTable(replace(_space(10**7, 3, q=2), low=1))
        table.complete()
        return table.work

    return work, work() / rates.SIEVE_WORDS


def _descent_steps() -> Task:
    space, steps = _space(10**12 + 1, 3, q=3), 5_000_000
    assert descend(space, np.uint64(1), steps) is None  # so it uses all that it is allowed
    return lambda: descend(space, np.uint64(1), steps), steps / rates.DESCENT_STEPS


TASKS: dict[str, Callable[[], Task]] = {
    "SAMPLER_STEPS": _sampler_steps,
    "WALK_STEPS": _walk_steps,
    "MODULAR_ADDITIONS": _modular_additions,
    "FRESH_CELLS": _fresh_cells,
    "MERGED_SUMS": _merged_sums,
    "RADEMACHER_UNITS": _rademacher_units,
    "TRANSFORM_UNITS": _transform_units,
    "ATOMS": _atoms,
    "GRID_POINTS": _grid_points,
    "SERIES_TERMS": _series_terms,
    "POWER_SUM_PRODUCTS": lambda: _plan(power_sums.plan, _measure(1, 5000, 10), 10),
    "RECURRENCE_CELLS": lambda: _plan(recurrence.plan, _measure(1, 1500, 1000, None), 1000),
    "INVERSION_TERMS": _inversion_terms,
    "LISTED_STATES": _listed_states,
    "TABLE_CELLS": lambda: _tables(_space(100_000, 20, q=2)),
    "TABLE_LEVELS": lambda: _tables(_space(1000, None)),
    "BIG_ADDITIONS": _big_additions,
    "LEVEL_TRANSFORMS": _level_transforms,
    "LISTED_PARTS": _listed_parts,
    "SIEVE_WORDS": _sieve_words,
    "DESCENT_STEPS": _descent_steps,
}


def rows() -> Iterator[Row]:
    for name, task in TASKS.items():
        work, counted_seconds = task()
        (seconds,), assumed = best_times(work, rounds=3), getattr(rates, name)
        measured = assumed * counted_seconds / seconds
        yield Row(f"`{name}`, against the assumed rate", measured / 1e6, assumed / 1e6, unit="million")

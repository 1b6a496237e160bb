"""The exact law of the weight, given the length or not. No one method suits every model."""

import math
from collections.abc import Iterator

import numpy as np

from powerparts._laws.law import Computed, IntegerLaw
from powerparts._laws.weight import atoms, grid, inversion
from powerparts._laws.weight.problem import Problem
from powerparts._model.measure import Measure

_FEW_LEVELS = 14
_SMALL_LATTICE = 2**13


def weight_law(measure: Measure, length: int | None, tolerance: float, seconds: float) -> IntegerLaw:
    """The first law that meets the tolerance, or else the best one. Its error is 1 if no method could run.

    `seconds` is roughly how long a method may take. It limits sizes and reads no clock, so the result is
    always the same.
    """
    best = None
    for law in _attempts(Problem.of(measure, length, tolerance), seconds):
        if law is not None and law.error < (math.inf if best is None else best.error):
            best = law
            if best.error <= tolerance:
                break
    return best or Computed(lambda x: np.zeros(x.shape), error=1.0)


def _attempts(problem: Problem, seconds: float) -> Iterator[IntegerLaw | None]:
    if problem.level_count <= _FEW_LEVELS:
        yield atoms.law(problem, seconds)
    if problem.width <= _SMALL_LATTICE or problem.tolerance < inversion.LEAST_ERROR:
        yield grid.lattice_law(problem, seconds)
    yield inversion.law(problem, seconds)
    yield grid.binned_law(problem, seconds)
    yield grid.lattice_law(problem, seconds)
    yield atoms.law(problem, seconds)

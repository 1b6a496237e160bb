"""Power series with coefficients modulo a number, and the way back to whole counts.

Counting needs only additions and subtractions. So a series holds residues, one modulus at a time, and the
Chinese remainder theorem restores the counts. With an infinite modulus it holds floats, and only adds.
"""

import math
from collections.abc import Callable

import numpy as np

from powerparts._support.budget import heed
from powerparts._support.jit import kernel

ADDITIONS_A_CALL = 3000  # as slow as one call of a kernel
CHAINED = 2.5  # an addition that waits for an earlier one costs this many
MOST_CELLS = 6e7  # 480 MB
_BITS = 62


def moduli_needed(log_bound: float) -> int:
    """Return how many moduli it takes to tell apart the whole numbers up to exp(log_bound)."""
    return int((log_bound + 1) / (_BITS * math.log(2))) + 1


def restored(residues_for: Callable[[int], list[int]], log_bound: float) -> list[int]:
    """Return whole numbers from 0 to exp(log_bound), given their residues for one modulus after another."""
    counts, product, modulus = residues_for(2**_BITS), 2**_BITS, 2**_BITS - 1
    counts = [count % product for count in counts]
    for _ in range(1, moduli_needed(log_bound)):
        heed()
        while math.gcd(modulus, product) > 1:
            modulus -= 2
        inverse = pow(product, -1, modulus)
        counts = [
            old + product * ((new - old) * inverse % modulus)
            for old, new in zip(counts, residues_for(modulus), strict=True)
        ]
        product *= modulus
    return counts


def multiply(series: np.ndarray, sign: int, step: int, modulus: float) -> None:
    """Multiply a series by 1 + sign·x^step, in place."""
    heed()
    if step < series.size:
        (add if sign > 0 else subtract)(series[step:], series[:-step].copy(), modulus)


def compile_kernels() -> None:
    """Compile all these kernels. Which of them a count needs depends on its size, and a server needs all."""
    for rows, modulus in ((np.ones((2, 2), np.int64), 2), (np.ones((2, 2)), math.inf)):
        include_part(rows, 1, np.ones(1, np.int64), 0, False, 0, modulus)
        add(rows[0], rows[1], modulus)
        subtract(rows[0], rows[1], modulus)
        divide(rows[0], 1, modulus)


@kernel
def add(target: np.ndarray, source: np.ndarray, modulus: int) -> None:
    for index in range(target.size):
        total = target[index] + source[index]
        target[index] = total - modulus if total >= modulus else total


@kernel
def subtract(target: np.ndarray, source: np.ndarray, modulus: int) -> None:
    for index in range(target.size):
        rest = target[index] - source[index]
        target[index] = rest + modulus if rest < 0 else rest


@kernel
def divide(series: np.ndarray, step: int, modulus: int) -> None:
    """Divide a series by 1 − x^step, in place."""
    for index in range(step, series.size):
        total = series[index] + series[np.uint64(index - step)]
        series[index] = total - modulus if total >= modulus else total


@kernel
def include_part(
    rows: np.ndarray, part: int, added: np.ndarray, removed: int, divides: bool, shortest: int, modulus: int
) -> None:
    """Multiply by 1 + Σ w^k − w^removed, over the k that are `added`, and then divide by 1 − w if asked to.

    Row k has the partitions with k parts, and w adds this part to one. The parts come in increasing order.
    So a row is only kept up to the weights that leave room for `shortest` parts in all.
    """
    high = rows.shape[1] - 1
    stops = np.empty(len(rows), np.int64)
    for length in range(len(rows)):
        stops[length] = min(length * part, high - max(shortest - length, 0) * part) + 1
    for length in range(len(rows) - 1, 0, -1):
        stop = stops[length]
        for copies in added:
            if copies > min(length, (stop - 1) // part):
                break
            add(rows[length, copies * part : stop], rows[length - copies], modulus)
        if 0 < removed <= length and removed * part < stop:
            subtract(rows[length, removed * part : stop], rows[length - removed], modulus)
    for length in range(1, len(rows)):
        if divides and part < stops[length]:
            add(rows[length, part : stops[length]], rows[length - 1], modulus)

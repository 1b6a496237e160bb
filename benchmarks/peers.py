"""Calibration, the density, counting and listing, against other packages. Their answers must agree."""

import math
import subprocess
import sys
import warnings
from collections.abc import Iterator
from functools import partial

import flint
import numpy as np
from paganini.specification import Params, Specification, Type, Variable
from sympy.solvers.diophantine.diophantine import power_representation, sum_of_four_squares
from sympy.utilities.iterables import ordered_partitions
from tweedie import tweedie

import powerparts as pp
from benchmarks.timing import Row, best_times, label

COUNTS = [(1, 10**5, 20), (1, 10**5, 300), (2, 12_500, 5), (2, 10**5, 20), (3, 10**6, 10)]
DENSITIES = [(2, 12_500, 5, 1), (2, 12_500, 5, 1000), (2, 1e7, 50, 1000), (1, 1e12, 1e4, 1000)]


def paganini_z2(model: pp.Boltzmann) -> float:
    """The generating function as a product over the levels up to the cutoff, which it gets for free."""
    specification, product = Specification(), 1
    z1, z2, whole = Variable(model.mean_weight), Variable(model.mean_length), Variable()
    for level in range(1, round(model.cutoff ** (1 / model.q)) + 1):
        specification.add(factor := Variable(), 1 + z2 * z1 ** (level**model.q))
        product = factor * product
    specification.add(whole, product)
    with warnings.catch_warnings(action="ignore"):  # its solver doubts its last digits
        specification.run_tuner(whole, Params(Type.ALGEBRAIC))
    return float(z2.value)


def calibration(q: int, weight: float, length: float) -> Row:
    model = pp.Boltzmann(q, weight, length)
    assert math.isclose(paganini_z2(model), model.z2, rel_tol=1e-4)
    ours, theirs = best_times(
        lambda: pp.Boltzmann(q, weight, length).z2, lambda: paganini_z2(model), rounds=1
    )
    return Row(f"A calibration at {label(q, weight, length)}, against paganini", ours, theirs, is_race=True)


def density(q: int, weight: float, length: float, points: int) -> Row:
    law, power = pp.Boltzmann(q, weight, length).limit.weight, (1 + 2 * q) / (1 + q)
    peer = tweedie(p=power, mu=weight, phi=weight ** (2 - power) / (length * (2 - power)))
    x = law.ppf(np.linspace(0.01, 0.99, points))
    assert np.allclose(law.pdf(x), peer.pdf(x), rtol=1e-6, atol=0)
    ours, theirs = best_times(lambda: law.pdf(x), lambda: peer.pdf(x))
    noun = "points" if points > 1 else "point"
    what = f"The Poisson-Gamma density at {label(q, weight, length)} and {points} {noun}"
    return Row(f"{what}, against tweedie", ours, theirs, is_race=True)


def flint_count(q: int, n: int, m: int) -> int:
    one = flint.fmpz_poly([1])
    if q == 1:
        flint.ctx.cap = rest = n - m * (m + 1) // 2 + 1
        product = one
        for step in range(1, m + 1):
            product -= product.left_shift(step)
        return int((1 / flint.fmpz_series(product, prec=rest))[rest - 1])
    rows = [one] + [0 * one] * m
    for level in range(1, int(n ** (1 / q)) + 2):
        for length in range(m if level**q <= n else 0, 0, -1):
            rows[length] += rows[length - 1].truncate(n + 1 - level**q).left_shift(level**q)
    return int(rows[m][n])


def counting(q: int, n: int, m: int) -> Row:
    assert pp.count(n, m, q=q) == flint_count(q, n, m)
    ours, theirs = best_times(lambda: pp.count(n, m, q=q), lambda: flint_count(q, n, m), rounds=1)
    return Row(f"A count at {label(q, n, m)}, against python-flint", ours, theirs, is_race=True)


def listing(q: int, n: int, m: int) -> Row:
    def by_sympy() -> list[tuple[int, ...]]:
        return [roots for roots in power_representation(n, q, m) if len(set(roots)) == m]

    assert len(by_sympy()) == pp.count(n, m, q=q)
    ours, theirs = best_times(lambda: pp.list_partitions(n, m, q=q), by_sympy, rounds=1)
    return Row(f"A list at {label(q, n, m)}, against SymPy", ours, theirs, is_race=True)


def ordinary_listing(n: int) -> Row:
    def by_sympy() -> list[tuple[int, ...]]:
        return [tuple(parts) for parts in ordered_partitions(n)]

    assert len(by_sympy()) == len(pp.list_partitions(n, max_multiplicity=None))
    ours, theirs = best_times(lambda: pp.list_partitions(n, max_multiplicity=None), by_sympy, rounds=3)
    return Row(f"A list of all the partitions of {n}, against SymPy", ours, theirs, is_race=True)


def partition_number(n: int) -> Row:
    assert pp.count(n, max_multiplicity=None) == flint.fmpz(n).partitions_p()
    ours, theirs = best_times(lambda: pp.count(n, max_multiplicity=None), flint.fmpz(n).partitions_p)
    return Row(f"p{label(n)}, against python-flint", ours, theirs, is_race=True)


def four_squares(weights: range) -> Row:
    """Any answer will do, and SymPy has a method for just this. The time is for one of the weights."""

    def by_search() -> list[int]:
        found = (pp.search(n, (1, 4), q=2, max_multiplicity=None, method="any", rng=1) for n in weights)
        return [sum(result.partition or ()) for result in found]

    def by_sympy() -> list[int]:
        return [sum(root**2 for root in sum_of_four_squares(n)) for n in weights]

    assert by_search() == by_sympy() == list(weights)
    ours, theirs = (seconds / len(weights) for seconds in best_times(by_search, by_sympy, rounds=9))
    which = f"{weights[0]:,}" if len(weights) == 1 else f"One of {len(weights)} numbers from {weights[0]:,}"
    return Row(f"{which} as any four squares, against SymPy", ours, theirs, is_race=True)


def lazy_listing(n: int) -> Row:
    def ours() -> int:
        return sum(map(len, pp.iter_partitions(n, max_multiplicity=None)))

    def by_sympy() -> int:
        return sum(map(len, map(tuple, ordered_partitions(n))))

    assert ours() == by_sympy()
    what = f"A pass through the partitions of {n}, against SymPy"
    lazy, theirs = best_times(ours, by_sympy, rounds=3)
    return Row(what, lazy, theirs, is_race=True)


def first_answer() -> Row:
    programs = (
        "import powerparts; powerparts.count(100, max_multiplicity=None)",
        "import flint; flint.fmpz(100).partitions_p()",
    )
    ours, theirs = best_times(
        *(partial(subprocess.check_call, [sys.executable, "-c", each]) for each in programs)
    )
    return Row("p(100) in a new process, against python-flint", ours, theirs, is_race=True)


def rows() -> Iterator[Row]:
    yield calibration(2, 12_500, 5)
    yield calibration(2, 1e7, 50)
    yield from (density(*each) for each in DENSITIES)
    yield from (counting(*each) for each in COUNTS)
    yield listing(2, 12_500, 5)
    yield listing(3, 10**7, 4)
    yield ordinary_listing(50)
    yield lazy_listing(61)
    yield from map(partition_number, (10**4, 10**9))
    yield from (four_squares(range(10**12 + 1, 10**12 + 1 + size)) for size in (1, 500))
    yield first_answer()

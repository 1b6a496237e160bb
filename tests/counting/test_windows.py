"""A window of weights keeps both its ends, however θ was rounded."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from frames import answer

import powerparts as pp
from powerparts._counting.space import Space
from powerparts._family.family import Family


def weights(n, theta):
    return Space.of(n, None, Family.of(), theta).weights


def test_four_is_a_square():
    assert pp.search(3, 1, q=2, theta=4 / 3).partition == (4,)
    assert pp.list_partitions(3, 1, q=2, theta=4 / 3) == pp.sample_uniform(3, 1, q=2, theta=4 / 3) == [(4,)]
    assert list(pp.scan(3, 1, q=2, theta=4 / 3)) == [3, 4]


def test_every_small_ratio():
    for n in range(1, 60):
        for end in range(1, 120):
            assert weights(n, end / n) == range(min(n, end), max(n, end) + 1)


def test_an_end_that_was_divided_by_a_large_weight():
    rng = random.Random(1)
    for _ in range(2000):
        n = rng.randint(2, 10 ** rng.randint(1, 14))
        below, above = rng.randint(1, n - 1), rng.randint(1, min(n, 1000))
        assert weights(n, (n + above) / n) == weights(n, 1 + above / n) == range(n, n + above + 1)
        assert weights(n, (below / n, (n + above) / n)) == range(below, n + above + 1)


@pytest.mark.parametrize("theta", [1.3, Decimal("1.3"), Fraction(13, 10), np.float32(1.3)])
def test_a_decimal_is_read_as_it_is_written(theta):
    assert weights(10**14, theta)[-1] == 13 * 10**13
    assert weights(10**14 + 3, theta)[-1] == 13 * 10**13 + 3


@pytest.mark.usefixtures("in_app")
@pytest.mark.parametrize("theta", ["4/3", "1.3333333333333333"])
def test_the_page_keeps_the_end_too(theta):
    assert "4 is a sum of distinct squares" in answer(f"/search?q=2&n=3&m=1&theta={theta}")


@pytest.mark.parametrize("source", ["odd", "primes", "2,3 mod 5", "triangular", "all", [2, 3, 7, 9, 20, 21]])
@pytest.mark.parametrize("repeats", [1, 2])
def test_algorithm_2_takes_a_window_that_starts_below_the_lightest_weight(source, repeats):
    family = {"source": source, "max_multiplicity": repeats}
    lightest = int(Family.of(**family).lightest(5))
    asked = {"n": lightest - 3, "m": 5, "theta": 2, **family}
    listed = pp.list_partitions(**asked)
    assert pp.search(**asked, method="paper", rng=1).partition in listed
    results = pp.scan(**asked, method="paper", rng=1, budget=0.2)
    assert {results[lightest - less].status for less in (1, 2, 3)} == {"empty"}
    found = {result.partition for result in results.values()} - {None}
    assert found
    assert found <= set(listed)

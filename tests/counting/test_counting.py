import itertools
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import every_partition

import powerparts as pp
from powerparts._counting import series
from powerparts._counting.space import Space
from powerparts._counting.trials import walked
from powerparts._family.family import Family
from powerparts._family.powers import levels_of

LENGTHS = (
    st.none() | st.integers(0, 7) | st.lists(st.integers(0, 9), min_size=2, max_size=2).map(sorted).map(tuple)
)


@pytest.mark.parametrize(
    ("q", "n", "m", "expected"),
    [
        (1, 2500, 5, 13401279237),
        (2, 12500, 5, 2548),
        (2, 12928, 4, 1),
        (3, 62500, 5, 0),
        (3, 1729, 2, 2),
        (3, 1000, 1, 1),
        (3, 1024, 1, 0),
        (2, 100, None, 3),
        (2, 128, None, 0),
        (5, 144**5, 4, 1),
        (1, 100, None, 444793),
        (1, 0, None, 1),
        (1, 10**5, 20, 331215197085975711649713742341985443949772662706070060200870),
        (3, 87_539_319, 2, 3),  # the third and fourth taxicab numbers
        (3, 6_963_472_309_248, 2, 4),
        (1, 10**15, 3, ((10**15 - 3) ** 2 + 6) // 12),
    ],
)
def test_known_counts(q, n, m, expected):
    assert pp.count(n, m, q=q) == expected
    assert type(pp.count(n, m, q=q)) is int


@pytest.mark.slow
@given(st.integers(1, 5), st.integers(0, 45), LENGTHS, st.sampled_from([1, 1.2, (0.5, 1)]))
def test_every_method_against_plain_recursion(q, root, m, theta):
    n = root if q == 1 else root * 7 ** (q - 1)
    space = Space.of(n, m, Family(q), theta)
    expected = [parts for parts in every_partition(q, space.high) if space.holds(parts)]
    assert pp.list_partitions(n, m, q=q, theta=theta) == sorted(
        expected, key=lambda parts: (len(parts), [-part for part in parts])
    )
    if space.why_empty():
        assert expected == []
        return
    assert walked(space, 60) == len(expected)
    by_weight = Counter(map(sum, expected))
    assert series.table(space, 2**62)[space.low :].tolist() == [by_weight[weight] for weight in space.weights]
    up_to = [parts for parts in every_partition(q, n) if replace(space, low=0, high=n).holds(parts)]
    assert pp.count(n, m, q=q, cumulative=True) == len(up_to)


@pytest.mark.slow
@pytest.mark.parametrize(("q", "m"), [(2, 2), (2, 3), (2, 4), (2, 5), (4, 3), (6, 2), (3, 2)])
def test_congruences_and_halving_never_change_a_count(q, m):
    sums = Counter(map(sum, itertools.combinations([root**q for root in range(1, 40)], m)))
    weights = [*range(0, 1600, 4), *range(130), *sorted(sums)[:100]]
    assert [pp.count(n, m, q=q) for n in weights] == [sums[n] for n in weights]


@pytest.mark.parametrize(("q", "n", "m"), [(1, 3000, 40), (1, 5000, None), (2, 100_000, 30)])
def test_counts_past_64_bits_against_python_integers(q, n, m):
    rows = np.zeros((1 if m is None or q == 1 else m + 1, n + 1), object)
    rows[0, 0] = 1
    if q == 1:  # Euler: distinct parts match odd parts; with m of them, less the staircase, parts up to m
        for part in range(1, n + 1, 2) if m is None else range(1, m + 1):
            for start in range(part, n + 1, part):
                rows[0, start : start + part] += rows[0, start - part : min(start, n + 1 - part)]
        assert pp.count(n, m) == rows[0, n - (m or 0) * ((m or 0) + 1) // 2] > 2**64
    else:
        floats = series.table(Space.of(n, m, Family(q)))
        assert pp.count(n, m, q=q) == pytest.approx(floats[n], rel=1e-12)
        assert pp.count(n, m, q=q, cumulative=True) == pytest.approx(floats.sum(), rel=1e-12)
        assert floats[n] > 2**64


def test_three_cubes_far_out_against_a_set_of_cubes():
    n, cubes = 10**11 + 1, {root**3 for root in range(1, 4642)}
    ordered = sorted(cubes)
    expected = sum(
        0 < n - a - b < b and n - a - b in cubes
        for a in ordered[3200:]
        for b in ordered
        if b < a and 2 * b > n - a
    )
    assert pp.count(n, 3, q=3) == expected


@given(st.integers(1, 10), st.integers(1, 10**15), st.integers(-1, 1))
def test_roots_are_exact_next_to_a_power(q, value, offset):
    near = round(value ** (1 / q)) ** q + offset
    root = int(levels_of(np.array([near]), q)[0])
    assert root**q <= near < (root + 1) ** q


@pytest.mark.parametrize("q", range(1, 11))
def test_the_promised_range_is_within_the_limit(q):
    targets = [(10**5, m) for m in (None, 1, 5, 20, 40, 60, 200, 446)] + [
        (10**6, m) for m in range(1, 21) if q > 1
    ]
    spaces = [space for n, m in targets if (space := Space.of(n, m, Family(q))).lengths]
    assert max(map(series.seconds, spaces)) < 60


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pp.count(10**9, 10, q=2), r"^n: .*limit of about 60 s.* is 5e6"),
        (lambda: pp.count(10**15), "^n: .*limit"),
        (lambda: pp.count(-1, 2), "^n: "),
        (lambda: pp.count(10, 2.5), "^m: "),
        (lambda: pp.count(10, (5, 2)), "^m: .*swap"),
        (lambda: pp.count(10, (1, 2, 3)), "^m: .*pair"),
        (lambda: pp.count(math.nan), "^n: "),
        (lambda: pp.list_partitions(2500, 5), "^n: "),
    ],
)
def test_refusals(call, message):
    with pytest.raises(pp.ParameterError, match=message):
        call()


@given(st.integers(1, 10), st.integers(0, 3000) | st.integers(0, 10**12), st.none() | st.integers(0, 12))
def test_a_windows_proofs_are_those_of_each_weight(q, low, length):
    space = replace(Space.of(low, length, Family(q)), high=low + 150)
    one_by_one = {weight: space.at(weight).why_empty() for weight in space.weights}
    assert space.proofs_by_weight() == {weight: proof for weight, proof in one_by_one.items() if proof}

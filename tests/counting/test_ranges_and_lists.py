"""Counts for a whole range, lazy lists, and witnesses that need not be uniform."""

import tracemalloc
from itertools import islice

import pytest
from enumeration import counts_level_by_level, partitions_of

import powerparts as pp
from powerparts._cli import main

REPEATS = {"max_multiplicity": None}


@pytest.mark.parametrize(
    ("top", "m", "family"),
    [(10_000, None, {"q": 2}), (500, None, REPEATS), (900, 7, {}), (600, 9, {"multiplicities": (2, 3)})],
    ids=str,
)
def test_all_counts_up_to_a_weight(top, m, family):
    *_, (_, table) = counts_level_by_level(top, m, dtype=object, **family)
    expected = table[-1].tolist()
    assert pp.count(range(top + 1), m, **family) == expected
    assert pp.count(range(top, 17, -7), m, **family) == expected[top:17:-7]
    assert pp.count(range(5, 50), m, **family, cumulative=True) == [
        sum(expected[: n + 1]) for n in range(5, 50)
    ]
    assert pp.count(range(5, 5), m, **family) == []


def test_a_window_is_counted_as_it_is_listed():
    assert pp.count(100, 3, q=2, theta=2) == len(partitions_of(100, 3, q=2, theta=2))
    assert pp.count(100, 3, q=2, theta=(0.5, 1)) == len(partitions_of(50, 3, q=2, theta=2))


def test_the_partitions_of_61_pass_in_constant_memory():
    next(pp.iter_partitions(61, **REPEATS))
    tracemalloc.start()
    try:
        assert sum(1 for _ in pp.iter_partitions(61, **REPEATS)) == 1_121_505
        assert tracemalloc.get_traced_memory()[1] < 2e7  # their list takes 2e8
    finally:
        tracemalloc.stop()


def test_a_lazy_list_starts_at_once_however_long_it_is():
    first = list(islice(pp.iter_partitions(10**12, 9, q=2), 50))
    assert len(set(first)) == 50
    assert {(sum(parts), len(set(parts))) for parts in first} == {(10**12, 9)}


def test_a_lazy_list_checks_its_arguments_before_it_is_read():
    with pytest.raises(pp.ParameterError, match=r"^q: "):
        pp.iter_partitions(10, q=11)


@pytest.mark.parametrize(
    ("n", "m", "family"),
    [
        (10**12 + 3, 20, {"q": 4}),
        (10**15 - 1, (1, 4), {"q": 2, **REPEATS}),
        (7 * 4**20, 4, {"q": 2, **REPEATS}),
        (10**15, None, {}),
        (10**12 + 1, 12, {"q": 3, "multiplicities": (1, 3), "min_part": 1000}),
    ],
    ids=str,
)
def test_any_partition_is_found_at_first_sight(n, m, family):
    result = pp.search(n, m, **family, method="any", rng=1)
    parts, q = result.partition, family.get("q", 1)
    assert (sum(parts), result.attempts) == (n, 0)
    assert all(round(part ** (1 / q)) ** q == part >= family.get("min_part", 1) for part in parts)
    assert m is None or len(parts) in ([m] if isinstance(m, int) else range(m[0], m[1] + 1))
    copies = family.get("multiplicities", [1] if family.get("max_multiplicity", 1) else range(5))
    assert {parts.count(part) for part in parts} <= set(copies)
    assert "not a uniform draw" in result.reason


def test_any_search_proves_what_the_usual_one_does():
    assert pp.search(128, q=2, method="any").status == "empty"
    assert pp.search(5_134_240, q=4).status == "empty"
    scanned = pp.scan(5_134_236, q=4, theta=1.000002, method="any", rng=1)
    empty = [weight for weight, result in scanned.items() if result.status != "found"]
    assert empty == [weight for weight in pp.exceptions(q=4).tolist() if weight >= 5_134_236]
    assert {scanned[weight].status for weight in empty} == {"empty"}


@pytest.mark.parametrize(
    ("words", "out"),
    [
        ("count --q 1 --n 4..6", "4 2\n5 3\n6 4\n"),
        ("count --q 1 --n 4 --theta 1.5", "9\n"),
        ("count --q 1 --n 30 --multiplicities 2..any", "385\n"),
        ("count --q 1 --n 5 --source 1,2,3,5 --multiplicities 1:2 --list", "5\n3 2\n3 1 1\n"),
    ],
)
def test_the_command(words, out, capsys):
    assert main(words.split()) == 0
    assert capsys.readouterr().out == out

"""Sets of multiplicities and a least part: known counts, the ways to write them, and what is refused."""

import json
import math
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from enumeration import partitions_of

import powerparts as pp
from powerparts._family.copies import CopySet
from powerparts._family.reading_copies import sets_of


def test_known_counts():
    assert pp.count(30, multiplicities={0, 2, 3}) == 69
    assert pp.count(30, multiplicities="2..any") == 385
    assert pp.count(30, min_part=5) == 35
    coins = {"source": [1, 2, 3, 5], "multiplicities": {1: 2}}
    assert pp.list_partitions(5, **coins) == [(5,), (3, 2), (3, 1, 1)]


@pytest.mark.parametrize(
    ("sets", "other"),
    [
        # MacMahon: no part occurs exactly once, against no part that is ±1 modulo 6.
        ("2..any", {"source": "0,2,3,4 mod 6", "max_multiplicity": None}),
        # Glaisher: no part occurs three times, against no multiple of 3.
        ({0, 1, 2}, {"source": "1,2 mod 3", "max_multiplicity": None}),
        # Subbarao: 2, 3 or 5 copies, against the parts that are ±2, ±3 or 6 modulo 12.
        ({2, 3, 5}, {"source": "2,3,6,9,10 mod 12", "max_multiplicity": None}),
        ("even", {"source": "0 mod 2", "max_multiplicity": None}),
    ],
    ids=str,
)
def test_classical_identities(sets, other):
    assert pp.count(range(400), multiplicities=sets) == pp.count(range(400), **other)
    assert pp.count(1500, multiplicities=sets) == pp.count(1500, **other)


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("0,2,3", [{2, 3}, [3, 0, 2], np.array([2, 3]), range(2, 4), "2 3", "{0, 2, 3}", "2 or 3", "2-3"]),
        ("0,2..any", ["2..any", "2+", ">= 2", "≥2", "at least 2", "2 or more times", "2..∞", "2,3,4..any"]),
        ("0,1..any by 2", ["odd", "ODD", "1, 3..any by 2"]),
        ("1:2", [{1: 2}, Counter([1, 1]), "1:2", "1 = 2", "{1: 2}", json.dumps({1: 2}), {"1": "0..2"}]),
        ("1:2; 5:any", [{5: None, 1: {1, 2}}, "5:any, 1:2", "1:2\n5:any", "{1: 2, 5: None}"]),
        ("0,2,3; 4:0,2", ["2,3; 4:{2}", "2,3; 4:0,2"]),
        ("", [None, "", " ", {}]),
    ],
)
def test_each_form_has_one_text(text, forms):
    assert [sets_of(form).text for form in forms] == [text] * len(forms)
    assert sets_of(text).text == text


@pytest.mark.parametrize(
    ("sets", "message"),
    [
        (2, "or max_multiplicity for one limit on all"),
        ("2", "write 0,2 for exactly 2 copies, or 0..2 for at most 2"),
        ("0; 4:any", "has only 0; allow more copies, or list the parts as the source"),
        ([2, 1, 1], "1 is listed more than once.*as in 1:2; 5:3"),
        ("2,-1", "-1"),
        ("2,2.5", "2.5"),
        ("5..2", "goes downwards"),
        ("2..", "a run needs both ends"),
        ("twice", "twice.* is not a number; use a set such as"),
        ("1:", "a colon needs the multiplicities after it"),
        ("1:2; 1:3", "the part 1 is named more than once"),
        ("1,4:2", "can be read in two ways"),
        ({3: 2}, "3 is not one of the squares; name the part 9, and not its root"),
    ],
    ids=str,
)
def test_a_bad_value_is_refused_with_its_cause(sets, message):
    with pytest.raises(pp.ParameterError, match=f"^multiplicities: .*{message}"):
        pp.count(30, q=2, multiplicities=sets)


def test_a_set_holds_its_members_and_its_moves_build_its_polynomial():
    rng = random.Random(1)
    for _ in range(300):
        members = set(rng.sample(range(1, 30), rng.randint(1, 8))) | set(range(0, 30, rng.choice([2, 5, 40])))
        copies = CopySet.of(members)
        assert {each for each in range(40) if each in copies} == members
        assert sets_of(copies.text).usual == copies
        polynomial = 1  # at w = 2
        for doubles, shift in copies.moves(most := rng.randint(0, 35)):
            polynomial = (polynomial if doubles else 1) + (polynomial << shift)
        assert polynomial == sum(2**each for each in members if each <= most)


def test_a_list_with_a_repeated_member_is_pointed_to_a_value_that_works():
    with pytest.raises(pp.ParameterError, match=r"use source=\[1, 2, 3, 5\], multiplicities=\{1: 2\}"):
        pp.count(5, source=[1, 1, 2, 3, 5])
    with pytest.raises(pp.ParameterError, match="use 2,3 with the multiplicities 9:3") as refused:
        pp.count(31, q=2, source="3,2,3,3")
    assert refused.value.argument == "source"
    assert pp.list_partitions(31, q=2, source="2,3", multiplicities="9:3") == [(9, 9, 9, 4)]


def test_a_set_that_is_a_cap_gives_the_draws_of_that_cap():
    for sets, cap in (({0, 1}, 1), ("0..3", 3), ("any", None)):
        by_set = pp.Boltzmann(2, 1e4, 9, multiplicities=sets, min_part=1)
        assert by_set.partitions(50, rng=1) == pp.Boltzmann(2, 1e4, 9, max_multiplicity=cap).partitions(
            50, rng=1
        )


def test_a_cap_that_contradicts_the_set_is_refused():
    with pytest.raises(pp.ParameterError, match=r"^max_multiplicity: it stops at 2, but") as refused:
        pp.count(30, max_multiplicity=2, multiplicities={2, 3})
    assert refused.value.nearest == 1


def test_what_does_not_carry_over_is_refused_by_name():
    pairs = {"q": 2, "multiplicities": {2, 3}}
    for call in (
        lambda: pp.Boltzmann(mean_weight=1e6, mean_length=20, **pairs).limit,
        lambda: pp.Uniform(10**4, 20, **pairs).limit,
        lambda: pp.log_count(10**12, 500, **pairs),
    ):
        with pytest.raises(pp.ParameterError) as refused:
            call()
        assert refused.value.argument == "multiplicities"
    for rule in ({"calibration": "crude"}, {"cutoff_rule": "growing"}):
        for family in (pairs, {"q": 2, "min_part": 9}):
            with pytest.raises(pp.ParameterError, match=f"^{next(iter(rule))}: "):
                pp.Boltzmann(mean_weight=1e6, mean_length=20, **family, **rule)


def test_the_limit_laws_hold_where_parts_may_come_singly():
    model = pp.Boltzmann(2, 1e12, 5, multiplicities="1,4; 9:any", min_part=4)
    assert pp.distance(model.exact.length, model.limit.length) < 1e-3


def test_a_pickle_keeps_the_sets():
    model = pp.Uniform(40, 6, multiplicities={3: {0, 2}, 4: None}, min_part=2)
    assert pickle.loads(pickle.dumps(model)).partitions(20, rng=1) == model.partitions(20, rng=1)
    assert repr(model).endswith("multiplicities='3:0,2; 4:any', min_part=2)")


@pytest.mark.parametrize("seed", range(4))
def test_random_families_against_enumeration(seed):
    rng = random.Random(seed)
    for _ in range(15):
        sets = set(rng.sample(range(1, 7), rng.randint(1, 3)))
        by_part = {part: rng.choice([None, 0, 2, sets]) for part in rng.sample(range(1, 9), 3)}
        family = {"multiplicities": rng.choice([sets, by_part]), "min_part": rng.choice([None, 2, 3])}
        n, m = rng.randint(1, 32), rng.choice([None, rng.randint(1, 8), (2, 5), (4, None)])
        expected = sorted(partitions_of(n, m, **family), reverse=True)
        assert pp.count(n, m, **family) == len(expected), (n, m, family)
        assert sorted(pp.iter_partitions(n, m, **family), reverse=True) == expected
        assert pp.search(n, m, **family, rng=1).status == ("found" if expected else "empty")
        if expected:
            assert pp.log_count(n, m, **family)[0] == pytest.approx(math.log(len(expected)))


@pytest.mark.slow
def test_an_estimated_count_with_a_least_part_is_within_its_error():
    counts = np.zeros(2_500_004)
    counts[0] = 1
    for part in np.arange(100, 1582) ** 2:
        counts[part:] += counts[:-part].copy()
    for n in (2_000_000, 2_500_003):
        value, error = pp.log_count(n, q=2, min_part=10**4)
        assert abs(value - math.log(counts[n])) <= error < 1e-6

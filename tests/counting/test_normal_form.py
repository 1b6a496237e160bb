"""A space gets the same answers however it is asked for, and a small one is never refused."""

import math
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from enumeration import allowed_parts

import powerparts as pp
from powerparts._counting.normal_form import normal
from powerparts._counting.space import Space
from powerparts._family import family as family_module
from powerparts._family import sources, totals
from powerparts._family.family import Family

REPEATS = {"max_multiplicity": None}
FAR = 10**15
MOST_PARTITIONS, MOST_CALLS = 400, 20_000


class TooManyError(Exception):
    pass


def enumerated(n, m, max_multiplicity, **family):
    """Each partition as a Counter of its parts, by plain recursion on the copies of each."""
    shortest, longest = m if isinstance(m, tuple) else (m or 0, m)
    longest, cap = n if longest is None else longest, max_multiplicity or n
    found, calls = [], iter(range(MOST_CALLS))

    def extend(parts, chosen, rest, length):
        if next(calls, None) is None or len(found) > MOST_PARTITIONS:
            raise TooManyError
        if rest == 0 and length >= shortest:
            found.append(+Counter(chosen))
        if rest == 0 or not parts or (longest - length) * parts[-1] < rest:
            return
        if (shortest - length) * parts[0] > rest:
            return
        part = parts[-1]
        most = min(cap, rest // part, longest - length)
        for copies in range(0 if len(parts) > 1 else most, most + 1):
            lower = [each for each in parts[:-1] if each <= rest - copies * part]
            extend(lower, chosen | {part: copies}, rest - copies * part, length + copies)

    extend(allowed_parts(n, **family), {}, n, 0)
    return found


def random_question(rng):
    """Half of them have few parts that repeat often, and so long partitions."""
    if rng.random() < 0.5:
        source = rng.choice(
            ["all", "all", "odd", "primes", "2,3 mod 5", "triangular", "fibonacci", [3, 4, 9, 40]]
        )
        q, n = rng.choice([1, 1, 1.5, 2, 3]), rng.randrange(1, rng.choice([25, 60, 400]))
        cap, largest = rng.choice([1, 1, 2, 3, None, None]), rng.choice([None, None, rng.randrange(30, 90)])
    else:
        n = rng.randrange(1, rng.choice([300, 3000, 30_000]))
        coins = {
            rng.choice([1, 1, 2, 7]),
            *(rng.randint(1, n // rng.choice([1, 4, 20]) + 1) for _ in range(3)),
        }
        q, source = rng.choice(
            [(1, sorted(coins)), (1, sorted(coins)), (rng.randint(4, 8), "all"), (2, "all")]
        )
        cap, largest = rng.choice([None, None, None, n // 2 + 1]), rng.choice([None, None, n // 2 + 7])
    length = rng.choice([rng.randrange(1, 8), rng.randint(1, n), max(n - rng.randrange(40), 1)])
    m = rng.choice([None, None, length, (length, None), (0, length), (length, length + rng.randrange(9))])
    return {"n": n, "m": m, "q": q, "source": source, "max_multiplicity": cap, "max_part": largest}


def small_space(seed):
    rng = random.Random(seed)
    while True:
        question = random_question(rng)
        try:
            partitions = enumerated(**question)
        except (TooManyError, RecursionError):
            continue
        if partitions or rng.random() < 0.05:
            return question, partitions, rng


def reworded(question, partitions, rng):
    """With more limits, none of which excludes a partition."""
    if not partitions:
        return question | {"max_part": question["max_part"] or FAR}
    lengths, m = [each.total() for each in partitions], question["m"]
    shortest, longest = m if isinstance(m, tuple) else (m or 0, m)
    largest, repeats = max(map(max, partitions)), max(max(each.values()) for each in partitions)
    return question | {
        "m": (
            rng.choice([min(lengths), rng.randint(shortest, min(lengths))]),
            rng.choice([max(lengths), longest]),
        ),
        "max_part": rng.choice([largest, question["max_part"] or rng.choice([None, question["n"], FAR])]),
        "max_multiplicity": rng.choice([repeats, question["max_multiplicity"] or rng.choice([None, 10**6])]),
    }


def check_answers(question, partitions):
    expected = [tuple(sorted(each.elements(), reverse=True)) for each in partitions]
    expected.sort(reverse=True)
    expected.sort(key=len)
    assert pp.count(**question) == len(expected)
    assert pp.list_partitions(**question) == expected
    result = pp.search(**question, rng=1)
    if not expected:
        assert (result.status, pp.log_count(**question)) == ("empty", (-math.inf, 0))
        with pytest.raises(pp.EmptySpaceError):
            pp.Uniform(**question).partitions(1)
        return
    assert result.partition in expected
    value, error = pp.log_count(**question)
    assert abs(value - math.log(len(expected))) <= error < 1e-3
    model = pp.Uniform(**question)
    assert set(model.partitions(5, rng=1)) <= set(expected)
    exact, middle = model.exact, expected[0][len(expected[0]) // 2]
    above = [sum(copies for part, copies in each.items() if part >= middle) for each in partitions]
    for law, values in (
        (exact.length, [len(parts) for parts in expected]),
        (exact.largest, [parts[0] for parts in expected]),
        (exact.smallest, [parts[-1] for parts in expected]),
        (exact.kth_largest(3), [(*parts, 0, 0)[2] for parts in expected]),
        (exact.boundary(middle), above),
    ):
        points, counts = np.unique(values, return_counts=True)
        assert law.cdf(points) == pytest.approx(counts.cumsum() / len(expected), abs=1e-9)
        assert law.mean() == pytest.approx(np.mean(values), rel=1e-8, abs=1e-9)
    assert exact.boundary_mean(middle) == pytest.approx(np.mean(above))
    assert exact.boundary_variance(middle) == pytest.approx(np.var(above), abs=1e-6)


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(each, marks=pytest.mark.slow) for each in range(6, 60))]
)
def test_a_small_space_is_answered_however_it_is_asked_for(seed):
    question, partitions, rng = small_space(seed)
    check_answers(question, partitions)
    check_answers(reworded(question, partitions, rng), partitions)


@pytest.mark.parametrize(
    ("m", "family", "size"),
    [
        (None, {"q": 1, "source": [1, 128, 2187]}, 222),
        ((10, None), {"q": 7, "source": "all"}, 222),
        ((200, None), {"q": 7, "source": "all"}, 216),
    ],
)
def test_long_partitions_of_three_parts(m, family, size):
    question = {"n": 10_000, "m": m, **family, **REPEATS}
    partitions = enumerated(**question)
    assert len(partitions) == size
    check_answers(question, partitions)


def test_partitions_that_are_too_long_to_list_have_laws():
    length = pp.Uniform(FAR, source=[1, FAR // 10], **REPEATS).exact.length
    lengths = [FAR - copies * (FAR // 10 - 1) for copies in range(10, -1, -1)]
    assert length.cdf(lengths) == pytest.approx(np.arange(1, 12) / 11)


def test_a_list_is_refused_only_if_a_partition_is_too_long():
    assert pp.list_partitions(3_000_001, source=[2, 3_000_001], **REPEATS) == [(3_000_001,)]


def normal_of(n, m, **family):
    return normal(Space.of(n, m, Family.of(**family)))


@pytest.mark.parametrize("seed", range(40))
def test_limits_that_are_out_of_reach_leave_the_same_normal_form(seed):
    rng = random.Random(seed)
    source = rng.choice(["all", "odd", "primes", "2,3 mod 5", "triangular", "fibonacci", [1, 5, 10, 10**12]])
    n = rng.randint(1000, 10 ** rng.randint(4, 6))
    family = {"q": rng.choice([1, 1.1, 2, 3]), "source": source, "max_multiplicity": rng.choice([1, 3, None])}
    m = rng.choice([None, 5, (3, None), (0, 12)])
    shortest, longest = m if isinstance(m, tuple) else (m or 0, m)
    limits = {"max_part": rng.choice([n, 10**8, FAR]), "max_multiplicity": family["max_multiplicity"] or n}
    plain = normal_of(n, m, **family)
    limited = normal_of(n, (shortest or 1, longest or n), **family | limits)
    assert plain == limited or (plain.why_empty() and limited.why_empty())


@pytest.mark.parametrize(
    ("n", "plain", "limited"),
    [
        (10**6, {"m": None, "q": 7, **REPEATS}, {"m": (10, None), "q": 7, **REPEATS}),
        (10**9, {"m": 4, "source": "odd"}, {"m": (3, 5), "source": "odd"}),
        (10**9, {"m": 4, **REPEATS}, {"m": 4, "max_multiplicity": 4, "max_part": 10**9 - 3}),
        (10**9, {"m": 40, "q": 2, "max_part": 10**8}, {"m": 40, "q": 2, "max_part": 10**8 + 20_000}),
        (1729, {"m": (0, 2), "q": 3}, {"m": (2, 2), "q": 3}),
    ],
)
def test_limits_that_exclude_nothing_change_no_draw(n, plain, limited):
    first, second = (pp.Uniform(n, **each).partitions(3, rng=1) for each in (plain, limited))
    assert first == second


def test_a_limit_that_excludes_one_partition_stays():
    total = pp.count(10**4, **REPEATS)
    for limit in ({"max_part": 9999, **REPEATS}, {"max_multiplicity": 9999}, {"m": (2, None), **REPEATS}):
        assert pp.count(10**4, **limit) == total - 1


@pytest.mark.parametrize(
    "family", [{"q": 1.1, "max_part": 10**10}, {"source": "primes", "max_part": 2 * 10**8}]
)
def test_a_far_largest_part_costs_no_level_beyond_the_weight(monkeypatch, family):
    def sieve(reach, sieve=sources._primes_up_to):
        assert reach < 10**5
        return sieve(reach)

    def total_between(q, source, below, last):
        assert last < 10**4
        return totals.total_between(q, source, below, last)

    monkeypatch.setattr(sources, "_primes_up_to", sieve)
    monkeypatch.setattr(family_module, "total_between", total_between)

    def answers(**family):
        model = pp.Uniform(1000, 4, **family)
        return [
            *(pp.search(1000, 4, method=each, rng=1, **family) for each in ("fast", "paper")),
            pp.scan(1000, 4, theta=1.01, rng=1, **family),
            (pp.count(1000, 4, **family), pp.log_count(1000, 4, **family)),
            (model.partitions(3, rng=1), model.exact.largest.mean()),
        ]

    assert answers(**family) == answers(**family | {"max_part": None})


def test_a_far_largest_part_keeps_the_papers_thresholds():
    asked = {"n": 12_928, "m": 4, "q": 2, "method": "paper", "threshold": "corrected", "rng": 1}
    assert pp.search(**asked, max_part=FAR) == pp.search(**asked)


def test_many_rounded_parts_are_not_added_one_by_one(monkeypatch):
    monkeypatch.setattr(totals, "_of_chunk", None)
    assert sum(pp.search(11 * 10**9, 4, q=1.1, max_part=10**10, rng=1).partition) == 11 * 10**9


def test_a_model_shows_what_was_asked_for():
    model = pp.Uniform(10_000, (10, None), q=7, max_multiplicity=10**6, max_part=FAR)
    law, copy = model.exact.largest, pickle.loads(pickle.dumps(model))
    assert (copy.m, copy.max_multiplicity, copy.max_part) == ((10, None), 10**6, FAR)
    assert f"m=[10, None], q=7, max_multiplicity=1000000, max_part={FAR}" in repr(law)
    with pytest.raises(pp.EmptySpaceError, match="squares up to 99"):
        pp.Uniform(103, 3, q=2, max_part=99)

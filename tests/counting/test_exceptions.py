"""The weights without a partition, against published values and against a sieve of Python's integers."""

import random
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from enumeration import allowed_copies, allowed_parts

import powerparts as pp
from powerparts._cli import main
from powerparts._counting.sieve.bits import Marks, summary
from powerparts._counting.sieve.exceptions import exceptions_of
from powerparts._counting.sieve.methods import Limits, sieved
from powerparts._counting.space import Space
from powerparts._family.family import Family

REPEATS = {"max_multiplicity": None}


def by_big_integers(top, m=None, max_multiplicity=1, multiplicities=None, **family):
    """Bit w of row k says that w is a sum of k parts. With any length there is one row."""
    shortest, longest = m if isinstance(m, tuple) else (m or 0, m)
    rows, mask = [1] + [0] * (longest or 0), (2 << top) - 1
    for part in allowed_parts(top, **family):
        before = rows.copy()
        for copies in allowed_copies(
            part, min(top // part, longest or top), max_multiplicity, multiplicities
        ):
            rise = copies if longest else 0
            for length in range(rise, len(rows)):
                rows[length] |= (before[length - rise] << copies * part) & mask
    sums = 0
    for row in rows[shortest:]:
        sums |= row
    return [weight for weight, bit in enumerate(f"{sums:0{top + 1}b}"[::-1]) if weight and bit == "0"]


@pytest.mark.parametrize(
    ("family", "size", "last"),
    [
        # The last ones of the powers are OEIS A001661.
        ({"q": 2}, 31, 128),
        ({"q": 3}, 2788, 12_758),
        ({"q": 4}, 889_576, 5_134_240),
        ({"q": 5}, 13_912_682, 67_898_771),
        ({"source": "primes"}, 3, 6),  # Richert
        ({"source": "triangular"}, 6, 33),
        ({"source": "primes", "q": 2}, 2438, 17_163),
        ({"source": [6, 9, 20], **REPEATS}, 22, 43),
        ({"source": [101, 257], **REPEATS}, 100 * 256 // 2, 101 * 257 - 101 - 257),  # Sylvester
    ],
    ids=str,
)
def test_all_the_exceptions(family, size, last):
    found = pp.exceptions(**family)
    assert (len(found), found[-1], found.dtype) == (size, last, np.int64)


@pytest.mark.parametrize(
    ("up_to", "m", "family", "size", "last"),
    [
        (10**5, 5, {"q": 2}, 124, 245),
        (10**9, 5, {"q": 2}, 124, 245),
        (10**6, 5, {"q": 2, **REPEATS}, 12, 33),
        (10**6, (1, 8), {"q": 3, **REPEATS}, 2, 239),  # Dickson
        (10**6, (1, 7), {"q": 3, **REPEATS}, 17, 454),  # OEIS A018888
        (10**6, (1, 16), {"q": 4, **REPEATS}, 96, 13_792),
        (10**6, (1, 16), {"q": 5, **REPEATS}, 5406, 98_604),  # T. D. Noe's S001034
        (10**6, (1, 18), {"q": 4, **REPEATS}, 7, 559),
        (10**15, None, {"q": 2}, 31, 128),
    ],
    ids=str,
)
def test_the_exceptions_up_to_a_bound(up_to, m, family, size, last):
    found = pp.exceptions(up_to, m, **family)
    assert (len(found), found[-1]) == (size, last)


def test_three_squares_miss_what_legendre_says():
    top = 3_000_000
    expected = sorted(n for power in range(11) for n in range(7 * 4**power, top + 1, 8 * 4**power))
    assert pp.exceptions(top, (1, 3), q=2, **REPEATS).tolist() == expected


@pytest.mark.slow
def test_the_sixth_powers_are_certified(capsys):
    assert main(["exceptions", "--q", "6", "--summary"]) == 0
    written = capsys.readouterr()
    assert written.out == "2037573096 exceptions, the last 11146309947\n"
    assert "Richert's induction" in written.err


def test_a_billion_weights_fit_into_500_mb():
    tracemalloc.start()
    try:
        assert summary(exceptions_of(10**9, None, Family.of(7)).marks)[1] == 10**9
        assert tracemalloc.get_traced_memory()[1] < 2e8
    finally:
        tracemalloc.stop()


def random_question(rng):
    family = {
        "q": rng.choice([1, 2, 2, 3, 1.5]),
        "source": rng.choice(["all", "all", "odd", "primes", "triangular", "2,3 mod 5", (4, 6, 9, 15, 31)]),
        "min_part": rng.choice([None, None, 3, 12]),
        "max_part": rng.choice([None, None, None, 400]),
    }
    sets = rng.choice(
        [{}, REPEATS, {"max_multiplicity": 2}, {"multiplicities": (2, 3)}, {"multiplicities": (1, 4)}]
    )
    return rng.choice([None, None, 2, 3, 5, (2, 6)]), family | sets


@pytest.mark.parametrize("seed", range(4))
def test_random_ranges_against_big_integers(seed):
    rng = random.Random(seed)
    for _ in range(12):
        m, family = random_question(rng)
        top = rng.randint(1, 1500 if family["q"] == 1 else 12_000)
        expected = by_big_integers(top, m, **family)
        assert pp.exceptions(top, m, **family).tolist() == expected, (top, m, family)
        space = replace(Space.of(top, m, Family.of(**family)), low=rng.randint(1, top))
        found = [each for marks in sieved(space, Limits(5, 1e8)).marks for each in marks.weights()]
        assert found == [each for each in expected if each >= space.low], space


@pytest.mark.parametrize(
    "family",
    [
        {"q": 2, "min_part": 30},
        {"q": 2, "source": "odd", "max_multiplicity": 2},
        {"q": 2, "multiplicities": (2, 3)},
        {"q": 1.5, "source": "primes"},
        {"source": (10, 14, 35, 3), "multiplicities": {10: None, 14: 4, 3: (0, 3)}},
    ],
    ids=str,
)
def test_a_proved_list_does_not_grow_with_the_bound(family):
    found = pp.exceptions(**family).tolist()
    assert found == by_big_integers(20 * found[-1], **family)


@pytest.mark.parametrize(("m", "q"), [(4, 2), (5, 2), (9, 3)])
def test_the_shortcut_for_long_ranges_agrees_with_a_full_sieve(m, q):
    assert pp.exceptions(400_000, m, q=q).tolist() == by_big_integers(400_000, m, q=q)


@pytest.mark.parametrize(
    ("m", "family", "reason"),
    [
        (3, {"q": 2}, "infinitely many, since .* is 7 modulo 8"),
        (None, {"source": "0 mod 2"}, "infinitely many, since .* is 1 modulo 2"),
        (None, {"source": [1, 2, 4]}, "infinitely many, since these parts have only so many sums"),
        (5, {"q": 2}, "it proves nothing where their number is limited"),
        (2, {"q": 3, "source": "fibonacci"}, "their number is limited"),  # its listed parts miss 31 modulo 32
        (None, {"q": 2, "source": "fibonacci"}, "too fast for Richert's induction"),
    ],
    ids=str,
)
def test_without_a_proof_it_says_why(m, family, reason):
    with pytest.raises(pp.ParameterError, match=f"^up_to: .*{reason}.*; set a bound"):
        pp.exceptions(None, m, **family)


def test_where_no_length_fits_every_weight_is_an_exception():
    space = Space.of(86_300_000, (1, 9), Family.of(7, [7]), theta=1.00001)
    found = [each for marks in sieved(space, Limits(2, 2e8)).marks for each in marks.weights()]
    assert found == list(space.weights)
    assert pp.exceptions(100, 50).tolist() == list(range(1, 101))


def test_marks_count_and_name_their_weights():
    rng = np.random.default_rng(1)
    for density in (0.001, 0.3, 1):
        weights = range(1000, 9000)
        flags = rng.random(len(weights)) < density
        marks, expected = Marks.of_flags(weights, flags), np.array(weights)[flags]
        bounds = np.array([0, 1000, 1024, 1025, 5555, 9000, 9024, 10**6])
        assert marks.count_below(bounds).tolist() == expected.searchsorted(bounds).tolist()
        assert marks.last_weights(5).tolist() == expected[-5:].tolist()
        assert (marks.size, marks.last) == (len(expected), expected[-1])


@pytest.mark.parametrize(
    ("words", "out"),
    [
        ("--source primes", "1\n4\n6\n"),
        ("--q 4 --summary", "889576 exceptions, the last 5134240\n"),
        ("--q 2 --m 1..3 --max-multiplicity any --up-to 30", "7\n15\n23\n28\n"),
        ("--q 1 --summary", "0 exceptions\n"),
        ("--q 1 --multiplicities 2,3 --min-part 2", "1\n2\n3\n5\n7\n11\n"),
    ],
)
def test_the_command(words, out, capsys):
    given = words.split() if "--q" in words else ["--q", "1", *words.split()]
    assert main(["exceptions", *given]) == 0
    assert capsys.readouterr().out == out

"""The grid of families that every operation and every method is tested on."""

from itertools import product

import pytest

# A power and a source, with a weight, a length and a largest part that leave some partitions.
PARTS = [
    (1, "all", 24, 4, 11),
    (2, "all", 210, 4, 100),
    (1.5, "all", 70, 4, 32),
    (1, "odd", 40, 4, 17),
    (2, "odd", 420, 4, 225),
    (1, "primes", 48, 4, 19),
    (2, "primes", 484, 4, 400),
    (1, "triangular", 70, 4, 36),
    (1, "fibonacci", 45, 4, 21),
    (1, "2,3 mod 5", 45, 4, 18),
    (1.5, "0 mod 2", 190, 4, 90),
    (1, (2, 4, 6, 10, 14, 20, 22), 44, 4, 20),
]
# Each with three kinds of repeats, and with the largest part in every other case.
CASES = [
    pytest.param(
        n,
        m,
        {"q": q, "source": source, "max_multiplicity": repeats, "max_part": bound if index % 2 else None},
        id=f"{q}-{source}-{repeats}",
    )
    for index, ((q, source, n, m, bound), repeats) in enumerate(product(PARTS, (1, 2, None)))
]

# Least parts, and sets of multiplicities: with gaps, with a common factor, without end, and by part.
NARROWED = {
    "from 5": (40, 4, {"min_part": 5}),
    "squares from 9": (260, 4, {"q": 2, "min_part": 9, "max_multiplicity": 2}),
    "primes from 7 to 31": (72, 4, {"source": "primes", "min_part": 7, "max_part": 31}),
    "2 or 3": (30, 5, {"multiplicities": (0, 2, 3)}),
    "never 1": (30, 6, {"multiplicities": "2..any"}),
    "1 or 4": (34, 6, {"multiplicities": (0, 1, 4)}),
    "2 or 4": (36, 6, {"multiplicities": (0, 2, 4)}),
    "3 or 6 of the odd": (57, 9, {"source": "odd", "multiplicities": (0, 3, 6)}),
    "squares 1, 3 or 5 times": (150, 5, {"q": 2, "multiplicities": (0, 1, 3, 5)}),
    "rounded, 2 or 3": (64, 5, {"q": 1.5, "multiplicities": (0, 2, 3), "min_part": 2}),
    "by part": (26, 5, {"multiplicities": {1: None, 2: 0, 3: (0, 2), 5: 3}}),
    "a stock": (22, 5, {"source": (1, 2, 3, 5, 8, 10), "multiplicities": {1: 2, 2: 3, 5: 2}}),
    "all but two primes": (
        42,
        4,
        {"source": "primes", "max_multiplicity": None, "multiplicities": {2: 1, 7: (0, 3)}},
    ),
}
USUAL = {"q": 1, "source": "all", "max_multiplicity": 1}
NARROWED_CASES = [pytest.param(n, m, USUAL | family, id=name) for name, (n, m, family) in NARROWED.items()]

"""Every partition of a family, by plain recursion over a plain list of its parts."""

import math
from fractions import Fraction
from itertools import count, takewhile

import numpy as np


def members(source, top):
    if not isinstance(source, str):
        return sorted(each for each in source if each <= top)
    numbers = range(1, top + 1)
    if " mod " in source:
        residues, modulus = source.split(" mod ")
        return [each for each in numbers if str(each % int(modulus)) in residues.split(",")]
    tests = {
        "all": lambda k: True,
        "odd": lambda k: k % 2,
        "primes": lambda k: k > 1 and all(k % d for d in range(2, math.isqrt(k) + 1)),
        "triangular": lambda k: math.isqrt(8 * k + 1) ** 2 == 8 * k + 1,
        "fibonacci": lambda k: any(math.isqrt(5 * k * k + s) ** 2 == 5 * k * k + s for s in (4, -4)),
    }
    return list(filter(tests[source], numbers))


def allowed_parts(heaviest, q=1, source="all", max_part=None, min_part=None):
    top, power = min(heaviest, max_part or heaviest), Fraction(str(q))

    def part(member):
        near = max(int(member**q) - 1, 0)
        return max(takewhile(lambda k: k**power.denominator <= member**power.numerator, count(near)))

    parts = map(part, members(source, int((top + 1) ** (1 / q)) + 1))
    return [each for each in parts if (min_part or 1) <= each <= top]


def allowed_copies(part, most, max_multiplicity=1, multiplicities=None):
    """The numbers of copies from 1 to `most`. Of the text forms it knows "k..any" alone."""
    rule = max_multiplicity if multiplicities is None else multiplicities
    if isinstance(multiplicities, dict):
        rule = multiplicities.get(part, max_multiplicity)
    if isinstance(rule, str):
        return range(int(rule.removesuffix("..any")), most + 1)
    if rule is None or isinstance(rule, int):
        return range(1, (most if rule is None else min(rule, most)) + 1)
    return sorted(copies for copies in rule if 0 < copies <= most)


def partitions_of(n, m=None, *, theta=1, max_multiplicity=1, multiplicities=None, **family):
    """As decreasing tuples, with a weight from n to θ·n."""
    high = math.floor(Fraction(str(theta)) * n)
    shortest, longest = m if isinstance(m, tuple) else (m or 0, m)
    longest = high if longest is None else longest
    parts = allowed_parts(high, **family)[::-1]

    def extend(start, chosen, weight):
        if weight >= n and len(chosen) >= shortest:
            yield chosen
        for place in range(start, len(parts)):
            if weight + (longest - len(chosen)) * parts[place] < n:
                return
            most = min(longest - len(chosen), (high - weight) // parts[place])
            for copies in allowed_copies(parts[place], most, max_multiplicity, multiplicities):
                yield from extend(
                    place + 1, chosen + (parts[place],) * copies, weight + copies * parts[place]
                )

    return list(extend(0, (), 0))


def counts_level_by_level(n, m, *, max_multiplicity=1, multiplicities=None, dtype=float, **family):
    """Each allowed part, with the table of the partitions that have no larger one: entry [length, weight].

    It serves where there are too many to list. With m at None there is one row, for any length.
    """
    rise = int(m is not None)
    table = np.zeros((1 + (m or 0), n + 1), dtype)
    table[0, 0] = 1
    for part in allowed_parts(n, **family):
        before, table = table, table.copy()
        if max_multiplicity is None and multiplicities is None and m:
            for length in range(1, m + 1):
                table[length, part:] += table[length - 1, :-part]
            yield part, table
            continue
        for copies in allowed_copies(part, min(m or n, n // part), max_multiplicity, multiplicities):
            table[rise * copies :, copies * part :] += before[: len(table) - rise * copies, : -copies * part]
        yield part, table

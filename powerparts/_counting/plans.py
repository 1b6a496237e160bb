"""The ways to count a space, each with the time that it would take."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from powerparts._counting import modular, rademacher, series, trials
from powerparts._counting.bostan_mori import MOST_FACTORS, Coefficient
from powerparts._counting.reductions import ORDINARY, above_the_smallest, columns_of, is_box, simplest
from powerparts._counting.space import Space
from powerparts._counting.walk import estimated_steps
from powerparts._family.reading import MOST_LISTED
from powerparts._support import rates

_PLANNING_SECONDS = 0.003  # a plan that is as quick as this ends the search for a better one
_MOST_SHIFTS = 100  # terms of a Gaussian binomial's numerator, multiplied out
_MOST_LENGTHS = 1000  # that are counted one by one


CountMethod = Literal[
    "evident",
    "rademacher",
    "table",
    "walk",
    "product",
    "gaussian binomial",
    "lowered",
    "by length",
    "difference",
]


class CountPlan(NamedTuple):
    """One way to count a space, with its counted work."""

    method: CountMethod
    seconds: float
    run: Callable[[], int]


def quickest(asked: Space) -> CountPlan:
    """Return the plan with the least counted work, or the first that is quick enough to end the search."""
    space = simplest(asked)
    if space.why_empty():
        return CountPlan("evident", 0.0, lambda: 0)
    if space.lengths[-1] == 0:
        return CountPlan("evident", 0.0, lambda: 1)
    plans = []
    for plan in plans_for(space):
        plans.append(plan)
        if plan.seconds < _PLANNING_SECONDS:
            break
    return min(plans, key=lambda plan: plan.seconds)


def plans_for(space: Space) -> Iterator[CountPlan]:
    """Yield every way to count a space that `simplest` has returned."""
    family, lengths = space.family, space.lengths
    if space.any_length and space.low == space.high and family.step == family.part(1) == 1:
        yield from _by_rademacher(space)
    yield CountPlan("table", series.seconds(space), lambda: _from_table(space))
    yield CountPlan(
        "walk", estimated_steps(space) / rates.WALK_STEPS, lambda: trials.walked(space, math.inf) or 0
    )
    if space.any_length:
        yield from _as_product(space)
    elif is_box(space):
        yield from _as_gaussian_binomial(space)
    else:
        is_mostly_smallest = 2 * lengths[0] * family.part(1) > space.high
        if is_mostly_smallest and not family.step and (lighter := above_the_smallest(space, MOST_LISTED)):
            yield quickest(lighter)._replace(method="lowered")
        if family.step and (family.is_distinct or family.is_unlimited) and len(lengths) <= _MOST_LENGTHS:
            yield _length_by_length(space)
        is_open, up_to = space.longest >= space.most_parts, space.with_lengths(0, space.longest)
        if len(lengths) > 1 and (is_open or is_box(up_to)):
            yield _difference(up_to, space.with_lengths(0, space.shortest - 1))


def _from_table(space: Space) -> int:
    return series.exact(space, lambda table: series.running_totals(table[space.low :], [-1]))[0]


def _difference(whole: Space, unwanted: Space) -> CountPlan:
    """Return the plan that counts one space and takes off another that lies within it."""
    first, second = quickest(whole), quickest(unwanted)
    return CountPlan("difference", first.seconds + second.seconds, lambda: first.run() - second.run())


def _length_by_length(space: Space) -> CountPlan:
    """Return the plan that counts evenly spaced parts by the columns of their diagram, for each length."""
    lengths = space.lengths
    if len(lengths) == 1:
        return quickest(columns_of(space, lengths[0]))._replace(method="by length")
    # As a window, so that no congruence makes one length seem quicker than the rest.
    samples = {lengths[len(lengths) * share // 4 - 1] for share in range(1, 5)}
    slowest = max(quickest(columns_of(replace(space, low=0), length)).seconds for length in samples)
    seconds = len(lengths) * (slowest + _PLANNING_SECONDS)
    return CountPlan(
        "by length", seconds, lambda: sum(quickest(columns_of(space, length)).run() for length in lengths)
    )


def _by_rademacher(space: Space) -> Iterator[CountPlan]:
    """Yield the plans that start from p(n), the number of all partitions."""
    n, family = space.high, space.family
    if family.max_part is None:
        terms = 1 + 2 * math.sqrt(2 * n / (3 * (family.cap + 1)))
        yield CountPlan(
            "rademacher", terms * rademacher.seconds(n), lambda: rademacher.with_cap(n, family.cap)
        )
    elif family.is_unlimited and 2 * (family.max_part + 1) > n:  # at most one part can be too large
        yield _difference(replace(space, family=ORDINARY), Space(ORDINARY, 0, n - family.max_part - 1, 0, n))


def _as_product(space: Space) -> Iterator[CountPlan]:
    """Yield the plan for a free length: a coefficient of Π (1 − x^((K+d)ℓ)) / (1 − x^(dℓ)) over the parts ℓ.

    The multiplicities of each must be 0, d, 2d, …, K. For a cap, d is 1.
    """
    family, levels = space.family, range(1, space.last_level + 1)
    if len(levels) > MOST_FACTORS or not all(copies.is_progression for copies in family.sets_on(levels)):
        return
    above, below = [], []
    for piece, copies in family.stretches(levels):
        for part in family.parts(np.array(piece)).tolist() if copies.runs else ():
            below.append(int(copies.least) * part)
            if (excess := (copies.most + copies.least) * part) <= space.high:
                above.append(int(excess))
    yield _by_bostan_mori("product", space, [Coefficient(1, 0, above, below)])


def _as_gaussian_binomial(space: Space) -> Iterator[CountPlan]:
    """Yield the plans for a box, which Π (1 − x^(wide + i)) / (1 − x^i) for i up to `narrow` generates.

    For a very wide box the q-binomial theorem (DLMF 17.2) multiplies out the numerator.
    """
    narrow, wide = space.last_level, space.longest
    if narrow <= MOST_FACTORS:
        above = range(wide + 1, wide + narrow + 1)
        yield _by_bostan_mori("gaussian binomial", space, [Coefficient(1, 0, above, range(1, narrow + 1))])
    if narrow <= _MOST_SHIFTS:
        shifted = [
            Coefficient(
                (-1) ** k, -k * wide - k * (k + 1) // 2, [], [*range(1, k + 1), *range(1, narrow - k + 1)]
            )
            for k in range(narrow + 1)
        ]
        yield _by_bostan_mori("gaussian binomial", space, shifted)


def _by_bostan_mori(method: CountMethod, space: Space, at_zero: list[Coefficient]) -> CountPlan:
    """Return the plan that adds up these coefficients, each with its power raised by the weight.

    For a window, one more factor 1/(1 − x) adds up the weights.
    """
    is_window = space.low < space.high
    ends = [(1, space.high), (-1, space.low - 1)] if is_window else [(1, space.high)]
    terms = [
        Coefficient(sign * term.sign, term.power + end, term.above, [1] * is_window + list(term.below))
        for term in at_zero
        for sign, end in ends
        if term.power + end >= 0
    ]

    def residues(modulus: int) -> list[int]:
        return [sum(term.residue(modulus) for term in terms)]

    bound = space.log_size_bound()
    additions = sum(term.additions() for term in terms) * modular.moduli_needed(bound)
    return CountPlan(
        method, additions / rates.MODULAR_ADDITIONS, lambda: modular.restored(residues, bound)[0]
    )

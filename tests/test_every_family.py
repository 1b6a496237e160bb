"""Every operation on a grid of families, against enumeration: the six arguments mean the same in each."""

import math
from collections import Counter

import numpy as np
import pytest
from enumeration import partitions_of
from families import CASES, NARROWED_CASES
from reference import REJECT, chi_squared

import powerparts as pp
from powerparts._cli import main

ALL_CASES = CASES + NARROWED_CASES


def spelt(value):
    if isinstance(value, dict):
        return "; ".join(f"{part}:{spelt(copies)}" for part, copies in value.items())
    return ",".join(map(str, value)) if isinstance(value, tuple) else str(value)


def flags(family):
    return [word for name, value in family.items() for word in (f"--{name.replace('_', '-')}", spelt(value))]


@pytest.mark.parametrize(("n", "m", "family"), ALL_CASES)
def test_counting_listing_and_searching(n, m, family, capsys):
    for lengths in (m, (m, None), (2, m)):
        expected = partitions_of(n, lengths, **family)
        assert pp.count(n, lengths, **family) == len(expected) > 0
        assert sorted(pp.list_partitions(n, lengths, **family)) == sorted(expected)
        assert pp.log_count(n, lengths, **family)[0] == pytest.approx(math.log(len(expected)))
        assert list(pp.iter_partitions(n, lengths, **family)) == pp.list_partitions(n, lengths, **family)
        for method in ("fast", "any"):
            assert pp.search(n, lengths, **family, method=method, rng=1).partition in expected
    window = partitions_of(n, m, theta=1.1, **family)
    assert pp.search(n, m, **family, theta=1.1, method="paper", rng=1).partition in window
    scanned = pp.scan(n, m, **family, theta=1.1, rng=1)
    assert {weight for weight in scanned if scanned[weight].status != "empty"} == set(map(sum, window))
    assert {result.partition for result in scanned.values()} - {None} <= set(window)
    assert set(pp.sample_uniform(n, m, **family, theta=1.1, size=20 * len(window), rng=1)) == set(window)
    assert pp.count(n, m, **family, theta=1.1) == len(window)
    weights = Counter(map(sum, partitions_of(1, m, theta=n, **family)))
    assert pp.count(range(1, n + 1), m, **family) == [weights[each] for each in range(1, n + 1)]
    assert pp.exceptions(n, m, **family).tolist() == sorted(set(range(1, n + 1)) - set(weights))
    assert main(["count", "--n", str(n), "--m", str(m), *flags(family)]) == 0
    assert int(capsys.readouterr().out) == len(partitions_of(n, m, **family))


@pytest.mark.parametrize(("n", "m", "family"), ALL_CASES)
def test_the_uniform_model(n, m, family):
    expected, model = partitions_of(n, (2, m + 1), **family), pp.Uniform(n, (2, m + 1), **family)
    counts = Counter(model.partitions(40 * len(expected), rng=1))
    assert counts.keys() == set(expected)
    assert len(expected) < 3 or chi_squared(list(counts.values()), [40] * len(expected)) > REJECT
    x = np.arange(n + 1)
    for law, value_of in (
        (model.exact.length, len),
        (model.exact.largest, max),
        (model.exact.smallest, min),
        (model.exact.kth_largest(2), lambda parts: parts[1]),
    ):
        shares = np.bincount(list(map(value_of, expected)), minlength=n + 1) / len(expected)
        assert law.pmf(x) == pytest.approx(shares, abs=1e-9)
    heights = np.array([(np.array(parts)[:, None] >= x).sum(axis=0) for parts in expected])
    assert model.exact.boundary_mean(x) == pytest.approx(heights.mean(axis=0), abs=1e-9)


@pytest.mark.parametrize(("n", "m", "family"), ALL_CASES)
def test_the_boltzmann_model(n, m, family):
    """Given the weight and the length it is uniform, and that event has the chance that the count says."""
    expected, model = partitions_of(n, m, **family), pp.Boltzmann(mean_weight=n, mean_length=m, **family)
    assert model.moments().mean == pytest.approx([n, m], rel=1e-5)
    chance = float(model.exact.length.pmf(0)) * len(expected) * math.exp(m * model.log_z2 - n * model.gamma)
    assert model.exact.length.pmf(m) * model.exact.weight_given_length(m).pmf(n) == pytest.approx(
        chance, rel=1e-6
    )
    sample = model.sample(size := int(300 / chance), rng=1)
    hits = (sample.weight == n) & (sample.length == m)
    assert abs(hits.sum() - size * chance) < 4.5 * math.sqrt(300)
    assert set(sample.largest[hits].tolist()) <= {parts[0] for parts in expected}

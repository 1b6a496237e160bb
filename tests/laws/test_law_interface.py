"""One test for every law, exact or limit."""

import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from reference import REJECT
from scipy import integrate, stats

import powerparts as pp
from powerparts._laws.kinds import Quick

SHORT, LONG = pp.Boltzmann(2, 900, 3, delta=0.05), pp.Boltzmann(1, 1e12, 80)
LAYERS = {
    "short exact": SHORT.exact,
    "short limit": SHORT.limit,
    "long exact": LONG.exact,
    "long limit": LONG.limit,
    "non-empty exact": SHORT.exact.non_empty,
    "non-empty limit": SHORT.limit.non_empty,
}
NAMES = [
    (layer, name)
    for layer, laws in LAYERS.items()
    for name in dir(laws)
    if name.startswith(("weight", "length", "largest", "smallest", "kth")) or name == "boundary"
]


@pytest.fixture(params=NAMES, ids=" ".join)
def law(request):
    layer, name = request.param
    model, found = LONG if "long" in layer else SHORT, getattr(LAYERS[layer], name)
    arguments = {"kth_largest": 2, "boundary": model.limit.scale / 20}
    return found(arguments.get(name, round(model.mean_length))) if callable(found) else found


@pytest.mark.slow
def test_distribution_functions(law):
    assert_array_equal(law.cdf([-np.inf, -1e300, np.inf, np.nan]), [0, 0, 1, np.nan])
    assert_array_equal(law.sf([-np.inf, -1e300, np.inf, np.nan]), [1, 1, 0, np.nan])
    assert_array_equal(law.logcdf([-np.inf, np.inf, np.nan]), [-np.inf, 0, np.nan])
    assert law.cdf(1e300) == pytest.approx(law.cdf(10**30)) == pytest.approx(1, abs=0.06)
    assert (np.ndim(law.cdf(3)), law.cdf([]).shape, law.ppf(np.full((2, 3), 0.5)).shape) == (0, (0,), (2, 3))

    x = law.ppf([1e-12, 1e-5, 0.2, 0.5, 0.8, 1 - 1e-5, 1 - 1e-12])
    assert_allclose(law.cdf(x) + law.sf(x), 1, rtol=1e-15)
    assert_allclose(np.exp(law.logcdf(x)), law.cdf(x), rtol=1e-13)
    assert_allclose(np.exp(law.logsf(x)), law.sf(x), rtol=1e-13)
    assert_allclose(-np.expm1(law.logcdf(x)), law.sf(x), rtol=1e-13)


@pytest.mark.slow
def test_quantiles(law):
    assert np.isnan(law.ppf([-0.1, 1.1, np.nan])).all()
    assert np.isnan(law.isf([-0.1, 1.1, np.nan])).all()
    assert (
        tuple(law.ppf([0, 1]))
        == tuple(law.isf([1, 0]))
        == law.interval(1)
        == tuple(map(float, law.support()))
    )
    assert law.median() == law.ppf(0.5)
    assert_allclose(law.interval(0.6), law.ppf([0.2, 0.8]), rtol=1e-9)

    chances = np.append([1e-30, 1e-9], np.linspace(0.2, 0.8, 7))
    left, right = law.ppf(chances), law.isf(chances)
    assert np.all(left[1:] >= left[:-1])
    assert np.all(right[1:] <= right[:-1])
    if hasattr(law, "pmf"):
        assert np.all((law.cdf(left - 1) < chances) & (chances <= law.cdf(left)))
        finite = np.isfinite(right)
        assert np.all((law.sf(right - 1) > chances)[finite] & (chances >= law.sf(right))[finite])
    else:
        for x, tail in ((left, law.cdf), (right, law.sf)):
            continuous = (x != 0) & np.isfinite(x)
            assert_allclose(tail(x[continuous]), chances[continuous], rtol=1e-4 if law.error > 1e-9 else 1e-9)


def test_masses_or_density(law):
    x = law.ppf(np.linspace(0.3, 0.9, 7))
    if hasattr(law, "pmf"):
        assert_allclose(law.pmf(x), law.cdf(x) - law.cdf(x - 1), rtol=1e-3, atol=1e-15)
        assert_allclose(law.logpmf(x), np.log(law.pmf(x)))
        assert_array_equal(law.pmf([x[4] + 0.5, -1, np.inf, np.nan]), [0, 0, 0, np.nan])
        assert_array_equal(law.cdf(x + 0.5), law.cdf(x))
    else:
        grid = np.geomspace(x[0], x[-1], 2001)
        assert integrate.simpson(law.pdf(grid), x=grid) == pytest.approx(0.6, abs=max(law.error, 1e-8))
        assert_allclose(law.logpdf(x), np.log(law.pdf(x)))
        assert_array_equal(law.pdf([-np.inf, np.inf, np.nan]), [0, 0, np.nan])


@pytest.mark.slow
def test_moments(law):
    if law.sf(1e300) > 0:
        assert law.mean() == law.var() == law.std() == math.inf
        return
    low, high = law.ppf(1e-13), law.isf(1e-13)
    if hasattr(law, "pmf") and high < 1e5:
        x = np.arange(low, high + 1)
        masses = np.diff(law.cdf(np.append(low - 1, x)))
    else:
        edges = low + (high - low) * np.linspace(0, 1, 4001) ** 2
        x, masses = np.append(low, (edges[1:] + edges[:-1]) / 2), np.diff(Quick(law).cdf(edges), prepend=0)
    assert law.mean() == pytest.approx(masses @ x, rel=2e-5)
    assert law.var() == pytest.approx(masses @ (x - masses @ x) ** 2, rel=1e-4)
    assert law.std() == math.sqrt(law.var())


def test_draws(law):
    draws = np.sort(law.rvs(20_000, random_state=1))
    cuts = np.unique(law.ppf(np.linspace(0.05, 0.9, 18)))
    observed = np.diff(draws.searchsorted(cuts, "right"), prepend=0, append=len(draws))
    assert stats.chisquare(observed, len(draws) * np.diff(law.cdf(cuts), prepend=0, append=1)).pvalue > REJECT
    assert (np.ndim(law.rvs()), law.rvs(0).shape, law.rvs(size=(2, 3)).shape) == (0, (0,), (2, 3))
    assert_array_equal(law.rvs(5, random_state=7), law.rvs(5, random_state=np.random.default_rng(7)))
    assert_array_equal(*(law.rvs(5, random_state=np.random.RandomState(7)) for _ in range(2)))


@pytest.mark.slow
def test_it_pickles_and_says_what_it_is(law):
    x = law.isf([0.3, 1e-20])
    twin = pickle.loads(pickle.dumps(law))
    assert_array_equal(twin.logsf(x), law.logsf(x))
    assert repr(twin) == repr(law)
    assert not any(word in repr(law) for word in ("_function", "0x", "np."))


def test_how_laws_print():
    assert repr(LONG.exact.weight) == (
        "<exact law of the weight N, for Boltzmann(q=1, mean_weight=1e12, mean_length=80)>"
    )
    assert repr(SHORT.exact.non_empty.kth_largest(2)) == (
        "<exact law of part number 2 from the largest, for the non-empty partitions of "
        "Boltzmann(q=2, mean_weight=900, mean_length=3, delta=0.05)>"
    )
    assert repr(SHORT.limit.weight_given_length(3)) == "Gamma(shape=1.5, scale=600)"
    assert repr(SHORT.limit.non_empty.length) == "Poisson(mean=3), given a non-empty partition"
    assert repr(SHORT.limit.kth_largest(2)) == "LargestOfGammas(k=2, mean_count=3, shape=0.5, scale=600)"
    assert repr(pickle.loads(pickle.dumps(SHORT.exact)).length) == repr(SHORT.exact.length)


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: SHORT.exact.length.rvs(-1), "size"),
        (lambda: SHORT.exact.length.rvs((10**5, 10**5)), "size"),
        (lambda: SHORT.limit.length.rvs(3, random_state="one"), "random_state"),
        (lambda: SHORT.limit.length.interval(95), "confidence"),
        (lambda: SHORT.exact.length.cdf("many"), "x"),
        (lambda: SHORT.limit.weight.sf(10**400), "x"),
        (lambda: SHORT.limit.weight.ppf(1j), "p"),
        (lambda: SHORT.exact.kth_largest(0), "k"),
        (lambda: SHORT.limit.kth_largest(1.5), "k"),
        (lambda: SHORT.exact.boundary([1, 2]), "x"),
        (lambda: pp.distance(SHORT.exact.weight, SHORT.limit.weight_given_length), "second"),
        (lambda: pp.distance(SHORT.sample(3).weight, SHORT.limit.weight), "first"),
    ],
)
def test_a_bad_argument_is_named(call, argument):
    with pytest.raises(pp.ParameterError, match=f"^{argument}: "):
        call()


@pytest.mark.parametrize("rank", [3, 70])
def test_the_kth_largest_part_is_drawn_from_the_models_partitions(rank):
    seeded = LONG.partitions(300, rng=np.random.default_rng(5))
    expected = [parts[rank - 1] if len(parts) >= rank else 0 for parts in seeded]
    assert LONG.exact.kth_largest(rank).rvs(300, random_state=5).tolist() == expected

"""`distance` reads SciPy's laws rightly, or refuses them by name."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats
from scipy.stats._distr_params import distcont, distdiscrete, invdistcont, invdistdiscrete

import powerparts as pp

SHORT, LONG = pp.Boltzmann(2, 900, 3), pp.Boltzmann(2, 1e7, 50)
WHOLE = np.arange(-400, 3000)
SLOW_LAWS = ("levy_stable", "studentized_range")  # each value is a hard quadrature
needs_newer_classes = pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="needs SciPy 1.16")


def name_of(value):
    return value if isinstance(value, str) else ""


def assert_distance(one, other, expected, tolerance=1e-9):
    for pair in ((one, other), (other, one)):
        assert pp.distance(*pair) == pytest.approx(expected, abs=tolerance)


def summed_to_integers(atoms, masses, law):
    """To a law on the integers: the largest running sum of the signed masses."""
    places, where = np.unique(np.append(atoms, WHOLE), return_inverse=True)
    own = np.diff(law.cdf(WHOLE), prepend=0)
    return np.abs(np.bincount(where, np.append(masses, -own), len(places)).cumsum()).max()


def summed_to_density(masses, heights):
    """To a continuous law that has these heights at the atoms."""
    at = np.cumsum(masses)
    return max(np.abs(at - heights).max(), np.abs(at - masses - heights).max())


def check_discrete(law, atoms, masses):
    for own in (SHORT.exact.length, LONG.exact.length):
        assert_distance(own, law, summed_to_integers(atoms, masses, own))
    assert_distance(stats.poisson(4), law, summed_to_integers(atoms, masses, stats.poisson(4)))
    for smooth in (SHORT.limit.length_normal, stats.logistic(5, 2)):
        assert_distance(smooth, law, summed_to_density(masses, smooth.cdf(atoms)))
    assert pp.distance(law, law) == 0


def check_continuous(law, tolerance=1e-9):
    own, x = SHORT.exact.length, np.arange(16.0)
    expected = summed_to_density(own.pmf(x), law.cdf(x))
    assert_distance(own, law, expected, tolerance)


def test_a_law_that_has_no_cdf_between_its_atoms():
    law = stats.hypergeom(100, 20, 10)
    assert pp.distance(LONG.exact.length, law) == pytest.approx(1, abs=1e-6)
    check_discrete(law, WHOLE, law.pmf(WHOLE))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "shapes"), distdiscrete, ids=name_of)
@pytest.mark.parametrize("shift", [0, -2.3])
def test_every_discrete_law(name, shapes, shift):
    family = getattr(stats, name)
    check_discrete(family(*shapes, loc=shift), WHOLE + shift, family.pmf(WHOLE, *shapes))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "shapes"), distcont, ids=name_of)
def test_every_continuous_law(name, shapes):
    law = getattr(stats, name)(*shapes, loc=1.25, scale=1.5)
    on_the_line = stats.vonmises_line(*shapes, loc=1.25, scale=1.5) if name == "vonmises" else law
    own, x = SHORT.exact.length, np.arange(16.0)
    expected = summed_to_density(own.pmf(x), on_the_line.cdf(x))
    assert_distance(own, law, expected, 1e-7)
    if name in SLOW_LAWS:
        return
    # A grid gives the gap to a density from below. The normal law rises by 1/201 in each step.
    normal = SHORT.limit.length_normal
    grid = normal.ppf(np.linspace(0, 1, 202)[1:-1])
    on_grid = np.abs(normal.cdf(grid) - on_the_line.cdf(grid)).max()
    assert on_grid - 1e-7 <= pp.distance(law, normal) <= on_grid + 1 / 201


@pytest.mark.parametrize(
    ("law", "atoms", "masses"),
    [
        (stats.rv_discrete(values=([-1.5, 0.25, 3, 7.1], [0.1, 0.2, 0.3, 0.4])), [-1.5, 0.25, 3, 7.1], None),
        (stats.rv_discrete(values=([0, 1, 2, 9], [0.1, 0.2, 0.3, 0.4]))(0.1), [0.1, 1.1, 2.1, 9.1], None),
        (stats.randint(0, 4, 0.1), [0.1, 1.1, 2.1, 3.1], [0.25] * 4),
        (stats.binom(n=[2], p=0.5, loc=[1]), [1, 2, 3], [0.25, 0.5, 0.25]),
    ],
)
def test_atoms_anywhere(law, atoms, masses):
    check_discrete(law, np.array(atoms), np.array(masses or [0.1, 0.2, 0.3, 0.4]))


@needs_newer_classes
@pytest.mark.slow
def test_the_newer_discrete_classes():
    check_discrete(stats.Binomial(n=12, p=0.3), WHOLE, stats.binom.pmf(WHOLE, 12, 0.3))
    for family, shapes in (
        (stats.poisson, {"mu": 2.5}),
        (stats.zipf, {"a": 6.6}),
        (stats.yulesimon, {"alpha": 11.0}),
        (stats.dlaplace, {"a": 0.8}),
        (stats.betabinom, {"n": 5, "a": 2.3, "b": 0.63}),
    ):
        check_discrete(stats.make_distribution(family)(**shapes), WHOLE, family.pmf(WHOLE, **shapes))


@needs_newer_classes
@pytest.mark.slow
def test_the_newer_continuous_classes():
    normal = stats.Normal(mu=3, sigma=2)
    mixture = stats.Mixture([normal, stats.Uniform(a=0, b=1)], weights=[0.3, 0.7])
    twins = [
        (normal, stats.norm(3, 2)),
        (3 - 2 * stats.Normal(), stats.norm(3, 2)),
        (stats.truncate(normal, 1, 4), stats.truncnorm(-1, 0.5, 3, 2)),
        (stats.exp(stats.Normal()), stats.lognorm(1)),
        (2 * stats.make_distribution(stats.gamma)(a=0.5) + 1, stats.gamma(0.5, 1, 2)),
        (mixture, SimpleNamespace(cdf=lambda x: 0.3 * stats.norm.cdf(x, 3, 2) + 0.7 * np.clip(x, 0, 1))),
    ]
    for law, twin in twins:
        check_continuous(law)
        assert pp.distance(law, twin) < 1e-9


def test_laws_that_need_no_parameters():
    check_continuous(stats.expon)
    check_continuous(stats.rv_histogram(([1, 0, 3], [0, 1, 2, 5]), density=False))


def test_a_bare_cdf_may_jump_anywhere():
    shifted = SimpleNamespace(cdf=lambda x: stats.poisson.cdf(x + 7, 10))
    assert_distance(SHORT.exact.length, shifted, pp.distance(SHORT.exact.length, stats.poisson(10, -7)))
    step, next_step = (SimpleNamespace(cdf=lambda x, at=at: x >= at) for at in (0.3, 0.1 + 0.2))
    assert_distance(step, stats.uniform(), 0.7)
    assert_distance(step, step, 0)
    assert_distance(step, next_step, 1)


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e9, 1e200])
def test_any_scale(scale):
    assert_distance(stats.norm(0, scale), stats.norm(scale, scale), 2 * stats.norm.cdf(0.5) - 1)


def test_wide_discrete_laws():
    assert_distance(stats.randint(0, 10**15), stats.uniform(0, 2e15), 0.5)
    assert_distance(stats.geom(1e-20), stats.expon(scale=2e20), 0.25)
    assert_distance(LONG.exact.weight, stats.poisson(1e12), 1)


@pytest.mark.slow
def test_a_heavy_tail_without_a_formula_is_refused_only_where_it_matters():
    law, own = stats.zipf(1.5), SHORT.exact.length
    assert_distance(own, law, summed_to_integers(WHOLE, law.pmf(WHOLE), own))
    with pytest.raises(pp.ParameterError, match=r"^second: this law has no formula for its cdf"):
        pp.distance(stats.norm(1e12, 1e6), law)


def assert_refused(law, words):
    for argument, pair in (("first", (law, SHORT.exact.length)), ("second", (SHORT.limit.weight, law))):
        with pytest.raises(pp.ParameterError, match=f"^{argument}: .*{words}"):
            pp.distance(*pair)


def test_every_invalid_law_is_refused():
    for name, shapes in invdistcont + invdistdiscrete:
        if shapes:
            assert_refused(getattr(stats, name)(*shapes), "not valid")


class HalfALaw(stats.rv_discrete):
    def _pmf(self, k):
        return np.full(np.shape(k), 0.25)


@pytest.mark.parametrize(
    ("law", "words"),
    [
        (stats.norm(0, -1), "not valid"),
        (stats.poisson(3, loc=math.nan), "not valid"),
        (stats.poisson([1, 2]), "arrays, which make 2 laws"),
        (stats.norm([[0], [1]], [1, 2, 3]), "arrays, which make 6 laws"),
        (stats.gamma([1, 2]), "arrays, which make 2 laws"),
        (stats.poisson, r"pass the frozen law poisson\(mu\)"),
        (stats.multivariate_normal([0, 0]), "one variable"),
        (HalfALaw(a=0, b=1)(), "add up to 0.5"),
        (SimpleNamespace(cdf=lambda x: x * math.nan), "the chance nan"),
        (SimpleNamespace(cdf=lambda x: 3 * stats.norm.cdf(x)), "the chance 1.5"),
        (SimpleNamespace(cdf=stats.norm(3).sf), "falls"),
        (SimpleNamespace(cdf=lambda x: 1 / 0), "ZeroDivisionError"),
    ],
)
def test_what_is_not_one_valid_law_is_refused(law, words):
    assert_refused(law, words)


@needs_newer_classes
def test_the_newer_classes_are_refused_likewise():
    assert_refused(stats.Normal(sigma=-1), "not valid")
    assert_refused(stats.Binomial(n=5, p=2), "not valid")
    assert_refused(stats.Normal(mu=[0, 1]), "arrays")
    assert_refused(stats.Binomial(n=5, p=[0.1, 0.2]), "arrays")
    assert_refused(stats.Normal, "not a law")


@pytest.mark.parametrize(("n", "q"), [(10, 1), (9, 2), (10**15, 1), (10**15, 3)])
def test_the_laws_of_a_single_fixed_part_agree(n, q):
    model = pp.Uniform(n, 1, q=q)
    laws = [model.exact.largest, model.exact.smallest, model.limit.largest, model.limit.smallest]
    for law in laws:
        assert_distance(laws[0], law, 0)
        assert_distance(laws[2], law, 0)
    assert_distance(laws[0], stats.randint(n, n + 1), 0)
    assert_distance(laws[0], stats.randint(n + 1, n + 2), 1)


def test_the_ends_that_differ_from_scipys():
    law, twin = pp.Uniform(20, 4).exact.largest, stats.randint(7, 15)
    assert law.support() == twin.support()
    assert (law.ppf(0), law.isf(1), law.interval(1)) == (7, 7, (7, 14))
    assert (twin.ppf(0), twin.isf(1), twin.interval(1)) == (6, 6, (6, 14))

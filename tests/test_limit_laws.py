import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import REJECT
from scipy import integrate, optimize, stats

import powerparts as pp
from powerparts._laws import ellipse
from powerparts._laws.limit import LimitLaws
from powerparts._laws.poisson_gamma import PoissonGamma


def test_the_dip_of_figure_4a():
    law = PoissonGamma(5, 1 / 2, 1)
    dip = optimize.minimize_scalar(law.pdf, bounds=(0.01, 0.5), options={"xatol": 1e-9}).x
    assert_allclose([dip, law.pdf(dip), law.cdf(dip)], [0.10340, 0.19632, 0.03120], atol=6e-6)


@pytest.mark.parametrize("q", [1, 2, 10])
@pytest.mark.parametrize("count", [0.5, 5, 200])
def test_poisson_gamma_against_mpmath(q, count):
    law = PoissonGamma(count, 1 / q, 3.0)
    for x in np.array([0.2, 1, 4]) * count / q:
        with mpmath.workdps(30):
            terms = [(mpmath.mpf(count) ** m / mpmath.factorial(m), mpmath.mpf(m) / q) for m in range(1, 800)]
            density = sum(w * mpmath.mpf(x) ** (a - 1) / mpmath.gamma(a) for w, a in terms) * mpmath.exp(
                -x - count
            )
            below = 1 + sum(
                w * mpmath.gammainc(a, 0, x, regularized=True) for w, a in terms[: int(2 * count) + 40]
            )
        assert law.pdf(3 * x) == pytest.approx(float(density) / 3, rel=1e-10, abs=0)
        assert law.cdf(3 * x) == pytest.approx(float(below) * math.exp(-count), abs=1e-12)


def test_poisson_gamma_at_zero_and_at_the_largest_length():
    assert PoissonGamma(2, 1 / 3, 1).cdf([-1, 0]).tolist() == [0, math.exp(-2)]
    x = np.linspace(4400, 5600, 601)
    density = PoissonGamma(1e4, 1 / 2, 1).pdf(x)
    assert_allclose([np.trapezoid(density, x), np.trapezoid(x * density, x)], [1, 5000], rtol=1e-9)


@pytest.mark.parametrize("q", [1, 2, 3])
def test_the_model_approaches_its_limit_laws(q):
    model, limit = pp.Boltzmann(q, 1e15, 20), LimitLaws(q, 1e15, 20)
    assert_allclose(model.moments().cov, limit.moments().cov, rtol=1e-3)
    assert stats.kstest(model.sample(20_000, rng=1).weight, limit.weight.cdf).pvalue > REJECT

    scaled = [np.array(parts) / limit.scale for parts in model.partitions(20_000, rng=1)]
    heights = np.array([(parts >= 0.3).sum() for parts in scaled]) / 20
    assert stats.ttest_1samp(heights, limit.shape(0.3)).pvalue > REJECT
    assert heights.std() == pytest.approx(limit.shape_deviation(0.3), rel=0.02)


def test_approximations_have_the_target_mean_and_the_shape_has_area_1_over_q():
    limit = LimitLaws(3, 1e9, 12)
    assert_allclose([limit.weight_normal.mean(), limit.weight_mean_gamma.mean()], 1e9)
    assert_allclose([limit.weight_normal.var(), limit.weight_mean_gamma.var()], [4e18 / 12, 3e18 / 12])
    assert integrate.quad(limit.shape, 0, np.inf)[0] == pytest.approx(1 / 3)


@pytest.mark.parametrize("alpha", [0.5, 0.01])
def test_ellipses_are_level_sets_at_the_chi_squared_quantile(alpha):
    moments = LimitLaws(2, 500, 7).moments()
    points = ellipse.outline(moments, alpha)
    offsets = points - moments.mean
    quantile = stats.chi2.isf(alpha, 2)
    assert_allclose(np.sum(offsets @ np.linalg.inv(moments.cov) * offsets, axis=1), quantile)
    assert_allclose(ellipse.squared_distance(moments, *points.T), quantile)

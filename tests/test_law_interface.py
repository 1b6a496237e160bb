"""One test for every law, exact or limit."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate

import powerparts as pp

MODELS = [pp.Boltzmann(2, 900, 3, delta=0.05), pp.Boltzmann(1, 1e12, 80)]
NAMES = [
    (layer, name)
    for layer in ("exact", "limit")
    for name in dir(getattr(MODELS[0], layer))
    if name.startswith(("weight", "length", "largest", "smallest"))
]


@pytest.mark.parametrize("model", MODELS, ids=["short", "long"])
@pytest.mark.parametrize(("layer", "name"), NAMES)
def test_a_law_behaves_like_one_of_scipys(model, layer, name):
    law = getattr(getattr(model, layer), name)
    law = law(round(model.mean_length)) if "given" in name else law

    assert_array_equal(law.cdf([-np.inf, -1e300, np.inf, np.nan]), [0, 0, 1, np.nan])
    assert law.cdf(1e300) == pytest.approx(law.cdf(10**30)) == pytest.approx(1, abs=0.06)
    assert np.isnan(law.ppf([-0.1, 1.1, np.nan])).all()
    assert (np.ndim(law.cdf(3)), law.cdf([]).shape, law.ppf(np.full((2, 3), 0.5)).shape) == (0, (0,), (2, 3))

    chances = np.linspace(0.1, 0.9, 9)
    x = law.ppf(chances)
    assert np.all(np.diff(x) >= 0)
    assert_allclose(law.sf(x), 1 - law.cdf(x))
    if hasattr(law, "pmf"):
        assert np.all((law.cdf(x - 1) < chances) & (chances <= law.cdf(x)))
        assert_allclose(law.pmf(x), law.cdf(x) - law.cdf(x - 1), atol=1e-15)
        assert_array_equal(law.pmf([x[4] + 0.5, -1, np.inf]), 0)
        assert_array_equal(law.cdf(x + 0.5), law.cdf(x))
    else:
        assert_allclose(law.cdf(x), chances, rtol=1e-9)
        grid = np.geomspace(x[2], x[-1], 2001)
        assert integrate.simpson(law.pdf(grid), x=grid) == pytest.approx(0.6, abs=max(law.error, 1e-8))
        assert_array_equal(law.pdf([-np.inf, np.inf]), 0)

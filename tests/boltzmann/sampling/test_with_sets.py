"""Draws and laws with sets of multiplicities at sizes beyond enumeration, against sums over every level."""

import numpy as np
import pytest
from enumeration import allowed_copies
from reference import REJECT, chi_squared
from scipy import special

import powerparts as pp
from powerparts._boltzmann.sampling import sampler, with_sets

MODELS = [
    (2, 1e6, 30, {"multiplicities": (2, 3)}),
    (1, 3e4, 60, {"multiplicities": "2..any", "min_part": 3}),
    (2, 2e5, 40, {"multiplicities": (1, 4, 6)}),
    (3, 1e8, 12, {"multiplicities": {1: None, 8: 0, 1_000_000: (0, 5)}}),
]
_MOST = 150  # copies of a part that matter


def chances_by_level(model, multiplicities, min_part=1):
    """The parts up to the cutoff, and a row of the chances of 0, 1, 2, … copies for each (Lemma 2.1)."""
    parts = np.arange(1, round(model.cutoff ** (1 / model.q)) + 1) ** model.q
    parts = parts[parts >= min_part]
    logs = np.full((len(parts), _MOST + 1), -np.inf)
    for row, part in zip(logs, parts.tolist(), strict=True):
        copies = np.array([0, *allowed_copies(part, _MOST, 1, multiplicities)])
        row[copies] = copies * (model.log_z2 - model.gamma * part)
    return parts, special.softmax(logs, axis=1)


def length_masses(chances):
    masses = np.ones(1)
    for row in chances:
        masses = np.convolve(masses, row)[:400]
    return masses


def fit_of_the_length(model, chances, method="fast", size=200_000):
    lengths = model.sample(size, rng=1, method=method).length
    return chi_squared(np.bincount(lengths, minlength=400), size * length_masses(chances))


@pytest.mark.parametrize(("q", "weight", "length", "family"), MODELS, ids=str)
def test_the_laws_and_the_draws(q, weight, length, family):
    model = pp.Boltzmann(q, weight, length, **family)
    parts, chances = chances_by_level(model, **family)
    copies = np.arange(_MOST + 1)
    means, squares = chances @ copies, chances @ copies**2
    assert [parts @ means, means.sum()] == pytest.approx([weight, length], rel=1e-6)
    assert model.exact.weight.var() == pytest.approx(parts**2.0 @ (squares - means**2), rel=1e-5)
    assert model.exact.length.pmf(np.arange(400)) == pytest.approx(length_masses(chances), abs=1e-9)
    none_above = np.append(np.cumprod(chances[::-1, 0])[::-1][1:], 1)
    assert model.exact.largest.cdf(parts) == pytest.approx(none_above, abs=1e-9)
    assert fit_of_the_length(model, chances) > REJECT
    assert fit_of_the_length(model, chances, "paper", 2000) > REJECT
    sample = model.sample(100_000, rng=2)
    for values, law in ((sample.weight, model.exact.weight), (sample.largest, model.exact.largest)):
        ends = np.unique(law.ppf(np.arange(1, 40) / 40))
        observed = np.bincount(ends.searchsorted(values), minlength=len(ends) + 1)
        assert chi_squared(observed, len(values) * np.diff([0, *law.cdf(ends), 1])) > REJECT


def test_the_fit_fails_if_the_thinning_is_off_by_one_per_cent(monkeypatch):
    def slightly_wrong(measure):
        envelope, thinning = with_sets.envelope_of(measure)
        return envelope, thinning._replace(log_z2=thinning.log_z2 - 0.005)  # a pair has the odds w²

    monkeypatch.setattr(sampler, "envelope_of", slightly_wrong)
    model = pp.Boltzmann(2, 1e6 + 1, 30, multiplicities=(2, 3))  # no other test has its sampler
    assert fit_of_the_length(model, chances_by_level(model, (2, 3))[1]) < REJECT


@pytest.mark.parametrize(
    ("q", "weight", "own"), [(1, 1e4, {5000: 0}), (2, 1e8, {25_000_000: (0, 2)})], ids=str
)
def test_the_laws_beside_a_far_part_with_a_set_of_its_own(q, weight, own):
    model = pp.Boltzmann(q, weight, 3, multiplicities=own)
    parts = np.arange(1, round(model.cutoff ** (1 / q)) + 1) ** q
    odds = np.exp(model.log_z2 - model.gamma * parts)
    hazards = np.log1p(odds)
    hazards[4999] = 0 if q == 1 else np.log1p(odds[4999] ** 2)
    near, below = slice(4980, 5020), hazards.cumsum()
    assert model.exact.largest.cdf(parts[near]) == pytest.approx(np.exp(below - below[-1])[near], abs=1e-10)
    assert model.exact.smallest.sf(parts[near]) == pytest.approx(np.exp(-below[near]), abs=1e-10)


@pytest.mark.slow
def test_bundles_of_a_thousand_weigh_as_distinct_parts_do():
    distinct = pp.Boltzmann(1, 3e4, 10)
    bundles = pp.Boltzmann(1, 3e7, 10_000, multiplicities={0, 1000})
    x = np.arange(0, 100_000, 1000)
    law = bundles.exact.weight
    assert law.cdf(1000 * x) == pytest.approx(distinct.exact.weight.cdf(x), abs=law.error + 1e-7)

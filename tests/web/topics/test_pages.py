"""What each page plots, without a browser."""

import re

import numpy as np
import pytest
from frames import answer, finished, frames_of, number, trace
from reference import levels_of
from scipy import integrate, special, stats

import powerparts as pp
from powerparts._web.frames import run
from powerparts._web.frames.cache import cache
from powerparts._web.hosting.frame import Request, frame
from powerparts._web.shared import comparison
from powerparts._web.shared.figures.convergence import Curves
from powerparts._web.shared.sweeps import Sweep
from powerparts._web.state.controls import LENGTH

pytestmark = pytest.mark.usefixtures("in_app")


def test_the_weight_histogram_is_the_librarys_sample_over_the_limit_law():
    reply = finished("/distributions?q=2&N=12500&M=5&size=20000&seed=3")
    sample = pp.Boltzmann(2, 12500, 5).sample(20000, rng=3)
    bars = trace(reply, "weight", "Sample")
    width = bars["x"][1] - bars["x"][0]
    edges = np.append(bars["x"], bars["x"][-1] + width) - width / 2
    assert edges[0] == 0.5
    assert set(edges % 1) == {0.5}
    assert bars["y"] == pytest.approx(np.histogram(sample.weight, edges)[0] / 20000)
    assert trace(reply, "weight", "Sample, empty")["y"] == [np.mean(sample.length == 0)]
    assert trace(reply, "weight", "Atom")["y"] == pytest.approx([np.exp(-5)])

    law = trace(reply, "weight", "Poisson-Gamma")
    counts = np.arange(1, 60)[:, None]
    density = (stats.poisson.pmf(counts, 5) * stats.gamma.pdf(law["x"], counts / 2, scale=5000)).sum(axis=0)
    assert law["y"] == pytest.approx(width * density)

    text = reply["text"]
    assert number(text["moments0-sample-0"]) == pytest.approx(sample.weight.mean(), abs=0.5)
    assert text["moments1-sample-0"].endswith(f"± {stats.sem(sample.length):.3f}")
    assert number(text["moments0-sample-1"]) == pytest.approx(sample.weight.var(ddof=1), rel=1e-3)
    assert number(text["moments1-sample-2"]) == pytest.approx(
        np.corrcoef(sample.weight, sample.length)[0, 1], abs=1e-4
    )


def test_coverage_is_counted_from_the_draws():
    reply = finished("/joint?size=4000&alpha=0.2")
    sample = pp.Boltzmann(2, 1e7, 50).sample(4000, rng=1)
    offsets = np.array([sample.weight - 1e7, sample.length - 50])
    inverse = np.linalg.inv([[3 * 1e14 / 50, 1e7], [1e7, 50]])
    radius = stats.chi2.ppf(0.8, 2)
    inside = np.mean((offsets * (inverse @ offsets)).sum(axis=0) <= radius)
    assert number(reply["text"]["coverage-0-0"]) == pytest.approx(100 * inside, abs=0.051)
    outline = trace(reply, "joint", "α = 0.2")
    points = np.array([outline["x"], outline["y"]]) - [[1e7], [50]]
    assert (points * (inverse @ points)).sum(axis=0) == pytest.approx(radius)


def test_the_scaled_diagram_is_the_librarys_partition_over_the_limit_shape():
    reply = finished("/shape?q=3&N=5e8&M=50&diagrams=4")
    parts = pp.Boltzmann(3, 5e8, 50).partitions(4, rng=1)[-1]
    diagram, shape = (trace(reply, "shapes", name) for name in ("Diagram", "Limit shape"))
    assert np.array(diagram["x"]) * 3e7 == pytest.approx([*parts, 0])
    assert diagram["y"][-1] == len(parts) / 50
    assert shape["y"] == pytest.approx(special.gammaincc(1 / 3, shape["x"]))


def test_the_readout_shows_the_bias_of_a_harsh_cutoff():
    text = finished("/?delta=0.5")["text"]
    weight = pp.Boltzmann(2, 1e7, 50, delta=0.5).moments().mean[0]
    assert f"−{100 * (1 - weight / 1e7):.2g}% in N" in text["bias"]
    assert f"takes away {100 * (1 - weight / 1e7):.2g}% of the mean weight" in text["try"]


def test_a_picture_does_not_depend_on_the_cache():
    cache.clear()
    link = "/joint?size=1500000"
    replies = frames_of(link)
    assert len(replies) > 2
    cache.clear()
    alone = frame(Request("/joint", "size=1500000", shown=replies[-2]["drawn"]))
    assert alone == replies[-1] == finished(link)


def test_late_layers_arrive_without_a_cache(monkeypatch):
    link = "/distributions?tab=convergence&N=1e9&size=10"
    cached = frames_of(link)
    assert cached[0]["pending"]
    monkeypatch.setattr(cache, "get", lambda key: None)
    monkeypatch.setattr(run, "_LATE_SECONDS", 0)
    early = frame(Request("/distributions", link.partition("?")[2], stage=1))["text"]["answer"]
    assert early.count("…") == 2
    assert frame(Request("/distributions", link.partition("?")[2], stage=40)) == cached[-1]


def test_the_convergence_curve_is_the_distance_between_the_librarys_laws():
    reply = finished("/extremes?tab=convergence&grow=length&size=10")
    gumbel = trace(reply, "largest", "Gumbel")
    model = pp.Boltzmann(2, 8e7, 100)  # at the same κ
    parts = np.arange(1, 6000) ** 2
    gaps = [model.exact.largest.cdf(x) - model.limit.largest_gumbel.cdf(parts) for x in (parts, parts - 1)]
    assert gumbel["y"][gumbel["x"].index(100)] == pytest.approx(np.abs(gaps).max(), rel=1e-3)


def test_the_verdict_names_the_lengths_at_which_a_limit_law_is_within_a_tolerance():
    def verdict(within):
        return answer(f"/extremes?tab=convergence&grow=length&within={within}")

    def gap(limit, text):
        model = pp.Boltzmann(2, number(text) ** 3 / 0.0125, number(text))
        x, law = np.arange(1, model.cutoff**0.5) ** 2, getattr(model.limit, limit)
        return np.abs([model.exact.largest.cdf(at) - law.cdf(x) for at in (x, x - 1)]).max()

    lines = (
        r"For the largest part, the limit for few parts is within 0.05 for ⟨M⟩ between about (\S+) and "
        r"(\S+), and the Gumbel law is within 0.05 for ⟨M⟩ above about (\S+)\. "
    )
    gaps = map(gap, ["largest", "largest", "largest_gumbel"], re.match(lines, verdict(0.05)).groups())
    assert list(gaps) == pytest.approx([0.05] * 3, rel=0.02)
    assert "the Gumbel law is not within 0.001 at any ⟨M⟩ tried" in verdict(0.001)
    assert "the Gumbel law is within 0.5 along its whole curve" in verdict(0.5)


@pytest.mark.parametrize(
    "link",
    [
        "/distributions?given=1&length=3",
        "/distributions?nonempty=1&zoom=1",
        "/distributions?lower=1&delta=0.2&cutoff=fixed",
        "/extremes?nonempty=1",
        "/extremes?lower=1&delta=0.1",
        "/shape?tab=height&x=0.1",
    ],
)
def test_the_sample_fits_the_plotted_exact_law(link):
    reply = finished(f"{link}&N=12500&M=4&size=300000")
    for name in reply["figures"]:
        assert number(re.search(r"p = (\S+)", reply["text"][f"verdict-{name}"])[1]) > 1e-3
        assert trace(reply, name, "Sample")["y"] == pytest.approx(trace(reply, name, "Exact")["y"], abs=0.004)


def test_a_law_too_rough_to_draw_is_said_to_be(monkeypatch):
    monkeypatch.setattr(comparison, "_LATE_SECONDS", 1e-5)
    monkeypatch.setattr(comparison, "_QUICK_SECONDS", 1e-5)
    notes = finished("/distributions?q=6&N=9e14&M=2&size=10")["figures"]["weight"]["layout"]["annotations"]
    assert any("The exact law is good to" in note["text"] for note in notes)
    figure = finished("/distributions?q=10&N=9e14&M=20&size=10&zoom=1")["figures"]["weight"]
    assert "Exact" not in [trace["name"] for trace in figure["data"]]
    assert any("No exact law here" in note["text"] for note in figure["layout"]["annotations"])


def test_the_halves_of_the_independence_view_match_their_exact_curves():
    reply = finished("/extremes?tab=independence&N=12500&M=2&size=400000")
    curves = {half: trace(reply, "independence", f"Exact, {half}")["y"] for half in ("light", "heavy")}
    for half, exact in curves.items():
        assert trace(reply, "independence", f"Sample, {half}")["y"] == pytest.approx(exact, abs=0.005)
    assert np.abs(np.subtract(*curves.values())).max() > 0.1


def test_fluctuations_have_the_variance_of_brownian_motion():
    reply = finished("/shape?tab=fluctuations&diagrams=100&N=1e15&M=1000")
    paths = np.array(trace(reply, "in-time", "Earlier draws")["y"], float).reshape(99, -1)[:, :-1]
    steps = np.diff(paths) * np.sqrt(paths.shape[1] - 1)
    assert steps.var() == pytest.approx(1, abs=0.06)
    assert abs(np.mean(steps[:, 1:] * steps[:, :-1])) < 0.05


def test_the_cutoff_table_against_direct_products():
    text = finished("/calibration?tab=cutoffs&N=12500&M=5&delta=0.1&size=10&bonferroni=1&lower=1")["text"]
    model = pp.Boltzmann(2, 12500, 5, delta=0.01, use_lower_cutoff=True)
    parts, chances = levels_of(model)
    within, late = (
        np.prod(1 - chances[parts > model.cutoff]),
        np.prod(1 - chances[parts <= model.lower_cutoff]),
    )
    assert number(text["upper-all-0"]) == pytest.approx(1 - within**10, rel=1e-3)
    assert number(text["lower-variation-0"]) == pytest.approx(1 - within * (1 - late), rel=1e-3)
    assert number(text["lower-variation-0"]) < number(text["lower-variation-1"])


def test_the_counting_page_plots_the_librarys_counts():
    reply = finished("/counting?q=2&n=600&m=3")
    dots = trace(reply, "values", "Exact")
    assert [y or 0 for y in dots["y"]] == [pp.count(n, 3, q=2) for n in dots["x"]]
    ratio = trace(finished("/counting?q=1&n=1e5&m=3&tab=cumulative"), "ratios", "Ratio")["y"][-1]
    assert ratio == pytest.approx(pp.count(10**5, 3, cumulative=True) / (1e15 / 36))
    reply = finished("/counting?q=2&n=400&tab=lattice")
    assert len(trace(reply, "lattice", "Points")["x"]) == pp.count(400, 2, q=2, cumulative=True)
    assert reply["text"]["answer"].endswith(f"whose area is {50 * np.pi:.1f}.")


def test_a_search_does_not_depend_on_the_cache():
    query = "tab=scan&method=paper&theta=1.1&rounds=40"
    replies = frames_of(f"/search?{query}")
    cache.clear()
    assert frame(Request("/search", query, shown=replies[-2]["drawn"], stage=9)) == replies[-1]


@pytest.mark.parametrize(
    "query", ["N=0.5", "N=30&repeats=any", "N=30&multiplicities=2,3", "N=30&minpart=100"]
)
def test_an_occupation_without_any_gas_has_ways_out(query):
    reply = finished(f"/ensembles?tab=occupation&size=9&{query}")
    assert "need a mean weight above" in reply["notice"]
    followed = [finished(f"/ensembles{offer['query']}") for offer in reply["offers"]]
    assert [each["notice"] for each in followed] == ["", ""]
    assert all("mean number of copies" in each["text"]["answer"] for each in followed)


def test_the_occupation_of_levels_follows_fermi_and_bose():
    reply = finished("/ensembles?tab=occupation&q=2&N=6e4&M=50&size=20000")
    for name, cap, sign in [("fermions", 1, 1), ("bosons", None, -1)]:
        model, sampled = pp.Boltzmann(2, 6e4, 50, max_multiplicity=cap), trace(reply, name, "Sample")
        expected = 1 / (np.exp(model.gamma * np.array(sampled["x"])) / model.z2 + sign)
        assert trace(reply, name, "Exact")["y"] == pytest.approx(expected)
        assert sampled["y"][:8] == pytest.approx(expected[:8], rel=0.03)


def test_the_morph_passes_through_all_three_shapes():
    reply = finished("/ensembles?tab=morph&q=2&M=1000&N=1e11")
    nearest = {}
    for name in ("Short", "Classical", "Staircase"):
        gaps = trace(reply, "nearness", name)
        assert min(gaps["y"]) < 0.01
        nearest[name] = gaps["x"][np.argmin(gaps["y"])]
    assert nearest["Short"] < 1e-4 < nearest["Classical"] < 2.9 < nearest["Staircase"]


@pytest.mark.parametrize("q", [1, 2, 3.5])
def test_the_constants_against_their_integrals(q):
    small = (integrate.quad(lambda u: u ** (1 / q) * special.expit(-u), 0, np.inf)[0] / q) ** (q / (q + 1))
    large = integrate.quad(lambda v: special.expit(-(v**q)), 0, 60)[0] / small ** (1 / q)
    reply = finished(f"/ensembles?tab=constants&q={q}&N=1e15")
    for name, constant in [("small-c", small), ("large-c", large)]:
        assert trace(reply, name, "Constant")["y"][0] == pytest.approx(constant)
        assert trace(reply, name, "Exact")["y"][-1] == pytest.approx(constant, rel=1e-3)


@pytest.mark.parametrize(
    ("query", "gap"), [("q=1&repeats=any", 0.01), ("q=1", 0.01), ("q=2&repeats=any", 0.06)]
)
def test_totals_approach_hardy_and_ramanujan(query, gap):
    assert trace(finished(f"/counting?{query}&n=10000&m=any"), "ratios", "Ratio")["y"][-1] == pytest.approx(
        1, abs=gap
    )


@pytest.mark.parametrize(("n", "weights"), [(1, 101), (12_500, 1251), (10**9, 1251), (10**15, 1251)])
def test_a_scan_without_a_window_gets_one(n, weights):
    verdict = finished(f"/search?tab=scan&q=1&m=1&n={n}")["text"]["answer"]
    assert number(verdict.split()[1]) == pytest.approx(weights, rel=0.05)


def test_figure_4b_is_whole_in_its_first_frame():
    assert frame(Request("/distributions", "q=2&N=1e7&M=50&seed=4"))["drawn"] == 100_000


@pytest.mark.parametrize(
    ("gaps", "words"),
    [
        ([0.4, 0.2, np.nan], "is not within 0.1 at any ⟨M⟩ tried"),
        ([np.nan] * 3, "cannot be measured here"),
        ([0.01, 1, np.nan], "is within 0.1 for ⟨M⟩ below about 3.2"),
    ],
)
def test_a_gap_that_is_not_known_is_not_called_within(gaps, words):
    points = {length: {"limit": gap} for length, gap in zip([1, 10, 100], gaps, strict=True)}
    sweep = Sweep(Curves(LENGTH.label, 1, "", points), True, lambda length: {})
    assert sweep.describe_within("limit", 0.1) == words

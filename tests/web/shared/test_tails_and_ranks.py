"""The logarithmic axis, and the k-th largest part."""

import re

import numpy as np
import pytest
from convolution import log_masses, log_tails
from frames import answer, finished, frames_of, number, trace
from numpy.testing import assert_allclose
from scipy import stats

import powerparts as pp

pytestmark = pytest.mark.usefixtures("in_app")


def bin_edges(reply, graph):
    """The first integer of each bin, and the one after the last."""
    centres = trace(reply, graph, "Sample")["x"]
    width = reply["figures"][graph]["layout"]["meta"]["bins"]["yaxis"]
    return (centres[0] - (width - 1) / 2 + width * np.arange(len(centres) + 1)).astype(int)


@pytest.mark.parametrize("graph", ["weight", "length"])
def test_the_exact_curve_is_right_far_below_the_sample(graph):
    reply = finished("/distributions?q=2&N=12500&M=5&log=1&size=1000")
    edges = bin_edges(reply, graph)
    masses = np.exp(log_masses(pp.Boltzmann(2, 12_500, 5), graph, edges[-1] - 1))
    expected, shown = np.add.reduceat(masses, edges[:-1]), np.array(trace(reply, graph, "Exact")["y"])
    on_the_axis = expected > 10 ** reply["figures"][graph]["layout"]["yaxis"]["range"][0]
    assert expected[on_the_axis].min() < 1e-10
    assert_allclose(shown[on_the_axis], expected[on_the_axis], rtol=0.02)


def test_a_limit_law_keeps_its_digits_too():
    reply = finished("/distributions?log=1&size=1000")
    expected = -np.diff(stats.poisson.sf(bin_edges(reply, "length") - 1, 50))
    assert expected[-1] < 1e-16
    assert_allclose(trace(reply, "length", "Poisson")["y"][-20:], expected[-20:], rtol=1e-8, atol=1e-19)
    cdf = trace(finished("/distributions?log=1&tab=cdf&size=1000"), "length", "Exact")
    below, _ = log_tails(log_masses(pp.Boltzmann(2, 1e7, 50), "length", 100))
    assert_allclose(cdf["y"][3:], np.exp(below[cdf["x"][3:]]), rtol=1e-6, atol=1e-19)


def test_the_answer_compares_the_laws_at_one_rare_weight():
    words = answer("/distributions?log=1&size=1000").partition(". The length")[0]
    weight, *chances = map(number, re.findall(r"\d[\d,]*(?:\.\d+)?(?:×10\S+?(?=;| |$))?", words))
    model = pp.Boltzmann(2, 1e7, 50)
    laws = model.exact.weight, model.limit.weight, model.limit.weight_normal
    assert_allclose(chances, [law.sf(weight) for law in laws], rtol=0.06)
    assert chances[1] > 1e6 * chances[2]


def test_the_axes_stay_put_when_the_tails_arrive():
    first, *_, last = frames_of("/distributions?log=1&size=1000&N=1.23e7")
    assert None in trace(first, "weight", "Exact")["y"]
    assert None not in trace(last, "weight", "Exact")["y"]
    assert first["figures"]["weight"]["layout"] == last["figures"]["weight"]["layout"]


def test_an_axis_with_nothing_on_it_says_why():
    layout = finished("/distributions?log=1&zoom=1&N=1e12&M=1000&size=9")["figures"]["weight"]["layout"]
    assert [note["text"] for note in layout["annotations"]] == ["Every chance here is below 10⁻¹⁵."]


def test_the_third_largest_part_in_all_three_layers():
    reply, model = finished("/extremes?k=3&N=12500&M=5&size=2000"), pp.Boltzmann(2, 12_500, 5)
    thirds = np.sqrt([parts[2] if len(parts) > 2 else 0 for parts in model.partitions(2000, rng=1)])
    edges = bin_edges(reply, "largest")
    assert_allclose(trace(reply, "largest", "Sample")["y"], np.histogram(thirds, edges - 0.5)[0] / 2000)
    for name, law in (("Exact", model.exact.kth_largest(3)), ("Theorem 4.4", model.limit.kth_largest(3))):
        assert_allclose(trace(reply, "largest", name)["y"], np.diff(law.cdf((edges - 1) ** 2)), atol=1e-9)
    assert reply["text"]["rank"] == "3rd largest"
    assert reply["text"]["answer"].startswith("The 3rd largest part is")
    too_few = f"{100 * model.exact.length.cdf(2):.3g}%"
    assert (
        f"under 3 parts: sample {100 * np.mean(thirds == 0):.3g}%, exact {too_few}"
        in reply["text"]["verdict-largest"]
    )


@pytest.mark.parametrize("tab", ["independence", "growth"])
def test_the_views_of_the_largest_part_alone_ignore_the_rank(tab):
    link = f"/extremes?tab={tab}&size=300"
    assert finished(f"{link}&k=4")["figures"] == finished(link)["figures"]

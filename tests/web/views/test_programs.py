"""The Python that a view offers recomputes its numbers."""

import re

import numpy as np
import pytest
from frames import finished, number, trace


def run(app, link):
    request, names = {"link": f"http://localhost{link}", "path": link.partition("?")[0]}, {}
    with np.printoptions():
        exec(app.server.test_client().post("/_share", json=request).json["program"], names)
    return names


@pytest.mark.parametrize(
    ("link", "same"),
    [
        (
            "/distributions?N=900&M=3&size=999&seed=5&repeats=2&lower=1&delta=0.1",
            lambda names, text: (
                names["sample"].length.mean() == pytest.approx(number(text["moments1-sample-0"]), abs=6e-4)
            ),
        ),
        (
            "/distributions?given=1&size=999",
            lambda names, text: (
                f"{len(names['drawn']['weight'])}" == f"{np.sum(names['sample'].length == 50)}"
            ),
        ),
        (
            "/joint?size=999&alpha=0.3",
            lambda names, text: 100 * names["inside"] == pytest.approx(number(text["coverage-0-1"]), abs=0.5),
        ),
        (
            "/extremes?size=99&q=1.5&free=1&N=1e4",
            lambda names, text: names["model"].kappa == pytest.approx(number(text["kappa"]), rel=1e-3),
        ),
        (
            "/?upto=7&seed=9007199254740993",
            lambda names, text: text["sum"].startswith(f"N = {sum(names['parts']):,} ="),
        ),
        (
            "/search?tab=scan&theta=1.01&m=3",
            lambda names, text: (
                f"found for {sum(r.status == 'found' for r in names['results'].values())} (" in text["answer"]
            ),
        ),
    ],
)
def test_the_program_recomputes_the_view(app, link, same):
    assert same(run(app, link), finished(link)["text"])


def test_views_with_a_model_or_a_quantity_of_their_own(app):
    names, reply = run(app, link := "/ensembles?N=5000&q=1&upto=3"), finished(link)
    assert f"N = {sum(names['parts']):,}<" in reply["figures"]["strict"]["layout"]["annotations"][0]["text"]
    names, reply = run(app, link := "/ensembles?tab=occupation&N=6e4&size=9"), finished(link)
    assert f"equal 1: {100 * names['lowest']:.3g}%" in reply["text"]["verdict-bosons"]
    names, reply = run(app, link := "/shape?tab=height&size=300"), finished(link)
    bars = reply["figures"]["height"]["data"][0]
    assert np.dot(bars["x"], bars["y"]) == pytest.approx(names["heights"].mean())
    names, reply = run(app, link := "/ensembles?tab=constants&q=3&N=1e9"), finished(link)
    assert trace(reply, "large-c", "Exact")["y"][5] == pytest.approx(names["large"])


@pytest.mark.parametrize(
    "link",
    [
        "/distributions?N=900&M=3&nonempty=1",
        "/distributions?N=900&M=3&given=1&truncated=1&delta=0.3",
        "/extremes?N=900&M=0.8",
        "/extremes?N=900&M=2&nonempty=1",
    ],
)
def test_distances_are_those_under_the_plots(app, link):
    names, text = run(app, f"{link}&size=99"), finished(f"{link}&size=99")["text"]
    for law, distances in names["distances"].items():
        shown = re.findall(r"([\d.]+) to ([^,\n]+)", text[f"verdict-{law}"])
        assert {name: float(gap) for gap, name in shown} == pytest.approx(distances, rel=0.05)


def test_a_convergence_curve_is_recomputed_at_every_stop(app):
    link = "/extremes?tab=convergence&grow=length&size=9"
    distances, gumbel = run(app, link)["distances"], trace(finished(link), "largest", "Gumbel")
    found = {length: gaps["Gumbel"] for (law, _, length), gaps in distances.items() if law == "largest"}
    assert found == pytest.approx(dict(zip(gumbel["x"], gumbel["y"], strict=True)), rel=1e-3)

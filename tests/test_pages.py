"""What each page plots, without a browser."""

import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from frames import finished, frames_of, number, trace
from hypothesis import given, settings
from scipy import special, stats
from strategies import log_uniform, targets

import powerparts as pp
from powerparts._web.frame import Request, answer, frame
from powerparts._web.run import cache

pytestmark = pytest.mark.usefixtures("in_app")

VIEWS = [
    "/?",
    "/distributions?",
    "/shape?compare=1,10&diagrams=3",
    "/joint?",
    "/joint?view=levels&axes=standardised&alpha=0.0001",
    "/joint?view=surface&alpha=0.9",
]
CORNERS = [
    (1, 0.501, 0.5),
    (10, 0.501, 0.5),
    (1, 1e15, 0.5),
    (10, 1e15, 0.5),
    (1, 50_005_001, 1e4),
    (1, 1e15, 1e4),
    (2, 1e15, 1e4),
    (10, 1e15, 28),
    (3, 225.000001, 5),
]


def assert_drawable(reply):
    assert (reply["stale"], reply["notice"]) == (False, "")
    json.dumps(reply, allow_nan=False)
    assert not {"nan", "inf", "infinity"} & set(" ".join(reply["text"].values()).lower().split())
    for figure in reply["figures"].values():
        assert any(len(trace["x"]) for trace in figure["data"])
        for name, axis in figure["layout"].items():
            if "axis" in name:
                assert axis["range"][0] < axis["range"][1]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("corner", CORNERS, ids=str)
def test_every_view_is_finite_at_the_corners_of_the_ranges(view, corner):
    for rest in (
        "delta=1e-15&size=1",
        "delta=0.5&size=30",
        "calibration=crude&size=2",
        "calibration=corrected&size=2",
    ):
        assert_drawable(finished(view + "&q={}&N={}&M={}&".format(*corner) + rest))


@settings(max_examples=40)
@given(targets(), log_uniform(1e-15, 0.5))
def test_every_view_is_finite_inside_the_ranges(setting, delta):
    for view in VIEWS:
        assert_drawable(finished(view + "&q={}&N={}&M={}".format(*setting) + f"&delta={delta}&size=20"))


@pytest.mark.parametrize("view", VIEWS)
def test_figures_follow_plotlys_schema(view):
    for figure in finished(f"{view}&N=12500&M=5&size=50")["figures"].values():
        coloured = json.loads(re.sub(r"var\(--[a-z-]+\)", "black", json.dumps(figure)))
        assert len(go.Figure(coloured).data) == len(figure["data"])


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
    assert number(reply["text"]["coverage-0-1"]) == pytest.approx(100 * inside, abs=0.006)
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
    assert text["cutoff-bias"].startswith(f"N −{100 * (1 - weight / 1e7):.2g}%")
    assert "Theorem 4.2" in text["regime"]


def test_a_picture_does_not_depend_on_the_cache():
    cache.clear()
    link = "/joint?size=1500000"
    replies = frames_of(link)
    assert len(replies) > 2
    cache.clear()
    alone = frame(Request("/joint", "size=1500000", shown=replies[-2]["drawn"]))
    assert alone == replies[-1] == finished(link)


@pytest.mark.parametrize(
    ("query", "cause", "offer"),
    [
        ("q=1&N=1e15&M=1e4&size=1e7", "more work than one request may ask for", "Set Size = 200,000"),
        ("q=1&N=1e15&method=paper", "Algorithm 1 would try", "Set Sampler = Fast"),
        ("q=10&N=1e7&M=50", "50 distinct 10th powers need", "Set ⟨M⟩ = 4.91"),
    ],
)
def test_a_refused_link_still_shows_a_picture_and_a_way_out(query, cause, offer):
    reply = finished(f"/distributions?{query}")
    assert reply["stale"]
    assert cause in reply["notice"]
    assert trace(reply, "weight", "Sample")["y"]
    assert offer in [each["label"] for each in reply["offers"]]


@pytest.mark.parametrize(
    "data", [None, [], {"id": 4}, {"id": 4, "path": "/x", "query": "", "edits": [], "shown": 0}]
)
def test_a_malformed_request_gets_a_plain_answer(data):
    assert "could not be drawn" in answer(data)["notice"]

"""The overview: its plots show the library's draws, its words are true of them, and its selection travels."""

import csv
import io
import json
import re
from unittest.mock import patch

import numpy as np
import pytest
from frames import SCENES, answer, assert_drawable, finished, link_of, number, place_after, trace
from hypothesis import given
from hypothesis import strategies as st
from programs import Output
from scipy import stats

import powerparts as pp
from powerparts._analysis.selection import CellIndex, Interval, Selection
from powerparts._web.frames.cache import cache
from powerparts._web.hosting.frame import Request, frame
from powerparts._web.layout.menu import page_after
from powerparts._web.state.controls import LENGTH, SELECT, WEIGHT
from powerparts._web.state.editing import Edit
from powerparts._web.state.settings import read
from powerparts.dashboard import figures

pytestmark = pytest.mark.usefixtures("in_app")

SIZE = 20_000
PAGE = f"/overview?size={SIZE}"
HEAVY = "N13500000..17999999,M44..57"  # whole cells
MODEL = pp.Boltzmann(2, 1e7, 50)


def numbers_in(sample, text):
    (low, high), (fewest, most) = SELECT.parse(text)
    heavy_enough = (sample.weight >= low) & (sample.weight <= (np.inf if high is None else high))
    return np.flatnonzero(
        heavy_enough & (sample.length >= fewest) & (sample.length <= (np.inf if most is None else most))
    )


def edges(centres):
    half = (centres[1] - centres[0]) / 2
    return np.append(np.array(centres) - half, centres[-1] + half)


def selected_bars(reply, symbol):
    """Their shares, with any magnification undone."""
    (bars,) = (
        each for each in reply["figures"]["cloud"]["data"] if each["name"].startswith(f"Selected ({symbol})")
    )
    factor = int(bars["name"].partition("×")[2] or 1)
    notes = [note["text"] for note in reply["figures"]["cloud"]["layout"]["annotations"]]
    assert notes == ([f"Blue bars<br>enlarged<br>×{factor:,}"] if factor > 1 else [])
    return np.array(bars["y" if symbol == "N" else "x"]) / factor


def count_in(reply):
    return int(reply["text"]["selection"].split()[0].replace(",", ""))


@pytest.mark.parametrize("text", [HEAVY, "N9000001..9999998,M47..52", "M0..40", "N19e6..any", "M50"])
def test_all_plots_show_the_same_draws_as_the_library(text):
    reply, sample = finished(f"{PAGE}&select={text}"), MODEL.sample(SIZE, rng=1)
    chosen, cloud = numbers_in(sample, text), trace(reply, "cloud", "Sample")
    across, up = edges(cloud["x"]), edges(cloud["y"])
    assert reply["text"]["answer"].startswith(f"{len(chosen):,} of 20,000 draws are selected")
    for name, which in [("Sample", slice(None)), ("Selected", chosen)]:
        cells = np.nan_to_num(np.array(trace(reply, "cloud", name)["z"], float))
        assert (cells == np.histogram2d(sample.length[which], sample.weight[which], [up, across])[0]).all()
    for symbol, values, bins, axis in [("N", sample.weight, across, "y"), ("M", sample.length, up, "x")]:
        shares = trace(reply, "cloud", f"Sample ({symbol})")[axis]
        assert shares == pytest.approx(np.histogram(values, bins)[0] / SIZE)
        assert selected_bars(reply, symbol) == pytest.approx(np.histogram(values[chosen], bins)[0] / SIZE)

    *others, last = chosen[:20]
    parts = MODEL.partitions(last + 1, rng=1)[last]
    dots, highlighted = (trace(reply, "cloud", name) for name in ("Draws with a diagram", "Highlighted draw"))
    assert (dots["x"], dots["y"]) == (sample.weight[others].tolist(), sample.length[others].tolist())
    assert (highlighted["x"], highlighted["y"]) == ([sum(parts)], [len(parts)])
    assert trace(reply, "shapes", "Diagram")["x"][:-1] == pytest.approx(np.array(parts) / 4e5)
    assert f"M = {len(parts)} and N = {sum(parts):,} = {round(parts[0] ** 0.5):,}² + " in reply["text"]["sum"]


def test_the_margins_have_the_laws_of_their_bins_and_the_axes_of_the_cloud():
    reply, model = finished("/overview?N=12500&M=2&size=100"), pp.Boltzmann(2, 12500, 2)
    cloud, layout = trace(reply, "cloud", "Sample"), reply["figures"]["cloud"]["layout"]
    ends = edges(cloud["x"]) - 0.5
    assert trace(reply, "cloud", "Exact (N)")["y"] == pytest.approx(
        np.diff(model.exact.weight.cdf(ends)), abs=2e-4
    )
    lengths = np.arange(1, 40)[:, None]
    mixed = stats.poisson.pmf(lengths, 2) * stats.gamma.cdf(ends[1:], lengths / 2, scale=12500)
    limit = np.diff(np.exp(-2) + mixed.sum(axis=0), prepend=0)  # the first bin has the atom
    assert trace(reply, "cloud", "Poisson-Gamma (N)")["y"] == pytest.approx(limit, abs=1e-6)
    assert trace(reply, "cloud", "Poisson (M)")["x"] == pytest.approx(stats.poisson.pmf(cloud["y"], 2))
    normal = trace(reply, "cloud", "Normal (M)")
    assert normal["x"] == pytest.approx(stats.norm.pdf(normal["y"], 2, 2**0.5))
    for own, margin in [("xaxis", "xaxis2"), ("yaxis", "yaxis3")]:
        assert [layout[own][key] for key in ("range", "domain")] == [
            layout[margin][key] for key in ("range", "domain")
        ]


def test_without_a_selection_the_plots_are_those_of_the_other_pages():
    overview, joint, shape = (
        finished(f"{path}?size=3000&seed=4") for path in ("/overview", "/joint", "/shape")
    )
    assert trace(overview, "cloud", "Sample")["z"] == trace(joint, "joint", "Sample")["z"]
    assert trace(overview, "cloud", "α = 0.05")["x"] == trace(joint, "joint", "α = 0.05")["x"]
    for name in ("Earlier draws", "Diagram", "Exact mean", "Limit shape"):
        assert trace(overview, "shapes", name)["x"] == trace(shape, "shapes", name)["x"]


def test_the_options_of_other_pages_change_nothing():
    others = (
        "log=1&zoom=1&given=1&nonempty=1&truncated=1&tab=cdf&axes=standardised&alpha=0.5&fixed=1&meangamma=1"
    )
    plain = "/overview?N=900&M=3&size=300&select=M2..3"
    assert finished(f"{plain}&{others}")["figures"] == finished(plain)["figures"]


@pytest.mark.parametrize(
    ("q", "weight", "text"), [(2, 1e7, "N15750000..any"), (1, 1e6, "M0..38"), (3, 1e10, "N0..5e9")]
)
def test_the_gaps_are_kolmogorovs_statistic_and_the_stretch_that_of_the_means(q, weight, text):
    model, link = pp.Boltzmann(q, weight, 50), f"{PAGE}&q={q}&N={weight:.0f}&select={text}"
    sample = model.sample(SIZE, rng=1)
    chosen = numbers_in(sample, text)
    listed = model.partitions(chosen[19] + 1, rng=1)
    shown = [np.array(listed[each]) for each in chosen[:20]]
    own = np.mean([stats.kstest(parts / (q * parts.mean()), "gamma", [1 / q]).statistic for parts in shown])
    before, after = re.search(r"from ([\d.]+) to ([\d.]+)", answer(f"{link}&scaling=own")).groups()
    assert float(after) == float(f"{own:.2g}") < 0.6 * float(before)

    wide = sample.weight[chosen].sum() / sample.length[chosen].sum() / (weight / 50)
    high = sample.length[chosen].mean() / 50
    assert f"{wide:.2f} times as wide and {high:.2f} times as high as the limit shape" in answer(link)


def test_its_own_units_give_a_diagram_the_height_and_the_area_of_the_limit_shape():
    own, usual = (finished(f"{PAGE}&select={HEAVY}&scaling={scaling}") for scaling in ("own", "means"))
    diagram = trace(own, "shapes", "Diagram")
    assert diagram["y"][-1] == 1
    assert np.dot(diagram["x"][:-1], np.diff(diagram["y"])) == pytest.approx(1 / 2)  # ∫ω*_q = 1/q
    layouts = [each["figures"]["shapes"]["layout"] for each in (own, usual)]
    assert [each["xaxis"]["title"]["text"][-10:] for each in layouts] == ["t ÷ (qN/M)", "(q⟨N⟩/⟨M⟩)"]
    assert layouts[0]["yaxis"]["range"] == layouts[1]["yaxis"]["range"]
    assert {each["meta"] for each in own["figures"]["shapes"]["data"]} == {"sample", "limit"}
    for reply, is_marked in [(own, True), (usual, False)]:
        assert ("does not prove" in reply["text"]["answer"]) == is_marked
        assert ("conjecture" in str(reply["figures"]["shapes"]["layout"]["meta"]["labels"])) == is_marked


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("select=N12e6..any,M0..44", "are heavy and short, and their mean diagram is"),
        ("select=N0..8e6,M56..any", "are light and long,"),
        ("select=M49..51", "are of middling weight and length,"),
        ("select=N9.5e6..10.5e6,M60..any", "are of middling weight and long,"),
        ("select=N12e6..any,M50", "are heavy and of middling length,"),
        ("select=M1..any&upto=1", "1 of 1 draw is selected: it is"),
        (
            "select=M1..any&upto=1&scaling=own",
            "scaling by its own N and M takes the gap between the diagram shown",
        ),
        ("N=100&M=1&select=M0", "each is the empty partition"),
        ("q=1&N=120&M=4&source=1..60&select=M6..any", "as high as the exact mean."),
    ],
)
def test_the_words_follow_the_selection(query, words):
    sentence = answer(f"{PAGE}&{query}")
    assert words in sentence
    assert ". " not in sentence


@pytest.mark.parametrize("text", ["N1..2", "N2e7..2.1e7,M20..25", "M1e18", "N1..2&free=1"])
@pytest.mark.parametrize("scaling", ["means", "own"])
def test_an_empty_selection_says_so(text, scaling):
    reply = finished(f"{PAGE}&select={text}&scaling={scaling}")
    assert_drawable(reply)
    assert reply["text"]["answer"].startswith("The selection is empty: none of the 20,000 draws")
    assert (reply["text"]["sum"], reply["text"]["try"][:11]) == ("", "press Clear")
    assert "The selection is empty." in [
        note["text"] for note in reply["figures"]["shapes"]["layout"]["annotations"]
    ]


def test_step_highlights_the_latest_selected_draw():
    sample = MODEL.sample(300, rng=1)
    for text in ("", "M55..any"):
        latest = numbers_in(sample, text)[-1]
        dot = trace(finished(f"{PAGE}&upto=300&select={text}"), "cloud", "Highlighted draw")
        assert (dot["x"], dot["y"]) == ([sample.weight[latest]], [sample.length[latest]])


def test_a_moving_selection_has_all_the_draws_and_makes_none_again():
    cache.clear()
    finished("/overview")
    with patch.object(CellIndex, "records_of", side_effect=AssertionError):
        moving = frame(Request("/overview", "", (Edit("select", HEAVY),), shown=100_000))
    cache.clear()
    resting = finished(f"/overview?select={HEAVY}")
    assert (moving["drawn"], moving["pending"]) == (100_000, False)
    assert (moving["figures"], moving["text"]) == (resting["figures"], resting["text"])


def test_a_moving_selection_redoes_little_where_the_cache_has_lost_the_sample():
    cache.clear()
    reply = frame(Request("/overview", "size=1e7", (Edit("select", HEAVY),), shown=10**7))
    assert 50_000 < reply["drawn"] < 200_000


def test_a_drag_with_many_parts_estimates_the_gap_and_then_finishes_it():
    link = "/overview?q=1&N=1e12&M=4000&size=20&scaling=own"
    moving = frame(Request(*link.split("?"), (Edit("select", "M1..any"),), shown=20))
    rough = re.findall(r"≈ ([\d.]+)", moving["text"]["answer"])
    final = re.search(r"from ([\d.]+) to ([\d.]+)", answer(link)).groups()
    assert moving["pending"]
    assert list(map(float, rough)) == pytest.approx(list(map(float, final)), rel=0.15)


@pytest.mark.parametrize(
    "edits",
    [
        [("M", LENGTH.position(200))],
        [("q", 1)],
        [("N", WEIGHT.position(1e12))],
        [("N", "3e4"), ("M", "7")],  # the first is impossible
        [("source", "primes")],
    ],
    ids=str,
)
def test_the_selection_follows_the_cloud(edits):
    link = f"{PAGE}&select=N12150000..any,M56..any"
    before, after = finished(link), finished(link_of(place_after(link, *edits)))
    assert "heavy and long" in after["text"]["answer"]
    assert count_in(after) == pytest.approx(count_in(before), rel=0.35)


def test_a_selection_on_a_picture_that_is_out_of_date_is_as_if_it_had_come_first():
    seen = finished(f"{PAGE}&delta=0.01")["figures"]["cloud"]["layout"]["meta"]["cells"]["query"]
    hasty = place_after(f"{PAGE}&delta=0.01", ("M", "200"), ("select", f"{HEAVY}?{seen}"))
    patient = place_after(f"{PAGE}&delta=0.01", ("select", f"{HEAVY}?{seen}"))
    assert patient.settings[SELECT] == SELECT.parse(HEAVY) != hasty.settings[SELECT]
    assert link_of(hasty) == link_of(patient.after(Edit("M", "200")))


@pytest.mark.slow
def test_draws_beyond_the_plot_and_pinned_diagrams_are_not_misread():
    assert finished("/overview?select=N22000000..any")["text"]["selection"].startswith(
        "2 selected, off the plot"
    )
    link = link_of(place_after(f"{PAGE}&select={HEAVY}", ("snapshot", "pin"), ("scaling", "own")))
    curves = {each.name: each for each in figures(link)["shapes"].data}
    assert curves["Highlighted diagram, pinned"].x == curves["Highlighted diagram"].x


def test_the_selection_stays_where_the_cloud_does_and_on_its_page():
    link = f"{PAGE}&select=N9000001..9999998,M47"
    for edit in [("resample", ""), ("delta", "1e-9"), ("size", "10"), ("scaling", "own"), ("step", "")]:
        assert place_after(link, edit).settings[SELECT] == Selection(
            Interval(9000001, 9999998), Interval(47, 47)
        )
    assert place_after(link, ("N", "2e7")).settings[SELECT].length == Interval(47, 47)
    assert "select" not in link_of(place_after(link, ("page", "/shape")))
    assert "select" not in finished(f"/joint?size=9&select={HEAVY}")["sampled"]


@pytest.mark.parametrize(
    ("text", "spelt"),
    [
        ("N1.2e7..1.5e7,M30..40", "N12000000..15000000,M30..40"),
        ("m:30..40; n=12,500..any", "N12500..any,M30..40"),
        ("M any..7 N any", "M0..7"),
        ("N10^7", "N10000000"),
        ("M3-5", "M3..5"),
        ("N0..any", ""),
    ],
)
def test_a_selection_is_read_as_people_write_it(text, spelt):
    assert SELECT.write(SELECT.parse(text)) == spelt


@given(st.lists(st.integers(0, 10**18), min_size=4, max_size=4), st.booleans())
def test_every_selection_survives_its_link(ends, is_open):
    selection = Selection(
        Interval(*sorted(ends[:2])), Interval(min(ends[2:]), None if is_open else max(ends[2:]))
    )
    settings, rejected = read(read("")[0].set(SELECT, selection).query + ").")
    assert (settings[SELECT], rejected) == (selection, [])


@pytest.mark.parametrize(
    "text",
    ["5..9", "N", "N1..2,N3..4", "N-3..4", "M1.5..3", "N1e19", "M3..", "N15750000..193", "<b>N5", "N5,Mx"],
)
def test_a_bad_selection_is_named_and_loses_nothing_else(text):
    reply = finished(f"/overview?size=50&seed=7&select={text}")
    assert re.fullmatch(
        r"In the link, select: .*write a selection as N100..199,M3..5. Using none.", reply["notice"]
    )
    assert (reply["stale"], reply["query"][-14:]) == (False, "size=50&seed=7")


@pytest.mark.parametrize("text", [HEAVY, "N19e6..any", "N1..2"])
def test_the_exports_and_the_program_have_the_selection(app, text):
    link, sample = f"{PAGE}&select={text}", MODEL.sample(SIZE, rng=1)
    reply, chosen, client = finished(link), numbers_in(sample, text), app.server.test_client()
    weights, spelt = sample.weight[chosen].tolist(), SELECT.write(SELECT.parse(text))
    table, whole = (client.get(f"/_export/{file}{reply['sampled']}") for file in ("table.csv", "sample.json"))
    assert [int(row["weight"]) for row in csv.DictReader(io.StringIO(table.text))] == weights
    assert [draw["weight"] for draw in json.loads(whole.text)["draws"]] == weights
    assert json.loads(whole.text)["select"]["weight"] == list(SELECT.parse(text).weight)
    for name in (table.headers["Content-Disposition"], reply["file"]):
        assert f"select={spelt.replace(',', '+')}" in name
    assert f"Selected: {SELECT.show(SELECT.parse(text))}" in reply["caption"]
    assert Output(app, link).names["selected"].tolist() == chosen.tolist()


def test_the_first_page_and_the_last_scene_lead_here_and_the_scene_shows_what_it_says():
    assert page_after("/").path == SCENES[9].link.partition("?")[0] == "/overview"
    assert number(re.search(r"([\d.]+) times as wide", answer(SCENES[9].link))[1]) > 1.3
    before, after = re.search(r"from ([\d.]+) to ([\d.]+)", answer(f"{SCENES[9].link}&scaling=own")).groups()
    assert float(after) < float(before) / 2

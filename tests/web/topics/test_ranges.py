"""A range of weights on /search, the zeros on /counting, and the fallback on any partition."""

import numpy as np
import pytest
from frames import answer, assert_drawable, finished, link_of, place_after, reply_after, trace

import powerparts as pp
from powerparts._web.state.controls import RANGE_END, RANGE_START

SCAN = "/search?tab=scan&q=2&m=5"


def ends(place):
    return place.settings[RANGE_START], place.settings[RANGE_END]


@pytest.mark.parametrize(
    ("start", "end"), [(1, 6_000_000), (7, 100), (12_345, 12_345), (900, 3), (10**15 - 7, 10**15 - 1)]
)
def test_both_ends_arrive_in_either_order_and_survive_the_link(start, end):
    edits = [("rangestart", str(start)), ("rangeend", str(end))]
    for order in (edits, edits[::-1]):
        assert ends(place_after(link_of(place_after(SCAN, *order)))) == (start, end)


def test_random_ends_are_kept_exactly():
    rng = np.random.default_rng(1)
    for start, end in (10 ** rng.uniform(0, 15, (300, 2))).astype(np.int64).tolist():
        place = place_after(SCAN, ("rangestart", str(start)), ("rangeend", str(end)))
        assert ends(place_after(link_of(place))) == (start, end)


def test_a_half_typed_end_loses_no_start():
    place = place_after(SCAN, ("rangestart", "5000"), ("rangeend", "6"), ("rangeend", "6000"))
    assert ends(place) == (5000, 6000)
    assert "n=5000&theta=1.2&" in link_of(place)


def test_an_end_that_was_never_chosen_follows_the_start():
    assert ends(place_after(SCAN, ("rangestart", "1000"))) == (1000, 1100)


def test_the_panel_has_the_ends_and_no_idle_controls():
    shown = set(finished(SCAN)["shown"])
    assert {"rangestart", "rangeend"} <= shown
    assert not {"n", "theta", "risk", "seed", "rounds"} & shown
    assert {"risk", "seed", "rounds"} <= set(finished(f"{SCAN}&n=100&method=paper")["shown"])


def test_a_short_range_has_a_cell_for_each_weight_and_lists_its_exceptions():
    reply = finished("/search?tab=scan&q=2&m=any&n=20&theta=10")
    expected = [each for each in pp.exceptions(q=2).tolist() if each >= 20]
    cells = [cell for row in trace(reply, "map", "Weights")["text"] for cell in row if cell]
    assert [int(cell.split(":")[0]) for cell in cells if "none exists" in cell] == expected
    assert list(map(int, reply["text"]["plain-listing"].split())) == expected
    assert {name for name in reply["text"] if name.startswith("key-")} == {"key-found", "key-empty"}


def test_millions_of_weights_are_shown_and_their_exceptions_named():
    reply, expected = finished("/search?tab=scan&q=4&m=any&n=1&theta=1e7"), pp.exceptions(q=4)
    assert_drawable(reply)
    assert reply["text"]["answer"].endswith(
        "none exists (proved) for 889,576. The largest exception among them is 5,134,240. No larger number "
        "is an exception, as Richert's induction proves."
    )
    assert list(map(int, reply["text"]["plain-listing"].split())) == expected[-5000:].tolist()
    for words in trace(reply, "map", "Stretches")["text"]:
        count, _, _, start, _, end = words.replace(",", "").split()
        assert int(count) == np.count_nonzero((int(start) <= expected) & (expected <= int(end)))


@pytest.mark.parametrize("end", [100, 127, 128, 129, 200, 10**4, 10**15])
def test_a_list_is_called_complete_only_where_it_is(end):
    said = answer(f"/search?tab=scan&q=2&m=any&n=1&theta={end}")
    assert ("No larger number" in said) <= (end >= 128)
    assert ("No larger number" in said) >= (end >= 10**4)


@pytest.mark.parametrize(
    ("query", "label"),
    [
        ("q=2&m=3&n=1&theta=1e14", "Set To = 10⁷"),
        ("q=2&m=5&n=12500&theta=8e10", "Set To = 10⁷"),
        ("q=3&m=4&n=9999999&theta=1e7", "Set To = 10⁸"),
        ("q=2&m=5&n=1e15&theta=1e-11", "Set To = 999,999,999,995,001"),  # no sieve reaches these weights
        ("q=2&m=3&n=1&theta=1e6&method=paper", "Set Sampler = Fast"),
    ],
)
def test_a_range_out_of_reach_has_a_way_out(query, label):
    reply = finished(f"/search?tab=scan&{query}")
    assert [offer["label"] for offer in reply["offers"]] == [label]
    assert finished(f"/search{reply['offers'][0]['query']}")["finished"]


def test_an_open_search_falls_back_on_any_partition_and_says_so():
    text = finished("/search?q=4&n=1000000000003&m=20")["text"]
    assert text["answer"].startswith(
        "Yes: 1,000,000,000,003 is a sum of distinct fourth powers, with 20 parts."
    )
    assert text["answer"].endswith("This one is not a uniform draw.")
    roots = [int(term.removesuffix("^4")) for term in text["plain-sum"].split(" = ")[1].split(" + ")]
    assert (sum(root**4 for root in roots), len(set(roots))) == (10**12 + 3, 20)
    assert "uniform draw" not in answer("/search?q=2&n=12500&m=5")


def test_every_lone_zero_of_a_count_is_marked():
    reply, expected = finished("/counting?q=2&n=20000&m=4"), pp.exceptions(20_000, 4, q=2)
    marked = np.array(trace(reply, "values", "Zeros")["x"])
    assert set(marked) <= set(expected)
    assert np.abs(expected[:, None] - marked).min(axis=1).max() < 20_000 / 690
    assert (
        f"the count is 0 at {len(expected):,} weights, the last {expected[-1]:,}." in reply["text"]["bands"]
    )


@pytest.mark.parametrize(
    ("query", "zeros"), [("q=1&n=500&m=any", []), ("q=1&n=50&m=3&tab=cumulative", [1, 2, 3, 4, 5])]
)
def test_the_row_of_zeros_is_always_there(query, zeros):
    assert trace(finished(f"/counting?{query}"), "values", "Zeros")["x"] == zeros


def test_a_bad_end_changes_nothing():
    reply = reply_after(f"{SCAN}&n=10&theta=5", ("rangeend", "many"))
    assert reply["notice"].startswith("To: ")
    assert reply["notice"].endswith("Using 50.")

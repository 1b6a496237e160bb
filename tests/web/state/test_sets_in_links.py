"""Multiplicities and a least part on the pages."""

import json

import numpy as np
import pytest
from frames import (
    answer,
    assert_drawable,
    every_view,
    finished,
    link_of,
    place_after,
    reply_after,
    responds_to,
    trace,
)

from powerparts._web.state.controls import MULTIPLICITIES


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("n=30&multiplicities=2,3", 69),
        ("n=30&multiplicities=2..any).", 385),
        ("n=30&multiplicities=2%0A3", 69),
        ("n=30&minpart=5", 35),
        ("n=5&source=1,2,3,5&multiplicities=1:2", 3),
        ("n=6&source=1,2,3,5&multiplicities=1:2;3:2", 3),
    ],
)
def test_a_link_gives_the_librarys_count(query, count):
    assert f"exactly {count} partitions" in answer(f"/counting?q=1&m=any&{query}")


def test_a_list_with_a_repeated_member_gets_a_button_that_means_it():
    reply = reply_after("/counting?n=5&m=any&repeats=any", ("source", "1, 1, 2, 3, 5"))
    assert "1 is listed more than once" in reply["notice"]
    (offer,) = reply["offers"]
    assert offer["label"].endswith("Source = 1,2,3,5, Multiplicities = 1:2")
    assert "exactly 3 partitions" in answer(f"/counting{offer['query']}")


def test_a_list_whose_repeats_fit_no_link_gets_no_button():
    reply = reply_after("/counting", ("source", ",".join(map(str, [*range(1, 90)] * 2))))
    assert "under Multiplicities" in reply["notice"]
    assert reply["offers"] == []


@pytest.mark.parametrize("value", MULTIPLICITIES.suggestions)
def test_each_suggestion_is_in_its_one_form_and_suits_the_first_page(value):
    assert MULTIPLICITIES.parse(value) == value
    assert_drawable(finished(link_of(place_after("/", ("multiplicities", value)))))


def test_a_new_least_part_takes_the_weight_along():
    place = place_after("/distributions?size=100", ("minpart", "1e8"))
    assert place.memory.moved["N"].reason == "to suit the least part"
    assert_drawable(finished(link_of(place)))


def test_the_papers_cutoffs_are_not_drawn_with_a_least_part():
    query = "q=1.01&N=2e10&source=triangular&minpart=1e9&free=1&size=1"
    assert answer(f"/calibration?tab=cutoffs&{query}").endswith("neither a least part nor multiplicities.")


def test_a_files_name_has_the_sets_in_characters_that_every_system_takes():
    assert "_multiplicities=1-2+9-any_" in finished("/counting?multiplicities=1:2;9:any")["file"]


def test_occupation_shows_the_sets():
    reply = finished("/ensembles?tab=occupation&q=1&N=2000&M=30&size=20000&multiplicities=2,3;4:0;6:any")
    assert reply["text"]["cap"] == (
        "Each part is used 2 or 3 times, but the part 4 never and the part 6 any number of times"
    )
    exact, sample = (trace(reply, "fermions", name) for name in ("Exact", "Sample"))
    assert exact["x"][:7] == [1, 2, 3, 4, 5, 6, 7]
    assert exact["y"][3] is sample["y"][3] is None
    assert exact["y"][5] > 1.3 * exact["y"][4]
    seen, expected = (np.array(each["y"][:20], float) for each in (sample, exact))
    assert np.nanmax(np.abs(seen / expected - 1)) < 0.1
    assert trace(reply, "fermions", "Maxwell–Boltzmann")["y"][-1] == pytest.approx(exact["y"][-1], rel=0.02)
    assert reply["text"]["verdict-fermions"].split("Copies of 1: ")[1].split()[::2] == ["0", "2", "3"]


@pytest.mark.slow
@pytest.mark.parametrize("family", ["multiplicities=2,3", "multiplicities=1,4;9:any&minpart=4"])
@pytest.mark.parametrize("link", every_view(responds_to(MULTIPLICITIES)))
def test_each_view_draws_the_family_or_has_a_way_out(link, family):
    reply = finished(f"{link}&q=2&N=1e5&M=10&delta=1e-8&size=300&seed=1&n=1200&{family}")
    if reply["stale"]:
        reply = finished(link.partition("?")[0] + reply["offers"][0]["query"])
    assert (reply["stale"], reply["notice"], reply["text"]["answer"][-1]) == (False, "", ".")
    json.dumps(reply, allow_nan=False)

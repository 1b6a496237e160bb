"""What a visitor's edits lead to, whenever the replies to them come."""

import json

import pytest
from frames import every_page, finished, lesson_step, link_of, place_after, reply_after
from hypothesis import given, settings
from hypothesis import strategies as st

from powerparts._web.frames.places import Place
from powerparts._web.state.controls import (
    FIXED,
    LENGTH,
    PIN,
    POWER,
    SCENE,
    SEED,
    SOURCE,
    UPTO,
    WEIGHT,
)
from powerparts._web.state.editing import Edit, Memory
from powerparts._web.state.settings import read

pytestmark = pytest.mark.usefixtures("in_app")

START = "/distributions?size=9"


def targets_after(*edits, link=START):
    found = place_after(link, *edits).settings
    return found[POWER], found[WEIGHT], found[LENGTH]


def drag(control, value):
    return control.name, control.position(value)


@pytest.mark.parametrize(
    "order",
    [["q", "N", "M"], ["q", "M", "N"], ["N", "q", "M"], ["N", "M", "q"], ["M", "q", "N"], ["M", "N", "q"]],
)
@pytest.mark.parametrize("wanted", [(2, 12_500, 5), (1, 1e6, 100), (4, 1e12, 60), (10, 3, 9000)])
def test_typed_targets_are_kept_in_any_order(wanted, order):
    texts = dict(zip("qNM", map(str, wanted), strict=True))
    assert targets_after(*((name, texts[name]) for name in order)) == wanted


def test_a_typed_weight_says_that_it_stays_and_goes_along_with_a_slider():
    typed = [("N", "12500"), ("M", "5")]
    assert reply_after(START, *typed)["moved"]["N"]["mark"] == "as typed"
    assert targets_after(typed[0], ("M", "4"), ("page", "/shape"), typed[1]) == (2, 12_500, 5)
    assert targets_after(*typed, drag(LENGTH, 10)) == (2, 1e5, 10)
    assert targets_after(*typed, drag(LENGTH, 10), ("M", "20")) == (2, 8e5, 20)


def test_an_impossible_setting_has_no_crowding_to_hold():
    for edit in (("M", "5"), drag(LENGTH, 5)):
        assert targets_after(edit, link="/distributions?N=12500&M=50") == (2, 12_500, 5)


def test_a_moved_value_is_marked_and_comes_back_with_q():
    there = reply_after(START, drag(POWER, 10))
    assert {name: each["mark"] for name, each in there["moved"].items()} == {"N": "was 10⁷", "M": "was 50"}
    assert there["moved"]["M"]["sentence"] == "⟨M⟩ moved from 50 to 15.5106, along with q."
    assert targets_after(drag(POWER, 10), ("resample", ""), drag(POWER, 7), ("q", "2")) == (2, 1e7, 50)
    assert targets_after(drag(LENGTH, 3.2), drag(LENGTH, 50)) == (2, 1e7, 50)


def test_a_refused_text_stays_until_it_is_mended_or_put_away():
    reply = reply_after(START, ("N", "lots"), ("seed", "4"), ("page", "/shape"))
    assert reply["trail"][-1]["memory"]["refused"] == {"N": "lots"}
    assert "'lots' is not a number" in reply["notice"]
    for way_out in (("N", "2e7"), ("dismiss", ""), drag(LENGTH, 5)):
        assert reply_after(START, ("N", "lots"), way_out)["notice"] == ""


def test_an_offer_leaves_alone_what_was_typed_meanwhile():
    offer = reply_after(START, ("N", "12500"))["offers"][1]
    found = place_after(START, ("N", "12500"), ("seed", "8"), ("offer", offer["changes"])).settings
    assert (found[WEIGHT], found[LENGTH], found[SEED]) == (12_500, read(offer["query"])[0][LENGTH], 8)


def test_quick_presses_all_count():
    scenes = place_after("/?present=1", *[lesson_step("next")] * 5, lesson_step("back"))
    assert (scenes.settings[SCENE], "present=1" in link_of(scenes)) == (4, True)
    assert place_after("/?scene=10", lesson_step("next")).settings[SCENE] == 10
    found = place_after(START, ("seed", "1e3"), *[("resample", "")] * 3, *[("step", "")] * 11).settings
    assert (found[SEED], found[UPTO]) == (1003, 2)
    assert read(place_after(START, ("M", "7"), ("snapshot", "pin")).settings[PIN])[0][LENGTH] == 7


def test_an_example_keeps_the_modes_and_nothing_else():
    place = place_after("/search?present=1&embed=1&scene=2&seed=5", ("example", "/counting?q=1&n=99"))
    assert link_of(place) == link_of(place_after("/counting?q=1&n=99&present=1&embed=1&scene=2"))


@pytest.mark.parametrize(
    "parts", ["q=2&source=odd", "q=1&repeats=any", "q=2&source=primes&N=3000", "q=4&N=9e4"]
)
@pytest.mark.parametrize("fixed", ["0", "1"])
def test_fifty_parts_are_of_the_same_kind(parts, fixed):
    before = place_after(f"/?M=4&{parts}&fixed={fixed}")
    after = before.after(Edit("further", ""))
    assert [after.settings[each] for each in (LENGTH, SOURCE, FIXED)] == [50, before.settings[SOURCE], fixed]
    quickest = 1 if "primes" in parts else 2
    assert after.settings[POWER] == min(before.settings[POWER], quickest if fixed == "1" else 10)
    reply = finished(link_of(after))
    assert (reply["notice"], reply["controls"]["limit"]["value"], reply["further"]) == ("", "1", None)


def test_parts_without_a_limit_shape_are_not_led_to_one():
    assert reply_after("/?q=1&N=30&M=2&source=1,5,10,25,50")["further"] is None


def test_typed_coins_are_the_parts_unless_q_was_typed_too():
    reply = reply_after(START, ("source", "1, 5, 10, 25, 50"))
    assert (reply["controls"]["q"]["value"], reply["moved"]["q"]["mark"], reply["notice"]) == (
        "1",
        "was 2",
        "",
    )
    assert targets_after(("q", "3"), ("source", "1..9"))[0] == 3
    assert targets_after(("source", "2,3 mod 5"))[0] == 2


def test_coins_leave_a_typed_length_a_sensible_weight():
    coins = ("source", "1, 5, 10")
    assert targets_after(("M", "12"), coins)[1:] == (targets_after(("M", "12"))[1], 12)
    _, weight, length = targets_after(("repeats", "any"), ("M", "12"), coins)
    assert (12 < weight < 100, length) == (True, 12)


@pytest.mark.parametrize("fixed", ["0", "1"])
def test_change_for_100_is_offered_with_more_coins(fixed):
    typed = [("source", "1, 5, 10"), ("N", "100"), ("repeats", "any"), ("fixed", fixed)]
    offered = [read(each["query"])[0] for each in reply_after("/", *typed)["offers"]]
    (keeping,) = (each for each in offered if each[WEIGHT] == 100)
    assert finished(f"/{keeping.query}")["notice"] == ""


def test_hidden_means_are_made_possible_on_the_way_and_seen_ones_are_left():
    onward = reply_after("/counting?q=1&n=100&m=any&repeats=any&source=1,5,10,25,50", ("page", "/extremes"))
    assert (onward["notice"], onward["moved"]["N"]["mark"]) == ("", "was 10⁷")
    assert targets_after(("N", "12500"), ("page", "/shape")) == (2, 12_500, 50)
    assert targets_after(("N", "300"), ("page", "/shape"), link="/") == (2, 300, 4)
    assert reply_after("/joint?free=1&N=100&size=9", ("free", "0"))["notice"] == ""


EDITS = st.one_of(
    st.tuples(
        st.sampled_from(["q", "fineq", "N", "M", "fixedweight", "fixedlength", "kappa"]),
        st.integers(-90, 300),
    ),
    st.tuples(
        st.sampled_from(["q", "N", "M", "fixedlength", "seed"]),
        st.sampled_from(["1", "2.5", "7", "1e4", "x"]),
    ),
    st.tuples(st.sampled_from(["fixed", "free", "real", "hold", "limit", "present"]), st.sampled_from("01")),
    st.tuples(
        st.just("source"), st.sampled_from(["all", "primes", "triangular", "7", "1,5,10", "fibonacci"])
    ),
    st.tuples(st.sampled_from(["maxpart", "repeats"]), st.sampled_from(["1", "30", "any"])),
    st.tuples(st.just("page"), st.sampled_from(every_page())),
    st.tuples(st.just("select"), st.sampled_from(["", "M40..49", "N9e6..any,M0..45", "N5"])),
    st.tuples(st.just("tab"), st.sampled_from(["convergence", "morph", "cutoffs"])),
    st.sampled_from(
        [lesson_step("next"), ("step", ""), ("resample", ""), ("snapshot", "pin"), ("further", "")]
    ),
)


@settings(max_examples=400)
@given(st.sampled_from(["/", "/", "/overview?select=N9e6..1.2e7,M44..any"]), st.lists(EDITS, max_size=8))
def test_edits_lead_to_the_same_place_answered_one_by_one_or_all_at_once(start, edits):
    patient = place_after(start)
    for edit in edits:
        sent = json.loads(json.dumps(patient.after(Edit(*edit)).to_json(), allow_nan=False))
        patient, rejected = Place.of_link(sent["path"], sent["query"], Memory.from_json(sent["memory"]))
        assert rejected == []
    assert place_after(start, *edits).to_json() == patient.to_json()


@settings(max_examples=400)
@given(st.lists(EDITS, max_size=6), EDITS.filter(lambda edit: edit[0] not in ("lesson", "further")))
def test_no_target_moves_in_silence(earlier, edit):
    before = place_after("/shape", *earlier)
    after = before.after(Edit(*edit))
    own = {"fineq": "q", "fixedweight": "N", "fixedlength": "M"}.get(edit[0], edit[0])
    for control in (POWER, WEIGHT, LENGTH):
        shift = abs(after.settings[control] - before.settings[control])
        is_unseen = (
            after.settings.is_fixed and shift < 1 and control is not POWER
        )  # the box has a whole number
        if control.name != own and shift and not is_unseen:
            assert after.memory.moved[control.name].former
